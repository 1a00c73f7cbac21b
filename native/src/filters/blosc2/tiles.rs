//! The `b2nd` layer: an array stored as equal tiles, one after another, with padding at its edges.

use super::frame::{int32, int64, tagged};
use crate::error::Result;
use crate::filters::bytes::{Reader, damaged, ensure, zeroed};

const LIST: u8 = 0x90;
const STR32: u8 = 0xdb;

pub struct Tiling {
    shape: Vec<usize>,
    /// What the tiles cover, which is at least the shape.
    extent: Vec<usize>,
    tile: Vec<usize>,
}

fn product(sides: impl IntoIterator<Item = usize>) -> usize {
    sides.into_iter().fold(1, usize::saturating_mul)
}

impl Tiling {
    pub fn single(shape: Vec<usize>) -> Self {
        Self { extent: shape.clone(), tile: shape.clone(), shape }
    }

    pub fn read(layer: &[u8]) -> Result<Self> {
        let mut reader = Reader(layer);
        let [_, _, rank] = reader.array()?;
        let mut sides = |wide: bool| -> Result<Vec<usize>> {
            reader.take(1)?;
            let side =
                |_| reader.take(1).and_then(|_| if wide { reader.be64() } else { reader.be32() });
            (0..rank).map(side).collect()
        };
        Ok(Self { shape: sides(true)?, extent: sides(false)?, tile: sides(false)? })
    }

    pub fn layer(&self, element: usize) -> Vec<u8> {
        let rank = self.shape.len() as u8;
        let list = |sides: &[usize], item: fn(usize) -> Vec<u8>| {
            tagged(LIST + rank, &sides.iter().copied().flat_map(item).collect::<Vec<u8>>())
        };
        let numpy_type = format!("|V{element}");
        let parts = [
            vec![LIST + 7, 0, rank],
            list(&self.shape, int64),
            list(&self.extent, int32),
            list(&self.tile, int32),
            vec![0],
            tagged(STR32, &(numpy_type.len() as u32).to_be_bytes()),
            numpy_type.into_bytes(),
        ];
        parts.concat()
    }

    /// The array in row-major order.
    pub fn untile(&self, tiles: &[u8], element: usize) -> Result<Vec<u8>> {
        let Self { shape, extent, tile } = self;
        let fits = |axis: usize| tile[axis] > 0 && (1..=extent[axis]).contains(&shape[axis]);
        ensure(element > 0 && (0..shape.len()).all(fits))?;
        let last = shape.len().checked_sub(1).ok_or_else(damaged)?;

        let grid: Vec<usize> = (0..=last).map(|axis| extent[axis].div_ceil(tile[axis])).collect();
        let tile_size = product(tile.iter().copied().chain([element]));
        ensure(product(grid.iter().copied().chain([tile_size])) == tiles.len())?;

        let mut out = zeroed(product(shape.iter().copied().chain([element])))?;
        for (number, line) in out.chunks_mut(shape[last] * element).enumerate() {
            // Where the line starts: in which tile, and where in it.
            let (mut rest, mut start) = (number, 0);
            let (mut across, mut inside) = (grid[last] * tile_size, tile[last] * element);
            for axis in (0..last).rev() {
                let position = rest % shape[axis];
                start += position / tile[axis] * across + position % tile[axis] * inside;
                (rest, across, inside) =
                    (rest / shape[axis], across * grid[axis], inside * tile[axis]);
            }
            for (step, run) in line.chunks_mut(tile[last] * element).enumerate() {
                run.copy_from_slice(&tiles[start + step * tile_size..][..run.len()]);
            }
        }
        Ok(out)
    }
}
