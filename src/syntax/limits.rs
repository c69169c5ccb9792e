//! The bounds on what a file may ask of the machine. docs/formats.md states them.

/// Levels of brackets or elements.
pub(crate) const NESTING: usize = 2_000;
/// Levels of triple terms. Each annotation of a triple copies those in it.
pub(crate) const TRIPLE_TERM_NESTING: usize = 32;
/// Levels of JSON objects and arrays. Expanding JSON-LD takes time quadratic in them.
pub(crate) const JSON_NESTING: usize = 256;
/// Levels of XML entities that refer to entities.
pub(crate) const ENTITY_NESTING: usize = 32;
/// Any document may grow by this many bytes through entities.
pub(crate) const ENTITY_ALLOWANCE: usize = 16 << 20;
/// Beyond the allowance, entities may add this many times the size of the document.
pub(crate) const ENTITY_RATIO: usize = 16;
/// Any gzip stream may give this many bytes.
pub(crate) const GZIP_ALLOWANCE: u64 = 64 << 20;
/// Beyond the allowance, each compressed byte may give this many.
pub(crate) const GZIP_RATIO: u64 = 200;
/// No gzip stream may give more.
pub(crate) const GZIP_TOTAL: u64 = 16 << 30;

/// Runs recursive work on a stack that has room for [`NESTING`] levels, whatever thread calls.
pub(crate) fn on_deep_stack<T: Send>(work: impl FnOnce() -> crate::error::Result<T> + Send) -> crate::error::Result<T> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(NESTING * (24 << 10)).spawn_scoped(scope, work);
        let thread = thread.map_err(|error| crate::error::Error::Limit(format!("cannot start a thread: {error}")))?;
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
