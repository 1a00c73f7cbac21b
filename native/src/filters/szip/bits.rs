//! Streams of bits, the highest of each byte first. A count in unary is that many zeros and a one.

use crate::error::Result;
use crate::filters::bytes::damaged;

pub struct BitReader<'a> {
    bytes: std::slice::Iter<'a, u8>,
    held: u64,
    count: u32,
}

impl<'a> BitReader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes: bytes.iter(), held: 0, count: 0 }
    }

    /// At most 32 bits.
    pub fn read(&mut self, bits: u32) -> Result<u64> {
        while self.count < bits {
            self.held = self.held << 8 | u64::from(*self.bytes.next().ok_or_else(damaged)?);
            self.count += 8;
        }
        self.count -= bits;
        Ok(self.held >> self.count & ((1 << bits) - 1))
    }

    pub fn unary(&mut self) -> Result<u64> {
        let mut zeros = 0;
        while self.read(1)? == 0 {
            zeros += 1;
        }
        Ok(zeros)
    }
}

#[derive(Default)]
pub struct BitWriter {
    bytes: Vec<u8>,
    held: u64,
    count: u32,
}

impl BitWriter {
    /// The low bits of `value`, at most 32.
    pub fn write(&mut self, value: u64, bits: u32) {
        self.held = self.held << bits | value & ((1 << bits) - 1);
        self.count += bits;
        while self.count >= 8 {
            self.count -= 8;
            self.bytes.push((self.held >> self.count) as u8);
        }
    }

    pub fn unary(&mut self, zeros: u64) {
        (0..zeros).for_each(|_| self.write(0, 1));
        self.write(1, 1);
    }

    pub fn finish(mut self) -> Vec<u8> {
        self.write(0, (8 - self.count) % 8);
        self.bytes
    }
}
