//! Parses dates and times as people and programs write them, and formats them as ISO 8601.

mod month;

use jiff::Span;
use jiff::civil::{Date, Time, date};

pub use month::find_month;

const WEEKDAY_ABBREVIATIONS: [&str; 7] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
/// A spreadsheet's day numbers for the years 1954 to 2119.
const SPREADSHEET_DAY_NUMBERS: std::ops::Range<f64> = 20_000.0..80_000.0;
const SECONDS_PER_DAY: f64 = 86_400.0;

/// Whether `03/04/2026` has the day or the month first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

impl DateOrder {
    /// Infers the order from dates such as `31/03/2026`, which can be read only one way. Returns
    /// `None` if there are none, or if they disagree.
    pub fn infer<'a>(date_texts: impl Iterator<Item = &'a str>) -> Option<Self> {
        let mut saw_day_first = false;
        let mut saw_month_first = false;
        for text in date_texts {
            let (date_text, _) = split_date_and_time(text);
            if let [first, second, _] = digit_runs(date_text)[..]
                && first.len() <= 2
                && !text.contains('.')
                && find_named_month(text).is_none()
            {
                saw_day_first |= first.parse().is_ok_and(|number: u8| number > 12);
                saw_month_first |= second.parse().is_ok_and(|number: u8| number > 12);
            }
        }
        match (saw_day_first, saw_month_first) {
            (true, false) => Some(Self::DayFirst),
            (false, true) => Some(Self::MonthFirst),
            _ => None,
        }
    }
}

/// Why a text cannot be read as a date or a time.
pub enum DateError {
    /// Either the day or the month may be first.
    AmbiguousOrder,
    Invalid,
}

/// A date, a time of day, or both.
#[derive(Default)]
pub struct Timestamp {
    pub date: Option<Date>,
    /// The time in ISO 8601, with its offset from UTC if it has one.
    pub time: Option<String>,
}

impl Timestamp {
    /// `order` is the order of day and month in the file, if that is known.
    pub fn parse(text: &str, order: Option<DateOrder>) -> Result<Self, DateError> {
        if let Ok(day_number) = text.replace(',', ".").parse::<f64>()
            && SPREADSHEET_DAY_NUMBERS.contains(&day_number)
        {
            let seconds = Span::new().seconds((day_number * SECONDS_PER_DAY).round() as i64);
            let datetime = date(1899, 12, 30).at(0, 0, 0, 0).saturating_add(seconds);
            let time = (day_number.fract() > 0.0).then(|| datetime.time().to_string());
            return Ok(Self { date: Some(datetime.date()), time });
        }
        let (date_text, time_text) = split_date_and_time(text);
        let time = time_text.map(|text| parse_time(text).ok_or(DateError::Invalid)).transpose()?;
        let date = if date_text.is_empty() { None } else { Some(parse_date(date_text, order)?) };
        Ok(Self { date, time })
    }

    /// Returns `None` if there is no date.
    pub fn to_iso(&self) -> Option<String> {
        let date = self.date?;
        Some(match &self.time {
            Some(time) => format!("{date}T{time}"),
            None => date.to_string(),
        })
    }
}

fn parse_date(text: &str, order: Option<DateOrder>) -> Result<Date, DateError> {
    let month_from_name = find_named_month(text).map(|month| month.to_string());
    let [year, month, day] = match (&digit_runs(text)[..], month_from_name.as_deref()) {
        (&[year, day], Some(month)) if year.len() == 4 => [year, month, day],
        (&[day, year], Some(month)) => [year, month, day],
        (&[digits], None) if digits.len() == 8 => [&digits[..4], &digits[4..6], &digits[6..]],
        (&[year, month, day], None) if year.len() == 4 => [year, month, day],
        (&[first, second, year], None) => {
            let [first_number, second_number] =
                [first, second].map(|digits| digits.parse::<u32>().unwrap_or(0));
            let order = match order {
                Some(order) => order,
                // No country writes the month first with periods.
                None if text.contains('.') && second_number <= 12
                    || first_number > 12
                    || first_number == second_number =>
                {
                    DateOrder::DayFirst
                }
                None if second_number > 12 => DateOrder::MonthFirst,
                None => return Err(DateError::AmbiguousOrder),
            };
            match order {
                DateOrder::DayFirst => [year, second, first],
                DateOrder::MonthFirst => [year, first, second],
            }
        }
        _ => return Err(DateError::Invalid),
    };
    date_from_digits(year, month, day).ok_or(DateError::Invalid)
}

fn date_from_digits(year: &str, month: &str, day: &str) -> Option<Date> {
    let year = match (year.len(), year.parse::<i16>().ok()?) {
        (4, year) => year,
        // A two-digit year follows the POSIX rule: 69 to 99 are in the 1900s.
        (2, year) => year + if year < 69 { 2000 } else { 1900 },
        _ => return None,
    };
    Date::new(year, month.parse().ok()?, day.parse().ok()?).ok()
}

fn digit_runs(text: &str) -> Vec<&str> {
    text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty()).collect()
}

fn find_named_month(text: &str) -> Option<u32> {
    let text = text.to_lowercase();
    let words = text.split(|c: char| !c.is_alphabetic());
    words
        .filter(|word| !WEEKDAY_ABBREVIATIONS.iter().any(|day| word.starts_with(day)))
        .find_map(|word| find_month(|abbreviation| word.starts_with(abbreviation)))
}

/// Splits a text before the hour, which is the number before the first colon.
fn split_date_and_time(text: &str) -> (&str, Option<&str>) {
    let Some((before, _)) = text.split_once(':') else { return (text, None) };
    let date_text = before.trim_end_matches(|c: char| c.is_ascii_digit());
    (date_text.trim_end_matches([' ', 'T', '/', ',']), Some(&text[date_text.len()..]))
}

/// Parses a time such as `2:05 PM` or `14:05:09.5+01:00`, and returns it in ISO 8601.
fn parse_time(text: &str) -> Option<String> {
    let end = text.find(|c: char| !c.is_ascii_digit() && !":.,".contains(c)).unwrap_or(text.len());
    let components = digit_runs(&text[..end]);
    let suffix = text[end..].to_lowercase().replace([' ', '.'], "");
    let component =
        |index: usize| components.get(index).map_or(Some(0), |digits| digits.parse::<i8>().ok());
    let hour = component(0)?;
    let (hour, offset) = match &*suffix {
        "" | "h" | "uhr" => (hour, String::new()),
        "am" | "a" if hour <= 12 => (hour % 12, String::new()),
        "pm" | "p" if hour <= 12 => (hour % 12 + 12, String::new()),
        "z" | "utc" | "gmt" => (hour, "Z".to_owned()),
        _ => {
            let digits = suffix.strip_prefix(['+', '-'])?.replace(':', "");
            let is_offset =
                matches!(digits.len(), 2 | 4) && digits.bytes().all(|byte| byte.is_ascii_digit());
            let (hours, minutes) = is_offset.then(|| digits.split_at(2))?;
            (hour, format!("{}{hours}:{minutes:0>2}", &suffix[..1]))
        }
    };
    let nanoseconds =
        components.get(3).map_or(Some(0), |fraction| format!("{fraction:0<9.9}").parse().ok())?;
    Some(format!("{}{offset}", Time::new(hour, component(1)?, component(2)?, nanoseconds).ok()?))
}
