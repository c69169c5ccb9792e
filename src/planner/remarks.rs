//! Messages about one operation of a request.

use crate::sparql::Filled;

#[derive(Clone, Copy)]
pub(super) struct Remarks {
    pub(super) position: usize,
    pub(super) of: usize,
}

impl Remarks {
    pub(super) fn about(self, message: &str) -> String {
        if self.of == 1 { message.to_owned() } else { format!("operation {}: {message}", self.position + 1) }
    }

    pub(super) fn on_solutions(self, filled: &Filled) -> Option<String> {
        if filled.solutions().next().is_none() {
            return Some(self.about("the WHERE clause matches nothing"));
        }
        filled.skipped_insertions().map(|warning| self.about(&warning))
    }
}
