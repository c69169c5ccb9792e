//! One subset of each value space.

use std::array::from_fn;

use super::datatype::Datatype;
use super::duration::Parts;
use super::line::{Line, Operation};
use super::moment::MomentKind;
use super::scale::Scale;
use super::strings::Sequence;
use super::tagged::Tagged;
use super::value::{Datum, Value};
use super::words::Words;

#[derive(Debug, Clone, Default)]
pub(super) struct Regions {
    lines: [Line; Scale::COUNT],
    sequences: [Words; Sequence::ALL.len()],
    tagged: Tagged,
    // No facet divides these three infinite spaces.
    mixed_durations: bool,
    xml: bool,
    of_no_known_type: bool,
}

impl Regions {
    pub(super) fn of_datatype(datatype: Datatype) -> Self {
        let none = Self::default();
        let whole = |scales: &[Scale]| Self::default().with_lines(scales, &Line::FULL);
        match datatype {
            Datatype::Literal => none.complement(),
            Datatype::Real => whole(&Scale::REAL),
            Datatype::Rational => whole(&Scale::REAL[..3]),
            Datatype::Decimal => whole(&Scale::REAL[..2]),
            Datatype::Integer { min, max } => none.with_lines(&[Scale::Integer], &Line::between(min, max)),
            Datatype::Float(width) => whole(&[Scale::Float(width)]),
            Datatype::Boolean => whole(&[Scale::Boolean]),
            Datatype::Sequence(sequence) => none.with_words(sequence, Words::ALL),
            Datatype::DerivedString(words) => none.with_words(Sequence::String, words.clone()),
            Datatype::PlainLiteral => Self::of_datatype(Datatype::LangString).with_words(Sequence::String, Words::ALL),
            Datatype::LangString => none.with_tagged(Tagged::with_any_tag(Words::ALL)),
            Datatype::Moment(kind) => whole(&[false, true].map(|zoned| Scale::Moment { kind, zoned })),
            Datatype::DateTimeStamp => whole(&[Scale::Moment { kind: MomentKind::DateTime, zoned: true }]),
            Datatype::Duration(Parts::All) => Self { mixed_durations: true, ..whole(&[Scale::Months, Scale::Seconds]) },
            Datatype::Duration(Parts::DayTime) => whole(&[Scale::Seconds]),
            Datatype::Duration(Parts::YearMonth) => {
                whole(&[Scale::Months]).with_lines(&[Scale::Seconds], &Line::between(Some(0), Some(0)))
            }
            Datatype::Xml => Self { xml: true, ..none },
        }
    }

    pub(super) fn with_lines(mut self, scales: &[Scale], line: &Line) -> Self {
        for scale in scales {
            self.lines[scale.index()] = line.clone();
        }
        self
    }

    pub(super) fn with_words(mut self, sequence: Sequence, words: Words) -> Self {
        self.sequences[sequence as usize] = words;
        self
    }

    pub(super) fn with_tagged(self, tagged: Tagged) -> Self {
        Self { tagged, ..self }
    }

    pub(super) fn complement(&self) -> Self {
        Self {
            lines: self.lines.each_ref().map(Line::complement),
            sequences: self.sequences.each_ref().map(Words::complement),
            tagged: self.tagged.complement(),
            mixed_durations: !self.mixed_durations,
            xml: !self.xml,
            of_no_known_type: !self.of_no_known_type,
        }
    }

    pub(super) fn combine(&self, other: &Self, operation: Operation) -> Self {
        Self {
            lines: from_fn(|index| self.lines[index].combine(&other.lines[index], operation)),
            sequences: from_fn(|index| self.sequences[index].combine(&other.sequences[index], operation)),
            tagged: self.tagged.combine(&other.tagged, operation),
            mixed_durations: operation(self.mixed_durations, other.mixed_durations),
            xml: operation(self.xml, other.xml),
            of_no_known_type: operation(self.of_no_known_type, other.of_no_known_type),
        }
    }

    pub(super) fn contains(&self, value: &Value) -> bool {
        match &value.0 {
            Datum::Point { scale, at, .. } => self.lines[scale.index()].contains(at),
            Datum::Sequence(sequence, text) => self.sequences[*sequence as usize].contains(text),
            Datum::Tagged { text, tag } => self.tagged.contains(text, tag),
            Datum::MixedDuration(_) => self.mixed_durations,
            Datum::Xml(_) => self.xml,
        }
    }

    pub(super) fn has_at_most(&self, limit: u64) -> bool {
        self.tally(limit, None).is_some()
    }

    /// Every member, if there are at most `limit`.
    pub(super) fn members(&self, limit: u64) -> Option<Vec<Value>> {
        // Counting first spares building a long list only to drop it.
        self.tally(limit, None)?;
        let mut members = Vec::new();
        self.tally(limit, Some(&mut members))?;
        Some(members)
    }

    fn tally(&self, mut room: u64, mut members: Option<&mut Vec<Value>>) -> Option<()> {
        if self.of_no_known_type || self.xml || self.mixed_durations || !self.tagged.is_empty() {
            return None;
        }
        for (sequence, words) in Sequence::ALL.into_iter().zip(&self.sequences) {
            let count = words.count(sequence.letters(), room)?;
            room -= count;
            if count > 0
                && let Some(members) = &mut members
            {
                let texts = words.list(sequence.letters(), count).into_iter();
                members.extend(texts.map(|text| Value(Datum::Sequence(sequence, text.into()))));
            }
        }
        for scale in Scale::all() {
            scale.runs(&self.lines[scale.index()], &mut |run| {
                room = room.checked_sub(run.length)?;
                if let Some(members) = &mut members {
                    members.extend(run.places().map(|at| Value(Datum::Point { scale, at, zone: run.zone })));
                }
                Some(())
            })?;
        }
        Some(())
    }
}
