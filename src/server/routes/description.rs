//! The SPARQL 1.1 Service Description, by which clients find the endpoint and what it offers.

use axum::http::header::VARY;
use oxrdf::vocab::rdf;
use oxrdf::{BlankNodeRef, NamedNode, NamedNodeRef, TripleRef};
use oxrdfio::{JsonLdProfileSet, RdfFormat, RdfSerializer};

use crate::api::Entailment;
use crate::error::Error;
use crate::server::call::Call;
use crate::server::copies::Snapshot;
use crate::server::negotiate::negotiate;
use crate::server::reply::{self, Failure, Reply};

const SD: &str = "http://www.w3.org/ns/sparql-service-description#";
const RESULT_FORMATS: [&str; 8] = [
    "SPARQL_Results_JSON",
    "SPARQL_Results_XML",
    "SPARQL_Results_CSV",
    "SPARQL_Results_TSV",
    "Turtle",
    "N-Triples",
    "RDF_XML",
    "JSON-LD",
];

fn formats() -> [(&'static str, RdfFormat); 4] {
    let json = RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() };
    [RdfFormat::Turtle, RdfFormat::NTriples, RdfFormat::RdfXml, json].map(|format| (format.media_type(), format))
}

/// Whether a client that asks for the page would rather have RDF.
pub(in crate::server) fn prefers_description(accept: &str) -> bool {
    let offers: Vec<_> = [("text/html", false)].into_iter().chain(formats().map(|(name, _)| (name, true))).collect();
    negotiate(accept, &offers).is_ok_and(|(_, is_rdf)| is_rdf)
}

pub(super) fn describe(call: &Call, _: &Snapshot) -> Reply {
    let missing = |_| Failure::usage("the parameter `query` is missing");
    let (media_type, format) = negotiate(&call.accept, &formats()).map_err(missing)?;
    let regime = match call.app.config.entailment {
        Entailment::Owl => "OWL-Direct",
        Entailment::Rdfs => "RDFS",
        Entailment::None => "Simple",
    };
    let mut statements = vec![
        ("endpoint", format!("{}sparql", call.base_iri)),
        ("supportedLanguage", format!("{SD}SPARQL11Query")),
        ("supportedLanguage", format!("{SD}SPARQL11Update")),
        ("defaultEntailmentRegime", format!("http://www.w3.org/ns/entailment/{regime}")),
    ];
    if call.app.config.entailment != Entailment::None {
        statements.push(("feature", format!("{SD}UnionDefaultGraph")));
    }
    statements.extend(RESULT_FORMATS.map(|name| ("resultFormat", format!("http://www.w3.org/ns/formats/{name}"))));
    let service = BlankNodeRef::new_unchecked("service");
    let name = |local: &str| NamedNode::new_unchecked(format!("{SD}{local}"));
    let write = || {
        let mut serializer = RdfSerializer::from_format(format).for_writer(Vec::new());
        serializer.serialize_triple(TripleRef::new(service, rdf::TYPE, &name("Service")))?;
        for (property, value) in &statements {
            serializer.serialize_triple(TripleRef::new(
                service,
                &name(property),
                NamedNodeRef::new_unchecked(value),
            ))?;
        }
        serializer.finish()
    };
    let mut response = reply::bytes(media_type, write().map_err(|error| Error::io("the description", error))?);
    response.headers_mut().extend(reply::header(VARY, "Accept"));
    Ok(response)
}
