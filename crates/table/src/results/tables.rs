//! Finds the tables on a sheet, each with the labeled cells above, below and between its rows.

use hextag_diagnostic::Diagnostic;
use hextag_ingest::{WordList, lowercase_words, parse_verdict, reports_failure};
use hextag_model::Unit;

use super::ResultImportOptions;
use super::cell_result::{has_digit, looks_like_result};
use super::expected::Expectations;
use super::fields::{IDENTITY_FIELDS, ResultField};
use super::layout::{ResultLayout, RowKind, is_ordinal};
use super::metadata::{LabeledValues, parse_labeled_values};
use super::named_units::UnitMention;
use super::other_column::OtherColumn;
use crate::codes;
use crate::columns::is_footer;
use crate::grid::{Cell, ColumnKind, Header, MAX_TITLE_ROWS, Row, Sheet};

pub(super) struct ResultTable<'a> {
    pub sheet: &'a Sheet,
    pub layout: ResultLayout<'a>,
    pub row_groups: Vec<RowGroup<'a>>,
    /// The rows of totals and statistics, which are not measurements.
    pub summary_rows: Vec<&'a Row>,
    /// The header, and the rows that describe the columns.
    pub heading_row_numbers: Vec<u32>,
    pub other_columns: Vec<OtherColumn<'a>>,
    /// The index of the column that says where on its feature each value was taken.
    pub place_column: Option<u32>,
    /// The units that the file's titles and notes name.
    pub unit_mentions: Vec<UnitMention<'a>>,
    pub is_unit_given_by_user: bool,
    /// The indices of the result columns that are red throughout, as a form's style may be.
    pub red_columns: Vec<u32>,
    /// Whether a text on the sheet says that some color marks a failure.
    pub has_failure_legend: bool,
}

/// A run of data rows. Labeled rows between the data, such as `S/N 102`, start a new group.
pub(super) struct RowGroup<'a> {
    pub metadata: LabeledValues,
    pub rows: Vec<&'a Row>,
}

pub(super) fn find_tables<'a>(
    sheet: &'a Sheet,
    options: &ResultImportOptions,
    expectations: &Expectations,
) -> Result<Vec<ResultTable<'a>>, Diagnostic> {
    let rows = &sheet.rows[..];
    let Some((mut header_index, mut key_heading)) = first_header(sheet, expectations) else {
        return Ok(Vec::new());
    };
    let mut tables = Vec::new();
    let mut start = 0;
    let mut metadata = LabeledValues::default();
    loop {
        let next_header =
            (header_index + 1..rows.len()).find(|&index| is_header(&rows[index], key_heading));
        // The labeled rows just above the next header are its title, and end this table.
        let end = next_header.map_or(rows.len(), |next_header| {
            let above = rows[header_index + 1..next_header].iter().rev();
            let is_title =
                |row: &&Row| row.cells.len() == 1 || is_metadata_row(row, &rows[header_index]);
            next_header - above.take_while(is_title).count()
        });
        let header =
            Header::<ResultField>::at_row(&rows[start..end], header_index - start, sheet.delimiter);
        if let Some(layout) = ResultLayout::detect(&header, expectations) {
            header.check_row_widths()?;
            key_heading = layout.key_heading;
            let mut table = ResultTable::new(sheet, layout, header.title_rows, &mut metadata);
            table.is_unit_given_by_user = options.is_unit_given;
            table.resolve_serials(options.is_serial_given);
            table.classify_other_columns(expectations);
            tables.push(table);
        } else if header.data_rows().any(|row| row.cells.iter().skip(1).any(looks_like_result)) {
            let cause = "starts a table with no column of results, among tables that have one";
            return Err(header.row.cells[0]
                .error(codes::MIXED_TABLES, cause)
                .with_advice("move that table to a sheet of its own", []));
        }
        let Some(next_header) = next_header else { return Ok(tables) };
        start = end;
        header_index = next_header;
    }
}

/// Finds the best header, then the earliest one with the same key heading. Returns its row index
/// and that heading.
fn first_header<'a>(sheet: &'a Sheet, expectations: &Expectations) -> Option<(usize, &'a Cell)> {
    let candidates = (0..sheet.rows.len().min(MAX_TITLE_ROWS)).filter_map(|index| {
        let header = Header::<ResultField>::at_row(&sheet.rows, index, sheet.delimiter);
        let layout = ResultLayout::detect(&header, expectations)?;
        // A title just above the header is not its upper row.
        if layout.key_heading.address.row > header.row.number
            && header.row.cells.iter().any(|cell| cell.text.contains(':') || has_digit(&cell.text))
        {
            return None;
        }
        Some((index, layout.key_heading, (layout.row_kind, header.columns().len())))
    });
    let candidates: Vec<_> = candidates.collect();
    let (_, best, _) = candidates.iter().rev().max_by_key(|(.., score)| *score)?;
    candidates
        .iter()
        .find(|(_, key_heading, _)| key_heading.text == best.text)
        .map(|&(index, key_heading, _)| (index, key_heading))
}

/// Whether a row starts another table, or repeats the header on another page.
fn is_header(row: &Row, key_heading: &Cell) -> bool {
    let key_cell =
        row.cell(key_heading.address.column).filter(|cell| cell.address.row == row.number);
    let labeled_fields = || row.cells.iter().filter_map(|cell| ResultField::from_label(&cell.text));
    row.cells.len() > 1 && key_cell.is_some_and(|cell| cell.text == key_heading.text)
        || labeled_fields().any(|field| field == ResultField::Value)
            && labeled_fields().any(|field| IDENTITY_FIELDS.contains(&field))
}

/// Whether a row is like `Inspector: QA-1`. A characteristic may be called `Serial number` too, but
/// then its row has a verdict.
fn is_metadata_row(row: &Row, header: &Row) -> bool {
    let Some(first_cell) = row.cells.first() else { return false };
    let label_before_value = || {
        if !first_cell.text.contains(':') && row.cells.len() != 1 {
            return None;
        }
        parse_labeled_values(&first_cell.text)
            .into_iter()
            .map(|(field, _)| field)
            .find(|field| field.describes_inspection())
    };
    let label = ResultField::from_label(&first_cell.text)
        .filter(|field| field.describes_inspection())
        .or_else(label_before_value);
    // Under the heading `Device`, the text `CMM` is data and not a label.
    let heading =
        || Some(ResultField::from_heading(&header.cell(first_cell.address.column)?.text)?.0);
    // A row of results may also start with the name of its gauge, under some other heading.
    let starts_with_name = matches!(label, Some(ResultField::Device | ResultField::Operator))
        && !first_cell.text.contains(':')
        && row.cells.len() > 2
        && row.cells[1..].iter().any(looks_like_result);
    label.is_some()
        && !starts_with_name
        && (label != heading() || row.cells.len() == 1)
        && !row.cells.iter().any(|cell| cell.text.len() > 1 && parse_verdict(&cell.text).is_some())
}

impl<'a> ResultTable<'a> {
    /// `metadata` starts as the metadata of the table above, and is updated for the table below.
    fn new(
        sheet: &'a Sheet,
        layout: ResultLayout<'a>,
        title_rows: &'a [Row],
        metadata: &mut LabeledValues,
    ) -> Self {
        let mut table = Self {
            sheet,
            heading_row_numbers: vec![layout.header_row.number],
            layout,
            row_groups: Vec::new(),
            summary_rows: Vec::new(),
            other_columns: Vec::new(),
            place_column: None,
            unit_mentions: Vec::new(),
            is_unit_given_by_user: false,
            red_columns: Vec::new(),
            has_failure_legend: false,
        };
        let mut labeled_rows = table.move_title_rows_to_columns(title_rows);
        for row in table.layout.rows.clone() {
            if table.try_move_row_to_columns(row) {
                continue;
            }
            if is_metadata_row(row, table.layout.header_row) {
                labeled_rows.push(row);
            } else if table.is_summary(row) {
                table.summary_rows.push(row);
            } else if table.is_note(row) {
                // It is searched with the other cells that are outside the table.
            } else if labeled_rows.is_empty()
                && let Some(row_group) = table.row_groups.last_mut()
            {
                row_group.rows.push(row);
            } else {
                let earlier_metadata =
                    std::mem::replace(metadata, LabeledValues::from_rows(&labeled_rows));
                labeled_rows.clear();
                metadata.fill_from(&earlier_metadata);
                table.row_groups.push(RowGroup { metadata: metadata.clone(), rows: vec![row] });
            }
        }
        let footer = LabeledValues::from_rows(&labeled_rows);
        for (field, cell) in footer.iter().filter(|(field, _)| *field != ResultField::Revision) {
            for row_group in &mut table.row_groups {
                row_group.metadata.add(field, cell);
            }
        }
        table.red_columns = table.find_red_columns();
        table.has_failure_legend = has_failure_legend(table.sheet);
        table
    }

    fn find_red_columns(&self) -> Vec<u32> {
        let is_red_throughout = |&index: &u32| {
            let cells = || self.data_rows().filter_map(|row| row.cell(index));
            cells().all(|cell| cell.has_mark(|marks| marks.is_red)) && cells().nth(2).is_some()
        };
        self.layout
            .result_columns
            .iter()
            .map(|column| column.index())
            .filter(is_red_throughout)
            .collect()
    }

    /// Decides what tells the table's parts apart, where its headings leave that open.
    fn resolve_serials(&mut self, is_serial_given: bool) {
        let title_serials: Vec<_> =
            self.row_groups.iter().map(|group| group.metadata.get(ResultField::Serial)).collect();
        let is_one_serial = |cell: &Cell| {
            let numbers =
                cell.text.split(|c: char| !c.is_ascii_digit()).filter(|digits| !digits.is_empty());
            let lengths: Vec<_> = numbers.map(str::len).collect();
            let may_be_range = lengths.windows(2).any(|pair| pair[0] == pair[1]);
            !lengths.is_empty() && !may_be_range && !cell.text.contains([',', ';', '&', '~'])
        };
        let is_counted = |column: &super::layout::ResultColumn| {
            let serial = column.metadata.get(ResultField::Serial);
            serial.is_some_and(|serial| {
                column.heading.text.starts_with(&*serial.text) && is_ordinal(&serial.text)
            })
        };
        let mut has_one_serial =
            is_serial_given || title_serials.iter().all(|serial| serial.is_some_and(is_one_serial));
        let are_columns_counted = self.layout.result_columns.iter().all(is_counted);
        let lacks_serials = self.field_cells(|field| field == ResultField::Serial).next().is_none()
            || are_columns_counted
                && !self.layout.has_any_field(&[ResultField::Serial])
                && title_serials.iter().all(Option::is_none);
        if !has_one_serial && lacks_serials {
            let rows: Vec<_> = self.data_rows().collect();
            self.layout.assume_serial_column(&rows);
            has_one_serial = self.layout.has_any_field(&[ResultField::Serial]);
        }
        // Under one serial number, the columns `1`, `2` and `3` are readings of that part.
        if has_one_serial && are_columns_counted {
            for column in &mut self.layout.result_columns {
                column.metadata.remove(ResultField::Serial);
            }
        }
    }

    /// The unit that a note gives to all values, unless another note differs.
    pub fn unit_of_title(&self) -> Option<Unit> {
        let mut general_mentions = self.unit_mentions.iter().filter(|mention| mention.is_general);
        let unit = &general_mentions.next()?.unit;
        general_mentions.all(|other| other.unit == *unit).then(|| unit.clone())
    }

    /// Whether a row is a label with its entry, such as `Approved by:` and a name.
    fn is_note(&self, row: &'a Row) -> bool {
        let Some(first_cell) = row.cells.first() else { return false };
        let is_label = first_cell.text.ends_with(':');
        if self.layout.row_kind == RowKind::Part {
            let is_key = first_cell.address.column == self.layout.key_heading.address.column;
            return is_key
                && !first_cell.text.contains(char::is_numeric)
                && (is_label || reports_failure(&first_cell.text));
        }
        (is_label || is_footer(&first_cell.text)) && !row.cells.iter().any(looks_like_result)
    }

    /// The label to the left of a row's cells in the result columns.
    fn row_label(&self, row: &'a Row) -> Option<(ResultField, &'a Cell)> {
        let first_result_index = self.layout.result_columns.first()?.index();
        let mut cells_before_results =
            row.cells.iter().filter(|cell| cell.address.column < first_result_index);
        let cell = if row.number < self.layout.key_heading.address.row {
            cells_before_results.next_back()
        } else {
            cells_before_results.next()
        }?;
        ResultField::from_label(&cell.text)
            .or_else(|| {
                ResultField::from_heading(cell.text.split_once('(')?.0).map(|(field, _)| field)
            })
            .map(|field| (field, cell))
    }

    fn count_filled_results(&self, row: &Row) -> usize {
        self.layout
            .result_columns
            .iter()
            .filter(|column| row.cell(column.index()).is_some())
            .count()
    }

    fn add_column_metadata(&mut self, field: ResultField, row: &Row) {
        if field.describes_inspection()
            || field.is_specification()
            || matches!(
                field,
                ResultField::Min
                    | ResultField::Max
                    | ResultField::Unit
                    | ResultField::Name
                    | ResultField::Feature
            )
        {
            self.heading_row_numbers.push(row.number);
        }
        for column in &mut self.layout.result_columns {
            if let Some(cell) = row.cell(column.index()) {
                column.metadata.add(field, cell);
            }
        }
    }

    /// Moves title rows that have a value above each result column into the columns' metadata.
    /// Returns the other title rows.
    fn move_title_rows_to_columns(&mut self, title_rows: &'a [Row]) -> Vec<&'a Row> {
        let results = &self.layout.result_columns;
        let are_columns_identified =
            results.iter().all(|column| column.metadata.iter().next().is_some());
        let first_result_column_index = results.first().map_or(0, |column| column.index());
        let has_row_per_part = self.layout.row_kind == RowKind::Part;
        let has_several_results = results.len() > 1;
        let mut other_rows = Vec::new();
        for row in title_rows {
            let cell_count_after = |label: &Cell| {
                row.cells.iter().filter(|cell| cell.address.column > label.address.column).count()
            };
            let column_label = self.row_label(row).filter(|&(field, label)| {
                let is_aligned = self.count_filled_results(row) > 1
                    || !are_columns_identified
                        && label.address.column + 1 == first_result_column_index;
                let has_labels = row.cells.iter().any(|cell| {
                    cell.address.column >= first_result_column_index && cell.text.ends_with(':')
                });
                has_several_results
                    && is_aligned
                    && !has_labels
                    && cell_count_after(label) == self.count_filled_results(row)
                    && field.describes_inspection() != has_row_per_part
            });
            match column_label {
                Some((field, _)) => self.add_column_metadata(field, row),
                None => other_rows.push(row),
            }
        }
        other_rows
    }

    /// If the row describes the columns, as `Lot` does under serial numbers and `Nominal` under
    /// tags, moves it into their metadata. Returns whether the row was moved.
    fn try_move_row_to_columns(&mut self, row: &'a Row) -> bool {
        use ResultField::*;
        let Some((field, _)) = self.row_label(row) else { return false };
        if self.count_filled_results(row) == 0 {
            return false;
        }
        let field = if self.layout.row_kind == RowKind::Part {
            match field {
                Min if self.row_groups.is_empty() => LowerLimit,
                Max if self.row_groups.is_empty() => UpperLimit,
                Nominal | Unit | Uuid | Name | Feature | Requirement | Device => field,
                _ if field.is_limit() => field,
                _ => return false,
            }
        } else if self.layout.result_columns.len() > 1
            && is_metadata_row(row, self.layout.header_row)
        {
            field
        } else {
            return false;
        };
        self.add_column_metadata(field, row);
        true
    }

    /// Whether a row holds totals or statistics. `Total runout` is a characteristic, so a row that
    /// has a result counts only if its label is exactly that of a statistic.
    fn is_summary(&self, row: &'a Row) -> bool {
        use ResultField::*;
        let Some(first_cell) = row.cells.first() else { return false };
        let is_statistic = |cell: &Cell| {
            cell.text.len() > 1
                && matches!(
                    ResultField::from_label(&cell.text),
                    Some(Statistic | Mean | Min | Max | Status)
                )
        };
        let key_cell = row.cell(self.layout.key_heading.address.column);
        let mut results =
            self.layout.result_columns.iter().filter_map(|column| row.cell(column.index()));
        key_cell.map_or_else(|| is_statistic(first_cell), is_statistic)
            || !self.layout.result_columns.is_empty()
                && is_footer(&first_cell.text)
                && !self.layout.has_any_field(&[Deviation, Status])
                && !results.any(looks_like_result)
    }

    pub fn data_rows(&self) -> impl Iterator<Item = &'a Row> {
        self.row_groups.iter().flat_map(|row_group| &row_group.rows).copied()
    }

    pub fn result_cells(&self) -> impl Iterator<Item = &'a Cell> {
        self.data_rows().flat_map(|row| {
            self.layout.result_columns.iter().filter_map(|column| row.cell(column.index()))
        })
    }

    /// The cells of the wanted fields, in the metadata and in the rows.
    pub fn field_cells(&self, is_wanted: fn(ResultField) -> bool) -> impl Iterator<Item = &Cell> {
        let headings =
            self.layout.field_headings.iter().filter(move |(field, _)| is_wanted(*field));
        let row_cells = headings.flat_map(|(_, heading)| {
            self.data_rows().filter_map(|row| row.cell(heading.address.column))
        });
        let group_metadata = self.row_groups.iter().map(|row_group| &row_group.metadata);
        let column_metadata = self.layout.result_columns.iter().map(|column| &column.metadata);
        group_metadata
            .chain(column_metadata)
            .flat_map(LabeledValues::iter)
            .filter(move |(field, _)| is_wanted(*field))
            .map(|(_, cell)| cell)
            .chain(row_cells)
    }
}

/// Finds a text such as `Yellow = out of tolerance`.
fn has_failure_legend(sheet: &Sheet) -> bool {
    static COLOR_WORDS: WordList = WordList::new(
        "orange amber yellow blue purple violet pink highlighted shaded colored coloured gelb blau lila farbig markiert jaune bleu amarillo naranja azul giallo",
    );
    let cells = || sheet.rows.iter().flat_map(|row| &row.cells);
    cells().any(|cell| cell.has_mark(|marks| marks.is_colored))
        && cells().any(|cell| {
            COLOR_WORDS.contains_any(&lowercase_words(&cell.text)) && reports_failure(&cell.text)
        })
}
