//! Reading and sizing that a damaged chunk cannot push out of bounds.

use super::MAX_CHUNK;
use crate::error::{Error, Result};

pub fn damaged() -> Error {
    Error::new("the chunk is damaged")
}

pub fn ensure(condition: bool) -> Result<()> {
    if condition { Ok(()) } else { Err(damaged()) }
}

pub fn within_limit(size: usize) -> Result<usize> {
    if size <= MAX_CHUNK { Ok(size) } else { Err(Error::new("the chunk is larger than 2 GiB")) }
}

pub fn zeroed(size: usize) -> Result<Vec<u8>> {
    Ok(vec![0; within_limit(size)?])
}

/// The bytes that are left to read.
pub struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn at(bytes: &'a [u8], offset: usize) -> Result<Self> {
        bytes.get(offset..).map(Self).ok_or_else(damaged)
    }

    pub fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.0.split_off(..count).ok_or_else(damaged)
    }

    pub fn array<const N: usize>(&mut self) -> Result<[u8; N]> {
        self.take(N)?.try_into().map_err(|_| damaged())
    }

    pub fn le32(&mut self) -> Result<usize> {
        Ok(u32::from_le_bytes(self.array()?) as usize)
    }

    pub fn be32(&mut self) -> Result<usize> {
        Ok(u32::from_be_bytes(self.array()?) as usize)
    }

    pub fn be64(&mut self) -> Result<usize> {
        usize::try_from(u64::from_be_bytes(self.array()?)).map_err(|_| damaged())
    }
}
