//! Reads a date and a time from cells, whether they are typed as text or stored as dates.

use hextag_diagnostic::{Action, Diagnostic};
use hextag_ingest::{DateError, DateOrder, Timestamp};
use jiff::civil::Date;

use super::{Cell, CellType};
use crate::codes;

/// Remembers the last timestamp that was read, since most rows repeat that of the row above.
#[derive(Default)]
pub(crate) struct LastTimestamp {
    cells: [Option<Cell>; 2],
    timestamp: Option<String>,
}

impl LastTimestamp {
    /// Like [`read_timestamp`]. `date_order` must be the same in each call.
    pub fn read(
        &mut self,
        cells: [Option<&Cell>; 2],
        date_order: Option<DateOrder>,
    ) -> Result<Option<String>, Diagnostic> {
        let is_repeated = cells.iter().zip(&self.cells).all(|(cell, last_cell)| {
            cell.map(|cell| (&cell.text, &cell.cell_type))
                == last_cell.as_ref().map(|cell| (&cell.text, &cell.cell_type))
        });
        if !is_repeated {
            self.timestamp = read_timestamp(cells.into_iter().flatten(), date_order)?;
            self.cells = cells.map(Option::<&Cell>::cloned);
        }
        Ok(self.timestamp.clone())
    }
}

/// Combines cells into one ISO 8601 timestamp. Each may hold a date, a time or both, and the first
/// date and the last time are used. Returns `None` if no cell has a date.
pub(crate) fn read_timestamp<'a>(
    cells: impl IntoIterator<Item = &'a Cell>,
    date_order: Option<DateOrder>,
) -> Result<Option<String>, Diagnostic> {
    let mut combined_timestamp = Timestamp::default();
    for cell in cells {
        let timestamp = parse_cell(cell, date_order).map_err(|error| match error {
            DateError::AmbiguousOrder => cell
                .error(codes::AMBIGUOUS_DATE_ORDER, "may have the day or the month first")
                .with_advice("specify the date order", [Action::SetDateOrder]),
            DateError::Invalid => invalid_date_error(cell, date_order),
        })?;
        combined_timestamp.date = combined_timestamp.date.or(timestamp.date);
        combined_timestamp.time = timestamp.time.or(combined_timestamp.time);
    }
    Ok(combined_timestamp.to_iso())
}

fn invalid_date_error(cell: &Cell, date_order: Option<DateOrder>) -> Diagnostic {
    let leading_part = match date_order {
        Some(DateOrder::DayFirst) => "day",
        Some(DateOrder::MonthFirst) => "month",
        None => {
            return cell
                .error(codes::INVALID_DATE, "is not a date or a time")
                .with_advice("write it like 2026-03-31 14:05", []);
        }
    };
    cell.error(
        codes::INVALID_DATE,
        format_args!("is not a time, or a date with the {leading_part} first"),
    )
    .with_advice("correct the cell, or specify the date order", [Action::SetDateOrder])
}

fn parse_cell(cell: &Cell, date_order: Option<DateOrder>) -> Result<Timestamp, DateError> {
    let CellType::Date { time: [hour, minute, second], .. } = cell.cell_type else {
        return Timestamp::parse(&cell.text, date_order);
    };
    // A workbook stores a time with no date on the first day of its calendar, in 1904 or earlier.
    let date = cell.text.parse().ok().filter(|date: &Date| date.year() > 1904);
    let has_time = [hour, minute, second] != [0; 3];
    Ok(Timestamp { date, time: has_time.then(|| format!("{hour:02}:{minute:02}:{second:02}")) })
}
