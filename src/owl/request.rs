//! Sorts the triples of a filled template into assertions, annotations and schema.

use rustc_hash::{FxHashMap, FxHashSet};

use super::kinds::Kinds;
use super::ontology::{Form, Meaning, Ontology};
use super::read::{Hints, read_from};
use super::triple_kind::TripleKind;
use crate::error::{Error, Result};
use crate::store::vocab::SWRL;
use crate::store::{Graph, Id, Terms, Triple, vocab};

/// The triples that a template produced, sorted by what they are.
#[derive(Debug, Clone, Default)]
pub(crate) struct Requested {
    /// Main triples of assertions.
    pub(crate) assertions: Vec<Triple>,
    /// For each longer assertion, or annotated one, its other triples.
    pub(crate) parts: FxHashMap<Triple, Vec<Triple>>,
    /// Annotations, declarations of individuals and triples with no meaning, which come and go as written.
    pub(crate) as_written: Vec<Triple>,
    /// Those of `as_written` that have no meaning, such as a literal given to an object property.
    pub(crate) ignored: Vec<Triple>,
    /// Schema triples, which the OWL semantics refuse.
    pub(crate) schema: Vec<Triple>,
    /// The ontology with the new classes, properties and longer assertions, if there are any.
    pub(crate) extended: Option<Ontology>,
}

impl Ontology {
    /// Sorts the triples of a filled template, in time proportional to them unless something is new.
    pub(crate) fn sort_request(&self, terms: &Terms, graph: &Graph, triples: &[Triple]) -> Result<Requested> {
        let spelled = self.spelled_out(terms, graph, triples);
        let own = if spelled.is_empty() { None } else { Some(self.read_beside(terms, &spelled, &Hints::default())?) };
        let source = |triple: Triple| match &own {
            Some(own) if spelled.contains(triple) && !graph.contains(triple) => (own, &spelled),
            _ => (self, graph),
        };

        let mut requested = Requested::default();
        let mut uses = FxHashSet::default();
        let mut others = Vec::new();
        for &triple in triples {
            let (reading, _) = source(triple);
            match reading.meaning(terms, triple) {
                Meaning::Assertion => requested.assertions.push(triple),
                meaning => others.push((triple, meaning)),
            }
        }
        for &main in &requested.assertions {
            if let TripleKind::Assertion(name, kind) = TripleKind::of(terms, &self.kinds, main)
                && !source(main).0.is_expression(name)
            {
                uses.insert((name, kind));
            }
            let mut parts = Vec::new();
            for (reading, graph) in own.iter().map(|own| (own, &spelled)).chain([(self, graph)]) {
                reading.collect_parts(graph, main, &mut FxHashSet::default(), &mut parts);
            }
            if !parts.is_empty() {
                parts.sort_unstable();
                parts.dedup();
                requested.parts.insert(main, parts);
            }
        }
        let attached: FxHashSet<Triple> = requested.parts.values().flatten().copied().collect();
        for (triple, meaning) in others {
            // A stored annotation that the request names goes as written, whatever becomes of its assertion.
            if !attached.contains(&triple) || self.form(triple.subject) == Some(Form::Reifier) {
                source(triple).0.sort_other(terms, triple, meaning, &mut requested);
            }
        }

        if let Some(own) = &own
            && !own.unsupported.is_empty()
            && requested.schema.iter().any(|triple| is_assertion_type(own, *triple))
        {
            let faults: Vec<_> = own.unsupported.iter().map(ToString::to_string).collect();
            return Err(Error::Input(format!("the request is outside OWL 2 DL: {}", faults.join("; "))));
        }
        requested.extended = self.extended_by(terms, graph, uses, own)?;
        Ok(requested)
    }

    /// The graph to read the request from, if it brings syntax of its own; otherwise an empty one.
    fn spelled_out(&self, terms: &Terms, graph: &Graph, triples: &[Triple]) -> Graph {
        let is_syntax = |triple: Triple| match TripleKind::of(terms, &self.kinds, triple) {
            TripleKind::Structure => !self.nodes.contains_key(&triple.subject),
            TripleKind::Assertion(class, Kinds::CLASS) => {
                self.is_expression(class) || terms.iri(class).and_then(|iri| iri.strip_prefix(SWRL)) == Some("Imp")
            }
            _ => false,
        };
        if !triples.iter().any(|&triple| is_syntax(triple) && !graph.contains(triple)) {
            return Graph::default();
        }
        let is_own = |triple: &Triple| !self.nodes.contains_key(&triple.subject);
        let mut spelled: Graph = triples.iter().copied().filter(is_own).collect();
        // A variable may have been bound to a stored expression.
        self.add_stored_expressions(graph, &mut spelled);
        spelled
    }

    /// Reads one triple of the schema as a conclusion, if it states an axiom. The graph has the expressions it names.
    pub(crate) fn read_claim(&self, terms: &Terms, graph: &Graph, triple: Triple) -> Result<Option<(Self, Graph)>> {
        let subject = self.is_expression(triple.subject).then(|| graph.matching(Some(triple.subject), None, None));
        let mut spelled: Graph = subject.into_iter().flatten().chain([triple]).collect();
        self.add_stored_expressions(graph, &mut spelled);
        let claim = self.read_beside(terms, &spelled, &Hints::default())?;
        let is_stated = claim.sources.contains(&triple) || claim.signature.complex.contains_key(&triple);
        Ok(is_stated.then_some((claim, spelled)))
    }

    /// Copies the stored expressions that are objects of the triples.
    fn add_stored_expressions(&self, graph: &Graph, spelled: &mut Graph) {
        let mut pending: Vec<Id> = spelled.iter().map(|triple| triple.object).collect();
        let mut visited = FxHashSet::default();
        while let Some(node) = pending.pop() {
            if self.is_expression(node) && visited.insert(node) {
                for triple in graph.matching(Some(node), None, None) {
                    spelled.insert(triple);
                    pending.push(triple.object);
                }
            }
        }
    }

    /// Files a triple that is neither an assertion nor attached to one of the request.
    fn sort_other(&self, terms: &Terms, triple: Triple, meaning: Meaning, requested: &mut Requested) {
        let triple_kind = TripleKind::of(terms, &self.kinds, triple);
        let is_list = matches!(triple.predicate, vocab::FIRST | vocab::REST) || triple.object == vocab::LIST;
        let is_syntax = matches!(triple_kind, TripleKind::Structure | TripleKind::Declaration);
        let is_schema = match (self.form(triple.subject), meaning) {
            (Some(Form::Reifier), _) => is_syntax && meaning == Meaning::Schema,
            (_, Meaning::Declaration) => triple.object != vocab::NAMED_INDIVIDUAL,
            (_, Meaning::Annotation) => triple.predicate == vocab::IMPORTS,
            (_, Meaning::Ignored) => is_syntax && !is_list,
            (Some(_), _) => is_syntax,
            (None, _) => true,
        };
        if is_schema {
            requested.schema.push(triple);
            return;
        }
        requested.as_written.push(triple);
        if meaning == Meaning::Ignored && self.form(triple.subject) != Some(Form::Reifier) {
            requested.ignored.push(triple);
        }
    }

    /// This ontology with the names that a request `uses` and the longer assertions of its `own` reading.
    fn extended_by(
        &self,
        terms: &Terms,
        graph: &Graph,
        mut uses: FxHashSet<(Id, Kinds)>,
        own: Option<Self>,
    ) -> Result<Option<Self>> {
        let own = own.filter(|own| own.signature.complex.keys().any(|main| !self.signature.complex.contains_key(main)));
        for (name, kinds) in own.iter().flat_map(|own| own.kinds.iter()) {
            let each = [Kinds::CLASS, Kinds::OBJECT, Kinds::DATA];
            uses.extend(each.into_iter().filter(|&kind| kinds.has(kind)).map(|kind| (name, kind)));
        }
        let new: Vec<_> = uses.iter().copied().filter(|&(name, kind)| !self.kinds.of(name).has(kind)).collect();
        if new.is_empty() && own.is_none() {
            return Ok(None);
        }

        let mut extended = self.clone();
        if new.iter().any(|&(name, kind)| kind != Kinds::CLASS && self.kinds.of(name).has(Kinds::IN_SCHEMA)) {
            // The axioms about an undeclared property have to cover the kind of value that it now takes.
            let mut kinds = self.kinds.without_guesses();
            for &(name, kind) in &uses {
                kinds.add(name, kind);
            }
            let again = read_from(terms, graph, &Hints::default(), kinds)?;
            for (name, kinds) in again.kinds.iter() {
                extended.kinds.add(name, kinds);
            }
            extended.signature.complex.extend(again.signature.complex);
            extended.axioms = again.axioms;
            extended.sources = again.sources;
            extended.unsupported = again.unsupported;
        }
        for (name, kind) in new {
            extended.kinds.add(name, kind);
        }
        if let Some(own) = own {
            extended.signature.complex.extend(own.signature.complex);
            extended.signature.exempt.extend(own.signature.exempt);
            for (id, node) in own.nodes {
                extended.nodes.entry(id).or_insert(node);
            }
        }
        extended.publish_kinds();
        Ok(Some(extended))
    }
}

/// Whether the triple is the main one of a longer assertion, sound or not.
fn is_assertion_type(reading: &Ontology, triple: Triple) -> bool {
    triple.predicate == vocab::TYPE
        && (reading.is_expression(triple.object)
            || matches!(triple.object, vocab::NEGATIVE_PROPERTY_ASSERTION | vocab::ALL_DIFFERENT))
}
