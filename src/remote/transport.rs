//! One HTTP exchange, and whether its request left before it broke down.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use ureq::http::{HeaderValue, Response};
use ureq::{Agent, ProxyProtocol, SendBody};

use super::address::Address;
use super::{proxy, trust};
use crate::control::Control;
use crate::error::{Error, Result};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(30);
/// Without `--timeout`, a store that has said nothing for this long is taken to be gone.
const SILENCE: Duration = Duration::from_secs(600);
const TICK: Duration = Duration::from_millis(20);
const MAX_REPLY: u64 = 4 << 30;

pub(super) type HttpReply = Response<Vec<u8>>;

/// The way to one endpoint.
#[derive(Clone)]
pub(super) struct Channel {
    pub(super) address: Address,
    pub(super) proxy_variable: Option<&'static str>,
    agent: Agent,
}

pub(super) struct Posting {
    pub(super) parameters: &'static [&'static str],
    pub(super) authorization: Option<HeaderValue>,
    pub(super) media_type: String,
    pub(super) body: String,
}

/// Why there is no reply. Unless `was_sent`, the store has nothing of the body, and never will.
pub(super) enum Breakdown {
    Stopped { cause: Error, was_sent: bool },
    Failed { cause: ureq::Error, was_sent: bool },
}

/// The body of a request. It is first read once the connection stands, with any tunnel and handshake.
struct WatchedBody {
    text: Cursor<String>,
    /// Decided by whoever comes first: the first read, or the caller who stops waiting.
    is_sent: Arc<OnceLock<bool>>,
}

impl Read for WatchedBody {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if *self.is_sent.get_or_init(|| true) { self.text.read(buffer) } else { Err(io::Error::other("withdrawn")) }
    }
}

impl Channel {
    pub(super) fn reusing(address: Address, control: &Control) -> Result<Self> {
        Self::new(address, 1, control)
    }

    pub(super) fn reconnecting(address: Address, control: &Control) -> Result<Self> {
        Self::new(address, 0, control)
    }

    fn new(address: Address, idle_connections: usize, control: &Control) -> Result<Self> {
        let silence = control.interrupt().deadline().is_none().then_some(SILENCE);
        let (proxy_variable, proxy) = proxy::choose(&address, |name| std::env::var(name).ok())?.unzip();
        let needs_tls =
            address.is_encrypted() || proxy.as_ref().is_some_and(|it| it.protocol() == ProxyProtocol::Https);
        let mut config = Agent::config_builder()
            .http_status_as_error(false)
            .max_redirects(0)
            .max_idle_connections(idle_connections)
            .proxy(proxy)
            .user_agent(concat!("owlrev/", env!("CARGO_PKG_VERSION")))
            .timeout_connect(Some(CONNECT_TIMEOUT))
            .timeout_per_read(silence)
            .timeout_per_write(silence);
        if needs_tls {
            config = config.tls_config(trust::tls_config()?);
        }
        Ok(Self { address, proxy_variable, agent: config.build().into() })
    }

    /// The exchange has a thread of its own, so that Ctrl-C and the time limit end the wait.
    pub(super) fn post(&self, posting: Posting, control: &Control) -> Result<HttpReply, Breakdown> {
        let mut request = self
            .agent
            .post(self.address.with(posting.parameters))
            .header("Accept", "application/sparql-results+json, */*;q=0.1")
            .header("Content-Length", posting.body.len())
            .content_type(posting.media_type);
        if let Some(header) = posting.authorization {
            request = request.header("Authorization", header);
        }
        let is_sent = Arc::new(OnceLock::new());
        let body = WatchedBody { text: Cursor::new(posting.body), is_sent: Arc::clone(&is_sent) };
        let exchange = move || {
            let (head, mut body) = request.send(SendBody::from_owned_reader(body))?.into_parts();
            Ok(Response::from_parts(head, body.with_config().limit(MAX_REPLY).read_to_vec()?))
        };
        let was_sent = || *is_sent.get_or_init(|| false);
        let failed = |cause| Breakdown::Failed { was_sent: was_sent() && !trust::ends_handshake(&cause), cause };
        let (sender, receiver) = channel();
        let thread = std::thread::Builder::new().spawn(move || _ = sender.send(exchange()));
        thread.map_err(|error| failed(error.into()))?;
        loop {
            match receiver.recv_timeout(TICK) {
                Ok(reply) => return reply.map_err(failed),
                Err(RecvTimeoutError::Timeout) => {
                    control.check().map_err(|cause| Breakdown::Stopped { cause, was_sent: was_sent() })?;
                }
                Err(error) => return Err(failed(ureq::Error::Other(error.into()))),
            }
        }
    }
}
