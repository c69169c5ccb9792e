//! The value of `rdf:parseType="Literal"`: exclusive canonical XML, without comments.

use std::collections::BTreeMap;

use crate::syntax::reading::sink::Parse;
use crate::syntax::xml::{self, Element};

pub(super) fn canonical_content(element: &Element<'_>) -> Parse<String> {
    let mut out = String::new();
    content(element, &BTreeMap::from([("", "")]), &mut out)?;
    Ok(out)
}

fn content<'a>(element: &'a Element<'_>, declared: &BTreeMap<&'a str, &'a str>, out: &mut String) -> Parse<()> {
    for child in &element.children {
        xml::escape(out, &child.text_before, false)?;
        out.extend(["<", child.name.written]);
        let prefixed = child.attributes.iter().map(|attribute| &attribute.name).filter(|name| name.namespace.is_some());
        let mut new: BTreeMap<_, _> = prefixed
            .chain([&child.name])
            .map(|name| {
                (name.written.split_once(':').map_or("", |(prefix, _)| prefix), name.namespace.as_deref().unwrap_or(""))
            })
            .filter(|(prefix, namespace)| *prefix != "xml" && declared.get(prefix) != Some(namespace))
            .collect();
        for (prefix, namespace) in &new {
            xml::attribute(out, format!("xmlns:{prefix}").trim_end_matches(':'), namespace)?;
        }
        let mut attributes: Vec<_> = child.attributes.iter().collect();
        attributes.sort_by_key(|attribute| (attribute.name.namespace.as_deref(), attribute.name.local));
        for attribute in attributes {
            xml::attribute(out, attribute.name.written, &attribute.value)?;
        }
        out.push('>');
        for (prefix, namespace) in declared {
            new.entry(prefix).or_insert(namespace);
        }
        content(child, &new, out)?;
        out.extend(["</", child.name.written, ">"]);
    }
    Ok(xml::escape(out, &element.text, false)?)
}
