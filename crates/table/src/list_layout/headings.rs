//! Joins a header that has several rows, such as `Tolerance` over `Upper` and `Lower`, into one row.

use super::figures::{parse_figure, starts_with_balloon};
use super::roles::{HEADING_SEPARATOR, ListRole, parse_unit_label};
use crate::columns::Column;
use crate::grid::{Cell, ColumnKind, Row};

/// A group, its members and their units.
const MAX_HEADER_ROWS: usize = 3;

/// Treats the first of `rows` as the top of a header. Returns the joined row, and how many rows it has taken.
pub(super) fn join_header_rows(rows: &[Row]) -> (Row, usize) {
    let mut joined_row = rows[0].clone();
    let mut row_count = 1;
    while row_count < MAX_HEADER_ROWS
        && let Some(row_below) = rows.get(row_count)
        && row_below.number == rows[row_count - 1].number + 1
        && continues_header(&joined_row, row_below)
    {
        joined_row = join_rows(&joined_row, row_below);
        row_count += 1;
    }
    (joined_row, row_count)
}

/// The cells of a row, without those that are merged down from a row above.
fn unmerged_cells(row: &Row) -> impl Iterator<Item = &Cell> {
    row.cells.iter().filter(|cell| cell.address.row == row.number)
}

fn role_of(text: &str) -> Option<ListRole> {
    ListRole::from_heading(text).map(|(role, _)| role)
}

fn continues_header(upper_row: &Row, lower_row: &Row) -> bool {
    // `Units: inch` is a title, although `Units` is also a heading.
    let is_title = |cell: &Cell| cell.text.contains(':') || parse_unit_label(&cell.text).is_some();
    if upper_row.cells.iter().any(is_title)
        || upper_row.cells.iter().all(|cell| role_of(&cell.text).is_none())
    {
        return false;
    }
    let (mut unit_count, mut heading_count, mut other_count) = (0, 0, 0);
    for cell in unmerged_cells(lower_row) {
        let group = group_of(upper_row, lower_row, cell);
        let is_numbered = group.is_some_and(|group| {
            matches!(
                role_of(&group.text),
                Some(ListRole::Measured | ListRole::Read(Column::Datums))
            )
        });
        let is_member = |group: &Cell| {
            let role = role_of(&format!("{} {}", group.text, cell.text));
            role.is_some_and(ListRole::is_tolerance) && role != role_of(&group.text)
        };
        if parse_unit_label(&cell.text).is_some() {
            unit_count += 1;
        } else if is_numbered || role_of(&cell.text).is_some() || group.is_some_and(is_member) {
            heading_count += 1;
        } else if parse_figure(cell).is_some() || cell.text.contains(['±', 'Ø', '⌀']) {
            return false;
        } else {
            other_count += 1;
        }
    }
    let is_unit_row = unit_count > 0 && heading_count + other_count <= 1;
    let has_own_balloon = starts_with_balloon(lower_row)
        && lower_row.cells[0].address.column == upper_row.cells[0].address.column;
    !has_own_balloon && (is_unit_row || heading_count + unit_count > other_count.max(1))
}

/// The heading that `cell` is under. A text file has no merged cells, so there a heading that has
/// a member below it reaches to the next heading.
fn group_of<'a>(upper_row: &'a Row, lower_row: &Row, cell: &Cell) -> Option<&'a Cell> {
    let column = cell.address.column;
    let position = upper_row.cells.partition_point(|upper| upper.address.column <= column);
    let group = &upper_row.cells[position.checked_sub(1)?];
    if group.address.column == column {
        return Some(group);
    }
    if let Some(last_column) = group.marks.as_ref().and_then(|marks| marks.last_merged_column) {
        return (column <= last_column).then_some(group);
    }
    let has_member = lower_row.cell(group.address.column).is_some_and(|member| {
        member.address.row == lower_row.number && parse_unit_label(&member.text).is_none()
    });
    let may_be_member = role_of(&cell.text).is_none_or(ListRole::is_nominal_or_limit);
    (has_member && may_be_member).then_some(group)
}

fn join_rows(upper_row: &Row, lower_row: &Row) -> Row {
    let mut cells = Vec::new();
    for cell in unmerged_cells(lower_row) {
        let text = match group_of(upper_row, lower_row, cell) {
            Some(group) => format!("{}{HEADING_SEPARATOR}{}", group.text, cell.text).into(),
            None => cell.text.clone(),
        };
        cells.push(Cell { text, marks: None, ..cell.clone() });
    }
    for cell in &upper_row.cells {
        let member = lower_row.cell(cell.address.column);
        if member.is_none_or(|member| member.address.row != lower_row.number) {
            cells.push(cell.clone());
        }
    }
    cells.sort_by_key(|cell| cell.address.column);
    Row {
        number: upper_row.number,
        line_number: upper_row.line_number,
        cells,
        field_count: upper_row.field_count.max(lower_row.field_count),
    }
}
