//! One DLGP statement, and whether it has a supported form.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use owlrev_reasoner::Lexicon;
use owlrev_reasoner::datatypes::{NoValue, Value};

use super::scanner::{Scanner, Token};
use crate::constraints::rule::{Atom, Condition, Demand, Rule, Term};
use crate::error::Result;
use crate::store::{Id, vocab};

type Test = fn(Option<Ordering>) -> bool;

/// Longer symbols come before their beginnings.
const COMPARISONS: [(&str, Test); 6] = [
    ("!=", |order| order != Some(Equal)),
    ("<=", |order| matches!(order, Some(Less | Equal))),
    (">=", |order| matches!(order, Some(Greater | Equal))),
    ("=", |order| order == Some(Equal)),
    ("<", |order| order == Some(Less)),
    (">", |order| order == Some(Greater)),
];

/// One side of a statement.
#[derive(Default)]
struct Conjunction<'a> {
    atoms: Vec<(Token<'a>, Id, Token<'a>)>,
    comparisons: Vec<(Token<'a>, Test, Token<'a>)>,
}

pub(super) fn read(scanner: &mut Scanner<'_>) -> Result<Rule> {
    let start = scanner.position();
    let line = scanner.start_statement()?;
    if scanner.sees("?") {
        return Err(scanner.error_at(start, "a query is not a constraint"));
    }
    let head = if scanner.eat("!") { None } else { Some(conjunction(scanner)?) };
    if head.is_some() && scanner.sees(".") {
        return Err(scanner.error_at(start, "a fact is not a constraint: put it in the knowledge base"));
    }
    if !scanner.eat(":-") {
        return Err(scanner.expected("':-'"));
    }
    let body = conjunction(scanner)?;
    if !scanner.eat(".") {
        return Err(scanner.expected("',' or '.'"));
    }
    compile(head, &body, scanner.statement_text(line)).map_err(|reason| scanner.error_at(start, reason))
}

fn conjunction<'a>(scanner: &mut Scanner<'a>) -> Result<Conjunction<'a>> {
    let mut conjunction = Conjunction::default();
    loop {
        let start = scanner.position();
        let first = scanner.term()?;
        if scanner.eat("(") {
            let arguments = arguments(scanner)?;
            let atom = atom(scanner, first, &arguments).map_err(|reason| scanner.error_at(start, reason))?;
            conjunction.atoms.push(atom);
        } else {
            let comparison = COMPARISONS.into_iter().find(|(symbol, _)| scanner.eat(symbol));
            let (_, test) = comparison.ok_or_else(|| scanner.expected("'(' or a comparison"))?;
            let second = scanner.term()?;
            if [first, second].into_iter().any(|token| is_ill_formed(scanner, token)) {
                return Err(scanner.error_at(start, "the comparison has a literal that is not valid for its datatype"));
            }
            conjunction.comparisons.push((first, test, second));
        }
        if !scanner.eat(",") {
            return Ok(conjunction);
        }
    }
}

fn is_ill_formed(scanner: &Scanner<'_>, token: Token<'_>) -> bool {
    let Token::Constant(id) = token else { return false };
    scanner.terms.literal(id).is_some_and(|literal| Value::validate(literal) == Err(NoValue::IllFormed))
}

fn arguments<'a>(scanner: &mut Scanner<'a>) -> Result<Vec<Token<'a>>> {
    let mut arguments = Vec::new();
    while !scanner.eat(")") {
        if !arguments.is_empty() && !scanner.eat(",") {
            return Err(scanner.expected("',' or ')'"));
        }
        arguments.push(scanner.term()?);
    }
    Ok(arguments)
}

fn atom<'a>(
    scanner: &Scanner<'_>,
    predicate: Token<'_>,
    arguments: &[Token<'a>],
) -> Result<(Token<'a>, Id, Token<'a>), String> {
    let name = match predicate {
        Token::Variable(name) => return Err(format!("{name} is a variable; a predicate needs a prefix or <brackets>")),
        Token::Constant(id) if scanner.terms.is_literal(id) => return Err("a literal cannot be a predicate".into()),
        Token::Constant(id) => id,
    };
    match *arguments {
        [Token::Constant(subject), ..] if scanner.terms.is_literal(subject) => {
            Err("a literal cannot be the first argument, which is the subject of a triple".into())
        }
        [subject] => Ok((subject, vocab::TYPE, Token::Constant(name))),
        [subject, object] => Ok((subject, name, object)),
        _ => Err(format!("the atom has arity {}; a class has one argument and a property two", arguments.len())),
    }
}

fn compile(head: Option<Conjunction<'_>>, body: &Conjunction<'_>, text: String) -> Result<Rule, String> {
    let mut variables = Vec::new();
    let mut number = |atoms: &[(_, _, _)]| -> Vec<Atom> {
        let mut term = |token| match token {
            Token::Constant(id) => Term::Constant(id),
            Token::Variable(name) => Term::Variable(variables.iter().position(|&it| it == name).unwrap_or_else(|| {
                variables.push(name);
                variables.len() - 1
            })),
        };
        let atom = |&(subject, predicate, object)| Atom { subject: term(subject), predicate, object: term(object) };
        atoms.iter().take(3).map(atom).collect()
    };
    let atoms = number(&body.atoms);
    let count = body.atoms.len();
    let (first, demand) = match (&head, &atoms[..]) {
        (_, []) => return Err("the body needs an atom".into()),
        (None, &[only]) => (only, Demand::Never),
        (None, &[first, second]) => (first, Demand::Absence(second)),
        (None, _) => return Err(format!("a negative constraint has one or two atoms, and this has {count}")),
        (Some(head), _) if !head.comparisons.is_empty() => {
            return Err("the head cannot hold a comparison: forbid its opposite, as in `! :- ..., Y != Z.`".into());
        }
        (Some(head), &[only]) => match number(&head.atoms)[..] {
            [head] => (only, Demand::Witness(head)),
            _ => {
                return Err(format!(
                    "a positive constraint has one atom in its head, and this has {}",
                    head.atoms.len()
                ));
            }
        },
        (Some(_), _) => return Err(format!("a positive constraint has one atom in its body, and this has {count}")),
    };

    let bound = |token| match token {
        Token::Constant(id) => Ok(Term::Constant(id)),
        Token::Variable(name) => {
            let term = variables.iter().position(|&it| it == name).map(Term::Variable);
            term.filter(|term| atoms.iter().any(|atom| [atom.subject, atom.object].contains(term)))
                .ok_or_else(|| format!("the variable {name} is compared and occurs in no atom of the body"))
        }
    };
    let condition = |&(left, test, right)| Ok(Condition::Compare(bound(left)?, test, bound(right)?));
    let conditions = body.comparisons.iter().map(condition).collect::<Result<_, String>>()?;
    Ok(Rule { body: first, demand, conditions, text: text.into() })
}
