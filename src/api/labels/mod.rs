//! Showing opaque names by their labels.

mod mentions;

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Mutex, MutexGuard, PoisonError};

use oxrdf::NamedNodeRef;

use self::mentions::mentions;
use super::knowledge_base::KnowledgeBase;
use super::plan::Plan;
use crate::store::{Id, Namebook, quoted, vocab};

/// Longer labels are cut, at this many characters.
const MAX_LABEL: usize = 100;

/// Rewords the text of plans, justifications, facts and axioms, so that an opaque name such as `obo:BFO_0000003`
/// reads `` `occurrent` ``.
///
/// A name is opaque if it ends in a part with a digit that does not spell out its label. The label is its
/// `rdfs:label` or else its `skos:prefLabel`. One that does not tell names apart is followed by the exact name.
#[must_use]
pub struct Labeller<'a> {
    pub(crate) book: Namebook<'a>,
    languages: Vec<String>,
    pub(crate) extent: LabelExtent,
    /// The exact name behind each label that has stood alone.
    shown: Mutex<BTreeMap<String, String>>,
}

/// Which names are shown by their labels.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum LabelExtent {
    #[default]
    Opaque,
    All,
    None,
}

impl KnowledgeBase {
    /// A way to show the names of this knowledge base by their labels.
    ///
    /// ```
    /// # use owlrev::*;
    /// let kb = KnowledgeBase::open(["ontologies/sample.ttl"])?;
    /// assert_eq!(kb.labeller().reword(":s1 a obo:ENVO_00002010"), ":s1 a `saline water`");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn labeller(&self) -> Labeller<'_> {
        Labeller::new(self.inner.namebook())
    }
}

impl<'a> Labeller<'a> {
    pub(crate) fn new(book: Namebook<'a>) -> Self {
        Self { book, languages: Vec::new(), extent: LabelExtent::default(), shown: Mutex::default() }
    }

    /// Prefers labels in a language. May be repeated, best first. English and untagged labels come after these.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/sample.ttl"])?;
    /// assert_eq!(kb.labeller().language("de-CH").reword("obo:ENVO_00002010"), "`Salzwasser`");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn language(mut self, tag: impl Into<String>) -> Self {
        self.languages.push(tag.into());
        self
    }

    /// Reads names as a plan writes them, which is with the prefixes that its request declares.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/sample.ttl"])?;
    /// let plan = kb.plan("INSERT DATA { :s2 a `saline water` }", &PlanOptions::new(), &Control::new())?;
    /// assert!(kb.labeller().for_plan(&plan).reword(&plan).contains("+ :s2 a `saline water`"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn for_plan(mut self, plan: &'a Plan) -> Self {
        self.book.prefixes = plan.names().prefixes;
        self
    }

    /// The text with labels in backticks for its opaque names. Literals and quoted requests stay as they are.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/sample.ttl"])?;
    /// kb.explain(&[":s1 a `liquid water`"], &Control::new(), |justification| {
    ///     assert!(kb.labeller().reword(justification).contains("`saline water` SubClassOf `liquid water`"));
    ///     std::ops::ControlFlow::Break(())
    /// })?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn reword(&self, text: impl fmt::Display) -> String {
        self.replace_names(&text.to_string(), false)
    }

    /// Each label that has stood for a name so far, in backticks, with that name.
    ///
    /// ```
    /// # use owlrev::*;
    /// # let kb = KnowledgeBase::open(["ontologies/sample.ttl"])?;
    /// let labeller = kb.labeller();
    /// labeller.reword("obo:ENVO_00002010");
    /// assert_eq!(labeller.legend(), [("`saline water`".into(), "obo:ENVO_00002010".into())]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn legend(&self) -> Vec<(String, String)> {
        self.shown().clone().into_iter().collect()
    }

    /// For a message that has no legend: each label is followed by its exact name.
    pub(crate) fn annotate(&self, text: &str) -> String {
        self.replace_names(text, true)
    }

    pub(crate) fn annotate_all(&self, texts: &[String]) -> Vec<String> {
        texts.iter().map(|text| self.annotate(text)).collect()
    }

    /// The names in a text that a label might replace.
    pub(crate) fn candidates(&self, text: &str) -> Vec<Id> {
        let written = text.lines().flat_map(|line| mentions(line).into_iter().map(move |place| &line[place]));
        let mut names: Vec<Id> = written.filter_map(|name| self.find(name)).collect();
        names.retain(|&name| self.replaces(name, ""));
        names.sort_unstable();
        names.dedup();
        names
    }

    /// The label of any name, opaque or not.
    pub(crate) fn label(&self, name: Id) -> Option<&'a str> {
        let is_wanted = self.extent != LabelExtent::None && self.book.terms.iri(name).is_some();
        if is_wanted { Some(self.book.label(name, &self.languages)?.value()) } else { None }
    }

    /// Whether this label takes the place of the name.
    pub(crate) fn replaces(&self, name: Id, label: &str) -> bool {
        match self.extent {
            LabelExtent::Opaque => self.book.terms.iri(name).is_some_and(|iri| is_opaque(iri, label)),
            LabelExtent::All => !vocab::is_fixed(name),
            LabelExtent::None => false,
        }
    }

    fn replace_names(&self, text: &str, keeps_names: bool) -> String {
        let mut reworded = String::with_capacity(text.len());
        for line in text.split_inclusive('\n') {
            let mut copied = 0;
            for place in mentions(line) {
                if let Some(words) = self.words_for(&line[place.clone()], keeps_names) {
                    reworded += &line[copied..place.start];
                    reworded += &words;
                    copied = place.end;
                }
            }
            reworded += &line[copied..];
        }
        reworded
    }

    fn words_for(&self, written: &str, keeps_name: bool) -> Option<String> {
        let name = self.find(written)?;
        let label = self.book.label(name, &self.languages).filter(|label| self.replaces(name, label.value()))?;
        let words = match label.value().char_indices().nth(MAX_LABEL) {
            Some((end, _)) => quoted(&format!("{}...", &label.value()[..end])),
            None => quoted(label.value()),
        };
        let stands_alone = !keeps_name
            && !self.book.is_shared(name, label)
            && self.shown().entry(words.clone()).or_insert_with(|| written.into()) == written;
        Some(if stands_alone { words } else { format!("{words} ({written})") })
    }

    fn find(&self, written: &str) -> Option<Id> {
        let iri = match written.strip_prefix('<') {
            Some(rest) => rest.strip_suffix('>')?.to_owned(),
            None => {
                let (prefix, local) = written.split_once(':')?;
                format!("{}{local}", self.book.prefixes.namespace(prefix)?)
            }
        };
        self.book.terms.find(NamedNodeRef::new_unchecked(&iri))
    }

    fn shown(&self) -> MutexGuard<'_, BTreeMap<String, String>> {
        self.shown.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Labeller<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Labeller").field("languages", &self.languages).finish_non_exhaustive()
    }
}

/// `BFO_0000003` and `Q42` are opaque, and `Person` and `E21_Person` are not.
fn is_opaque(iri: &str, label: &str) -> bool {
    let local = iri.trim_end_matches(['/', '#']).rsplit(['/', '#']).next().unwrap_or(iri);
    let letters = |text: &str| text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "");
    let spelled = letters(label);
    let is_spelled_out = spelled.chars().count() >= 3 && letters(local).contains(&spelled);
    local.contains(|c: char| c.is_ascii_digit()) && !is_spelled_out
}
