//! Laying out SPARQL as indented lines.

pub(super) type Lines = Vec<String>;

/// The longest content that stays on the line of its braces.
const INLINE: usize = 72;

/// `head { body }`.
pub(super) fn block(head: &str, body: Lines) -> Lines {
    let open = if head.is_empty() { "{".to_owned() } else { format!("{head} {{") };
    match body.as_slice() {
        [] => vec![format!("{open}}}")],
        [only] if only.len() <= INLINE => vec![format!("{open} {only} }}")],
        _ => [open].into_iter().chain(body.into_iter().map(|line| format!("  {line}"))).chain(["}".into()]).collect(),
    }
}

pub(super) fn braces(body: Lines) -> Lines {
    block("", body)
}

/// One element of a group, which matches what any branch does.
pub(super) fn union(branches: Vec<Lines>) -> Lines {
    branches
        .into_iter()
        .enumerate()
        .flat_map(|(at, branch)| block(if at == 0 { "" } else { "UNION" }, branch))
        .collect()
}

/// The whole content of a group, which matches what any branch does.
pub(super) fn any_of(mut branches: Vec<Lines>) -> Lines {
    if branches.len() == 1 { branches.remove(0) } else { union(branches) }
}

/// `VALUES`, with as many rows on a line as fit.
pub(super) fn values(variables: &[String], rows: impl IntoIterator<Item = Vec<String>>) -> Lines {
    let tuple = |cells: &[String]| if let [only] = cells { only.clone() } else { format!("({})", cells.join(" ")) };
    let mut lines = Lines::new();
    for row in rows.into_iter().map(|row| tuple(&row)) {
        match lines.last_mut().filter(|line| line.len() + row.len() < INLINE) {
            Some(line) => line.extend([" ", &row]),
            None => lines.push(row),
        }
    }
    block(&format!("VALUES {}", tuple(variables)), lines)
}

/// `head (list) tail`, over several lines if the list is long.
pub(super) fn listing(head: &str, items: &[String], tail: &str) -> Lines {
    if items.len() <= 4 {
        return vec![format!("{head} ({}){tail}", items.join(", "))];
    }
    let last = items.len().div_ceil(4) - 1;
    let rows = items
        .chunks(4)
        .enumerate()
        .map(|(at, row)| format!("  {}{}", row.join(", "), if at < last { "," } else { "" }));
    [format!("{head} (")].into_iter().chain(rows).chain([format!("){tail}")]).collect()
}
