//! Reads the fields of a title block.

use kurbo::Rect;

use super::grids::{Cell, Grid};
use super::phrases::{has_requirement_word, is_convention, is_legal_notice, names_material};
use super::sheet_text::SheetText;
use super::text_lines::{TextLine, join_into_lines, join_into_rows, runs_of_lines, text_of_lines};
use super::title_facts::TitleFacts;
use super::title_labels::{TitleField, is_blank, split_label};
use super::tolerance_text::take_tolerance_cells;
use crate::ignored_text::IgnoredTextReason;
use crate::sheet_item::{ItemContent, NoteKind, UnreadCause};
use crate::text_run::TextRun;
use crate::words::{
    Words, has_callout_symbol, has_digit, has_geometric_symbol, is_date, is_decimal_number,
    is_value, prose_word_count,
};

/// Looking for a label's neighbor is quadratic, and no title block has more cells with text.
pub(super) const MAX_TITLE_CELLS: usize = 400;

/// A label with its value, or the text of a cell that has no label.
struct Entry {
    cell_index: usize,
    label: Option<Label>,
    value_lines: Vec<TextLine>,
}

struct Label {
    field: TitleField,
    text: String,
    value_on_same_line: String,
    line: TextLine,
}

impl Entry {
    fn value(&self) -> String {
        let first = self.label.as_ref().map_or("", |label| &label.value_on_same_line);
        format!("{first} {}", text_of_lines(&self.value_lines)).trim().to_owned()
    }

    fn run_indexes(&self) -> Vec<usize> {
        runs_of_lines(self.label.iter().map(|label| &label.line).chain(&self.value_lines))
    }

    fn field(&self) -> Option<TitleField> {
        self.label.as_ref().map(|label| label.field)
    }
}

/// `space` is the frame, or else the page.
pub(super) fn is_title_block(grid: &Grid, space: Rect, runs: &[TextRun], text_height: f64) -> bool {
    if grid.cells.len() > MAX_TITLE_CELLS {
        return false;
    }
    let mut fields = Vec::new();
    let mut label_count = 0;
    for &index in grid.cells.iter().flat_map(|cell| &cell.run_indexes) {
        if let Some(labeled) = split_label(&runs[index].text) {
            label_count += 1;
            if !fields.contains(&labeled.field) {
                fields.push(labeled.field);
            }
        }
    }
    let bounds = grid.bounds();
    let reach = 2.0 * text_height;
    // ISO 5457 and ASME Y14.1 put the title block in the bottom right corner.
    let is_at_bottom = space.y1 - bounds.y1 < reach;
    let is_in_corner = space.y1 - bounds.y1 < 3.0 * reach && space.x1 - bounds.x1 < reach;
    let has_words = grid.cells.iter().any(|cell| prose_word_count(&cell.text) > 0);
    let is_frame = grid.cells.iter().any(|cell| has_geometric_symbol(&cell.text)) && !has_words;
    fields.len() >= 3
        || fields.len() == 2 && label_count >= 3 && fields.contains(&TitleField::Administration)
        || is_at_bottom && label_count >= 2
        || is_in_corner && grid.cells.len() >= 3 && !is_frame
}

pub(super) fn read_title_block(
    cells: &[Cell],
    tolerance: f64,
    text: &mut SheetText,
    facts: &mut TitleFacts,
) {
    take_tolerance_cells(cells, tolerance, text);
    let mut entries = Vec::new();
    for (cell_index, cell) in cells.iter().enumerate() {
        entries.extend(entries_of_cell(cell_index, cell, text));
    }
    join_labels_to_neighbors(&mut entries, cells, tolerance);
    guess_unlabeled_fields(&mut entries, facts);
    for entry in entries {
        take_entry(&entry, text, facts);
    }
}

fn entries_of_cell(cell_index: usize, cell: &Cell, text: &SheetText) -> Vec<Entry> {
    let mut run_indexes = cell.run_indexes.clone();
    run_indexes.retain(|&index| text.is_free(index));
    let lines = join_into_lines(text.runs, &run_indexes, |line, next| {
        line.gap_to(next) < 1.6 && line.has_height_of(next) && split_label(&next.text).is_none()
            || line.gap_to(next) < 1.6
                && split_label(&format!("{} {}", line.text, next.text))
                    .is_some_and(|labeled| labeled.value.is_empty())
    });
    let mut entries: Vec<Entry> = Vec::new();
    let mut other_lines = Vec::new();
    for line in lines {
        // A part may be named `SHEET` or `INDEX`, but then in larger letters than its label.
        let is_larger =
            entries.first().and_then(|entry| entry.label.as_ref()).is_some_and(|label| {
                line.cap_height > 1.4 * label.line.cap_height && !line.text.contains(':')
            });
        // Two labels that fill their cells may have run together.
        let overflows = line.bounds.x1 > cell.bounds.x1 + 2.0 * line.cap_height;
        let first_word =
            line.text.split_once(' ').filter(|(_, rest)| overflows && split_label(rest).is_some());
        let labeled = split_label(&line.text).or_else(|| split_label(first_word?.0));
        let Some(labeled) = labeled.filter(|_| !is_larger) else {
            other_lines.push(line);
            continue;
        };
        let (field, text, value_on_same_line) =
            (labeled.field, labeled.label.to_owned(), labeled.value.to_owned());
        let label = Label { field, text, value_on_same_line, line };
        entries.push(Entry { cell_index, label: Some(label), value_lines: Vec::new() });
    }
    let mut unlabeled_lines = Vec::new();
    for line in other_lines {
        let label_bounds = |entry: &Entry| entry.label.as_ref().map(|label| label.line.bounds);
        let is_before = |entry: &Entry| {
            label_bounds(entry).is_some_and(|bounds| {
                bounds.y1 <= line.bounds.y0 + line.cap_height / 2.0
                    || bounds.y0 < line.bounds.y1 && bounds.x0 <= line.bounds.x0
            })
        };
        // Some title blocks have each label under its value.
        let is_only_empty_label = matches!(&entries[..], [entry] if entry.value().is_empty());
        match entries.iter().rposition(is_before).or(is_only_empty_label.then_some(0)) {
            Some(index) if !is_convention(&line.text) || entries[index].value().is_empty() => {
                entries[index].value_lines.push(line);
            }
            _ => unlabeled_lines.push(line),
        }
    }
    let unlabeled_lines = join_into_rows(text.runs, &runs_of_lines(&unlabeled_lines));
    // Lines such as `FLATNESS: 0.2` are a requirement each.
    if unlabeled_lines.iter().all(|line| has_requirement_word(&line.text) && has_digit(&line.text))
    {
        for line in unlabeled_lines {
            entries.push(Entry { cell_index, label: None, value_lines: vec![line] });
        }
    } else {
        entries.push(Entry { cell_index, label: None, value_lines: unlabeled_lines });
    }
    entries
}

/// A label that fills its cell has its value in the cell to the right, or else in the one below.
fn join_labels_to_neighbors(entries: &mut Vec<Entry>, cells: &[Cell], tolerance: f64) {
    let mut entry_counts = vec![0; cells.len()];
    for entry in entries.iter() {
        entry_counts[entry.cell_index] += 1;
    }
    for index in 0..entries.len() {
        let (entry, cell) = (&entries[index], &cells[entries[index].cell_index]);
        let Some(label) = &entry.label else { continue };
        let space_below = cell.bounds.y1 - label.line.bounds.y1;
        if !entry.value().is_empty() || space_below > 1.6 * label.line.cap_height {
            continue;
        }
        let find_value = |is_neighbor: fn(&Cell, &Cell, f64) -> bool| {
            entries.iter().position(|other| {
                other.label.is_none()
                    && !other.value_lines.is_empty()
                    && entry_counts[other.cell_index] == 1
                    && is_neighbor(cell, &cells[other.cell_index], tolerance)
            })
        };
        let candidates = [find_value(Cell::is_left_of), find_value(Cell::is_above)];
        // A value on the right may be that of a label above it.
        let has_label_above = |value_index: &usize| {
            entries.iter().any(|other| {
                other.label.is_some()
                    && other.value().is_empty()
                    && cells[other.cell_index]
                        .is_above(&cells[entries[*value_index].cell_index], tolerance)
            })
        };
        let value_index = match candidates {
            [Some(right), Some(below)] => Some(if has_label_above(&right) { below } else { right }),
            [right, below] => right.or(below),
        };
        if let Some(value_index) = value_index {
            entries[index].value_lines = std::mem::take(&mut entries[value_index].value_lines);
        }
    }
    entries.retain(|entry| entry.label.is_some() || !entry.value_lines.is_empty());
}

/// A title block to DIN 6771 has no labels for these two. They are in its largest letters, with
/// the name above the number.
fn guess_unlabeled_fields(entries: &mut [Entry], facts: &mut TitleFacts) {
    let is_labeled =
        |entry: &Entry| entry.field().is_some_and(|field| field <= TitleField::Description);
    if entries.iter().any(is_labeled) {
        return;
    }
    let height_of =
        |entry: &Entry| entry.value_lines.iter().map(|line| line.cap_height).fold(0.0, f64::max);
    let is_candidate = |entry: &&mut Entry| {
        let value = entry.value();
        entry.label.is_none()
            && (4..80).contains(&value.len())
            && !is_date(&value)
            && !is_convention(&value)
    };
    let mut candidates: Vec<&mut Entry> = entries.iter_mut().filter(is_candidate).collect();
    let largest = candidates.iter().map(|entry| height_of(entry)).fold(0.0, f64::max);
    candidates.retain(|entry| height_of(entry) > 0.7 * largest);
    let fields = [TitleField::DrawingNumber, TitleField::Title];
    let skipped_count = usize::from(matches!(&candidates[..], [only] if !is_value(&only.value())));
    for (entry, field) in candidates.into_iter().rev().zip(fields.into_iter().skip(skipped_count)) {
        facts.add(field, &entry.value());
        let line = entry.value_lines.remove(0);
        let value_on_same_line = line.text.clone();
        entry.label = Some(Label { field, text: String::new(), value_on_same_line, line });
    }
}

fn take_entry(entry: &Entry, text: &mut SheetText, facts: &mut TitleFacts) {
    let value = entry.value();
    let note = ItemContent::Note(NoteKind::TitleBlock);
    let ignored = ItemContent::Ignored(IgnoredTextReason::TitleBlock);
    let Some(label) = &entry.label else {
        let content = if is_legal_notice(&value) {
            ItemContent::Ignored(IgnoredTextReason::LegalNotice)
        } else if has_requirement_word(&value) || names_material(&value) && value.len() < 40 {
            note
        } else if may_be_requirement(&value) {
            ItemContent::Unread(UnreadCause::UnexplainedText)
        } else {
            ignored
        };
        text.take(&entry.run_indexes(), value, content);
        return;
    };
    facts.add(label.field, &value);
    let content = match label.field {
        TitleField::Material | TitleField::Finish | TitleField::Comments
            if !is_blank(&value) && !is_convention(&value) && !is_legal_notice(&value) =>
        {
            note
        }
        // No date, scale or weight has such a symbol, so a dimension has strayed here.
        TitleField::Administration | TitleField::Scale | TitleField::Revision
            if has_callout_symbol(&value) =>
        {
            ItemContent::Unread(UnreadCause::UnexplainedText)
        }
        TitleField::Administration | TitleField::Scale
            if has_requirement_word(&value) && prose_word_count(&value) >= 3 =>
        {
            note
        }
        _ => ignored,
    };
    let has_own_words =
        label.text.is_empty() || label.field == TitleField::Comments && !value.is_empty();
    let full_text = if has_own_words { value } else { format!("{}: {value}", label.text) };
    text.take(&entry.run_indexes(), full_text.trim().to_owned(), content);
}

/// Whether text that no label explains may be a tolerance in another language, or a dimension.
fn may_be_requirement(text: &str) -> bool {
    // The number of a sheet is smaller, and that of a part is larger.
    if text.parse().is_ok_and(|number: u32| (10..2000).contains(&number)) {
        return true;
    }
    let is_weight_or_version = Words::new(text).has_any(&["KG", "G", "LB", "LBS", "VERSION"]);
    has_callout_symbol(text)
        || text.split_whitespace().any(is_decimal_number) && !is_weight_or_version
}
