//! Gives the literals that an update deletes and inserts their language tags as typed, which the parser lowers.

use oxrdf::{Literal, Term};
use rustc_hash::FxHashMap;
use spargebra::GraphUpdateOperation;
use spargebra::term::{GroundTerm, GroundTermPattern, TermPattern};

use super::tokens::Token;
use crate::syntax::reading::scan::Scanner;

/// `words` are the tokens that the operations were parsed from.
pub(super) fn restore<'a>(operations: &mut [GraphUpdateOperation], words: impl Iterator<Item = Token<'a>>) {
    let typed = with_capitals(words);
    if typed.is_empty() {
        return;
    }
    for literal in operations.iter_mut().flat_map(written_literals) {
        if let Some(as_typed) = typed.get(literal) {
            literal.clone_from(as_typed);
        }
    }
}

/// Each literal whose tag has a capital, by the literal that the parser makes of it.
fn with_capitals<'a>(words: impl Iterator<Item = Token<'a>>) -> FxHashMap<Literal, Literal> {
    let mut typed = FxHashMap::default();
    let mut before = "";
    for word in words {
        if let Some(tag) = word.text.strip_prefix('@')
            && tag.bytes().any(|byte| byte.is_ascii_uppercase())
            && before.starts_with(['"', '\''])
            && let Ok((value, _)) = Scanner::new(before, 0).string()
        {
            let lowered = Literal::new_language_tagged_literal_unchecked(&*value, tag.to_ascii_lowercase());
            typed.insert(lowered, Literal::new_language_tagged_literal_unchecked(value, tag));
        }
        before = word.text;
    }
    typed
}

/// Those of WHERE are left out, since the evaluator compares tags as they stand.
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
