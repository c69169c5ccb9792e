//! Texts that fail to parse for a reason that the parser's complaint would hide.

const OPENINGS: [(&str, &str); 3] = [
    ("version https://git-lfs", "this is a Git LFS pointer, not the file itself; fetch it with `git lfs pull`"),
    ("<!doctype html", "this is a web page, not RDF"),
    ("<html", "this is a web page, not RDF"),
];

/// Where and what the real fault is, for a text whose parser stopped at `offset`.
pub(crate) fn recognise(text: &str, offset: usize) -> Option<(usize, &'static str)> {
    let line = text[..text.floor_char_boundary(offset)].rfind('\n').map_or(0, |newline| newline + 1);
    if text[line..].starts_with("<<<<<<< ") {
        return Some((line, "this is the marker of a merge conflict; resolve the conflict first"));
    }
    match text[text.floor_char_boundary(offset)..].chars().next() {
        Some('\u{A0}' | '\u{202F}') => return Some((offset, "this is a no-break space; use a plain space")),
        Some('\u{200B}' | '\u{2060}') => return Some((offset, "this is an invisible, zero-width space; remove it")),
        Some('“' | '”' | '„' | '‘' | '’') => {
            return Some((offset, "this is a typographic quotation mark; use \" or '"));
        }
        _ => {}
    }
    let body = text.trim_start();
    let opens = |opening: &str| body.get(..opening.len()).is_some_and(|start| start.eq_ignore_ascii_case(opening));
    OPENINGS.iter().find(|(opening, _)| opens(opening)).map(|&(_, message)| (text.len() - body.len(), message))
}
