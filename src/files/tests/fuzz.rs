//! Mutates the samples. Whatever results is refused with a place, or can be edited and written in every format.

use super::edits::random_edit;
use super::*;
use crate::error::Error;

const TOKENS: [&str; 41] = [
    "<",
    ">",
    "\"",
    "'",
    "\"\"\"",
    "\\",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ".",
    ";",
    ",",
    ":",
    "#",
    "_:",
    "@",
    "^^",
    "&",
    "&#0;",
    "</",
    "/>",
    "<!--",
    "<![CDATA[",
    "\r",
    "\n",
    " ",
    "é",
    "\u{FEFF}",
    "\u{1F600}",
    "\0",
    "%",
    "\\u",
    "0",
    "-",
    "?",
    "=",
    "not ",
    "!",
];

pub(super) fn mutate(text: &str, random: &mut fastrand::Rng) -> String {
    let mut text = text.to_owned();
    for _ in 0..random.usize(1..=3) {
        let span = |random: &mut fastrand::Rng| {
            let start = text.floor_char_boundary(random.usize(..=text.len()));
            let rest = &text[start..];
            match random.u8(..3) {
                0 => start..text.floor_char_boundary(start + random.usize(..12)),
                kind => {
                    // A whole word or line keeps the text valid more often.
                    let mut ends = rest.match_indices(if kind == 1 { ' ' } else { '\n' }).map(|(at, _)| start + at);
                    let first = ends.next().unwrap_or(text.len());
                    first..ends.next().unwrap_or(text.len())
                }
            }
        };
        let target = span(random);
        let other = text[span(random)].to_owned();
        match random.u8(..12) {
            0 => text.truncate(target.start),
            1..=3 => text.replace_range(target, ""),
            4..=6 => text.insert_str(target.start, TOKENS[random.usize(..TOKENS.len())]),
            7..=9 => text.replace_range(target, &other),
            _ => text.insert_str(target.start, &other),
        }
    }
    text
}

pub(super) fn examine(text: &str, format: Format, random: &mut fastrand::Rng) {
    let loaded = match read(text, format) {
        Ok(loaded) => loaded,
        Err(Error::Syntax { .. } | Error::Input(_)) => return,
        Err(error) => panic!("{error}"),
    };
    if matches!(format, Format::Turtle | Format::NTriples | Format::TriG | Format::NQuads)
        && let Some(quads) = peer(text, format, "file:///sample")
    {
        assert_eq!(digest(&loaded), peer_digest(&quads), "Oxigraph reads it otherwise");
    }
    let edit = random_edit(&loaded, random);
    for target in [format, Format::ALL[random.usize(..Format::ALL.len())]] {
        let (written, _, dataset) = match write(&loaded, &edit, target) {
            Ok(result) => result,
            Err(Error::Input(_)) => continue,
            Err(error) => panic!("{error}"),
        };
        let again =
            read(&written, target).unwrap_or_else(|error| panic!("{error} in the {target} written:\n{written}"));
        if Format::ALL[..6].contains(&target) {
            assert_eq!(digest(&again), Digest::of(&loaded.terms, dataset.quads()), "the {target} written:\n{written}");
        }
    }
}

#[test]
fn mutated_texts_are_refused_or_handled() {
    let samples = samples();
    for seed in rounds(600) {
        let mut random = fastrand::Rng::with_seed(seed);
        let (format, sample) = &samples[random.usize(..samples.len())];
        let text = mutate(sample, &mut random);
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| examine(&text, *format, &mut random)));
        assert!(outcome.is_ok(), "seed {seed}, {format}:\n{text}");
    }
}
