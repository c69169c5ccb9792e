//! The route that tells what was loaded. It does no reasoning, so the page opens at once.

use serde_json::json;

use super::entities::describe;
use crate::server::call::Call;
use crate::server::copies::Snapshot;
use crate::server::reply::{self, Reply};
use crate::store::{Id, vocab};

pub(super) fn summary(call: &Call, snapshot: &Snapshot) -> Reply {
    let base = &snapshot.base;
    let labeller = &call.labeller(snapshot);
    let ontology = base.state().ontology(&call.control)?;
    let signature = &ontology.signature;
    let own = |names: &mut dyn Iterator<Item = &Id>| names.filter(|&&name| !vocab::is_fixed(name)).count();
    let documents = base.documents().map(|document| {
        json!({
            "name": document.name,
            "format": document.format.to_string(),
            "triples": document.triples,
            "bytes": std::fs::metadata(document.name).ok().map(|file| file.len()),
            "imported": document.is_import,
        })
    });
    let headers = base.dataset().union().subjects(vocab::TYPE, vocab::ONTOLOGY);
    let headers = headers.filter(|&header| base.terms().iri(header).is_some());
    reply::ok(&json!({
        "documents": documents.collect::<Vec<_>>(),
        "ontologies": headers.map(|header| describe(base, labeller, ontology, header)).collect::<Vec<_>>(),
        "classes": own(&mut signature.classes.iter()),
        "properties": own(&mut signature.object_properties.union(&signature.data_properties)),
        "axioms": ontology.axioms.len(),
    }))
}
