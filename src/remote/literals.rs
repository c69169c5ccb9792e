//! Literals that a store gives in another form than the one that owlrev reasons with.

use oxrdf::vocab::xsd;
use oxrdf::{Literal, NamedNodeRef, Term, TermRef};
use rustc_hash::{FxHashMap, FxHashSet};
use spargebra::GraphUpdateOperation as Operation;
use spargebra::term::{GroundTerm, GroundTermPattern, NamedNodePattern, TermPattern};

use super::text::{row, term, written};
use crate::error::Result;
use crate::sparql::Request;
use crate::store::{Graph, Id, Terms, Triple, vocab};

type Floating = NamedNodeRef<'static>;

#[derive(Default)]
pub(super) struct StoredForms {
    /// Each way in which the store writes the language tag of a triple. Some stores tell `en-GB` from `en-gb`.
    pub(super) tagged: FxHashMap<Triple, Vec<Literal>>,
    /// Only for a store that gives every float and double as a decimal, as QLever does: the type that is meant for
    /// the values of a property, or for those in a blank node of the schema.
    pub(super) floating: Option<FxHashMap<Id, Floating>>,
}

impl StoredForms {
    pub(super) fn intern(&mut self, terms: &Terms, triples: Vec<[Term; 3]>) -> Vec<Triple> {
        let mut interned = Vec::with_capacity(triples.len());
        for [subject, predicate, object] in triples {
            let triple = Triple::new(terms.intern(&subject), terms.intern(&predicate), terms.intern(&object));
            if let Term::Literal(literal) = object
                && literal.language().is_some()
            {
                let known = self.tagged.entry(triple).or_default();
                if !known.contains(&literal) {
                    known.push(literal);
                }
            }
            interned.push(self.as_meant(terms, triple));
        }
        interned
    }

    /// The triple with the type of number that the store has lost.
    pub(super) fn as_meant(&self, terms: &Terms, triple: Triple) -> Triple {
        let (Some(floating), TermRef::Literal(literal)) = (&self.floating, terms.get(triple.object)) else {
            return triple;
        };
        let text = literal.value();
        let meant = match literal.datatype() {
            xsd::DECIMAL => match floating.get(&triple.predicate).or_else(|| floating.get(&triple.subject)) {
                Some(&datatype) => datatype,
                None if text.contains(['e', 'E']) => xsd::DOUBLE,
                None => return triple,
            },
            xsd::INT if text.parse::<i32>().is_err() => xsd::INTEGER,
            _ => return triple,
        };
        Triple { object: terms.intern(&Literal::new_typed_literal(text, meant)), ..triple }
    }

    /// The object in SPARQL, in each form in which the store holds the triple, or else as it was typed.
    pub(super) fn objects(&self, terms: &Terms, triple: Triple) -> Result<Vec<String>> {
        match self.tagged.get(&triple) {
            Some(literals) => literals.iter().map(|literal| written(literal.as_ref().into())).collect(),
            None => Ok(vec![term(terms, triple.object)?]),
        }
    }

    /// Triples without blank nodes in SPARQL, sorted.
    pub(super) fn rows(&self, terms: &Terms, triples: impl IntoIterator<Item = Triple>) -> Result<Vec<String>> {
        let mut rows = Vec::new();
        for triple in triples {
            let start = row(terms, [triple.subject, triple.predicate])?;
            rows.extend(self.objects(terms, triple)?.iter().map(|object| format!("{start} {object}")));
        }
        rows.sort_unstable();
        rows.dedup();
        Ok(rows)
    }

    /// Learns which properties have floats or doubles: from the schema, and failing that from the request.
    pub(super) fn learn_floating(&mut self, terms: &Terms, schema: &Graph, request: Option<&Request>) {
        let Some(floating) = &mut self.floating else { return };
        let with = |predicate| schema.matching(None, Some(predicate), None);
        let ranged = with(vocab::RANGE).map(|it| it.subject);
        let properties: FxHashSet<Id> = ranged.chain(with(vocab::ON_PROPERTY).map(|it| it.object)).collect();
        let mut pending = Vec::new();
        for property in properties {
            let parts = range_parts(terms, schema, property);
            let named = |datatype: Floating| terms.find(datatype).is_some_and(|id| parts.contains(&id));
            if let Some(datatype) = [xsd::DECIMAL, xsd::DOUBLE, xsd::FLOAT].into_iter().find(|&it| named(it)) {
                pending.push((property, datatype));
            }
        }
        // The list is taken from its end, so the schema comes first.
        let requested = request.into_iter().flat_map(|it| &it.operations).flat_map(written_values);
        let requested = requested.filter_map(|(property, literal)| {
            let datatype = [xsd::DOUBLE, xsd::FLOAT].into_iter().find(|&it| it == literal.datatype())?;
            Some((terms.intern(property), datatype))
        });
        pending.splice(..0, requested);
        while let Some((property, datatype)) = pending.pop() {
            if floating.contains_key(&property) {
                continue;
            }
            floating.insert(property, datatype);
            let nodes = range_parts(terms, schema, property).into_iter().filter(|&part| terms.is_blank(part));
            floating.extend(nodes.map(|node| (node, datatype)));
            let below = schema.subjects(vocab::SUB_PROPERTY_OF, property);
            let equivalent = schema.subjects(vocab::EQUIVALENT_PROPERTY, property);
            let alike = below.chain(equivalent).chain(schema.objects(property, vocab::EQUIVALENT_PROPERTY));
            pending.extend(alike.map(|other| (other, datatype)));
        }
    }
}

/// All that the ranges of a property, and the restrictions on it, are made of.
fn range_parts(terms: &Terms, schema: &Graph, property: Id) -> FxHashSet<Id> {
    let restrictions = schema.subjects(vocab::ON_PROPERTY, property);
    let mut pending: Vec<Id> = schema.objects(property, vocab::RANGE).chain(restrictions).collect();
    let mut parts = FxHashSet::default();
    while let Some(part) = pending.pop() {
        let is_on_another = schema.objects(part, vocab::ON_PROPERTY).any(|other| other != property);
        if is_on_another || !parts.insert(part) {
            continue;
        }
        if terms.is_blank(part) || schema.contains(Triple::new(part, vocab::TYPE, vocab::DATATYPE)) {
            pending.extend(schema.matching(Some(part), None, None).map(|it| it.object));
        }
    }
    parts
}

/// The literals that an operation deletes or inserts, each with its property.
fn written_values(operation: &Operation) -> Vec<(NamedNodeRef<'_>, &Literal)> {
    let mut values = Vec::new();
    match operation {
        Operation::InsertData { data } => {
            for quad in data {
                if let Term::Literal(literal) = &quad.object {
                    values.push((quad.predicate.as_ref(), literal));
                }
            }
        }
        Operation::DeleteData { data } => {
            for quad in data {
                if let GroundTerm::Literal(literal) = &quad.object {
                    values.push((quad.predicate.as_ref(), literal));
                }
            }
        }
        Operation::DeleteInsert { delete, insert, .. } => {
            for quad in delete {
                if let (NamedNodePattern::NamedNode(property), GroundTermPattern::Literal(literal)) =
                    (&quad.predicate, &quad.object)
                {
                    values.push((property.as_ref(), literal));
                }
            }
            for quad in insert {
                if let (NamedNodePattern::NamedNode(property), TermPattern::Literal(literal)) =
                    (&quad.predicate, &quad.object)
                {
                    values.push((property.as_ref(), literal));
                }
            }
        }
        _ => {}
    }
    values
}
