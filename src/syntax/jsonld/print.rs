//! Gives the text of a changed JSON tree. What no change touches is copied, and what is new is spaced like the rest.

use super::changes::{JsonChanges, NewJson};
use super::json::{JsonKind, JsonTree, ROOT};
use crate::syntax::editing::splice::Lines;

/// The indentation of the line on which a value starts, or nothing where it has to stay on one line.
type Indent<'a> = Option<&'a str>;

pub(super) struct JsonPrinter<'a> {
    tree: &'a JsonTree<'a>,
    changes: &'a JsonChanges,
    lines: Lines<'a>,
    step: &'a str,
    /// What follows a colon, and a comma within a line.
    space: &'a str,
    /// Whether those that hold only scalars are written on one line.
    short_arrays: bool,
    short_objects: bool,
}

fn has_break(text: &str) -> bool {
    text.contains(['\n', '\r'])
}

/// The indentation of the last line of a gap.
fn indent_after(gap: &str) -> Indent<'_> {
    let (_, last) = gap.rsplit_once(['\n', '\r'])?;
    Some(&last[..last.len() - last.trim_start().len()])
}

impl<'a> JsonPrinter<'a> {
    pub(super) fn new(tree: &'a JsonTree<'a>, changes: &'a JsonChanges) -> Self {
        let lines = Lines::new(tree.text, false);
        let step = tree.values.iter().filter_map(|value| lines.indent(value.start)).find(|indent| !indent.is_empty());
        let first_member = tree.values.iter().find(|value| value.start < value.span.start);
        let is_tight = first_member.is_some_and(|member| tree.text[..member.span.start].ends_with(':'));
        let is_short = |kind, most| {
            let model = tree.values.iter().rfind(|value| {
                value.kind == kind
                    && value.key != "@context"
                    && (1..=most).contains(&value.children.len())
                    && value.children.iter().all(|&child| tree[child].is_scalar())
            });
            model.is_some_and(|model| !has_break(&tree.text[model.span.clone()]))
        };
        Self {
            tree,
            changes,
            lines,
            step: step.unwrap_or("  "),
            space: if is_tight { "" } else { " " },
            short_arrays: is_short(JsonKind::Array, usize::MAX),
            short_objects: is_short(JsonKind::Object, 2),
        }
    }

    /// The new text of the root. `context` is a member that was removed from it to stand around its new `@graph`.
    pub(super) fn root(&self, context: Option<usize>) -> String {
        let Some(context) = context else { return self.in_place(ROOT).unwrap_or_else(|| "[]".into()) };
        let indent = self.lines.indent(self.tree[context].start);
        let mut nodes = Vec::new();
        // The lines of the old node keep their indentation, so that they do not show as changed.
        if let Some(node) = self.body(ROOT) {
            nodes.push(match (indent, node.strip_suffix('}')) {
                (Some(indent), Some(open)) if open.ends_with(['\n', '\r']) => [open, indent, "}"].concat(),
                _ => node,
            });
        }
        nodes.extend(self.added_to(ROOT).iter().filter_map(|new| self.new_value(new, indent)));
        let members = [
            self.tree.text[self.tree[context].start..self.tree[context].span.end].to_owned(),
            format!("\"@graph\":{}{}", self.space, self.enclose("[", &nodes, "]", None)),
        ];
        self.enclose("{", &members, "}", self.indent_of(ROOT))
    }

    fn added_to(&self, value: usize) -> &'a [NewJson] {
        self.changes.values.get(&value).map_or(&[], Vec::as_slice)
    }

    fn indent_of(&self, value: usize) -> Indent<'a> {
        let context = self.tree[value].parent.unwrap_or(ROOT);
        if has_break(self.tree.text_of(context)) { self.lines.indent(self.tree[value].start) } else { None }
    }

    /// What stands where a value stood, if anything does.
    fn in_place(&self, value: usize) -> Option<String> {
        let is_removed = self.changes.removed.contains(&value);
        let old = if is_removed { None } else { self.body(value) };
        let added = self.added_to(value);
        if added.is_empty() || (!is_removed && self.tree[value].kind == JsonKind::Array) {
            return old;
        }
        let indent = self.indent_of(value);
        let Some(old) = old else { return self.new_values(added, indent) };
        let is_short = self.short_arrays && added.iter().all(NewJson::is_scalar);
        let spread = if is_short || has_break(&old) { None } else { indent };
        let inner = spread.map(|indent| [indent, self.step].concat());
        let mut items = vec![old];
        items.extend(added.iter().filter_map(|new| self.new_value(new, inner.as_deref().or(indent))));
        Some(self.enclose("[", &items, "]", spread))
    }

    /// A value with the changes inside it, unless nothing is left of it.
    fn body(&self, value: usize) -> Option<String> {
        let tree = self.tree;
        if let Some(text) = self.changes.scalars.get(&value) {
            return Some(text.clone());
        }
        if tree[value].is_scalar() || !self.changes.touched.contains(&value) {
            return Some(tree.text_of(value).to_owned());
        }
        let is_array = tree[value].kind == JsonKind::Array;
        let mut added = if is_array { self.added_to(value) } else { &[] }.iter();
        let members = self.changes.members.get(&value).map_or(&[][..], Vec::as_slice);
        let [opening, separator, closing] = self.gaps(value);
        let indent = indent_after(&separator);
        let mut items = Vec::new();
        let mut is_inert = true;
        let mut previous_end = None;
        for &child in &tree[value].children {
            let gap = previous_end
                .replace(tree[child].span.end)
                .map_or(&*separator, |end| &tree.text[end..tree[child].start]);
            if let Some(text) = self.in_place(child).or_else(|| self.new_value(added.next()?, indent)) {
                is_inert &= self.changes.inert.contains(&child);
                items.push((gap, [&tree.text[tree[child].start..tree[child].span.start], &text].concat()));
            }
        }
        let kept = items.len();
        let new = added.filter_map(|new| self.new_value(new, indent));
        let new = new.chain(members.iter().filter_map(|(key, new)| self.new_member(key, new, indent)));
        items.extend(new.map(|text| (&*separator, text)));
        if is_inert && items.len() == kept && !self.changes.anchored.contains(&value) {
            return None;
        }
        let mut out = String::from(if is_array { "[" } else { "{" });
        for (position, (gap, text)) in items.iter().enumerate() {
            out.extend([if position == 0 { &*opening } else { *gap }, text]);
        }
        if !items.is_empty() {
            out.push_str(&closing);
        }
        Some(out + if is_array { "]" } else { "}" })
    }

    /// What stands before the first item of an array or object, before a new one, and after the last.
    fn gaps(&self, value: usize) -> [String; 3] {
        let tree = self.tree;
        let span = &tree[value].span;
        let (opening, closing) = match (tree[value].children.first(), tree[value].children.last()) {
            (Some(&first), Some(&last)) => (
                tree.text[span.start + 1..tree[first].start].to_owned(),
                tree.text[tree[last].span.end..span.end - 1].to_owned(),
            ),
            _ => match self.indent_of(value) {
                Some(indent) => ([self.lines.end, indent, self.step].concat(), [self.lines.end, indent].concat()),
                None => Default::default(),
            },
        };
        let separator = match tree[value].children[..] {
            [.., before, last] => tree.text[tree[before].span.end..tree[last].start].to_owned(),
            _ if has_break(&opening) => format!(",{opening}"),
            _ => format!(",{}", self.space),
        };
        [opening, separator, closing]
    }

    fn new_member(&self, key: &str, value: &NewJson, indent: Indent<'_>) -> Option<String> {
        Some(format!("{}:{}{}", serde_json::Value::from(key), self.space, self.new_value(value, indent)?))
    }

    fn new_values(&self, values: &[NewJson], indent: Indent<'_>) -> Option<String> {
        if let [only] = values { self.new_value(only, indent) } else { Some(self.new_array(values, indent)) }
    }

    fn new_array(&self, values: &[NewJson], indent: Indent<'_>) -> String {
        let indent = if self.short_arrays && values.iter().all(NewJson::is_scalar) { None } else { indent };
        let inner = indent.map(|indent| [indent, self.step].concat());
        let items: Vec<_> = values.iter().filter_map(|new| self.new_value(new, inner.as_deref())).collect();
        self.enclose("[", &items, "]", indent)
    }

    fn new_value(&self, value: &NewJson, indent: Indent<'_>) -> Option<String> {
        match value {
            NewJson::Scalar(text) => Some(text.clone()),
            NewJson::Values(values) => self.new_values(values, indent),
            NewJson::Array(values) => Some(self.new_array(values, indent)),
            NewJson::Object(members) => {
                let is_short = self.short_objects && members.iter().all(|(_, value)| value.is_scalar());
                let indent = if is_short { None } else { indent };
                let inner = indent.map(|indent| [indent, self.step].concat());
                let members = members.iter().filter_map(|(key, new)| self.new_member(key, new, inner.as_deref()));
                Some(self.enclose("{", &members.collect::<Vec<_>>(), "}", indent))
            }
            NewJson::Moved(value) => {
                let text = self.body(*value)?;
                let (Some(old), Some(new)) = (indent_after(&text), indent) else { return Some(text) };
                Some(text.replace(&[self.lines.end, old].concat(), &[self.lines.end, new].concat()))
            }
        }
    }

    fn enclose(&self, open: &str, items: &[String], close: &str, indent: Indent<'_>) -> String {
        match indent {
            Some(indent) if !items.is_empty() => {
                let gap = [self.lines.end, indent, self.step].concat();
                [open, &gap, &items.join(&format!(",{gap}")), self.lines.end, indent, close].concat()
            }
            _ => [open, &items.join(&format!(",{}", self.space)), close].concat(),
        }
    }
}
