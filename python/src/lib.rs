//! The native module of the Python package. It passes plain data, of which `python/owlrev` makes the public classes.

mod errors;
mod knowledge_base;
mod options;
mod plan;
mod results;
mod shared;
mod terms;
mod watch;

use std::ffi::OsString;

use pyo3::prelude::*;

#[pyfunction]
fn run_command_line(py: Python<'_>, words: Vec<OsString>) -> u8 {
    py.detach(|| owlrev::run_command_line(words))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    use super::{knowledge_base::KnowledgeBase, plan::Plan, run_command_line, terms::term_text};
}
