//! Regroups the bytes or bits of elements by significance. What fills no whole unit stays in place.

#[derive(Clone, Copy, PartialEq)]
pub enum Way {
    Shuffle,
    Restore,
}

pub fn bytes(input: &[u8], element: usize, way: Way) -> Vec<u8> {
    let count = input.len() / element;
    let (rows, columns) = if way == Way::Shuffle { (count, element) } else { (element, count) };

    let mut out = input.to_vec();
    for row in 0..rows {
        for (column, &byte) in input[row * columns..][..columns].iter().enumerate() {
            out[column * rows + row] = byte;
        }
    }
    out
}

/// Plane `8 × b + n` holds bit `n` of byte `b` of every element, eight elements to a byte.
pub fn bits(input: &[u8], element: usize, way: Way) -> Vec<u8> {
    let groups = input.len() / element / 8;

    let mut out = input.to_vec();
    for byte in 0..element {
        for group in 0..groups {
            let plain = (8 * group * element + byte, element);
            let planes = (8 * byte * groups + group, groups);
            let (from, to) = if way == Way::Shuffle { (plain, planes) } else { (planes, plain) };

            let square = u64::from_le_bytes(std::array::from_fn(|n| input[from.0 + n * from.1]));
            for (n, row) in mirrored(square).to_le_bytes().into_iter().enumerate() {
                out[to.0 + n * to.1] = row;
            }
        }
    }
    out
}

/// Transposes 8 × 8 bits, by swapping squares of 1, 2 and 4 bits across the diagonal.
fn mirrored(square: u64) -> u64 {
    let steps = [(7, 0x00aa_00aa_00aa_00aa), (14, 0x0000_cccc_0000_cccc), (28, 0xf0f0_f0f0)];
    steps.into_iter().fold(square, |bits, (distance, mask)| {
        let differing = (bits ^ (bits >> distance)) & mask;
        bits ^ differing ^ (differing << distance)
    })
}
