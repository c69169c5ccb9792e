//! What the mapping to triples fills: the content of a text being read, or a plain list.

use oxrdf::TermRef;

use super::tree::Node;
use crate::store::{Id, Terms, Triple};
use crate::syntax::reading::content::KEPT;
use crate::syntax::reading::sink::{Parse, Sink};

/// Where the triples go.
pub(crate) trait Target {
    fn terms(&self) -> &Terms;
    fn intern(&mut self, term: TermRef<'_>) -> Id;
    fn blank(&mut self) -> Id;
    fn push(&mut self, triple: Triple) -> Parse<()>;
    /// Notes the kind of a name, as the triple that would declare it.
    fn hint(&mut self, _declaration: Triple) {}
    /// Notes an axiom that relates its one operand to nothing else.
    fn lone_operand(&mut self, _axiom: &Node) {}
}

impl Target for Sink<'_> {
    fn terms(&self) -> &Terms {
        &self.terms
    }

    fn intern(&mut self, term: TermRef<'_>) -> Id {
        self.terms.load(term)
    }

    fn blank(&mut self) -> Id {
        self.anonymous()
    }

    fn push(&mut self, triple: Triple) -> Parse<()> {
        self.triple(triple.subject, triple.predicate, triple.object)
    }

    fn hint(&mut self, declaration: Triple) {
        self.content.hints.push(declaration);
    }

    fn lone_operand(&mut self, axiom: &Node) {
        let message = format!("{} of one operand says nothing; {KEPT}", axiom.name());
        self.content.warn_once("lone operand", axiom.offset, message);
    }
}

impl Target for (&Terms, Vec<Triple>) {
    fn terms(&self) -> &Terms {
        self.0
    }

    fn intern(&mut self, term: TermRef<'_>) -> Id {
        self.0.intern(term)
    }

    fn blank(&mut self) -> Id {
        self.0.fresh_blank()
    }

    fn push(&mut self, triple: Triple) -> Parse<()> {
        self.1.push(triple);
        Ok(())
    }
}
