//! An index that turns many offsets in one text into lines and columns.

use std::borrow::Cow;
use std::cell::Cell;

use crate::position::line_start_offsets;
use crate::{Document, TextPosition};

pub struct LineIndex<'a> {
    text: &'a str,
    line_starts: Cow<'a, [u32]>,
    /// The last offset that was looked up, and its column. Counting on from there keeps lookups
    /// fast when a whole file is one line.
    last_lookup: Cell<(usize, u32)>,
}

impl<'a> LineIndex<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, line_starts: line_start_offsets(text).into(), last_lookup: Cell::new((0, 1)) }
    }

    /// Shares the index that the document's elements use.
    pub fn for_document(document: &'a Document) -> Self {
        Self {
            text: &document.decoded_text.text,
            line_starts: document.line_starts().into(),
            last_lookup: Cell::new((0, 1)),
        }
    }

    pub fn position_at(&self, offset: usize) -> TextPosition {
        let line = self.line_starts.partition_point(|&start| start as usize <= offset);
        let count_characters = |from: usize, to: usize| {
            self.text.get(from..to).map_or(0, |part| part.chars().count() as u32)
        };
        let line_start = self.line_starts[line - 1] as usize;
        let (last_offset, last_column) = self.last_lookup.get();
        let is_on_same_line = last_offset >= line_start
            && self.line_starts.get(line).is_none_or(|&next| last_offset < next as usize);
        let is_line_start_nearer = last_offset > offset + (offset - line_start);
        let column = if !is_on_same_line || is_line_start_nearer {
            1 + count_characters(line_start, offset)
        } else if last_offset <= offset {
            last_column + count_characters(last_offset, offset)
        } else {
            last_column - count_characters(offset, last_offset)
        };
        self.last_lookup.set((offset, column));
        TextPosition { line_number: line as u32, column }
    }

    /// The first character of a line that is not a space.
    pub fn first_non_space_position(&self, line: u32) -> TextPosition {
        let from_line_start = self
            .line_starts
            .get(line.saturating_sub(1) as usize)
            .map_or("", |&start| &self.text[start as usize..]);
        TextPosition {
            line_number: line,
            column: 1 + from_line_start
                .bytes()
                .take_while(|byte| matches!(byte, b' ' | b'\t'))
                .count() as u32,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_do_not_depend_on_the_order_of_lookups() {
        let text = "aé\r\n  ⌖bcdef\rg\n";
        let (lines, offsets) = (LineIndex::new(text), || {
            text.char_indices().map(|(offset, _)| offset).filter(|&offset| offset != 4)
        });
        for (first, second) in
            offsets().flat_map(|first| offsets().map(move |second| (first, second)))
        {
            assert_eq!(
                [first, second].map(|offset| lines.position_at(offset)),
                [first, second].map(|offset| TextPosition::from_offset(text, offset))
            );
        }
        assert_eq!(lines.first_non_space_position(2), TextPosition { line_number: 2, column: 3 });
    }
}
