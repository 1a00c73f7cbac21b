//! HDF5 reads and waits, while the clients of the stores are asynchronous JavaScript. So they run
//! on a worker thread, which serves the reads of all other threads.

use std::iter::once;
use std::ops::Range;
use std::sync::mpsc::{SyncSender, sync_channel};

use napi::Status;
use napi::threadsafe_function::{ThreadsafeFunction, ThreadsafeFunctionCallMode};
use napi_derive::napi;
use parking_lot::RwLock;

use crate::pages::Fetcher;

type Server = ThreadsafeFunction<Fetch, (), Fetch, Status, false>;

static SERVER: RwLock<Option<Server>> = RwLock::new(None);

#[napi]
pub struct Fetch {
    pub object: u32,
    /// Whether a reader waits for its one range.
    pub is_awaited: bool,
    ranges: Vec<Range<u64>>,
    reply: Option<Reply>,
}

/// The reader's own buffer. It waits, and so leaves that alone, until `done` has sent or is dropped.
struct Reply {
    out: *mut [u8],
    done: SyncSender<Result<(), String>>,
}

// SAFETY: only the holder of a `Reply` touches its buffer.
unsafe impl Send for Reply {}

#[napi]
impl Fetch {
    #[napi]
    pub fn ranges(&self) -> Vec<(f64, f64)> {
        self.ranges.iter().map(|range| (range.start as f64, range.end as f64)).collect()
    }

    #[napi]
    pub fn answer(&mut self, bytes: &[u8]) {
        let Some(Reply { out, done }) = self.reply.take() else { return };
        if out.len() == bytes.len() {
            // SAFETY: the reader is still waiting for `done`.
            unsafe { &mut *out }.copy_from_slice(bytes);
            let _ = done.send(Ok(()));
        }
    }

    #[napi]
    pub fn fail(&mut self, reason: String) {
        self.reply.take().map(|reply| reply.done.send(Err(reason)));
    }
}

#[napi]
pub fn serve_fetches(server: ThreadsafeFunction<Fetch, (), Fetch, Status, false>) {
    *SERVER.write() = Some(server);
}

/// CRC-32, several times faster than Node's.
#[napi]
pub fn checksum(bytes: &[u8]) -> u32 {
    libdeflater::crc32(bytes)
}

/// An object that the worker has opened, by its number there.
pub struct Served(pub u32);

fn send(fetch: Fetch) -> bool {
    let call = |server: &Server| server.call(fetch, ThreadsafeFunctionCallMode::NonBlocking);
    SERVER.read().as_ref().map(call) == Some(Status::Ok)
}

impl Fetcher for Served {
    fn fetch(&self, offset: u64, out: &mut [u8]) -> Result<(), String> {
        let (done, answer) = sync_channel(1);
        let ranges = once(offset..offset + out.len() as u64).collect();
        let reply = Reply { out, done };
        send(Fetch { object: self.0, is_awaited: true, ranges, reply: Some(reply) })
            .then(|| answer.recv().ok())
            .flatten()
            .unwrap_or_else(|| Err("the thread that fetches has stopped".into()))
    }

    fn expect(&self, ranges: Vec<Range<u64>>) {
        send(Fetch { object: self.0, is_awaited: false, ranges, reply: None });
    }
}
