//! Decides where each new axiom goes: into lines of a stanza if those read back the same, or else into `owl-axioms`.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::identifiers::{Identifiers, is_relation_ontology_id};
use super::meaning;
use super::outline::{StanzaKind, TagLine};
use super::spell::{LineSpeller, NewLine};
use super::tags;
use super::translator::Translator;
use super::values::quoted;
use crate::store::{Id, Terms, vocab};
use crate::syntax::axioms::{Kinds, NewStatement, Node, Part, Sort};

/// A stanza, by its kind and id.
pub(super) type StanzaKey = (StanzaKind, String);

pub(super) const HEADER: StanzaKey = (StanzaKind::Header, String::new());

/// The lines of one axiom, and the block whose place they take.
pub(super) type NewEntry = (Vec<NewLine>, Option<usize>);

/// What of the old text stays.
#[derive(Default)]
pub(super) struct Remainder {
    /// The id of each stanza, by its kind and IRI.
    pub(super) stanzas: FxHashMap<(StanzaKind, String), String>,
    /// The tags that a stanza has, and may have only once.
    pub(super) taken: FxHashSet<(StanzaKey, String)>,
}

#[derive(Default)]
pub(super) struct Additions<'s> {
    /// A stanza without entries is wanted for its id alone.
    pub(super) entries: BTreeMap<StanzaKey, Vec<NewEntry>>,
    pub(super) embedded: Vec<&'s Node>,
}

struct Drafter<'a, 'b, 's> {
    speller: LineSpeller<'a>,
    translator: Translator<'a, 'b>,
    remainder: &'a Remainder,
    taken: FxHashSet<(StanzaKey, String)>,
    additions: Additions<'s>,
}

/// Lets new stanzas settle how ids are read, as they will once they are in the text.
pub(super) fn anticipate(ids: &mut Identifiers, kinds: &Kinds<'_>, statements: &[NewStatement]) {
    for NewStatement { node, .. } in statements {
        let speller = LineSpeller { kinds, ids };
        let (Some(property), Some(value)) = (node.parts.first(), node.parts.last()) else { continue };
        let text = speller.text(value).map(str::to_owned);
        let tag = speller.tag(property).unwrap_or_default().to_owned();
        if node.name() == "Annotation" && tag == "default-namespace" && ids.default_namespace.is_none() {
            ids.default_namespace = text;
            continue;
        }
        let ("AnnotationAssertion", [_, Part::Term(subject), Part::Term(value)]) = (node.name(), &node.parts[..])
        else {
            continue;
        };
        let Some(iri) = kinds.terms.iri(*subject).map(str::to_owned) else { continue };
        let is_true = matches!(kinds.terms.get(*value), oxrdf::TermRef::Literal(it) if it.value() == "true");
        match (tag.as_str(), text) {
            ("is_metadata_tag", None) if is_true && !kinds.is(*subject, Sort::Object) => _ = ids.metadata.insert(iri),
            ("is_class_level", None) if is_true => _ = ids.class_level.insert(iri),
            ("shorthand", Some(id)) if !id.contains(':') && !ids.is_shorthand(&id) => {
                let mut references = kinds.graph.matching(Some(*subject), None, None);
                let is_named = references.any(|triple| {
                    speller.tag(&Part::Term(triple.predicate)) == Some("xref")
                        && speller.text(&Part::Term(triple.object)).is_some_and(|id| ids.iri(id) == iri)
                });
                if is_named {
                    ids.alias(&id, iri);
                }
            }
            _ => {}
        }
    }
}

/// `translator` reads the guesses back, into a dictionary of its own.
pub(super) fn draft<'a, 's>(
    speller: LineSpeller<'a>,
    translator: Translator<'a, '_>,
    remainder: &'a Remainder,
    statements: &[&'s NewStatement],
) -> Additions<'s> {
    let mut drafter =
        Drafter { speller, translator, remainder, taken: FxHashSet::default(), additions: Additions::default() };
    let mut statements = drafter.define_properties(statements);
    // The default namespace needs no line, unless another namespace has taken one.
    statements.sort_by_cached_key(|statement| drafter.is_default_namespace(&statement.node));
    for statement in statements {
        if drafter.place(statement).is_none() {
            drafter.additions.embedded.push(&statement.node);
        }
    }
    drafter.additions
}

impl<'s> Drafter<'_, '_, 's> {
    /// Writes the `subsetdef` and `synonymtypedef` lines, which hold several axioms, and gives the other statements.
    fn define_properties(&mut self, statements: &[&'s NewStatement]) -> Vec<&'s NewStatement> {
        let speller = self.speller;
        let mut plain = FxHashMap::default();
        for (position, NewStatement { node, .. }) in statements.iter().enumerate() {
            if node.name() == "AnnotationAssertion" && node.annotations.is_empty() {
                plain.entry((node.parts[1].id(), speller.tag(&node.parts[0]))).or_insert(position);
            }
        }
        let mut used = FxHashSet::default();
        for (position, NewStatement { node, replaces, .. }) in statements.iter().enumerate() {
            let ("SubAnnotationPropertyOf", [child, parent]) = (node.name(), &node.parts[..]) else { continue };
            let (tag, companions) = match speller.tag(parent) {
                Some(tag @ "subsetdef") => (tag, &["comment"][..]),
                Some(tag @ "synonymtypedef") => (tag, &["name", "scope"][..]),
                _ => continue,
            };
            let mut members = vec![position];
            members.extend(companions.iter().filter_map(|&tag| plain.get(&(child.id(), Some(tag)))));
            let axioms: Vec<_> = members.iter().map(|&member| &statements[member].node).collect();
            let line = || {
                let mut words = vec![speller.id(child.id()?)?, quoted(speller.text(&axioms.get(1)?.parts[2])?)];
                words.extend(axioms.get(2).and_then(|scope| speller.tag(&scope.parts[2])).map(str::to_owned));
                Some(NewLine::new(tag, words.join(" "), &speller.qualifiers(&node.annotations)?))
            };
            if line().and_then(|line| self.accept(&HEADER, (vec![line], *replaces), &axioms)).is_some() {
                used.extend(members);
            }
        }
        statements.iter().enumerate().filter(|(position, _)| !used.contains(position)).map(|(_, &it)| it).collect()
    }

    fn is_default_namespace(&self, axiom: &Node) -> bool {
        let Some(default) = &self.speller.ids.default_namespace else { return false };
        axiom.name() == "AnnotationAssertion"
            && self.speller.tag(&axiom.parts[0]) == Some("namespace")
            && self.speller.text(&axiom.parts[2]) == Some(default)
    }

    /// No `[Instance]` is ever opened, as the OWL API stops reading at the first.
    fn stanza(&self, kind: StanzaKind, name: Id) -> Option<StanzaKey> {
        let LineSpeller { kinds, ids } = self.speller;
        let iri = kinds.terms.iri(name)?;
        if let Some(id) = self.remainder.stanzas.get(&(kind, iri.to_owned())) {
            return Some((kind, id.clone()));
        }
        let fits = match kind {
            StanzaKind::Term => kinds.is(name, Sort::Class),
            StanzaKind::Typedef => kinds.is(name, Sort::Object) || ids.metadata.contains(iri),
            _ => false,
        };
        if !fits || vocab::is_fixed(name) {
            return None;
        }
        Some((kind, ids.id(iri)?))
    }

    fn place(&mut self, statement: &NewStatement) -> Option<()> {
        let NewStatement { node: axiom, replaces, .. } = statement;
        let speller = self.speller;
        let (stanza, property, value) = match (axiom.name(), &axiom.parts[..]) {
            ("Import", [import]) => {
                let line = NewLine::new("import", super::values::bare(speller.kinds.terms.iri(import.id()?)?), &[]);
                return self.accept(&HEADER, (vec![line], *replaces), &[axiom]);
            }
            ("Declaration", [Part::Node(entity)]) if axiom.annotations.is_empty() => {
                let name = entity.parts[0].id()?;
                let is_metadata = speller.ids.metadata.contains(speller.kinds.terms.iri(name)?);
                let kind = match (entity.name(), is_metadata) {
                    ("Class", _) => StanzaKind::Term,
                    ("ObjectProperty", false) | ("AnnotationProperty", true) => StanzaKind::Typedef,
                    _ => return None,
                };
                self.additions.entries.entry(self.stanza(kind, name)?).or_default();
                return Some(());
            }
            ("Annotation", [property, value]) => (HEADER, property, value),
            ("AnnotationAssertion", [property, Part::Term(subject), value]) => {
                let kinds = [StanzaKind::Term, StanzaKind::Typedef, StanzaKind::Instance];
                (kinds.into_iter().find_map(|kind| self.stanza(kind, *subject))?, property, value)
            }
            _ => {
                let (kind, subject, lines) = speller.logical(axiom)?;
                return self.accept(&self.stanza(kind, subject)?, (lines, *replaces), &[axiom]);
            }
        };
        if self.goes_without_saying(&stanza, axiom) {
            self.additions.entries.entry(stanza).or_default();
            return Some(());
        }
        let tagged = speller.tagged(stanza.0, property, value, &axiom.annotations);
        if let Some(line) = tagged.filter(|line| !self.changes_identity(&stanza, line, value))
            && self.accept(&stanza, (vec![line], *replaces), &[axiom]).is_some()
        {
            return Some(());
        }
        let line = speller.property_value(stanza.0, property, value, &axiom.annotations)?;
        self.accept(&stanza, (vec![line], *replaces), &[axiom])
    }

    fn goes_without_saying(&self, stanza: &StanzaKey, axiom: &Node) -> bool {
        let ([property, _, value], []) = (&axiom.parts[..], &axiom.annotations[..]) else { return false };
        let is_id = self.speller.text(value) == Some(&stanza.1);
        match self.speller.tag(property) {
            Some("id") => is_id,
            Some("shorthand") => is_id && self.speller.ids.is_shorthand(&stanza.1),
            _ => self.is_default_namespace(axiom) && !self.is_taken(stanza, "namespace"),
        }
    }

    /// Whether the line would give a relation another IRI, or make it another kind of property.
    fn changes_identity(&self, (kind, id): &StanzaKey, line: &NewLine, value: &Part) -> bool {
        let ids = self.speller.ids;
        let iri = ids.iri(id);
        match (kind, line.tag.as_str(), self.speller.text(value)) {
            (StanzaKind::Typedef, "xref", Some(reference)) if ids.iri(reference) != iri => {
                let is_settled =
                    id.contains(':') || ["RO_", "BFO_"].iter().any(|it| iri.starts_with(&[tags::OBO, it].concat()));
                is_relation_ontology_id(reference) || !is_settled
            }
            (StanzaKind::Typedef, "is_metadata_tag", _) => {
                line.value.starts_with("true") != ids.metadata.contains(&iri)
            }
            _ => false,
        }
    }

    fn is_taken(&self, stanza: &StanzaKey, tag: &str) -> bool {
        let key = (stanza.clone(), tag.to_owned());
        self.taken.contains(&key) || self.remainder.taken.contains(&key)
    }

    /// Adds lines to a stanza, if it has room for them and they say exactly these axioms.
    fn accept(&mut self, stanza: &StanzaKey, entry: NewEntry, axioms: &[&Node]) -> Option<()> {
        let tag = &entry.0.first()?.tag;
        let is_single = tags::is_single(tag);
        if is_single && self.is_taken(stanza, tag) {
            return None;
        }
        let texts: Vec<_> = entry.0.iter().map(NewLine::text).collect();
        let lines = texts.iter().map(|text| TagLine::read(text, 0).ok()).collect::<Option<Vec<_>>>()?;
        let subject = self.translator.subject(stanza.0, &stanza.1).ok()?;
        let found = meaning::axioms(&mut self.translator, subject, &lines.iter().collect::<Vec<_>>()).ok()?;
        self.translator.implied.clear();
        let found = found.iter().map(|axiom| canonical(&self.translator.sink.terms, axiom));
        if !found.eq(axioms.iter().map(|axiom| canonical(self.speller.kinds.terms, axiom))) {
            return None;
        }
        if is_single {
            self.taken.insert((stanza.clone(), tag.clone()));
        }
        self.additions.entries.entry(stanza.clone()).or_default().push(entry);
        Some(())
    }
}

/// A text that is the same for the same axiom in any dictionary.
fn canonical(terms: &Terms, node: &Node) -> String {
    let mut words: Vec<_> = node.annotations.iter().map(|annotation| canonical(terms, annotation)).collect();
    words.sort_unstable();
    words.dedup();
    for part in &node.parts {
        words.push(match part {
            Part::Term(id) => terms.get(*id).to_string(),
            Part::Node(inner) => canonical(terms, inner),
        });
    }
    format!("{}({})", node.name(), words.join(" "))
}
