//! Dates and times as people and programs spell them, to ISO 8601.

use jiff::Span;
use jiff::civil::{Date, Time, date};

use super::DateOrder;
use crate::TableError;
use crate::grid::{self, Cell, Stored};

const WEEKDAYS: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
/// Spreadsheets' day numbers from 1954 to 2119.
const DAY_NUMBERS: std::ops::Range<f64> = 20_000.0..80_000.0;
const SECONDS_A_DAY: f64 = 86_400.0;

pub(crate) enum Unclear {
    Order,
    Spelling,
}

/// Which of day and month comes first in a file, if anything says.
#[derive(Default, Clone, Copy)]
pub(crate) struct Order(pub Option<DateOrder>);

impl Order {
    pub fn of<'a>(texts: impl Iterator<Item = &'a str>, given: Option<DateOrder>) -> Self {
        let (mut day_first, mut month_first) = (false, false);
        for text in texts {
            if let [first, second, _] = numbers(split(text).0)[..]
                && first.len() <= 2
                && !text.contains('.')
                && month_in(text).is_none()
            {
                day_first |= first.parse().is_ok_and(|number: u8| number > 12);
                month_first |= second.parse().is_ok_and(|number: u8| number > 12);
            }
        }
        let seen = if day_first { DateOrder::DayFirst } else { DateOrder::MonthFirst };
        Self(given.or((day_first != month_first).then_some(seen)))
    }

    /// Either cell may hold the date, the time or both. A time with no date is nothing.
    pub fn moment(self, cells: [Option<&Cell>; 2]) -> Result<Option<String>, TableError> {
        let (mut day, mut time) = (None, None);
        for cell in cells.into_iter().flatten() {
            let (own_day, own_time) = self.in_cell(cell).map_err(|unclear| {
                cell.error(match unclear {
                    Unclear::Order => {
                        "may have the day or the month first: \
                         say which with --dates dmy or --dates mdy"
                    }
                    Unclear::Spelling if self.0.is_some() => {
                        "is not a date or a time, in the order that --dates or the other \
                         dates give"
                    }
                    Unclear::Spelling => "is not a date or a time: write it as 2026-03-31 14:05",
                })
            })?;
            (day, time) = (day.or(own_day), own_time.or(time));
        }
        Ok(day.map(|day| iso(day, time)))
    }

    fn in_cell(self, cell: &Cell) -> Result<(Option<Date>, Option<String>), Unclear> {
        let Stored::Date { time: [hour, minute, second], .. } = cell.stored else {
            return self.in_text(&cell.text);
        };
        // A time alone is stored as a time of the calendar's first day.
        let day = cell.text.parse().ok().filter(|day: &Date| day.year() > 1904);
        let has_time = [hour, minute, second] != [0; 3];
        Ok((day, has_time.then(|| format!("{hour:02}:{minute:02}:{second:02}"))))
    }

    pub fn in_text(self, text: &str) -> Result<(Option<Date>, Option<String>), Unclear> {
        let number = text.replace(',', ".").parse::<f64>().ok();
        if let Some(number) = number.filter(|it| DAY_NUMBERS.contains(it)) {
            let seconds = Span::new().seconds((number * SECONDS_A_DAY).round() as i64);
            let moment = date(1899, 12, 30).at(0, 0, 0, 0).saturating_add(seconds);
            return Ok((
                Some(moment.date()),
                (number.fract() > 0.0).then(|| moment.time().to_string()),
            ));
        }
        let (day, time) = split(text);
        let time = time.map(|time| clock(time).ok_or(Unclear::Spelling)).transpose()?;
        Ok(((!day.is_empty()).then(|| self.day(day)).transpose()?, time))
    }

    fn day(self, text: &str) -> Result<Date, Unclear> {
        let named = month_in(text).map(|month| month.to_string());
        let [year, month, day] = match (&numbers(text)[..], named.as_deref()) {
            (&[year, day], Some(month)) if year.len() == 4 => [year, month, day],
            (&[day, year], Some(month)) => [year, month, day],
            (&[all], None) if all.len() == 8 => [&all[..4], &all[4..6], &all[6..]],
            (&[year, month, day], None) if year.len() == 4 => [year, month, day],
            (&[first, second, year], None) => {
                let [a, b] = [first, second].map(|it| it.parse::<u32>().unwrap_or(0));
                // No country writes the month first with full stops.
                let by_custom = text.contains('.') && b <= 12 || a > 12 || a == b;
                let evident = by_custom.then_some(DateOrder::DayFirst);
                let evident = evident.or((b > 12).then_some(DateOrder::MonthFirst));
                match self.0.or(evident).ok_or(Unclear::Order)? {
                    DateOrder::DayFirst => [year, second, first],
                    DateOrder::MonthFirst => [year, first, second],
                }
            }
            _ => return Err(Unclear::Spelling),
        };
        calendar(year, month, day).ok_or(Unclear::Spelling)
    }
}

pub(super) fn iso(day: Date, time: Option<String>) -> String {
    time.map_or_else(|| day.to_string(), |time| format!("{day}T{time}"))
}

fn calendar(year: &str, month: &str, day: &str) -> Option<Date> {
    let year = match (year.len(), year.parse::<i16>().ok()?) {
        (4, year) => year,
        // POSIX's rule for two digits.
        (2, year) => year + if year < 69 { 2000 } else { 1900 },
        _ => return None,
    };
    Date::new(year, month.parse().ok()?, day.parse().ok()?).ok()
}

fn numbers(text: &str) -> Vec<&str> {
    text.split(|c: char| !c.is_ascii_digit()).filter(|it| !it.is_empty()).collect()
}

fn month_in(text: &str) -> Option<u32> {
    let text = text.to_lowercase();
    let words = text.split(|c: char| !c.is_alphabetic());
    words
        .filter(|word| !WEEKDAYS.iter().any(|day| word.starts_with(day)))
        .find_map(|word| grid::month(|start| word.starts_with(start)))
}

/// The date, and the time from the hour on.
fn split(text: &str) -> (&str, Option<&str>) {
    let Some((before, _)) = text.split_once(':') else { return (text, None) };
    let day = before.trim_end_matches(|c: char| c.is_ascii_digit());
    (day.trim_end_matches([' ', 'T', '/', ',']), Some(&text[day.len()..]))
}

/// `2:05 PM` or `14:05:09.5+01:00`.
fn clock(text: &str) -> Option<String> {
    let end = text.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(text.len());
    let (figures, rest) =
        (numbers(&text[..end]), text[end..].to_lowercase().replace([' ', '.'], ""));
    let figure = |index: usize| figures.get(index).map_or(Some(0), |it| it.parse::<i8>().ok());
    let hour = figure(0)?;
    let (hour, offset) = match &*rest {
        "" | "h" | "uhr" => (hour, String::new()),
        "am" | "a" if hour <= 12 => (hour % 12, String::new()),
        "pm" | "p" if hour <= 12 => (hour % 12 + 12, String::new()),
        "z" | "utc" | "gmt" => (hour, "Z".to_owned()),
        _ => {
            let digits = rest.strip_prefix(['+', '-'])?.replace(':', "");
            let is_offset =
                matches!(digits.len(), 2 | 4) && digits.bytes().all(|it| it.is_ascii_digit());
            let (hours, minutes) = is_offset.then(|| digits.split_at(2))?;
            (hour, format!("{}{hours}:{minutes:0>2}", &rest[..1]))
        }
    };
    let nanoseconds = figures.get(3).map_or(Some(0), |it| format!("{it:0<9.9}").parse().ok())?;
    Some(format!("{}{offset}", Time::new(hour, figure(1)?, figure(2)?, nanoseconds).ok()?))
}
