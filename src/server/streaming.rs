//! A response whose body is sent while it is still being worked out.
//!
//! A short or quick body is held back until it is whole, so that a failure can still get its status code. After that a
//! failure breaks off the connection, and no client can take the part that it got for the whole.

use std::io::{self, Write};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use axum::body::{Body, Bytes};
use axum::http::HeaderMap;
use axum::response::Response;
use futures_util::{StreamExt, stream};
use tokio::runtime::Handle;
use tokio::sync::mpsc;
use tokio::task::JoinHandle;
use tokio::time::{Instant, timeout_at};

use super::reply::{Failure, Reply};

const HELD_BYTES: usize = 1 << 20;
const HELD_TIME: Duration = Duration::from_millis(300);
const WAITING_CHUNKS: usize = 8;

/// Where the work writes the body.
pub(super) struct Outgoing {
    headers: Arc<OnceLock<HeaderMap>>,
    chunks: mpsc::Sender<Bytes>,
    deadline: Option<Instant>,
}

impl Outgoing {
    /// Gives the headers, which must come before any of the body.
    pub(super) fn begin(&self, response: &Response) {
        self.headers.get_or_init(|| response.headers().clone());
    }
}

impl Write for Outgoing {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let sent = self.chunks.send(Bytes::copy_from_slice(bytes));
        // A client that does not read holds a thread no longer than one that waits.
        let sent = match self.deadline {
            Some(deadline) => Handle::current().block_on(timeout_at(deadline, sent))?,
            None => Handle::current().block_on(sent),
        };
        sent.map(|()| bytes.len()).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Dropping it stops the work.
struct Running {
    task: JoinHandle<Reply>,
    chunks: mpsc::Receiver<Bytes>,
}

impl Drop for Running {
    fn drop(&mut self) {
        self.task.abort();
    }
}

impl Running {
    /// The next part of the body, or how the work ended.
    async fn next(&mut self) -> Result<Bytes, Reply> {
        tokio::select! {
            biased;
            Some(chunk) = self.chunks.recv() => Ok(chunk),
            ended = &mut self.task => Err(ended.unwrap_or_else(|_| Err(Failure::bug()))),
        }
    }

    /// What was written just before the work ended.
    fn rest(&mut self) -> Vec<u8> {
        std::iter::from_fn(|| self.chunks.try_recv().ok()).flatten().collect()
    }
}

/// The work writes the body, and then gives a response with none.
pub(super) async fn respond<F>(deadline: Option<Instant>, work: impl FnOnce(Outgoing) -> F) -> Reply
where
    F: Future<Output = Reply> + Send + 'static,
{
    let headers = Arc::new(OnceLock::new());
    let (sender, chunks) = mpsc::channel(WAITING_CHUNKS);
    let task = tokio::spawn(work(Outgoing { headers: Arc::clone(&headers), chunks: sender, deadline }));
    let mut running = Running { task, chunks };
    let mut held = Vec::new();
    let mut held_until = None;
    while held.len() < HELD_BYTES {
        let next = match held_until {
            None => Ok(running.next().await),
            Some(moment) => timeout_at(moment, running.next()).await,
        };
        match next {
            Ok(Ok(chunk)) => held.extend(chunk),
            Ok(Err(reply)) => return reply.map(|response| response.map(|_| [held, running.rest()].concat().into())),
            Err(_elapsed) => break,
        }
        if !held.is_empty() {
            held_until.get_or_insert_with(|| Instant::now() + HELD_TIME);
        }
    }
    let rest = stream::unfold(Some(running), |running| async {
        let mut running = running?;
        Some(match running.next().await {
            Ok(chunk) => (Ok(chunk), Some(running)),
            Err(Ok(_)) => (Ok(running.rest().into()), None),
            Err(Err(_)) => (Err(io::Error::other("the answer was cut short")), None),
        })
    });
    let mut response = Response::new(Body::from_stream(stream::iter([Ok(held.into())]).chain(rest)));
    *response.headers_mut() = headers.get().cloned().unwrap_or_default();
    Ok(response)
}
