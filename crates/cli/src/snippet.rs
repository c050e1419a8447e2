//! A diagnostic as the terminal shows it, with the line of the file that it is about.

use std::ops::Range;
use std::path::{Path, PathBuf};

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use hextag_project::front::{DiskFiles, Files, printable};
use hextag_project::{Diagnostic, Severity};

/// In terminal columns. A longer line is cut to the part around the diagnostic's column.
const MAX_LINE_WIDTH: usize = 120;

/// Reads the lines that diagnostics point to. It keeps the last file, since they come file by file.
#[derive(Default)]
pub struct SourceLines {
    path: PathBuf,
    bytes: Vec<u8>,
    /// The number and offset of the last line that was asked for.
    last_line: Option<(u32, usize)>,
}

impl SourceLines {
    /// `None` for a file that is not plain text, such as a workbook, or that has no such line.
    pub fn line_of(&mut self, diagnostic: &Diagnostic) -> Option<String> {
        let number = diagnostic.line()?;
        self.load(diagnostic.file()?);
        let (mut line_number, mut offset) =
            self.last_line.filter(|&(last, _)| last <= number).unwrap_or((1, 0));
        while line_number < number {
            offset += memchr::memchr(b'\n', &self.bytes[offset..])? + 1;
            line_number += 1;
        }
        self.last_line = Some((line_number, offset));
        if !self.is_xml_json_or_step() && !rows_are_lines(&self.bytes, offset) {
            return None;
        }

        let remainder = &self.bytes[offset..];
        let line = &remainder[..memchr::memchr(b'\n', remainder).unwrap_or(remainder.len())];
        let line = String::from_utf8_lossy(line);
        let line = printable(line.trim_start_matches('\u{FEFF}').trim_end()).into_owned();
        (!line.is_empty()).then_some(line)
    }

    /// Whether the file is XML, JSON or STEP, whose diagnostics count lines. Those of a table count rows.
    fn is_xml_json_or_step(&self) -> bool {
        let start = without_byte_order_mark(&self.bytes).trim_ascii_start();
        [&b"<"[..], b"{", b"ISO-10303", b"/*"].iter().any(|signature| start.starts_with(signature))
    }

    fn load(&mut self, path: &Path) {
        if self.path == path {
            return;
        }
        *self = Self { path: path.to_owned(), ..Self::default() };
        let bytes = DiskFiles::default().read(path).unwrap_or_default();
        // Archives, UTF-16 and other binary files all have a zero byte early on.
        if !bytes.iter().take(4096).any(|&byte| byte == 0) && !bytes.starts_with(b"%PDF") {
            self.bytes = bytes;
        }
    }
}

fn without_byte_order_mark(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes)
}

/// Whether each line of a table before `offset` is one row. Excel's `sep=` line is no row, and a
/// quoted cell may hold a line break.
fn rows_are_lines(table: &[u8], offset: usize) -> bool {
    let mut first_bytes = without_byte_order_mark(table).iter().filter(|&&byte| byte != b'"');
    let has_separator_line =
        b"sep=".iter().all(|byte| first_bytes.next().is_some_and(|b| b.eq_ignore_ascii_case(byte)));

    let has_paired_quotes = |line: &[u8]| memchr::memchr_iter(b'"', line).count().is_multiple_of(2);
    !has_separator_line && table[..offset].split(|&byte| byte == b'\n').all(has_paired_quotes)
}

/// `source_line` is the line that the diagnostic points to, and `help` is its advice in the terminal's words.
pub fn render(diagnostic: &Diagnostic, source_line: Option<&str>, help: Option<&str>) -> String {
    let level = match diagnostic.severity() {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        _ => Level::NOTE,
    };
    let message = printable(&diagnostic.message().to_string()).into_owned();
    let mut group = Group::with_title(level.primary_title(message).id(diagnostic.code()));
    let path = diagnostic.file().map(|path| printable(&path.to_string_lossy()).into_owned());

    if let Some(excerpt) = diagnostic.excerpt() {
        let annotation = AnnotationKind::Primary.span(excerpt.span.clone());
        group = group.element(Snippet::source(&excerpt.text).annotation(annotation));
    } else if let (Some(text), Some(line)) = (source_line, diagnostic.line()) {
        let annotation = AnnotationKind::Primary.span(marked_span(text, diagnostic.column()));
        group = group.element(
            Snippet::source(text).line_start(line as usize).path(path).annotation(annotation),
        );
    } else if let Some(path) = path {
        let mut origin = Origin::path(path);
        if let Some(line) = diagnostic.line() {
            origin = origin.line(line as usize);
        }
        if let Some(column) = diagnostic.column() {
            origin = origin.char_column(column as usize);
        }
        group = group.element(origin);
    }
    if let Some(help) = help {
        group = group.element(Level::HELP.message(printable(help).into_owned()));
    }
    Renderer::plain().term_width(MAX_LINE_WIDTH).render(&[group])
}

/// The bytes of the character at `column`, or else of the line's first visible character.
fn marked_span(line: &str, column: Option<u32>) -> Range<usize> {
    let character = match column {
        Some(column) => line.char_indices().nth((column as usize).saturating_sub(1)),
        None => line.char_indices().find(|(_, c)| !c.is_whitespace()),
    };
    character.map_or(line.len()..line.len(), |(start, c)| start..start + c.len_utf8())
}

#[cfg(test)]
mod tests {
    use super::rows_are_lines;

    #[test]
    fn a_row_is_not_its_line_after_a_separator_line_or_a_cell_with_a_line_break() {
        let before_last_line = |table: &str| {
            rows_are_lines(table.as_bytes(), table.rfind('\n').map_or(0, |index| index + 1))
        };
        assert!(before_last_line("tag,note\n1,\"a, b\"\n2,c"));
        assert!(!before_last_line("tag,note\n1,\"a\nb\"\n2,c"));
        assert!(!before_last_line("\u{FEFF}sep=;\ntag;note\n1;a"));
    }
}
