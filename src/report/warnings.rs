//! Keeps the warnings of a run to a few lines, one for each kind.

use rustc_hash::FxHashMap;

use super::page::{counted, grouped};

const MAX_LINES: usize = 10;
/// What one batch leaves for later ones, which tell what became of the change.
const RESERVE: usize = 2;

/// Counts the lines that a run has spent on warnings.
#[derive(Debug, Default)]
pub(crate) struct WarningBudget {
    spent: usize,
}

impl WarningBudget {
    /// The lines to print for a batch of warnings. They say so wherever something is left out.
    pub(crate) fn lines(&mut self, warnings: &[String]) -> Vec<String> {
        let left = MAX_LINES - self.spent;
        let room = if left > RESERVE { left - RESERVE } else { left.min(1) };
        let mut kinds = by_kind(warnings);
        let mut hidden = 0;
        while kinds.len() > room {
            // Remarks on the input come first, and matter least. A doubt about the answer is the last to go.
            let least = kinds.iter().position(|alike| !alike[0].contains("may be incomplete")).unwrap_or(0);
            hidden += kinds.remove(least).len();
        }
        let mut lines: Vec<String> = kinds.iter().map(|alike| line(alike)).collect();
        self.spent += lines.len();
        if let Some(last) = lines.last_mut() {
            if hidden > 0 {
                *last += &format!(" [and {}; --full lists all]", counted(hidden, "other warning"));
            } else if self.spent == MAX_LINES {
                *last += " [--full lists any further warnings]";
            }
        }
        lines
    }
}

fn line(alike: &[&str]) -> String {
    let first = alike[0].lines().map(str::trim).collect::<Vec<_>>().join(" ");
    match alike.len() - 1 {
        0 => first,
        more => format!("{first} (and {} more like it; --full lists all)", grouped(more)),
    }
}

/// In the order of first appearance. Warnings that are few enough to be shown whole stay apart.
fn by_kind(warnings: &[String]) -> Vec<Vec<&str>> {
    let mut positions = FxHashMap::default();
    let mut kinds: Vec<Vec<&str>> = Vec::new();
    for warning in warnings {
        let position = *positions.entry(kind_of(warning)).or_insert(kinds.len());
        if position == kinds.len() {
            kinds.push(Vec::new());
        }
        kinds[position].push(warning);
    }
    if warnings.len() > MAX_LINES - RESERVE {
        return kinds;
    }
    warnings.iter().map(|warning| vec![warning.as_str()]).collect()
}

/// The plain words of a warning, without its names, places, numbers and quotations.
fn kind_of(warning: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for unquoted in warning.split(['"', '`']).step_by(2) {
        for word in unquoted.split_whitespace() {
            let word = word.trim_end_matches([',', ':', ';']);
            // "1 triple is" and "2 triples are" are of one kind.
            if word.chars().all(char::is_alphabetic) && !matches!(word, "is" | "are") {
                words.push(word.trim_end_matches('s'));
            }
        }
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    fn distinct(count: usize) -> Vec<String> {
        (1..=count).map(|length| format!("fault {}", "x".repeat(length))).collect()
    }

    #[test]
    fn many_warnings_that_differ_in_names_and_places_take_one_line() {
        let mut warnings: Vec<_> =
            (0..900).map(|n| format!("f{n}.rdf:{n}:1: the tag `t {n}` of :a{n} is odd")).collect();
        warnings.push("the WHERE clause matches nothing".into());
        let lines = WarningBudget::default().lines(&warnings);
        assert_eq!(lines[0], format!("{} (and 899 more like it; --full lists all)", warnings[0]));
        assert_eq!(lines[1..], warnings[900..]);
    }

    #[test]
    fn a_few_warnings_are_all_shown() {
        let warnings = [":a is new".to_owned(), ":b is new".to_owned()];
        assert_eq!(WarningBudget::default().lines(&warnings), warnings);
    }

    #[test]
    fn a_run_prints_ten_lines_and_keeps_its_doubts() {
        let mut budget = WarningBudget::default();
        let doubt = "answers may be incomplete".to_owned();
        let first = budget.lines(&[vec![doubt.clone()], distinct(30)].concat());
        assert_eq!((first.len(), &first[0]), (8, &doubt));
        assert!(first[7].ends_with("[and 23 other warnings; --full lists all]"));
        let later: Vec<_> = (0..5).flat_map(|_| budget.lines(&distinct(1))).collect();
        assert_eq!(later, ["fault x", "fault x [--full lists any further warnings]"]);
    }
}
