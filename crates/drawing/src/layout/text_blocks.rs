//! Groups the lines of text that stand under each other, and finds the numbers of notes.

use kurbo::Rect;
use rustc_hash::FxHashSet;

use super::line_work::LineWork;
use super::sheet_text::SheetText;
use super::straight_lines::Axis;
use super::text_lines::{TextLine, join_into_lines};
use crate::text_run::TextRun;
use crate::words::{Words, has_geometric_symbol, is_value, is_whole_number, prose_word_count};

#[rustfmt::skip]
const HEADINGS: &[&str] = &[
    "NOTE", "NOTES", "GENERAL NOTES", "REMARKS", "HINWEIS", "HINWEISE", "ANMERKUNG", "ANMERKUNGEN",
    "BEMERKUNGEN", "NOTA", "NOTAS", "REMARQUES", "POZNAMKY", "UWAGI", "OPMERKINGEN", "TECHNICAL REQUIREMENTS",
    "技术要求", "注記", "注",
];
#[rustfmt::skip]
const WORDS_AFTER_HEADINGS: &[&str] = &["UNLESS", "OTHERWISE", "SPECIFIED", "STATED", "NOTED", "UOS", "GENERAL"];

/// The distances between baselines, in heights of the text.
const MAX_LINE_PITCH: f64 = 2.5;
const MAX_NOTE_PITCH: f64 = 6.0;

#[derive(Debug, Clone)]
pub(super) struct TextBlock {
    pub lines: Vec<TextLine>,
    pub bounds: Rect,
    /// Whether it starts with a heading such as `NOTES`, or has a numbered note.
    pub is_list: bool,
}

/// The number or letter that a note starts with.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct NoteMarker<'a> {
    pub number: &'a str,
    pub text: &'a str,
}

/// `4.`, `4)`, `(4)`, `4:`, `B.` or `NOTE 4:`, but not the start of `4.5` or of `A.B.`.
pub(super) fn split_marker(line: &str) -> Option<NoteMarker<'_>> {
    let after_word = ["NOTE ", "Note "].iter().find_map(|word| line.strip_prefix(word));
    let start = after_word.unwrap_or(line);
    let start = start.strip_prefix('(').unwrap_or(start);
    let length = start.bytes().take_while(u8::is_ascii_alphanumeric).count();
    let (number, rest) = start.split_at(length);
    let is_letter = length == 1 && !is_whole_number(number);
    let is_note_number = is_whole_number(number) && length <= 2 && number != "0";
    if !is_letter && !is_note_number {
        return None;
    }
    let rest = if is_letter { rest } else { rest.strip_prefix(' ').unwrap_or(rest) };
    let marks: &[&str] =
        if is_letter { &[".)", ")", "."] } else { &[".)", ".-", ")", ".", ":", "、"] };
    let text = marks.iter().find_map(|mark| rest.strip_prefix(mark))?;
    let is_followed_by_word = text.chars().take(2).filter(|c| c.is_alphabetic()).count() == 2;
    (text.is_empty() || text.starts_with(' ') || is_followed_by_word)
        .then(|| NoteMarker { number, text: text.trim_start() })
}

pub(super) fn is_heading(line: &str) -> bool {
    if line.len() > 60 {
        return false;
    }
    let words = Words::new(line);
    let is_known = |word: &str| HEADINGS.contains(&word) || WORDS_AFTER_HEADINGS.contains(&word);
    words.is_any(HEADINGS) || words.has_any(HEADINGS) && words.iter().all(is_known)
}

fn starts_list(line: &TextLine) -> bool {
    is_heading(&line.text)
        || split_marker(&line.text).is_some_and(|marker| {
            prose_word_count(marker.text) >= if is_whole_number(marker.number) { 1 } else { 2 }
        })
}

/// `enclosed_runs` are the numbers in symbols, each of which may start a flag note.
pub(super) fn find_text_blocks(
    text: &SheetText,
    line_work: &LineWork,
    enclosed_runs: &FxHashSet<usize>,
) -> Vec<TextBlock> {
    let is_dimension = |line: &TextLine| {
        prose_word_count(&line.text) == 0
            && line
                .run_indexes
                .iter()
                .any(|&index| line_work.is_at_dimension_line(&text.runs[index]))
    };
    let is_flag =
        |line: &TextLine| matches!(line.run_indexes[..], [only] if enclosed_runs.contains(&only));
    let mut lines = join_into_lines(text.runs, &text.free_run_indexes(), |line, next| {
        let is_marker =
            is_flag(line) || split_marker(&line.text).is_some_and(|marker| marker.text.is_empty());
        // General tolerances stand in a column of their own.
        let is_tolerance =
            next.text.trim_start_matches(['=', ':', ' ']).starts_with('±') && !is_value(&line.text);
        let max_gap = if is_tolerance {
            16.0
        } else if is_marker && prose_word_count(&next.text) > 0 {
            6.0
        } else {
            2.5
        };
        // A symbol's height says little, and a label's letters may be smaller than its word.
        let is_short = next.text.chars().count() <= 3;
        line.gap_to(next) < max_gap
            && (is_marker || line.has_height_of(next) || is_short && line.gap_to(next) < 1.2)
            && !is_dimension(line)
            && !is_dimension(next)
            && (is_marker || !starts_list(next) || line.gap_to(next) < 1.2)
    });
    for line in &mut lines {
        if has_geometric_symbol(&line.text) {
            line.text = with_frame_bars(line, text.runs, line_work);
        }
        // A flag note has its number in a symbol, in place of a period.
        let number = &text.runs[line.run_indexes[0]].text;
        if enclosed_runs.contains(&line.run_indexes[0])
            && let Some(rest) = line.text.strip_prefix(number.as_str())
            && prose_word_count(rest) >= 2
        {
            line.text = format!("{}. {}", number.trim_end_matches('.'), rest.trim_start());
        }
    }
    let mut blocks: Vec<TextBlock> = Vec::new();
    let mut open_indexes: Vec<usize> = Vec::new();
    for line in lines {
        open_indexes.retain(|&index| {
            let last = &blocks[index].lines[blocks[index].lines.len() - 1];
            line.baseline - last.baseline < (MAX_NOTE_PITCH + 1.0) * last.cap_height
        });
        let is_value_at_leader =
            is_value(&line.text) && line_work.is_at_leader(line.bounds, line.cap_height / 2.0);
        let can_join = line.is_horizontal && !is_dimension(&line) && !is_value_at_leader;
        let above =
            open_indexes.iter().rev().find(|&&index| can_join && continues(&blocks[index], &line));
        if let Some(&index) = above {
            let block = &mut blocks[index];
            block.bounds = block.bounds.union(line.bounds);
            block.is_list |= starts_list(&line);
            block.lines.push(line);
            continue;
        }
        if can_join && (prose_word_count(&line.text) > 0 || !is_value(&line.text)) {
            open_indexes.push(blocks.len());
        }
        let is_list = line.is_horizontal && starts_list(&line);
        blocks.push(TextBlock { bounds: line.bounds, is_list, lines: vec![line] });
    }
    blocks
}

/// The line's text, with a bar for each wall between two compartments of a frame.
fn with_frame_bars(line: &TextLine, runs: &[TextRun], line_work: &LineWork) -> String {
    let (lines, middle) = (&line_work.lines, line.baseline - line.cap_height / 2.0);
    let has_wall = |from: f64, to: f64| {
        let mut walls = lines.vertical[lines.between(Axis::Vertical, from, to)].iter();
        walls.any(|wall| wall.spans(middle, 0.0))
    };
    let mut text = runs[line.run_indexes[0]].text.clone();
    let mut is_in_frame = false;
    for pair in line.run_indexes.windows(2) {
        let (before, after) = (&runs[pair[0]], &runs[pair[1]]);
        is_in_frame = (is_in_frame || has_geometric_symbol(&before.text))
            && prose_word_count(&after.text) == 0;
        let is_compartment = is_in_frame && !after.text.starts_with("ALL");
        text +=
            if is_compartment && has_wall(before.bounds.x1, after.bounds.x0) { " | " } else { " " };
        text += &after.text;
    }
    text
}

fn continues(block: &TextBlock, line: &TextLine) -> bool {
    let last = &block.lines[block.lines.len() - 1];
    let height = last.cap_height.max(line.cap_height);
    let pitch = (line.baseline - last.baseline) / height;
    let is_under_heading = block.lines.len() == 1 && block.is_list && is_heading(&last.text);
    if pitch < 0.9 || !line.has_height_of(last) && !is_under_heading || is_heading(&line.text) {
        return false;
    }
    let indent = (line.bounds.x0 - block.bounds.x0) / height;
    let is_aligned_with =
        |other: &TextLine| (other.bounds.x0 - line.bounds.x0).abs() < 0.5 * height;
    let is_prose = prose_word_count(&line.text) > 0;
    if block.is_list {
        let is_indented = (-2.0..9.0).contains(&indent);
        let has_margin_of_list = block.lines.iter().rev().take(20).any(is_aligned_with);
        let has_marker = split_marker(&line.text).is_some();
        return if pitch <= MAX_LINE_PITCH {
            is_indented && (is_prose || has_marker || has_margin_of_list || indent > 0.0)
        } else {
            pitch <= MAX_NOTE_PITCH
                && is_indented
                && (has_marker && (is_prose || has_margin_of_list)
                    || is_prose && (is_under_heading || has_margin_of_list && indent > 1.0))
        };
    }
    let is_centered = (line.bounds.center().x - last.bounds.center().x).abs() < height;
    let is_right_aligned = (line.bounds.x1 - last.bounds.x1).abs() < 0.5 * height;
    let is_tolerance = line.text.contains('±') && !has_geometric_symbol(&line.text);
    let is_indented = (0.0..6.0).contains(&indent) && (is_prose || is_tolerance);
    pitch <= MAX_LINE_PITCH
        && (is_aligned_with(last) || is_centered || is_right_aligned || is_indented)
}
