//! Reads the lines of a file that diagnostics point to, without holding the file in memory.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::PathBuf;

use hextag_project::Diagnostic;
use hextag_project::front::replace_control_characters;

const BUFFER_BYTES: usize = 64 * 1024;

/// Keeps the last file open, since diagnostics come file by file and mostly in order.
#[derive(Default)]
pub struct SourceLines {
    path: PathBuf,
    lines: Option<LineReader<BufReader<File>>>,
}

impl SourceLines {
    /// `None` for a file that is not plain text, such as a workbook, or that has no such line.
    pub fn line_of(&mut self, diagnostic: &Diagnostic) -> Option<String> {
        let (path, number) = (diagnostic.file()?, diagnostic.line()? as usize);
        if self.path != path || self.lines.as_ref().is_some_and(|lines| lines.line_number > number)
        {
            path.clone_into(&mut self.path);
            // Opening a named pipe a second time would wait for ever.
            let file = if path.is_file() { File::open(path).ok() } else { None };
            self.lines =
                file.and_then(|file| LineReader::new(BufReader::with_capacity(BUFFER_BYTES, file)));
        }

        let line = String::from_utf8_lossy(self.lines.as_mut()?.advance_to(number)?);
        let line =
            replace_control_characters(line.trim_start_matches('\u{FEFF}').trim_end()).into_owned();
        (!line.is_empty()).then_some(line)
    }
}

struct LineReader<R> {
    reader: R,
    /// The diagnostics of a table count rows. Those of XML, JSON and STEP count lines.
    is_table: bool,
    /// The last line that was read, and its number from 1.
    line: Vec<u8>,
    line_number: usize,
}

impl<R: BufRead> LineReader<R> {
    /// `None` for a file that is not plain text, or that starts with Excel's `sep=` line, which is no row.
    fn new(mut reader: R) -> Option<Self> {
        let start = reader.fill_buf().ok()?;
        // Archives, UTF-16 and other binary files all have a zero byte early on.
        if start.iter().take(4096).any(|&byte| byte == 0) || start.starts_with(b"%PDF") {
            return None;
        }
        let start = start.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(start).trim_ascii_start();
        let unquoted = start.strip_prefix(b"\"").unwrap_or(start);
        if unquoted.get(..4).is_some_and(|word| word.eq_ignore_ascii_case(b"sep=")) {
            return None;
        }

        let signatures = [&b"<"[..], b"{", b"ISO-10303", b"/*"];
        let is_table = !signatures.iter().any(|signature| start.starts_with(signature));
        Some(Self { reader, is_table, line: Vec::new(), line_number: 0 })
    }

    /// `None` past the end, and after a table's cell with a line break, where rows are no longer lines.
    fn advance_to(&mut self, number: usize) -> Option<&[u8]> {
        while self.line_number < number {
            if self.is_table && !memchr::memchr_iter(b'"', &self.line).count().is_multiple_of(2) {
                return None;
            }
            if !self.is_table {
                self.skip_buffers_before(number)?;
            }
            self.line.clear();
            if self.reader.read_until(b'\n', &mut self.line).ok()? == 0 {
                return None;
            }
            self.line_number += 1;
        }
        Some(&self.line)
    }

    /// Skips whole buffers while the line starts beyond them, which is faster than reading each line.
    fn skip_buffers_before(&mut self, number: usize) -> Option<()> {
        // Near the line, counting a buffer for each step would cost more than it saves.
        while self.line_number + BUFFER_BYTES / 16 < number {
            let buffer = self.reader.fill_buf().ok()?;
            let (length, line_count) = (buffer.len(), memchr::memchr_iter(b'\n', buffer).count());
            if length == 0 || self.line_number + line_count + 1 >= number {
                break;
            }
            self.reader.consume(length);
            self.line_number += line_count;
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line(text: &str, number: usize) -> Option<String> {
        let mut lines = LineReader::new(BufReader::with_capacity(BUFFER_BYTES, text.as_bytes()))?;
        lines.advance_to(number).map(|line| String::from_utf8_lossy(line).trim_end().to_owned())
    }

    #[test]
    fn a_row_is_not_its_line_after_a_separator_line_or_a_cell_with_a_line_break() {
        assert_eq!(line("tag,note\n1,\"a, b\"\n2,c", 3).as_deref(), Some("2,c"));
        assert_eq!(line("tag,note\n1,\"a\nb\"\n2,c", 3), None);
        assert_eq!(line("\u{FEFF}sep=;\ntag;note\n1;a", 2), None);
    }

    #[test]
    fn a_line_is_found_beyond_many_buffers() {
        let text: String = (1..=50_000).map(|number| format!("<line n=\"{number}\"/>\n")).collect();
        for number in [1, 3_500, 4_097, 20_000, 50_000] {
            assert_eq!(line(&text, number), Some(format!("<line n=\"{number}\"/>")));
        }
        assert_eq!(line(&text, 50_001), None);
    }
}
