//! Cells in their usual spellings. All others are left to TypeScript, which also says what is a gap.

use serde::Deserialize;

#[derive(Deserialize, Clone, Copy)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub enum Spelling {
    Integer {
        signed: bool,
    },
    Float {
        mark: char,
    },
    /// ISO 8601 in units of `digits` decimals of a second: all with an offset, or all without.
    Time {
        digits: u32,
        offsets: bool,
    },
}

/// What a float shows of its decimal mark. `1.234` may also be a thousand and more.
#[derive(PartialEq)]
pub enum Mark {
    Absent,
    Clear,
    Doubtful,
}

fn number(digits: &[u8]) -> Option<u64> {
    let add =
        |sum: u64, byte: &u8| byte.is_ascii_digit().then(|| 10 * sum + u64::from(byte - b'0'));
    if digits.is_empty() || digits.len() > 19 { None } else { digits.iter().try_fold(0, add) }
}

/// A leading zero makes a code of it.
fn whole(digits: &[u8]) -> Option<u64> {
    if digits.len() > 1 && digits[0] == b'0' { None } else { number(digits) }
}

fn unsigned(cell: &[u8]) -> (bool, &[u8]) {
    cell.strip_prefix(b"-").map_or((false, cell), |rest| (true, rest))
}

pub fn integer(cell: &[u8], signed: bool) -> Option<u64> {
    let (is_negative, digits) = unsigned(cell);
    let size = i64::try_from(whole(digits)?).ok()?;
    (signed || !is_negative).then_some(if is_negative { -size } else { size } as u64)
}

pub fn float(cell: &[u8], mark: u8) -> Option<(f64, Mark)> {
    const TENS: [f64; 16] =
        [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    let (is_negative, digits) = unsigned(cell);
    let signed = |size: f64| if is_negative { -size } else { size };
    let Some(point) = digits.iter().position(|&byte| byte == mark) else {
        return (digits.len() <= 15).then_some((signed(whole(digits)? as f64), Mark::Absent));
    };

    let (before, decimals) = (whole(&digits[..point])?, &digits[point + 1..]);
    let size = match number(decimals) {
        // Doubles hold both of these exactly, so their quotient is rounded only once.
        Some(after) if digits.len() <= 16 => {
            (before as f64 * TENS[decimals.len()] + after as f64) / TENS[decimals.len()]
        }
        _ if mark == b'.' && decimals.first()?.is_ascii_digit() => {
            str::from_utf8(digits).ok()?.parse().ok().filter(|size: &f64| size.is_normal())?
        }
        _ => return None,
    };
    let is_doubtful = point <= 3 && before > 0 && decimals.len() == 3 && number(decimals).is_some();
    Some((signed(size), if is_doubtful { Mark::Doubtful } else { Mark::Clear }))
}

/// Days since 1970. Years are counted from March, which puts the leap day last.
fn days(year: i64, month: i64, day: i64) -> Option<i64> {
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let length = if month == 2 { 28 + i64::from(is_leap) } else { 30 + (month + month / 8) % 2 };
    let years = year - i64::from(month <= 2);
    let in_year = (153 * ((month + 9) % 12) + 2) / 5 + day - 1;

    (year > 0 && (1..=12).contains(&month) && (1..=length).contains(&day))
        .then(|| 365 * years + years / 4 - years / 100 + years / 400 + in_year - 719_468)
}

fn below(most: i64, digits: &[u8]) -> Option<i64> {
    number(digits).map(|value| value as i64).filter(|&value| value < most)
}

pub fn time(cell: &[u8], digits: u32, offsets: bool) -> Option<u64> {
    let (cell, offset) = match *cell {
        _ if !offsets => (cell, 0),
        [ref rest @ .., b'Z'] if rest.len() > 10 => (rest, 0),
        [ref rest @ .., sign @ (b'+' | b'-'), a, b, b':', c, d] if rest.len() > 10 => {
            let size = 3600 * below(24, &[a, b])? + 60 * below(60, &[c, d])?;
            (rest, if sign == b'-' { -size } else { size })
        }
        _ => return None,
    };
    let (&[y0, y1, y2, y3, b'-', m0, m1, b'-', d0, d1], rest) = cell.split_first_chunk()? else {
        return None;
    };
    let date =
        days(below(10_000, &[y0, y1, y2, y3])?, below(13, &[m0, m1])?, below(32, &[d0, d1])?)?;

    let (clock, fraction) = match *rest {
        [] => (0, &[][..]),
        [b'T' | b' ', h0, h1, b':', m0, m1, b':', s0, s1, ref fraction @ ..] => {
            let minutes = 60 * below(24, &[h0, h1])? + below(60, &[m0, m1])?;
            (60 * minutes + below(60, &[s0, s1])?, fraction)
        }
        _ => return None,
    };
    let part = match fraction {
        [] => 0,
        [b'.', own @ ..] => 10_i64.pow(digits.checked_sub(own.len() as u32)?) * number(own)? as i64,
        _ => return None,
    };

    let units =
        (86_400 * date + clock - offset).checked_mul(10_i64.pow(digits))?.checked_add(part)?;
    Some(units as u64)
}
