//! Edits that leave a file's syntax whole. Changed bytes seldom get past a parser to the reader.

use std::ops::Range;

use fastrand::Rng;

const EXTREMES: &str = "0 -0 1 -1 2 0.0 255 256 65535 65536 99999 1000000 2147483647 2147483648 \
    4000000000 4294967295 4294967296 9223372036854775807 -9223372036854775808 \
    18446744073709551615 18446744073709551616 1.E15 1.E-15 1.E154 1.E308 -1.E308 1.E-308 \
    5.E-324 1.E400 1.E-400 1.E999999999 NaN INF -INF é ⌀ İ ٣ ½ 𝟗";

/// Changes `data[..size]` in place and returns its new size. A third of the time libFuzzer does it.
pub fn mutate(data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    let rng = &mut Rng::with_seed(seed.into());
    let edit = (size > 0 && rng.u8(..3) > 0).then(|| edit(&data[..size], rng)).flatten();
    match edit {
        Some((old, new)) if size - old.len() + new.len() <= max_size => {
            data.copy_within(old.end..size, old.start + new.len());
            data[old.start..][..new.len()].copy_from_slice(&new);
            size - old.len() + new.len()
        }
        _ => libfuzzer_sys::fuzzer_mutate(data, size, max_size),
    }
}

/// A place, and what to put there.
fn edit(text: &[u8], rng: &mut Rng) -> Option<(Range<usize>, Vec<u8>)> {
    let number = |rng: &mut Rng| run(text, rng, |b| b.is_ascii_digit() || b"-.".contains(&b));
    let word = |rng: &mut Rng| run(text, rng, |b| b.is_ascii_alphabetic() || b == b'_');
    let copy = |range: Range<usize>| text[range].to_vec();
    let extremes: Vec<_> = EXTREMES.split(' ').collect();
    Some(match rng.u8(..10) {
        0 | 1 => (number(rng)?, rng.choice(extremes)?.into()),
        // Ids are numbers, so these make cycles, and references to the wrong kind of object.
        2 | 3 => (number(rng)?, copy(number(rng)?)),
        4 => {
            let old = number(rng)?;
            let value: u32 = str::from_utf8(&text[old.clone()]).ok()?.parse().ok()?;
            (old, value.saturating_add_signed(rng.i32(-4..=4)).to_string().into())
        }
        5 => (word(rng)?, copy(word(rng)?)),
        6 => (block(text, rng)?, Vec::new()),
        7 => (block(text, rng)?, copy(block(text, rng)?)),
        8 => {
            let at = block(text, rng)?.start;
            (at..at, copy(block(text, rng)?))
        }
        _ => {
            let old = block(text, rng)?;
            (old.clone(), copy(old).repeat(rng.choice([2, 2, 2, 3, 30, 300])?))
        }
    })
}

/// Some longest run of the bytes that `wanted` accepts.
fn run(text: &[u8], rng: &mut Rng, wanted: impl Fn(u8) -> bool) -> Option<Range<usize>> {
    let inside = (rng.usize(..text.len())..text.len()).find(|&at| wanted(text[at]))?;
    let start = text[..inside].iter().rposition(|&b| !wanted(b)).map_or(0, |at| at + 1);
    Some(start..start + text[start..].iter().take_while(|&&b| wanted(b)).count())
}

/// Some element if the text has any, and otherwise some line with its end.
fn block(text: &[u8], rng: &mut Rng) -> Option<Range<usize>> {
    element(text, rng.usize(..text.len())).or_else(|| {
        let line = run(text, rng, |b| b != b'\n')?;
        Some(line.start..text.len().min(line.end + 1))
    })
}

fn element(text: &[u8], from: usize) -> Option<Range<usize>> {
    let opens = |at: usize| matches!(text[at..], [b'<', b'A'..=b'Z' | b'a'..=b'z', ..]);
    let start = (from..text.len()).find(|&at| opens(at))?;
    let mut depth = 0;
    for at in start..text.len() {
        if opens(at) {
            depth += 1;
        } else if matches!(text[at..], [b'<', b'/', ..] | [b'/', b'>', ..]) {
            depth -= 1;
            if depth == 0 {
                return Some(start..at + text[at..].iter().position(|&b| b == b'>')? + 1);
            }
        }
    }
    None
}
