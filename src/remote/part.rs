//! Fetches, round by round, the part of a store on which a request has the plan that it has on the whole.

use std::collections::BTreeSet;
use std::sync::Arc;

use owlrev_reasoner::{Lexicon, Lookup, Reasoner, Relevant, Schema, Unbounded};
use rustc_hash::FxHashSet;

use super::graph::RemoteGraph;
use super::probe::Probe;
use super::structure::{Vocabulary, take_in};
use super::text::{batches, has_blank, ids, row, term, values};
use crate::api::KnowledgeBase;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::report::{counted, grouped};
use crate::sparql::{Request, for_each_name};
use crate::store::{Edit, Graph, Id, Terms, Triple};

/// A larger part is fetched only when the user says so.
const MAX_TRIPLES: usize = 1_000_000;

/// A long chain would take one round for each link, so from this round on its properties are fetched whole.
const PATIENT_ROUNDS: usize = 12;

const SAMPLES_PER_QUERY: usize = 50;

/// What a plan must be sent with, besides its change.
pub(crate) struct Grounds {
    /// The assertions on which the solutions of the request rest.
    pub(super) support: Vec<Triple>,
    /// The triples to insert that the store shows already.
    pub(super) shown_insertions: Vec<Triple>,
}

/// A knowledge base that starts with the structure of a store, and grows.
pub(crate) struct Fetcher<'a> {
    pub(crate) graph: &'a mut RemoteGraph,
    pub(crate) base: &'a mut KnowledgeBase,
    /// Whether a part of any size may be fetched, the whole store included.
    pub(crate) may_fetch_all: bool,
    pub(crate) control: &'a Control,
}

impl Fetcher<'_> {
    /// Fetches what can matter.
    ///
    /// `schema` is what the files gave, which stays if the whole store has to be fetched.
    pub(crate) fn fetch(&mut self, request: &Request, schema: &Graph) -> Result<Grounds> {
        if let Err(reason) = self.fetch_bounded(request)? {
            self.fetch_whole(&reason, schema)?;
        }
        let probe = Probe::new(self.base, request, self.control)?;
        let mut shown_insertions = probe.inserted.clone();
        shown_insertions.retain(|&triple| self.base.dataset().union().contains(triple) && !schema.contains(triple));
        let mut support = probe.support(self.base, self.control)?;
        support.retain(|&triple| !schema.contains(triple));
        Ok(Grounds { support, shown_insertions })
    }

    /// The inner error says why no bounded part will do.
    fn fetch_bounded(&mut self, request: &Request) -> Result<Result<(), String>> {
        let terms = Arc::clone(self.base.terms());
        let mut names = BTreeSet::new();
        let mut asked = FxHashSet::default();
        for operation in &request.operations {
            for_each_name(operation, &mut |name| _ = names.insert(terms.intern(name.as_ref())));
        }
        let mut wanted: BTreeSet<Lookup> = names.iter().map(|&name| [Some(name), None, None]).collect();
        for round in 0.. {
            self.control.report("fetching what can matter", self.base.len(), None);
            let fetched = self.fetch_matching(&wanted)?;
            asked.extend(wanted);
            wanted = match self.relevant(request)? {
                Ok(wanted) => wanted,
                Err(reason) => return Ok(Err(reason)),
            };
            let is_known = |&lookup @ [_, predicate, _]: &Lookup| {
                asked.contains(&lookup)
                    || (predicate.is_some() && asked.contains(&[None, predicate, None]))
                    || lookup.into_iter().flatten().any(|id| terms.is_blank(id))
            };
            wanted.retain(|lookup| !is_known(lookup));
            if wanted.is_empty() {
                break;
            }
            if round >= PATIENT_ROUNDS {
                let edges = fetched.iter().filter(|it| it.predicate != Id::TYPE && !terms.is_literal(it.object));
                wanted.extend(edges.map(|edge| [None, Some(edge.predicate), None]).filter(|lookup| !is_known(lookup)));
            }
        }
        self.sample_wakers()?;
        self.sample_mentions(names).map(Ok)
    }

    fn relevant(&self, request: &Request) -> Result<Result<BTreeSet<Lookup>, String>> {
        let state = self.base.state();
        let probe = Probe::new(self.base, request, self.control)?;
        if let Some(reason) = probe.blind_spot {
            return Ok(Err(reason.into()));
        }
        let blank = probe.seen.iter().copied().filter(|&triple| has_blank(state.terms, triple)).min();
        // Reading the insertions gives their new properties and longer assertions a meaning.
        let ontology = state.ontology(self.control)?;
        let extended = ontology.sort_request(state.terms, state.graph, &probe.inserted)?.extended;
        let reading = extended.as_ref().unwrap_or(ontology);
        let interrupt = self.control.interrupt();
        let lexicon: Arc<dyn Lexicon> = Arc::<Terms>::clone(state.terms);
        let schema = Schema { lexicon: &lexicon, axioms: &reading.axioms, signature: &reading.signature };
        let (reasoner, _) = Reasoner::new(schema, &Graph::default(), interrupt)?;

        let requested = probe.deleted.iter().chain(&probe.inserted).map(|&triple| ids(triple).map(Some));
        let lookups: Vec<_> = requested.chain(probe.lookups).collect();
        Ok(match reasoner.relevant(state.graph, &probe.inserted.into_iter().collect(), &lookups, interrupt)? {
            Relevant::Matching(wanted) => {
                blank.map_or(Ok(wanted), |triple| Err(self.explain(Unbounded::Blank(triple))))
            }
            Relevant::Everything(reason) => Err(self.explain(reason)),
        })
    }

    fn fetch_matching(&mut self, wanted: &BTreeSet<Lookup>) -> Result<Vec<Triple>> {
        let terms = Arc::clone(self.base.terms());
        let mut wanted = Vec::from_iter(wanted.iter().copied());
        wanted.sort_by_key(shape);
        // A predicate is written twice where it starts a branch, which at worst each lookup does.
        let bytes = |&[subject, predicate, object]: &Lookup| -> usize {
            let ids = [subject, predicate, predicate, object].into_iter().flatten();
            ids.map(|id| terms.iri(id).map_or(0, str::len)).sum()
        };
        let patterns = batches(&wanted, bytes).map(|batch| matching(&terms, batch)).collect::<Result<Vec<_>>>()?;
        let sizes = patterns.iter().map(|pattern| self.graph.size(pattern, self.control));
        let sizes = sizes.collect::<Result<Vec<_>>>()?;
        let total = sizes.iter().fold(self.base.len(), |total, &size| total.saturating_add(size));
        if total > MAX_TRIPLES && !self.may_fetch_all {
            return Err(Error::Limit(format!(
                "the part of the store that can matter has grown to about {} triples; --fetch-all fetches it",
                grouped(total)
            )));
        }
        let mut fetched = Vec::new();
        for (pattern, size) in patterns.iter().zip(sizes) {
            let triples = self.graph.triples(pattern, size, self.control)?;
            fetched.extend(self.graph.forms.intern(&terms, triples));
        }
        let vocabulary = Vocabulary::new(&terms);
        fetched.retain(|&triple| !vocabulary.covers(&terms, triple));
        take_in(self.base, fetched.clone());
        Ok(fetched)
    }

    /// Fetches one mention of each name that is not yet seen, so that planning does not take it for a misspelling.
    fn sample_mentions(&mut self, mut names: BTreeSet<Id>) -> Result<()> {
        let terms = Arc::clone(self.base.terms());
        let graph = self.base.dataset().union();
        names.retain(|&name| {
            let places = [[Some(name), None, None], [None, Some(name), None], [None, None, Some(name)]];
            places.into_iter().all(|[s, p, o]| graph.matching(s, p, o).next().is_none())
        });
        let mut patterns = Vec::new();
        for (name, place) in names.into_iter().flat_map(|name| [(name, "?p"), (name, "?o")]) {
            patterns.push(format!("{} ?s ?p ?o", values(place, &[term(&terms, name)?])));
        }
        self.sample_each(&patterns)
    }

    /// Fetches one use of each name that can wake a dormant axiom, so that the part wakes what the whole would.
    fn sample_wakers(&mut self) -> Result<()> {
        let state = self.base.state();
        let names: BTreeSet<Id> = state.theory(self.control)?.sensitive_names().collect();
        let mut patterns = Vec::new();
        for name in names.into_iter().filter(|&name| state.terms.iri(name).is_some()) {
            for lookup @ [_, predicate, object] in [[None, Some(Id::TYPE), Some(name)], [None, Some(name), None]] {
                if state.graph.matching(None, predicate, object).next().is_none() {
                    patterns.push(matching(state.terms, &[lookup])?);
                }
            }
        }
        self.sample_each(&patterns)
    }

    /// Takes in one triple for each pattern that has a match.
    fn sample_each(&mut self, patterns: &[String]) -> Result<()> {
        let mut found = Vec::new();
        for patterns in patterns.chunks(SAMPLES_PER_QUERY) {
            let branches: Vec<_> =
                patterns.iter().map(|pattern| format!("{{ SELECT ?s ?p ?o WHERE {{ {pattern} }} LIMIT 1 }}")).collect();
            let triples = self.graph.sample(&branches.join(" UNION "), branches.len(), self.control)?;
            found.extend(self.graph.forms.intern(self.base.terms(), triples));
        }
        take_in(self.base, found);
        Ok(())
    }

    fn fetch_whole(&mut self, reason: &str, schema: &Graph) -> Result<()> {
        let size = self.graph.size("?s ?p ?o", self.control)?;
        if !self.may_fetch_all {
            return Err(Error::Limit(format!(
                "no bounded part of the store is safe to plan on: {reason}.\nThe store holds {}; --fetch-all fetches them.",
                counted(size, "triple")
            )));
        }
        self.control.stage("fetching the whole store");
        let triples = self.graph.triples("?s ?p ?o", size, self.control)?;
        let triples = self.graph.forms.intern(self.base.terms(), triples);
        let remove = self.base.dataset().quads().filter(|quad| !schema.contains(quad.triple)).collect();
        self.base.inner.reload(&Edit { remove, add: Vec::new() });
        take_in(self.base, triples);
        Ok(())
    }

    fn explain(&self, reason: Unbounded) -> String {
        let terms = self.base.terms();
        let prefixes = &self.base.inner.prefixes;
        match reason {
            Unbounded::Nominals => "owl:hasValue or owl:oneOf in the schema can tie any individual to any other".into(),
            Unbounded::Keys => "owl:hasKey in the schema can make unrelated individuals equal".into(),
            Unbounded::Rules => "a SWRL rule can make the answer depend on any individual".into(),
            Unbounded::Merging(property) => {
                let property = property.map_or("a property".into(), |id| prefixes.term(terms, id));
                format!("an upper bound on {property} can make anonymous individuals equal")
            }
            Unbounded::AllIndividuals => "a pattern can match any individual".into(),
            Unbounded::Blank(triple) => {
                let shown = |id| if terms.is_blank(id) { "[]".into() } else { prefixes.term(terms, id) };
                format!("{} matters, and a store cannot be asked about a blank node", ids(triple).map(shown).join(" "))
            }
        }
    }
}

/// Lookups of one shape can share a `VALUES` block.
fn shape(&[subject, predicate, object]: &Lookup) -> (Option<Id>, bool, bool) {
    (predicate, subject.is_some(), object.is_some())
}

/// A pattern that binds `?s ?p ?o` to what the lookups match.
///
/// Predicates are written as constants. Given them as values, Virtuoso may scan the graph for each row.
fn matching(terms: &Terms, lookups: &[Lookup]) -> Result<String> {
    let branch = |alike: &[Lookup]| {
        let (predicate, has_subject, has_object) = shape(&alike[0]);
        let triple = match predicate.map(|id| term(terms, id)).transpose()? {
            Some(predicate) => format!("?s {predicate} ?o BIND({predicate} AS ?p)"),
            None => "?s ?p ?o".into(),
        };
        let variables = match (has_subject, has_object) {
            (true, true) => "?s ?o",
            (true, false) => "?s",
            (false, true) => "?o",
            (false, false) => return Ok(format!("{{ {triple} }}")),
        };
        let rows = alike.iter().map(|&[subject, _, object]| row(terms, subject.into_iter().chain(object)));
        Ok(format!("{{ {} {triple} }}", values(variables, &rows.collect::<Result<Vec<_>>>()?)))
    };
    let branches = lookups.chunk_by(|one, other| shape(one) == shape(other)).map(branch);
    Ok(branches.collect::<Result<Vec<_>>>()?.join(" UNION "))
}
