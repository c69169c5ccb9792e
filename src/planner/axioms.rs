//! One operation, or a repair, in which axioms may go.

use std::sync::Arc;
use std::time::Duration;

use owlrev_reasoner::Thesis;
use rustc_hash::FxHashSet;

use super::axiom_request::{AxiomRequest, subsumption};
use super::derived::State;
use super::options::Revise;
use super::owl::{Owl, add_parts, as_written};
use super::recipe::Recipe;
use crate::entail::{AxiomTable, Theory};
use crate::error::{Error, Result};
use crate::owl::Ontology;
use crate::plan::{RefusalKind, Revision};
use crate::revise::{self, Listing, Settings};
use crate::sparql::Filled;
use crate::store::{Graph, Id, Triple, vocab};

const SHOWN: usize = 5;

/// How long to look for classes that an insertion makes unsatisfiable.
const PATIENCE: Duration = Duration::from_secs(2);

impl Owl<'_> {
    pub(super) fn repair_axioms(&self, state: State<'_>, listing: Listing, recipe: &mut Recipe) -> Result<Revision> {
        let theory = state.theory(self.control)?;
        let table = AxiomTable::new(theory, state.graph, state.graph);
        let base = self.base(theory, state.graph);
        let mut revision = self.search(base, &[], listing, recipe, |base, settings| {
            self.among_axioms(&table, state.graph, settings, |settings| {
                revise::repair_schema(base, &table.pool, self.options.coherent, settings)
            })
        })?;
        self.finish(state, theory.ontology(), &table, &mut revision, recipe)?;
        if let Some(refusal) = &mut revision.refusal {
            refusal.message += &self.protection.about_imports(&refusal.obstacles);
        }
        Ok(revision)
    }

    pub(super) fn revise_axioms(
        &self,
        state: State<'_>,
        filled: &Filled,
        listing: Listing,
        recipe: &mut Recipe,
    ) -> Result<Revision> {
        let State { terms, graph, .. } = state;
        let inserted = filled.inserted();
        let extended = self.with_insertions(state, &inserted)?;
        let (whole, theory) = match &extended {
            Some((whole, theory)) => (whole, theory),
            None => (graph, state.theory(self.control)?),
        };
        let mut insert = theory.ontology().sort_request(terms, whole, &inserted)?;
        let mut delete = theory.ontology().sort_request(terms, whole, &filled.deleted())?;
        let linked = delete.extended.as_ref().unwrap_or(theory.ontology()).linked_by(terms, &insert.assertions);
        delete.extended = linked.or(delete.extended);
        let reread =
            delete.extended.take().map(|it| State { graph: whole, ..state }.theory_of(Arc::new(it), self.control));
        let reread = reread.transpose()?;
        let theory = reread.as_ref().unwrap_or(theory);
        let ontology = theory.ontology();
        let table = AxiomTable::new(theory, whole, graph);
        let coming = AxiomRequest::sort(terms, ontology, &table, whole, &insert.schema)?;
        let going = AxiomRequest::sort(terms, ontology, &table, whole, &delete.schema)?.without_tautologies();
        if let Some(refusal) = self.refuse_fragments(state, [&going.fragments[..], &coming.fragments].concat()) {
            return Ok(refusal);
        }

        // The annotations of what is inserted come only if it does.
        insert.parts.extend(coming.parts);
        let attached: FxHashSet<_> = insert.parts.values().flatten().chain(&coming.restated).collect();
        insert.as_written.retain(|triple| graph.contains(*triple) || !attached.contains(triple));
        let written = as_written(graph, &delete.as_written, &[insert.as_written, coming.declarations].concat());
        if let Some(refusal) = self.protection.refuse(written.remove.iter().copied()) {
            return Ok(refusal);
        }
        let facts = delete.assertions.iter().map(|&fact| (fact, Thesis::Fact(fact)));
        let theses: Vec<(Triple, Thesis)> = going.theses().chain(facts).collect();
        for (_, thesis) in &theses {
            theory.admit_names(whole, &thesis.names(&ontology.signature))?;
        }
        let new_axioms: Vec<Triple> = coming.axioms.iter().map(|(main, _)| *main).collect();
        let premises = [&new_axioms[..], &insert.assertions].concat();
        let requested = [&delete.assertions[..], &insert.assertions];
        let mut revision = self.search(self.base(theory, graph), &requested, listing, recipe, |base, settings| {
            self.among_axioms(&table, graph, settings, |settings| {
                revise::update_schema(base, (whole, &table.pool), &theses, &premises, settings)
            })
        })?;
        if revision.refusal.is_none() {
            revision.deleted = theses.iter().map(|(fact, _)| *fact).collect();
            revision.warnings.extend(self.remarks(state, &going.declarations, &coming.restated));
            if revision.causes.is_empty() && new_axioms.iter().any(|&main| !graph.contains(main)) {
                revision.warnings.extend(self.newly_unsatisfiable(state, theory, whole)?);
            }
            revision.shared.append(&written);
            add_parts(graph, insert.parts, &mut revision, recipe);
        }
        recipe.schema.axioms.extend(going.axioms.into_iter().map(|(main, mut said)| (main, said.swap_remove(0))));
        let mentioned = inserted.iter().filter(|it| !graph.contains(**it)).flat_map(|it| [it.subject, it.object]);
        recipe.schema.reused.extend(mentioned.filter(|&node| graph.matching(Some(node), None, None).next().is_some()));
        recipe.extended = Some(Arc::clone(ontology));
        self.finish(state, ontology, &table, &mut revision, recipe)?;
        Ok(revision)
    }

    /// The graph with all that is inserted, and its theory, if anything is new.
    fn with_insertions(&self, state: State<'_>, inserted: &[Triple]) -> Result<Option<(Graph, Theory)>> {
        if inserted.iter().all(|&triple| state.graph.contains(triple)) {
            return Ok(None);
        }
        let mut whole = state.graph.clone();
        whole.extend(inserted.iter().copied());
        let ontology = Arc::new(Ontology::read(state.terms, &whole, state.hints)?);
        let theory = State { graph: &whole, ..state }.theory_of(ontology, self.control)?;
        Ok(Some((whole, theory)))
    }

    /// Runs a search with what may not go protected. An axiom is as safe as the safest statement of it.
    fn among_axioms(
        &self,
        table: &AxiomTable,
        stored: &Graph,
        settings: &Settings<'_>,
        run: impl FnOnce(&Settings<'_>) -> Result<Revision>,
    ) -> Result<Revision> {
        let revised = self.options.revised();
        let statements = |triple: Triple| table.copies(triple).iter().copied().chain([triple]);
        let is_protected = |triple: Triple| {
            let is_fixed = match revised {
                Revise::Assertions => table.position(triple).is_some(),
                Revise::Schema => table.position(triple).is_none() && stored.contains(triple),
                Revise::All => false,
            };
            is_fixed || statements(triple).any(settings.is_protected)
        };
        let priority = |triple: Triple, is_inserted: bool| {
            statements(triple).map(|it| (settings.priority)(it, is_inserted)).max().unwrap_or_default()
        };
        let selection = settings.selection.clone();
        run(&Settings { selection, is_protected: &is_protected, priority: &priority, ..*settings })
    }

    fn finish(
        &self,
        state: State<'_>,
        ontology: &Ontology,
        table: &AxiomTable,
        revision: &mut Revision,
        recipe: &mut Recipe,
    ) -> Result<()> {
        recipe.keeps_implied = None;
        let notes = &mut recipe.schema;
        notes.terms = Some(Arc::clone(state.terms));
        for triple in revision.triples() {
            if let Some(position) = table.position(triple) {
                notes.axioms.entry(triple).or_insert_with(|| ontology.axioms[position].clone());
                notes.copies.insert(triple, table.copies(triple).to_vec());
            } else if triple.predicate == vocab::SUB_CLASS_OF && triple.object == Id::NOTHING {
                notes.axioms.entry(triple).or_insert_with(|| subsumption(triple));
            }
        }
        if let Some(refusal) = revision.refusal.as_mut().filter(|refusal| refusal.kind == RefusalKind::Protected) {
            refusal.message += match self.options.revised() {
                Revise::Assertions => "\nAxioms stay under --revise assertions; --revise all lets them go.",
                Revise::Schema => "\nStored assertions stay under --revise schema; --revise all lets them go.",
                Revise::All => "",
            };
        }
        if revision.refusal.is_some() || revision.unproven.is_some() {
            return Ok(());
        }
        notes.count_losses(&table.pool, state.graph, revision, self.control)
    }

    fn refuse_fragments(&self, state: State<'_>, fragments: Vec<Triple>) -> Option<Revision> {
        let shown = fragments.iter().take(SHOWN).map(|&it| format!("\n  {}", self.prefixes.triple(state.terms, it)));
        let message = format!(
            "an axiom comes and goes whole, and these triples are no whole axiom of OWL 2 DL:{}\n\
             Delete the axiom and insert another, or edit its triples with --semantics plain.",
            shown.collect::<String>()
        );
        (!fragments.is_empty()).then(|| Revision::refused(RefusalKind::Schema, message))
    }

    fn remarks(&self, state: State<'_>, declarations: &[Triple], restated: &[Triple]) -> Vec<String> {
        let mut remarks = Vec::new();
        if let Some(&first) = declarations.iter().find(|&&triple| state.graph.contains(triple)) {
            let first = self.prefixes.triple(state.terms, first);
            remarks.push(format!("declarations such as {first} stay; --semantics plain removes them"));
        }
        if restated.iter().any(|&triple| !state.graph.contains(triple)) {
            remarks.push("an axiom that is stated already is not added again, and gains no annotation".into());
        }
        remarks
    }

    /// A consistent result may still have classes that can have no member.
    fn newly_unsatisfiable(&self, state: State<'_>, after: &Theory, whole: &Graph) -> Result<Option<String>> {
        let brief = self.control.within(PATIENCE);
        let find = || {
            let mut classes = after.unsatisfiable(whole, &brief)?;
            if !classes.is_empty() {
                let before = state.theory(&brief)?.unsatisfiable(state.graph, &brief)?;
                classes.retain(|class| before.binary_search(class).is_err());
            }
            Ok(classes)
        };
        let classes = match find() {
            Err(Error::TimedOut | Error::Unsupported(_)) => {
                return Ok(Some(
                    "whether every class stays satisfiable is not known; `owlrev check --coherent` tells".into(),
                ));
            }
            found => found?,
        };
        let Some(&root) = after.roots(&classes).first() else { return Ok(None) };
        let others = if classes.len() > 1 { format!(" and {} more", classes.len() - 1) } else { String::new() };
        let root = self.prefixes.term(state.terms, root);
        Ok(Some(format!("the insertion makes {root}{others} unsatisfiable; see `owlrev repair --coherent`")))
    }
}
