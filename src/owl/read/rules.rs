//! SWRL rules. The swrl: names mean something only within a rule, and are ordinary names elsewhere.

use owlrev_reasoner::model::{Axiom, RuleArgument, RuleAtom};

use super::reader::{Parsed, Reader};
use crate::owl::kinds::Kinds;
use crate::owl::ontology::{Form, Meaning, Node};
use crate::store::vocab::SWRL;
use crate::store::{Id, IdMap, Triple, vocab};

impl Reader<'_> {
    pub(super) fn swrl(&self, local: &str) -> Option<Id> {
        self.terms.find(oxrdf::NamedNodeRef::new_unchecked(&format!("{SWRL}{local}")))
    }

    fn swrl_values(&self, node: Id, local: &str) -> Vec<Id> {
        self.swrl(local).map(|predicate| self.graph.objects(node, predicate).collect()).unwrap_or_default()
    }

    /// The triple that gives a node a type of SWRL, if the graph has it.
    fn swrl_typing(&self, node: Id, local: &str) -> Option<Triple> {
        Some(Triple::new(node, vocab::TYPE, self.swrl(local)?)).filter(|&triple| self.graph.contains(triple))
    }

    /// Records the resources that are the syntax of rules, and gives the main triple of each rule.
    pub(super) fn find_rules(&mut self, is_syntax: &mut IdMap<bool>) -> Vec<Triple> {
        let Some(class) = self.swrl("Imp") else { return Vec::new() };
        let mut mains = Vec::new();
        for main in self.graph.matching(None, Some(vocab::TYPE), Some(class)) {
            let lists = [self.swrl_values(main.subject, "body"), self.swrl_values(main.subject, "head")].concat();
            if lists.is_empty() {
                continue;
            }
            mains.push(main);
            self.mark_in_rule(main.subject, Form::Statement, is_syntax);
            for atom in self.mark_lists(lists, is_syntax) {
                self.mark_in_rule(atom, Form::Expression, is_syntax);
                let listed = self.mark_lists(self.swrl_values(atom, "arguments"), is_syntax);
                for argument in
                    [self.swrl_values(atom, "argument1"), self.swrl_values(atom, "argument2"), listed].concat()
                {
                    self.note_typing(argument, "Variable");
                }
                for built_in in self.swrl_values(atom, "builtin") {
                    self.note_typing(built_in, "Builtin");
                }
            }
            self.note_typing(vocab::NIL, "AtomList");
        }
        mains
    }

    /// Marks the cells of lists, and gives their members. A list that is broken is reported when its rule is read.
    fn mark_lists(&mut self, mut cells: Vec<Id>, is_syntax: &mut IdMap<bool>) -> Vec<Id> {
        let mut members = Vec::new();
        while let Some(cell) = cells.pop() {
            if cell != vocab::NIL && self.rule_cells.insert(cell) {
                self.mark_in_rule(cell, Form::Expression, is_syntax);
                members.extend(self.graph.objects(cell, vocab::FIRST));
                cells.extend(self.graph.objects(cell, vocab::REST));
            }
        }
        members
    }

    fn mark_in_rule(&mut self, id: Id, form: Form, is_syntax: &mut IdMap<bool>) {
        self.ontology.nodes.entry(id).or_insert(Node { form, meaning: Meaning::Ignored });
        *is_syntax.entry(id) = true;
    }

    /// The name of a variable may be that of an individual too, so only this one triple is the rule's.
    fn note_typing(&mut self, name: Id, local: &str) {
        if let Some(triple) = self.swrl_typing(name, local) {
            self.ontology.rule_typings.insert(triple);
            self.ontology.signature.exempt.insert(triple);
        }
    }

    pub(super) fn is_rule(&self, main: Triple) -> bool {
        main.predicate == vocab::TYPE
            && !vocab::is_fixed(main.object)
            && self.ontology.form(main.subject) == Some(Form::Statement)
            && self.swrl("Imp") == Some(main.object)
    }

    /// The properties in the atoms of a rule, each with the kind that it is used as.
    pub(super) fn rule_properties(&mut self, rule: Id) -> Vec<(Id, Kinds)> {
        let mut properties = Vec::new();
        for list in [self.swrl_values(rule, "body"), self.swrl_values(rule, "head")].concat() {
            for atom in self.list(list).unwrap_or_default() {
                let is_data = self.swrl_typing(atom, "DatavaluedPropertyAtom").is_some();
                let kind = if is_data { Kinds::DATA } else { Kinds::OBJECT };
                properties.extend(self.swrl_values(atom, "propertyPredicate").into_iter().map(|id| (id, kind)));
            }
        }
        properties
    }

    pub(super) fn rule(&mut self, node: Id) -> Parsed<Axiom> {
        let body = self.field(node, "body")?;
        let head = self.field(node, "head")?;
        Ok(Axiom::Rule(self.list_of(body, Self::atom)?, self.list_of(head, Self::atom)?))
    }

    fn field(&mut self, node: Id, local: &str) -> Parsed<Id> {
        let predicate = self.swrl(local).ok_or_else(|| format!("swrl:{local} is missing"))?;
        self.value(node, predicate)
    }

    fn atom(&mut self, node: Id) -> Parsed<RuleAtom> {
        let types: Vec<&str> =
            vocab::SWRL_ATOM_TYPES.into_iter().filter(|local| self.swrl_typing(node, local).is_some()).collect();
        let [kind] = types[..] else { return Err("an atom of the rule does not have exactly one type of atom".into()) };
        let individual = |reader: &mut Self, local: &str| {
            let id = reader.field(node, local)?;
            reader.argument(id, Self::individual)
        };
        let value = |reader: &mut Self, local: &str| {
            let id = reader.field(node, local)?;
            reader.argument(id, Self::literal)
        };
        Ok(match kind {
            "ClassAtom" => {
                let class = self.field(node, "classPredicate")?;
                RuleAtom::Class(self.class(class)?, individual(self, "argument1")?)
            }
            "DataRangeAtom" => {
                let range = self.field(node, "dataRange")?;
                RuleAtom::Range(self.data_range(range)?, value(self, "argument1")?)
            }
            "IndividualPropertyAtom" => {
                let role = self.field(node, "propertyPredicate")?;
                RuleAtom::Object(self.role(role)?, individual(self, "argument1")?, individual(self, "argument2")?)
            }
            "DatavaluedPropertyAtom" => {
                let property = self.field(node, "propertyPredicate")?;
                RuleAtom::Data(self.data_property(property)?, individual(self, "argument1")?, value(self, "argument2")?)
            }
            "SameIndividualAtom" => RuleAtom::Same(individual(self, "argument1")?, individual(self, "argument2")?),
            "DifferentIndividualsAtom" => {
                RuleAtom::Different(individual(self, "argument1")?, individual(self, "argument2")?)
            }
            _ => {
                let list = self.field(node, "arguments")?;
                let arguments = self.list_of(list, |reader, id| reader.argument(id, Self::literal))?;
                RuleAtom::BuiltIn(self.field(node, "builtin")?, arguments)
            }
        })
    }

    fn argument(&mut self, id: Id, constant: fn(&mut Self, Id) -> Parsed<Id>) -> Parsed<RuleArgument> {
        if self.swrl_typing(id, "Variable").is_some() {
            return Ok(RuleArgument::Variable(id));
        }
        constant(self, id).map(RuleArgument::Constant)
    }
}
