//! Who the store is told that we are. Nothing here can be printed.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use ureq::http::HeaderValue;

use crate::error::{Error, Result};

const USER: &str = "OWLREV_ENDPOINT_USER";
const PASSWORD: &str = "OWLREV_ENDPOINT_PASSWORD";
const TOKEN: &str = "OWLREV_ENDPOINT_TOKEN";

#[derive(Clone, Default)]
pub(crate) struct Credentials {
    pub(super) header: Option<HeaderValue>,
    secrets: Vec<String>,
}

impl Credentials {
    pub(crate) fn from_environment() -> Result<Self> {
        let (scheme, secrets) = match (variable(USER)?, variable(PASSWORD)?, variable(TOKEN)?) {
            (None, None, None) => return Ok(Self::default()),
            (None, None, Some(token)) => ("Bearer", vec![token]),
            (Some(user), password, None) if !user.contains(':') => {
                let pair = STANDARD.encode(format!("{user}:{}", password.as_deref().unwrap_or_default()));
                ("Basic", [pair].into_iter().chain(password).collect())
            }
            _ => return Err(Error::Usage(format!("set either {USER} (with no colon) and {PASSWORD}, or {TOKEN}"))),
        };
        let mut header = HeaderValue::from_str(&format!("{scheme} {}", secrets[0]))
            .map_err(|_| Error::Usage(format!("{TOKEN} holds a character that cannot be sent in a header")))?;
        header.set_sensitive(true);
        Ok(Self { header: Some(header), secrets })
    }

    /// A store may repeat in its reply what it was sent.
    pub(super) fn hidden_in(&self, text: &str) -> String {
        self.secrets.iter().fold(text.to_owned(), |text, secret| text.replace(secret, "[hidden]"))
    }

    pub(super) fn advice(&self) -> String {
        match self.header {
            Some(_) => "The store does not accept the credentials for this.".into(),
            None => format!("Give credentials in {USER} and {PASSWORD}, or in {TOKEN}."),
        }
    }
}

fn variable(name: &str) -> Result<Option<String>> {
    let value = std::env::var_os(name).filter(|value| !value.is_empty());
    value.map(|value| value.into_string().map_err(|_| Error::Usage(format!("{name} is not UTF-8")))).transpose()
}
