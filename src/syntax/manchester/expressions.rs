//! The names, literals and expressions of the Manchester syntax.

use rustc_hash::FxHashSet;

use super::keywords::{FACETS, RESTRICTIONS, is_keyword};
use crate::store::{Id, vocab};
use crate::syntax::axioms::{Node, Part, Sort, is_builtin_datatype};
use crate::syntax::functional::Tokens;
use crate::syntax::reading::sink::{Fault, Parse, Sink};

pub(super) struct Parser<'a, 'b> {
    pub(super) tokens: Tokens<'a>,
    pub(super) sink: &'a mut Sink<'b>,
    /// Each name that has a frame, with the type that declares it. The grammar is ambiguous without them.
    pub(super) declared: FxHashSet<(Id, Id)>,
    pub(super) depth: usize,
}

/// A name, which may be a bare word.
fn name(tokens: &mut Tokens<'_>, sink: &mut Sink<'_>, wanted: &str) -> Parse<Id> {
    let start = tokens.scanner.start();
    let word = tokens.scanner.word();
    let has_colon = tokens.scanner.rest().starts_with(':');
    if word.is_empty() || has_colon {
        tokens.scanner.at = start;
        return if keyword_ahead(tokens).is_some() {
            Err(tokens.scanner.expected(wanted))
        } else {
            tokens.resource(sink, wanted)
        };
    }
    match &*tokens.with_odd_end(sink, word.into(), start) {
        "integer" | "decimal" | "float" | "string" => sink.iri(&[vocab::XSD, word].concat(), start),
        "Thing" => Ok(vocab::THING),
        "Nothing" => Ok(vocab::NOTHING),
        local => tokens.expand(sink, "", local, start),
    }
}

fn keyword_ahead<'a>(tokens: &mut Tokens<'a>) -> Option<&'a str> {
    let start = tokens.scanner.start();
    let word = tokens.scanner.word();
    let found = tokens.scanner.colon() && is_keyword(word);
    tokens.scanner.at = start;
    found.then_some(word)
}

impl<'a> Parser<'a, '_> {
    pub(super) fn keyword_ahead(&mut self) -> Option<&'a str> {
        keyword_ahead(&mut self.tokens)
    }

    pub(super) fn eat_keyword(&mut self, keyword: &str) -> bool {
        let found = self.keyword_ahead() == Some(keyword);
        self.tokens.scanner.at += if found { keyword.len() + 1 } else { 0 };
        found
    }

    pub(super) fn eat_word(&mut self, word: &str) -> bool {
        let start = self.tokens.scanner.start();
        let found = self.tokens.scanner.word() == word && !self.tokens.scanner.colon();
        if !found {
            self.tokens.scanner.at = start;
        }
        found
    }

    pub(super) fn name(&mut self, wanted: &str) -> Parse<Id> {
        name(&mut self.tokens, self.sink, wanted)
    }

    pub(super) fn node(&self, name: &str, parts: Vec<Part>) -> Parse<Part> {
        Node::new(name, Vec::new(), parts, self.tokens.scanner.at).map(Part::Node)
    }

    pub(super) fn is(&self, part: &Part, kind: Id) -> bool {
        part.id().is_some_and(|id| {
            self.declared.contains(&(id, kind))
                || (kind == vocab::DATATYPE && is_builtin_datatype(&self.sink.terms, id))
        })
    }

    pub(super) fn is_data_property(&self, part: &Part) -> bool {
        self.is(part, vocab::DATATYPE_PROPERTY)
            || matches!(part.id(), Some(vocab::TOP_DATA_PROPERTY | vocab::BOTTOM_DATA_PROPERTY))
    }

    pub(super) fn is_literal(&self, part: &Part) -> bool {
        part.id().is_some_and(|id| self.sink.terms.is_literal(id))
    }

    pub(super) fn is_range(&self, part: &Part) -> bool {
        self.is(part, vocab::DATATYPE) || matches!(part, Part::Node(node) if node.constructor.yields == Sort::Range)
    }

    /// Runs a nested reading within the limit on depth.
    pub(super) fn deeper<T>(&mut self, read: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        self.depth += 1;
        Fault::check_depth(self.tokens.scanner.at, self.depth)?;
        let found = read(self)?;
        self.depth -= 1;
        Ok(found)
    }

    pub(super) fn comma_list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Parse<T>) -> Parse<Vec<T>> {
        let mut items = vec![read(self)?];
        while self.tokens.scanner.eat(b',') {
            items.push(read(self)?);
        }
        Ok(items)
    }

    /// What stands at a place of this sort.
    pub(super) fn part(&mut self, sort: Sort) -> Parse<Part> {
        match sort {
            Sort::Class | Sort::Range => self.description(sort == Sort::Range),
            Sort::Object => self.property(),
            Sort::Value => self.value(),
            _ => self.name("a name").map(Part::Term),
        }
    }

    /// A literal or a name.
    pub(super) fn value(&mut self) -> Parse<Part> {
        let start = self.tokens.scanner.start();
        if self.tokens.scanner.peek() == Some(b'"') {
            return self.tokens.literal(self.sink, |tokens, sink| name(tokens, sink, "a datatype")).map(Part::Term);
        }
        if let Some((number, datatype)) = self.tokens.scanner.number() {
            match self.tokens.scanner.word() {
                "" => return Ok(Part::Term(self.sink.xsd(number, datatype))),
                "f" | "F" => return Ok(Part::Term(self.sink.xsd(number, "float"))),
                _ => self.tokens.scanner.at = start,
            }
        }
        match ["true", "false"].into_iter().find(|word| self.eat_word(word)) {
            Some(word) => Ok(Part::Term(self.sink.xsd(word, "boolean"))),
            None => self.name("a name or a literal").map(Part::Term),
        }
    }

    pub(super) fn property(&mut self) -> Parse<Part> {
        if !self.eat_word("inverse") {
            return self.name("a name or an expression").map(Part::Term);
        }
        let bracketed = self.tokens.scanner.eat(b'(');
        let property = self.deeper(Self::property)?;
        if bracketed {
            self.tokens.scanner.expect(b')', "')'")?;
        }
        self.node("ObjectInverseOf", vec![property])
    }

    /// A class expression or a data range. It is the latter if `data` says so, or if its parts do.
    pub(super) fn description(&mut self, data: bool) -> Parse<Part> {
        let mut alternatives = Vec::new();
        loop {
            let mut conjuncts = vec![self.primary(data)?];
            while self.eat_word("and") || self.eat_word("that") {
                conjuncts.push(self.primary(data)?);
            }
            alternatives.push(self.joined("IntersectionOf", conjuncts, data)?);
            if !self.eat_word("or") {
                return self.joined("UnionOf", alternatives, data);
            }
        }
    }

    fn joined(&self, suffix: &str, mut parts: Vec<Part>, data: bool) -> Parse<Part> {
        if parts.len() == 1 {
            return Ok(parts.remove(0));
        }
        self.either(suffix, data || parts.iter().any(|part| self.is_range(part)), parts)
    }

    fn either(&self, suffix: &str, data: bool, parts: Vec<Part>) -> Parse<Part> {
        self.node(&[if data { "Data" } else { "Object" }, suffix].concat(), parts)
    }

    fn primary(&mut self, data: bool) -> Parse<Part> {
        self.deeper(|this| {
            if this.eat_word("not") {
                let inner = this.primary(data)?;
                return this.either("ComplementOf", data || this.is_range(&inner), vec![inner]);
            }
            if this.tokens.scanner.eat(b'(') {
                let inner = this.description(data)?;
                return this.tokens.scanner.expect(b')', "')', 'and' or 'or'").map(|()| inner);
            }
            if this.tokens.scanner.eat(b'{') {
                let members =
                    if this.tokens.scanner.peek() == Some(b'}') { Vec::new() } else { this.comma_list(Self::value)? };
                this.tokens.scanner.expect(b'}', "',' or '}'")?;
                return this.either("OneOf", data || members.iter().any(|member| this.is_literal(member)), members);
            }
            let first = this.property()?;
            if this.tokens.scanner.eat(b'[') {
                let facets = this.comma_list(Self::facet)?;
                this.tokens.scanner.expect(b']', "',' or ']'")?;
                return this.node("DatatypeRestriction", [vec![first], facets].concat());
            }
            match RESTRICTIONS.into_iter().find(|(word, _)| this.eat_word(word)) {
                // The OWL API writes `p some Self`.
                Some(("some", _)) if this.eat_word("Self") => this.restriction(first, "HasSelf"),
                Some((_, suffix)) => this.restriction(first, suffix),
                None => Ok(first),
            }
        })
    }

    fn restriction(&mut self, property: Part, suffix: &str) -> Parse<Part> {
        let data = self.is_data_property(&property);
        let mut parts = vec![property];
        if suffix.ends_with("Cardinality") {
            self.tokens.scanner.peek();
            match self.tokens.scanner.take_while(|c| c.is_ascii_digit()) {
                "" => return Err(self.tokens.scanner.expected("a non-negative integer")),
                digits => parts.insert(0, Part::Term(self.sink.xsd(digits, "nonNegativeInteger"))),
            }
        }
        let filler = match suffix {
            "HasSelf" => None,
            "HasValue" => Some(self.value()?),
            _ if parts.len() == 2 && self.is_at_end_of_primary() => None,
            _ => Some(self.primary(data)?),
        };
        let data = data || filler.as_ref().is_some_and(|filler| self.is_range(filler) || self.is_literal(filler));
        parts.extend(filler);
        self.either(suffix, data, parts)
    }

    fn is_at_end_of_primary(&mut self) -> bool {
        let start = self.tokens.scanner.start();
        let ends = matches!(self.tokens.scanner.peek(), None | Some(b')' | b','))
            || self.keyword_ahead().is_some()
            || ["and", "or", "that"].iter().any(|word| self.eat_word(word));
        self.tokens.scanner.at = start;
        ends
    }

    fn facet(&mut self) -> Parse<Part> {
        let start = self.tokens.scanner.start();
        let is_iri =
            self.tokens.scanner.rest().strip_prefix('<').is_some_and(|rest| rest.starts_with(char::is_alphabetic));
        let sign =
            FACETS.into_iter().find(|(sign, _)| !is_iri && self.tokens.scanner.eat_str(sign)).map(|(_, local)| local);
        let words = ["length", "minLength", "maxLength", "pattern", "totalDigits", "fractionDigits", "langRange"];
        let facet = match sign.or_else(|| words.into_iter().find(|word| self.eat_word(word))) {
            Some(local) => {
                self.sink.iri(&[if local == "langRange" { vocab::RDF } else { vocab::XSD }, local].concat(), start)?
            }
            None => self.tokens.resource(self.sink, "a facet")?,
        };
        let value = self.value()?;
        self.node("FacetRestriction", vec![Part::Term(facet), value])
    }
}
