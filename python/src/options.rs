//! Keyword arguments as the library's sources and options.

use std::path::PathBuf;

use owlrev::{Criterion, Error, OpenOptions, PlanOptions, Sparql};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::raise;
use crate::terms::Quad;

#[derive(FromPyObject)]
pub(crate) enum Source {
    /// A name, the text and its format.
    Text(String, String, String),
    /// A name and the quads.
    Quads(String, Vec<Quad>),
    File(PathBuf),
}

impl Source {
    pub(crate) fn checked(self) -> Result<owlrev::Source, Error> {
        Ok(match self {
            Self::Text(name, text, format) => owlrev::Source::bytes(name, text, format.parse()?),
            Self::Quads(name, quads) => {
                owlrev::Source::quads(name, quads.into_iter().map(Quad::checked).collect::<Result<Vec<_>, _>>()?)
            }
            Self::File(path) => owlrev::Source::file(path),
        })
    }
}

/// An update or a query.
#[derive(FromPyObject)]
pub(crate) enum Request {
    #[pyo3(annotation = "str")]
    Text(String),
    #[pyo3(annotation = "PathLike")]
    File(PathBuf),
}

impl Request {
    pub(crate) fn read(self) -> Result<Sparql, Error> {
        match self {
            Self::Text(text) => Ok(text.into()),
            Self::File(path) => Sparql::read(path),
        }
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Opening {
    format: Option<String>,
    catalogs: Vec<PathBuf>,
    ignore_missing_imports: bool,
    ignore_unsupported: bool,
    unique_names: bool,
}

impl Opening {
    pub(crate) fn options(self) -> Result<OpenOptions, Error> {
        let mut options = OpenOptions::new()
            .ignore_missing_imports(self.ignore_missing_imports)
            .ignore_unsupported(self.ignore_unsupported)
            .unique_names(self.unique_names);
        if let Some(format) = self.format {
            options = options.format(format.parse()?);
        }
        Ok(self.catalogs.into_iter().fold(options, OpenOptions::catalog))
    }
}

/// Settings that are `None` keep the library's default.
pub(crate) fn plan_options(settings: &Bound<'_, PyDict>) -> PyResult<PlanOptions> {
    let mut options = PlanOptions::new();
    for (name, value) in settings {
        if !value.is_none() {
            let name: &str = name.extract()?;
            options = set(options, name, &value).map_err(|error| naming(settings.py(), name, error))?;
        }
    }
    Ok(options)
}

fn set(options: PlanOptions, name: &str, value: &Bound<'_, PyAny>) -> PyResult<PlanOptions> {
    Ok(match name {
        "semantics" => options.semantics(parsed(value)?),
        "entailment" => options.entailment(parsed(value)?),
        "ties" => options.ties(parsed(value)?),
        "revise" => options.revise(parsed(value)?),
        "delete" => options.delete_criteria(criteria(value)?),
        "insert" => options.insert_criteria(criteria(value)?),
        "limit" => options.limit(value.extract()?),
        "keep_implied" => options.keep_implied(value.extract()?),
        "coherent" => options.coherent(value.extract()?),
        "priority_by" => options.priority_by(value.extract::<String>()?),
        "insert_priority" => options.insert_priority(value.str()?.to_string()),
        "protect" => strings(value)?.into_iter().fold(options, PlanOptions::protect),
        "weights" => {
            let (delete, insert) = value.extract()?;
            options.weights(delete, insert)
        }
        "trust" => {
            let mut options = options;
            for item in value.call_method0("items")?.try_iter()? {
                let (file, level): (PathBuf, f64) = item?.extract()?;
                options = options.trust(file, level);
            }
            options
        }
        _ => return Err(PyTypeError::new_err("there is no such setting")),
    })
}

fn naming(py: Python<'_>, setting: &str, error: PyErr) -> PyErr {
    if error.is_instance_of::<PyTypeError>(py) {
        return PyTypeError::new_err(format!("{setting}: {}", error.value(py)));
    }
    error
}

fn parsed<T: std::str::FromStr<Err = Error>>(value: &Bound<'_, PyAny>) -> PyResult<T> {
    value.extract::<&str>()?.parse().map_err(raise)
}

fn criteria(value: &Bound<'_, PyAny>) -> PyResult<Vec<Criterion>> {
    strings(value)?.iter().map(|name| name.parse().map_err(raise)).collect()
}

/// One string stands for a list of it.
fn strings(value: &Bound<'_, PyAny>) -> PyResult<Vec<String>> {
    match value.extract::<String>() {
        Ok(only) => Ok(vec![only]),
        Err(_) => value.try_iter()?.map(|item| item?.extract()).collect(),
    }
}
