//! Labels in backticks, as they are shown and as they are typed.

/// Text between these two is laid out by itself, and does not reorder what is around it.
const ISOLATE: char = '\u{2068}';
const END_ISOLATE: char = '\u{2069}';

/// Whether a terminal would obey the character, or show the text around it in another order.
pub(crate) fn is_layout_control(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

fn is_right_to_left(c: char) -> bool {
    matches!(
        c,
        '\u{590}'..='\u{8FF}'
            | '\u{FB1D}'..='\u{FDFF}'
            | '\u{FE70}'..='\u{FEFC}'
            | '\u{10800}'..='\u{10FFF}'
            | '\u{1E800}'..='\u{1EFFF}'
    )
}

/// A label that stays on its line, and leaves the words around it in their order.
pub(crate) fn contained(label: &str) -> String {
    let mut text = String::new();
    for c in label.chars() {
        if is_layout_control(c) {
            text += &format!("\\u{:04X}", u32::from(c));
        } else {
            text.push(c);
        }
    }
    if text.contains(is_right_to_left) { format!("{ISOLATE}{text}{END_ISOLATE}") } else { text }
}

/// A label in backticks, which [`unquoted`] reads back.
pub(crate) fn quoted(label: &str) -> String {
    format!("`{}`", contained(&label.replace('\\', "\\\\").replace('`', "\\`")))
}

/// The label that is written in backticks, or `None` if they are not closed or an escape is wrong.
pub(crate) fn unquoted(written: &str) -> Option<String> {
    let inside = written.strip_prefix('`')?.strip_suffix('`')?;
    let isolated = inside.strip_prefix(ISOLATE).and_then(|rest| rest.strip_suffix(END_ISOLATE));
    let mut chars = isolated.unwrap_or(inside).chars();
    let mut label = String::new();
    while let Some(c) = chars.next() {
        if c != '\\' {
            label.push(c);
            continue;
        }
        label.push(match chars.next()? {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'u' => {
                let (digits, rest) = chars.as_str().split_at_checked(4)?;
                chars = rest.chars();
                char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
            }
            literal @ ('`' | '\\') => literal,
            _ => return None,
        });
    }
    Some(label)
}
