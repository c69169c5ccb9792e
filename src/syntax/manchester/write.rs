//! Writes axioms as Manchester frames.

use std::collections::BTreeMap;

use super::keywords::{FACETS, FRAMES, GROUPS, RESTRICTIONS, SECTIONS, frame_keyword, is_keyword};
use crate::store::{Prefixes, vocab};
use crate::syntax::axioms::{Kinds, Mapping, Node, Part, Reading, Sort};
use crate::syntax::functional;
use crate::syntax::writing::names::Names;

#[derive(Default)]
struct Frame {
    /// The annotations of each declaration that has some.
    declarations: Vec<String>,
    sections: String,
}

struct Writer<'a> {
    names: Names<'a>,
    kinds: &'a Kinds<'a>,
    /// By the position in [`FRAMES`] and the subject.
    frames: BTreeMap<(usize, String), Frame>,
    header: String,
    groups: String,
}

pub(crate) fn document(names: Names<'_>, kinds: &Kinds<'_>, reading: &Reading) -> String {
    let mut prefixes = Prefixes::default();
    names.prefixes.iter().filter(|(name, _)| !is_keyword(name)).for_each(|(name, iri)| prefixes.declare(name, iri));
    let (frames, header, groups) = Default::default();
    let mut writer = Writer { names: Names { prefixes: &prefixes, ..names }, kinds, frames, header, groups };
    reading.statements.iter().for_each(|statement| writer.statement(statement));
    let mut out: String = prefixes.iter().map(|(name, iri)| format!("Prefix: {name}: <{iri}>\n")).collect();
    out.push_str("\nOntology:");
    out.extend(reading.header.iri.iter().chain(&reading.header.version).map(|&id| format!(" {}", names.terms.get(id))));
    out.extend(["\n", &writer.header]);
    for ((position, subject), frame) in &writer.frames {
        let keyword = frame_keyword(FRAMES[*position]);
        out.extend(frame.declarations.iter().map(|annotations| format!("\n{keyword}: {annotations}{subject}\n")));
        out.extend(["\n", keyword, ": ", subject, "\n", &frame.sections]);
    }
    out + &writer.groups
}

impl Writer<'_> {
    fn frame(&mut self, sort: Sort, subject: &Part) -> &mut Frame {
        let position = FRAMES.iter().position(|frame| frame.declared_by() == sort.declared_by()).unwrap_or_default();
        let subject = self.part(subject);
        self.frames.entry((position, subject)).or_default()
    }

    fn annotations(&self, annotations: &[Node]) -> String {
        let each = annotations.iter().map(|node| self.annotations(&node.annotations) + &self.joined(&node.parts, " "));
        if annotations.is_empty() {
            String::new()
        } else {
            format!("Annotations: {} ", each.collect::<Vec<_>>().join(", "))
        }
    }

    fn statement(&mut self, node: &Node) {
        let (name, parts, annotations) = (node.name(), &node.parts[..], self.annotations(&node.annotations));
        let section = SECTIONS.iter().find(|section| section.2 == name).filter(|_| parts.len() == 2);
        let (sort, subject, keyword, entry) = match (node.constructor.shape, parts) {
            (Mapping::Attached, [import]) => return self.header.push_str(&format!("Import: {}\n", self.part(import))),
            (Mapping::Attached, _) => {
                return self.header.push_str(&format!("{}\n", self.annotations(std::slice::from_ref(node)).trim_end()));
            }
            (Mapping::Declaration, [Part::Node(entity)]) => {
                let frame = self.frame(entity.constructor.yields, &entity.parts[0]);
                return frame.declarations.extend(Some(annotations).filter(|text| !text.is_empty()));
            }
            (_, [body, head]) if name == "DLSafeRule" => {
                let (body, head) = (self.joined(body.parts(), ", "), self.joined(head.parts(), ", "));
                return self.groups.push_str(&format!("\nRule: {annotations}{body} -> {head}\n"));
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
            (_, [property, subject, value]) if name.ends_with("Assertion") => {
                let sign = if name.starts_with("Negative") { "not " } else { "" };
                let entry = format!("{sign}{} {}", self.part(property), self.part(value));
                let known = FRAMES.into_iter().find(|&sort| subject.id().is_some_and(|id| self.kinds.is(id, sort)));
                match name {
                    "AnnotationAssertion" => (known.unwrap_or(Sort::Individual), subject, "Annotations", entry),
                    _ => (Sort::Individual, subject, "Facts", entry),
                }
            }
            _ => match (
                section.filter(|_| matches!(node.constructor.shape, Mapping::Binary(_))),
                GROUPS.iter().find(|group| group.2 == name),
            ) {
                (Some(&(sort, keyword, _)), group) if group.is_none() || parts[0].id().is_some() => {
                    (sort, &parts[0], keyword, self.expression(&parts[1]))
                }
                (_, group) => {
                    let keyword = group.map_or(name, |group| group.0);
                    return self.groups.push_str(&format!("\n{keyword}: {annotations}{}\n", self.joined(parts, ", ")));
                }
            },
        };
        self.frame(sort, subject).sections.push_str(&format!("    {keyword}: {annotations}{entry}\n"));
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
            Part::Term(id) => return functional::term(self.names, *id),
            Part::Node(node) => node,
        };
        let (name, parts) = (node.name(), &node.parts[..]);
        let suffix = name.strip_prefix("Object").or(name.strip_prefix("Data")).unwrap_or(name);
        if let Some((word, _)) = RESTRICTIONS.iter().find(|(_, own)| *own == suffix) {
            let count = parts[0].digits(self.names.terms).filter(|_| suffix.ends_with("Cardinality"));
            let mut words: Vec<_> = parts[usize::from(count.is_some())..].iter().map(|part| self.part(part)).collect();
            words.splice(1..1, [*word].into_iter().chain(count).map(str::to_owned));
            return words.join(" ");
        }
        match (suffix, parts) {
            ("IntersectionOf", []) => {
                self.expression(&Part::Term(if name == "DataIntersectionOf" { vocab::LITERAL } else { vocab::THING }))
            }
            ("IntersectionOf", _) => self.joined(parts, " and "),
            ("UnionOf", [_, ..]) => self.joined(parts, " or "),
            ("UnionOf" | "OneOf", _) => format!("{{{}}}", self.joined(parts, ", ")),
            ("ComplementOf", _) => format!("not {}", self.joined(parts, "")),
            ("InverseOf", _) => format!("inverse ({})", self.joined(parts, "")),
            ("Variable", _) => format!("?{}", self.joined(parts, "")),
            ("SameIndividualAtom", _) => format!("SameAs({})", self.joined(parts, ", ")),
            ("DifferentIndividualsAtom", _) => format!("DifferentFrom({})", self.joined(parts, ", ")),
            ("FacetRestriction", [facet, value]) => format!("{} {}", self.facet(facet), self.part(value)),
            (_, [datatype]) if name == "DatatypeRestriction" => self.part(datatype),
            (_, [datatype, facets @ ..]) if name == "DatatypeRestriction" => {
                format!("{}[{}]", self.part(datatype), self.joined(facets, ", "))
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
