use std::fs::{self, File};
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use parking_lot::{MappedRwLockReadGuard, RwLock, RwLockReadGuard};
use same_file::Handle;

use super::lock::{self, Lock};
use super::remote::{Fetcher, Remote};

/// A file on disk, held open for reading, or a remote object in its place.
pub struct Disk {
    path: PathBuf,
    /// Emptied by `close`, since snapshots may outlive it until JavaScript collects them.
    handle: RwLock<Option<Handle>>,
    length: u64,
    remote: Option<Remote>,
}

impl Disk {
    pub fn open(path: &Path) -> io::Result<Self> {
        // Opening a named pipe would wait for a writer.
        if !fs::metadata(path)?.is_file() {
            return Err(io::Error::other("not a regular file"));
        }

        let file = File::open(path)?;
        let length = file.metadata()?.len();
        let handle = RwLock::new(Some(Handle::from_file(file)?));
        Ok(Self { path: path.to_owned(), handle, length, remote: None })
    }

    /// What lies beneath a file that does not exist yet.
    pub fn none() -> Self {
        Self { path: "new file".into(), handle: RwLock::new(None), length: 0, remote: None }
    }

    pub fn fetched(length: u64, fetcher: Box<dyn Fetcher>) -> Self {
        let remote = Some(Remote { fetcher, failure: OnceLock::new() });
        Self { path: "remote file".into(), length, remote, ..Self::none() }
    }

    pub fn remote(&self) -> Option<&Remote> {
        self.remote.as_ref()
    }

    /// Lets a remote object fetch these side by side, before they are read one by one.
    pub fn expect(&self, ranges: impl Iterator<Item = Range<u64>>) {
        if let Some(remote) = &self.remote {
            remote.fetcher.expect(ranges.collect());
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The length at the time of opening.
    pub fn length(&self) -> u64 {
        self.length
    }

    pub fn is_same_file(&self, other: &Self) -> bool {
        matches!((self.handle(), other.handle()), (Ok(ours), Ok(theirs)) if *ours == *theirs)
    }

    /// Fills `out`, with zeros past the end of the file.
    pub fn read(&self, mut offset: u64, mut out: &mut [u8]) -> io::Result<()> {
        if let Some(remote) = &self.remote {
            let there = self.length.saturating_sub(offset).min(out.len() as u64) as usize;
            out[there..].fill(0);
            return remote.read(offset, &mut out[..there]);
        }

        while !out.is_empty() {
            match read_at(self.handle()?.as_file(), out, offset) {
                Ok(0) if offset < self.length => {
                    return Err(io::Error::other("another program has shortened the file"));
                }
                Ok(0) => break,
                Ok(count) => {
                    offset += count as u64;
                    out = &mut out[count..];
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }

        out.fill(0);
        Ok(())
    }

    pub fn lock(&self, wanted: Lock) -> io::Result<bool> {
        Ok(lock::set(self.handle()?.as_file(), wanted))
    }

    pub fn close(&self) {
        self.handle.write().take();
    }

    fn handle(&self) -> io::Result<MappedRwLockReadGuard<'_, Handle>> {
        RwLockReadGuard::try_map(self.handle.read_recursive(), Option::as_ref)
            .map_err(|_| io::Error::other("the file is closed"))
    }
}

#[cfg(unix)]
fn read_at(file: &File, out: &mut [u8], offset: u64) -> io::Result<usize> {
    std::os::unix::fs::FileExt::read_at(file, out, offset)
}

#[cfg(windows)]
fn read_at(file: &File, out: &mut [u8], offset: u64) -> io::Result<usize> {
    std::os::windows::fs::FileExt::seek_read(file, out, offset)
}

#[cfg(unix)]
fn write_at(file: &File, bytes: &[u8], offset: u64) -> io::Result<usize> {
    std::os::unix::fs::FileExt::write_at(file, bytes, offset)
}

#[cfg(windows)]
fn write_at(file: &File, bytes: &[u8], offset: u64) -> io::Result<usize> {
    std::os::windows::fs::FileExt::seek_write(file, bytes, offset)
}

/// Repeats `step`, which takes how much is done, until `size` bytes are.
fn fully(size: usize, mut step: impl FnMut(usize) -> io::Result<usize>) -> io::Result<()> {
    let mut done = 0;
    while done < size {
        match step(done) {
            Ok(0) => return Err(io::ErrorKind::UnexpectedEof.into()),
            Ok(count) => done += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}

pub(super) fn read_exact_at(file: &File, out: &mut [u8], offset: u64) -> io::Result<()> {
    fully(out.len(), |done| read_at(file, &mut out[done..], offset + done as u64))
}

pub(super) fn write_all_at(file: &File, bytes: &[u8], offset: u64) -> io::Result<()> {
    fully(bytes.len(), |done| write_at(file, &bytes[done..], offset + done as u64))
}
