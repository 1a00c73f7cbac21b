use std::io;
use std::ops::Range;
use std::sync::OnceLock;

/// Brings the bytes of an object that is not on this machine.
pub trait Fetcher: Send + Sync {
    /// Waits until `out` is filled, or for why it cannot be.
    fn fetch(&self, offset: u64, out: &mut [u8]) -> Result<(), String>;
    /// These will be asked for soon. It does not wait.
    fn expect(&self, ranges: Vec<Range<u64>>);
}

/// Its first failure lasts. Much is read on trial, such as whether an object has a layout, and a
/// failure that passed there would let the reader go on with a wrong idea of the file.
pub struct Remote {
    pub(super) fetcher: Box<dyn Fetcher>,
    pub failure: OnceLock<String>,
}

impl Remote {
    pub(super) fn read(&self, offset: u64, out: &mut [u8]) -> io::Result<()> {
        let fetched = match self.failure.get() {
            Some(failure) => Err(failure.clone()),
            None if out.is_empty() => Ok(()),
            None => self.fetcher.fetch(offset, out),
        };
        fetched.map_err(|failure| io::Error::other(self.failure.get_or_init(|| failure).clone()))
    }
}
