//! Works out which columns of a study's table hold values, and what each value belongs to.

use hextag_diagnostic::{Action, Diagnostic};
use hextag_ingest::{normalize_heading, quoted};
use hextag_measurement::study::{CountKind, StudyKind, Trial};
use hextag_model::Unit;

use super::StudyTableOptions;
use super::columns::{ColumnRole, is_generic_stem, split_trailing_number};
use super::text::is_number;
use crate::codes;
use crate::grid::{Cell, CellAddress, ColumnKind, MAX_TITLE_ROWS, Row, Sheet, split_unit};

/// A column of values, with the data that its heading gives for those values.
#[derive(Default)]
pub(super) struct ValueColumn<'a> {
    pub column_index: u32,
    /// The name of the sample that the values belong to.
    pub sample_name: String,
    pub unit: Option<Unit>,
    pub part: Option<String>,
    pub appraiser: Option<String>,
    pub repeat_label: Option<String>,
    pub reference_cell: Option<&'a Cell>,
    pub count_kind: Option<CountKind>,
    /// Whether other columns hold more of the same sample.
    pub shares_sample: bool,
}

pub(super) struct StudyLayout<'a> {
    headings: &'a [Cell],
    roles: Vec<(ColumnRole, u32)>,
    pub rows: &'a [Row],
    pub value_columns: Vec<ValueColumn<'a>>,
    pub is_single_column: bool,
    pub notes: Vec<Diagnostic>,
}

impl<'a> StudyLayout<'a> {
    pub fn detect(sheet: &'a Sheet, options: &StudyTableOptions) -> Result<Self, Diagnostic> {
        let mut widths: Vec<_> =
            sheet.rows.iter().take(MAX_TITLE_ROWS).map(|row| row.cells.len()).collect();
        widths.sort_unstable();
        let median_width = *widths
            .get(widths.len() / 2)
            .ok_or_else(|| Diagnostic::error(codes::EMPTY, "the file is empty"))?;
        let has_number = |row: &Row| row.cells.iter().any(|cell| is_number(&cell.text));
        let is_data =
            |row: &Row| row.cells.iter().all(|cell| is_number(&cell.text) || cell.is_placeholder());
        // A title is in the first columns. A row of headings reaches the last column, though its
        // first cell may be blank.
        let is_wide = |row: &Row| {
            2 * row.cells.len() > median_width
                || row.cells.iter().any(|cell| cell.address.column as usize + 1 >= median_width)
        };
        let starts_table = |row: &Row| {
            is_data(row) || row.cells.len() >= median_width || is_wide(row) && !has_number(row)
        };
        let first_index = sheet.rows.iter().position(starts_table).unwrap_or(0);
        let first_row = &sheet.rows[first_index];
        let (headings, rows) = if is_data(first_row) {
            (&[][..], &sheet.rows[first_index..])
        } else {
            (&first_row.cells[..], &sheet.rows[first_index + 1..])
        };
        if has_number(first_row)
            && !is_data(first_row)
            && headings.iter().all(|cell| ColumnRole::from_heading(&cell.text).is_none())
        {
            return Err(Diagnostic::error(
                codes::NO_HEADER,
                "the table needs headings, such as `part` and `value`",
            )
            .at_line(first_row.number));
        }
        let is_beyond_headings = |cell: &&Cell| {
            sheet.delimiter.is_some()
                && !headings.is_empty()
                && cell.address.column >= first_row.field_count
        };
        if let Some(cell) = rows.iter().flat_map(|row| &row.cells).find(is_beyond_headings) {
            return Err(
                cell.error(codes::TOO_MANY_CELLS_IN_ROW, "is to the right of the last heading")
            );
        }
        let mut layout = Self {
            headings,
            roles: Vec::new(),
            rows,
            value_columns: Vec::new(),
            is_single_column: widths.last() == Some(&1),
            notes: Vec::new(),
        };
        if first_index > 0 {
            let message = format!("the rows above row {} are not read", first_row.number);
            layout.notes.push(Diagnostic::note(codes::NOT_READ, message));
        }
        layout.choose_value_columns(options)?;
        Ok(layout)
    }

    pub fn first_column_with(&self, wanted_role: ColumnRole) -> Option<u32> {
        self.columns_with(wanted_role).next()
    }

    pub fn columns_with(&self, wanted_role: ColumnRole) -> impl Iterator<Item = u32> {
        self.roles.iter().filter(move |(role, _)| *role == wanted_role).map(|(_, column)| *column)
    }

    pub fn address(&self, row: &Row, column: u32) -> CellAddress {
        let sheet = row.cells.first().and_then(|cell| cell.address.sheet.clone());
        CellAddress::new(sheet, row.number, column)
    }

    fn heading(&self, column: u32) -> Option<&'a Cell> {
        self.headings.iter().find(|cell| cell.address.column == column)
    }

    fn width(&self) -> u32 {
        let cells = self.rows.iter().filter_map(|row| row.cells.last()).chain(self.headings);
        cells.map(|cell| cell.address.column + 1).max().unwrap_or(0)
    }

    /// Finds a column that the user named by its heading or by its number from 1.
    pub fn find_column(&self, name: &str) -> Result<u32, Diagnostic> {
        let find_heading = |is_match: &dyn Fn(&str) -> bool| {
            self.headings.iter().find(|cell| is_match(&cell.text)).map(|cell| cell.address.column)
        };
        let by_number =
            || name.parse::<u32>().ok()?.checked_sub(1).filter(|index| *index < self.width());
        find_heading(&|text| text == name)
            .or_else(|| find_heading(&|text| normalize_heading(text) == normalize_heading(name)))
            .or_else(by_number)
            .ok_or_else(|| {
                let headings: Vec<_> =
                    self.headings.iter().take(20).map(|cell| quoted(&cell.text)).collect();
                let headings = if headings.is_empty() {
                    "no headings".to_owned()
                } else {
                    headings.join(", ")
                };
                Diagnostic::error(
                    codes::MISSING_COLUMN,
                    format!("there is no column {}: the table has {headings}", quoted(name)),
                )
            })
    }

    /// Gives each role to the column with its preferred spelling. Returns the columns that may hold
    /// values.
    fn assign_roles(
        &mut self,
        chosen_columns: &[u32],
        &StudyTableOptions { study_kind, wants_attribute_chart: wants_counts, .. }: &StudyTableOptions,
    ) -> Vec<u32> {
        let unchosen_headings =
            self.headings.iter().filter(|cell| !chosen_columns.contains(&cell.address.column));
        let mut ranked_roles: Vec<_> = unchosen_headings
            .filter_map(|cell| Some((ColumnRole::from_heading(&cell.text)?, cell.address.column)))
            .collect();
        ranked_roles.sort_by_key(|((_, rank), _)| *rank);
        self.roles = ranked_roles.into_iter().map(|((role, _), column)| (role, column)).collect();
        // Except in a table of counts, a `Size` column holds measurements and not sample sizes.
        if !wants_counts
            && self
                .first_column_with(ColumnRole::Defectives)
                .or(self.first_column_with(ColumnRole::Defects))
                .is_none()
        {
            self.roles.retain(|(role, _)| *role != ColumnRole::Size);
        }
        let sample_role =
            if study_kind.has_chart() { ColumnRole::Subgroup } else { ColumnRole::Part };
        self.roles
            .extend(self.first_column_with(ColumnRole::Sample).map(|column| (sample_role, column)));
        let has_no_other_role = |column: &u32| {
            self.roles.iter().all(|(role, role_column)| {
                role_column != column
                    || matches!(role, ColumnRole::Value | ColumnRole::Before | ColumnRole::After)
            })
        };
        let has_numbers = |column: &u32| {
            self.rows.iter().any(|row| row.cell(*column).is_some_and(|cell| is_number(&cell.text)))
        };
        (0..self.width())
            .filter(|column| self.headings.is_empty() || self.heading(*column).is_some())
            .filter(has_no_other_role)
            .filter(has_numbers)
            .collect()
    }

    fn choose_value_columns(&mut self, options: &StudyTableOptions) -> Result<(), Diagnostic> {
        let chosen_columns: Vec<_> = options
            .value_columns
            .iter()
            .map(|name| self.find_column(name))
            .collect::<Result<_, _>>()?;
        let numeric_columns = self.assign_roles(&chosen_columns, options);
        let before_and_after = self
            .first_column_with(ColumnRole::Before)
            .zip(self.first_column_with(ColumnRole::After));
        let is_value_heading = |cell: &Cell| {
            ColumnRole::from_heading(&cell.text).is_some_and(|(role, _)| role == ColumnRole::Value)
                && cell.text.len() > 1
        };
        let value_column = self
            .first_column_with(ColumnRole::Value)
            .filter(|column| self.heading(*column).is_some_and(is_value_heading));
        let count_column = if options.study_kind.has_chart() {
            self.first_column_with(ColumnRole::Defectives)
                .or(self.first_column_with(ColumnRole::Defects))
        } else {
            None
        };
        let columns = match (value_column, count_column, before_and_after) {
            _ if !chosen_columns.is_empty() => chosen_columns,
            (.., Some((before, after))) if options.study_kind == StudyKind::ProcessDifference => {
                vec![before, after]
            }
            (_, Some(count_column), _)
                if options.wants_attribute_chart || numeric_columns.is_empty() =>
            {
                vec![count_column]
            }
            (Some(value), ..) => vec![value],
            _ => numeric_columns.clone(),
        };
        if columns.is_empty() {
            return Err(Diagnostic::error(codes::MISSING_COLUMN, "no column of values was found")
                .with_advice("name the column `value`, or select it", [Action::SelectColumn]));
        }
        let unused_headings: Vec<_> = numeric_columns
            .iter()
            .filter(|column| !columns.contains(column))
            .filter_map(|column| self.heading(*column))
            .map(|cell| quoted(&cell.text))
            .collect();
        if !unused_headings.is_empty() && options.value_columns.is_empty() {
            let message = format!("columns that are not used: {}", unused_headings.join(", "));
            self.notes.push(Diagnostic::note(codes::NOT_READ, message));
        }
        self.value_columns =
            columns.iter().map(|column| self.value_column_as_own_sample(*column)).collect();
        if columns.len() > 1 {
            self.merge_into_one_sample(options.study_kind);
        }
        Ok(())
    }

    /// Describes a column as a sample of its own.
    fn value_column_as_own_sample(&self, column: u32) -> ValueColumn<'a> {
        let heading = self.heading(column);
        let count_kind = match heading.and_then(|cell| ColumnRole::for_heading(&cell.text)) {
            Some(ColumnRole::Defects) => Some(CountKind::Defects),
            Some(ColumnRole::Defectives) => Some(CountKind::Defectives),
            _ => None,
        };
        let name = heading.map_or("value".to_owned(), |cell| cell.text.to_string());
        let unit = heading.and_then(|cell| split_unit(&cell.text)).map(|(_, unit)| unit);
        ValueColumn {
            column_index: column,
            sample_name: name,
            unit,
            count_kind,
            ..ValueColumn::default()
        }
    }

    /// Makes the value columns one sample, unless each is a characteristic of its own.
    fn merge_into_one_sample(&mut self, study_kind: StudyKind) {
        let headings: Vec<_> = self
            .value_columns
            .iter()
            .map(|value_column| self.heading(value_column.column_index))
            .collect();
        let heading_texts: Vec<_> =
            headings.iter().map(|cell| cell.map_or("", |cell| &*cell.text)).collect();
        let are_numbers = heading_texts.iter().all(|text| is_number(text));
        let are_generic = are_numbers || heading_texts.iter().all(|text| {
            text.is_empty()
                || matches!(split_trailing_number(text), (stem, Some(_)) if is_generic_stem(stem))
        });
        let has_column = |role| self.first_column_with(role).is_some();
        let has_part = has_column(ColumnRole::Part);
        let has_appraiser = has_column(ColumnRole::Appraiser);
        let has_reference = has_column(ColumnRole::Reference);
        let is_pair = study_kind == StudyKind::ProcessDifference
            && heading_texts.len() == 2
            && !has_column(ColumnRole::Trial);
        let is_gage_study = study_kind == StudyKind::GageRr;
        if !(are_generic || is_pair || is_gage_study && !has_appraiser) {
            return;
        }
        let names_parts = heading_texts.iter().all(|text| {
            ColumnRole::for_heading(split_trailing_number(text).0) == Some(ColumnRole::Part)
        }) || has_appraiser;
        let mut interpretation = "the values of each row";
        for (index, (value_column, text)) in
            self.value_columns.iter_mut().zip(heading_texts).enumerate()
        {
            let label =
                Some(if text.is_empty() { (index + 1).to_string() } else { text.to_owned() });
            value_column.sample_name = "value".to_owned();
            value_column.shares_sample = true;
            if is_pair {
                value_column.repeat_label = Some([Trial::BEFORE, Trial::AFTER][index].to_owned());
            } else if study_kind == StudyKind::Linearity && are_numbers && !has_reference {
                value_column.reference_cell = headings[index];
                interpretation = "reference values";
            } else if are_generic {
                if !has_part && names_parts && !study_kind.has_chart() {
                    value_column.part = label;
                    interpretation = "parts";
                } else if is_gage_study {
                    value_column.repeat_label = label;
                    interpretation = "trials";
                }
            } else if let (stem, Some(number)) = split_trailing_number(text)
                && ColumnRole::for_heading(stem) != Some(ColumnRole::Appraiser)
            {
                value_column.appraiser = Some(stem.to_owned());
                value_column.repeat_label = Some(number.to_owned());
                interpretation = "appraisers with their trials";
            } else {
                value_column.appraiser = label;
                interpretation = "appraisers";
            }
        }
        if !is_pair {
            let count = self.value_columns.len();
            let message = format!("the {count} columns of numbers are read as {interpretation}");
            self.notes.push(Diagnostic::note(codes::ASSUMED_LAYOUT, message));
        }
    }
}
