//! Writing the rows of an answer in a standard format, one at a time.

use std::cell::RefCell;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use oxrdf::{LiteralRef, NamedOrBlankNodeRef, TermRef, TripleRef};
use oxrdfio::{JsonLdProfileSet, RdfFormat, RdfSerializer, WriterQuadSerializer};
use sparesults::{QueryResultsFormat, QueryResultsSerializer, WriterSolutionsSerializer};

use super::options::ResultsFormat;
use crate::sparql::Form;
use crate::store::Prefixes;

/// Rows are passed on when there are this many bytes of them, or when none has been for this long.
const CHUNK_BYTES: usize = 64 << 10;
const CHUNK_TIME: Duration = Duration::from_millis(50);

/// Text that a serialiser has made and the writer has yet to get.
#[derive(Default)]
pub(super) struct Pending(RefCell<Vec<u8>>);

impl Write for &Pending {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

enum Serializer<'a> {
    Boolean(QueryResultsSerializer, bool),
    Table(WriterSolutionsSerializer<&'a Pending>, Vec<oxrdf::Variable>),
    Graph(WriterQuadSerializer<&'a Pending>),
}

/// It writes whole rows only, and nothing before the first.
pub(super) struct RowWriter<'a, W> {
    serializer: Serializer<'a>,
    is_for_spreadsheet: bool,
    pending: &'a Pending,
    writer: W,
    last_sent: Option<Instant>,
}

impl<'a, W: Write> RowWriter<'a, W> {
    pub(super) fn new(
        writer: W,
        pending: &'a Pending,
        form: &Form,
        format: ResultsFormat,
        prefixes: &Prefixes,
    ) -> io::Result<Self> {
        let table = |format: QueryResultsFormat| {
            let serializer = QueryResultsSerializer::from_format(format);
            if *form == Form::Boolean {
                return Ok(Serializer::Boolean(serializer, false));
            }
            let variables = form.variables();
            Ok(Serializer::Table(serializer.serialize_solutions_to_writer(pending, variables.clone())?, variables))
        };
        let graph = |format: RdfFormat| {
            if *form != Form::Graph {
                let message = "only the answer to CONSTRUCT or DESCRIBE can be written as RDF";
                return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
            }
            Ok(Serializer::Graph(graph_serializer(format, prefixes).for_writer(pending)))
        };
        let serializer = match format {
            ResultsFormat::Json => table(QueryResultsFormat::Json),
            ResultsFormat::Xml => table(QueryResultsFormat::Xml),
            ResultsFormat::Csv | ResultsFormat::Spreadsheet => table(QueryResultsFormat::Csv),
            ResultsFormat::Tsv => table(QueryResultsFormat::Tsv),
            ResultsFormat::Turtle => graph(RdfFormat::Turtle),
            ResultsFormat::NTriples => graph(RdfFormat::NTriples),
            ResultsFormat::RdfXml => graph(RdfFormat::RdfXml),
            ResultsFormat::JsonLd => graph(RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() }),
        }?;
        Ok(Self {
            serializer,
            is_for_spreadsheet: format == ResultsFormat::Spreadsheet,
            pending,
            writer,
            last_sent: None,
        })
    }

    pub(super) fn row(&mut self, row: &[Option<TermRef<'_>>]) -> io::Result<()> {
        match &mut self.serializer {
            Serializer::Boolean(_, answer) => *answer = true,
            Serializer::Table(serializer, variables) if self.is_for_spreadsheet => {
                let texts: Vec<Option<String>> = row.iter().map(|&term| as_harmless_text(term?)).collect();
                let cells = row.iter().zip(&texts).map(|(&term, text)| match text {
                    Some(text) => Some(LiteralRef::new_simple_literal(text).into()),
                    None => term,
                });
                serializer
                    .serialize(variables.iter().zip(cells).filter_map(|(variable, term)| Some((variable, term?))))?;
            }
            Serializer::Table(serializer, variables) => {
                serializer
                    .serialize(variables.iter().zip(row).filter_map(|(variable, &term)| Some((variable, term?))))?;
            }
            Serializer::Graph(serializer) => {
                if let Some(triple) = triple_of(row) {
                    serializer.serialize_triple(triple)?;
                }
            }
        }
        let is_due = self.last_sent.is_none_or(|sent| sent.elapsed() >= CHUNK_TIME);
        if is_due || self.pending.0.borrow().len() >= CHUNK_BYTES {
            send(self.pending, &mut self.writer)?;
            self.last_sent = Some(Instant::now());
        }
        Ok(())
    }

    pub(super) fn finish(mut self) -> io::Result<()> {
        match self.serializer {
            Serializer::Boolean(serializer, answer) => serializer.serialize_boolean_to_writer(self.pending, answer)?,
            Serializer::Table(serializer, _) => serializer.finish()?,
            Serializer::Graph(serializer) => serializer.finish()?,
        };
        send(self.pending, &mut self.writer)
    }
}

fn send(pending: &Pending, writer: &mut impl Write) -> io::Result<()> {
    let mut bytes = pending.0.borrow_mut();
    writer.write_all(&bytes)?;
    bytes.clear();
    writer.flush()
}

fn graph_serializer(format: RdfFormat, prefixes: &Prefixes) -> RdfSerializer {
    let plain = || RdfSerializer::from_format(format);
    if format != RdfFormat::Turtle {
        return plain();
    }
    prefixes
        .iter()
        .try_fold(plain(), |it, (name, namespace)| it.with_prefix(name, namespace))
        .unwrap_or_else(|_| plain())
}

fn triple_of<'a>(row: &[Option<TermRef<'a>>]) -> Option<TripleRef<'a>> {
    let [Some(subject), Some(TermRef::NamedNode(predicate)), Some(object)] = *row else { return None };
    let subject: NamedOrBlankNodeRef<'a> = match subject {
        TermRef::NamedNode(iri) => iri.into(),
        TermRef::BlankNode(node) => node.into(),
        TermRef::Literal(_) => return None,
    };
    Some(TripleRef::new(subject, predicate, object))
}

/// The text of a cell behind an apostrophe, if a spreadsheet would take it for a formula.
fn as_harmless_text(term: TermRef<'_>) -> Option<String> {
    let text = match term {
        TermRef::Literal(literal) => literal.value(),
        TermRef::NamedNode(iri) => iri.as_str(),
        TermRef::BlankNode(_) => return None,
    };
    text.trim_start().starts_with(['=', '+', '-', '@']).then(|| format!("'{text}"))
}
