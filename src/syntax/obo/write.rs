//! Edits a text line by line. A new text is an edit of one that has only its `ontology` line.

use std::collections::BTreeSet;

use oxrdf::vocab::xsd;
use oxrdf::{LiteralRef, NamedNodeRef};
use rustc_hash::FxHashSet;

use super::draft::{self, Remainder};
use super::identifiers::Identifiers;
use super::layout::StanzaLayout;
use super::outline::{self, Stanza, StanzaKind};
use super::proof::{Intention, Readback, implied_triples, refusal};
use super::spell::LineSpeller;
use super::tags;
use super::translator::Translator;
use super::values::bare;
use crate::control::Control;
use crate::error::Result;
use crate::store::{Edit, Id, Prefixes, Terms, Triple, vocab};
use crate::syntax::axioms::{self, Header, Kinds, NewStatement, Node, Part, Restatement, Sort};
use crate::syntax::editing::editor::{Original, Page};
use crate::syntax::editing::splice::{self, Splice};
use crate::syntax::functional;
use crate::syntax::iri::Base;
use crate::syntax::reading::content::Content;
use crate::syntax::reading::sink::Sink;
use crate::syntax::writing::layout;
use crate::syntax::writing::names::{Labels, Names};

struct OboChange<'a> {
    kinds: &'a Kinds<'a>,
    text: &'a str,
    base: Base,
    content: &'a Content,
    going: BTreeSet<usize>,
    statements: Vec<NewStatement>,
    intention: Intention<'a>,
    control: &'a Control,
}

/// The verified splices, in order. Writing afresh would lose the lines that OWL cannot say, so this refuses instead.
pub(crate) fn edit(
    kinds: &Kinds<'_>,
    prefixes: &Prefixes,
    document: Original<'_>,
    edit: &Edit,
    control: &Control,
    notices: &mut Vec<String>,
) -> Result<Vec<Splice>> {
    let Original { text, content, location, .. } = document;
    let ontology = content.blocks[0].subject;
    let is_version = |triple: Triple| triple.subject == ontology && triple.predicate == vocab::VERSION_IRI;
    let (versions, add): (Vec<_>, Vec<_>) = edit.add.iter().partition(|quad| is_version(quad.triple));
    let others = Edit { remove: edit.remove.clone(), add };
    let Some(Restatement { going, mut statements, mut intended, .. }) =
        Restatement::new(&Page::new(kinds.terms, document), kinds, &others, control)?
    else {
        return Err(refusal("the change renames the ontology, or leaves triples that are part of no axiom"));
    };
    for version in versions {
        statements.push(ontology_annotation(vocab::VERSION_IRI, version.triple.object)?);
        intended.push(version.triple);
    }
    let removed = edit.remove.iter().map(|quad| quad.triple).collect();
    let intention =
        Intention { terms: kinds.terms, prefixes, triples: &intended, removed, implied: implied_triples(content) };
    OboChange { kinds, text, base: Base::at_location(location), content, going, statements, intention, control }
        .splices(notices)
}

/// A verified text that holds all the triples.
pub(crate) fn document(
    kinds: &Kinds<'_>,
    prefixes: &Prefixes,
    mut triples: Vec<Triple>,
    control: &Control,
    notices: &mut Vec<String>,
) -> Result<String> {
    let terms = kinds.terms;
    layout::sort(terms, &mut triples);
    let axioms::Reading { header, statements: mut nodes, leftovers, .. } =
        axioms::read(kinds, &triples, None, control)?;
    if let Some(&first) = leftovers.first() {
        let more = if leftovers.len() > 1 { format!(" and {} more", leftovers.len() - 1) } else { String::new() };
        let cause = format!("OBO holds only axioms, and none stands for {}{more}", prefixes.triple(terms, first));
        return Err(crate::error::Error::Input(format!("nothing is written, because {cause}; write Turtle instead")));
    }
    if let Some(version) = header.version {
        nodes.push(ontology_annotation(vocab::VERSION_IRI, version)?.node);
    }
    let format_version = property(terms, "format-version");
    if !nodes.iter().any(|node| node.name() == "Annotation" && node.parts[0].id() == Some(format_version)) {
        nodes.push(ontology_annotation(format_version, terms.intern(LiteralRef::new_simple_literal("1.2")))?.node);
    }
    for node in &mut nodes {
        normalise_counts(terms, node);
    }
    let (intended, _) = axioms::triples_of(terms, Header { version: None, ..header }, None, &nodes)
        .map_err(|fault| fault.located("the output", ""))?;
    let text = match header.iri.and_then(|id| terms.iri(id)) {
        Some(iri) => {
            let short = iri.strip_prefix(tags::OBO).and_then(|rest| rest.strip_suffix(".owl"));
            format!("ontology: {}\n", bare(short.filter(|id| !id.is_empty() && !id.contains(':')).unwrap_or(iri)))
        }
        None => String::new(),
    };
    let (removed, implied) = Default::default();
    let rewrite = OboChange {
        kinds,
        text: &text,
        base: Base::at_location("file:///"),
        content: &Content::default(),
        going: BTreeSet::new(),
        statements: nodes.into_iter().map(loose).collect(),
        intention: Intention { terms, prefixes, triples: &intended, removed, implied },
        control,
    };
    Ok(splice::apply(&text, &rewrite.splices(notices)?).collect())
}

fn loose(node: Node) -> NewStatement {
    NewStatement { node, subject: vocab::ONTOLOGY, replaces: None }
}

fn ontology_annotation(property: Id, value: Id) -> Result<NewStatement> {
    let node = Node::new("Annotation", Vec::new(), vec![Part::Term(property), Part::Term(value)], 0);
    node.map(loose).map_err(|fault| fault.located("the output", ""))
}

fn property(terms: &Terms, tag: &str) -> Id {
    terms.intern(NamedNodeRef::new_unchecked(&tags::property(tag).0))
}

/// Gives each cardinality the datatype that it will be read with.
fn normalise_counts(terms: &Terms, node: &mut Node) {
    for (position, part) in node.parts.iter_mut().enumerate() {
        if let Part::Node(inner) = part {
            normalise_counts(terms, inner);
        } else if node.constructor.sort_at(position) == Sort::Count
            && let Some(digits) = part.digits(terms)
        {
            *part = Part::Term(terms.intern(LiteralRef::new_typed_literal(digits, xsd::NON_NEGATIVE_INTEGER)));
        }
    }
}

impl OboChange<'_> {
    /// Writes the statements that no line can imply, and then, if some of the others are not implied, those too.
    fn splices(&self, notices: &mut Vec<String>) -> Result<Vec<Splice>> {
        let stanzas = outline::stanzas(self.text).map_err(|fault| fault.located("the output", self.text))?;
        let mut ids = Identifiers::new(&stanzas);
        draft::anticipate(&mut ids, self.kinds, &self.statements);
        let mut layout = StanzaLayout::new(self.text, &stanzas, &self.content.blocks, &self.going);
        let remainder = self.remainder(&stanzas, &ids, &mut layout);
        let mut withheld = self.perhaps_implied();
        loop {
            let statements = self.statements.iter().zip(&withheld).filter(|(_, triple)| triple.is_none());
            let statements: Vec<_> = statements.map(|(statement, _)| statement).collect();
            let mut scratch = Sink::new(self.control);
            let translator = Translator::new(&mut scratch, &ids, &self.base);
            let additions =
                draft::draft(LineSpeller { kinds: self.kinds, ids: &ids }, translator, &remainder, &statements);
            let labels = Labels::new(&self.content.labels);
            let names = Names { terms: self.kinds.terms, prefixes: &Prefixes::default(), labels: &labels, base: None };
            let embedded: Vec<_> = additions.embedded.iter().map(|axiom| functional::statement(names, axiom)).collect();
            let mut splices = layout.splices(&additions, &embedded);
            if !splice::arrange(&mut splices) {
                return Err(refusal("the change cannot be made within the lines of the OBO text"));
            }
            let text: String = splice::apply(self.text, &splices).collect();
            let found = Readback::of(&text, &self.base, self.kinds.terms, self.control)?;
            let mut is_complete = true;
            for triple in &mut withheld {
                is_complete &= triple.take_if(|triple| !found.ground.contains(triple)).is_none();
            }
            if is_complete {
                notices.extend(self.intention.check(&found)?);
                notices.extend(portability_notices(&additions.embedded, &splices));
                return Ok(splices);
            }
        }
    }

    /// For each statement, its triple if it is of a kind that other lines may imply.
    fn perhaps_implied(&self) -> Vec<Option<Triple>> {
        let terms = self.kinds.terms;
        let reason = terms.intern(NamedNodeRef::new_unchecked(tags::OBSOLESCENCE_REASON));
        let merged = terms.intern(NamedNodeRef::new_unchecked(tags::TERMS_MERGED));
        let of_mergers = [reason, vocab::DEPRECATED, property(terms, "replaced_by")];
        let triple = |node: &Node| match (node.name(), &node.parts[..]) {
            _ if !node.annotations.is_empty() => None,
            ("Declaration", [Part::Node(entity)]) => {
                Some(Triple::new(entity.parts[0].id()?, vocab::TYPE, entity.constructor.yields.declared_by()?))
            }
            ("AnnotationAssertion", &[Part::Term(property), Part::Term(subject), Part::Term(value)]) => {
                let labels_tag = property == vocab::LABEL && terms.iri(subject).and_then(tags::tag_of).is_some();
                let is_merged = || self.kinds.graph.contains(Triple::new(subject, reason, merged));
                (labels_tag || (of_mergers.contains(&property) && is_merged()))
                    .then_some(Triple::new(subject, property, value))
            }
            _ => None,
        };
        self.statements.iter().map(|statement| triple(&statement.node)).collect()
    }

    /// Finds what stays of each stanza, and tells the layout which have lost their id.
    fn remainder(&self, stanzas: &[Stanza<'_>], ids: &Identifiers, layout: &mut StanzaLayout<'_>) -> Remainder {
        let terms = self.kinds.terms;
        let removed = &self.intention.removed;
        let losers: FxHashSet<_> = removed.iter().map(|triple| (terms.iri(triple.subject), triple.predicate)).collect();
        let [id, namespace] = ["id", "namespace"].map(|tag| property(terms, tag));
        let mut remainder = Remainder::default();
        for (position, stanza) in stanzas.iter().enumerate() {
            let key = (stanza.kind, stanza.id.clone());
            for line in stanza.lines.iter().filter(|line| layout.stays(line) && tags::is_single(line.tag)) {
                remainder.taken.insert((key.clone(), line.tag.to_owned()));
            }
            if stanza.kind == StanzaKind::Header {
                continue;
            }
            let iri = ids.iri(&stanza.id);
            let has_default = ids.default_namespace.is_some() && stanza.first_value("namespace").is_none();
            if has_default && !losers.contains(&(Some(&iri), namespace)) {
                remainder.taken.insert((key, "namespace".into()));
            }
            if losers.contains(&(Some(&iri), id)) && losers.contains(&(Some(&iri), vocab::TYPE)) {
                layout.emptied.insert(position);
            }
            remainder.stanzas.entry((stanza.kind, iri)).or_insert_with(|| stanza.id.clone());
        }
        remainder
    }
}

fn portability_notices(embedded: &[&Node], splices: &[Splice]) -> Vec<String> {
    let mut notices = Vec::new();
    if embedded.iter().any(|node| node.name() == "Annotation") {
        notices.push("OBO has no line for an annotation of the ontology, so it is in owl-axioms, where the OWL API passes over it".into());
    }
    if splices.iter().any(|splice| splice.text.replace("\\\\", "").contains("\\r")) {
        notices.push("a carriage return is written as \\r, which the OWL API reads from OBO as the letter r".into());
    }
    notices
}
