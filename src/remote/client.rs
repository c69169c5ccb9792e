//! One request and its reply. Nothing is retried, and no redirect is followed.

use std::io::ErrorKind;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use ureq::http::{Response, StatusCode};
use ureq::{Agent, Timeout};

use super::address::Address;
use super::credentials::Credentials;
use super::effect::Effect;
use super::results::Results;
use crate::control::Control;
use crate::error::{Error, Result};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(30);
/// Without `--timeout`, a store that has said nothing for this long is taken to be gone.
const SILENCE: Duration = Duration::from_secs(600);
const TICK: Duration = Duration::from_millis(20);
const MAX_REPLY: u64 = 4 << 30;
const SHOWN_CHARACTERS: usize = 400;

pub(crate) struct Client {
    queries: (Address, Agent),
    /// Updates get a connection of their own, as one that has gone stale would leave their fate unknown.
    updates: (Address, Agent),
    credentials: Credentials,
}

enum Failure {
    Stopped(Error),
    Transport(ureq::Error),
}

impl Client {
    pub(crate) fn new(queries: Address, updates: Address, credentials: Credentials, control: &Control) -> Self {
        let silence = control.interrupt().deadline().is_none().then_some(SILENCE);
        let with_agent = |address: Address| {
            let config = Agent::config_builder()
                .http_status_as_error(false)
                .max_redirects(0)
                .proxy(ureq::Proxy::try_from_env().filter(|_| !address.is_loopback()))
                .user_agent(concat!("owlrev/", env!("CARGO_PKG_VERSION")))
                .timeout_connect(Some(CONNECT_TIMEOUT))
                .timeout_per_read(silence)
                .timeout_per_write(silence);
            (address, config.build().into())
        };
        Self { queries: with_agent(queries), updates: with_agent(updates), credentials }
    }

    pub(crate) fn warning(&self) -> Option<String> {
        let exposed = [&self.queries.0, &self.updates.0].into_iter().find(|address| address.is_exposed())?;
        self.credentials.header.as_ref().map(|_| format!("the credentials go to {exposed} unencrypted; use https"))
    }

    pub(super) fn query(&self, query: &str, control: &Control) -> Result<Results> {
        let address = &self.queries.0;
        let reply = self.post(&self.queries, "query", query, control).map_err(|failure| match failure {
            Failure::Stopped(error) => error,
            Failure::Transport(error @ ureq::Error::Timeout(_)) => Error::Limit(self.no_reply(address, &error)),
            Failure::Transport(error) => Error::Remote(self.no_reply(address, &error)),
        })?;
        if !reply.status().is_success() {
            return Err(Error::Remote(self.complaint(address, &reply)));
        }
        // Virtuoso answers 200 with what it has found when its own time limit is reached.
        if header(&reply, "x-sql-state").is_some_and(|state| state != "00000") {
            let message = self.excerpt(&header(&reply, "x-sql-message").unwrap_or_default());
            return Err(Error::Limit(format!("{address} cut its answer short, so it cannot be used: {message}")));
        }
        Results::parse(reply.body()).map_err(|fault| {
            let kind = header(&reply, "content-type").unwrap_or_else(|| "no content type".into());
            let detail = self.excerpt(&format!("{kind}; {fault}"));
            Error::Remote(format!("the reply of {address} is not a whole SPARQL result in JSON ({detail})"))
        })
    }

    /// An error means that the store did not take the update.
    pub(crate) fn update(&self, update: &str, control: &Control) -> Result<Effect> {
        control.check()?;
        let address = &self.updates.0;
        let doubt = match self.post(&self.updates, "update", update, control) {
            Ok(reply) if reply.status().is_success() => return Ok(Effect::Acknowledged),
            Ok(reply) if is_rejection(reply.status()) => {
                return Err(Error::Remote(format!("the update was rejected: {}", self.complaint(address, &reply))));
            }
            Ok(reply) => self.complaint(address, &reply),
            Err(Failure::Transport(error)) if is_before_sending(&error) => {
                return Err(Error::Remote(format!("the update was not sent: {}", self.no_reply(address, &error))));
            }
            Err(Failure::Transport(error)) => self.no_reply(address, &error),
            Err(Failure::Stopped(Error::TimedOut)) => format!("{address} did not answer in the time allowed"),
            Err(Failure::Stopped(error)) => format!("the wait for {address} ended: {error}"),
        };
        Ok(Effect::Unknown(format!(
            "the fate of the update is unknown, and it was not sent again: {doubt}\n\
             The store may have applied it, or may yet. Look there before repeating it."
        )))
    }

    /// The exchange has a thread of its own, so that Ctrl-C and the time limit end the wait.
    fn post(
        &self,
        (address, agent): &(Address, Agent),
        field: &str,
        text: &str,
        control: &Control,
    ) -> Result<Response<Vec<u8>>, Failure> {
        let mut request = agent.post(&address.0).header("Accept", "application/sparql-results+json, */*;q=0.1");
        if let Some(header) = &self.credentials.header {
            request = request.header("Authorization", header.clone());
        }
        let body = form_urlencoded::Serializer::new(String::new()).append_pair(field, text).finish();
        let exchange = move || {
            let (head, mut body) = request.content_type("application/x-www-form-urlencoded").send(body)?.into_parts();
            Ok(Response::from_parts(head, body.with_config().limit(MAX_REPLY).read_to_vec()?))
        };
        let (sender, receiver) = channel();
        let thread = std::thread::Builder::new().spawn(move || _ = sender.send(exchange()));
        thread.map_err(|error| Failure::Transport(error.into()))?;
        loop {
            match receiver.recv_timeout(TICK) {
                Ok(reply) => return reply.map_err(Failure::Transport),
                Err(RecvTimeoutError::Timeout) => control.check().map_err(Failure::Stopped)?,
                Err(error) => return Err(Failure::Transport(ureq::Error::Other(error.into()))),
            }
        }
    }

    fn no_reply(&self, address: &Address, error: &ureq::Error) -> String {
        format!("no whole reply from {address}: {}", self.excerpt(&error.to_string()))
    }

    fn complaint(&self, address: &Address, reply: &Response<Vec<u8>>) -> String {
        let status = reply.status();
        let detail = match header(reply, "location").filter(|_| status.is_redirection()) {
            Some(location) => {
                let target = Address::parse("", &location).map_or("elsewhere".into(), |it| format!("to {it}"));
                format!("it redirects {}, and redirects are not followed", self.excerpt(&target))
            }
            None => self.excerpt(&String::from_utf8_lossy(reply.body())),
        };
        let is_denied = [StatusCode::UNAUTHORIZED, StatusCode::FORBIDDEN].contains(&status);
        let advice = match header(reply, "www-authenticate") {
            Some(scheme) if is_denied && scheme.starts_with("Digest") => {
                "\nThe store asks for Digest authentication, and owlrev has only Basic and Bearer.".into()
            }
            _ if is_denied => format!("\n{}", self.credentials.advice()),
            _ => String::new(),
        };
        format!("{address} answered {status}{}{detail}{advice}", if detail.is_empty() { "" } else { ": " })
    }

    /// The start of something that the store said, on one line.
    fn excerpt(&self, text: &str) -> String {
        let mut text = self.credentials.hidden_in(text);
        for query in [&self.queries.0, &self.updates.0].into_iter().filter_map(|address| address.0.query()) {
            text = text.replace(&format!("?{query}"), "");
        }
        let line = text.split_whitespace().take(SHOWN_CHARACTERS).collect::<Vec<_>>().join(" ");
        match line.char_indices().nth(SHOWN_CHARACTERS) {
            Some((end, _)) => format!("{}...", &line[..end]),
            None => line,
        }
    }
}

fn header(reply: &Response<Vec<u8>>, name: &str) -> Option<String> {
    reply.headers().get(name).map(|value| String::from_utf8_lossy(value.as_bytes()).into_owned())
}

/// The other redirects may come after the work is done, and a server error may come at any point.
fn is_rejection(status: StatusCode) -> bool {
    status.is_client_error() || matches!(status.as_u16(), 301 | 307 | 308)
}

fn is_before_sending(error: &ureq::Error) -> bool {
    use ureq::Error as E;
    match error {
        E::Io(error) => error.kind() == ErrorKind::ConnectionRefused,
        E::Timeout(timeout) => matches!(timeout, Timeout::Resolve | Timeout::Connect),
        _ => matches!(error, E::HostNotFound | E::ConnectionFailed | E::ConnectProxyFailed(_) | E::BadUri(_)),
    }
}
