//! Manchester syntax, with each axiom on one line as Protégé shows it in explanations.

use owlrev_reasoner::model::{Assertion, Axiom, Class, DataRange, Role, RuleArgument, RuleAtom};

use super::printer::{Printer, joined};
use crate::store::{Id, vocab};

const SWRLB: &str = "http://www.w3.org/2003/11/swrlb#";

/// A pair is written around the `infix`, and any other number after the `heading`.
fn group<T>(members: &[T], infix: &str, heading: &str, write: impl FnMut(&T) -> String) -> String {
    if members.len() == 2 {
        joined(members, &format!(" {infix} "), write)
    } else {
        format!("{heading}: {}", joined(members, ", ", write))
    }
}

impl Printer<'_> {
    pub(crate) fn manchester_axiom(&self, axiom: &Axiom) -> String {
        let name = |id: &Id| self.name(*id);
        let class = |class: &Class| self.manchester_class(class);
        let role = |role: &Role| self.manchester_role(role);
        match axiom {
            Axiom::SubClassOf(sub, sup) => format!("{} SubClassOf {}", class(sub), class(sup)),
            Axiom::EquivalentClasses(all) => group(all, "EquivalentTo", "EquivalentClasses", class),
            Axiom::DisjointClasses(all) => group(all, "DisjointWith", "DisjointClasses", class),
            Axiom::DisjointUnion(whole, all) => format!("{} DisjointUnionOf {}", name(whole), joined(all, ", ", class)),
            Axiom::SubObjectPropertyOf(chain, sup) => {
                format!("{} SubPropertyOf {}", joined(chain, " o ", role), role(sup))
            }
            Axiom::EquivalentObjectProperties(all) => group(all, "EquivalentTo", "EquivalentProperties", role),
            Axiom::DisjointObjectProperties(all) => group(all, "DisjointWith", "DisjointProperties", role),
            Axiom::InverseObjectProperties(one, other) => format!("{} InverseOf {}", role(one), role(other)),
            Axiom::ObjectPropertyDomain(r, domain) => format!("{} Domain {}", role(r), class(domain)),
            Axiom::ObjectPropertyRange(r, range) => format!("{} Range {}", role(r), class(range)),
            Axiom::Characteristic(which, r) => format!("{which:?}: {}", role(r)),
            Axiom::SubDataPropertyOf(sub, sup) => format!("{} SubPropertyOf {}", name(sub), name(sup)),
            Axiom::EquivalentDataProperties(all) => group(all, "EquivalentTo", "EquivalentProperties", name),
            Axiom::DisjointDataProperties(all) => group(all, "DisjointWith", "DisjointProperties", name),
            Axiom::DataPropertyDomain(p, domain) => format!("{} Domain {}", name(p), class(domain)),
            Axiom::DataPropertyRange(p, range) => format!("{} Range {}", name(p), self.manchester_range(range)),
            Axiom::FunctionalDataProperty(p) => format!("Functional: {}", name(p)),
            Axiom::DatatypeDefinition(d, range) => format!("{} EquivalentTo {}", name(d), self.manchester_range(range)),
            Axiom::Rule(body, head) => self.manchester_rule(body, head),
            Axiom::HasKey(keyed, objects, data) => {
                let keys: Vec<_> = objects.iter().map(role).chain(data.iter().map(name)).collect();
                format!("{} HasKey {}", class(keyed), keys.join(", "))
            }
        }
    }

    pub(crate) fn manchester_assertion(&self, assertion: &Assertion) -> String {
        let name = |id: &Id| self.name(*id);
        match assertion {
            Assertion::Class(class, x) => format!("{} Type {}", name(x), self.manchester_class(class)),
            Assertion::Object(r, x, y) => format!("{} {} {}", name(x), self.manchester_role(r), name(y)),
            Assertion::NotObject(r, x, y) => format!("not ({} {} {})", name(x), self.manchester_role(r), name(y)),
            Assertion::Data(p, x, value) => self.names(&[*x, *p, *value], " "),
            Assertion::NotData(p, x, value) => format!("not ({})", self.names(&[*x, *p, *value], " ")),
            Assertion::Same(x, y) => format!("{} SameAs {}", name(x), name(y)),
            Assertion::Different(all) => group(all, "DifferentFrom", "DifferentIndividuals", name),
        }
    }

    fn manchester_role(&self, role: &Role) -> String {
        let name = self.name(role.property);
        if role.inverse { format!("inverse ({name})") } else { name }
    }

    fn manchester_class(&self, class: &Class) -> String {
        let name = |id: &Id| self.name(*id);
        let role = |role: &Role| self.manchester_role(role);
        let inner = |class: &Class| match class {
            Class::Named(_) | Class::OneOf(_) => self.manchester_class(class),
            _ => format!("({})", self.manchester_class(class)),
        };
        let objects = |word: &str, count: &u32, r: &Role, filler: &Class| match filler {
            Class::Named(vocab::THING) => format!("{} {word} {count}", role(r)),
            _ => format!("{} {word} {count} {}", role(r), inner(filler)),
        };
        let data = |word: &str, count: &u32, p: &Id, filler: &DataRange| match filler {
            DataRange::Datatype(vocab::LITERAL) => format!("{} {word} {count}", name(p)),
            _ => format!("{} {word} {count} {}", name(p), self.range_operand(filler)),
        };
        match class {
            Class::Named(id) => name(id),
            Class::And(all) => joined(all, " and ", inner),
            Class::Or(all) => joined(all, " or ", inner),
            Class::Not(other) => format!("not {}", inner(other)),
            Class::OneOf(all) => format!("{{{}}}", self.names(all, ", ")),
            Class::Some(r, filler) => format!("{} some {}", role(r), inner(filler)),
            Class::All(r, filler) => format!("{} only {}", role(r), inner(filler)),
            Class::HasValue(r, value) => format!("{} value {}", role(r), name(value)),
            Class::HasSelf(r) => format!("{} Self", role(r)),
            Class::AtLeast(count, r, filler) => objects("min", count, r, filler),
            Class::AtMost(count, r, filler) => objects("max", count, r, filler),
            Class::Exactly(count, r, filler) => objects("exactly", count, r, filler),
            Class::DataSome(p, filler) => format!("{} some {}", name(p), self.range_operand(filler)),
            Class::DataAll(p, filler) => format!("{} only {}", name(p), self.range_operand(filler)),
            Class::DataHasValue(p, value) => format!("{} value {}", name(p), name(value)),
            Class::DataAtLeast(count, p, filler) => data("min", count, p, filler),
            Class::DataAtMost(count, p, filler) => data("max", count, p, filler),
            Class::DataExactly(count, p, filler) => data("exactly", count, p, filler),
        }
    }

    fn range_operand(&self, range: &DataRange) -> String {
        match range {
            DataRange::And(_) | DataRange::Or(_) | DataRange::Not(_) => format!("({})", self.manchester_range(range)),
            _ => self.manchester_range(range),
        }
    }

    fn manchester_range(&self, range: &DataRange) -> String {
        let inner = |range: &DataRange| self.range_operand(range);
        match range {
            DataRange::Datatype(id) => self.name(*id),
            DataRange::And(all) => joined(all, " and ", inner),
            DataRange::Or(all) => joined(all, " or ", inner),
            DataRange::Not(other) => format!("not {}", inner(other)),
            DataRange::OneOf(all) => format!("{{{}}}", self.names(all, ", ")),
            DataRange::Restriction(datatype, facets) => {
                let facet = |&(facet, value): &(Id, Id)| format!("{} {}", self.facet(facet), self.name(value));
                format!("{}[{}]", self.name(*datatype), joined(facets, ", ", facet))
            }
        }
    }

    fn facet(&self, facet: Id) -> &str {
        match self.terms.iri(facet).and_then(|iri| iri.rsplit('#').next()).unwrap_or_default() {
            "minInclusive" => ">=",
            "minExclusive" => ">",
            "maxInclusive" => "<=",
            "maxExclusive" => "<",
            local => local,
        }
    }

    fn manchester_rule(&self, body: &[RuleAtom], head: &[RuleAtom]) -> String {
        let arguments: Vec<RuleArgument> = body.iter().chain(head).flat_map(RuleAtom::arguments).collect();
        let atoms = |atoms: &[RuleAtom]| joined(atoms, ", ", |atom| self.manchester_atom(atom, &arguments));
        let head = if head.is_empty() { "false".into() } else { atoms(head) };
        format!("{} -> {head}", atoms(body)).trim_start().into()
    }

    fn manchester_atom(&self, atom: &RuleAtom, all: &[RuleArgument]) -> String {
        let predicate = match atom {
            RuleAtom::Class(Class::Named(id), _) | RuleAtom::Range(DataRange::Datatype(id), _) => self.name(*id),
            RuleAtom::Class(class, _) => format!("({})", self.manchester_class(class)),
            RuleAtom::Range(range, _) => format!("({})", self.manchester_range(range)),
            RuleAtom::Object(role, ..) => self.manchester_role(role),
            RuleAtom::Data(property, ..) => self.name(*property),
            RuleAtom::Same(..) => "SameAs".into(),
            RuleAtom::Different(..) => "DifferentFrom".into(),
            RuleAtom::BuiltIn(built_in, _) => match self.terms.iri(*built_in).and_then(|iri| iri.strip_prefix(SWRLB)) {
                Some(local) => format!("swrlb:{local}"),
                None => self.name(*built_in),
            },
        };
        format!("{predicate}({})", joined(&atom.arguments(), ", ", |&argument| self.manchester_argument(argument, all)))
    }

    /// A variable goes by its local name, unless another of the rule has the same.
    fn manchester_argument(&self, argument: RuleArgument, all: &[RuleArgument]) -> String {
        let local = |argument: RuleArgument| match argument {
            RuleArgument::Variable(variable) => self.terms.iri(variable)?.rsplit(['#', '/', ':']).next(),
            RuleArgument::Constant(_) => None,
        };
        let is_clear =
            |name: &&str| !name.is_empty() && all.iter().all(|&it| it == argument || local(it) != Some(name));
        match (argument, local(argument).filter(is_clear)) {
            (_, Some(name)) => format!("?{name}"),
            (RuleArgument::Variable(variable), None) => format!("?{}", self.name(variable)),
            (RuleArgument::Constant(constant), None) => self.name(constant),
        }
    }
}
