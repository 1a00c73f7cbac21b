//! Splits delimited text into fields. What they mean is decided in TypeScript.

use csv_core::{ReadFieldResult, ReaderBuilder};

/// As `Tag` in `main/engine/transfer/text/sheet.ts`.
const PLAIN: u8 = 0;
const QUOTED: u8 = 1;
const BROKEN: u8 = 2;

/// Field `f` runs from `bounds[f]` to `bounds[f + 1]`. Blank lines give no record.
#[derive(Default)]
pub struct Records {
    pub bytes: Vec<u8>,
    pub bounds: Vec<u32>,
    pub tags: Vec<u8>,
    /// For each record: its first field, how many it has, and the line on which it starts.
    pub firsts: Vec<u32>,
    pub widths: Vec<u32>,
    pub lines: Vec<f64>,
    /// The input up to the end of the last whole record, and the line that is reached there.
    pub used: usize,
    pub line: f64,
}

#[derive(Clone, Copy)]
pub struct Dialect {
    pub separator: u8,
    /// Spaces before a field are no part of it.
    pub skips_spaces: bool,
}

fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

fn lines_in(text: &[u8], from: usize, to: usize) -> f64 {
    let ends =
        |&at: &usize| text[at] == b'\n' || (text[at] == b'\r' && text.get(at + 1) != Some(&b'\n'));
    (from..to).filter(ends).count() as f64
}

/// The length of a quoted field's value, unless text follows its closing quote or there is none.
/// The reader takes either without a word, and a stray quote would so swallow whole lines.
fn quoted_length(raw: &[u8], read: usize) -> Option<usize> {
    let padding = raw.iter().rev().take_while(|&&byte| byte == b' ').count();
    let inner = raw[..raw.len() - padding].strip_prefix(b"\"")?.strip_suffix(b"\"")?;
    let quotes = inner.iter().filter(|&&byte| byte == b'"').count();
    let length = inner.len() - quotes / 2;
    (quotes % 2 == 0 && length + padding == read).then_some(length)
}

/// Unless `is_last`, a record that the text ends in is left for the next call.
pub fn split(text: &[u8], dialect: Dialect, first_line: f64, is_last: bool) -> Records {
    // The next block may begin with the other half of a CRLF.
    let end = text.len() - usize::from(!is_last && text.last() == Some(&b'\r'));
    let mut reader = ReaderBuilder::new().delimiter(dialect.separator).build();
    let mut out = Records {
        bytes: vec![0; end + 1],
        bounds: vec![0],
        line: first_line,
        ..Records::default()
    };
    let skip = |at: usize, skipped: fn(u8) -> bool| {
        at + text[at..end].iter().take_while(|&&byte| skipped(byte)).count()
    };

    let (mut at, mut written) = (0, 0);
    'records: while at < end {
        let start = skip(at, is_line_end);
        out.line += lines_in(text, at, start);
        (at, out.used) = (start, start);
        if at == end {
            break;
        }

        let (first, mut has_quotes) = (out.tags.len(), false);
        loop {
            let from = if dialect.skips_spaces { skip(at, |byte| byte == b' ') } else { at };
            // The reader would pass over a line of nothing but spaces, into the next record.
            let is_blank =
                out.tags.len() == first && text.get(from).is_none_or(|&byte| is_line_end(byte));
            let from = if is_blank { at } else { from };

            let (result, taken, mut size) =
                reader.read_field(&text[from..end], &mut out.bytes[written..]);
            at = from + taken;
            let (raw, ends_record) = match result {
                ReadFieldResult::Field { record_end } if from < end => {
                    (&text[from..at - 1], record_end)
                }
                _ if is_last => (&text[from..at], true),
                _ => {
                    out.tags.truncate(first);
                    out.bounds.truncate(first + 1);
                    break 'records;
                }
            };

            let mut tag = PLAIN;
            if raw.first() == Some(&b'"') {
                (tag, size) =
                    quoted_length(raw, size).map_or((BROKEN, size), |length| (QUOTED, length));
                has_quotes = true;
            }
            written += size;
            out.tags.push(tag);
            out.bounds.push(written as u32);
            if ends_record {
                break;
            }
        }

        out.firsts.push(first as u32);
        out.widths.push((out.tags.len() - first) as u32);
        out.lines.push(out.line);
        out.line += lines_in(text, if has_quotes { start } else { at - 1 }, at);
        out.used = at;
    }

    out.bytes.truncate(written);
    out
}

#[cfg(test)]
mod tests {
    use super::*;

    const COMMAS: Dialect = Dialect { separator: b',', skips_spaces: false };

    /// Each record with its line, read in two blocks.
    fn read(text: &[u8], cut: usize) -> Vec<(f64, Vec<Vec<u8>>)> {
        let head = split(&text[..cut], COMMAS, 1.0, false);
        let tail = split(&text[head.used..], COMMAS, head.line, true);

        let mut records = Vec::new();
        for part in [head, tail] {
            assert!(!part.tags.contains(&BROKEN));
            for (at, &first) in part.firsts.iter().enumerate() {
                let bounds = &part.bounds[first as usize..=(first + part.widths[at]) as usize];
                let field = |pair: &[u32]| part.bytes[pair[0] as usize..pair[1] as usize].to_vec();
                records.push((part.lines[at], bounds.windows(2).map(field).collect()));
            }
        }
        records
    }

    #[test]
    fn any_records_come_back_with_their_lines_wherever_a_block_ends() {
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..300 {
            let (mut text, mut records, mut line) = (Vec::new(), Vec::new(), 1.0);
            for row in 0..4 {
                let mut field =
                    || (0..random.usize(..4)).map(|_| b"a,\"\n "[random.usize(..5)]).collect();
                let fields: Vec<Vec<u8>> = vec![field(), field()];
                records.push((line, fields.clone()));

                for field in fields {
                    let own = String::from_utf8(field).unwrap();
                    line += own.matches('\n').count() as f64;
                    let needs_quotes = own.contains([',', '"', '\n']);
                    let quoted = format!("\"{}\"", own.replace('"', "\"\""));
                    text.extend(if needs_quotes { quoted } else { own }.bytes().chain([b',']));
                }
                text.pop();

                let ends = [("\n", 1.0), ("\r\n", 1.0), ("\r", 1.0), ("\r\n\r\n", 2.0), ("", 0.0)];
                let (end, count) = ends[random.usize(..4 + usize::from(row == 3))];
                text.extend(end.bytes());
                line += count;
            }
            for cut in 0..=text.len() {
                assert_eq!(
                    read(&text, cut),
                    records,
                    "{:?} cut at {cut}",
                    String::from_utf8_lossy(&text)
                );
            }
        }
    }

    #[test]
    fn a_stray_quote_is_marked() {
        for text in ["\"a,b\n1,\"c\"\n", "\"a\"b\"c\"\n", "\"open\n", "\"a\"\""] {
            assert_eq!(split(text.as_bytes(), COMMAS, 1.0, true).tags[0], BROKEN, "{text}");
        }
    }
}
