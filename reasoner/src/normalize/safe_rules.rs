//! SWRL rules to [`SafeRule`]s, one for each atom of the head.

use super::compiler::{Compiler, Converted};
use super::concept::Concept;
use super::simplification::SingleHeaded;
use crate::datatypes::{BuiltIn, NoValue, ValueSet};
use crate::facts::Id;
use crate::model::{Class, DataRange, RuleArgument, RuleAtom};
use crate::program::{BodyAtom, BuiltInAtom, HeadAtom, Name, Predicate, SafeRule};

/// A join recurses once for each atom.
const LONGEST_BODY: usize = 200;

/// The arguments of a rule, in the order of their numbers.
#[derive(Default)]
struct RuleVariables {
    arguments: Vec<RuleArgument>,
    individuals: Vec<usize>,
}

impl RuleVariables {
    fn value(&mut self, argument: RuleArgument) -> usize {
        self.arguments.iter().position(|&known| known == argument).unwrap_or_else(|| {
            self.arguments.push(argument);
            self.arguments.len() - 1
        })
    }

    fn individual(&mut self, argument: RuleArgument) -> usize {
        let variable = self.value(argument);
        if !self.individuals.contains(&variable) {
            self.individuals.push(variable);
        }
        variable
    }

    fn constant(&self, variable: usize) -> Option<Id> {
        if let RuleArgument::Constant(id) = self.arguments[variable] { Some(id) } else { None }
    }
}

impl Compiler {
    pub(super) fn add_safe_rule(&mut self, body: &[RuleAtom], head: &[RuleAtom]) -> Converted<()> {
        if body.len() > LONGEST_BODY {
            return Err(format!("its body has more than {LONGEST_BODY} atoms"));
        }
        self.check_arguments(&[body, head].concat())?;
        let heads = if head.is_empty() { vec![None] } else { head.iter().cloned().map(Some).collect() };
        let mut rules = Vec::new();
        for head in heads {
            let rule = SingleHeaded { body: body.to_vec(), head }.without_equality();
            let rule = rule.with_values_rolled_up(|literal| self.program.value(literal).is_ok());
            rules.push(self.safe_rule(&rule)?);
        }
        self.program.safe_rules.rules.extend(rules);
        Ok(())
    }

    fn check_arguments(&mut self, atoms: &[RuleAtom]) -> Converted<()> {
        let mut individuals = Vec::new();
        let mut values = Vec::new();
        for atom in atoms {
            match atom {
                RuleAtom::Data(_, subject, value) => {
                    individuals.push(*subject);
                    values.push(*value);
                }
                RuleAtom::Range(..) | RuleAtom::BuiltIn(..) => values.extend(atom.arguments()),
                _ => individuals.extend(atom.arguments()),
            }
        }
        for value in values {
            match value {
                RuleArgument::Variable(variable) if individuals.contains(&value) => {
                    return Err(format!("{} stands for both an individual and a value", self.shown(variable)));
                }
                RuleArgument::Constant(literal) if self.program.value(literal) == Err(NoValue::IllFormed) => {
                    return Err("it holds an ill-formed literal".into());
                }
                RuleArgument::Constant(literal) => self.program.literals.push(literal),
                RuleArgument::Variable(_) => {}
            }
        }
        Ok(())
    }

    fn shown(&self, id: Id) -> String {
        self.program.lexicon.iri(id).map_or_else(|| "a blank node".into(), |iri| format!("<{iri}>"))
    }

    fn safe_rule(&mut self, rule: &SingleHeaded) -> Converted<SafeRule> {
        let mut variables = RuleVariables::default();
        let mut body = Vec::new();
        for atom in &rule.body {
            body.push(self.body_atom(atom, &mut variables, false)?);
        }
        let head = match rule.head {
            Some(RuleAtom::Class(ref class, member)) => {
                HeadAtom::Member(variables.individual(member), self.concluded(class)?)
            }
            Some(RuleAtom::Object(role, from, to)) => {
                HeadAtom::Edge(variables.individual(from), self.link(role), variables.individual(to))
            }
            Some(RuleAtom::Data(property, holder, value)) => {
                HeadAtom::Value(variables.individual(holder), self.proper_data_link(property)?, variables.value(value))
            }
            Some(RuleAtom::Same(one, other)) => HeadAtom::Same(variables.individual(one), variables.individual(other)),
            // A test in the head is a contradiction wherever it fails.
            ref test => {
                if let Some(test) = test {
                    body.push(self.body_atom(test, &mut variables, true)?);
                }
                HeadAtom::Member(*variables.individuals.first().ok_or("it is about no individual")?, Name::NOTHING)
            }
        };
        let constants = (0..variables.arguments.len()).map(|variable| variables.constant(variable)).collect();
        let mut rule = SafeRule { body, head, constants, individuals: variables.individuals.clone(), computes: false };
        self.bind_individuals(&mut rule);
        self.bind_values(&mut rule, &variables)?;
        Ok(rule)
    }

    /// Only tests are ever negated.
    fn body_atom(&mut self, atom: &RuleAtom, variables: &mut RuleVariables, is_negated: bool) -> Converted<BodyAtom> {
        Ok(match *atom {
            RuleAtom::Class(ref class, member) => {
                let member = variables.individual(member);
                BodyAtom::Holds(Predicate::Member(self.recognised(class)?), member, member)
            }
            RuleAtom::Object(role, from, to) => {
                BodyAtom::Holds(Predicate::Edge(self.link(role)), variables.individual(from), variables.individual(to))
            }
            RuleAtom::Data(property, holder, value) => {
                let predicate = Predicate::Value(self.proper_data_link(property)?);
                BodyAtom::Holds(predicate, variables.individual(holder), variables.value(value))
            }
            RuleAtom::Different(one, other) => {
                BodyAtom::Different(variables.individual(one), variables.individual(other))
            }
            RuleAtom::Same(..) => return Err("an equality was left in its body".into()),
            RuleAtom::Range(ref range, value) => {
                BodyAtom::Outside(variables.value(value), self.excluded_by(range, is_negated)?)
            }
            RuleAtom::BuiltIn(name, ref arguments) => {
                let built_in = self.rule_built_in(name, arguments)?;
                let arguments = arguments.iter().map(|&argument| variables.value(argument)).collect();
                BodyAtom::BuiltIn(BuiltInAtom { built_in, arguments, outputs: Vec::new(), is_negated })
            }
        })
    }

    /// A name that each individual of the class has. Anonymous elements are spared any choice that this takes.
    fn recognised(&mut self, class: &Class) -> Converted<Name> {
        let concept = self.concept(class)?;
        if concept.is_recognisable() {
            return Ok(self.body(&concept));
        }
        let name = self.fresh_name();
        self.require(&[Name::INDIVIDUAL], &Concept::or([concept.negated(), Concept::Is(name)]));
        Ok(name)
    }

    /// A name that implies the class. A nominal is derived by a clause, as that is what marks it as one that can be.
    fn concluded(&mut self, class: &Class) -> Converted<Name> {
        let concept = self.concept(class)?;
        let name = self.head(&concept);
        if self.program.meaning(name).nominal.is_none() {
            return Ok(name);
        }
        let own = self.fresh_name();
        self.imply(own, name);
        Ok(own)
    }

    /// The values that may fail the test of a range.
    fn excluded_by(&mut self, range: &DataRange, is_negated: bool) -> Converted<ValueSet> {
        let Concept::Range([inside, outside]) = self.range(range)? else {
            return Ok(if is_negated { ValueSet::everything() } else { ValueSet::nothing() });
        };
        Ok(self.program.common_values([if is_negated { inside } else { outside }]))
    }

    fn rule_built_in(&self, name: Id, arguments: &[RuleArgument]) -> Converted<BuiltIn> {
        let shown = self.shown(name);
        let built_in = self.program.lexicon.iri(name).and_then(BuiltIn::named);
        let built_in = built_in.ok_or_else(|| format!("the built-in {shown} is unknown"))?;
        if !built_in.arity.contains(&arguments.len()) {
            return Err(format!("the built-in {shown} does not take {} arguments", arguments.len()));
        }
        for (position, &argument) in arguments.iter().enumerate() {
            let RuleArgument::Constant(literal) = argument else { continue };
            let value = self.program.value(literal);
            let value = value.map_err(|_| format!("the built-in {shown} is given a literal of an unknown datatype"))?;
            if built_in.is_bad_pattern(position, &value) {
                return Err(format!("the built-in {shown} is given a regular expression that cannot be run"));
            }
        }
        Ok(built_in)
    }

    /// A constant is an individual of the schema, and a variable that no atom binds stands for every individual.
    fn bind_individuals(&mut self, rule: &mut SafeRule) {
        for variable in rule.individuals.clone() {
            if let Some(constant) = rule.constants[variable] {
                self.nominal(constant);
            } else if rule.premises().any(|(_, subject, object)| subject == variable || object == variable) {
                continue;
            }
            rule.body.push(BodyAtom::Holds(Predicate::Member(Name::THING), variable, variable));
        }
    }

    /// Settles which built-in gives each variable that no property atom has.
    fn bind_values(&self, rule: &mut SafeRule, variables: &RuleVariables) -> Converted<()> {
        let mut is_bound: Vec<bool> = rule.constants.iter().map(Option::is_some).collect();
        for (_, subject, object) in rule.premises() {
            is_bound[subject] = true;
            is_bound[object] = true;
        }
        rule.computes = matches!(rule.head, HeadAtom::Value(_, _, value) if !is_bound[value]);
        while let Some(outputs) = rule.body.iter_mut().find_map(|atom| assign_outputs(atom, &is_bound)) {
            for output in outputs {
                is_bound[output] = true;
            }
        }
        match is_bound.iter().position(|is_bound| !is_bound).map(|variable| variables.arguments[variable]) {
            Some(RuleArgument::Variable(variable)) => {
                Err(format!("no atom of the body gives {} a value", self.shown(variable)))
            }
            _ => Ok(()),
        }
    }
}

/// Lets a built-in bind its unbound arguments if it can, and gives them.
fn assign_outputs(atom: &mut BodyAtom, is_bound: &[bool]) -> Option<Vec<usize>> {
    let BodyAtom::BuiltIn(call) = atom else { return None };
    let first = call.arguments[0];
    let unbound: Vec<usize> = call.arguments.iter().copied().filter(|&variable| !is_bound[variable]).collect();
    let can_bind =
        if is_bound[first] { call.built_in.gives_rest() } else { unbound == [first] && call.built_in.gives_first() };
    if call.is_negated || unbound.is_empty() || !can_bind {
        return None;
    }
    call.outputs.clone_from(&unbound);
    Some(unbound)
}
