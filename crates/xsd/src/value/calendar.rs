//! Dates, times and durations (XSD 1.0 Part 2 §3.2.6 to §3.2.9).

use super::{TypedValue, number};
use crate::model::BuiltinType;

const NANOS_PER_SECOND: i128 = 1_000_000_000;
const NANOS_PER_DAY: i128 = 86_400 * NANOS_PER_SECOND;

pub fn parse_date_time(text: &str) -> Option<TypedValue> {
    parse_moment(text, |text| {
        let (date, time) = text.split_once('T')?;
        Some(parse_day_number(date)? * NANOS_PER_DAY + parse_time_of_day(time)?)
    })
}

pub fn parse_date(text: &str) -> Option<TypedValue> {
    parse_moment(text, |text| Some(parse_day_number(text)? * NANOS_PER_DAY))
}

pub fn parse_time(text: &str) -> Option<TypedValue> {
    parse_moment(text, |text| Some(parse_time_of_day(text)? % NANOS_PER_DAY))
}

pub fn has_time_zone(text: &str) -> bool {
    split_time_zone(text).is_some()
}

fn parse_moment(text: &str, parse_local: impl Fn(&str) -> Option<i128>) -> Option<TypedValue> {
    Some(match split_time_zone(text) {
        Some((text, minutes)) => TypedValue::Moment {
            nanoseconds: parse_local(text)? - minutes * 60 * NANOS_PER_SECOND,
            has_time_zone: true,
        },
        None => TypedValue::Moment { nanoseconds: parse_local(text)?, has_time_zone: false },
    })
}

/// Splits off the time zone, as an offset in minutes. Returns `None` if there is none.
fn split_time_zone(text: &str) -> Option<(&str, i128)> {
    if let Some(text) = text.strip_suffix('Z') {
        return Some((text, 0));
    }
    let (text, zone) = text.split_at_checked(text.len().checked_sub(6)?)?;
    let (hours, minutes) = zone.strip_prefix(['+', '-'])?.split_once(':')?;
    let minutes = parse_two_digits(hours, 14)? * 60 + parse_two_digits(minutes, 59)?;
    (minutes <= 14 * 60).then_some((text, if zone.starts_with('-') { -minutes } else { minutes }))
}

fn parse_unsigned(text: &str) -> Option<i128> {
    if !text.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    text.parse::<i64>().ok().map(i128::from)
}

fn parse_two_digits(text: &str, max: i128) -> Option<i128> {
    parse_unsigned(text).filter(|&number| text.len() == 2 && number <= max)
}

/// The number of days from the start of year 0 to a date.
fn parse_day_number(text: &str) -> Option<i128> {
    let mut parts = text.rsplitn(3, '-');
    let day = parse_two_digits(parts.next()?, 31)?;
    let month = parse_two_digits(parts.next()?, 12)?;
    let year_text = parts.next()?;
    let digits = year_text.strip_prefix('-').unwrap_or(year_text);
    let has_valid_year_length = digits.len() == 4 || digits.len() > 4 && !digits.starts_with('0');
    let year = parse_unsigned(digits).filter(|&year| has_valid_year_length && year != 0)?;
    let year = if year_text.starts_with('-') { -year } else { year };
    // The calendar repeats after 400 years, which are 146,097 days.
    let date = jiff::civil::Date::new(year.rem_euclid(400) as i16, month as i8, day as i8).ok()?;
    let hours = date.duration_since(jiff::civil::Date::ZERO).as_hours();
    Some(year.div_euclid(400) * 146_097 + i128::from(hours / 24))
}

fn parse_time_of_day(text: &str) -> Option<i128> {
    let mut parts = text.splitn(3, ':');
    let minutes = parse_two_digits(parts.next()?, 24)? * 60 + parse_two_digits(parts.next()?, 59)?;
    let seconds = parts.next()?;
    parse_two_digits(seconds.split('.').next()?, 59)?;
    if seconds.ends_with('.') {
        return None;
    }
    let time = minutes * 60 * NANOS_PER_SECOND + parse_nanoseconds(seconds)?;
    (time <= NANOS_PER_DAY).then_some(time)
}

fn parse_nanoseconds(seconds: &str) -> Option<i128> {
    if seconds.starts_with(['+', '-']) {
        return None;
    }
    let (digits, fraction) = number::split_digits(seconds)?;
    let seconds = if digits.is_empty() { 0 } else { parse_unsigned(digits)? };
    Some(seconds * NANOS_PER_SECOND + parse_unsigned(&format!("{fraction:0<9.9}"))?)
}

pub fn parse_duration(text: &str) -> Option<TypedValue> {
    let sign = if text.starts_with('-') { -1 } else { 1 };
    let body = text.strip_prefix('-').unwrap_or(text).strip_prefix('P')?;
    let (mut date, mut time) = body.split_once('T').unwrap_or((body, ""));
    let take_component =
        |remaining: &mut &str, unit: char, parse_count: fn(&str) -> Option<i128>| {
            let Some((count, after)) = remaining.split_once(unit) else { return Some(0) };
            *remaining = after;
            parse_count(count)
        };
    let months = take_component(&mut date, 'Y', parse_unsigned)? * 12
        + take_component(&mut date, 'M', parse_unsigned)?;
    let nanoseconds = take_component(&mut date, 'D', parse_unsigned)? * NANOS_PER_DAY
        + (take_component(&mut time, 'H', parse_unsigned)? * 60
            + take_component(&mut time, 'M', parse_unsigned)?)
            * 60
            * NANOS_PER_SECOND
        + take_component(&mut time, 'S', parse_nanoseconds)?;
    let is_valid = date.is_empty() && time.is_empty() && !text.ends_with(['P', 'T']);
    is_valid.then(|| {
        TypedValue::Text(BuiltinType::Duration, format!("{} {}", sign * months, sign * nanoseconds))
    })
}
