use std::io;
use std::ops::Range;
use std::sync::OnceLock;

/// Brings the bytes of an object that is not on this machine.
pub trait Fetcher: Send + Sync {
    /// Waits for the bytes, or for why they cannot be had.
    fn fetch(&self, range: Range<u64>) -> Result<Vec<u8>, String>;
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
            None if out.is_empty() => return Ok(()),
            None => self.fetcher.fetch(offset..offset + out.len() as u64),
        };
        let failure = match fetched {
            Ok(bytes) if bytes.len() == out.len() => {
                out.copy_from_slice(&bytes);
                return Ok(());
            }
            Ok(_) => "the answer has the wrong length".into(),
            Err(failure) => failure,
        };
        Err(io::Error::other(self.failure.get_or_init(|| failure).clone()))
    }
}
