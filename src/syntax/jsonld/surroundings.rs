//! What the walk over a document knows on reaching a value.

use std::rc::Rc;

use super::context::{ActiveContext, TermDefinition};

/// How the values under one key are linked.
#[derive(Clone)]
pub(super) struct Surroundings {
    pub(super) context: Rc<ActiveContext>,
    pub(super) definition: Rc<TermDefinition>,
    /// Absent where a value gives no quad.
    pub(super) predicate: Option<Rc<str>>,
    pub(super) owner: Option<usize>,
    pub(super) is_reverse: bool,
    /// The outermost list around them.
    pub(super) list: Option<usize>,
    /// Whether the key of a map names each value, or gives it a quad.
    pub(super) is_keyed: bool,
    pub(super) has_key_quad: bool,
}

impl Surroundings {
    pub(super) fn unlinked(context: &Rc<ActiveContext>) -> Self {
        Self {
            context: Rc::clone(context),
            definition: Rc::default(),
            predicate: None,
            owner: None,
            is_reverse: false,
            list: None,
            is_keyed: false,
            has_key_quad: false,
        }
    }
}
