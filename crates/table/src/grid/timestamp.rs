//! Reads a date and a time from cells, whether they are typed as text or stored as dates.

use jiff::civil::Date;

use super::{Cell, CellType};
use crate::TableError;
use crate::dates::{DateError, DateOrder, Timestamp};

/// Combines cells into one ISO 8601 timestamp. Each may hold a date, a time or both, and the first
/// date and the last time are used. Returns `None` if no cell has a date.
pub(crate) fn read_timestamp<'a>(
    cells: impl IntoIterator<Item = &'a Cell>,
    order: Option<DateOrder>,
) -> Result<Option<String>, TableError> {
    let mut combined = Timestamp::default();
    for cell in cells {
        let timestamp = parse_cell(cell, order).map_err(|error| {
            cell.error(match error {
                DateError::AmbiguousOrder => {
                    "may have the day or the month first: \
                     say which with --dates dmy or --dates mdy"
                }
                DateError::Invalid if order.is_some() => {
                    "is not a date or a time, in the order that --dates or the other \
                     dates give"
                }
                DateError::Invalid => "is not a date or a time: write it as 2026-03-31 14:05",
            })
        })?;
        combined.date = combined.date.or(timestamp.date);
        combined.time = timestamp.time.or(combined.time);
    }
    Ok(combined.to_iso())
}

fn parse_cell(cell: &Cell, order: Option<DateOrder>) -> Result<Timestamp, DateError> {
    let CellType::Date { time: [hour, minute, second], .. } = cell.cell_type else {
        return Timestamp::parse(&cell.text, order);
    };
    // A workbook stores a time with no date on the first day of its calendar, in 1904 or earlier.
    let date = cell.text.parse().ok().filter(|date: &Date| date.year() > 1904);
    let has_time = [hour, minute, second] != [0; 3];
    Ok(Timestamp { date, time: has_time.then(|| format!("{hour:02}:{minute:02}:{second:02}")) })
}
