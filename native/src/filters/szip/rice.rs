//! Codes one line. Each block starts with an id for how it is coded: as a run of zero blocks, as
//! pairs of small numbers, with its low bits split off, or plainly. With prediction, the line's
//! first sample is stored as it is, and every other as its distance from the one before.

use super::bits::{BitReader, BitWriter};
use crate::error::{Error, Result};
use crate::filters::bytes::ensure;

/// No run of zero blocks crosses a multiple of this.
const SEGMENT: usize = 64;
const REST_OF_SEGMENT: u64 = 4;

pub struct Coder {
    pub bits: u32,
    /// Samples in a block, and blocks in a line.
    pub block: usize,
    pub blocks: usize,
    pub predicts: bool,
}

impl Coder {
    fn id_bits(&self) -> u32 {
        3 + u32::from(self.bits > 8) + u32::from(self.bits > 16)
    }

    fn plain_id(&self) -> u64 {
        (1 << self.id_bits()) - 1
    }

    fn largest(&self) -> u64 {
        (1 << self.bits) - 1
    }

    fn blocks_left_in_segment(&self, block: usize) -> usize {
        (self.blocks - block).min(SEGMENT - block % SEGMENT)
    }

    /// At least `count` samples.
    pub fn read_line(&self, stream: &mut BitReader, count: usize) -> Result<Vec<u64>> {
        let mut line = Vec::with_capacity(self.blocks * self.block);
        while line.len() < count {
            self.read_block(stream, &mut line)?;
        }
        ensure(line.iter().all(|&number| number <= self.largest()))?;

        for at in (1..line.len()).filter(|_| self.predicts) {
            line[at] = self.moved(line[at - 1], line[at]);
        }
        Ok(line)
    }

    fn read_block(&self, stream: &mut BitReader, line: &mut Vec<u64>) -> Result<()> {
        let start = line.len();
        let end = start + self.block;
        let id = stream.read(self.id_bits())?;
        let is_paired = id == 0 && stream.read(1)? == 1;
        if self.predicts && start == 0 {
            line.push(stream.read(self.bits)?);
        }

        let coded = line.len()..end;
        if is_paired {
            while line.len() < end {
                let code = stream.unary()?;
                let sum = ((8 * code + 1).isqrt() - 1) / 2;
                let second = code - sum * (sum + 1) / 2;
                // The sample that is stored as it is takes the first place of its pair.
                if line.len().is_multiple_of(2) {
                    line.push(sum - second);
                }
                line.push(second);
            }
        } else if id == 0 {
            let left = self.blocks_left_in_segment(start / self.block);
            let run = match stream.unary()? {
                REST_OF_SEGMENT => left,
                code => code as usize + usize::from(code < REST_OF_SEGMENT),
            };
            ensure(run <= self.blocks - start / self.block)?;
            line.resize(start + run * self.block, 0);
        } else if id == self.plain_id() {
            for _ in coded {
                line.push(stream.read(self.bits)?);
            }
        } else {
            let low_bits = id as u32 - 1;
            for _ in coded.clone() {
                line.push(stream.unary()? << low_bits);
            }
            for number in &mut line[coded] {
                *number |= stream.read(low_bits)?;
            }
        }
        Ok(())
    }

    /// Distances alternate down and up while there is room both ways, and then go on one way.
    fn moved(&self, from: u64, distance: u64) -> u64 {
        let room = from.min(self.largest() - from);
        match (distance <= 2 * room, distance % 2) {
            (true, 0) => from + distance / 2,
            (true, _) => from - distance.div_ceil(2),
            _ if room == from => distance,
            _ => self.largest() - distance,
        }
    }

    fn distance(&self, from: u64, to: u64) -> u64 {
        let (room, gap) = (from.min(self.largest() - from), from.abs_diff(to));
        if gap > room { room + gap } else { 2 * gap - u64::from(to < from) }
    }

    /// A whole line. Pairs would save at most a bit a sample, and are not written.
    pub fn write_line(&self, stream: &mut BitWriter, samples: &[u64]) -> Result<()> {
        if samples.iter().any(|&sample| sample > self.largest()) {
            return Err(Error::new(format!("a value has more than {} bits", self.bits)));
        }
        let mut line = samples.to_vec();
        for at in (1..line.len()).filter(|_| self.predicts) {
            line[at] = self.distance(samples[at - 1], samples[at]);
        }

        let first = usize::from(self.predicts);
        let coded = |block: usize| &line[first.max(block * self.block)..(block + 1) * self.block];

        let mut block = 0;
        while block < self.blocks {
            let left = self.blocks_left_in_segment(block);
            let is_zero = |block: &usize| coded(*block).iter().all(|&number| number == 0);
            let run = (block..block + left).take_while(is_zero).count();

            let id = if run > 0 { 0 } else { self.best_id(coded(block)) };
            stream.write(id << u32::from(run > 0), self.id_bits() + u32::from(run > 0));
            if self.predicts && block == 0 {
                stream.write(line[0], self.bits);
            }

            match run as u64 {
                0 => self.write_block(stream, id, coded(block)),
                short @ ..=REST_OF_SEGMENT => stream.unary(short - 1),
                long => stream.unary(if run == left { REST_OF_SEGMENT } else { long }),
            }
            block += run.max(1);
        }
        Ok(())
    }

    fn best_id(&self, numbers: &[u64]) -> u64 {
        let size = |id: &u64| -> u64 {
            let each = |number: &u64| {
                if *id == self.plain_id() { self.bits.into() } else { (number >> (id - 1)) + id }
            };
            numbers.iter().map(each).sum()
        };
        (1..=self.plain_id()).min_by_key(size).unwrap_or(self.plain_id())
    }

    fn write_block(&self, stream: &mut BitWriter, id: u64, numbers: &[u64]) {
        let low_bits = if id == self.plain_id() { self.bits } else { id as u32 - 1 };
        if id != self.plain_id() {
            numbers.iter().for_each(|number| stream.unary(number >> low_bits));
        }
        numbers.iter().for_each(|&number| stream.write(number, low_bits));
    }
}
