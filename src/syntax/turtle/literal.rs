//! The ways to spell a literal.

use oxrdf::LiteralRef;
use oxrdf::vocab::xsd;

use crate::store::vocab;
use crate::syntax::reading::scan::Scanner;
use crate::syntax::writing::names::Names;

/// The default is the shortest way, in double quotes.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct LiteralStyle {
    /// Whether a number, a truth value or a plain string has its datatype written out.
    pub(super) spells_datatype: bool,
    pub(super) single_quotes: bool,
    /// Whether each quote is three characters, between which a line end stands for itself.
    pub(super) long_quotes: bool,
}

/// Whether the text of a literal, without quotes, reads back as that literal.
pub(super) fn can_be_bare(literal: LiteralRef<'_>) -> bool {
    if literal.datatype() == xsd::BOOLEAN {
        return matches!(literal.value(), "true" | "false");
    }
    let Some(datatype) = literal.datatype().as_str().strip_prefix(vocab::XSD) else { return false };
    Scanner::new(literal.value(), 0).number() == Some((literal.value(), datatype))
}

impl LiteralStyle {
    /// The only one that N-Triples and N-Quads have for a literal.
    pub(super) fn in_full(literal: LiteralRef<'_>) -> Self {
        Self { spells_datatype: literal.datatype() != xsd::STRING, ..Self::default() }
    }

    /// The style of a literal as it stands in a text.
    pub(super) fn of(text: &str) -> Self {
        let single_quotes = text.starts_with('\'');
        let after_quotes = text.rsplit(if single_quotes { '\'' } else { '"' }).next().unwrap_or_default();
        Self {
            spells_datatype: after_quotes.contains("^^"),
            single_quotes,
            long_quotes: text.starts_with("\"\"\"") || text.starts_with("'''"),
        }
    }

    pub(super) fn spell(self, names: Names<'_>, literal: LiteralRef<'_>) -> String {
        if !self.spells_datatype && can_be_bare(literal) {
            return literal.value().to_owned();
        }
        let quoted = self.quote(literal.value());
        match literal.language() {
            Some(language) => format!("{quoted}@{language}"),
            None if literal.datatype() == xsd::STRING && !self.spells_datatype => quoted,
            None => format!("{quoted}^^{}", names.short(literal.datatype().as_str())),
        }
    }

    fn quote(self, value: &str) -> String {
        if !self.single_quotes && !self.long_quotes {
            return LiteralRef::new_simple_literal(value).to_string();
        }
        let quote = if self.single_quotes { '\'' } else { '"' };
        let quotes = quote.to_string().repeat(if self.long_quotes { 3 } else { 1 });
        let mut out = quotes.clone();
        let mut rest = value.chars().peekable();
        while let Some(c) = rest.next() {
            let may_close = c == quote && (!self.long_quotes || rest.peek().is_none_or(|&next| next == quote));
            match c {
                '\n' | '\t' if self.long_quotes => out.push(c),
                '\n' => out.push_str("\\n"),
                '\r' => out.push_str("\\r"),
                '\t' => out.push_str("\\t"),
                '\\' => out.push_str("\\\\"),
                _ if may_close => out.extend(['\\', c]),
                _ if c.is_ascii_control() => out.push_str(&format!("\\u{:04X}", u32::from(c))),
                _ => out.push(c),
            }
        }
        out + &quotes
    }
}
