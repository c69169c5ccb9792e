//! Concepts to rules. Whatever Horn rules can recognise moves to the body, so that few disjunctions are left and
//! they apply to few nodes.

use smallvec::smallvec;

use super::compiler::Compiler;
use super::concept::Concept;
use crate::program::{Count, Link, Name, Names, Rule};

impl Compiler {
    pub(super) fn add_rule(&mut self, mut body: Names, mut head: Names) {
        body.retain(|name| *name != Name::THING);
        body.sort_unstable();
        body.dedup();
        if body.is_empty() {
            body.push(Name::THING);
        }
        if head.is_empty() {
            head.push(Name::NOTHING);
        }
        let is_trivial = head.iter().any(|name| *name == Name::THING || body.contains(name));
        let rule = Rule { body, head };
        if !is_trivial && self.rules.insert(rule.clone()) {
            self.program.rules.push(rule);
        }
    }

    pub(super) fn imply(&mut self, from: Name, to: Name) {
        self.add_rule(smallvec![from], smallvec![to]);
    }

    /// Makes the concept hold wherever all the names do.
    pub(super) fn require(&mut self, body: &[Name], concept: &Concept) {
        match (body, concept) {
            (_, Concept::And(parts)) => {
                for part in parts {
                    self.require(body, part);
                }
            }
            (_, Concept::Or(parts)) => self.require_one_of(body, parts),
            (_, Concept::Not(_) | Concept::NotDefined(_) | Concept::NoLoop(_)) => {
                self.require_one_of(body, std::slice::from_ref(concept))
            }
            (
                _,
                Concept::Is(name)
                | Concept::Range([name, _])
                | Concept::Defined([name, _])
                | Concept::Lazy([name, _], _),
            ) => self.add_rule(body.into(), smallvec![*name]),
            ([], _) => self.restrict(Name::THING, concept),
            ([owner], _) => self.restrict(*owner, concept),
            _ => {
                let head = self.head(concept);
                self.add_rule(body.into(), smallvec![head]);
            }
        }
    }

    fn require_one_of(&mut self, body: &[Name], options: &[Concept]) {
        let mut body: Names = body.into();
        let mut open = Vec::new();
        for option in options {
            let opposite = option.negated();
            if opposite.is_recognisable() {
                self.extend_body(&mut body, &opposite);
            } else {
                open.push(option);
            }
        }
        if let [only] = open[..] {
            return self.require(&body, only);
        }
        for option in &open {
            self.extend_body(&mut body, &option.negated().recognisable_part());
        }
        let head = open.into_iter().map(|option| self.head(option)).collect();
        self.add_rule(body, head);
    }

    fn extend_body(&mut self, body: &mut Names, concept: &Concept) {
        match concept {
            Concept::And(parts) => body.extend(parts.iter().map(|part| self.body(part))),
            _ => body.push(self.body(concept)),
        }
    }

    fn restrict(&mut self, owner: Name, restriction: &Concept) {
        match *restriction {
            Concept::All(link, ref filler) if self.program.links.of(link).is_data && **filler == Concept::BOTTOM => {
                self.require_one_of(&[owner], std::slice::from_ref(restriction));
            }
            Concept::All(link, ref filler) => {
                let filler = self.head(filler);
                self.push_along(owner, link, filler);
            }
            Concept::AtLeast(number, link, ref filler) => {
                let filler = if **filler == Concept::TOP { self.top_of(link) } else { self.head(filler) };
                match self.program.meaning(filler).nominal {
                    Some(individual) if number == 1 => self.meaning(owner).has_value.push((link, individual)),
                    _ => self.meaning(owner).at_least.push(Count { number, link, filler }),
                }
            }
            Concept::AtMost(number, link, ref filler) => {
                let filler = self.counted(owner, link, filler);
                self.meaning(owner).at_most.push(Count { number, link, filler });
            }
            Concept::Loop(link) => self.meaning(owner).loops.push(link),
            _ => self.require(&[owner], restriction),
        }
    }

    /// A name that every neighbour in the concept is sure to get.
    fn counted(&mut self, owner: Name, link: Link, filler: &Concept) -> Name {
        if filler.is_recognisable() {
            return self.body_along(link, filler);
        }
        let name = self.fresh_name();
        self.restrict(owner, &Concept::all(link, Concept::or([filler.negated(), Concept::Is(name)])));
        name
    }

    /// A name that implies the concept.
    pub(super) fn head(&mut self, concept: &Concept) -> Name {
        match concept {
            Concept::Is(name)
            | Concept::Range([name, _])
            | Concept::Defined([name, _])
            | Concept::Lazy([name, _], _) => *name,
            _ if *concept == Concept::TOP => Name::THING,
            _ if *concept == Concept::BOTTOM => Name::NOTHING,
            _ => self.heads.get(concept).copied().unwrap_or_else(|| {
                let name = self.fresh_name();
                self.heads.insert(concept.clone(), name);
                self.require(&[name], concept);
                name
            }),
        }
    }

    /// A name that the concept implies.
    pub(super) fn body(&mut self, concept: &Concept) -> Name {
        match concept {
            Concept::Is(name) | Concept::Defined([_, name]) => return *name,
            _ if *concept == Concept::TOP => return Name::THING,
            _ => {}
        }
        if let Some(&name) = self.bodies.get(concept) {
            return name;
        }
        let name = self.fresh_name();
        self.bodies.insert(concept.clone(), name);
        match *concept {
            Concept::Or(ref parts) => {
                for part in parts {
                    self.require(&[], &Concept::or([part.negated(), Concept::Is(name)]));
                }
            }
            Concept::AtLeast(1, link, ref filler) if filler.is_recognisable() => {
                let filler = self.body_along(link, filler);
                self.push_along(filler, link.inverse(), name);
            }
            Concept::Loop(link) => self.loop_tests.push((link, name)),
            _ => self.require(&[], &Concept::or([concept.negated(), Concept::Is(name)])),
        }
        name
    }

    /// A name that a recognisable concept implies at the far end of a link.
    fn body_along(&mut self, link: Link, concept: &Concept) -> Name {
        match *concept {
            Concept::Range(pair @ [range, complement]) => {
                if self.tested.insert((link, pair)) {
                    let undecided = self.fresh_name();
                    self.add_rule(smallvec![undecided], smallvec![complement, range]);
                    self.push_along(Name::THING, link, undecided);
                }
                range
            }
            _ if *concept == Concept::TOP => self.top_of(link),
            _ => self.body(concept),
        }
    }

    fn top_of(&self, link: Link) -> Name {
        if self.program.links.of(link).is_data { Name::LITERAL } else { Name::THING }
    }
}
