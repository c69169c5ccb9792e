//! OWL 2 functional syntax.

use owlrev_reasoner::model::{Assertion, Axiom, Class, DataRange, Role, RuleArgument, RuleAtom};

use super::printer::{Printer, joined};
use crate::store::{Id, vocab};

const SHOWN_INDIVIDUALS: usize = 4;

fn call(name: &str, arguments: &[String]) -> String {
    format!("{name}({})", arguments.join(" "))
}

impl Printer<'_> {
    pub(crate) fn functional_axiom(&self, axiom: &Axiom) -> String {
        let name = |id: &Id| self.name(*id);
        let class = |c| self.functional_class(c);
        let role = |r| self.functional_role(r);
        let classes = |all: &[Class]| joined(all, " ", |class| self.functional_class(class));
        let roles = |all: &[Role]| joined(all, " ", |role| self.functional_role(role));
        match axiom {
            Axiom::SubClassOf(sub, sup) => call("SubClassOf", &[class(sub), class(sup)]),
            Axiom::EquivalentClasses(all) => call("EquivalentClasses", &[classes(all)]),
            Axiom::DisjointClasses(all) => call("DisjointClasses", &[classes(all)]),
            Axiom::DisjointUnion(whole, all) => call("DisjointUnion", &[name(whole), classes(all)]),
            Axiom::SubObjectPropertyOf(chain, sup) => {
                let sub = if chain.len() == 1 { roles(chain) } else { call("ObjectPropertyChain", &[roles(chain)]) };
                call("SubObjectPropertyOf", &[sub, role(sup)])
            }
            Axiom::EquivalentObjectProperties(all) => call("EquivalentObjectProperties", &[roles(all)]),
            Axiom::DisjointObjectProperties(all) => call("DisjointObjectProperties", &[roles(all)]),
            Axiom::InverseObjectProperties(one, other) => call("InverseObjectProperties", &[role(one), role(other)]),
            Axiom::ObjectPropertyDomain(r, domain) => call("ObjectPropertyDomain", &[role(r), class(domain)]),
            Axiom::ObjectPropertyRange(r, range) => call("ObjectPropertyRange", &[role(r), class(range)]),
            Axiom::Characteristic(which, r) => call(&format!("{which:?}ObjectProperty"), &[role(r)]),
            Axiom::SubDataPropertyOf(sub, sup) => call("SubDataPropertyOf", &[name(sub), name(sup)]),
            Axiom::EquivalentDataProperties(all) => call("EquivalentDataProperties", &[self.names(all, " ")]),
            Axiom::DisjointDataProperties(all) => call("DisjointDataProperties", &[self.names(all, " ")]),
            Axiom::DataPropertyDomain(p, domain) => call("DataPropertyDomain", &[name(p), class(domain)]),
            Axiom::DataPropertyRange(p, range) => call("DataPropertyRange", &[name(p), self.functional_range(range)]),
            Axiom::FunctionalDataProperty(p) => call("FunctionalDataProperty", &[name(p)]),
            Axiom::DatatypeDefinition(d, range) => call("DatatypeDefinition", &[name(d), self.functional_range(range)]),
            Axiom::Rule(body, head) => self.functional_rule(body, head),
            Axiom::HasKey(keyed, objects, data) => {
                call("HasKey", &[class(keyed), call("", &[roles(objects)]), call("", &[self.names(data, " ")])])
            }
        }
    }

    pub(crate) fn functional_assertion(&self, assertion: &Assertion) -> String {
        let name = |id: &Id| self.name(*id);
        let role = |role| self.functional_role(role);
        match assertion {
            Assertion::Class(class, x) => call("ClassAssertion", &[self.functional_class(class), name(x)]),
            Assertion::Object(r, x, y) => call("ObjectPropertyAssertion", &[role(r), name(x), name(y)]),
            Assertion::NotObject(r, x, y) => call("NegativeObjectPropertyAssertion", &[role(r), name(x), name(y)]),
            Assertion::Data(p, x, value) => call("DataPropertyAssertion", &[p, x, value].map(name)),
            Assertion::NotData(p, x, value) => call("NegativeDataPropertyAssertion", &[p, x, value].map(name)),
            Assertion::Same(x, y) => call("SameIndividual", &[x, y].map(name)),
            Assertion::Different(all) => call("DifferentIndividuals", &[self.names(all, " ")]),
        }
    }

    /// For people: a long list of individuals is cut short.
    pub(crate) fn brief_assertion(&self, assertion: &Assertion) -> String {
        match assertion {
            Assertion::Different(all) if all.len() > 2 * SHOWN_INDIVIDUALS => {
                let (shown, rest) = all.split_at(SHOWN_INDIVIDUALS);
                call("DifferentIndividuals", &[self.names(shown, " "), format!("and {} more", rest.len())])
            }
            _ => self.functional_assertion(assertion),
        }
    }

    fn functional_role(&self, role: &Role) -> String {
        let name = self.name(role.property);
        if role.inverse { call("ObjectInverseOf", &[name]) } else { name }
    }

    fn functional_class(&self, class: &Class) -> String {
        let name = |id: &Id| self.name(*id);
        let role = |role| self.functional_role(role);
        let inner = |class: &Class| self.functional_class(class);
        let range = |range| self.functional_range(range);
        let objects = |word, count: &u32, r, filler: &Class| match filler {
            Class::Named(vocab::THING) => call(word, &[count.to_string(), role(r)]),
            _ => call(word, &[count.to_string(), role(r), inner(filler)]),
        };
        let data = |word, count: &u32, p, filler: &DataRange| match filler {
            DataRange::Datatype(vocab::LITERAL) => call(word, &[count.to_string(), name(p)]),
            _ => call(word, &[count.to_string(), name(p), self.functional_range(filler)]),
        };
        match class {
            Class::Named(id) => name(id),
            Class::And(all) => call("ObjectIntersectionOf", &[joined(all, " ", inner)]),
            Class::Or(all) => call("ObjectUnionOf", &[joined(all, " ", inner)]),
            Class::Not(other) => call("ObjectComplementOf", &[inner(other)]),
            Class::OneOf(all) => call("ObjectOneOf", &[self.names(all, " ")]),
            Class::Some(r, filler) => call("ObjectSomeValuesFrom", &[role(r), inner(filler)]),
            Class::All(r, filler) => call("ObjectAllValuesFrom", &[role(r), inner(filler)]),
            Class::HasValue(r, value) => call("ObjectHasValue", &[role(r), name(value)]),
            Class::HasSelf(r) => call("ObjectHasSelf", &[role(r)]),
            Class::AtLeast(count, r, filler) => objects("ObjectMinCardinality", count, r, filler),
            Class::AtMost(count, r, filler) => objects("ObjectMaxCardinality", count, r, filler),
            Class::Exactly(count, r, filler) => objects("ObjectExactCardinality", count, r, filler),
            Class::DataSome(p, filler) => call("DataSomeValuesFrom", &[name(p), range(filler)]),
            Class::DataAll(p, filler) => call("DataAllValuesFrom", &[name(p), range(filler)]),
            Class::DataHasValue(p, value) => call("DataHasValue", &[name(p), name(value)]),
            Class::DataAtLeast(count, p, filler) => data("DataMinCardinality", count, p, filler),
            Class::DataAtMost(count, p, filler) => data("DataMaxCardinality", count, p, filler),
            Class::DataExactly(count, p, filler) => data("DataExactCardinality", count, p, filler),
        }
    }

    fn functional_range(&self, range: &DataRange) -> String {
        let inner = |range: &DataRange| self.functional_range(range);
        match range {
            DataRange::Datatype(id) => self.name(*id),
            DataRange::And(all) => call("DataIntersectionOf", &[joined(all, " ", inner)]),
            DataRange::Or(all) => call("DataUnionOf", &[joined(all, " ", inner)]),
            DataRange::Not(other) => call("DataComplementOf", &[inner(other)]),
            DataRange::OneOf(all) => call("DataOneOf", &[self.names(all, " ")]),
            DataRange::Restriction(datatype, facets) => {
                let facets = joined(facets, " ", |&(facet, value)| self.names(&[facet, value], " "));
                call("DatatypeRestriction", &[self.name(*datatype), facets])
            }
        }
    }

    fn functional_rule(&self, body: &[RuleAtom], head: &[RuleAtom]) -> String {
        let atoms = |atoms: &[RuleAtom]| joined(atoms, " ", |atom| self.functional_atom(atom));
        format!("DLSafeRule(Body({}) Head({}))", atoms(body), atoms(head))
    }

    fn functional_atom(&self, atom: &RuleAtom) -> String {
        let arguments = joined(&atom.arguments(), " ", |argument| match *argument {
            RuleArgument::Variable(variable) => format!("Variable({})", self.name(variable)),
            RuleArgument::Constant(constant) => self.name(constant),
        });
        match atom {
            RuleAtom::Class(class, _) => format!("ClassAtom({} {arguments})", self.functional_class(class)),
            RuleAtom::Range(range, _) => format!("DataRangeAtom({} {arguments})", self.functional_range(range)),
            RuleAtom::Object(role, ..) => format!("ObjectPropertyAtom({} {arguments})", self.functional_role(role)),
            RuleAtom::Data(property, ..) => format!("DataPropertyAtom({} {arguments})", self.name(*property)),
            RuleAtom::Same(..) => format!("SameIndividualAtom({arguments})"),
            RuleAtom::Different(..) => format!("DifferentIndividualsAtom({arguments})"),
            RuleAtom::BuiltIn(built_in, _) => format!("BuiltInAtom({} {arguments})", self.name(*built_in)),
        }
    }
}
