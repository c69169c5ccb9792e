//! Command lines that repeat what a person chose.

use std::borrow::Cow;

use crate::report::printable;

/// A command line that a shell reads back as these words, and that is safe to show on a terminal.
pub(crate) fn shell_command(words: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    words.into_iter().map(|word| quoted(word.as_ref()).into_owned()).collect::<Vec<_>>().join(" ")
}

fn quoted(word: &str) -> Cow<'_, str> {
    let is_bare = |c: char| c.is_ascii_alphanumeric() || "_-+=,./:@".contains(c);
    if !word.is_empty() && !word.starts_with('=') && word.chars().all(is_bare) {
        return word.into();
    }
    if printable(word) == word {
        return format!("'{}'", word.replace('\'', r"'\''")).into();
    }
    // Only this form of quoting can spell control characters without printing them.
    let spelled = word.bytes().map(|byte| match byte {
        b'\'' | b'\\' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).into(),
        _ => format!("\\{byte:03o}"),
    });
    format!("$'{}'", spelled.collect::<String>()).into()
}
