//! Finds the tables of a file, and accounts for the rows and sheets that are in none of them.

use hextag_ingest::quoted;
use hextag_model::UnreadAnnotation;

use super::figures::{
    balloon_number, find_unit_phrase, looks_like_requirement, parse_figure, starts_with_balloon,
};
use super::headings::join_header_rows;
use super::roles::ListRole;
use super::table::ListTable;
use crate::codes;
use crate::column_settings::{ColumnSetting, RememberedLayout, apply_column_settings};
use crate::columns::{Column, TableKind};
use crate::grid::{Cell, ColumnKind, MAX_TITLE_ROWS, Row, Sheet};

pub(super) struct TableFinder<'a> {
    pub settings: &'a [ColumnSetting],
    pub remembered_layouts: &'a [RememberedLayout],
}

/// A table's header, and where it is among the rows of its sheet.
struct FoundHeader {
    table: ListTable,
    start: usize,
    row_count: usize,
}

impl TableFinder<'_> {
    /// Returns the tables, and an entry for each place outside them that may have requirements.
    pub fn find_tables(&self, sheets: &[Sheet]) -> (Vec<ListTable>, Vec<UnreadAnnotation>) {
        let main_headers: Vec<_> =
            sheets.iter().map(|sheet| self.find_main_header(sheet)).collect();
        let is_usable = |header: &FoundHeader| header.table.kind().is_some();
        let is_visible = |header: &&FoundHeader| !header.table.body.is_hidden;
        let visible_headers = || main_headers.iter().flatten().filter(is_visible);
        // With no usable header, the likeliest one is kept, so that a person can give it roles.
        let fallback_score = match visible_headers().any(is_usable) {
            true => None,
            false => visible_headers().map(score).max(),
        };

        let mut tables: Vec<ListTable> = Vec::new();
        let mut unread = Vec::new();
        for (sheet, header) in sheets.iter().zip(main_headers) {
            let header =
                header.filter(|header| is_usable(header) || Some(score(header)) == fallback_score);
            match header {
                Some(header) if !sheet.is_hidden => {
                    let first_new = tables.len();
                    self.split_sheet(sheet, header, &mut tables);
                    let title_rows = tables[first_new..].iter().flat_map(|table| &table.title_rows);
                    let stray_rows = title_rows.filter(|row| looks_like_requirement(row));
                    unread.extend(stray_rows.map(unread_row_above_header));
                }
                Some(header) if header.table.kind() == Some(TableKind::Balloons) => {
                    let body = &sheet.rows[header.start + header.row_count..];
                    unread.extend(
                        body.iter()
                            .find(|row| row.cells.len() > 1)
                            .map(|row| unread_sheet(sheet, row)),
                    );
                }
                _ => match tables.last_mut().filter(|table| continues_table(sheet, table)) {
                    Some(table) => table.body.rows.extend_from_slice(&sheet.rows),
                    None => {
                        let first_row = sheet.rows.iter().find(|row| looks_like_requirement(row));
                        unread.extend(first_row.map(|row| unread_sheet(sheet, row)));
                    }
                },
            }
        }
        (tables, unread)
    }

    fn header_at(&self, sheet: &Sheet, start: usize) -> Option<FoundHeader> {
        let first_cell = sheet.rows[start].cells.first()?;
        if balloon_number(first_cell).is_some()
            && ListRole::from_heading(&first_cell.text).is_none()
        {
            return None;
        }
        let (heading_row, row_count) = join_header_rows(&sheet.rows[start..]);
        let mut header_sheet = Sheet {
            margin_rows: Vec::new(),
            name: None,
            rows: vec![heading_row],
            delimiter: None,
            is_hidden: false,
        };
        apply_column_settings::<ListRole>(
            &mut header_sheet,
            self.settings,
            self.remembered_layouts,
        );
        let table = ListTable::new(sheet, header_sheet.rows.pop()?);
        Some(FoundHeader { table, start, row_count })
    }

    /// The first of the rows that have the most headings.
    fn find_main_header(&self, sheet: &Sheet) -> Option<FoundHeader> {
        let starts = (0..sheet.rows.len().min(MAX_TITLE_ROWS)).rev();
        starts.filter_map(|start| self.header_at(sheet, start)).max_by_key(score)
    }

    /// A sheet may have several tables, one under another, each with its own order of columns.
    fn split_sheet(&self, sheet: &Sheet, main_header: FoundHeader, tables: &mut Vec<ListTable>) {
        let main_rows = main_header.start..main_header.start + main_header.row_count;
        let mut main_header = Some(main_header);
        let mut current: Option<ListTable> = None;
        let mut title_rows = Vec::new();
        let mut index = 0;
        while let Some(row) = sheet.rows.get(index) {
            let header = main_header.take_if(|header| header.start == index).or_else(|| {
                let header = self.other_header_at(sheet, index, current.as_ref())?;
                let overlaps =
                    index < main_rows.start && index + header.row_count > main_rows.start;
                (!overlaps).then_some(header)
            });
            let Some(FoundHeader { mut table, row_count, .. }) = header else {
                current
                    .as_mut()
                    .map_or(&mut title_rows, |table| &mut table.body.rows)
                    .push(row.clone());
                index += 1;
                continue;
            };
            index += row_count;
            if let Some(previous) = &mut current {
                let gives_unit = |row: &mut Row| {
                    row.cells.len() == 1 && find_unit_phrase(&row.cells[0].text).is_some()
                };
                title_rows.extend(previous.body.rows.pop_if(gives_unit));
                if title_rows.is_empty() && has_same_headings(previous, &table) {
                    continue;
                }
            }
            table.title_rows = std::mem::take(&mut title_rows);
            tables.extend(current.replace(table));
        }
        tables.extend(current);
    }

    fn other_header_at(
        &self,
        sheet: &Sheet,
        start: usize,
        current: Option<&ListTable>,
    ) -> Option<FoundHeader> {
        let row = &sheet.rows[start];
        if row.cells.len() < 2 || starts_with_balloon(row) {
            return None;
        }
        let header = self.header_at(sheet, start)?;
        if current.is_some_and(|table| has_same_headings(table, &header.table)) {
            return Some(header);
        }
        // A setting that names a column by its letter would make a header of any row.
        let table = ListTable::new(sheet, join_header_rows(&sheet.rows[start..]).0);
        let roles = || table.columns.iter().filter_map(|column| column.role);
        let has_requirements = roles()
            .any(|role| role.is_nominal_or_limit() || role == ListRole::Read(Column::Requirement));
        let has_rows = sheet.rows.get(start + header.row_count).is_some_and(starts_with_balloon);
        let is_list = table.kind() == Some(TableKind::Balloons) && has_requirements;
        (is_list && (current.is_some() || has_rows)).then_some(header)
    }
}

/// A usable header is best, then one with more known headings, and then a wider one.
fn score(header: &FoundHeader) -> (bool, usize, usize) {
    let headed_columns = || header.table.columns.iter().filter(|column| !column.heading.is_empty());
    let known_count = headed_columns().filter(|column| column.role.is_some()).count();
    (header.table.kind().is_some(), known_count, headed_columns().count())
}

fn has_same_headings(first: &ListTable, second: &ListTable) -> bool {
    let is_same = |(a, b): (&Cell, &Cell)| a.text == b.text && a.address.column == b.address.column;
    let (first, second) = (&first.heading_row.cells, &second.heading_row.cells);
    first.len() == second.len() && first.iter().zip(second).all(is_same)
}

/// Whether a sheet with no header goes on with the table's balloon numbers, and has its numbers
/// and its words in the same columns.
fn continues_table(sheet: &Sheet, table: &ListTable) -> bool {
    let balloon_role = ListRole::Read(table.balloon_column());
    let number_in = |row: &Row| table.cells(row, balloon_role).find_map(balloon_number);
    // A row of one cell is the title of the page.
    let mut rows = sheet.rows.iter().filter(|row| row.cells.len() > 1).peekable();
    let first_number = rows.peek().and_then(|row| number_in(row));
    let last_number = table.body.rows.iter().rev().find_map(number_in);
    let is_next = first_number
        .zip(last_number)
        .is_some_and(|(first, last)| first.checked_sub(last).is_some_and(|step| step <= 10));
    let fits_column = |cell: &Cell| match table.role_of(cell) {
        _ if cell.is_placeholder() => true,
        Some(role) if role.is_nominal_or_limit() => {
            cell.text.contains(|c: char| c.is_ascii_digit())
        }
        Some(ListRole::Read(Column::Unit | Column::Description)) => parse_figure(cell).is_none(),
        _ => table.heading_row.cell(cell.address.column).is_some(),
    };
    !sheet.is_hidden && is_next && rows.all(|row| row.cells.iter().all(fits_column))
}

fn unread_sheet(sheet: &Sheet, first_row: &Row) -> UnreadAnnotation {
    let name = format!("sheet {}", quoted(sheet.name.as_deref().unwrap_or_default()));
    let reason = if sheet.is_hidden {
        format!("{name} is hidden, and may have requirements: unhide it to import it")
    } else {
        format!("{name} may have requirements, but has no header: give it headings to import it")
    };
    UnreadAnnotation::new(name.clone(), Some(name), first_row.number, codes::NOT_READ, reason)
}

fn unread_row_above_header(row: &Row) -> UnreadAnnotation {
    let texts: Vec<_> = row.cells.iter().map(|cell| &*cell.text).collect();
    let id = format!("the row at {}", row.cells[0].address);
    let reason = format!("{id} looks like a requirement, but is above the header");
    UnreadAnnotation::new(id, Some(texts.join(" ")), row.number, codes::NOT_READ, reason)
}
