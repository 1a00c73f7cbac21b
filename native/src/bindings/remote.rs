//! HDF5 reads and waits, while the clients of the stores are asynchronous JavaScript. So they run
//! on a worker thread, which serves the reads of all other threads.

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
    reply: Option<SyncSender<Result<Vec<u8>, String>>>,
}

#[napi]
impl Fetch {
    #[napi]
    pub fn ranges(&self) -> Vec<(f64, f64)> {
        self.ranges.iter().map(|range| (range.start as f64, range.end as f64)).collect()
    }

    #[napi]
    pub fn answer(&mut self, bytes: &[u8]) {
        self.reply.take().map(|reply| reply.send(Ok(bytes.to_vec())));
    }

    #[napi]
    pub fn fail(&mut self, reason: String) {
        self.reply.take().map(|reply| reply.send(Err(reason)));
    }
}

#[napi]
pub fn serve_fetches(server: ThreadsafeFunction<Fetch, (), Fetch, Status, false>) {
    *SERVER.write() = Some(server);
}

/// An object that the worker has opened, by its number there.
pub struct Served(pub u32);

fn send(fetch: Fetch) -> bool {
    let call = |server: &Server| server.call(fetch, ThreadsafeFunctionCallMode::NonBlocking);
    SERVER.read().as_ref().map(call) == Some(Status::Ok)
}

impl Fetcher for Served {
    fn fetch(&self, range: Range<u64>) -> Result<Vec<u8>, String> {
        let (reply, answer) = sync_channel(1);
        let ranges = vec![range];
        send(Fetch { object: self.0, is_awaited: true, ranges, reply: Some(reply) })
            .then(|| answer.recv().ok())
            .flatten()
            .unwrap_or_else(|| Err("the thread that fetches has stopped".into()))
    }

    fn expect(&self, ranges: Vec<Range<u64>>) {
        send(Fetch { object: self.0, is_awaited: false, ranges, reply: None });
    }
}
