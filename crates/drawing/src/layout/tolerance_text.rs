//! Gathers the general tolerances of a title block, a table or a block of text.

use hextag_callout::{
    TitleCellKind, classify_title_cell, parse_general_tolerances, states_general_tolerances,
};
use hextag_model::Unit;

use super::disjoint_sets::DisjointSets;
use super::grids::Cell;
use super::phrases::{has_requirement_word, is_convention};
use super::sheet_text::SheetText;
use super::text_lines::{TextLine, join_into_lines, runs_of_lines};
use super::title_labels::{TitleField, split_label};
use crate::ignored_text::IgnoredTextReason;
use crate::sheet_item::ItemContent;
use crate::words::{Words, has_digit, has_unknown_glyph, is_date};

/// Comparing each cell with each other is quadratic, and no table of tolerances is larger.
const MAX_CELLS: usize = 400;

#[rustfmt::skip]
const RANGE_WORDS: &[&str] = &["OVER", "UP", "TO", "FROM", "ABOVE", "UBER", "BIS", "AB", "MM", "X", "XX", "XXX"];

/// Takes the text of the cells that states general tolerances, and leaves the rest.
pub(super) fn take_tolerance_cells(cells: &[Cell], tolerance: f64, text: &mut SheetText) {
    if cells.len() > MAX_CELLS {
        return;
    }
    // A cell may have another field or a requirement beside its tolerances.
    let is_same_row = |line: &TextLine, next: &TextLine| {
        line.gap_to(next) < 1.5 || !is_other_field(&next.text) && !has_requirement_word(&next.text)
    };
    let rows: Vec<_> = cells
        .iter()
        .map(|cell| join_into_lines(text.runs, &cell.run_indexes, is_same_row))
        .collect();
    let kinds: Vec<_> = rows.iter().map(|rows| kind_of_cell(rows)).collect();
    if kinds.iter().all(|kind| *kind == TitleCellKind::Unrelated) {
        return;
    }
    // A table has its labels, ranges and values in cells of their own.
    let is_table_cell = |index: usize| {
        rows[index].len() <= 2
            && (kinds[index] != TitleCellKind::Unrelated || is_range_or_number(&cells[index].text))
    };
    let table_indexes: Vec<usize> =
        (0..cells.len()).filter(|&index| is_table_cell(index)).collect();
    let mut sets = DisjointSets::new(cells.len());
    for &first in &table_indexes {
        for &second in &table_indexes {
            let (a, b) = (&cells[first], &cells[second]);
            if a.is_left_of(b, tolerance) || a.is_above(b, tolerance) {
                sets.join(first, second);
            }
        }
    }
    let mut groups = vec![Vec::new(); cells.len()];
    for index in 0..cells.len() {
        groups[sets.root_of(index)].push(index);
    }
    for group in groups {
        let has_kind = |kind| group.iter().any(|&index| kinds[index] == kind);
        // One word such as `ANGLE` may be the part's name.
        let is_more_than_name =
            group.iter().any(|&index| has_digit(&cells[index].text) || rows[index].len() > 2);
        let has_label_with_value = has_kind(TitleCellKind::Label) && is_more_than_name;
        if !has_kind(TitleCellKind::Tolerance) && !has_label_with_value {
            continue;
        }
        let lines = match group[..] {
            [index] => rows[index].clone(),
            _ => table_lines(
                &group.iter().map(|&index| &cells[index]).collect::<Vec<_>>(),
                tolerance,
                text,
            ),
        };
        take_tolerance_lines(&lines, text);
    }
}

/// A line for each row of cells, or for each column if a row of tolerances is under its ranges.
fn table_lines(cells: &[&Cell], tolerance: f64, text: &SheetText) -> Vec<TextLine> {
    let line_of = |cells: &[&Cell]| {
        let mut line = TextLine::from_run(text.runs, cells[0].run_indexes[0]);
        line.run_indexes = cells.iter().flat_map(|cell| cell.run_indexes.clone()).collect();
        line.text = cells.iter().map(|cell| cell.text.as_str()).collect::<Vec<_>>().join(" ");
        line
    };
    let is_tolerance = |cell: &&Cell| classify_title_cell(&cell.text) == TitleCellKind::Tolerance;
    let mut lines = Vec::new();
    let mut rows = cells.chunk_by(|a, b| a.has_row_of(b, tolerance)).peekable();
    while let Some(row) = rows.next() {
        let is_under_row = |next: &&[&Cell]| {
            next.iter().filter(|cell| is_tolerance(cell)).count() >= 2
                && !row.iter().any(is_tolerance)
        };
        let Some(values) = rows.next_if(is_under_row) else {
            lines.push(line_of(row));
            continue;
        };
        let mut columns: Vec<&Cell> = [row, values].concat();
        columns.sort_by(|a, b| a.bounds.center().x.total_cmp(&b.bounds.center().x));
        for column in columns.chunk_by_mut(|a, b| a.has_column_of(b, tolerance)) {
            column.sort_by(|a, b| a.bounds.y0.total_cmp(&b.bounds.y0));
            lines.push(line_of(column));
        }
    }
    lines
}

fn kind_of_cell(rows: &[TextLine]) -> TitleCellKind {
    let has_other_label = rows.first().is_some_and(|row| is_other_field(&row.text));
    let mut kind = TitleCellKind::Unrelated;
    for row in rows {
        // A material may have a thickness with a tolerance, and a part may be named `ANGLE 40`.
        if has_other_label && !states_general_tolerances(&row.text) {
            continue;
        }
        match classify_title_cell(&without_blank_signs(&row.text)) {
            TitleCellKind::Tolerance if !is_other_requirement(&row.text) => {
                return TitleCellKind::Tolerance;
            }
            TitleCellKind::Label => kind = TitleCellKind::Label,
            _ => {}
        }
    }
    kind
}

fn is_range_or_number(text: &str) -> bool {
    let is_number = |word: &str| word.starts_with(|character: char| character.is_ascii_digit());
    has_digit(text)
        && !is_date(text)
        && !text.contains([':', '/'])
        && Words::new(text).iter().all(|word| is_number(word) || RANGE_WORDS.contains(&word))
}

fn is_other_field(line: &str) -> bool {
    split_label(line).is_some_and(|labeled| labeled.field != TitleField::Unit)
}

/// Whether a line among the tolerances is a requirement of its own, as `FLATNESS 0.2` is.
fn is_other_requirement(line: &str) -> bool {
    if !has_requirement_word(line) {
        return false;
    }
    let parsed = parse_general_tolerances(line, Some(&Unit::millimeter()));
    let is_understood = parsed.not_understood.is_empty() && parsed.other_topics.is_empty();
    !is_understood && !states_general_tolerances(line)
}

/// Takes the lines that are about general tolerances. Other fields and requirements stay free.
pub(super) fn take_tolerance_lines(lines: &[TextLine], text: &mut SheetText) {
    let mut tolerance_lines = Vec::new();
    let mut statement = Vec::new();
    let mut is_on_other_topic = false;
    let smallest_height = lines.iter().map(|line| line.cap_height).fold(f64::INFINITY, f64::min);
    for line in lines {
        // Much larger words have been placed over the tolerances.
        if line.cap_height > 2.0 * smallest_height && !has_digit(&line.text) {
            continue;
        }
        let line_text = without_blank_signs(&line.text);
        let kind = classify_title_cell(&line_text);
        if is_other_field(&line.text) && !states_general_tolerances(&line.text)
            || is_other_requirement(&line.text)
        {
            is_on_other_topic = true;
        } else if kind != TitleCellKind::Unrelated || is_convention(&line.text) {
            is_on_other_topic = false;
        }
        if is_on_other_topic {
            continue;
        }
        tolerance_lines.push(line);
        let parsed = parse_general_tolerances(&line_text, None);
        let is_understood = parsed.not_understood.is_empty() && parsed.other_topics.is_empty();
        if is_understood || !is_convention(&line.text) {
            statement.push(line_text);
        }
    }
    let statement = statement.join("\n");
    let run_indexes = runs_of_lines(tolerance_lines);
    let parsed = parse_general_tolerances(&statement, Some(&Unit::millimeter()));
    let may_have_value = |text: &String| has_digit(text) || has_unknown_glyph(text);
    if parsed.has_tolerances() || parsed.not_understood.iter().any(may_have_value) {
        text.take(&run_indexes, statement, ItemContent::GeneralTolerances);
    } else {
        text.ignore(&run_indexes, statement.replace('\n', " "), IgnoredTextReason::TitleBlock);
    }
}

/// A template has signs that state nothing: `ANGULAR: ± °`, `.XX ±.0-` or `2 PL ±X.XX`.
fn without_blank_signs(line: &str) -> String {
    let mut parts = line.split('±');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let rest = part.trim_start();
        let value = rest.split(' ').next().unwrap_or_default();
        // A pattern after a space is the label of the next entry.
        let is_placeholder = value.chars().all(|character| ".,0Xx#-_?°".contains(character))
            && (part.starts_with(value) || !value.contains(['X', 'x', '#']))
            && !rest[value.len()..].trim_start().starts_with(|c: char| {
                c.is_ascii_digit() && value.ends_with('°') && !value.contains('X')
            });
        if is_placeholder {
            text = format!("{text} {}", &rest[value.len()..]);
        } else {
            let is_blank = rest.starts_with(char::is_alphabetic)
                && !rest.starts_with("IT")
                && !value.contains(|c: char| c.is_ascii_digit());
            text.push(if is_blank { ' ' } else { '±' });
            text += part;
        }
    }
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
