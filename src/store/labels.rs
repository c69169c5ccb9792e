//! What names are called, and which name a label or an OBO id stands for.

use owlrev_reasoner::{Graph, Id, Triple};
use oxrdf::{LiteralRef, NamedNodeRef, TermRef};

use super::prefixes::Prefixes;
use super::terms::Terms;
use super::vocab;

const PREFERRED_LABEL: &str = "http://www.w3.org/2004/02/skos/core#prefLabel";
const OBO: &str = "http://purl.obolibrary.org/obo/";
const OBO_ID: &str = "http://www.geneontology.org/formats/oboInOwl#id";

/// An id that is new to the knowledge base needs this many digits, so that `Ex:1` stays an undeclared prefix.
const OBO_DIGITS: usize = 5;

/// The names of a knowledge base, and the ways to write them.
#[derive(Clone, Copy)]
pub(crate) struct Namebook<'a> {
    pub(crate) terms: &'a Terms,
    /// Holds the labels.
    pub(crate) graph: &'a Graph,
    pub(crate) prefixes: &'a Prefixes,
}

impl<'a> Namebook<'a> {
    /// `rdfs:label` and `skos:prefLabel`, in the order of preference.
    pub(crate) fn label_properties(self) -> [Id; 2] {
        [vocab::LABEL, self.terms.intern(NamedNodeRef::new_unchecked(PREFERRED_LABEL))]
    }

    /// Every triple that gives an IRI a label, with its text.
    pub(crate) fn labels(self) -> impl Iterator<Item = (Triple, &'a str)> {
        let properties = self.label_properties().into_iter();
        let triples = properties.flat_map(move |property| self.graph.matching(None, Some(property), None));
        let of_iris = triples.filter(move |triple| self.terms.iri(triple.subject).is_some());
        of_iris.filter_map(move |triple| Some((triple, self.literal(triple.object)?.value())))
    }

    /// The label in the first of the languages that has one, else in English or none, else in any.
    pub(crate) fn label(self, name: Id, languages: &[String]) -> Option<LiteralRef<'a>> {
        let mut candidates = Vec::new();
        for (place, property) in self.label_properties().into_iter().enumerate() {
            for label in self.graph.objects(name, property).filter_map(|id| self.literal(id)) {
                if !label.value().trim().is_empty() {
                    candidates.push((language_rank(label.language(), languages), place, label));
                }
            }
        }
        let best = candidates.into_iter().min_by_key(|&(rank, place, label)| (rank, place, label.value()));
        best.map(|(.., label)| label)
    }

    /// Whether another name has this label, in its language, in English or in none.
    pub(crate) fn is_shared(self, name: Id, label: LiteralRef<'_>) -> bool {
        let plain = LiteralRef::new_simple_literal(label.value());
        let english = LiteralRef::new_language_tagged_literal_unchecked(label.value(), "en");
        let mut spellings = [label, plain, english].into_iter().filter_map(|literal| self.terms.find(literal));
        spellings.any(|literal| {
            let mut holders = self.label_properties().into_iter().flat_map(|it| self.graph.subjects(it, literal));
            holders.any(|holder| holder != name && self.terms.iri(holder).is_some())
        })
    }

    /// The IRI that an OBO id such as `RO:0002233` stands for, if it is one.
    pub(crate) fn obo_iri(self, id: &str) -> Option<String> {
        let (space, number) = id.split_once(':')?;
        let is_word = |text: &str| !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        if !is_word(space) || !is_word(number) {
            return None;
        }
        let usual = format!("{OBO}{space}_{number}");
        // Some ontologies, such as EFO, keep their terms in a namespace of their own.
        let elsewhere = self.prefixes.iter().map(|(_, namespace)| format!("{namespace}{space}_{number}"));
        let known = std::iter::once(usual.clone()).chain(elsewhere).find(|iri| self.is_used(iri));
        let looks_like_one = space.starts_with(char::is_uppercase)
            && number.len() >= OBO_DIGITS
            && number.bytes().all(|byte| byte.is_ascii_digit());
        known.or_else(|| self.annotated_with(id)).or(looks_like_one.then_some(usual))
    }

    fn annotated_with(self, id: &str) -> Option<String> {
        let property = self.terms.find(NamedNodeRef::new_unchecked(OBO_ID))?;
        let value = self.terms.find(LiteralRef::new_simple_literal(id))?;
        let holders: Vec<_> = self.graph.subjects(property, value).filter_map(|it| self.terms.iri(it)).collect();
        if let [only] = holders[..] { Some(only.into()) } else { None }
    }

    fn is_used(self, iri: &str) -> bool {
        let Some(id) = self.terms.find(NamedNodeRef::new_unchecked(iri)) else { return false };
        let places = [(Some(id), None, None), (None, Some(id), None), (None, None, Some(id))];
        places.into_iter().any(|(subject, predicate, object)| self.graph.estimate(subject, predicate, object) > 0)
    }

    fn literal(self, id: Id) -> Option<LiteralRef<'a>> {
        if let TermRef::Literal(literal) = self.terms.get(id) { Some(literal) } else { None }
    }
}

/// Lower is better. Another variety of a language comes after the one that was asked for.
fn language_rank(tag: Option<&str>, languages: &[String]) -> (usize, bool) {
    fn primary(tag: &str) -> &str {
        tag.split('-').next().unwrap_or(tag)
    }
    let fallback = (languages.len(), false);
    let Some(tag) = tag else { return fallback };
    match languages.iter().position(|wanted| primary(wanted).eq_ignore_ascii_case(primary(tag))) {
        Some(place) => (place, !languages[place].eq_ignore_ascii_case(tag)),
        None if primary(tag) == "en" => fallback,
        None => (languages.len(), true),
    }
}
