//! Small random stores and requests, with cycles, literals, blank nodes and unbound variables.

use fastrand::Rng;

const CLASSES: &str = ":A :B :C :D :E :F";
const PROPERTIES: &str = ":p :q :r";
const NODES: &str = ":x :y :z";
const OWL_FORMS: [&str; 4] = [
    ":A owl:equivalentClass :B .",
    ":C owl:equivalentClass [ owl:intersectionOf (:D [ owl:onProperty :p ]) ] .",
    ":q rdfs:range [ owl:intersectionOf (:E :A) ] . :p owl:equivalentProperty :r .",
    "[ owl:unionOf (:B :E) ] rdfs:subClassOf :F . [] a owl:AllDisjointClasses ; owl:members (:A :D :E) .",
];

pub(super) struct Random(pub(super) Rng);

impl Random {
    fn pick(&mut self, words: &str) -> String {
        self.0.choice(words.split(' ').collect::<Vec<_>>()).unwrap().to_owned()
    }

    fn several(&mut self, least: usize, most: usize, make: impl Fn(&mut Self) -> String) -> String {
        (0..self.0.usize(least..=most)).map(|_| make(self)).collect::<Vec<_>>().join(" ")
    }

    fn axiom(&mut self) -> String {
        let (left, predicate, right) = match self.0.u8(..9) {
            0..3 => (CLASSES, "rdfs:subClassOf", CLASSES),
            3..5 => (PROPERTIES, "rdfs:subPropertyOf", PROPERTIES),
            5..8 => (PROPERTIES, "rdfs:domain rdfs:range", CLASSES),
            _ => (CLASSES, "owl:disjointWith", CLASSES),
        };
        format!("{} {} {} .", self.pick(left), self.pick(predicate), self.pick(right))
    }

    fn fact(&mut self, nodes: &str, classes: &str, properties: &str) -> String {
        if self.0.bool() {
            format!("{} a {} .", self.pick(nodes), self.pick(classes))
        } else {
            format!("{} {} {} .", self.pick(nodes), self.pick(properties), self.pick(&format!("{nodes} 1")))
        }
    }

    pub(super) fn store(&mut self) -> String {
        let schema = self.several(3, 9, Self::axiom);
        let disjoint = format!("{} owl:disjointWith {} .", self.pick(":A :B :C"), self.pick(":D :E :F"));
        [schema, disjoint, self.several(3, 10, |it| it.fact(NODES, CLASSES, PROPERTIES))].join(" ")
    }

    pub(super) fn store_with_owl(&mut self) -> String {
        format!("{} {}", self.store(), OWL_FORMS.get(self.0.usize(..8)).unwrap_or(&""))
    }

    fn triple_pattern(&mut self) -> String {
        match self.0.u8(..12) {
            0 => format!("{} ?p {} .", self.pick("?x :x :A"), self.pick("?y ?c ?x")),
            1 => format!(
                "?c {} {} .",
                self.pick("rdfs:subClassOf rdfs:subClassOf* rdfs:subClassOf+"),
                self.pick("?d :F")
            ),
            2 => format!("?x {} ?y .", self.pick(":p+ (:q/^:r)+ ^:p/:q :p/a")),
            _ => self.fact("?x ?y ?x ?y :x []", &format!("{CLASSES} ?c ?c"), PROPERTIES),
        }
    }

    pub(super) fn pattern(&mut self) -> String {
        let first = self.several(0, 2, Self::triple_pattern);
        let second = self.triple_pattern();
        match self.0.u8(..8) {
            0 | 1 => format!("{{ {first} }} UNION {{ {second} }}"),
            2 => format!("{first} OPTIONAL {{ {second} }}"),
            3 => format!("{first} {} {{ {second} }}", self.pick("MINUS FILTER\tNOT\tEXISTS")),
            4 => format!(
                "VALUES (?c ?p) {{ ({} {}) (:B UNDEF) }} {second}",
                self.pick(CLASSES),
                self.pick(":p :q rdf:type")
            ),
            _ => first,
        }
    }

    /// An operation, with axioms in its templates if `schema` is set, and new blank nodes if `blanks` is.
    pub(super) fn operation(&mut self, schema: bool, blanks: bool) -> String {
        let is_ground = self.0.u8(..4) == 0;
        let mut template = |blanks: bool| {
            let nodes = [NODES, if is_ground { "" } else { " ?x ?y ?x ?y" }, if blanks { " _:b" } else { "" }].concat();
            let [classes, properties] = [(CLASSES, "?c ?c"), (PROPERTIES, "?p")]
                .map(|(names, variables)| if is_ground { names.to_owned() } else { format!("{names} {variables}") });
            self.several(0, 3, |it| match it.0.u8(..6) {
                0..3 if schema => it.axiom(),
                3 if schema && !is_ground => "?c rdfs:subClassOf ?d .".into(),
                4 if !is_ground => format!("{} ?p ?c .", it.pick(&nodes)),
                _ => it.fact(&nodes, &classes, &properties),
            })
        };
        let delete = template(false);
        let insert = template(blanks);
        format!(
            "DELETE {{ {delete} }} INSERT {{ {insert} }} WHERE {{ {} }}",
            if is_ground { String::new() } else { self.pattern() }
        )
    }
}
