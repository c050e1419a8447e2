//! Parses the times of inspections. A file gives a date, perhaps with a time and a UTC offset.

use std::cmp::Ordering;

use jiff::Timestamp;
use jiff::civil::{Date, DateTime};
use jiff::tz::Offset;

/// The time that the local clock showed, whatever its offset from UTC.
fn parse_local_time(time: &str) -> Option<DateTime> {
    time.parse().ok().or_else(|| Some(Offset::UTC.to_datetime(time.parse().ok()?)))
}

/// The date as it is written, such as `2026-03-01`, whatever follows it.
pub fn parse_date(time: &str) -> Option<Date> {
    time.get(..10)?.parse().ok()
}

/// A key for sorting, which needs a total order: a date means midnight, and no offset means UTC.
pub fn parse_timestamp(time: &str) -> Option<Timestamp> {
    time.parse().ok().or_else(|| Offset::UTC.to_timestamp(parse_local_time(time)?).ok())
}

/// Compares two times. A date is equal to any time on that day. Local times are compared, unless
/// both times have a UTC offset.
pub(crate) fn compare_times(a: &str, b: &str) -> Option<Ordering> {
    if let (Ok(instant_a), Ok(instant_b)) = (a.parse::<Timestamp>(), b.parse::<Timestamp>()) {
        return Some(instant_a.cmp(&instant_b));
    }
    let both_have_time_of_day = a.contains(':') && b.contains(':');
    let (local_a, local_b) = (parse_local_time(a)?, parse_local_time(b)?);
    Some(if both_have_time_of_day {
        local_a.cmp(&local_b)
    } else {
        local_a.date().cmp(&local_b.date())
    })
}
