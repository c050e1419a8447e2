//! Reads the part's number, name, revision and unit from the rows above the header.

use hextag_diagnostic::Diagnostic;
use hextag_ingest::{find_known_unit, normalize_heading};
use hextag_model::{Part, QuantityKind, Unit};

use crate::codes;
use crate::grid::{Cell, Row, find_spelling};
use crate::list_layout::figures::{find_unit_phrase, is_about_tolerances};

#[derive(Clone, Copy)]
enum TitleField {
    Number,
    Name,
    Revision,
    Unit,
    /// A label whose value is not kept. It is listed so that it is not mistaken for a value.
    Other,
}

const FIELD_LABELS: [(TitleField, &str); 5] = [
    (TitleField::Number, "partnumber partno part# pn teilenummer teilenr sachnummer artikelnummer"),
    (TitleField::Name, "partname benennung teilename"),
    (
        TitleField::Revision,
        "revision rev partrevision partrev partrevisionlevel revisionlevel \
        revlevel aenderungsstand aenderungsindex",
    ),
    (
        TitleField::Unit,
        "unit units dimensionsin alldimensionsin alldimensionsarein dimensionsarein \
        einheit massein allemassein",
    ),
    (
        TitleField::Other,
        "serialnumber serialno date datum drawingnumber drawingno customer supplier \
        material inspector fairnumber fairidentifier zeichnungsnummer drawingrev drawingrevision",
    ),
];

#[derive(Default)]
pub(super) struct TitleBlock {
    pub part: Part,
    pub unit: Option<Unit>,
}

fn field_for_label(text: &str) -> Option<TitleField> {
    find_spelling(&FIELD_LABELS, &normalize_heading(text)).map(|(field, _)| field)
}

/// Splits a text such as `Part No: 1A3456` or `Rev B` into its longest label and the value after
/// it.
fn split_label(text: &str) -> Option<(TitleField, &str)> {
    let label_ends =
        text.match_indices([':', ' ', '\n']).map(|(end, _)| end).take(8).chain([text.len()]);
    let (field, value) =
        label_ends.filter_map(|end| Some((field_for_label(&text[..end])?, &text[end..]))).last()?;
    Some((field, value.trim_matches([':', ' ', '\n'])))
}

impl TitleBlock {
    /// The first value of each field is kept, except that each sheet may have its own unit.
    pub fn read_rows(&mut self, rows: &[Row]) -> Result<(), Diagnostic> {
        for (index, row) in rows.iter().enumerate() {
            for (position, cell) in row.cells.iter().enumerate() {
                let is_value = |cell: &&Cell| {
                    let is_numbered_label = cell
                        .text
                        .split_once(". ")
                        .is_some_and(|(number, _)| number.parse::<u8>().is_ok());
                    split_label(&cell.text).is_none()
                        && !is_numbered_label
                        && !cell.text.ends_with(':')
                };
                let below_label = rows.get(index + 1).filter(|next| next.number - row.number == 1);
                let below_label = below_label.and_then(|next| next.cell(cell.address.column));
                let value_cell =
                    row.cells.get(position + 1).filter(is_value).or(below_label.filter(is_value));
                if !is_about_tolerances(&cell.text) {
                    self.unit = find_unit_phrase(&cell.text).or(self.unit.take());
                }
                for piece in cell.text.split([',', ';', '|']).flat_map(|piece| piece.split("  ")) {
                    match (split_label(piece.trim()), value_cell) {
                        (Some((field, "")), Some(value)) => self.set(field, &value.text, value)?,
                        (Some((_, "")) | None, _) => {}
                        (Some((field, value)), _) => self.set(field, value, cell)?,
                    }
                }
            }
        }
        Ok(())
    }

    fn set(&mut self, field: TitleField, value: &str, cell: &Cell) -> Result<(), Diagnostic> {
        let mut words = value.split_whitespace();
        let first_word = words.next().unwrap_or_default();
        match field {
            _ if cell.is_placeholder() => {}
            TitleField::Number => {
                let remainder = value[first_word.len()..].trim_start_matches([' ', '-', '/']);
                let next_field = split_label(remainder).filter(|(_, value)| !value.is_empty());
                let number = if next_field.is_some() { first_word } else { value };
                self.part.number.get_or_insert(number.to_owned());
                if let Some((field @ TitleField::Revision, value)) = next_field {
                    self.set(field, value, cell)?;
                }
            }
            TitleField::Name => _ = self.part.name.get_or_insert(value.to_owned()),
            // Longer text is a title such as `Revision history`.
            TitleField::Revision if first_word.len() <= 4 => {
                _ = self.part.revision.get_or_insert(first_word.to_owned())
            }
            TitleField::Unit => {
                let unit = match &*first_word.to_lowercase() {
                    "metric" => find_known_unit("mm"),
                    "imperial" | "english" => find_known_unit("in"),
                    _ => find_known_unit(first_word)
                        .filter(|unit| unit.quantity_kind() == QuantityKind::Length),
                };
                // `Unit 4` is part of a postal address, and is not an error.
                if unit.is_none() && (value == &*cell.text || cell.text.contains(':')) {
                    return Err(cell.error(
                        codes::UNKNOWN_UNIT,
                        "does not name a unit of length, such as mm or in",
                    ));
                }
                self.unit = unit.or(self.unit.take());
            }
            TitleField::Revision | TitleField::Other => {}
        }
        Ok(())
    }
}
