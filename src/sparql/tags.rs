//! Gives the literals of a request their language tags as typed, which the parser lowers.

use std::borrow::Cow;

use oxrdf::{Literal, Term};
use rustc_hash::FxHashMap;
use spargebra::Query::{Ask, Construct, Describe, Select};
use spargebra::term::{GroundTerm, GroundTermPattern, TermPattern};
use spargebra::{GraphUpdateOperation, Query};

use super::tokens::Token;
use super::walk::for_each_literal;
use crate::store::without_direction;
use crate::syntax::reading::scan::Scanner;

/// `words` are the tokens that the operations were parsed from.
pub(super) fn restore<'a>(operations: &mut [GraphUpdateOperation], words: impl Iterator<Item = Token<'a>>) {
    let typed = changed_by_parser(words);
    if typed.is_empty() {
        return;
    }
    for operation in operations {
        for literal in written_literals(operation) {
            respell(literal, &typed);
        }
        if let GraphUpdateOperation::DeleteInsert { pattern, .. } = operation {
            for_each_literal(pattern, &mut |literal| respell(literal, &typed));
        }
    }
}

pub(super) fn restore_in_query<'a>(query: &mut Query, words: impl Iterator<Item = Token<'a>>) {
    let typed = changed_by_parser(words);
    if let Construct { template, .. } = query {
        for triple in template {
            if let TermPattern::Literal(literal) = &mut triple.object {
                respell(literal, &typed);
            }
        }
    }
    let (Select { pattern, .. } | Construct { pattern, .. } | Describe { pattern, .. } | Ask { pattern, .. }) = query;
    for_each_literal(pattern, &mut |literal| respell(literal, &typed));
}

fn respell(literal: &mut Literal, typed: &FxHashMap<Literal, Literal>) {
    if let Some(as_typed) = typed.get(literal) {
        literal.clone_from(as_typed);
    }
}

/// The text from `start` on, with a private subtag of the same length for each base direction, which the parser refuses.
pub(super) fn disguise_directions<'a>(
    piece: &'a str,
    start: usize,
    words: impl Iterator<Item = Token<'a>>,
) -> Cow<'a, str> {
    let mut disguised = Cow::Borrowed(piece);
    if !piece.contains("--") {
        return disguised;
    }
    for word in words.filter(|word| word.text.starts_with('@') && without_direction(word.text) != word.text) {
        disguised.to_mut().replace_range(word.offset - start..word.end() - start, &as_parsed(word.text));
    }
    disguised
}

fn as_parsed(tag: &str) -> String {
    let language = without_direction(tag);
    let direction = match &tag[language.len()..] {
        "--ltr" => "-x-lr",
        "--rtl" => "-x-rl",
        _ => "",
    };
    language.to_ascii_lowercase() + direction
}

/// Each literal whose tag the parser changes, by the literal that it makes of it.
fn changed_by_parser<'a>(words: impl Iterator<Item = Token<'a>>) -> FxHashMap<Literal, Literal> {
    let mut typed = FxHashMap::default();
    let mut before = "";
    for word in words {
        if let Some(tag) = word.text.strip_prefix('@')
            && as_parsed(tag) != tag
            && before.starts_with(['"', '\''])
            && let Ok((value, _)) = Scanner::new(before, 0).string()
        {
            let lowered = Literal::new_language_tagged_literal_unchecked(&*value, as_parsed(tag));
            typed.insert(lowered, Literal::new_language_tagged_literal_unchecked(value, tag));
        }
        before = word.text;
    }
    typed
}

/// Those of the data and the templates.
fn written_literals(operation: &mut GraphUpdateOperation) -> Vec<&mut Literal> {
    let mut literals = Vec::new();
    match operation {
        GraphUpdateOperation::InsertData { data } => {
            for quad in data {
                if let Term::Literal(literal) = &mut quad.object {
                    literals.push(literal);
                }
            }
        }
        GraphUpdateOperation::DeleteData { data } => {
            for quad in data {
                if let GroundTerm::Literal(literal) = &mut quad.object {
                    literals.push(literal);
                }
            }
        }
        GraphUpdateOperation::DeleteInsert { delete, insert, .. } => {
            for quad in delete {
                if let GroundTermPattern::Literal(literal) = &mut quad.object {
                    literals.push(literal);
                }
            }
            for quad in insert {
                if let TermPattern::Literal(literal) = &mut quad.object {
                    literals.push(literal);
                }
            }
        }
        _ => {}
    }
    literals
}
