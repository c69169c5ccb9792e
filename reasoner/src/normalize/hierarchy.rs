//! The property hierarchy, and the regularity of its chains.

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use petgraph::visit::{Dfs, Walker};
use rustc_hash::FxHashMap;

use super::axioms::is_under_top;
use super::compiler::{Chain, Compiler, Source};
use crate::facts::Id;
use crate::model::{Axiom, Characteristic, Role};
use crate::program::{Link, Name, fresh_id};

impl Compiler {
    pub(super) fn build_hierarchy(&mut self, axioms: &[Axiom], uses_top: bool) {
        let mut inclusions = DiGraphMap::<Link, ()>::new();
        for (position, axiom) in axioms.iter().enumerate().filter(|(_, axiom)| !is_under_top(axiom)) {
            for (steps, result) in self.inclusions(axiom) {
                if let [sub] = steps[..] {
                    inclusions.extend([(sub, result), (sub.inverse(), result.inverse())]);
                } else {
                    self.chains.push(Chain { steps, result, axiom: Some(position) });
                }
            }
        }
        if uses_top {
            self.define_top();
        }
        for link in inclusions.nodes() {
            let supers = &mut self.program.links.of_mut(link).supers;
            *supers = Dfs::new(&inclusions, link).iter(&inclusions).collect();
            supers.sort_unstable();
        }
        self.close_chains();
        self.reject_irregular_chains();
        for chain in &self.chains {
            for link in self.program.links.of(chain.result).supers.clone() {
                self.program.links.of_mut(link).is_composite = true;
            }
        }
    }

    /// The first of the links that are equivalent to this one.
    pub(super) fn representative(&self, link: Link) -> Link {
        let links = &self.program.links;
        links.of(link).supers.iter().copied().find(|&sup| links.implies(sup, link)).unwrap_or(link)
    }

    fn inclusions(&mut self, axiom: &Axiom) -> Vec<(Vec<Link>, Link)> {
        let ring = |links: Vec<Link>| {
            links.iter().zip(links.iter().cycle().skip(1)).map(|(&sub, &sup)| (vec![sub], sup)).collect()
        };
        match *axiom {
            Axiom::SubObjectPropertyOf(ref steps, result) if !steps.is_empty() => {
                vec![(steps.iter().map(|&step| self.link(step)).collect(), self.link(result))]
            }
            Axiom::EquivalentObjectProperties(ref roles) => ring(roles.iter().map(|&role| self.link(role)).collect()),
            Axiom::InverseObjectProperties(one, other) => ring(vec![self.link(one), self.link(other.inverted())]),
            Axiom::Characteristic(Characteristic::Symmetric, role) => {
                vec![(vec![self.link(role)], self.link(role.inverted()))]
            }
            Axiom::Characteristic(Characteristic::Transitive, role) => {
                vec![(vec![self.link(role); 2], self.link(role))]
            }
            _ if axiom.mentions(Id::TOP_DATA_PROPERTY) => Vec::new(),
            Axiom::SubDataPropertyOf(sub, sup) => vec![(vec![self.data_link(sub)], self.data_link(sup))],
            Axiom::EquivalentDataProperties(ref ids) => ring(ids.iter().map(|&id| self.data_link(id)).collect()),
            _ => Vec::new(),
        }
    }

    /// Everything points at one hub, so any two individuals are joined by a step there and a step back.
    fn define_top(&mut self) {
        self.program.uses_top_property = true;
        let spoke = self.program.links.add(None, false);
        self.meaning(Name::THING).has_value.push((spoke, fresh_id(0)));
        let result = self.link(Role::named(Id::TOP_OBJECT_PROPERTY));
        self.chains.push(Chain { steps: vec![spoke, spoke.inverse()], result, axiom: None });
    }

    fn close_chains(&mut self) {
        for Chain { steps, result, axiom } in std::mem::take(&mut self.chains) {
            let backwards = (steps.iter().rev().map(|step| step.inverse()).collect(), result.inverse());
            for (steps, result) in [(steps, result), backwards] {
                let steps = steps.into_iter().map(|step| self.representative(step)).collect();
                self.chains.push(Chain { steps, result: self.representative(result), axiom });
            }
        }
    }

    /// A chain is irregular if unfolding its result leads back to that result, other than at either end.
    fn reject_irregular_chains(&mut self) {
        let family = |link: Link| self.representative(link).min(self.representative(link.inverse()));
        let inner_steps = |chain: &Chain| match chain.steps[..] {
            [first, last] if first == chain.result && last == chain.result => Vec::new(),
            [first, ref rest @ ..] if first == chain.result => rest.to_vec(),
            [ref rest @ .., last] if last == chain.result => rest.to_vec(),
            ref steps => steps.to_vec(),
        };
        let mut unfolds_to = DiGraphMap::<Link, ()>::new();
        for chain in &self.chains {
            let result = family(chain.result);
            unfolds_to.extend(inner_steps(chain).into_iter().map(|step| (result, family(step))));
            unfolds_to.extend(self.program.links.of(chain.result).supers.iter().map(|&sup| (family(sup), result)));
        }
        let cycles = kosaraju_scc(&unfolds_to).into_iter().enumerate();
        let cycle_of: FxHashMap<Link, usize> =
            cycles.flat_map(|(number, links)| links.into_iter().map(move |link| (link, number))).collect();
        let is_irregular = |chain: &&Chain| {
            inner_steps(chain).into_iter().any(|step| cycle_of[&family(step)] == cycle_of[&family(chain.result)])
        };
        let mut irregular: Vec<usize> =
            self.chains.iter().filter(is_irregular).filter_map(|chain| chain.axiom).collect();
        irregular.dedup();
        self.chains.retain(|chain| chain.axiom.is_none_or(|axiom| !irregular.contains(&axiom)));
        for axiom in irregular {
            self.reject(
                Source::Axiom(axiom),
                "the property chain is irregular: its result is defined through itself".into(),
            );
        }
    }
}
