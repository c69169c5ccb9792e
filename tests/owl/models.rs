//! Random schemas over three individuals, and what they entail by truth tables over every interpretation.
//!
//! No axiom needs an unnamed individual or an equality, so interpretations over the three are enough. An edge is
//! never forced by a class, so only the least set of edges has to be tried.

use std::collections::BTreeSet;
use std::fmt;

use fastrand::Rng;

const INDIVIDUALS: usize = 3;
const CLASSES: usize = 4;
const ROLES: [&str; 2] = [":r", ":t"];

/// One bit for each way to put the individuals into the classes.
type Table = [u64; (1 << (INDIVIDUALS * CLASSES)) / 64];

static MEMBERSHIPS: std::sync::LazyLock<Vec<Table>> = std::sync::LazyLock::new(|| {
    let word = |atom: usize, at: usize| (0..64).map(|bit| (((at * 64 + bit) >> atom) as u64 & 1) << bit).sum();
    (0..INDIVIDUALS * CLASSES).map(|atom| std::array::from_fn(|at| word(atom, at))).collect()
});

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atom {
    /// An individual and a class.
    Member(usize, usize),
    /// A role and its two ends.
    Edge(usize, usize, usize),
}

impl Atom {
    pub fn random(rng: &mut Rng) -> Self {
        // One individual is more likely than the others, so that justifications overlap.
        let individual = rng.usize(..=INDIVIDUALS) % INDIVIDUALS;
        match rng.u8(..3) {
            0 => Self::Edge(rng.usize(..ROLES.len()), individual, rng.usize(..INDIVIDUALS)),
            _ => Self::Member(individual, rng.usize(..CLASSES)),
        }
    }

    pub fn all() -> impl Iterator<Item = Self> {
        (0..INDIVIDUALS).flat_map(|one| {
            let edges =
                (0..ROLES.len()).flat_map(move |role| (0..INDIVIDUALS).map(move |to| Self::Edge(role, one, to)));
            (0..CLASSES).map(move |class| Self::Member(one, class)).chain(edges)
        })
    }

    pub fn individuals(self) -> [usize; 2] {
        match self {
            Self::Member(one, _) => [one, one],
            Self::Edge(_, from, to) => [from, to],
        }
    }

    pub fn axiom(self, annotation: &str) -> String {
        match self {
            Self::Member(one, class) => format!("ClassAssertion({annotation} :C{class} :i{one})"),
            Self::Edge(role, from, to) => {
                format!("ObjectPropertyAssertion({annotation} {} :i{from} :i{to})", ROLES[role])
            }
        }
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Member(one, class) => write!(f, ":i{one} a :C{class}"),
            Self::Edge(role, from, to) => write!(f, ":i{from} {} :i{to}", ROLES[role]),
        }
    }
}

/// Whoever is in every class of `body`, and has a `via` successor in its class, is in some class of `head`.
struct Rule {
    body: Vec<usize>,
    via: Option<(usize, bool, usize)>,
    head: Vec<usize>,
}

pub struct Schema {
    rules: Vec<Rule>,
    is_transitive: bool,
    is_nested: bool,
    needs_tableau: bool,
    /// Under unique names: a class or all individuals, and the most `:r` successors that each has.
    limits: Vec<(Option<usize>, usize)>,
}

impl Schema {
    pub fn random(rng: &mut Rng) -> Self {
        let has_disjunction = rng.bool();
        let rule = |rng: &mut Rng| {
            let mut classes: Vec<usize> = (0..CLASSES).collect();
            rng.shuffle(&mut classes);
            let via = (rng.u8(..3) == 0).then(|| (rng.usize(..ROLES.len()), rng.bool(), rng.usize(..CLASSES)));
            let heads = [0, 1, 1, 1 + usize::from(has_disjunction)][rng.usize(..4)];
            let head = classes.split_off(CLASSES - heads);
            classes.truncate(rng.usize(1..=2) + usize::from(head.is_empty()) - usize::from(via.is_some()));
            classes.truncate(2);
            Rule { body: classes, via, head }
        };
        let rules = (0..rng.usize(3..=6)).map(|_| rule(rng)).collect();
        Self {
            rules,
            is_transitive: rng.bool(),
            is_nested: rng.bool(),
            needs_tableau: rng.u8(..3) == 0,
            limits: Vec::new(),
        }
    }

    /// Makes class 0 imply 1 and 2, and those two imply 3. Only one of them can then outlast the deletion of 3.
    pub fn with_diamond(mut self) -> Self {
        self.rules.truncate(2);
        for (body, head) in [(vec![0], 1), (vec![0], 2), (vec![1, 2], 3)] {
            self.rules.push(Rule { body, via: None, head: vec![head] });
        }
        self
    }

    /// Adds upper bounds. They hold as [`Self::consequences`] counts them only if names are unique.
    pub fn with_limits(mut self, rng: &mut Rng) -> Self {
        self.limits =
            vec![(rng.bool().then(|| rng.usize(..CLASSES)), 1), (Some(rng.usize(..CLASSES)), rng.usize(1..=2))];
        self
    }

    pub fn axioms(&self) -> String {
        let mut axioms: Vec<String> = (0..CLASSES).map(|class| format!("Declaration(Class(:C{class}))")).collect();
        axioms.extend(ROLES.map(|role| format!("Declaration(ObjectProperty({role}))")));
        if self.is_transitive {
            axioms.push("TransitiveObjectProperty(:t)".to_owned());
        }
        if self.is_nested {
            axioms.push("SubObjectPropertyOf(:r :t)".to_owned());
        }
        if self.needs_tableau {
            axioms.push(crate::random::FOR_THE_TABLEAU.to_owned());
        }
        for (class, most) in &self.limits {
            let class = class.map_or("owl:Thing".into(), |class| format!(":C{class}"));
            axioms.push(format!("SubClassOf({class} ObjectMaxCardinality({most} :r))"));
        }
        let names = |classes: &[usize]| classes.iter().map(|class| format!(":C{class} ")).collect::<String>();
        for Rule { body, via, head } in &self.rules {
            let step = via.map_or_else(String::new, |(role, is_inverse, class)| match is_inverse {
                true => format!("ObjectSomeValuesFrom(ObjectInverseOf({}) :C{class})", ROLES[role]),
                false => format!("ObjectSomeValuesFrom({} :C{class})", ROLES[role]),
            });
            let head = if head.is_empty() {
                "owl:Nothing".into()
            } else {
                format!("ObjectUnionOf({} owl:Nothing)", names(head))
            };
            axioms.push(format!("SubClassOf(ObjectIntersectionOf({} {step} owl:Thing) {head})", names(body)));
        }
        axioms.join("\n") + "\n"
    }

    /// The atoms that follow from some assertions, or `None` if those are inconsistent.
    pub fn consequences(&self, assertions: &[Atom]) -> Option<BTreeSet<Atom>> {
        let mut entailed = self.edges(assertions);
        let table = |individual: usize, class: usize| &MEMBERSHIPS[individual * CLASSES + class];
        let mut models: Table = [u64::MAX; _];
        let mut demand = |body: Vec<&Table>, head: Vec<&Table>| {
            for (at, word) in models.iter_mut().enumerate() {
                *word &=
                    body.iter().map(|table| !table[at]).chain(head.iter().map(|table| table[at])).fold(0, |a, b| a | b);
            }
        };
        for &(class, most) in &self.limits {
            for one in 0..INDIVIDUALS {
                if (0..INDIVIDUALS).filter(|&other| entailed.contains(&Atom::Edge(0, one, other))).count() > most {
                    demand(Vec::from_iter(class.map(|class| table(one, class))), Vec::new());
                }
            }
        }
        for atom in assertions {
            if let Atom::Member(one, class) = *atom {
                demand(Vec::new(), vec![table(one, class)]);
            }
        }
        for (Rule { body, via, head }, one) in
            self.rules.iter().flat_map(|rule| (0..INDIVIDUALS).map(move |one| (rule, one)))
        {
            let tables = |classes: &[usize]| classes.iter().map(|&class| table(one, class)).collect::<Vec<_>>();
            let Some((role, is_inverse, class)) = *via else {
                demand(tables(body), tables(head));
                continue;
            };
            let edge = |other| if is_inverse { Atom::Edge(role, other, one) } else { Atom::Edge(role, one, other) };
            for other in (0..INDIVIDUALS).filter(|&other| entailed.contains(&edge(other))) {
                demand([tables(body), vec![table(other, class)]].concat(), tables(head));
            }
        }
        for (one, class) in (0..INDIVIDUALS).flat_map(|one| (0..CLASSES).map(move |class| (one, class))) {
            if models.iter().zip(table(one, class)).all(|(model, holds)| model & !holds == 0) {
                entailed.insert(Atom::Member(one, class));
            }
        }
        models.iter().any(|&word| word != 0).then_some(entailed)
    }

    fn edges(&self, assertions: &[Atom]) -> BTreeSet<Atom> {
        let mut edges = BTreeSet::new();
        for &atom in assertions {
            if let Atom::Edge(_, from, to) = atom {
                edges.insert(atom);
                if self.is_nested {
                    edges.insert(Atom::Edge(1, from, to));
                }
            }
        }
        if !self.is_transitive {
            return edges;
        }
        for via in 0..INDIVIDUALS {
            for (from, to) in (0..INDIVIDUALS).flat_map(|from| (0..INDIVIDUALS).map(move |to| (from, to))) {
                if edges.contains(&Atom::Edge(1, from, via)) && edges.contains(&Atom::Edge(1, via, to)) {
                    edges.insert(Atom::Edge(1, from, to));
                }
            }
        }
        edges
    }
}
