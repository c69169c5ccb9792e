//! The body of a request, read within limits.

use std::time::Duration;

use axum::body::{Body, Bytes, HttpBody};
use axum::http::StatusCode;
use tokio::time::timeout;

use super::reply::Failure;

/// How much of an unwanted body is read to keep its connection open, and for how long.
const DISCARDED_BYTES: usize = 64 << 10;
const DISCARDING_TIME: Duration = Duration::from_secs(1);

pub(super) enum Incoming {
    Unread(Body),
    Whole,
    Partial,
}

impl Incoming {
    pub(super) async fn read(&mut self, max_bytes: usize, time: Duration) -> Result<Bytes, Failure> {
        let Self::Unread(body) = self else { return Ok(Bytes::new()) };
        let body = std::mem::take(body);
        *self = Self::Partial;
        let too_large = || {
            let message = format!("the body is cut off, or over the limit of {} MiB", max_bytes >> 20);
            Failure::new(StatusCode::PAYLOAD_TOO_LARGE, "too-large", message)
        };
        if body.size_hint().lower() > max_bytes as u64 {
            return Err(too_large());
        }
        let too_slow = |_| Failure::new(StatusCode::REQUEST_TIMEOUT, "timeout", "the body did not arrive in time");
        let bytes = timeout(time, axum::body::to_bytes(body, max_bytes)).await.map_err(too_slow)?;
        bytes.inspect(|_| *self = Self::Whole).map_err(|_| too_large())
    }

    /// Discards a short body that was not wanted. Tells whether the connection can carry another request.
    pub(super) async fn finish(mut self) -> bool {
        _ = self.read(DISCARDED_BYTES, DISCARDING_TIME).await;
        matches!(self, Self::Whole)
    }
}
