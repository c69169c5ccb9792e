//! Reads a text in any format.

use super::mishaps;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::store::Terms;
use crate::syntax::format::Format;
use crate::syntax::functional;
use crate::syntax::iri::Base;
use crate::syntax::jsonld;
use crate::syntax::limits;
use crate::syntax::manchester;
use crate::syntax::obo;
use crate::syntax::owlxml;
use crate::syntax::rdfxml;
use crate::syntax::reading::content::Content;
use crate::syntax::reading::sink::{Fault, Parse, Sink};
use crate::syntax::turtle;

/// A text, with what to call it and the IRI that it has.
#[derive(Clone, Copy)]
pub(crate) struct NamedText<'a> {
    pub(crate) name: &'a str,
    pub(crate) text: &'a str,
    pub(crate) location: &'a str,
}

/// What a text says, over a dictionary of its own.
pub(crate) struct Parsed {
    pub(crate) format: Format,
    pub(crate) terms: Terms,
    pub(crate) content: Content,
}

impl NamedText<'_> {
    /// Parses the text in the format given, or else in the one that it looks like.
    pub(crate) fn parse(self, format: Option<Format>, control: &Control) -> Result<Parsed> {
        limits::on_deep_stack(|| {
            let looks_like = Format::sniff(self.text);
            let first = self.parse_as(format.unwrap_or(looks_like), format.is_none(), control);
            let Err(Fault::Syntax { mut offset, mut message }) = first else {
                return first.map_err(|fault| fault.located(self.name, self.text));
            };
            if let Some((offset, mishap)) = mishaps::recognise(self.text, offset) {
                return Err(Fault::at(offset, mishap).located(self.name, self.text));
            }
            let has_directive = format != Some(Format::TriG) && self.text.trim_start().starts_with("@prefix");
            match format {
                None if looks_like == Format::Turtle => {
                    // The one that reads furthest is the one that the text was meant to be.
                    for relative in [Format::NQuads, Format::TriG] {
                        match self.parse_as(relative, false, control) {
                            Ok(parsed) => return Ok(parsed),
                            Err(Fault::Syntax { offset: later, message: its_own }) if later > offset => {
                                offset = later;
                                message = its_own;
                            }
                            Err(_) => {}
                        }
                    }
                    control.check()?;
                }
                Some(format) if format != looks_like && (looks_like != Format::Turtle || has_directive) => {
                    message += &format!(" (read as {}, but it looks like {})", format.title(), looks_like.title());
                }
                _ => {}
            }
            Err::<_, Error>(Fault::at(offset, message).located(self.name, self.text))
        })
    }

    fn parse_as(self, mut format: Format, is_guess: bool, control: &Control) -> Parse<Parsed> {
        let mut sink = Sink::new(control);
        let base = Base::at_location(self.location);
        match format {
            Format::Turtle | Format::TriG | Format::NTriples | Format::NQuads => {
                match turtle::parse(self.text, format, base, &mut sink)? {
                    Some(offset) if format.is_line_based() => {
                        let message =
                            format!("this is Turtle, which {} does not allow; name the file .ttl", format.title());
                        return Err(Fault::at(offset, message));
                    }
                    None if is_guess && !sink.content.triples.is_empty() && !sink.content.uses_location => {
                        format = Format::NTriples;
                    }
                    _ => {}
                }
            }
            Format::RdfXml => rdfxml::parse(self.text, &base, &mut sink)?,
            Format::JsonLd => jsonld::parse(self.text, self.location, &mut sink)?,
            Format::Functional => functional::parse(self.text, &base, &mut sink)?,
            Format::OwlXml => owlxml::parse(self.text, &base, &mut sink)?,
            Format::Manchester => manchester::parse(self.text, &base, &mut sink)?,
            Format::Obo => obo::parse(self.text, &base, &mut sink)?,
        }
        if self.text.trim_start().is_empty() {
            sink.content.warnings.push((0, "the text is empty".into()));
        }
        let (terms, content) = sink.finish();
        Ok(Parsed { format, terms, content })
    }
}
