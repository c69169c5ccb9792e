//! The priority levels of assertions, from their annotations and from the files that hold them.

use std::path::Path;

use oxrdf::TermRef;
use oxsdatatypes::{Date, DateTime, GYear, GYearMonth};
use rustc_hash::FxHashMap;

use super::knowledge::Knowledge;
use super::options::PlanOptions;
use crate::error::{Error, Result};
use crate::owl::Ontology;
use crate::sparql::{Pattern, Text};
use crate::store::{Graph, Id, Namebook, Prefixes, Triple};

const UNRANKED: i64 = i64::MIN + 1;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Scale {
    Number,
    Date,
}

pub(super) struct Priorities<'a> {
    base: &'a Knowledge,
    prefixes: &'a Prefixes,
    property: Option<Id>,
    /// By the name of the document.
    trust: FxHashMap<&'a str, i64>,
    inserted: i64,
    ranks_axioms: bool,
    /// The scale of the levels that the options give.
    scale: Option<Scale>,
}

impl<'a> Priorities<'a> {
    pub(super) fn new(base: &'a Knowledge, prefixes: &'a Prefixes, options: &PlanOptions) -> Result<Self> {
        let property =
            options.priority_by.as_deref().map(|name| priority_property(base, prefixes, name)).transpose()?;
        let trust = options.trust.iter().map(|(file, level)| {
            if !level.is_finite() {
                return Err(Error::Usage(format!("the trust in {} is not a number", file.display())));
            }
            Ok((document_name(base, file)?, ordered(*level)))
        });
        let (inserted, scale) = match options.insert_priority.as_deref() {
            None | Some("highest") => (i64::MAX, None),
            Some("lowest") => (i64::MIN, None),
            Some(text) => level(text, false).map(|(level, scale)| (level, Some(scale))).ok_or_else(|| {
                Error::Usage(format!("--insert-priority takes a number, a date, `lowest` or `highest`, not `{text}`"))
            })?,
        };
        if scale == Some(Scale::Date) && !options.trust.is_empty() {
            return Err(mixed_scales());
        }
        let scale = scale.or((!options.trust.is_empty()).then_some(Scale::Number));
        Ok(Self {
            base,
            prefixes,
            property,
            trust: trust.collect::<Result<_>>()?,
            inserted,
            ranks_axioms: options.searches_axioms(),
            scale,
        })
    }

    /// The levels that annotations give. An assertion with several has the highest.
    pub(super) fn annotated(&self, ontology: &Ontology, graph: &Graph) -> Result<FxHashMap<Triple, i64>> {
        let mut levels = FxHashMap::default();
        let mut scale = self.scale;
        let terms = &self.base.terms;
        let Some(property) = self.property else { return Ok(levels) };
        let reified = ontology.reified_with(terms, graph, property);
        let of_axioms =
            if self.ranks_axioms { ontology.axioms_annotated_with(terms, graph, property) } else { Vec::new() };
        for (assertion, value) in ontology.annotated_with(graph, property).into_iter().chain(reified).chain(of_axioms) {
            let parsed = match terms.get(value) {
                TermRef::Literal(literal) => level(literal.value(), literal.datatype() == oxrdf::vocab::xsd::G_YEAR),
                _ => None,
            };
            let (level, its_scale) = parsed.ok_or_else(|| {
                let assertion = self.prefixes.triple(terms, assertion);
                let value = self.prefixes.term(terms, value);
                Error::Input(format!("the priority {value} of {assertion} is neither a number nor a date"))
            })?;
            if *scale.get_or_insert(its_scale) != its_scale {
                return Err(mixed_scales());
            }
            let highest = levels.entry(assertion).or_insert(level);
            *highest = level.max(*highest);
        }
        Ok(levels)
    }

    pub(super) fn level(&self, annotated: &FxHashMap<Triple, i64>, triple: Triple, is_inserted: bool) -> i64 {
        let by_file = || {
            let holders = (!self.trust.is_empty()).then(|| self.base.documents.holding(&self.base.dataset, triple))?;
            holders.filter_map(|document| self.trust.get(document.name()).copied()).max()
        };
        if is_inserted { self.inserted } else { annotated.get(&triple).copied().or_else(by_file).unwrap_or(UNRANKED) }
    }
}

fn mixed_scales() -> Error {
    Error::Usage("some priorities are numbers and some are dates, which cannot be compared".into())
}

pub(crate) fn priority_property(base: &Knowledge, prefixes: &Prefixes, name: &str) -> Result<Id> {
    let book = Namebook { prefixes, ..base.namebook() };
    let name = &*book.spelled_out(Text { source: "--priority-by", text: name, base: None })?;
    let is_bare_iri = name.split_once(':').is_some_and(|(prefix, rest)| {
        !name.starts_with('<') && prefixes.namespace(prefix).is_none() && (rest.starts_with("//") || prefix == "urn")
    });
    let pattern = if is_bare_iri { format!("?s <{name}> ?o") } else { format!("?s {name} ?o") };
    let property = Pattern::parse(&pattern, &base.terms, prefixes).ok().and_then(|pattern| pattern.constants()[1]);
    property
        .ok_or_else(|| Error::Usage(format!("--priority-by takes an IRI or a name with a known prefix, not `{name}`")))
}

fn document_name<'a>(base: &'a Knowledge, file: &Path) -> Result<&'a str> {
    let wanted = file.canonicalize().ok();
    let found = base.documents.iter().find(|document| {
        Path::new(document.name()) == file
            || (wanted.is_some() && document.path().and_then(|path| path.canonicalize().ok()) == wanted)
    });
    let missing = || Error::Usage(format!("--trust names {}, which is not one of the loaded files", file.display()));
    found.map(|document| document.name()).ok_or_else(missing)
}

fn level(text: &str, is_year: bool) -> Option<(i64, Scale)> {
    let text = text.trim();
    if let Some(number) = text.parse::<f64>().ok().filter(|number| number.is_finite() && !is_year) {
        return Some((ordered(number), Scale::Number));
    }
    let day = || {
        let year = || text.parse::<GYear>().ok().and_then(|year| format!("{:04}-01-01", year.year()).parse().ok());
        let month = |month: GYearMonth| format!("{:04}-{:02}-01", month.year(), month.month()).parse().ok();
        text.parse::<Date>().ok().or_else(|| text.parse().ok().and_then(month)).or_else(year)
    };
    let moment = text.parse::<DateTime>().ok().or_else(|| day()?.try_into().ok())?;
    // A moment without a time zone is taken to be in UTC.
    let epoch = if moment.timezone_offset().is_some() { "1970-01-01T00:00:00Z" } else { "1970-01-01T00:00:00" };
    let seconds = moment.checked_sub(epoch.parse::<DateTime>().ok()?)?.as_seconds();
    Some((ordered(oxsdatatypes::Double::from(seconds).into()), Scale::Date))
}

/// An integer that compares as the number does.
fn ordered(number: f64) -> i64 {
    let magnitude = number.abs().to_bits() as i64;
    if number < 0.0 { -magnitude } else { magnitude }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn levels_follow_values_and_not_spelling() {
        let rising = |texts: &[&str]| texts.iter().map(|text| level(text, false).unwrap().0).is_sorted_by(|a, b| a < b);
        assert!(rising(&["-10", "-0.5", "0", "0.25", "9", "10", "1e3"]));
        assert!(rising(&["1969-12", "2020-01-01T01:00:00+02:00", "2020-01-01", "2020-01-01T00:00:00.5Z", "2020-02"]));
        assert!(level("NaN", false).is_none() && level("soon", false).is_none());
    }
}
