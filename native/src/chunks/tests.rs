use std::io::Write;
use std::sync::Arc;

use super::*;
use crate::pages::{Disk, Snapshot};

const ELEMENT: usize = 4;

/// Each element holds its own row-major position in an array of `shape`.
fn numbered(block: &Block, shape: &[u64]) -> Vec<u8> {
    let mut places = vec![0];
    for (axis, side) in shape.iter().enumerate() {
        let steps = block.start[axis]..block.start[axis] + block.count[axis];
        places = places.iter().flat_map(|at| steps.clone().map(move |i| at * side + i)).collect();
    }
    places.iter().flat_map(|&place| (place as u32).to_le_bytes()).collect()
}

fn stored(encoder: Encoder, mut chunks: Chunks, random: &mut fastrand::Rng) -> Grid {
    random.shuffle(&mut chunks);
    let mut file = tempfile::NamedTempFile::new().unwrap();
    let (mut corners, mut pieces, mut address) = (Vec::new(), Vec::new(), 0);
    for Chunk { corner, skipped, bytes } in chunks {
        file.write_all(&bytes).unwrap();
        corners.extend(corner);
        pieces.push(Piece { address, size: bytes.len() as u64, skipped });
        address += bytes.len() as u64;
    }

    Grid {
        snapshot: Snapshot::of(Arc::new(Disk::open(file.path()).unwrap())),
        shape: encoder.shape,
        pieces: Pieces::sorted(encoder.chunk, corners, pieces),
        pipeline: Some(encoder.pipeline),
        fill: encoder.fill,
    }
}

#[test]
fn any_block_reads_back_from_chunks_of_any_shape() {
    let mut random = fastrand::Rng::with_seed(6);
    for _ in 0..300 {
        let shape: Vec<u64> = (0..random.usize(1..=4)).map(|_| random.u64(1..9)).collect();
        let chunk = shape.iter().map(|side| random.u64(1..=side + 1)).collect();
        let filters = [(2, vec![ELEMENT as u32]), (1, vec![3]), (3, vec![])];
        let pipeline = Pipeline::of(filters.into_iter().filter(|_| random.bool())).unwrap();
        let encoder = Encoder { shape: shape.clone(), chunk, pipeline, fill: vec![9; ELEMENT] };

        let whole = Block::new(&vec![0; shape.len()], &shape);
        let chunks = encoder.encode(&whole, &numbered(&whole, &shape)).unwrap();
        let grid = stored(encoder, chunks, &mut random);

        let start: Vec<u64> = shape.iter().map(|&side| random.u64(..side)).collect();
        let count = shape.iter().zip(&start).map(|(side, at)| random.u64(1..=side - at)).collect();
        let block = Block { start, count };
        assert_eq!(grid.read(&block).unwrap(), numbered(&block, &shape));
    }
}
