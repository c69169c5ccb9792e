//! The proxy that the environment names for an endpoint. ureq's own choice ignores the scheme.

use std::net::IpAddr;

use ureq::Proxy;

use super::address::Address;
use crate::error::{Error, Result};

/// The proxy and the variable that names it. Loopback is always reached directly.
pub(super) fn choose(
    address: &Address,
    environment: impl Fn(&str) -> Option<String>,
) -> Result<Option<(&'static str, Proxy)>> {
    let first_set = |names: &[&'static str]| {
        names.iter().find_map(|&name| Some((name, environment(name).filter(|value| !value.trim().is_empty())?)))
    };
    let exceptions = first_set(&["no_proxy", "NO_PROXY"]).map(|(_, list)| list).unwrap_or_default();
    if address.is_loopback() || exceptions.split([',', ' ']).any(|entry| covers(entry, address)) {
        return Ok(None);
    }
    let own = if address.is_encrypted() { ["https_proxy", "HTTPS_PROXY"] } else { ["http_proxy", "HTTP_PROXY"] };
    let Some((variable, url)) = first_set(&own).or_else(|| first_set(&["all_proxy", "ALL_PROXY"])) else {
        return Ok(None);
    };
    // The value is not repeated, as it may hold a password.
    let proxy = Proxy::new(url.trim())
        .map_err(|_| Error::Usage(format!("{variable} is not the URL of a proxy, such as http://proxy:3128")))?;
    Ok(Some((variable, proxy)))
}

/// An entry is `*`, a domain with all below it, an address or a network. All but a network may have a port.
fn covers(entry: &str, address: &Address) -> bool {
    let host = address.0.host().unwrap_or_default().to_ascii_lowercase();
    let port = address.0.port_u16().unwrap_or(if address.is_encrypted() { 443 } else { 80 });
    if entry == "*" {
        return true;
    }
    let entry = entry.to_ascii_lowercase();
    let without_port = entry.strip_suffix(&format!(":{port}")).unwrap_or(&entry);
    if let Some(ip) = parse_ip(&host) {
        return parse_ip(without_port) == Some(ip) || is_in_network(ip, &entry);
    }
    let domain = without_port.trim_start_matches('*').trim_matches('.');
    let above = host.trim_end_matches('.').strip_suffix(domain);
    !domain.is_empty() && above.is_some_and(|above| above.is_empty() || above.ends_with('.'))
}

fn parse_ip(text: &str) -> Option<IpAddr> {
    text.trim_matches(['[', ']']).parse().ok()
}

fn is_in_network(ip: IpAddr, network: &str) -> bool {
    let Some((start, length)) = network.split_once('/') else { return false };
    let shared_bits = match (ip, parse_ip(start)) {
        (IpAddr::V4(ip), Some(IpAddr::V4(start))) => (ip.to_bits() ^ start.to_bits()).leading_zeros(),
        (IpAddr::V6(ip), Some(IpAddr::V6(start))) => (ip.to_bits() ^ start.to_bits()).leading_zeros(),
        _ => return false,
    };
    length.parse().is_ok_and(|length: u32| shared_bits >= length)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(url: &str, variables: &[(&str, &str)]) -> Option<&'static str> {
        let environment = |name: &str| variables.iter().find(|it| it.0 == name).map(|it| it.1.to_owned());
        choose(&Address::parse("", url).unwrap(), environment).unwrap().map(|(variable, _)| variable)
    }

    #[test]
    fn each_scheme_has_its_own_variable() {
        let [http, https, all] = ["http_proxy", "HTTPS_PROXY", "ALL_PROXY"].map(|name| (name, "proxy.test:3128"));
        assert_eq!(chosen("http://kb.test/", &[http, https, all]), Some("http_proxy"));
        assert_eq!(chosen("https://kb.test/", &[http, https, all]), Some("HTTPS_PROXY"));
        assert_eq!(chosen("http://kb.test/", &[https]), None);
        assert_eq!(chosen("https://kb.test/", &[http]), None);
        assert_eq!(chosen("https://kb.test/", &[("https_proxy", ""), all]), Some("ALL_PROXY"));
        assert_eq!(chosen("http://localhost/", &[http]), None);
    }

    #[test]
    fn exceptions_cover_domains_ports_and_networks() {
        let is_direct = |url, list| chosen(url, &[("all_proxy", "proxy.test"), ("NO_PROXY", list)]).is_none();
        for list in ["*", "kb.test", "other.test, .KB.test", "*.kb.test", "a.kb.test:80"] {
            assert!(is_direct("http://a.kb.test/", list), "{list}");
        }
        for list in ["", ",", "b.test", "a.kb", "kb.test:81"] {
            assert!(!is_direct("http://a.kb.test/", list), "{list}");
        }
        assert!(is_direct("http://192.0.2.9/", "192.0.2.0/28") && !is_direct("http://192.0.2.19/", "192.0.2.0/28"));
        assert!(is_direct("http://[2001:db8::1]/", "2001:db8::1") && !is_direct("http://192.0.2.9/", "2.9"));
    }
}
