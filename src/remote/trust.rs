//! Which certificates are trusted, and what a failure of TLS means.

use rustls::AlertDescription;
use ureq::tls::{Certificate, RootCerts, TlsConfig};

use crate::error::{Error, Result};

/// Either takes the place of the system's certificates, as in OpenSSL.
const VARIABLES: [&str; 2] = ["SSL_CERT_FILE", "SSL_CERT_DIR"];

/// Trusts the system's certificates, or Mozilla's on a system that has none.
pub(super) fn tls_config() -> Result<TlsConfig> {
    #[allow(deprecated, reason = "ring has no post-quantum key exchange, which is the price of its short build")]
    let provider = rustls::crypto::ring::default_provider();
    // It fails only if there is a provider already.
    _ = provider.install_default();
    let found = rustls_native_certs::load_native_certs();
    let variable = VARIABLES.into_iter().find(|name| std::env::var_os(name).is_some_and(|value| !value.is_empty()));
    let roots = match variable {
        _ if !found.certs.is_empty() => found.certs.iter().map(|it| Certificate::from_der(it).to_owned()).into(),
        Some(variable) => {
            let cause = found.errors.first().map(|error| format!(": {error}")).unwrap_or_default();
            return Err(Error::Usage(format!("{variable} leads to no certificate in PEM format{cause}")));
        }
        None => RootCerts::WebPki,
    };
    Ok(TlsConfig::builder().root_certs(roots).build())
}

/// In TLS 1.3 a server turns a client away only after that has begun to send, and reads none of it.
pub(super) fn ends_handshake(error: &ureq::Error) -> bool {
    use AlertDescription::{BadCertificate, CertificateRequired, HandshakeFailure};
    matches!(
        tls_error(error),
        Some(rustls::Error::AlertReceived(BadCertificate | CertificateRequired | HandshakeFailure))
    )
}

pub(super) fn advice(error: &ureq::Error) -> Option<&'static str> {
    use rustls::CertificateError::{Other, UnknownIssuer};
    match tls_error(error)? {
        rustls::Error::InvalidCertificate(UnknownIssuer) => {
            Some("Add the certificate of its authority to the system's, or name it in SSL_CERT_FILE.")
        }
        rustls::Error::InvalidCertificate(Other(_)) => {
            Some("A server's certificate needs a subjectAltName, and must not be marked as an authority (CA:TRUE).")
        }
        rustls::Error::AlertReceived(AlertDescription::CertificateRequired) => {
            Some("The store asks for a client certificate, and owlrev has none.")
        }
        _ => None,
    }
}

fn tls_error(error: &ureq::Error) -> Option<&rustls::Error> {
    match error {
        ureq::Error::Rustls(error) => Some(error),
        ureq::Error::Io(error) => error.get_ref()?.downcast_ref(),
        _ => None,
    }
}
