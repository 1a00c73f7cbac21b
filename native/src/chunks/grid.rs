use super::{Block, Chunk, Chunks, Piece, Pipeline, Scratch, Wanted};
use crate::error::{Error, Result};
use crate::pages::Snapshot;

pub enum Pieces {
    /// The address of a contiguous dataset, once it has been written.
    Flat(Option<u64>),
    /// In row-major order. `corners` holds one coordinate a dimension for each piece.
    Chunked { shape: Vec<u64>, corners: Vec<u64>, pieces: Vec<Piece> },
}

impl Pieces {
    pub fn sorted(shape: Vec<u64>, corners: Vec<u64>, pieces: Vec<Piece>) -> Self {
        let rank = shape.len();
        if corners.chunks(rank).is_sorted() {
            return Self::Chunked { shape, corners, pieces };
        }

        let mut pairs: Vec<_> = corners.chunks(rank).zip(pieces).collect();
        pairs.sort_by_key(|(corner, _)| *corner);
        let corners = pairs.iter().flat_map(|(corner, _)| *corner).copied().collect();
        Self::Chunked { shape, corners, pieces: pairs.iter().map(|(_, piece)| *piece).collect() }
    }

    /// Of the written chunks.
    pub fn corners(&self) -> &[u64] {
        match self {
            Self::Flat(_) => &[],
            Self::Chunked { corners, .. } => corners,
        }
    }

    pub fn count(&self) -> usize {
        match self {
            Self::Flat(address) => address.iter().len(),
            Self::Chunked { pieces, .. } => pieces.len(),
        }
    }

    fn find(&self, corner: &[u64]) -> Option<Piece> {
        let Self::Chunked { corners, pieces, .. } = self else { return None };
        let (mut low, mut high) = (0, pieces.len());
        while low < high {
            let middle = (low + high) / 2;
            match corners[middle * corner.len()..][..corner.len()].cmp(corner) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Greater => high = middle,
                std::cmp::Ordering::Equal => return Some(pieces[middle]),
            }
        }
        None
    }
}

pub struct Grid {
    pub snapshot: Snapshot,
    pub shape: Vec<u64>,
    pub pieces: Pieces,
    /// Missing where only HDF5 can decode the chunks.
    pub pipeline: Option<Pipeline>,
    /// One element, as it reads where nothing was written.
    pub fill: Vec<u8>,
}

impl Grid {
    /// Announces the chunks that `block` touches to a remote file.
    pub fn expect(&self, block: &Block) {
        let disk = self.snapshot.disk();
        if let (Pieces::Chunked { shape, .. }, Some(_), Ok(_)) =
            (&self.pieces, disk.remote(), block.check(&self.shape))
        {
            let pieces = block.cells(shape).filter_map(|cell| self.pieces.find(&cell.start));
            disk.expect(pieces.map(Piece::range));
        }
    }

    /// The written chunks that `block` touches, as they are stored.
    pub fn raw(&self, block: &Block) -> Result<Chunks> {
        block.check(&self.shape)?;
        let Pieces::Chunked { shape, .. } = &self.pieces else {
            return Err(Error::new("the dataset has no chunks"));
        };

        let mut chunks = Vec::new();
        for Block { start: corner, .. } in block.cells(shape) {
            let Some(piece) = self.pieces.find(&corner) else { continue };
            let mut bytes = Vec::new();
            self.load(piece, &mut bytes)?;
            chunks.push(Chunk { corner, skipped: piece.skipped, bytes });
        }
        Ok(chunks)
    }

    pub fn read(&self, block: &Block) -> Result<Vec<u8>> {
        block.check(&self.shape)?;
        let element = self.fill.len();
        let mut out = block.filled(&self.fill)?;

        match &self.pieces {
            Pieces::Flat(None) => {}
            Pieces::Flat(Some(address)) => {
                let whole = Block::new(&vec![0; self.shape.len()], &self.shape);
                whole.shared_runs(block, |from, to, length| {
                    let out = &mut out[to as usize * element..][..length as usize * element];
                    let address = address.saturating_add(from.saturating_mul(element as u64));
                    self.check(address, out.len() as u64)?;
                    Ok(self.snapshot.read(address, out)?)
                })?;
            }
            Pieces::Chunked { shape, .. } => {
                let (mut scratch, wanted) = (Scratch::default(), Wanted::all(element));
                for cell in block.cells(shape) {
                    let Some(piece) = self.pieces.find(&cell.start) else { continue };
                    let pipeline =
                        self.pipeline.as_ref().ok_or_else(|| Error::new("a filter is unknown"))?;
                    self.load(piece, &mut scratch.bytes)?;
                    pipeline.decode(&mut scratch, piece.skipped, cell.size(element)?, &wanted)?;
                    cell.copy(&scratch.bytes, block, &mut out, element)?;
                }
            }
        }
        Ok(out)
    }

    /// Whether the two, of one type, hold the same bytes in `block`. With `is_alike` they have the
    /// same chunks and filters too, so that chunks which are equal as stored need no decoding.
    pub fn is_same(&self, other: &Grid, block: &Block, is_alike: bool) -> Result<bool> {
        if is_alike && self.fill == other.fill {
            let (ours, theirs) = (self.raw(block)?, other.raw(block)?);
            let is_equal = |(a, b): (&Chunk, &Chunk)| {
                (&a.corner, a.skipped, &a.bytes) == (&b.corner, b.skipped, &b.bytes)
            };
            if ours.len() == theirs.len() && ours.iter().zip(&theirs).all(is_equal) {
                return Ok(true);
            }
        }
        Ok(self.read(block)? == other.read(block)?)
    }

    fn load(&self, piece: Piece, bytes: &mut Vec<u8>) -> Result<()> {
        self.check(piece.address, piece.size)?;
        bytes.resize(piece.size as usize, 0);
        Ok(self.snapshot.read(piece.address, bytes)?)
    }

    fn check(&self, address: u64, size: u64) -> Result<()> {
        match address.saturating_add(size) <= self.snapshot.length() {
            true => Ok(()),
            false => Err(Error::new("its values lie past the end of the file")),
        }
    }
}
