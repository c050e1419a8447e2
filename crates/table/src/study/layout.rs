//! Works out which columns of a study's table hold values, and what each value belongs to.

use hextag_diagnostic::{Action, Diagnostic};
use hextag_ingest::{normalize_heading, quoted};
use hextag_measurement::study::{CountKind, StudyKind, Trial};
use hextag_model::Unit;

use super::StudyTableOptions;
use super::columns::{ColumnRole, is_generic_stem, split_trailing_number};
use super::text::is_number;
use super::units::UnitByColumn;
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
    /// The rows above the header.
    pub title_rows: &'a [Row],
    pub rows: &'a [Row],
    unit_by_column: &'a UnitByColumn,
    pub value_columns: Vec<ValueColumn<'a>>,
    pub is_single_column: bool,
    pub notes: Vec<Diagnostic>,
}

impl<'a> StudyLayout<'a> {
    pub fn detect(
        sheet: &'a Sheet,
        unit_by_column: &'a UnitByColumn,
        options: &StudyTableOptions,
    ) -> Result<Self, Diagnostic> {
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
        // In a narrow table, `USL` and its number are as wide as the header.
        let gives_limit = |row: &Row| {
            let role = ColumnRole::for_heading(&row.cells[0].text);
            matches!(role, Some(ColumnRole::Lower | ColumnRole::Upper | ColumnRole::Target))
                && row.cells.get(1).is_some_and(|cell| is_number(&cell.text))
        };
        let starts_table = |row: &Row| {
            !gives_limit(row)
                && (is_data(row)
                    || row.cells.len() >= median_width
                    || is_wide(row) && !has_number(row))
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
            title_rows: &sheet.rows[..first_index],
            unit_by_column,
            rows,
            value_columns: Vec::new(),
            is_single_column: widths.last() == Some(&1),
            notes: Vec::new(),
        };
        if !layout.title_rows.iter().all(gives_limit) {
            let message = format!("the rows above row {} are not read as values", first_row.number);
            layout.notes.push(Diagnostic::note(codes::NOT_READ, message));
        }
        layout.choose_value_columns(options)?;
        layout.check_units()?;
        Ok(layout)
    }

    pub fn first_column_with(&self, wanted_role: ColumnRole) -> Option<u32> {
        self.columns_with(wanted_role).next()
    }

    pub fn columns_with(&self, wanted_role: ColumnRole) -> impl Iterator<Item = u32> {
        self.roles.iter().filter(move |(role, _)| *role == wanted_role).map(|(_, column)| *column)
    }

    pub fn first_value_column(&self) -> u32 {
        self.value_columns.iter().map(|column| column.column_index).min().unwrap_or_default()
    }

    pub fn repeats_header(&self, row: &Row) -> bool {
        let texts = row.cells.iter().map(|cell| &cell.text);
        !self.headings.iter().all(|cell| is_number(&cell.text))
            && texts.eq(self.headings.iter().map(|cell| &cell.text))
    }

    /// Whether the table of another sheet has this one's headings, or has numbers under no headings.
    pub fn may_continue_in(&self, other: &Self) -> bool {
        let other_headings = other.headings.iter().map(|cell| &cell.text);
        other.headings.is_empty() && other.width() == self.width()
            || other_headings.eq(self.headings.iter().map(|cell| &cell.text))
    }

    fn unit_of(&self, column: u32) -> Option<Unit> {
        let in_heading = || Some(split_unit(&self.heading(column)?.text)?.1);
        self.unit_by_column.get(&column).cloned().or_else(in_heading)
    }

    /// The values of one sample, and their limits, are compared as plain numbers.
    fn check_units(&self) -> Result<(), Diagnostic> {
        let roles = [
            ColumnRole::Lower,
            ColumnRole::Upper,
            ColumnRole::Target,
            ColumnRole::Tolerance,
            ColumnRole::Reference,
        ];
        let limit_columns: Vec<_> =
            roles.into_iter().filter_map(|role| self.first_column_with(role)).collect();
        let first_shared =
            self.value_columns.iter().find(|column| column.shares_sample && column.unit.is_some());
        for value_column in &self.value_columns {
            let Some(unit) = &value_column.unit else { continue };
            let mut others =
                limit_columns.iter().copied().chain(first_shared.map(|column| column.column_index));
            if let Some(other_unit) =
                others.find_map(|column| self.unit_of(column).filter(|other| other != unit))
            {
                let column = crate::grid::column_letters(value_column.column_index);
                let message = format!(
                    "column {column} is in {unit}, but figures that it is compared with are in {other_unit}"
                );
                return Err(Diagnostic::error(codes::CONTRADICTION, message)
                    .with_advice("convert them to one unit", []));
            }
        }
        Ok(())
    }

    /// The middle one of a column's numbers. A number beside a label is no part of the table.
    fn median_of(&self, column: u32) -> Option<f64> {
        let follows_label = |row: &Row| {
            let cell_on_left = column
                .checked_sub(1)
                .filter(|left| self.heading(*left).is_none())
                .and_then(|left| row.cell(left));
            cell_on_left.is_some_and(|cell| !is_number(&cell.text))
        };
        let cells =
            self.rows.iter().filter(|row| !follows_label(row)).filter_map(|row| row.cell(column));
        let mut numbers: Vec<f64> = cells
            .filter(|cell| is_number(&cell.text))
            .filter_map(|cell| cell.text.replace(',', ".").parse().ok())
            .collect();
        numbers.sort_by(f64::total_cmp);
        numbers.get(numbers.len() / 2).copied()
    }

    /// Refuses a table with a column that is not studied and may hold more of the values: it has
    /// no heading or one such as `Value 2`, and numbers of the same size.
    fn check_other_columns(&self, studied_columns: &[u32]) -> Result<(), Diagnostic> {
        let Some(&last_studied) = studied_columns.iter().max() else { return Ok(()) };
        let Some(studied_median) = self.median_of(last_studied) else { return Ok(()) };
        for column in
            (last_studied + 1..self.width()).filter(|column| !studied_columns.contains(column))
        {
            let may_be_values = self.heading(column).is_none_or(|heading| {
                let stem = split_trailing_number(&heading.text).0;
                heading.text.len() > 1 && ColumnRole::for_heading(stem) == Some(ColumnRole::Value)
            });
            let is_similar = |median: f64| {
                (median - studied_median).abs() <= 0.5 * median.abs().max(studied_median.abs())
            };
            if may_be_values && self.median_of(column).is_some_and(is_similar) {
                let letters = crate::grid::column_letters(column);
                let message = format!(
                    "column {letters} is not one of the columns of values, but its numbers look like theirs"
                );
                return Err(Diagnostic::error(codes::UNCLEAR_STUDY_VALUES, message).with_advice(
                    "give the columns headings such as `Value 1` and `Value 2`, or select the columns to study",
                    [Action::SelectColumn],
                ));
            }
        }
        Ok(())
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
        let mut columns = match (value_column, count_column, before_and_after) {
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

        if options.value_columns.is_empty() {
            // Beside `x1` to `x5`, an `R` or an `s` is their range or their standard deviation.
            let text_of = |column: &u32| self.heading(*column).map_or("", |cell| &*cell.text);
            let is_statistic =
                |column: &u32| matches!(text_of(column), "R" | "r" | "S" | "s" | "X̄" | "x̄");
            let is_numbered = |column: &u32| split_trailing_number(text_of(column)).1.is_some();
            if columns.iter().filter(|column| is_numbered(column)).count() > 1
                && columns.iter().all(|column| is_numbered(column) || is_statistic(column))
            {
                columns.retain(is_numbered);
            }
            self.check_other_columns(&columns)?;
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
        let unit = self.unit_of(column);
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
