//! The lexical forms of `xsd:hexBinary` and `xsd:base64Binary`. Each byte becomes one character.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

pub(super) fn parse_hex(text: &str) -> Option<String> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    text.as_bytes().chunks(2).map(|pair| char::from_u32(digit(pair.first()?)? * 16 + digit(pair.get(1)?)?)).collect()
}

pub(super) fn parse_base64(text: &str) -> Option<String> {
    let bytes = STANDARD.decode(text.split_ascii_whitespace().collect::<String>()).ok()?;
    Some(bytes.into_iter().map(char::from).collect())
}
