//! A change that is too large for one request. It is put in a graph of its own part by part, and applied from there.
//!
//! There each triple is a row of three cells, so it asserts nothing even in a store that merges all its graphs.

use ureq::http::StatusCode;

use super::blanks::BlankPart;
use super::client::Receipt;
use super::graph::RemoteGraph;
use super::text::{scratch_name, statements, union};
use crate::control::Control;
use crate::error::{Error, Result};

/// Virtuoso takes a part of this many rows. It is halved for a store that does not.
const ROWS_PER_PART: usize = 250;

/// The triples of a plan that have no blank node, in SPARQL.
pub(super) struct Rows {
    /// The plan rests on these, and on those that it removes.
    pub(super) kept: Vec<String>,
    pub(super) removed: Vec<String>,
    pub(super) added: Vec<String>,
}

impl Rows {
    pub(super) fn premises(&self) -> Vec<String> {
        [&self.kept[..], &self.removed].concat()
    }

    fn by_kind(&self) -> [(&'static str, &[String]); 3] {
        [("kept", &self.kept), ("removed", &self.removed), ("added", &self.added)]
    }
}

pub(super) struct StagingGraph<'a> {
    target: &'a RemoteGraph,
    name: String,
}

impl<'a> StagingGraph<'a> {
    pub(super) fn new(target: &'a RemoteGraph) -> Self {
        Self { target, name: scratch_name("staging") }
    }

    /// An error means that the operation which applies the change was not sent.
    pub(super) fn apply(&self, rows: &Rows, blanks: &BlankPart, control: &Control) -> Result<Receipt> {
        let mut cells = Vec::new();
        for (kind, triples) in rows.by_kind() {
            for triple in triples {
                // Only the object can hold a space.
                let mut terms = triple.splitn(3, ' ');
                let [subject, predicate, object] = std::array::from_fn(|_| terms.next().unwrap_or_default());
                cells.push(format!(":r{} :{kind} {subject} ; :p {predicate} ; :o {object}", cells.len()));
            }
        }
        self.fill(&cells, control)?;
        control.stage("applying the staged update");
        self.target.client.submit(&self.operation(rows, blanks), control)
    }

    /// Gives a warning if the graph may be left.
    pub(super) fn remove(self) -> Option<String> {
        let request = format!("DROP SILENT GRAPH <{}>", self.name);
        match self.target.client.submit(&request, &RemoteGraph::time_to_tidy()) {
            Ok(Receipt::Taken) => None,
            _ => Some(format!("the store may still hold the staged update, which asserts nothing; send it {request}")),
        }
    }

    fn fill(&self, cells: &[String], control: &Control) -> Result<()> {
        let mut size = ROWS_PER_PART;
        let mut done = 0;
        while done < cells.len() {
            control.report("staging the update", done, Some(cells.len()));
            let part = &cells[done..cells.len().min(done + size)];
            let request = format!("{}INSERT DATA {{ {} }}", self.prologue(), self.within(&statements(part)));
            let failure = match self.target.client.submit(&request, control)? {
                Receipt::Taken => {
                    done += part.len();
                    continue;
                }
                Receipt::Rejected(StatusCode::PAYLOAD_TOO_LARGE | StatusCode::BAD_REQUEST, _) | Receipt::InDoubt(_)
                    if part.len() > 1 =>
                {
                    size = part.len() / 2;
                    continue;
                }
                Receipt::Rejected(_, error) => error.to_string(),
                Receipt::InDoubt(doubt) => doubt,
            };
            return Err(Error::Remote(format!(
                "the store took the update neither whole nor in parts in a named graph, so nothing changed: {failure}"
            )));
        }
        Ok(())
    }

    /// It does nothing unless every row is staged, and the store holds every premise.
    fn operation(&self, rows: &Rows, blanks: &BlankPart) -> String {
        let cells = |kind: &str| self.within(&format!("?row :{kind} ?{kind}S ; :p ?{kind}P ; :o ?{kind}O"));
        let triple = |kind: &str| format!("?{kind}S ?{kind}P ?{kind}O");
        let mut text = self.prologue();
        let mut branches = Vec::new();
        for (verb, kind, ground, blank) in
            [("DELETE", "removed", &rows.removed, &blanks.removed), ("INSERT", "added", &rows.added, &blanks.added)]
        {
            let mut template = blank.clone();
            if !ground.is_empty() {
                template.push(triple(kind));
                branches.push(cells(kind));
            }
            if !template.is_empty() {
                text += &format!("{verb} {{ {} }}\n", self.target.within(&statements(&template)));
            }
        }
        branches.extend(blanks.branches.iter().map(|branch| self.target.within(branch)));
        text += "WHERE {\n";
        for (kind, triples) in rows.by_kind().into_iter().filter(|(_, triples)| !triples.is_empty()) {
            let mut counted = cells(kind);
            if kind != "added" {
                counted += &format!(" FILTER EXISTS {{ {} }}", self.target.within(&triple(kind)));
            }
            text += &format!("  {{ SELECT (COUNT(*) AS ?{kind}) WHERE {{ {counted} }} }}\n");
            text += &format!("  FILTER(?{kind} = {})\n", triples.len());
        }
        text + &union(&branches) + "}\n"
    }

    fn prologue(&self) -> String {
        format!("PREFIX : <{}:>\n", self.name)
    }

    fn within(&self, pattern: &str) -> String {
        format!("GRAPH <{}> {{ {pattern} }}", self.name)
    }
}
