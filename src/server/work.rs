//! Runs the work of a request on a thread, within its limits, and stops it if the client goes away.

use std::time::Duration;

use tokio::time::{Instant, timeout};

use super::app::Turn;
use super::reply::{Failure, Reply};
use crate::control::Control;
use crate::error::Error;

const TICK: Duration = Duration::from_millis(50);
/// Waking a sleeping thread takes as long as a small update does, so the reply is first awaited awake.
const AWAKE: Duration = Duration::from_millis(1);
/// The time that work gets, after its limit, to report what it has found.
const GRACE: Duration = Duration::from_secs(5);

/// A connection that closes drops the future that holds this.
struct Leash {
    control: Control,
    turn: Option<Turn>,
}

impl Leash {
    /// Tells whether the work is now sure to change nothing, which it is not once it has begun to commit.
    fn abandon(&self) -> bool {
        self.control.cancel();
        self.turn.as_ref().is_none_or(|turn| turn.take().is_some())
    }
}

impl Drop for Leash {
    fn drop(&mut self) {
        self.abandon();
    }
}

pub(super) async fn run(
    control: Control,
    turn: Option<Turn>,
    deadline: Option<Instant>,
    memory_bytes: usize,
    work: impl FnOnce() -> Reply + Send + 'static,
) -> Reply {
    let leash = Leash { control, turn };
    let mut task = tokio::task::spawn_blocking(work);
    let start = Instant::now();
    while !task.is_finished() && start.elapsed() < AWAKE {
        // The work may be waiting for this very core.
        std::thread::yield_now();
        tokio::task::yield_now().await;
    }
    let mut memory_at_start = None;
    let mut is_too_large = false;
    let reply = loop {
        if let Ok(ended) = timeout(TICK, &mut task).await {
            break ended.unwrap_or_else(|_| Err(Failure::bug()));
        }
        if resident_bytes().is_some_and(|now| now.saturating_sub(*memory_at_start.get_or_insert(now)) > memory_bytes) {
            is_too_large = true;
            leash.control.cancel();
        }
        if deadline.is_some_and(|deadline| deadline.elapsed() > GRACE) && leash.abandon() {
            break Err(Error::TimedOut.into());
        }
    };
    let too_large = || Error::Limit(format!("the request was stopped, as it took over {} MiB", memory_bytes >> 20));
    reply.map_err(|failure| if is_too_large && failure.is_cut_short() { too_large().into() } else { failure })
}

/// Known on Linux only.
fn resident_bytes() -> Option<usize> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?.split_whitespace().next()?;
    kibibytes.parse::<usize>().ok()?.checked_mul(1024)
}
