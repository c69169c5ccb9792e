//! The lines that might say an axiom. These are guesses: the draft takes the first that reads back the same.

use oxrdf::TermRef;
use oxrdf::vocab::xsd;

use super::identifiers::Identifiers;
use super::outline::StanzaKind;
use super::restrictions::Relationship;
use super::tags;
use super::values::{bare, escaped, quoted};
use crate::store::{Id, vocab};
use crate::syntax::axioms::{Kinds, Node, Part};

/// The OWL API 5.1 refuses a whole file for a `property_value` of a datatype outside OWL 2. These are the usual ones inside.
const SAFE_DATATYPES: &str =
    "string boolean integer int long decimal float double nonNegativeInteger positiveInteger anyURI dateTime";

pub(super) struct NewLine {
    pub(super) tag: String,
    /// With its qualifiers.
    pub(super) value: String,
    /// The labels of the ids in it.
    pub(super) comment: Option<String>,
}

impl NewLine {
    pub(super) fn new(tag: &str, mut value: String, qualifiers: &[String]) -> Self {
        if !qualifiers.is_empty() {
            value += &format!(" {{{}}}", qualifiers.join(", "));
        }
        Self { tag: tag.to_owned(), value, comment: None }
    }

    pub(super) fn text(&self) -> String {
        match &self.comment {
            Some(comment) => format!("{}: {} ! {comment}", self.tag, self.value),
            None => format!("{}: {}", self.tag, self.value),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct LineSpeller<'a> {
    pub(super) kinds: &'a Kinds<'a>,
    pub(super) ids: &'a Identifiers,
}

impl<'a> LineSpeller<'a> {
    pub(super) fn id(self, name: Id) -> Option<String> {
        self.ids.id(self.kinds.terms.iri(name)?)
    }

    /// The text of a plain string.
    pub(super) fn text(self, value: &Part) -> Option<&'a str> {
        let TermRef::Literal(literal) = self.kinds.terms.get(value.id()?) else { return None };
        (literal.datatype() == xsd::STRING).then_some(literal.value())
    }

    pub(super) fn tag(self, property: &Part) -> Option<&'a str> {
        tags::tag_of(self.kinds.terms.iri(property.id()?)?)
    }

    pub(super) fn qualifiers<'n>(self, annotations: impl IntoIterator<Item = &'n Node>) -> Option<Vec<String>> {
        let mut qualifiers = Vec::new();
        for annotation in annotations {
            let key = match self.tag(&annotation.parts[0]) {
                Some(tag) => tag.to_owned(),
                None if self.ids.is_recent => self.id(annotation.parts[0].id()?)?,
                None => return None,
            };
            qualifiers.push(format!("{key}={}", quoted(self.text(&annotation.parts[1])?)));
        }
        Some(qualifiers)
    }

    /// A line of ids, with their labels as its comment.
    fn link(self, tag: &str, names: &[Id], qualifiers: &[String]) -> Option<NewLine> {
        let ids = names.iter().map(|&name| self.id(name)).collect::<Option<Vec<_>>>()?;
        let label =
            |name| self.kinds.graph.objects(name, vocab::LABEL).filter_map(|it| self.text(&Part::Term(it))).min();
        let is_opaque = |&(_, id): &(&Id, &String)| id.contains(':');
        let labels: Vec<_> = names.iter().zip(&ids).filter(is_opaque).filter_map(|(&name, _)| label(name)).collect();
        let comment = (!labels.is_empty()).then(|| labels.join(" ").replace(['\n', '\r'], " "));
        Some(NewLine { comment, ..NewLine::new(tag, ids.join(" "), qualifiers) })
    }

    /// A line for a class, or for a restriction.
    fn class_line(self, tags: [&str; 2], class: &Part, qualifiers: &[String]) -> Option<NewLine> {
        if let Some(name) = class.id() {
            return self.link(tags[0], &[name], qualifiers);
        }
        let (Relationship { relation, filler }, own) = Relationship::guess(self.kinds.terms, class)?;
        self.link(tags[1], &[relation, filler], &[&own, qualifiers].concat())
    }

    /// The stanza and the lines of an axiom that is no annotation.
    pub(super) fn logical(self, axiom: &Node) -> Option<(StanzaKind, Id, Vec<NewLine>)> {
        let is_reversal =
            |it: &&Node| it.parts[0].id().and_then(|id| self.kinds.terms.iri(id)) == Some(tags::REVERSIBLE_CHAIN);
        let (reversals, annotations): (Vec<_>, Vec<_>) = axiom.annotations.iter().partition(is_reversal);
        let mut qualifiers = self.qualifiers(annotations)?;
        let (kind, subject, line) = match (axiom.name(), &axiom.parts[..]) {
            ("EquivalentClasses", [Part::Term(class), Part::Node(definition)]) => {
                let &(tag, _) = tags::DEFINITIONS.iter().find(|&&(_, name)| name == definition.name())?;
                let mut lines = Vec::new();
                for operand in &definition.parts {
                    lines.push(self.class_line([tag, tag], operand, &qualifiers)?);
                }
                return Some((StanzaKind::Term, *class, lines));
            }
            ("SubObjectPropertyOf", [Part::Node(chain), Part::Term(property)]) => {
                let names = chain.parts.iter().map(Part::id).collect::<Option<Vec<_>>>()?;
                let line = match &names[..] {
                    _ if !reversals.is_empty() => self.link("equivalent_to_chain", &names, &qualifiers),
                    [first, second] if first == property => self.link("transitive_over", &[*second], &qualifiers),
                    _ => self.link("holds_over_chain", &names, &qualifiers),
                };
                (StanzaKind::Typedef, *property, line?)
            }
            ("SubAnnotationPropertyOf", [child, parent]) if self.ids.is_recent => {
                (StanzaKind::Typedef, child.id()?, self.link("is_a", &[parent.id()?], &qualifiers)?)
            }
            ("ClassAssertion", [class, member]) => {
                (StanzaKind::Instance, member.id()?, self.link("instance_of", &[class.id()?], &qualifiers)?)
            }
            ("ObjectPropertyAssertion", [property, from, to]) => {
                (StanzaKind::Instance, from.id()?, self.link("relationship", &[property.id()?, to.id()?], &qualifiers)?)
            }
            (name, [property]) => {
                let &(tag, _) = tags::CHARACTERISTICS.iter().find(|&&(_, axiom)| axiom == name)?;
                (StanzaKind::Typedef, property.id()?, NewLine::new(tag, "true".into(), &qualifiers))
            }
            (name, [left, right]) => {
                let &(kind, tag, _) = tags::LINKS.iter().find(|link| link.2 == name)?;
                let mut subject = left;
                if let [class, context] = left.parts() {
                    let (Relationship { relation, filler }, _) = Relationship::guess(self.kinds.terms, context)?;
                    qualifiers.insert(0, format!("gci_relation={}", quoted(&self.id(relation)?)));
                    qualifiers.insert(0, format!("gci_filler={}", quoted(&self.id(filler)?)));
                    subject = class;
                }
                (kind, subject.id()?, self.class_line([tag, "relationship"], right, &qualifiers)?)
            }
            _ => return None,
        };
        Some((kind, subject, vec![line]))
    }

    /// An annotation under a tag of its own.
    pub(super) fn tagged(self, kind: StanzaKind, property: &Part, value: &Part, notes: &[Node]) -> Option<NewLine> {
        if property.id() == Some(vocab::VERSION_IRI) {
            let (before, after) = self.ids.around_version()?;
            let version = self.kinds.terms.iri(value.id()?)?.strip_prefix(&before)?.strip_suffix(&after)?;
            return Some(NewLine::new("data-version", bare(version), &[]));
        }
        let mut notes: Vec<_> = notes.iter().collect();
        let own = self.tag(property)?;
        let tag = match own {
            "comment" if kind == StanzaKind::Header => "remark",
            _ if tags::SCOPES.contains(&own) => "synonym",
            _ => own,
        };
        tags::rank(kind, tag)?;
        let text = match tag {
            "id" | "ontology" | "owl-axioms" => return None,
            "subset" => self.id(value.id()?)?,
            "def" | "expand_assertion_to" | "expand_expression_to" => {
                format!("{} {}", quoted(self.text(value)?), self.references(&mut notes)?)
            }
            "synonym" => {
                let mut words = vec![quoted(self.text(value)?), own.to_owned()];
                if let Some(kind) = self.take(&mut notes, "has_synonym_type") {
                    words.push(self.id(kind.parts[1].id()?)?);
                }
                words.push(self.references(&mut notes)?);
                words.join(" ")
            }
            "xref" => self.reference(value, self.take(&mut notes, "name"))?,
            _ if tags::is_truth_value(tag) => {
                let TermRef::Literal(literal) = self.kinds.terms.get(value.id()?) else { return None };
                bare(literal.value())
            }
            _ => {
                let text = self.text(value).filter(|text| !text.is_empty())?;
                let is_free = kind == StanzaKind::Header || matches!(tag, "name" | "comment" | "created_by");
                (is_free || !text.contains(char::is_whitespace)).then(|| bare(text))?
            }
        };
        Some(NewLine::new(tag, text, &self.qualifiers(notes)?))
    }

    fn take<'n>(self, annotations: &mut Vec<&'n Node>, tag: &str) -> Option<&'n Node> {
        let position = annotations.iter().position(|annotation| self.tag(&annotation.parts[0]) == Some(tag))?;
        Some(annotations.remove(position))
    }

    fn reference(self, id: &Part, description: Option<&Node>) -> Option<String> {
        let mut text = escaped(self.text(id).filter(|id| !id.is_empty())?, "{}!\",]");
        if let Some(description) = description {
            text += &format!(" {}", quoted(self.text(&description.parts[1])?));
        }
        Some(text)
    }

    /// Takes the cross-references out of some annotations.
    fn references(self, annotations: &mut Vec<&Node>) -> Option<String> {
        let mut references = Vec::new();
        while let Some(reference) = self.take(annotations, "xref") {
            let description = if self.ids.is_recent { reference.annotations.first() } else { None };
            references.push(self.reference(&reference.parts[1], description)?);
        }
        references.sort_by_key(|reference| reference.to_lowercase());
        Some(format!("[{}]", references.join(", ")))
    }

    /// As in the OWL API, a term's link by a metadata tag is a `relationship`.
    pub(super) fn property_value(
        self,
        kind: StanzaKind,
        property: &Part,
        value: &Part,
        annotations: &[Node],
    ) -> Option<NewLine> {
        let is_metadata = self.ids.metadata.contains(self.kinds.terms.iri(property.id()?)?);
        let is_link = kind == StanzaKind::Term && is_metadata && self.kinds.terms.iri(value.id()?).is_some();
        let value = match self.kinds.terms.get(value.id()?) {
            TermRef::Literal(literal) if literal.language().is_some() => return None,
            TermRef::Literal(literal) => {
                let datatype = match literal.datatype().as_str().strip_prefix(vocab::XSD) {
                    Some(local) if self.ids.is_recent || SAFE_DATATYPES.split(' ').any(|safe| safe == local) => local,
                    _ => return None,
                };
                format!("{} xsd:{datatype}", quoted(literal.value()))
            }
            _ => self.id(value.id()?)?,
        };
        let text = format!("{} {value}", self.id(property.id()?)?);
        Some(NewLine::new(
            if is_link { "relationship" } else { "property_value" },
            text,
            &self.qualifiers(annotations)?,
        ))
    }
}
