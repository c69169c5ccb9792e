//! Random DL-safe rules over the ids of a [`Generator`].

use owlrev_reasoner::Id;
use owlrev_reasoner::model::{Axiom, Class, RuleArgument, RuleAtom};

use crate::generate::{DATA, Generator, LESS_THAN, LITERALS, MOD, ROLES};

const fn variable(number: u32) -> RuleArgument {
    RuleArgument::Variable(Id(900 + number))
}

/// A body so far, with the arguments that it binds.
struct GrowingBody {
    atoms: Vec<RuleAtom>,
    individuals: Vec<RuleArgument>,
    values: Vec<RuleArgument>,
}

impl Generator {
    pub fn rules(&mut self) -> Vec<Axiom> {
        (0..self.rng.usize(1..5)).map(|_| self.rule()).collect()
    }

    fn rule(&mut self) -> Axiom {
        let mut body = GrowingBody { atoms: Vec::new(), individuals: vec![variable(0)], values: Vec::new() };
        if self.rng.u8(..12) == 0 {
            body.individuals.push(RuleArgument::Constant(self.individual()));
        }
        // The first atom needs an assertion, so that it does not matter which individuals are only declared.
        let first = if self.rng.u8(..4) == 0 { self.value_atom(&mut body) } else { self.edge_atom(&mut body) };
        body.atoms.push(first);
        for _ in 0..self.rng.u8(..3) {
            let atom = self.body_atom(&mut body);
            body.atoms.push(atom);
        }
        let head = (0..[1, 1, 1, 1, 1, 1, 2, 2, 2, 0][self.rng.usize(..10)]).map(|_| self.head_atom(&body)).collect();
        Axiom::Rule(body.atoms, head)
    }

    fn among(&mut self, arguments: &[RuleArgument]) -> RuleArgument {
        arguments[self.rng.usize(..arguments.len())]
    }

    fn known_or_new(&mut self, arguments: &mut Vec<RuleArgument>, first: u32) -> RuleArgument {
        if arguments.is_empty() || self.rng.u8(..4) > 0 {
            arguments.push(variable(first + arguments.len() as u32));
            return arguments[arguments.len() - 1];
        }
        self.among(arguments)
    }

    fn atom_class(&mut self, is_left: bool) -> Class {
        let depth = u8::from(self.rng.u8(..4) == 0);
        self.class(depth, is_left)
    }

    fn edge_atom(&mut self, body: &mut GrowingBody) -> RuleAtom {
        RuleAtom::Object(self.role(ROLES), self.among(&body.individuals), self.known_or_new(&mut body.individuals, 0))
    }

    fn value_atom(&mut self, body: &mut GrowingBody) -> RuleAtom {
        RuleAtom::Data(self.id(DATA), self.among(&body.individuals), self.known_or_new(&mut body.values, 10))
    }

    fn value(&mut self, body: &GrowingBody) -> RuleArgument {
        if body.values.is_empty() || self.rng.u8(..4) == 0 {
            return RuleArgument::Constant(self.id(LITERALS));
        }
        self.among(&body.values)
    }

    fn body_atom(&mut self, body: &mut GrowingBody) -> RuleAtom {
        let one = self.among(&body.individuals);
        let other = self.among(&body.individuals);
        match self.rng.u8(..20) {
            0 => RuleAtom::Same(one, other),
            1 | 2 => RuleAtom::Different(body.individuals[0], body.individuals[body.individuals.len() - 1]),
            3..8 if !body.values.is_empty() => self.data_atom(body),
            3 => self.value_atom(body),
            4..13 => self.edge_atom(body),
            _ => RuleAtom::Class(self.atom_class(true), one),
        }
    }

    fn data_atom(&mut self, body: &mut GrowingBody) -> RuleAtom {
        let value = self.among(&body.values);
        match self.rng.u8(..4) {
            0 => RuleAtom::Range(self.range(), value),
            1 => RuleAtom::BuiltIn(LESS_THAN, vec![value, self.value(body)]),
            2 => RuleAtom::Data(self.id(DATA), self.known_or_new(&mut body.individuals, 0), value),
            _ => {
                let two = RuleArgument::Constant(Id(LITERALS.start + 3));
                RuleAtom::BuiltIn(MOD, vec![self.known_or_new(&mut body.values, 10), value, two])
            }
        }
    }

    fn head_atom(&mut self, body: &GrowingBody) -> RuleAtom {
        let one = self.among(&body.individuals);
        let other = self.among(&body.individuals);
        match self.rng.u8(..20) {
            0 => RuleAtom::Same(one, other),
            1 => RuleAtom::Different(one, other),
            2..10 if !body.values.is_empty() => RuleAtom::Data(self.id(DATA), one, self.value(body)),
            2 => RuleAtom::Data(self.id(DATA), one, self.value(body)),
            3..14 => RuleAtom::Object(self.role(ROLES), one, other),
            _ => RuleAtom::Class(self.atom_class(false), one),
        }
    }
}
