//! The regular expressions of XML Schema. They differ from the usual ones: `^` and `$` are
//! ordinary characters, classes can be subtracted, and `\i`, `\c`, `\s` and `\w` are XML's.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use super::number::is_digits;

const MAX_DEPTH: usize = 64;
const NAME_START: &str = concat!(
    r":A-Z_a-z\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u0370-\u037D\u037F-\u1FFF\u200C\u200D\u2070-\u218F",
    r"\u2C00-\u2FEF\u3001-\uD7FF\uF900-\uFDCF\uFDF0-\uFFFD\U00010000-\U000EFFFF"
);
const BLOCKS: [(&str, char, char); 20] = [
    ("BasicLatin", '\0', '\x7F'),
    ("Latin-1Supplement", '\u{80}', '\u{FF}'),
    ("LatinExtended-A", '\u{100}', '\u{17F}'),
    ("LatinExtended-B", '\u{180}', '\u{24F}'),
    ("IPAExtensions", '\u{250}', '\u{2AF}'),
    ("CombiningDiacriticalMarks", '\u{300}', '\u{36F}'),
    ("Greek", '\u{370}', '\u{3FF}'),
    ("GreekandCoptic", '\u{370}', '\u{3FF}'),
    ("Cyrillic", '\u{400}', '\u{4FF}'),
    ("Hebrew", '\u{590}', '\u{5FF}'),
    ("Arabic", '\u{600}', '\u{6FF}'),
    ("Devanagari", '\u{900}', '\u{97F}'),
    ("Thai", '\u{E00}', '\u{E7F}'),
    ("LatinExtendedAdditional", '\u{1E00}', '\u{1EFF}'),
    ("GeneralPunctuation", '\u{2000}', '\u{206F}'),
    ("CurrencySymbols", '\u{20A0}', '\u{20CF}'),
    ("Hiragana", '\u{3040}', '\u{309F}'),
    ("Katakana", '\u{30A0}', '\u{30FF}'),
    ("CJKUnifiedIdeographs", '\u{4E00}', '\u{9FFF}'),
    ("HangulSyllables", '\u{AC00}', '\u{D7AF}'),
];

pub(super) enum Pattern {
    Class(ClassUnicode),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat { part: Box<Pattern>, min: u32, max: Option<u32> },
}

impl Pattern {
    /// The error says what is wrong and where.
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        let mut parser = Parser { rest: text };
        let pattern =
            parser.choice(0).and_then(|it| if parser.rest.is_empty() { Ok(it) } else { Err("has a stray )") });
        pattern.map_err(|fault| format!("{fault} at character {}", text.chars().count() - parser.rest.chars().count()))
    }

    pub(super) fn for_each_class(&self, visit: &mut dyn FnMut(&ClassUnicode)) {
        match self {
            Self::Class(class) => visit(class),
            Self::Sequence(parts) | Self::Choice(parts) => {
                for part in parts {
                    part.for_each_class(visit);
                }
            }
            Self::Repeat { part, .. } => part.for_each_class(visit),
        }
    }
}

type Parsed<T> = Result<T, &'static str>;

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest.strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn letter(&mut self) -> Parsed<char> {
        let letter = self.rest.chars().next().ok_or("ends too early")?;
        self.rest = &self.rest[letter.len_utf8()..];
        Ok(letter)
    }

    fn until_brace(&mut self) -> Parsed<&'a str> {
        let (inside, rest) = self.rest.split_once('}').ok_or("lacks a }")?;
        self.rest = rest;
        Ok(inside)
    }

    fn choice(&mut self, depth: usize) -> Parsed<Pattern> {
        let mut branches = Vec::new();
        loop {
            let mut pieces = Vec::new();
            while !self.rest.is_empty() && !self.rest.starts_with(['|', ')']) {
                let atom = self.atom(depth)?;
                pieces.push(match self.quantifier()? {
                    Some((min, max)) => Pattern::Repeat { part: Box::new(atom), min, max },
                    None => atom,
                });
            }
            branches.push(Pattern::Sequence(pieces));
            if !self.eat("|") {
                return Ok(Pattern::Choice(branches));
            }
        }
    }

    fn quantifier(&mut self) -> Parsed<Option<(u32, Option<u32>)>> {
        let signs = [("?", (0, Some(1))), ("*", (0, None)), ("+", (1, None))];
        if !self.eat("{") {
            return Ok(signs.into_iter().find(|(sign, _)| self.eat(sign)).map(|(_, bounds)| bounds));
        }
        let count = |text: &str| match text.parse::<u32>() {
            Ok(count) if is_digits(text) => Ok(count),
            _ => Err("has a bad count"),
        };
        let inside = self.until_brace()?;
        let (min, max) = inside.split_once(',').unwrap_or((inside, inside));
        let min = count(min)?;
        let max = if max.is_empty() { None } else { Some(count(max)?) };
        if max.is_some_and(|max| max < min) { Err("has counts out of order") } else { Ok(Some((min, max))) }
    }

    fn atom(&mut self, depth: usize) -> Parsed<Pattern> {
        Ok(Pattern::Class(match self.letter()? {
            '(' => {
                let group = self.choice(deeper(depth)?)?;
                return if self.eat(")") { Ok(group) } else { Err("lacks a )") };
            }
            '[' => self.class(depth)?,
            '.' => named_class(r"[^\n\r]")?,
            '\\' => self.escape()?,
            '?' | '*' | '+' | '{' => return Err("has nothing to repeat"),
            ']' => return Err("has a stray ]"),
            letter => span(letter, letter),
        }))
    }

    fn class(&mut self, depth: usize) -> Parsed<ClassUnicode> {
        let negated = self.eat("^");
        let mut class = self.class_part()?;
        while !self.rest.starts_with(']') && !self.rest.starts_with("-[") {
            class.union(&self.class_part()?);
        }
        if negated {
            class.negate();
        }
        if self.eat("-[") {
            class.difference(&self.class(deeper(depth)?)?);
        }
        if self.eat("]") { Ok(class) } else { Err("lacks a ]") }
    }

    fn class_part(&mut self) -> Parsed<ClassUnicode> {
        let first = self.class_letter()?;
        let Some(low) = only_letter(&first) else { return Ok(first) };
        if ["-]", "-[", "--["].iter().any(|end| self.rest.starts_with(end)) || !self.eat("-") {
            return Ok(first);
        }
        let high = only_letter(&self.class_letter()?).filter(|&high| low <= high).ok_or("has a bad range")?;
        Ok(span(low, high))
    }

    fn class_letter(&mut self) -> Parsed<ClassUnicode> {
        match self.letter()? {
            '\\' => self.escape(),
            '[' | ']' => Err("has an unescaped bracket"),
            letter => Ok(span(letter, letter)),
        }
    }

    fn escape(&mut self) -> Parsed<ClassUnicode> {
        let letter = self.letter()?;
        let mut class = match letter {
            'n' => span('\n', '\n'),
            'r' => span('\r', '\r'),
            't' => span('\t', '\t'),
            's' | 'S' => named_class(r"[ \t\n\r]")?,
            'd' | 'D' => named_class(r"\p{Nd}")?,
            'w' | 'W' => named_class(r"[^\p{P}\p{Z}\p{C}]")?,
            'i' | 'I' => named_class(&format!("[{NAME_START}]"))?,
            'c' | 'C' => named_class(&format!(r"[{NAME_START}\-.0-9\xB7\u0300-\u036F\u203F\u2040]"))?,
            'p' | 'P' if self.eat("{") => property(self.until_brace()?)?,
            _ if letter.is_ascii_punctuation() => span(letter, letter),
            _ => return Err("has an unknown escape"),
        };
        if letter.is_ascii_uppercase() {
            class.negate();
        }
        Ok(class)
    }
}

fn deeper(depth: usize) -> Parsed<usize> {
    if depth < MAX_DEPTH { Ok(depth + 1) } else { Err("is nested too deeply") }
}

fn span(low: char, high: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(low, high)])
}

fn only_letter(class: &ClassUnicode) -> Option<char> {
    match class.ranges() {
        [range] if range.start() == range.end() => Some(range.start()),
        _ => None,
    }
}

fn property(name: &str) -> Parsed<ClassUnicode> {
    match name.strip_prefix("Is") {
        Some(block) => {
            let known = BLOCKS.iter().find(|(known, ..)| *known == block);
            known.map(|&(_, low, high)| span(low, high)).ok_or("names an unsupported Unicode block")
        }
        None if name.len() <= 2 => named_class(&format!(r"\p{{gc={name}}}")),
        None => Err(UNKNOWN_CATEGORY),
    }
}

const UNKNOWN_CATEGORY: &str = "names an unknown Unicode category";

/// A class in the syntax of the `regex` crate.
fn named_class(syntax: &str) -> Parsed<ClassUnicode> {
    match regex_syntax::parse(syntax).map_err(|_| UNKNOWN_CATEGORY)?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Ok(class),
        HirKind::Literal(only) => {
            String::from_utf8_lossy(&only.0).chars().next().map(|it| span(it, it)).ok_or(UNKNOWN_CATEGORY)
        }
        _ => Err(UNKNOWN_CATEGORY),
    }
}
