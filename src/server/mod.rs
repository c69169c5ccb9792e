//! The server: the SPARQL Protocol, routes for plans and history, and a web page, over one knowledge base.

mod app;
mod call;
mod class_tree;
mod config;
mod contents;
mod copies;
mod dispatch;
mod guard;
mod incoming;
mod negotiate;
mod options;
mod origins;
mod parameters;
mod plans;
mod rdflib;
mod reply;
mod routes;
mod sources;
mod store;
mod streaming;
mod transition;
mod work;

use std::io;
use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use axum::serve::ListenerExt;

use self::app::App;
pub(crate) use self::config::{Config, Limits};
pub(crate) use self::guard::{Access, TOKEN_VARIABLE};
pub(crate) use self::origins::Origins;
pub(crate) use self::store::{Archive, Opening};
use crate::api::KnowledgeBase;
use crate::error::{Error, Result};
use crate::stack::{STACK_SIZE, mark_stack_large};

/// Requests beyond this many wait for a thread.
const MAX_WORKERS: usize = 128;

/// Serves until the process is told to stop. `ready` is called once a signal to stop would be heard.
pub(crate) fn serve(
    listener: std::net::TcpListener,
    base: KnowledgeBase,
    store: Archive,
    config: Config,
    ready: impl FnOnce(SocketAddr) -> Result<()>,
) -> Result<()> {
    let failed = |error| Error::io("the server", error);
    let router = axum::Router::new().fallback(dispatch::dispatch).with_state(Arc::new(App::new(base, store, config)?));
    let runtime = tokio::runtime::Builder::new_current_thread()
        .max_blocking_threads(MAX_WORKERS)
        .thread_stack_size(STACK_SIZE)
        .on_thread_start(mark_stack_large)
        .enable_all()
        .build()
        .map_err(failed)?;
    let result = runtime.block_on(async {
        let listener = listener.set_nonblocking(true).and_then(|()| tokio::net::TcpListener::from_std(listener));
        let listener = listener.map_err(failed)?;
        let stopped = stop_signal().map_err(failed)?;
        ready(listener.local_addr().map_err(failed)?)?;
        tokio::select! {
            result = axum::serve(listener.tap_io(|stream| _ = stream.set_nodelay(true)), router) => result.map_err(failed),
            () = stopped => Ok(()),
        }
    });
    // Dropping the connections cancels their searches. A commit that outlasts this is whole or absent, as in a crash.
    runtime.shutdown_timeout(Duration::from_secs(5));
    result
}

#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    Ok(async { _ = tokio::signal::ctrl_c().await })
}
