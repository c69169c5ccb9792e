//! `rdf:XMLLiteral`. Two literals are one value when they differ only in attribute order, quoting,
//! white space inside tags, empty-element tags, character references, CDATA sections, or the
//! place of namespace declarations.

use std::fmt::Write;

use quick_xml::NsReader;
use quick_xml::events::{BytesStart, Event};
use quick_xml::name::{QName, ResolveResult};

/// A key that is equal for equal values, or `None` if the text is not well-formed XML content.
pub(super) fn canonical(text: &str) -> Option<String> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut reader = NsReader::from_str(&text);
    reader.config_mut().expand_empty_elements = true;
    let mut key = String::new();
    let mut depth = 0usize;
    loop {
        match reader.read_event().ok()? {
            Event::Start(start) => {
                depth += 1;
                write!(key, "<{} {:?}>", name(&reader, start.name(), false)?, attributes(&reader, &start)?).ok()?;
            }
            Event::End(_) => {
                depth = depth.checked_sub(1)?;
                key.push_str("</>");
            }
            Event::Text(text) => key.push_str(&quick_xml::escape::escape(text.unescape().ok()?)),
            Event::CData(data) => key.push_str(&quick_xml::escape::escape(str::from_utf8(&data).ok()?)),
            Event::Comment(comment) => write!(key, "<!--{}-->", str::from_utf8(&comment).ok()?).ok()?,
            Event::PI(instruction) => write!(key, "<?{}?>", str::from_utf8(&instruction).ok()?).ok()?,
            Event::Eof => return (depth == 0).then_some(key),
            Event::Empty(_) | Event::Decl(_) | Event::DocType(_) => return None,
        }
    }
}

fn attributes(reader: &NsReader<&[u8]>, start: &BytesStart<'_>) -> Option<Vec<(String, String)>> {
    let mut pairs = Vec::new();
    for attribute in start.attributes() {
        let attribute = attribute.ok()?;
        if attribute.key.as_namespace_binding().is_none() {
            let spaced = str::from_utf8(&attribute.value).ok()?.replace(['\t', '\n'], " ");
            pairs.push((name(reader, attribute.key, true)?, quick_xml::escape::unescape(&spaced).ok()?.into_owned()));
        }
    }
    pairs.sort_unstable();
    Some(pairs)
}

fn name(reader: &NsReader<&[u8]>, name: QName<'_>, is_attribute: bool) -> Option<String> {
    let namespace = match reader.resolve(name, is_attribute).0 {
        ResolveResult::Bound(namespace) => str::from_utf8(namespace.0).ok()?,
        ResolveResult::Unbound | ResolveResult::Unknown(_) => "",
    };
    let name = str::from_utf8(name.0).ok().filter(|name| !name.is_empty())?;
    Some(format!("{namespace:?}{name}"))
}
