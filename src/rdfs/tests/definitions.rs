//! The incremental code against the definitions, computed naively on whole sets.

use fastrand::Rng;

use super::random::Random;
use super::{Kb, Semantics, Triples};
use crate::sparql::Facts;
use crate::store::vocab::{DISJOINT_WITH, DOMAIN, RANGE, SUB_CLASS_OF, SUB_PROPERTY_OF, TYPE};
use crate::store::{Graph, Terms, Triple};
use Semantics::{Brave, Cautious, Incut, Mat0, Mat1a, Mat1b, Mat2, Mat3a, Mat3b, Outcut, Red0, Red1};

fn is_axiom(triple: &Triple) -> bool {
    [SUB_CLASS_OF, SUB_PROPERTY_OF, DOMAIN, RANGE, DISJOINT_WITH].contains(&triple.predicate)
}

fn is_edge(triple: &Triple) -> bool {
    [SUB_CLASS_OF, SUB_PROPERTY_OF].contains(&triple.predicate)
}

fn fixpoint(mut set: Triples, step: impl Fn(&Triples) -> Triples) -> Triples {
    loop {
        let next = &step(&set) | &set;
        if next == set {
            return set;
        }
        set = next;
    }
}

fn transitive(schema: &Triples) -> Triples {
    fixpoint(schema.clone(), |set| {
        let pairs = set.iter().filter(|it| is_edge(it)).flat_map(|a| set.iter().map(move |b| (a, b)));
        pairs
            .filter(|(a, b)| (a.predicate, a.object) == (b.predicate, b.subject))
            .map(|(a, b)| Triple { object: b.object, ..*a })
            .collect()
    })
}

struct Model<'a> {
    terms: &'a Terms,
    schema: Triples,
    facts: Triples,
    explicit: Triples,
}

impl Model<'_> {
    fn mat(&self, facts: &Triples) -> Triples {
        let rule = |axiom: &Triple, fact: &Triple| match axiom.predicate {
            SUB_CLASS_OF if (fact.predicate, fact.object) == (TYPE, axiom.subject) => {
                Some(Triple { object: axiom.object, ..*fact })
            }
            _ if fact.predicate != axiom.subject => None,
            SUB_PROPERTY_OF => Some(Triple { predicate: axiom.object, ..*fact }),
            DOMAIN => Some(Triple::new(fact.subject, TYPE, axiom.object)),
            RANGE if !self.terms.is_literal(fact.object) => Some(Triple::new(fact.object, TYPE, axiom.object)),
            _ => None,
        };
        fixpoint(facts.clone(), |set| {
            set.iter().flat_map(|fact| self.schema.iter().filter_map(|axiom| rule(axiom, fact))).collect()
        })
    }

    fn causes(&self, targets: &Triples) -> Triples {
        self.facts.iter().copied().filter(|&fact| !self.mat(&[fact].into()).is_disjoint(targets)).collect()
    }

    fn red(&self, facts: &Triples) -> Triples {
        let implies = |a: Triple, b: Triple| self.mat(&[a].into()).contains(&b);
        let beats = |a, b| a != b && implies(a, b) && (!implies(b, a) || self.terms.line(a) < self.terms.line(b));
        facts.iter().copied().filter(|&fact| !facts.iter().any(|&other| beats(other, fact))).collect()
    }

    fn opposed(&self, facts: &Triples) -> Triples {
        let pairs = self.schema.iter().filter(|it| it.predicate == DISJOINT_WITH);
        let pairs = pairs.flat_map(|it| [(it.subject, it.object), (it.object, it.subject)]);
        let members = |class| facts.iter().filter(move |it| (it.predicate, it.object) == (TYPE, class));
        pairs.flat_map(|(class, object)| members(class).map(move |&it| Triple { object, ..it })).collect()
    }

    fn cut(&mut self, semantics: Semantics, delete: &Triples, insert: &Triples) {
        let is_cut = |it: &Triple, deleted: &Triple| {
            let (same_end, rest) = match semantics {
                Outcut => (it.subject == deleted.subject, Triple { subject: it.object, ..*deleted }),
                _ => (it.object == deleted.object, Triple { object: it.subject, ..*deleted }),
            };
            is_edge(it) && it.predicate == deleted.predicate && same_end && self.schema.contains(&rest)
        };
        let kept = self.schema.iter().filter(|it| !delete.iter().any(|deleted| *it == deleted || is_cut(it, deleted)));
        self.schema = transitive(&kept.chain(insert.iter().filter(|it| is_axiom(it))).copied().collect());
    }

    fn entailed(&self) -> Graph {
        self.mat(&self.facts).into_iter().chain(transitive(&self.schema)).collect()
    }

    /// Tells whether the operation went through.
    fn apply(&mut self, semantics: Semantics, mut solutions: Vec<(Triples, Triples)>) -> bool {
        let all = |solutions: &[(Triples, Triples)]| {
            solutions.iter().fold(Default::default(), |(d, i), it| (&d | &it.0, &i | &it.1))
        };
        let (mut d, mut i): (Triples, Triples) = all(&solutions);
        if matches!(semantics, Outcut | Incut) {
            self.cut(semantics, &d, &i);
            i.retain(|it| !is_axiom(it));
        } else if d.iter().chain(&i).any(is_axiom) {
            return false;
        } else if matches!(semantics, Brave | Cautious) {
            let opposed = self.opposed(&self.mat(&i));
            solutions.retain(|(_, own)| self.mat(own).is_disjoint(&opposed));
            (d, i) = all(&solutions);
        }
        let a = &self.facts;
        let causes = self.causes(&d);
        let opposed = self.opposed(&self.mat(&i));
        self.explicit = &(&self.explicit - if semantics == Mat1b { &d } else { &causes }) | &i;
        self.facts = match semantics {
            Mat0 | Outcut | Incut => self.mat(&(&(a - &d) | &i)),
            Mat1a => self.mat(&(&(a - &self.mat(&d)) | &i)),
            Mat1b | Mat3b => self.mat(&self.explicit),
            Cautious if !(a - &causes).is_disjoint(&opposed) => return false,
            Mat2 | Cautious => &(a - &causes) | &self.mat(&i),
            Mat3a => self.mat(&(&(a - &self.mat(&causes)) | &i)),
            Red0 => self.red(&(&(a - &d) | &i)),
            Red1 => self.red(&(&(a - &causes) | &i)),
            Brave => &(a - &self.causes(&(&d | &opposed))) | &self.mat(&i),
        };
        true
    }
}

fn model<'a>(kb: &Kb, terms: &'a Terms) -> Model<'a> {
    let (schema, facts): (Triples, Triples) = kb.graph.iter().partition(is_axiom);
    Model { terms, schema, explicit: facts.clone(), facts }
}

#[test]
fn every_semantics_follows_its_definition() {
    let all = [Mat0, Mat1a, Mat1b, Mat2, Mat3a, Mat3b, Red0, Red1, Outcut, Incut, Brave, Cautious];
    for (seed, semantics) in (0..360).zip(all.into_iter().cycle()) {
        let mut random = Random(Rng::with_seed(seed));
        let mut kb = Kb::new(&random.store());
        let terms = kb.terms.clone();
        for _ in 0..2 {
            let mut model = model(&kb, &terms);
            model.facts = if semantics.reduces() { model.red(&model.facts) } else { model.mat(&model.facts) };
            if semantics.cuts() {
                model.schema = transitive(&model.schema);
            }
            for _ in 0..3 {
                let operation = random.operation(semantics.cuts(), false);
                let filled = kb.fill(&model.entailed(), &kb.request(&operation), 0);
                let set = |triples: &[Triple]| triples.iter().copied().collect();
                let went_through = model.apply(semantics, filled.solutions().map(|(d, i)| (set(d), set(i))).collect());
                assert_eq!(kb.update(semantics, &operation).refusal.is_none(), went_through, "seed {seed}");
                assert_eq!(
                    kb.lines(kb.graph.iter()),
                    kb.lines(&model.facts | &model.schema),
                    "seed {seed}: {operation}"
                );
            }
            // A change from outside, which the state has to notice.
            let before: Triples = kb.graph.iter().collect();
            kb.plain(&random.operation(seed % 5 == 0, false));
            if kb.graph.iter().collect::<Triples>() == before {
                break;
            }
        }
    }
}

#[test]
fn the_entailed_view_matches_every_pattern_as_the_closure_does() {
    for seed in 0..100 {
        let kb = Kb::new(&Random(Rng::with_seed(seed)).store());
        let closure = model(&kb, &kb.terms).entailed();
        let view = kb.state.facts(&kb.terms, &kb.graph);
        for triple in closure.iter().chain(kb.parse(":x a :A . :y :p :z")) {
            for mask in 0..8 {
                let [s, p, o] = [(1, triple.subject), (2, triple.predicate), (4, triple.object)]
                    .map(|(bit, id)| (mask & bit > 0).then_some(id));
                assert_eq!(
                    kb.lines(view.matching(s, p, o).unwrap()),
                    kb.lines(closure.matching(s, p, o)),
                    "seed {seed}"
                );
            }
        }
    }
}
