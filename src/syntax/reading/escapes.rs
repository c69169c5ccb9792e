//! The backslash escapes of strings and IRIs.

use std::borrow::Cow;

use memchr::memchr;

use super::sink::{Fault, Parse};

pub(super) fn unescape(raw: &str, offset: usize) -> Parse<Cow<'_, str>> {
    if memchr(b'\\', raw.as_bytes()).is_none() {
        return Ok(raw.into());
    }
    let mut value = String::with_capacity(raw.len());
    let mut rest = raw;
    while let Some((before, escape)) = rest.split_once('\\') {
        value.push_str(before);
        let at = offset + raw.len() - escape.len() - 1;
        let (c, length) = escaped_char(escape).ok_or_else(|| Fault::at(at, "this is no valid escape sequence"))?;
        value.push(c);
        rest = &escape[length..];
    }
    Ok((value + rest).into())
}

/// The character that the text after a backslash stands for, and how much of the text that takes.
fn escaped_char(escape: &str) -> Option<(char, usize)> {
    let hex = |digits: std::ops::Range<usize>| {
        let digits = escape.get(digits).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
        u32::from_str_radix(digits, 16).ok()
    };
    Some(match escape.chars().next()? {
        'U' => (char::from_u32(hex(1..9)?)?, 9),
        'u' => match char::from_u32(hex(1..5)?) {
            Some(c) => (c, 5),
            // Java tools write a character beyond 16 bits as a surrogate pair.
            None if escape.get(5..7)? == "\\u" => {
                (char::decode_utf16([hex(1..5)? as u16, hex(7..11)? as u16]).next()?.ok()?, 11)
            }
            None => return None,
        },
        't' => ('\t', 1),
        'b' => ('\u{8}', 1),
        'n' => ('\n', 1),
        'r' => ('\r', 1),
        'f' => ('\u{C}', 1),
        c @ ('"' | '\'' | '\\') => (c, 1),
        _ => return None,
    })
}
