//! Labeled values that apply to a whole table or column, such as `Serial number: 123`.

use super::fields::ResultField;
use crate::grid::{Cell, CellType, Row};

const MAX_LABEL_WORDS: usize = 4;

/// At most one cell for each field. A cell's text is only the value, without its label.
#[derive(Clone, Default)]
pub(super) struct LabeledValues(Vec<(ResultField, Cell)>);

impl LabeledValues {
    pub fn get(&self, field: ResultField) -> Option<&Cell> {
        self.0.iter().find(|(stored_field, _)| *stored_field == field).map(|(_, cell)| cell)
    }

    pub fn iter(&self) -> impl Iterator<Item = (ResultField, &Cell)> {
        self.0.iter().map(|(field, cell)| (*field, cell))
    }

    /// Keeps the first value of each field. A form's blank, such as `______`, is not a value.
    pub fn add(&mut self, field: ResultField, cell: &Cell) {
        let is_blank = cell.is_placeholder() || cell.text.chars().all(|c| "_./ ".contains(c));
        if !is_blank && self.get(field).is_none() {
            self.0.push((field, cell.clone()));
        }
    }

    pub fn remove(&mut self, field: ResultField) {
        self.0.retain(|(stored_field, _)| *stored_field != field);
    }

    /// Adds `text`, which is a part of the text of `cell`.
    pub fn add_substring(&mut self, field: ResultField, cell: &Cell, text: &str) {
        let cell_type = if text == &*cell.text { cell.cell_type.clone() } else { CellType::Text };
        self.add(
            field,
            &Cell {
                address: cell.address.clone(),
                text: text.into(),
                cell_type,
                marks: None,
                may_lack_zeros: false,
            },
        );
    }

    /// Adds the fields of `fallback` that are missing here.
    pub fn fill_from(&mut self, fallback: &Self) {
        for (field, cell) in fallback.iter() {
            self.add(field, cell);
        }
    }

    pub fn from_rows(rows: &[&Row]) -> Self {
        let mut metadata = Self::default();
        for (index, row) in rows.iter().enumerate() {
            // A form has a row of labels, and their values in the next.
            let is_all_labels = row.cells.len() > 1 && row.cells.iter().all(is_label);
            let row_below =
                rows.get(index + 1).filter(|next| is_all_labels && next.number - row.number == 1);
            for (position, cell) in row.cells.iter().enumerate() {
                // This cell is the value of the label before it, whatever it looks like.
                if position > 0
                    && ResultField::from_label(&row.cells[position - 1].text).is_some()
                    && !is_label(cell)
                {
                    continue;
                }
                let Some(field) = ResultField::from_label(&cell.text) else {
                    for (field, value) in parse_labeled_values(&cell.text) {
                        metadata.add_substring(field_as_title_label(field), cell, value);
                    }
                    continue;
                };
                let is_near = |next: &&Cell| {
                    next.address.column == cell.address.column + 1
                        || field != ResultField::Serial
                        || next.text.contains(|c: char| c.is_ascii_digit())
                };
                let cell_beside = row.cells.get(position + 1).filter(is_near);
                let mut values = cell_beside
                    .into_iter()
                    .chain(row_below.and_then(|next| next.cell(cell.address.column)));
                if let Some(value) = values.find(|candidate| !is_label(candidate)) {
                    metadata.add(field_as_title_label(field), value);
                }
            }
        }
        metadata.0.retain(|(field, _)| field.describes_inspection() || *field == ResultField::Unit);
        metadata
    }
}

/// In a title, the label `Part` means the part number and not a serial number.
fn field_as_title_label(field: ResultField) -> ResultField {
    if field == ResultField::PartOrSample { ResultField::PartNumber } else { field }
}

fn is_label(cell: &Cell) -> bool {
    let is_numbered = cell.text.split_once(". ").is_some_and(|(number, name)| {
        number.parse::<u8>().is_ok() && !name.contains(|c: char| c.is_ascii_digit())
    });
    // A short text such as `N` or `CMM` may be a value, though it also spells a label.
    let is_long_label = cell.text.len() > 3 && ResultField::from_label(&cell.text).is_some();
    let is_identifying_label = matches!(
        ResultField::from_label(&cell.text),
        Some(
            ResultField::Serial
                | ResultField::Lot
                | ResultField::Revision
                | ResultField::PartNumber
        )
    );
    let has_own_value = cell.text.contains(": ") && leading_label(&cell.text, false).is_some();
    is_numbered
        || is_long_label
        || is_identifying_label
        || has_own_value
        || cell.text.ends_with(':')
}

/// Finds the labels in a text such as `Part No: 1A3456 Rev B, S/N 7`, each with its value.
pub(super) fn parse_labeled_values(text: &str) -> Vec<(ResultField, &str)> {
    const SEPARATORS: [char; 8] = [',', ';', '|', '-', '–', '—', ' ', '\n'];
    let mut values = Vec::new();
    // The label whose value is being read, and the offset at which that value starts.
    let mut current_label: Option<(ResultField, usize)> = None;
    let mut offset = 0;
    while offset < text.len() {
        let (before, remaining) = text.split_at(offset);
        // A label must not be the tail of a longer one, as in `Due date:` and `AS9102 Rev C`.
        let may_start = offset == 0
            || current_label.is_some_and(|(_, start)| !text[start..offset].trim().is_empty())
            || current_label.is_none() && before.trim_end_matches(' ').ends_with(SEPARATORS);
        let label = if may_start {
            leading_label(remaining, offset == 0 || current_label.is_some())
        } else {
            None
        };
        match label {
            Some((field, length)) => {
                values.extend(current_label.map(|(field, start)| (field, &text[start..offset])));
                offset += length;
                current_label = Some((field, offset));
            }
            None => offset += remaining.find([' ', '\n']).map_or(remaining.len(), |end| end + 1),
        }
    }
    values.extend(current_label.map(|(field, start)| (field, &text[start..])));
    let trimmed_values =
        values.into_iter().map(|(field, value)| (field, value.trim_matches(SEPARATORS)));
    trimmed_values.filter(|(_, value)| !value.is_empty()).collect()
}

/// The longest label that `text` starts with, and its length.
fn leading_label(text: &str, may_lack_colon: bool) -> Option<(ResultField, usize)> {
    if !text.starts_with(char::is_alphanumeric) {
        return None;
    }
    let ends = text.match_indices([':', ' ', '\n']).take(MAX_LABEL_WORDS + 1);
    let labels = ends.filter_map(|(end, separator)| {
        let name = &text[..end];
        if separator == ":"
            && name.chars().all(char::is_alphabetic)
            && text[end..].starts_with(": ")
        {
            return Some((ResultField::from_label(name).unwrap_or(ResultField::Other), end + 1));
        }
        if name.contains(':') {
            return None;
        }
        let field = ResultField::from_label(name)?;
        let next = text[end..].split_whitespace().next().unwrap_or_default();
        let has_digit = next.contains(|c: char| c.is_ascii_digit());
        let value_fits_label = match field {
            ResultField::Revision => has_digit || next.trim_end_matches([',', ';']).len() <= 2,
            ResultField::Serial
            | ResultField::Lot
            | ResultField::PartNumber
            | ResultField::Date
            | ResultField::Other => has_digit,
            _ => false,
        };
        (separator != " " || value_fits_label && may_lack_colon).then_some((field, end + 1))
    });
    labels.last()
}
