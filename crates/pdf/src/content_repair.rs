//! Blanks out what `hayro` would stop at, so that the rest of a damaged page can still be seen.
//! One coordinate that a CAD system wrote as `1.#QNAN` is enough to stop it.

use std::ops::Range;

use hayro_interpret::hayro_syntax::content::{Instruction, UntypedIter};
use hayro_interpret::hayro_syntax::object::Object;

/// Each search may read to the end of the content.
const MAX_BYTES_SEARCHED: usize = 300_000_000;

pub(crate) fn blank_out_damage(content: &mut [u8]) {
    let mut start = 0;
    for _ in 0..MAX_BYTES_SEARCHED / content.len().max(10_000) {
        let Some(damage) = first_damage(&content[start..]) else { return };
        content[start..][damage.clone()].fill(b' ');
        start += damage.end;
    }
}

fn first_damage(content: &[u8]) -> Option<Range<usize>> {
    let mut sound_end = 0;
    let mut instructions = UntypedIter::new(content);
    while let Some(instruction) = instructions.next() {
        // An operator is a slice of the content, unless it has an escape in it.
        let operator: &[u8] = instruction.operator;
        let Some(start) = operator.as_ptr().addr().checked_sub(content.as_ptr().addr()) else {
            continue;
        };
        let end = start + operator.len();
        if end > content.len() {
            continue;
        }
        if lacks_coordinates(&instruction) {
            return Some(sound_end..end);
        }
        sound_end = end;
    }
    // The parser has stopped somewhere after the last operator, so one word at a time is removed.
    let rest = &content[sound_end..];
    let word_start = rest.iter().position(|byte| !byte.is_ascii_whitespace())?;
    let word_length =
        rest[word_start..].iter().take_while(|byte| !byte.is_ascii_whitespace()).count();
    Some(sound_end..sound_end + word_start + word_length)
}

fn lacks_coordinates(instruction: &Instruction<'_, '_>) -> bool {
    let needed_count = match &**instruction.operator {
        b"m" | b"l" => 2,
        b"v" | b"y" | b"re" => 4,
        b"c" => 6,
        _ => return false,
    };
    let mut number_count = 0;
    for operand in instruction.operands() {
        number_count = if matches!(operand, Object::Number(_)) { number_count + 1 } else { 0 };
    }
    number_count < needed_count
}
