//! Line and column numbers.

/// A line and a column, both counted from 1. Columns count characters.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct TextPosition {
    pub line_number: u32,
    pub column: u32,
}

impl TextPosition {
    /// Scans the text up to `offset`, which suits a single error. For many offsets, use
    /// [`crate::LineIndex`].
    pub fn from_offset(text: &str, offset: usize) -> Self {
        let bytes_before = &text.as_bytes()[..offset.min(text.len())];
        let (line_break_count, start) = offsets_after_line_breaks(bytes_before)
            .fold((0, 0), |(line_break_count, _), start| (line_break_count + 1, start));
        let character_count =
            bytes_before[start..].iter().filter(|&&byte| byte & 0xC0 != 0x80).count();
        Self { line_number: line_break_count + 1, column: character_count as u32 + 1 }
    }
}

/// The offset after each line ending, whether LF, CRLF or CR.
fn offsets_after_line_breaks(bytes: &[u8]) -> impl Iterator<Item = usize> {
    memchr::memchr2_iter(b'\n', b'\r', bytes)
        .filter(|&offset| bytes[offset] == b'\n' || bytes.get(offset + 1) != Some(&b'\n'))
        .map(|offset| offset + 1)
}

/// Where each line starts, in a text of less than 4 GiB.
pub(crate) fn line_start_offsets(text: &str) -> Vec<u32> {
    [0].into_iter()
        .chain(
            offsets_after_line_breaks(text.as_bytes()).map_while(|offset| offset.try_into().ok()),
        )
        .collect()
}
