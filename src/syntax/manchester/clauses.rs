//! The text of one axiom, and the frame and section that it belongs in.

use oxrdf::TermRef;
use oxrdf::vocab::xsd;
use rustc_hash::FxHashMap;

use super::keywords::{
    FACETS, FRAMES, GROUPS, RESTRICTIONS, SECTIONS, frame_keyword, frame_of, is_keyword, is_predeclared,
};
use crate::store::{Id, Prefixes, vocab};
use crate::syntax::axioms::{Kinds, Mapping, Node, Part, Sort};
use crate::syntax::functional;
use crate::syntax::writing::names::Names;

/// The head of a frame.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct FrameHead {
    /// The position of its sort in [`FRAMES`].
    pub(super) kind: usize,
    pub(super) subject: String,
    /// Absent if the subject is an expression.
    pub(super) name: Option<Id>,
}

pub(super) enum AxiomText {
    /// A frame, with the annotations that go before its subject.
    Declaration(FrameHead, String),
    /// An entry in a section of a frame, or of the ontology.
    Entry(Option<FrameHead>, &'static str, String),
    /// An axiom outside all frames.
    Alone(String),
}

pub(super) struct Speller<'a> {
    pub(super) names: Names<'a>,
    pub(super) kinds: &'a Kinds<'a>,
    /// The first frame that the text has for each name. The OWL API knows a name only as its frame spells it.
    pub(super) framed: FxHashMap<Id, FrameHead>,
}

impl Speller<'_> {
    pub(super) fn clause(&self, node: &Node) -> AxiomText {
        let name = node.name();
        let parts = &node.parts[..];
        let annotations = self.annotations(&node.annotations);
        let (sort, subject, keyword, entry) = match (node.constructor.mapping, parts) {
            (Mapping::Attached, [import]) => return AxiomText::Entry(None, "Import", self.in_full(import)),
            (Mapping::Attached, _) => return AxiomText::Entry(None, "Annotations", self.annotation(node)),
            (Mapping::Declaration, [Part::Node(entity)]) => {
                return AxiomText::Declaration(self.head(entity.constructor.yields, &entity.parts[0]), annotations);
            }
            (_, [body, head]) if name == "DLSafeRule" => {
                let [body, head] = [body, head].map(|atoms| self.joined(atoms.parts(), ", "));
                return AxiomText::Alone(format!("Rule: {annotations}{body} -> {head}"));
            }
            (Mapping::ClassAssertion, [class, subject]) => (Sort::Individual, subject, "Types", self.expression(class)),
            (Mapping::Chain, [chain, subject]) => {
                (Sort::Object, subject, "SubPropertyChain", self.joined(chain.parts(), " o "))
            }
            (Mapping::Listed(_), [subject, rest @ ..]) => {
                (Sort::Class, subject, "DisjointUnionOf", self.joined(rest, ", "))
            }
            (Mapping::Key, [subject, objects, data]) => {
                (Sort::Class, subject, "HasKey", self.joined(&[objects.parts(), data.parts()].concat(), ", "))
            }
            (Mapping::Typed(_), [subject]) => {
                let sort = node.constructor.sort_at(0);
                (sort, subject, "Characteristics", name.trim_end_matches(frame_keyword(sort)).to_owned())
            }
            (_, [property, subject, value]) if name == "AnnotationAssertion" => (
                self.sort_of(subject),
                subject,
                "Annotations",
                format!("{} {}", self.part(property), self.in_full(value)),
            ),
            (_, [property, subject, value]) if name.ends_with("Assertion") => {
                let sign = if name.starts_with("Negative") { "not " } else { "" };
                let value = self.bare(value).unwrap_or_else(|| self.part(value));
                (Sort::Individual, subject, "Facts", format!("{sign}{} {value}", self.part(property)))
            }
            (_, [expression @ Part::Node(_), class @ Part::Term(_)]) if name == "SubClassOf" => {
                (Sort::Class, class, "SuperClassOf", self.expression(expression))
            }
            (mapping, _) => {
                let group = GROUPS.iter().find(|group| group.2 == name);
                let is_pair = parts.len() == 2 && matches!(mapping, Mapping::Binary(_));
                match SECTIONS.iter().find(|section| section.2 == name) {
                    Some(&(sort, keyword, _)) if is_pair && (group.is_none() || parts[0].id().is_some()) => {
                        let is_iri = node.constructor.sort_at(1) == Sort::Iri;
                        let entry = if is_iri { self.in_full(&parts[1]) } else { self.expression(&parts[1]) };
                        (sort, &parts[0], keyword, entry)
                    }
                    _ => {
                        let keyword = group.map_or(name, |group| group.0);
                        return AxiomText::Alone(format!("{keyword}: {annotations}{}", self.joined(parts, ", ")));
                    }
                }
            }
        };
        AxiomText::Entry(Some(self.head(sort, subject)), keyword, annotations + &entry)
    }

    /// Adds the frames without which the OWL API would not know the names in a node.
    pub(super) fn frames_needed(&self, node: &Node, heads: &mut Vec<FrameHead>) {
        for annotation in &node.annotations {
            self.frames_needed(annotation, heads);
        }
        for (sort, part) in node.arguments() {
            let (sort, id) = match part {
                Part::Node(inner) => {
                    self.frames_needed(inner, heads);
                    continue;
                }
                &Part::Term(id) => match self.datatype(id) {
                    Some(datatype) if sort != Sort::Count => (Sort::Datatype, datatype),
                    _ if self.names.terms.is_blank(id) => (Sort::Individual, id),
                    _ => (sort, id),
                },
            };
            if sort.declared_by().is_some() {
                heads.extend(Some(self.head(sort, &Part::Term(id))).filter(|head| !is_predeclared(&head.subject)));
            }
        }
    }

    fn head(&self, sort: Sort, subject: &Part) -> FrameHead {
        FrameHead { kind: frame_of(sort), subject: self.part(subject), name: subject.id() }
    }

    /// The sort of frame that holds the annotations of a name.
    fn sort_of(&self, subject: &Part) -> Sort {
        let Some(id) = subject.id() else { return Sort::Individual };
        if let Some(head) = self.framed.get(&id) {
            return FRAMES[head.kind];
        }
        FRAMES.into_iter().find(|&sort| self.kinds.is(id, sort)).unwrap_or(Sort::Individual)
    }

    fn annotations(&self, annotations: &[Node]) -> String {
        if annotations.is_empty() {
            return String::new();
        }
        let each: Vec<_> = annotations.iter().map(|node| self.annotation(node)).collect();
        format!("Annotations: {} ", each.join(", "))
    }

    fn annotation(&self, node: &Node) -> String {
        format!("{}{} {}", self.annotations(&node.annotations), self.part(&node.parts[0]), self.in_full(&node.parts[1]))
    }

    /// The datatype of a literal, if it is written out.
    fn datatype(&self, id: Id) -> Option<Id> {
        let TermRef::Literal(literal) = self.names.terms.get(id) else { return None };
        let is_plain = literal.language().is_some() || literal.datatype() == xsd::STRING;
        (!is_plain).then(|| self.names.terms.intern(literal.datatype()))
    }

    /// An integer or a truth value without quotes, if every parser reads that as the same literal.
    fn bare(&self, value: &Part) -> Option<String> {
        let TermRef::Literal(literal) = self.names.terms.get(value.id()?) else { return None };
        let text = literal.value();
        let is_integer =
            literal.datatype() == xsd::INTEGER && text.parse::<i32>().is_ok_and(|it| it.to_string() == text);
        (is_integer || (literal.datatype() == xsd::BOOLEAN && matches!(text, "true" | "false")))
            .then(|| text.to_owned())
    }

    /// A value that is no entity. The OWL API takes no prefixed name there.
    fn in_full(&self, value: &Part) -> String {
        match value.id().and_then(|id| self.names.terms.iri(id)) {
            Some(iri) => format!("<{}>", self.names.reference(iri)),
            None => self.bare(value).unwrap_or_else(|| self.part(value)),
        }
    }

    fn term(&self, id: Id) -> String {
        if let Some(head) = self.framed.get(&id) {
            return head.subject.clone();
        }
        let text = functional::term(self.names, id);
        match (self.datatype(id).and_then(|datatype| self.framed.get(&datatype)), text.rsplit_once("^^")) {
            (Some(head), Some((quoted, _))) => format!("{quoted}^^{}", head.subject),
            _ => text,
        }
    }

    fn joined(&self, parts: &[Part], separator: &str) -> String {
        parts.iter().map(|part| self.part(part)).collect::<Vec<_>>().join(separator)
    }

    /// An expression, in brackets unless it is a single unit.
    fn part(&self, part: &Part) -> String {
        match part {
            Part::Node(node)
                if matches!(node.constructor.yields, Sort::Class | Sort::Range) && !node.name().ends_with("OneOf") =>
            {
                format!("({})", self.expression(part))
            }
            _ => self.expression(part),
        }
    }

    fn expression(&self, part: &Part) -> String {
        let node = match part {
            Part::Term(id) => return self.term(*id),
            Part::Node(node) => node,
        };
        let name = node.name();
        let parts = &node.parts[..];
        let suffix = name.strip_prefix("Object").or(name.strip_prefix("Data")).unwrap_or(name);
        if let Some((word, _)) = RESTRICTIONS.iter().find(|(_, own)| *own == suffix) {
            let count = if suffix.ends_with("Cardinality") { parts[0].digits(self.names.terms) } else { None };
            let mut words: Vec<_> = parts[usize::from(count.is_some())..].iter().map(|part| self.part(part)).collect();
            words.splice(1..1, [*word].into_iter().chain(count).map(str::to_owned));
            return words.join(" ");
        }
        match (suffix, parts) {
            ("IntersectionOf", _) => self.joined(parts, " and "),
            ("UnionOf", _) => self.joined(parts, " or "),
            ("OneOf", _) => format!("{{{}}}", self.joined(parts, ", ")),
            ("ComplementOf", _) => format!("not {}", self.joined(parts, "")),
            ("InverseOf", _) => format!("inverse ({})", self.joined(parts, "")),
            ("Variable", _) => format!("?{}", self.in_full(&parts[0])),
            ("SameIndividualAtom", _) => format!("SameAs({})", self.joined(parts, ", ")),
            ("DifferentIndividualsAtom", _) => format!("DifferentFrom({})", self.joined(parts, ", ")),
            ("FacetRestriction", [facet, value]) => format!("{} {}", self.facet(facet), self.part(value)),
            (_, [datatype, facets @ ..]) if name == "DatatypeRestriction" => {
                format!("{}[{}]", self.part(datatype), self.joined(facets, ", "))
            }
            ("BuiltInAtom", [function, arguments @ ..]) => {
                format!("{}({})", self.in_full(function), self.joined(arguments, ", "))
            }
            (_, [predicate, arguments @ ..]) => format!("{}({})", self.part(predicate), self.joined(arguments, ", ")),
            (_, []) => String::new(),
        }
    }

    fn facet(&self, facet: &Part) -> String {
        let iri = facet.id().and_then(|id| self.names.terms.iri(id)).unwrap_or_default();
        match iri.strip_prefix(vocab::XSD).or(iri.strip_prefix(vocab::RDF)) {
            Some(local @ ("length" | "minLength" | "maxLength" | "pattern" | "langRange")) => local.to_owned(),
            local => FACETS
                .iter()
                .find(|(_, own)| Some(*own) == local)
                .map_or_else(|| self.part(facet), |(sign, _)| (*sign).to_owned()),
        }
    }
}

/// The prefixes that cannot be taken for keywords, and those that need no declaration.
pub(super) fn usable(declared: &Prefixes) -> Prefixes {
    let mut prefixes = Prefixes::default();
    for (name, iri) in declared.iter().filter(|(name, _)| !is_keyword(name)) {
        prefixes.declare(name, iri);
    }
    prefixes.declare_standard();
    prefixes
}
