//! Picks a media type by an `Accept` header.

use axum::http::StatusCode;

use super::reply::Failure;

/// The offer that the client likes best, and among equals the one that it names, and then the first.
pub(super) fn negotiate<T: Copy>(accept: &str, offers: &[(&'static str, T)]) -> Result<(&'static str, T), Failure> {
    let accept = if accept.trim().is_empty() { "*/*".into() } else { accept.to_ascii_lowercase() };
    let rated = offers.iter().rev().filter_map(|&offer| {
        let (precision, quality) = accept.split(',').filter_map(|range| rate(range, offer.0)).max()?;
        (quality > 0).then_some(((quality, precision), offer))
    });
    rated.max_by_key(|&(rating, _)| rating).map(|(_, offer)| offer).ok_or_else(|| {
        let types: Vec<_> = offers.iter().map(|offer| offer.0).collect();
        Failure::new(StatusCode::NOT_ACCEPTABLE, "accept", format!("this answer comes as {}", types.join(", ")))
    })
}

/// How precisely a range names the type, and its quality in thousandths.
fn rate(range: &str, media_type: &str) -> Option<(u8, u16)> {
    let mut parts = range.split(';').map(str::trim);
    let precision = match parts.next()? {
        name if name == media_type => 2,
        "*/*" | "*" => 0,
        name if name.ends_with("/*") && media_type.starts_with(name.trim_end_matches('*')) => 1,
        _ => return None,
    };
    let quality = parts.find_map(|part| part.strip_prefix("q=")?.parse::<f32>().ok()).unwrap_or(1.0);
    Some((precision, (quality * 1000.0) as u16))
}

/// The tags of an `Accept-Language` header, best first.
pub(super) fn languages(header: &str) -> Vec<String> {
    let mut weighted = Vec::new();
    for item in header.split(',') {
        let (tag, weight) = item.split_once(';').unwrap_or((item, "q=1"));
        let weight = weight.trim().strip_prefix("q=").and_then(|number| number.parse().ok()).unwrap_or(0.0_f32);
        if weight > 0.0 {
            weighted.push((weight, tag.trim()));
        }
    }
    weighted.sort_by(|one, other| other.0.total_cmp(&one.0));
    weighted.into_iter().map(|(_, tag)| tag.into()).collect()
}
