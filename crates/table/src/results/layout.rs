//! Works out which columns under a header hold results, and what each other column is.

mod by_values;
mod extremes;

use std::collections::HashSet;

use hextag_ingest::{WordList, parse_verdict, reports_failure};
use hextag_model::Unit;

use super::cell_result::{has_digit, looks_like_result};
use super::expected::Expectations;
use super::fields::{IDENTITY_FIELDS, ResultField, unit_in_heading};
use super::figures::figures_of_cell;
use super::heading_words::{is_descriptive, names_other_quantity};
use super::metadata::{LabeledValues, parse_labeled_values};
use crate::grid::{Cell, ColumnKind, Header, Row, split_unit};

/// How many cells of a column are examined to decide what it holds.
const MAX_EXAMINED_CELLS: usize = 50;

/// What each row of a table stands for. If two rows could be the header, the one whose kind of row
/// comes later in this list wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum RowKind {
    /// Each row has a name but no tag, and the headings are taken for serial numbers.
    NamedItem,
    /// Each part has a row, and each characteristic has a column.
    Part,
    /// Each characteristic has a row, with one or more columns of results.
    Characteristic,
}

pub(super) struct ResultColumn<'a> {
    pub heading: &'a Cell,
    /// What applies to the whole column, such as its serial number or its tag.
    pub metadata: LabeledValues,
    pub unit: Option<Unit>,
}

pub(super) struct ResultLayout<'a> {
    pub row_kind: RowKind,
    pub header_row: &'a Row,
    /// The heading of the column that identifies each row.
    pub key_heading: &'a Cell,
    /// The recognized headings, sorted so that preferred spellings come first.
    pub field_headings: Vec<(ResultField, &'a Cell)>,
    /// The list is empty if the results are only deviations, extremes or verdicts.
    pub result_columns: Vec<ResultColumn<'a>>,
    pub rows: Vec<&'a Row>,
    pub unknown_headings: Vec<&'a Cell>,
    /// The columns whose role is a guess. Nothing passes until a person confirms it.
    pub assumed_headings: Vec<&'a Cell>,
    /// The columns that are read as limits, but would be results if they were outside the ledger's.
    pub checked_headings: Vec<&'a Cell>,
    /// The indices of the columns whose cells gave them their role.
    pub columns_known_by_values: Vec<u32>,
    /// Whether the results are in inches for a ledger in millimeters, or the reverse.
    pub are_sizes_in_other_system: bool,
}

impl<'a> ResultColumn<'a> {
    fn new(heading: &'a Cell, identifier: Option<(ResultField, &str)>) -> Self {
        let mut metadata = LabeledValues::default();
        if let Some((field, text)) = identifier {
            metadata.add_substring(field, heading, text);
        }
        Self { heading, metadata, unit: unit_in_heading(heading) }
    }

    /// A column whose heading is itself a serial number or a tag. `field` says which.
    fn from_identifier(heading: &'a Cell, field: ResultField) -> Self {
        let mut name = &*heading.text;
        let mut unit = heading.setting().and_then(|setting| setting.unit.clone());
        // Only a unit in brackets counts, since an identifier may end in something like ` m`.
        if heading.text.ends_with([')', ']'])
            && let Some((before_unit, bracketed_unit)) = split_unit(&heading.text)
        {
            name = before_unit.trim_end();
            unit = unit.or(Some(bracketed_unit));
        }
        if field == ResultField::Serial {
            name = serial_in_heading(name).unwrap_or(name);
        }
        Self { unit, ..Self::new(heading, Some((field, name))) }
    }

    pub fn index(&self) -> u32 {
        self.heading.address.column
    }
}

/// Returns the `101` of `S/N 101` or `Actual (S/N 101)`.
fn serial_in_heading(text: &str) -> Option<&str> {
    let (first, after_first) = text.split_once([' ', '\n'])?;
    let text = if ResultField::from_label(first) == Some(ResultField::Value) {
        after_first.trim_matches(['(', ')', ' '])
    } else {
        text
    };
    parse_labeled_values(text)
        .into_iter()
        .find(|(field, _)| *field == ResultField::Serial)
        .map(|(_, serial)| serial)
}

/// Whether a heading is like `Result 2`, which does not say which part was measured.
fn is_numbered_value(text: &str) -> bool {
    static READING_WORDS: WordList = WordList::new(
        "trial try run repeat rep pos position point pt location loc check hole messung versuch \
         end plane level section side station height depth angle ebene punkt messpunkt messstelle",
    );
    if is_place_on_part(text) {
        return true;
    }
    let text = split_unit(text).map_or(text, |(name, _)| name);
    let is_number_part = |c: char| c.is_ascii_digit() || " #_.-()".contains(c);
    let name = text.trim_matches(is_number_part);
    let name = ["st ", "nd ", "rd ", "th "]
        .iter()
        .find_map(|ending| name.strip_prefix(ending))
        .unwrap_or(name);
    READING_WORDS.contains(&name.to_lowercase())
        || ResultField::from_heading(name).is_some_and(|(field, _)| field == ResultField::Value)
}

/// Whether a heading is like `90°`, `3 o'clock`, `20 mm` or `Z=5`, which says where a part was measured.
fn is_place_on_part(text: &str) -> bool {
    static PLACE_UNITS: WordList =
        WordList::new("° º deg degrees grad mm in inch o'clock o’clock oclock uhr");
    let is_number_part = |c: char| c.is_ascii_digit() || " .,+-@".contains(c);
    let text = text.trim().to_lowercase();
    let is_coordinate = text
        .strip_prefix(['x', 'y', 'z', 'h'])
        .is_some_and(|value| value.trim_start().starts_with('='));
    let after_number = text.trim_start_matches(is_number_part);
    is_coordinate || after_number.len() < text.len() && PLACE_UNITS.contains(after_number)
}

/// Whether a heading is like `2`, `#2` or `Sample 2`, which may count the readings of one part.
pub(super) fn is_ordinal(text: &str) -> bool {
    let text = split_unit(text).map_or(text, |(name, _)| name.trim_end());
    let digits = text.trim_start_matches(|c: char| c.is_alphabetic() || " #.".contains(c));
    digits.parse::<u8>().is_ok_and(|number| number <= 30)
}

impl<'a> ResultLayout<'a> {
    /// Returns `None` if the header has no column of results.
    pub fn detect(header: &Header<'a, ResultField>, expectations: &Expectations) -> Option<Self> {
        let fields = header.columns().to_vec();
        let mut keys =
            IDENTITY_FIELDS.into_iter().chain([ResultField::Serial, ResultField::PartOrSample]);
        let has_key = keys.clone().any(|field| header.has_column(field));
        let is_figure =
            |cell: &Cell| figures_of_cell(cell).iter().any(|figure| figure.decimal_places > 0);
        if !has_key && (header.row.cells.len() < 2 || header.row.cells.iter().any(is_figure)) {
            return None;
        }
        let mut layout = Self {
            row_kind: RowKind::Characteristic,
            header_row: header.row,
            key_heading: header.row.cells.first()?,
            field_headings: fields,
            result_columns: Vec::new(),
            rows: header.data_rows().collect(),
            unknown_headings: header
                .row
                .cells
                .iter()
                .filter(|cell| {
                    header
                        .columns()
                        .iter()
                        .all(|(_, known)| known.address.column != cell.address.column)
                })
                .collect(),
            assumed_headings: Vec::new(),
            checked_headings: Vec::new(),
            columns_known_by_values: Vec::new(),
            are_sizes_in_other_system: false,
        };
        layout.find_tag_column(expectations);
        layout.key_heading = keys.find_map(|field| layout.heading_of(field))?;
        layout.resolve_part_or_sample_column();
        if !(layout.try_layout_with_row_per_part(expectations)
            || layout.try_layout_with_row_per_characteristic(expectations))
        {
            return None;
        }
        let result_indices: HashSet<_> =
            layout.result_columns.iter().map(ResultColumn::index).collect();
        let is_outside_results = |cell: &Cell| !result_indices.contains(&cell.address.column);
        layout.unknown_headings.retain(|cell| is_outside_results(cell));
        layout
            .field_headings
            .retain(|(field, cell)| *field != ResultField::Value && is_outside_results(cell));
        if layout.row_kind != RowKind::Part {
            layout.check_columns_that_look_measured(expectations);
            layout.doubt_results_that_equal_limits(expectations);
            layout.are_sizes_in_other_system = layout.has_sizes_in_other_system(expectations);
        }
        Some(layout)
    }

    pub fn heading_of(&self, field: ResultField) -> Option<&'a Cell> {
        self.field_headings
            .iter()
            .find(|(column_field, _)| *column_field == field)
            .map(|&(_, cell)| cell)
    }

    pub fn field_at(&self, column: u32) -> Option<ResultField> {
        let mut headings = self.field_headings.iter();
        headings.find(|(_, heading)| heading.address.column == column).map(|&(field, _)| field)
    }

    pub fn is_result_column(&self, index: u32) -> bool {
        self.result_columns.binary_search_by_key(&index, ResultColumn::index).is_ok()
    }

    /// Whether all that a row says is about one characteristic of one part.
    pub fn has_one_part_and_item_per_row(&self) -> bool {
        let has_own_serial =
            |column: &ResultColumn| column.metadata.get(ResultField::Serial).is_some();
        self.row_kind != RowKind::Part
            && (self.result_columns.len() < 2 || !self.result_columns.iter().any(has_own_serial))
    }

    /// The figures in a row's results and measured extremes.
    pub fn result_values_in(&self, row: &'a Row) -> Vec<f64> {
        let results = self.result_columns.iter().filter_map(|column| row.cell(column.index()));
        // Beside several results, extremes are not judged.
        let extremes = [ResultField::MeasuredMin, ResultField::MeasuredMax]
            .into_iter()
            .filter(|_| self.result_columns.len() < 2)
            .filter_map(|field| self.cell(row, field));
        results.chain(extremes).flat_map(figures_of_cell).map(|figure| figure.value).collect()
    }

    pub fn has_any_field(&self, fields: &[ResultField]) -> bool {
        self.field_headings.iter().any(|(field, _)| fields.contains(field))
    }

    pub fn cell(&self, row: &'a Row, field: ResultField) -> Option<&'a Cell> {
        row.cell(self.heading_of(field)?.address.column).filter(|cell| !cell.is_placeholder())
    }

    pub fn cells_under(&self, heading: &Cell) -> impl Iterator<Item = &'a Cell> {
        let column = heading.address.column;
        self.rows
            .iter()
            .filter_map(move |row| row.cell(column))
            .filter(|cell| !cell.is_placeholder())
    }

    fn reassign(&mut self, from: ResultField, to: ResultField) {
        for (field, _) in &mut self.field_headings {
            if *field == from {
                *field = to;
            }
        }
    }

    /// Whether at least half of the column's first cells look like results. True for an empty
    /// column.
    fn may_hold_results(&self, heading: &Cell) -> bool {
        let first_cells: Vec<_> = self.cells_under(heading).take(MAX_EXAMINED_CELLS).collect();
        2 * first_cells.iter().filter(|cell| looks_like_result(cell)).count() >= first_cells.len()
    }

    fn has_numbers(&self, heading: &Cell) -> bool {
        self.cells_under(heading).any(|cell| has_digit(&cell.text) && looks_like_result(cell))
    }

    fn has_fractions(&self, heading: &Cell) -> bool {
        let cells = self.cells_under(heading).take(MAX_EXAMINED_CELLS);
        cells.flat_map(figures_of_cell).any(|figure| figure.decimal_places > 0)
    }

    /// A column of nothing but 0 and 1 may be verdicts, and 0 would pass as a flatness.
    fn has_only_zeros_and_ones(&self, heading: &Cell) -> bool {
        heading.setting().is_none()
            && self.cells_under(heading).nth(1).is_some()
            && self.cells_under(heading).all(|cell| matches!(&*cell.text, "0" | "1"))
            && ["result", "ergebnis"].iter().any(|word| heading.text.to_lowercase().contains(word))
    }

    fn value_headings(&self) -> Vec<&'a Cell> {
        self.field_headings
            .iter()
            .filter(|(field, _)| *field == ResultField::Value)
            .map(|&(_, heading)| heading)
            .collect()
    }

    /// Decides whether a `Part` or `Sample` column holds part numbers or serial numbers.
    fn resolve_part_or_sample_column(&mut self) {
        let Some(heading) = self.heading_of(ResultField::PartOrSample) else { return };
        let first = self.cells_under(heading).next().map(|cell| &cell.text);
        let is_constant = self.cells_under(heading).all(|cell| Some(&cell.text) == first);
        let is_headed_part = heading.text.eq_ignore_ascii_case("part");
        let has_serial = self.has_any_field(&[ResultField::Serial]);
        let field = if is_headed_part
            && (has_serial || is_constant && self.has_any_field(&IDENTITY_FIELDS))
        {
            ResultField::PartNumber
        } else if has_serial {
            ResultField::Other
        } else {
            ResultField::Serial
        };
        self.reassign(ResultField::PartOrSample, field);
    }

    /// Whether a column such as `Item` names characteristics. It may also just number the rows.
    fn has_rows_of_characteristics(
        &self,
        serial_heading: &Cell,
        expectations: &Expectations,
    ) -> bool {
        let serials: HashSet<_> = self
            .cells_under(serial_heading)
            .take(MAX_EXAMINED_CELLS)
            .map(|cell| &cell.text)
            .collect();
        let do_serials_repeat = 2 * serials.len() <= self.rows.len().min(MAX_EXAMINED_CELLS);
        if !self.has_any_field(&IDENTITY_FIELDS) {
            // A column with an unknown heading may have the balloon numbers.
            let holds_balloons = |heading: &&Cell| {
                let texts: HashSet<_> = self
                    .cells_under(heading)
                    .take(MAX_EXAMINED_CELLS)
                    .map(|cell| &cell.text)
                    .collect();
                !has_digit(&heading.text)
                    && texts.len() > 2
                    && texts.iter().all(|text| expectations.for_label(text).is_some())
            };
            return do_serials_repeat && self.unknown_headings.iter().any(holds_balloons);
        }
        let fits_rows = |heading: &&Cell| {
            let figures = self.figures_under(heading, expectations);
            let sizes = figures.iter().filter(|(figure, expected)| {
                expected.is_size()
                    && expected.in_unit_of_row(None, Some(figure.value)).is_near(figure.value)
            });
            sizes
                .map(|(_, expected)| expected.upper.map(f64::to_bits))
                .collect::<HashSet<_>>()
                .len()
                > 1
        };
        self.unknown_headings.iter().any(fits_rows)
            || do_serials_repeat
                && self.unknown_headings.iter().all(|heading| {
                    !has_digit(&heading.text)
                        || is_ordinal(&heading.text)
                        || is_numbered_value(&heading.text)
                })
    }

    /// If the table has a row for each part and a column for each tag, sets the layout to match
    /// and returns true.
    fn try_layout_with_row_per_part(&mut self, expectations: &Expectations) -> bool {
        use ResultField::*;
        let Some(serial_heading) = self.heading_of(Serial) else { return false };
        // With no column of tags, a column that the user calls a value is headed by its tag.
        if !self.has_any_field(&IDENTITY_FIELDS) {
            let is_set_as_value = |(field, heading): &mut (ResultField, &Cell)| {
                *field == Value && heading.setting().is_some()
            };
            self.unknown_headings.extend(
                self.field_headings.extract_if(.., is_set_as_value).map(|(_, heading)| heading),
            );
            self.unknown_headings.sort_by_key(|heading| heading.address.column);
        }
        if self.has_any_field(&[Tag, Uuid, Feature, Requirement, Nominal, Deviation])
            || self.value_headings().iter().any(|heading| self.has_numbers(heading))
            || self.cells_under(serial_heading).next().is_none()
            || self.has_rows_of_characteristics(serial_heading, expectations)
        {
            return false;
        }
        let tag_headings: Vec<_> =
            self.unknown_headings.iter().filter(|heading| self.may_hold_results(heading)).collect();
        if !tag_headings.iter().any(|heading| self.cells_under(heading).next().is_some()) {
            return false;
        }
        // A column that is headed like a tag is read, even if its cells do not look like results.
        let is_tag = |heading: &&&Cell| {
            let text = &heading.text;
            let describes_work = is_descriptive(text) && !self.has_fractions(heading)
                || names_other_quantity(text)
                || reports_failure(text);
            heading.setting().is_some()
                || expectations.for_label(text).is_some()
                || !describes_work && (has_digit(text) || self.may_hold_results(heading))
        };
        self.result_columns = self
            .unknown_headings
            .iter()
            .filter(is_tag)
            .map(|heading| ResultColumn::from_identifier(heading, Tag))
            .collect();
        self.row_kind = RowKind::Part;
        self.key_heading = serial_heading;
        self.reassign(Value, Status);
        self.field_headings.retain(|(field, _)| {
            field.describes_inspection()
                || matches!(field, Status | Passed | Failed | OutOfTolerance | Nonconformance)
                || matches!(field, Comment | Unit | Other | Ignored)
        });
        true
    }

    /// If the table has a row for each characteristic, sets the layout to match and returns true.
    fn try_layout_with_row_per_characteristic(&mut self, expectations: &Expectations) -> bool {
        use ResultField::*;
        if !self.has_any_field(&IDENTITY_FIELDS) {
            return false;
        }
        let is_tagged = self.has_any_field(&[Tag, Uuid]);
        for heading in self.value_headings() {
            if self.has_only_zeros_and_ones(heading) {
                self.assign_by_values(heading, Status);
            }
        }
        self.result_columns =
            self.take_serial_row().unwrap_or_else(|| self.numbered_result_columns());
        let value_headings = self.value_headings();
        if self.result_columns.is_empty()
            && !self.has_any_field(&[Deviation])
            && !value_headings.iter().any(|heading| self.has_numbers(heading))
        {
            let serial_headings = self
                .unknown_headings
                .iter()
                .filter(|heading| has_digit(&heading.text) && !heading.text.contains(['%', 'σ']))
                .filter(|heading| !self.has_any_field(&[Serial]) || is_ordinal(&heading.text));
            let serial_headings: Vec<_> = serial_headings.copied().collect();
            if serial_headings.iter().any(|heading| {
                self.may_hold_results(heading) && self.cells_under(heading).next().is_some()
            }) {
                self.result_columns = serial_headings
                    .into_iter()
                    .map(|heading| match self.has_any_field(&[Serial]) {
                        true => ResultColumn::new(heading, None),
                        false => ResultColumn::from_identifier(heading, Serial),
                    })
                    .collect();
                self.row_kind =
                    if is_tagged { RowKind::Characteristic } else { RowKind::NamedItem };
            }
        }
        if self.result_columns.is_empty() {
            // Beside `Actual`, a `Result` that has no number is the verdict.
            let preferred_heading = value_headings
                .iter()
                .find(|heading| self.has_numbers(heading))
                .or(value_headings.first());
            for &value in &value_headings {
                if preferred_heading.is_some_and(|heading| heading.text == value.text)
                    || self.has_numbers(value)
                {
                    self.result_columns.push(ResultColumn::new(value, None));
                } else {
                    self.field_headings.push((Status, value));
                }
            }
        }
        self.result_columns.sort_by_key(ResultColumn::index);
        self.drop_restated_result_columns(expectations);
        self.assume_result_column(expectations);
        self.resolve_min_max(expectations);
        let is_verdict = |cell: &Cell| {
            parse_verdict(&cell.text).is_some() || cell.text.eq_ignore_ascii_case("x")
        };
        let has_verdicts = [Status, Passed, Failed]
            .into_iter()
            .filter_map(|field| self.heading_of(field))
            .any(|heading| self.cells_under(heading).any(is_verdict));
        // A `Name` and a `Value` column alone could be any list of settings.
        let is_plain_list = !is_tagged
            && self.field_headings.len() == 2
            && value_headings.iter().any(|heading| heading.text.eq_ignore_ascii_case("value"));
        !self.result_columns.is_empty() && !is_plain_list
            || (has_verdicts || self.has_any_field(&[Deviation, MeasuredMin, MeasuredMax]))
                && !self.has_any_field(&[Statistic, Mean])
    }

    /// Reads serial numbers from a row of their own, under one shared heading (MBC §5.18.2), and
    /// removes that row from the data.
    fn take_serial_row(&mut self) -> Option<Vec<ResultColumn<'a>>> {
        let shared_heading =
            self.heading_of(ResultField::Value).or(self.heading_of(ResultField::Serial))?;
        let serial_row =
            *self.rows.first().filter(|row| row.number - self.header_row.number <= 2)?;
        let start = shared_heading.address.column;
        let end = self
            .header_row
            .cells
            .iter()
            .map(|cell| cell.address.column)
            .find(|&column| column > start);
        let unmerged_cells =
            serial_row.cells.iter().filter(|cell| cell.address.row == serial_row.number);
        let (serials, other_cells): (Vec<_>, Vec<_>) = unmerged_cells
            .partition(|cell| (start..end.unwrap_or(u32::MAX)).contains(&cell.address.column));
        let is_serial_row = (serials.len() > 1
            || !serials.is_empty() && !self.has_any_field(&[ResultField::Value]))
            && other_cells.iter().all(|cell| ResultField::from_heading(&cell.text).is_some());
        if !is_serial_row {
            return None;
        }
        self.rows.remove(0);
        self.field_headings.retain(|(_, cell)| cell.address != shared_heading.address);
        let serials =
            serials.into_iter().filter(|cell| ResultField::from_heading(&cell.text).is_none());
        Some(serials.map(|cell| ResultColumn::from_identifier(cell, ResultField::Serial)).collect())
    }

    /// Finds columns headed like `S/N 101` or `Result 2`, and any plain value columns beside them.
    fn numbered_result_columns(&self) -> Vec<ResultColumn<'a>> {
        let mut columns = Vec::new();
        for cell in &self.header_row.cells {
            if serial_in_heading(&cell.text).is_some()
                && self.field_at(cell.address.column) != Some(ResultField::Ignored)
            {
                columns.push(ResultColumn::from_identifier(cell, ResultField::Serial));
            } else if has_digit(&cell.text)
                && ResultField::from_heading_cell(cell).is_none()
                && is_numbered_value(&cell.text)
            {
                columns.push(ResultColumn::new(cell, None));
            }
        }
        if !columns.is_empty() {
            let is_plain_value_column = |heading: &&Cell| {
                serial_in_heading(&heading.text).is_none() && self.has_numbers(heading)
            };
            columns.extend(
                self.value_headings()
                    .into_iter()
                    .filter(is_plain_value_column)
                    .map(|heading| ResultColumn::new(heading, None)),
            );
        }
        columns
    }
}
