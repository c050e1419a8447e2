//! Reads a bill, which is the table of a part's tagged characteristics, after its augmentations
//! were edited in a spreadsheet.

use std::collections::BTreeMap;

use hextag_diagnostic::Diagnostic;
use hextag_ingest::normalize_heading;
use hextag_mbc::{Augmentations, SyntaxError, Tag, Uuid};
use hextag_model::Decimal;

use crate::augmentations::{self, AUGMENTATION_COLUMNS};
use crate::codes;
use crate::columns::{Column, TableHeader};
use crate::grid::{Cell, Row};

/// The maximum number of distinct rows that one tag may have. The limit keeps comparing them fast.
const MAX_DISTINCT_ROWS_PER_TAG: usize = 100;

/// The augmentations that the table gives one characteristic.
#[derive(Debug, Clone, PartialEq)]
pub struct AugmentationEdit {
    /// The address of the first tag cell or, if rows conflict, of the cell that the first
    /// conflicting row disagrees with.
    pub cell_address: String,
    pub line_number: u32,
    /// The part of an assembly that the tag is local to.
    pub part: Option<String>,
    pub tag: Tag,
    pub uuid: Option<Uuid>,
    /// For each column, the first value that is not blank.
    pub augmentations: Augmentations,
    /// The rows that disagree with `augmentations`. Each has the address of its first cell that
    /// differs, and all its augmentations, with blank cells filled from `augmentations`.
    pub conflicting_rows: Vec<(String, Augmentations)>,
    /// The limits shown in the characteristic's rows. They cannot be edited here, but the caller
    /// can warn if someone has changed them.
    pub row_limits: Vec<RowLimits>,
}

/// A row's nominal, lower limit, upper limit and tolerance zone.
#[derive(Debug, Clone, PartialEq)]
pub struct RowLimits {
    pub line_number: u32,
    /// A text is `None` if the table does not have its column.
    cell_texts: [Option<String>; 4],
}

impl RowLimits {
    fn from_row(header: &TableHeader, row: &Row) -> Self {
        let columns = [Column::Nominal, Column::LowerLimit, Column::UpperLimit, Column::Tolerance];
        let text = |column| {
            let cell = header.cell(row, column).ok().flatten();
            header
                .has_column(column)
                .then(|| cell.map_or(String::new(), |cell| cell.text.to_string()))
        };
        Self { line_number: row.number, cell_texts: columns.map(text) }
    }

    /// Whether the row shows `expected_limits`, either in full or rounded as a workbook displays
    /// them.
    pub fn shows_limits(&self, expected_limits: &[Option<Decimal>; 4]) -> bool {
        self.cell_texts.iter().zip(expected_limits).all(|(text, value)| match (text, value) {
            (None, _) => true,
            (Some(text), None) => text.is_empty(),
            (Some(text), Some(value)) => {
                text.replace(',', ".").parse::<f64>().is_ok_and(|shown_value| {
                    let is_shown =
                        |exact: f64| (exact - shown_value).abs() <= 1e-9 * exact.abs().max(1.0);
                    is_shown(value.to_f64()) || is_shown(value.without_float_noise().to_f64())
                })
            }
        })
    }
}

/// Parses `PC002`, or `1A3456; <PC002>` for a part of an assembly.
fn parse_part_and_tag(text: &str) -> Result<(Option<String>, Tag), SyntaxError> {
    let Some((part, tag)) = text.rsplit_once(';') else { return Ok((None, text.parse()?)) };
    // A bill's CSV has an apostrophe before what a spreadsheet would run as a formula.
    let part = part.trim().trim_start_matches('\'');
    Ok((Some(part.to_owned()), tag.trim_matches([' ', '<', '>']).parse()?))
}

/// The four augmentation cells of one row, each with its parsed value.
type AugmentationCells<'a> = [Option<(&'a Cell, Augmentations)>; 4];

/// Everything that the rows of one tag contain.
struct TagRows<'a> {
    tag_cell: &'a Cell,
    uuid: Option<(&'a Cell, Uuid)>,
    distinct_rows: Vec<AugmentationCells<'a>>,
    limits: Vec<RowLimits>,
}

/// Returns the edits in the order of their tags, however the rows were sorted.
pub(crate) fn read_edits(headers: &[TableHeader]) -> Result<Vec<AugmentationEdit>, Diagnostic> {
    let mut rows_by_tag: BTreeMap<(Option<String>, Tag), TagRows> = BTreeMap::new();
    for header in headers {
        check_columns(header)?;
        for row in header.data_rows() {
            let mut augmentation_cells = AugmentationCells::default();
            let uuid_cell = header.cell(row, Column::BaseUuid)?;
            let tag_cell = header.cell(row, Column::BaseTag)?;
            let tag = tag_cell.map(|cell| parse_part_and_tag(&cell.text));
            if !matches!(tag, Some(Ok(_))) && crate::columns::is_footer(&row.cells[0].text) {
                continue;
            }
            for (parsed_cell, column) in augmentation_cells.iter_mut().zip(AUGMENTATION_COLUMNS) {
                if let Some(cell) = header.cell(row, column)? {
                    *parsed_cell = Some((cell, augmentations::parse_mbc_codes(cell, column)?));
                }
            }
            let first_filled_cell =
                uuid_cell.or(augmentation_cells.iter().flatten().map(|&(cell, _)| cell).next());
            let (tag_cell, tag) = match (tag_cell.zip(tag), first_filled_cell) {
                (Some((tag_cell, Ok(tag))), _) => (tag_cell, tag),
                (_, None) => continue,
                (Some((cell, Err(reason))), _) => {
                    return Err(cell.error(codes::INVALID_VALUE, format!("is not a tag: {reason}")));
                }
                (None, Some(cell)) => {
                    return Err(cell.error(codes::MISSING_ID, "is in a row that has no tag"));
                }
            };
            let rows = rows_by_tag.entry(tag).or_insert(TagRows {
                tag_cell,
                uuid: None,
                distinct_rows: Vec::new(),
                limits: Vec::new(),
            });
            let limits = RowLimits::from_row(header, row);
            if rows.limits.last().is_none_or(|last| last.cell_texts != limits.cell_texts) {
                rows.limits.push(limits);
            }
            rows.add(uuid_cell, augmentation_cells)?;
        }
    }
    Ok(rows_by_tag.into_iter().map(|((part, tag), rows)| rows.into_edit(part, tag)).collect())
}

/// A column that was deleted must not read as blank, which would remove every value in it.
fn check_columns(header: &TableHeader) -> Result<(), Diagnostic> {
    let names = ["Requirement association", "Criticality", "Verification plan", "Data reporting"];
    for (column, name) in AUGMENTATION_COLUMNS.into_iter().zip(names) {
        let is_exact_heading =
            |cell: &&Cell| normalize_heading(&cell.text) == normalize_heading(name);
        let mut headings = header.headings_of(column).filter(is_exact_heading);
        match (headings.next(), headings.next()) {
            (Some(_), None) => {}
            (Some(first), Some(second)) => {
                return Err(second.error(
                    codes::DUPLICATE_COLUMN,
                    format!("repeats the heading in {}", first.address),
                ));
            }
            (None, _) => {
                let row = header.row.number;
                let message = format!("the header in row {row} has no `{name}` column");
                return Err(Diagnostic::error(codes::MISSING_COLUMN, message)
                    .at_line(row)
                    .with_advice("put the column back, with its values", []));
            }
        }
    }
    Ok(())
}

fn augmentations_of<'a>(
    augmentation_cells: &'a AugmentationCells,
) -> [Option<&'a Augmentations>; 4] {
    augmentation_cells.each_ref().map(|parsed_cell| parsed_cell.as_ref().map(|(_, value)| value))
}

impl<'a> TagRows<'a> {
    fn add(
        &mut self,
        uuid: Option<&'a Cell>,
        augmentation_cells: AugmentationCells<'a>,
    ) -> Result<(), Diagnostic> {
        if let Some(cell) = uuid {
            let uuid = augmentations::parse_uuid(cell)?;
            let (earlier, earlier_uuid) = *self.uuid.get_or_insert((cell, uuid));
            if earlier_uuid != uuid {
                let earlier_address = &earlier.address;
                return Err(cell.error(
                    codes::CONTRADICTION,
                    format!("differs from the UUID that {earlier_address} gives the same tag"),
                ));
            }
        }
        if !self
            .distinct_rows
            .iter()
            .any(|earlier| augmentations_of(earlier) == augmentations_of(&augmentation_cells))
        {
            self.distinct_rows.push(augmentation_cells);
        }
        if self.distinct_rows.len() > MAX_DISTINCT_ROWS_PER_TAG {
            return Err(self.tag_cell.error(
                hextag_ingest::codes::TOO_LARGE,
                format!("has over {MAX_DISTINCT_ROWS_PER_TAG} rows that disagree"),
            ));
        }
        Ok(())
    }

    fn into_edit(self, part: Option<String>, tag: Tag) -> AugmentationEdit {
        // For each column, the first cell that is not blank.
        let first_cells =
            [0, 1, 2, 3].map(|i| self.distinct_rows.iter().find_map(|row| row[i].as_ref()));
        let fill_blanks = |augmentation_cells: &AugmentationCells| {
            let mut merged_augmentations = Augmentations::default();
            for (parsed_cell, first) in augmentation_cells.iter().zip(first_cells) {
                if let Some((_, value)) = parsed_cell.as_ref().or(first) {
                    merged_augmentations.merge(value);
                }
            }
            merged_augmentations
        };
        let mut disputed_cell = None;
        let mut alternatives = Vec::new();
        for augmentation_cells in &self.distinct_rows {
            let mut pairs = augmentation_cells
                .iter()
                .zip(first_cells)
                .filter_map(|(parsed_cell, first)| parsed_cell.as_ref().zip(first));
            let Some(((cell, _), (first_cell, _))) = pairs.find(|((_, a), (_, b))| a != b) else {
                continue;
            };
            let alternative = fill_blanks(augmentation_cells);
            if !alternatives.iter().any(|(_, earlier)| *earlier == alternative) {
                disputed_cell.get_or_insert(*first_cell);
                alternatives.push((cell.address.to_string(), alternative));
            }
        }
        let address = &disputed_cell.unwrap_or(self.tag_cell).address;
        AugmentationEdit {
            cell_address: address.to_string(),
            line_number: address.row,
            part,
            tag,
            uuid: self.uuid.map(|(_, uuid)| uuid),
            augmentations: fill_blanks(&AugmentationCells::default()),
            conflicting_rows: alternatives,
            row_limits: self.limits,
        }
    }
}
