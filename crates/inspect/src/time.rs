//! The times of inspections, as files give them: a day or a time in it, with an offset or without.

use std::cmp::Ordering;

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::Offset;

/// What the clock read.
fn civil(time: &str) -> Option<DateTime> {
    time.parse().ok().or_else(|| Some(Offset::UTC.to_datetime(time.parse().ok()?)))
}

/// For sorting, which needs a total order: a day is its midnight, and no offset is UTC.
pub(crate) fn instant(time: &str) -> Option<Timestamp> {
    time.parse().ok().or_else(|| Offset::UTC.to_timestamp(civil(time)?).ok())
}

/// A day is neither before nor after a time in it. A time with no offset is taken as it reads.
pub(crate) fn compare_times(a: &str, b: &str) -> Option<Ordering> {
    if let (Ok(a), Ok(b)) = (a.parse::<Timestamp>(), b.parse::<Timestamp>()) {
        return Some(a.cmp(&b));
    }
    let (own, other) = (civil(a)?, civil(b)?);
    let have_times = a.contains(':') && b.contains(':');
    Some(if have_times { own.cmp(&other) } else { own.date().cmp(&other.date()) })
}
