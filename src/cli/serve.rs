//! `owlrev serve`.

use std::net::{SocketAddr, TcpListener, ToSocketAddrs};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;
use serde_json::json;

use super::exit::Exit;
use super::flags::{Inputs, Planning, one_of};
use super::session::Session;
use crate::api::{Entailment, KnowledgeBase, Semantics};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::report::printable;
use crate::server::{self, Access, Archive, Config, Limits, Opening, Origins, TOKEN_VARIABLE};

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(60);

#[derive(Debug, Args)]
#[command(mut_arg("files", |it| it.required(false).help("The files of the knowledge base, which only --allow-save changes")))]
#[command(mut_arg("choose", |it| it.hide(true)), mut_arg("accept_best", |it| it.hide(true)))]
pub(super) struct Serve {
    #[command(flatten)]
    inputs: Inputs,
    /// Keep data and history in this folder; the files are read only when it is created
    #[arg(long, value_name = "DIR", conflicts_with = "trust")]
    store: Option<PathBuf>,
    /// Open a store whose log is gone after a crash, without the updates that were in it
    #[arg(long, requires = "store")]
    accept_lost_log: bool,
    /// Where to listen; any address but loopback needs a token in OWLREV_TOKEN, and port 0 picks a free port
    #[arg(long, value_name = "HOST:PORT", default_value = "127.0.0.1:7979")]
    bind: String,
    /// Accept this name in the Host header, beside localhost and IP addresses
    #[arg(long, value_name = "NAME")]
    allow_host: Vec<String>,
    /// Let the pages of this origin call the server: a scheme, a host and perhaps a port
    #[arg(long, value_name = "ORIGIN")]
    allow_origin: Vec<String>,
    /// Offer to write the changes into the files, as --in-place does
    #[arg(long)]
    allow_save: bool,
    /// The largest body of a request
    #[arg(long, value_name = "MIB", default_value = "16")]
    max_body: NonZeroUsize,
    /// Stop a request during which the server's memory grows by this much
    #[arg(long, value_name = "MIB", default_value = "4096")]
    max_memory: NonZeroUsize,
    /// What the patterns of a query match, unless the request says
    #[arg(long, default_value_t, value_parser = one_of(Entailment::ALL))]
    entailment: Entailment,
    /// A file of constraints in DLGP; they make `constraints` the default semantics
    #[arg(long, value_name = "FILE")]
    constraints: Vec<PathBuf>,
    #[command(flatten)]
    planning: Planning,
}

pub(super) fn serve(session: &Session, arguments: &Serve) -> Result<Exit> {
    let address = resolve(&arguments.bind)?;
    let mut config = arguments.config(session, address)?;
    let listener = TcpListener::bind(address).map_err(|error| Error::io(&arguments.bind, error))?;
    let (mut base, store, notice) = arguments.open(session)?;
    session.add_constraints(&mut base, &arguments.constraints)?;
    session.warn(base.warnings());
    config.options = config.options.pinned(&base)?;
    session.warn(&Vec::from_iter(warm_up(&base, &config)?));
    let triples = base.len();
    server::serve(listener, base, store, config, |address| {
        let url = format!("http://{address}/");
        let durable = arguments.store.is_some();
        if session.flags.json {
            session.print(|out| writeln!(out, "{}", json!({ "url": url, "triples": triples, "durable": durable })))?;
        } else {
            session.print(|out| writeln!(out, "Serving {triples} triples at {url}\n{}", printable(&notice)))?;
        }
        Ok(())
    })?;
    Ok(Exit::Done)
}

impl Serve {
    fn config(&self, session: &Session, address: SocketAddr) -> Result<Config> {
        let Self { inputs, planning, .. } = self;
        if !planning.choose.is_empty() || planning.accept_best {
            return Err(Error::Usage("--choose and --accept-best settle one plan, so they go to /apply".into()));
        }
        if planning.losses {
            return Err(Error::Usage(
                "--losses goes with a single plan; a request to the server asks with `losses=true`".into(),
            ));
        }
        let mut options = planning.options()?.allow_load(false);
        if planning.semantics.is_none() && !self.constraints.is_empty() {
            options = options.semantics(Semantics::Constraints);
        }
        let token = std::env::var_os(TOKEN_VARIABLE).map(|token| token.to_string_lossy().into_owned());
        let named = self.bind.rsplit_once(':').map(|(host, _)| host.to_owned());
        let bytes = |mebibytes: NonZeroUsize| mebibytes.get().saturating_mul(1 << 20);
        let names = |paths: &[PathBuf]| paths.iter().map(|path| path.display().to_string()).collect();
        let is_file = |path: &PathBuf| self.store.is_none() && path.is_file();
        let files = if inputs.files.iter().all(is_file) { &inputs.files[..] } else { &[] };
        Ok(Config {
            access: Access::new(address, token, self.allow_host.iter().cloned().chain(named).collect())?,
            origins: Origins::new(&self.allow_origin)?,
            allows_save: self.allow_save,
            limits: Limits {
                time: session.flags.timeout.unwrap_or(DEFAULT_TIME_LIMIT),
                body_bytes: bytes(self.max_body),
                memory_bytes: bytes(self.max_memory),
            },
            options,
            entailment: self.entailment,
            opening: inputs.options(),
            files: names(files),
            constraints: names(&self.constraints),
        })
    }

    /// Gives a line on where changes go, too.
    fn open(&self, session: &Session) -> Result<(KnowledgeBase, Archive, String)> {
        let files = &self.inputs.files;
        let options = self.inputs.options();
        let load = |files: &[PathBuf]| {
            let sources = files.iter().map(|path| session.source(path)).collect::<Result<Vec<_>>>()?;
            KnowledgeBase::open_with(sources, &options, &Control::new())
        };
        let Some(folder) = &self.store else {
            let notice = if self.allow_save {
                "Changes are in memory until they are saved into the files."
            } else {
                "Changes are in memory only, and are lost when the server stops; --store DIR keeps them."
            };
            return Ok((load(files)?, Archive::in_memory()?, notice.into()));
        };
        let opening = Opening { folder, files, options: &options, load: &load, accepts_lost_log: self.accept_lost_log };
        let (archive, opened) = Archive::open(&opening)?;
        session.warn(&opened.warnings);
        let name = folder.display();
        let notice = match (opened.is_new, files.is_empty()) {
            (true, _) => format!("Changes are kept in the new store {name}."),
            (false, true) => format!("Changes are kept in the store {name}."),
            (false, false) => format!("The data is that of the store {name}; the files were not read again."),
        };
        Ok((opened.base, archive, notice))
    }
}

fn resolve(bind: &str) -> Result<SocketAddr> {
    let address = bind.to_socket_addrs().ok().and_then(|mut addresses| addresses.next());
    address.ok_or_else(|| Error::Usage(format!("--bind takes a host and a port, such as 127.0.0.1:7979, not `{bind}`")))
}

/// Plans an empty update, which tests the defaults and spares the first request the reasoning. Gives a warning.
fn warm_up(base: &KnowledgeBase, config: &Config) -> Result<Option<String>> {
    match base.plan("INSERT DATA { }", &config.options, &Control::new().with_timeout(config.limits.time)) {
        Ok(plan) => Ok(plan.refusal().map(|(_, message)| format!("updates will be refused: {message}"))),
        Err(error @ (Error::TimedOut | Error::Limit(_))) => Ok(Some(format!("even an empty update fails: {error}"))),
        Err(error) => Err(error),
    }
}
