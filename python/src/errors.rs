//! The library's errors as the package's exceptions.

use owlrev::Error;
use pyo3::prelude::*;

pub(crate) fn raise(error: Error) -> PyErr {
    let (file, line, column) = match &error {
        Error::Syntax { location, .. } => (Some(location.source.clone()), Some(location.line), Some(location.column)),
        Error::Io { path, .. } => (Some(path.display().to_string()), None, None),
        _ => (None, None, None),
    };
    let details = (error.reason(), error.to_string(), file, line, column);
    Python::attach(|py| {
        let exception = py.import("owlrev._errors").and_then(|errors| errors.call_method1("exception", details));
        exception.map_or_else(|failure| failure, PyErr::from_value)
    })
}
