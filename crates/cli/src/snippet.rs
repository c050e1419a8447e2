//! A diagnostic as the terminal shows it, with the line of the file that it is about.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use hextag_project::front::replace_control_characters;
use hextag_project::{Diagnostic, Severity};

/// In terminal columns. A longer line is cut to the part around the diagnostic's column.
const MAX_LINE_WIDTH: usize = 120;

/// `source_line` is the line that the diagnostic points to, and `help` is its advice in the terminal's words.
pub fn render(diagnostic: &Diagnostic, source_line: Option<&str>, help: Option<&str>) -> String {
    let level = match diagnostic.severity() {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        _ => Level::NOTE,
    };
    let message = replace_control_characters(&diagnostic.message().to_string()).into_owned();
    let mut group = Group::with_title(level.primary_title(message).id(diagnostic.code()));
    let path = diagnostic
        .file()
        .map(|path| replace_control_characters(&path.to_string_lossy()).into_owned());

    if let Some(excerpt) = diagnostic.excerpt() {
        let annotation = AnnotationKind::Primary.span(excerpt.byte_range.clone());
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
        group = group.element(Level::HELP.message(replace_control_characters(help).into_owned()));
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
