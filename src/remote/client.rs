//! Queries and updates by the SPARQL Protocol, and what their replies mean. No redirect is followed.

use ureq::http::StatusCode;

use super::address::Address;
use super::credentials::Credentials;
use super::effect::Effect;
use super::results::Results;
use super::transport::{Breakdown, Channel, HttpReply, Posting};
use super::trust;
use crate::control::Control;
use crate::error::{Error, Result};

const SHOWN_CHARACTERS: usize = 400;
/// Every store takes a form, but Jetty only up to 200,000 bytes. Longer text is posted directly.
///
/// Not all text is, as Virtuoso 7.2.5 never answers a query that is posted so.
const MAX_FORM_BYTES: usize = 195_000;

/// URL parameters that change how a store reads queries and updates.
#[derive(Clone, Copy, Default)]
struct Switches {
    query: &'static [&'static str],
    update: &'static [&'static str],
}

/// The ways to ask for stored triples alone. Most stores ignore what they do not know, and the others answer 400.
const WITHOUT_INFERENCE: [Switches; 2] = [
    // RDF4J and GraphDB know the first, and Blazegraph the second.
    Switches { query: &["infer=false", "includeInferred=false"], update: &["infer=false", "includeInferred=false"] },
    // `owlrev serve`.
    Switches { query: &["entailment=none"], update: &["semantics=plain"] },
];

#[derive(Clone)]
pub(crate) struct Client {
    queries: Channel,
    updates: Channel,
    credentials: Credentials,
    switches: Switches,
}

/// What the store made of an update that reached it.
pub(super) enum Receipt {
    Taken,
    /// It was not applied.
    Rejected(StatusCode, Error),
    /// It may have been applied.
    InDoubt(String),
}

impl Receipt {
    /// An error means that the store did not take the update.
    pub(super) fn into_effect(self) -> Result<Effect> {
        match self {
            Self::Taken => Ok(Effect::Acknowledged),
            Self::Rejected(_, error) => Err(error),
            Self::InDoubt(doubt) => Ok(Effect::Unknown(format!(
                "the fate of the update is unknown, and it was not sent again: {doubt}\n\
                 The store may have applied it, or may yet. Look there before repeating it."
            ))),
        }
    }
}

impl Client {
    pub(crate) fn new(queries: Address, updates: Address, credentials: Credentials, control: &Control) -> Result<Self> {
        Ok(Self {
            queries: Channel::reusing(queries, control)?,
            // A connection that has gone stale would leave the fate of an update unknown.
            updates: Channel::reconnecting(updates, control)?,
            credentials,
            switches: Switches::default(),
        })
    }

    pub(crate) fn warning(&self) -> Option<String> {
        let exposed = self.addresses().into_iter().find(|address| address.is_exposed())?;
        self.credentials.header.as_ref().map(|_| format!("the credentials go to {exposed} unencrypted; use https"))
    }

    /// From now on asks the store to leave out what it infers, in the first way that it does not reject.
    pub(super) fn switch_inference_off(&mut self, control: &Control) -> Result<()> {
        for switches in WITHOUT_INFERENCE {
            self.switches = switches;
            let reply = self.post_query("ASK { }", control)?;
            if !matches!(reply.status(), StatusCode::BAD_REQUEST | StatusCode::UNPROCESSABLE_ENTITY) {
                return self.results(&reply).map(drop);
            }
        }
        self.switches = Switches::default();
        Ok(())
    }

    /// A client that sees the store as any other does.
    pub(super) fn with_inference(&self) -> Self {
        Self { switches: Switches::default(), ..self.clone() }
    }

    pub(super) fn query(&self, query: &str, control: &Control) -> Result<Results> {
        self.results(&self.post_query(query, control)?)
    }

    fn post_query(&self, query: &str, control: &Control) -> Result<HttpReply> {
        let posting = self.posting("query", query, self.switches.query);
        self.queries.post(posting, control).map_err(|breakdown| match breakdown {
            Breakdown::Stopped { cause, .. } => cause,
            Breakdown::Failed { cause: cause @ ureq::Error::Timeout(_), .. } => {
                Error::Limit(self.no_reply(&self.queries, &cause))
            }
            Breakdown::Failed { cause, .. } => Error::Remote(self.no_reply(&self.queries, &cause)),
        })
    }

    fn results(&self, reply: &HttpReply) -> Result<Results> {
        let address = &self.queries.address;
        if !reply.status().is_success() {
            return Err(Error::Remote(self.complaint(address, reply)));
        }
        // Virtuoso answers 200 with what it has found when its own time limit is reached.
        if header(reply, "x-sql-state").is_some_and(|state| state != "00000") {
            let message = self.excerpt(&header(reply, "x-sql-message").unwrap_or_default());
            return Err(Error::Limit(format!("{address} cut its answer short, so it cannot be used: {message}")));
        }
        Results::parse(reply.body()).map_err(|fault| {
            let kind = header(reply, "content-type").unwrap_or_else(|| "no content type".into());
            let detail = self.excerpt(&format!("{kind}; {fault}"));
            Error::Remote(format!("the reply of {address} is not a whole SPARQL result in JSON ({detail})"))
        })
    }

    /// An error means that the store did not take the update.
    pub(crate) fn update(&self, update: &str, control: &Control) -> Result<Effect> {
        self.submit(update, control)?.into_effect()
    }

    /// Sends an update once. An error means that it never left.
    pub(super) fn submit(&self, update: &str, control: &Control) -> Result<Receipt> {
        control.check()?;
        let address = &self.updates.address;
        let doubt = match self.updates.post(self.posting("update", update, self.switches.update), control) {
            Ok(reply) if reply.status().is_success() => return Ok(Receipt::Taken),
            Ok(reply) if is_rejection(reply.status()) => {
                let message = format!("the update was rejected: {}", self.complaint(address, &reply));
                return Ok(Receipt::Rejected(reply.status(), Error::Remote(message)));
            }
            Ok(reply) => return Ok(Receipt::InDoubt(self.complaint(address, &reply))),
            Err(Breakdown::Failed { cause, was_sent: false }) => {
                let reason = self.no_reply(&self.updates, &cause);
                return Err(Error::Remote(format!("the update was not sent: {reason}")));
            }
            Err(Breakdown::Stopped { cause, was_sent: false }) => return Err(cause),
            Err(Breakdown::Failed { cause, .. }) => self.no_reply(&self.updates, &cause),
            Err(Breakdown::Stopped { cause: Error::TimedOut, .. }) => {
                format!("{address} did not answer in the time allowed")
            }
            Err(Breakdown::Stopped { cause, .. }) => format!("the wait for {address} ended: {cause}"),
        };
        Ok(Receipt::InDoubt(doubt))
    }

    fn posting(&self, kind: &str, text: &str, parameters: &'static [&'static str]) -> Posting {
        let form = || form_urlencoded::Serializer::new(String::new()).append_pair(kind, text).finish();
        let (media_type, body) = match (text.len() <= MAX_FORM_BYTES).then(form) {
            Some(form) if form.len() <= MAX_FORM_BYTES => ("application/x-www-form-urlencoded".into(), form),
            _ => (format!("application/sparql-{kind}"), text.into()),
        };
        Posting { parameters, authorization: self.credentials.header.clone(), media_type, body }
    }

    fn addresses(&self) -> [&Address; 2] {
        [&self.queries.address, &self.updates.address]
    }

    fn no_reply(&self, channel: &Channel, error: &ureq::Error) -> String {
        let mut message = format!("no whole reply from {}", channel.address);
        if let Some(variable) = channel.proxy_variable {
            message += &format!(" through the proxy in {variable}");
        }
        message += &format!(": {}", self.excerpt(&error.to_string()));
        if let Some(advice) = trust::advice(error) {
            message += &format!("\n{advice}");
        }
        message
    }

    fn complaint(&self, address: &Address, reply: &HttpReply) -> String {
        let status = reply.status();
        let detail = match header(reply, "location") {
            Some(location) if status.is_redirection() => {
                let target = Address::parse("", &location).map_or("elsewhere".into(), |it| format!("to {it}"));
                format!("it redirects {}, and redirects are not followed", self.excerpt(&target))
            }
            _ => self.excerpt(&String::from_utf8_lossy(reply.body())),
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
        for query in self.addresses().into_iter().filter_map(|address| address.0.query()) {
            text = text.replace(&format!("?{query}"), "");
        }
        let line = text.split_whitespace().take(SHOWN_CHARACTERS).collect::<Vec<_>>().join(" ");
        match line.char_indices().nth(SHOWN_CHARACTERS) {
            Some((end, _)) => format!("{}...", &line[..end]),
            None => line,
        }
    }
}

fn header(reply: &HttpReply, name: &str) -> Option<String> {
    reply.headers().get(name).map(|value| String::from_utf8_lossy(value.as_bytes()).into_owned())
}

/// The other redirects may come after the work is done, and a server error may come at any point.
fn is_rejection(status: StatusCode) -> bool {
    status.is_client_error() || matches!(status.as_u16(), 301 | 307 | 308)
}
