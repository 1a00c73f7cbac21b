use napi::bindgen_prelude::BufferSlice;
use napi_derive::napi;

/// Copies the same parts out of every record of `source` into its twin in `target`. `moves` holds
/// three numbers a part: where it lies in a source record, where in a target record, and its size.
#[napi(catch_unwind)]
pub fn copy_parts(
    source: &[u8],
    source_size: u32,
    mut target: BufferSlice,
    target_size: u32,
    moves: &[u32],
) {
    let (moves, _) = moves.as_chunks::<3>();
    let sources = source.chunks_exact(source_size as usize);

    for (from, to) in sources.zip(target.chunks_exact_mut(target_size as usize)) {
        for &[start, place, size] in moves {
            to[place as usize..][..size as usize]
                .copy_from_slice(&from[start as usize..][..size as usize]);
        }
    }
}

/// Copies piece `r` of `source`, from `starts[r]` to `ends[r]`, into `target` at `places[r]`.
#[napi(catch_unwind)]
pub fn copy_pieces(
    source: &[u8],
    starts: &[u32],
    ends: &[u32],
    mut target: BufferSlice,
    places: &[u32],
) {
    for ((&start, &end), &place) in starts.iter().zip(ends).zip(places) {
        let piece = &source[start as usize..end as usize];
        target[place as usize..][..piece.len()].copy_from_slice(piece);
    }
}
