//! The labels that a request or a report needs of a store. They are kept apart from what is planned on.

use oxrdf::Literal;

use super::client::Client;
use super::graph::{RemoteGraph, Target};
use super::text::{batches, row, values};
use crate::api::KnowledgeBase;
use crate::control::Control;
use crate::error::Result;
use crate::sparql::{Text, labels_in};
use crate::store::{Graph, Id, Namebook};

pub(crate) struct StoreLabels {
    client: Client,
    target: Option<Target>,
    /// Opened when the first label is wanted, which for many updates is never.
    remote: Option<RemoteGraph>,
    known: Graph,
}

impl StoreLabels {
    /// Starts with the labels of the files.
    pub(crate) fn new(client: Client, target: Option<Target>, base: &KnowledgeBase) -> Self {
        let known = base.inner.namebook().labels().map(|(triple, _)| triple).collect();
        Self { client, target, remote: None, known }
    }

    pub(crate) fn book<'a>(&'a self, base: &'a KnowledgeBase) -> Namebook<'a> {
        Namebook { graph: &self.known, ..base.inner.namebook() }
    }

    /// The text with IRIs for its labels and OBO ids.
    pub(crate) fn spell_out(&mut self, base: &KnowledgeBase, text: Text<'_>, control: &Control) -> Result<String> {
        let mut labels: Vec<_> = labels_in(text.text).iter().map(|it| Literal::from(it.as_str()).to_string()).collect();
        labels.sort();
        labels.dedup();
        for batch in batches(&labels, String::len) {
            self.fetch(base, "", &format!("FILTER(isIRI(?s) && STR(?o) IN ({}))", batch.join(", ")), control)?;
        }
        Ok(self.book(base).spelled_out(text)?.into_owned())
    }

    pub(crate) fn fetch_for(&mut self, base: &KnowledgeBase, names: &[Id], control: &Control) -> Result<()> {
        let rows: Vec<_> = names.iter().filter_map(|&name| row(base.terms(), [name]).ok()).collect();
        for batch in batches(&rows, String::len) {
            self.fetch(base, &values("?s", batch), "FILTER(isLiteral(?o))", control)?;
        }
        Ok(())
    }

    fn fetch(&mut self, base: &KnowledgeBase, subjects: &str, filter: &str, control: &Control) -> Result<()> {
        let terms = base.terms();
        let properties = base.inner.namebook().label_properties().map(|property| terms.get(property).to_string());
        let pattern = format!("{subjects} {} ?s ?p ?o {filter}", values("?p", &properties));
        let remote = match &mut self.remote {
            Some(remote) => remote,
            unopened => unopened.insert(RemoteGraph::new(self.client.clone(), self.target.clone(), control)?),
        };
        let triples = remote.triples(&pattern, remote.size(&pattern, control)?, control)?;
        self.known.extend(remote.forms.intern(terms, triples));
        Ok(())
    }
}
