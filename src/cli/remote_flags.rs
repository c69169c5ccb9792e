//! The flags of `owlrev update --endpoint`.

use clap::Args;

use crate::remote::Target;

#[derive(Debug, Args)]
#[command(next_help_heading = "Remote store")]
pub(super) struct Remote {
    /// Update the store at this SPARQL endpoint; KB files, if any, give the schema
    #[arg(long, value_name = "URL", conflicts_with_all = [
        "output", "in_place", "into", "format", "constraints", "compare", "explicit", "explicit_out", "keep_going",
        "report", "trust",
    ])]
    pub(super) endpoint: Option<String>,
    /// Where the update is sent [default: the --endpoint]
    #[arg(long, value_name = "URL", requires = "endpoint")]
    pub(super) update_endpoint: Option<String>,
    /// The graph of the store that is the knowledge base: an IRI, or default
    #[arg(long, value_name = "IRI", requires = "endpoint", value_parser = target)]
    pub(super) graph: Option<Target>,
    /// Send the update, instead of only showing it
    #[arg(long, requires = "endpoint")]
    pub(super) apply: bool,
    /// Fetch as much as it takes, up to the whole store, where a small part is not enough
    #[arg(long, requires = "endpoint")]
    pub(super) fetch_all: bool,
}

fn target(text: &str) -> Result<Target, &'static str> {
    match text {
        "default" => Ok(Target::Default),
        _ => oxrdf::NamedNode::new(text).map(Target::Named).map_err(|_| "expected an absolute IRI, or default"),
    }
}
