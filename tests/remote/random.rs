//! The plan on the fetched part is the plan on the whole file.

use fastrand::Rng;
use serde_json::Value;

use crate::mock::{Mock, parse};
use crate::support::{Folder, seeds};

const DECLARATIONS: &str = ":p0 a owl:ObjectProperty . :p1 a owl:ObjectProperty . :p2 a owl:ObjectProperty .
:d0 a owl:DatatypeProperty . :d1 a owl:DatatypeProperty .";

const SWRL: &str = "http://www.w3.org/2003/11/swrl#";

struct Maker(Rng);

impl Maker {
    fn name(&mut self, stem: &str, count: usize) -> String {
        format!(":{stem}{}", self.0.usize(..count))
    }

    fn class(&mut self) -> String {
        self.name("C", 5)
    }

    fn individual(&mut self) -> String {
        self.name("i", 9)
    }

    fn role(&mut self) -> String {
        let property = self.name("p", 3);
        if self.0.u8(..4) == 0 { format!("[ owl:inverseOf {property} ]") } else { property }
    }

    fn expression(&mut self) -> String {
        let a = self.class();
        let b = self.class();
        let role = self.role();
        let data = self.name("d", 2);
        let on = |property: &str, rest: &str| format!("[ a owl:Restriction ; owl:onProperty {property} ; {rest} ]");
        let large =
            "[ a rdfs:Datatype ; owl:onDatatype xsd:integer ; owl:withRestrictions ( [ xsd:minInclusive 2 ] ) ]";
        match self.0.u8(..22) {
            0..2 => format!("[ a owl:Class ; owl:intersectionOf ( {a} {b} ) ]"),
            2..4 => format!("[ a owl:Class ; owl:unionOf ( {a} {b} ) ]"),
            4..6 => format!("[ a owl:Class ; owl:complementOf {a} ]"),
            6..10 => on(&role, &format!("owl:someValuesFrom {a}")),
            10..13 => on(&role, &format!("owl:allValuesFrom {a}")),
            13 => on(&data, &format!("owl:someValuesFrom {large}")),
            14 => on(&data, &format!("owl:allValuesFrom {large}")),
            15 => on(&role, "owl:hasSelf true"),
            _ => a,
        }
    }

    fn axiom(&mut self) -> String {
        let p = self.name("p", 3);
        let q = self.name("p", 3);
        let r = self.name("p", 3);
        let a = self.class();
        let d = self.name("d", 2);
        let kinds = ["Transitive", "Symmetric", "Functional", "InverseFunctional", "Irreflexive", "Asymmetric"];
        match self.0.u8(..28) {
            0 | 1 => format!("{p} rdfs:{} {a} .", ["domain", "range"][self.0.usize(..2)]),
            2 => format!("{p} rdfs:subPropertyOf {q} ."),
            3 => format!("{p} owl:inverseOf {q} ."),
            4..7 => format!("{p} a owl:{}Property .", kinds[self.0.usize(..kinds.len())]),
            7 => format!("{p} owl:propertyChainAxiom ( {q} {r} ) ."),
            8 | 9 => format!("{a} owl:disjointWith {} .", self.class()),
            10 => {
                [format!("{d} a owl:FunctionalProperty ."), format!("{d} rdfs:domain {a} .")][self.0.usize(..2)].clone()
            }
            11 => [":d0 rdfs:subPropertyOf :d1 .", ":p0 owl:propertyDisjointWith :p1 ."][self.0.usize(..2)].into(),
            12 => format!("{a} rdfs:subClassOf [ a owl:Restriction ; owl:onProperty {p} ; owl:maxCardinality 1 ] ."),
            13..17 => format!("{a} owl:equivalentClass {} .", self.expression()),
            _ => format!("{} rdfs:subClassOf {} .", self.expression(), self.expression()),
        }
    }

    /// An atom about `:x`, or about it and another variable.
    fn atom(&mut self, other: &str) -> String {
        let (kind, predicate, second) = match self.0.u8(..8) {
            0..3 => ("Class", format!("classPredicate> {}", self.class()), None),
            3 => ("DatavaluedProperty", format!("propertyPredicate> {}", self.name("d", 2)), Some("2")),
            _ => ("IndividualProperty", format!("propertyPredicate> {}", self.role()), Some(other)),
        };
        let second = second.map(|second| format!("; <{SWRL}argument2> {second}")).unwrap_or_default();
        format!("[ a <{SWRL}{kind}Atom> ; <{SWRL}{predicate} ; <{SWRL}argument1> :x {second} ]")
    }

    fn rule(&mut self) -> String {
        let body = [self.atom(":y"), self.atom(":z")].join(" ");
        let head = self.atom(if body.contains(":y") { ":y" } else { ":x" });
        let head = if body.contains(":z") { head.replace(":x", ":z") } else { head };
        let variables = [":x", ":y", ":z"].into_iter().filter(|name| body.contains(name));
        let variables: String = variables.map(|name| format!("{name} a <{SWRL}Variable> . ")).collect();
        format!("{variables}[ a <{SWRL}Imp> ; <{SWRL}body> ( {body} ) ; <{SWRL}head> ( {head} ) ] .")
    }

    fn fact(&mut self) -> String {
        let subject = self.individual();
        let object = self.individual();
        match self.0.u8(..32) {
            0..13 => format!("{subject} a {} .", self.class()),
            13..27 => format!("{subject} {} {object} .", self.name("p", 3)),
            27..30 => format!("{subject} {} {} .", self.name("d", 2), self.0.u8(1..4)),
            30 => format!("{subject} owl:sameAs {object} ."),
            _ => format!("{subject} owl:differentFrom {object} ."),
        }
    }

    fn request(&mut self) -> String {
        let a = self.class();
        let b = self.class();
        let p = self.name("p", 3);
        let i = self.individual();
        match self.0.u8(..12) {
            0 => format!("DELETE WHERE {{ {i} a ?class }}"),
            1 => format!("DELETE WHERE {{ ?x a {a} }}"),
            2 => format!("DELETE WHERE {{ {i} {p} ?y }}"),
            3 => format!("DELETE {{ ?x a {a} }} INSERT {{ ?x a {b} }} WHERE {{ ?x {p} {i} }}"),
            4 => format!("INSERT {{ ?y a {b} }} WHERE {{ ?x {p} ?y FILTER NOT EXISTS {{ ?x a {a} }} }}"),
            5 => format!("DELETE WHERE {{ {i} ?p ?o }}"),
            6 => format!("DELETE DATA {{ {} }} ; INSERT DATA {{ {} }}", self.fact(), self.fact()),
            7 => format!("DELETE {{ {} {i} a {a} }} INSERT {{ {} }} WHERE {{ }}", self.fact(), self.fact()),
            _ => format!("INSERT DATA {{ {} {} {} }}", self.fact(), self.fact(), self.fact()),
        }
    }
}

fn essence(plan: &Value) -> Vec<&Value> {
    ["status", "reason", "remove", "add", "choices", "unmet"].map(|key| &plan[key]).into()
}

#[test]
fn fetched_parts_give_the_plans_of_whole_files() {
    compare_plans(0);
}

#[test]
fn they_do_so_under_rules_too() {
    compare_plans(3);
}

fn compare_plans(rules: usize) {
    let mock = Mock::with("");
    let mut compared = 0;
    let mut smaller = 0;
    let mut reasoned = 0;
    for seed in seeds(120) {
        let mut maker = Maker(Rng::with_seed(seed));
        let mut axioms: Vec<_> = (0..maker.0.usize(3..8)).map(|_| maker.axiom()).collect();
        axioms.extend((0..rules).map(|_| maker.rule()));
        let facts: Vec<_> = (0..maker.0.usize(8..18)).map(|_| maker.fact()).collect();
        let statements = format!("{DECLARATIONS}\n{}\n{}", axioms.join("\n"), facts.join("\n"));
        let folder = Folder::with(&statements);
        let names: &[&str] = if seed % 3 == 2 { &["--unique-names"] } else { &[] };
        let flags = [&["--json", "--threads", "1", "--timeout", "20"], names].concat();
        if folder.run(&[&["check", "kb.ttl"], names].concat()).code != 0 {
            continue;
        }
        mock.state().dataset = parse(&statements);
        for semantics in ["query-driven", "all"] {
            let request = maker.request();
            let flags = [&flags[..], &["--semantics", semantics]].concat();
            let remote = mock.update(&request, &flags);
            if remote.stderr.contains("no bounded part") {
                continue;
            }
            let local = folder.update(&request, &flags).json();
            let remote = remote.json();
            assert_eq!(essence(&remote), essence(&local), "seed {seed}, {semantics}: {request}\n{statements}");
            compared += 1;
            smaller += u64::from(remote["remote"]["fetched"].as_u64() < Some(mock.state().dataset.len() as u64));
            reasoned +=
                u64::from(local["status"] == "tie" || local["remove"].as_array().is_some_and(|it| !it.is_empty()));
        }
    }
    println!("{compared} compared, {smaller} on a proper part, {reasoned} with removals");
    assert!(compared > seeds(120).end / 2 && smaller > compared / 2 && reasoned > compared / 5);
}
