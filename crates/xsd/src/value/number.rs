//! Decimals, integers and floating-point numbers.

use super::{ValueCheckResult, ValueError};

/// A validator may limit a decimal's digits (XSD 1.0 Part 2 §3.2.3). This is libxml2's limit.
const MAX_DIGITS: usize = 24;

/// Both parts carry the sign, so the derived ordering is the numeric one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Decimal {
    integer: i128,
    /// In units of the last place that `MAX_DIGITS` allows.
    fraction: i128,
}

impl Decimal {
    pub fn parse(text: &str) -> Option<Self> {
        let (integer, fraction) = split_digits(text)?;
        let fraction = fraction.trim_end_matches('0');
        if integer.len().max(fraction.len()) > MAX_DIGITS {
            return None;
        }
        let sign = if text.starts_with('-') { -1 } else { 1 };
        let parse_digits = |digits: &str| {
            sign * digits.bytes().fold(0, |value, digit| value * 10 + i128::from(digit - b'0'))
        };
        let scale = if fraction.is_empty() { 0 } else { MAX_DIGITS - fraction.len() };
        Some(Self {
            integer: parse_digits(integer),
            fraction: parse_digits(fraction) * 10_i128.pow(scale as u32),
        })
    }

    pub fn as_u32(self) -> Option<u32> {
        if self.fraction != 0 {
            return None;
        }
        u32::try_from(self.integer).ok()
    }
}

/// Splits a decimal into its digits before the point, without leading zeros, and those after it.
pub fn split_digits(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (integer, after_integer) = text.split_at(count_digits(text.as_bytes()));
    let fraction =
        if after_integer.is_empty() { after_integer } else { after_integer.strip_prefix('.')? };
    let is_valid =
        count_digits(fraction.as_bytes()) == fraction.len() && integer.len() + fraction.len() > 0;
    is_valid.then(|| (integer.trim_start_matches('0'), fraction))
}

fn count_digits(bytes: &[u8]) -> usize {
    bytes.iter().take_while(|byte| byte.is_ascii_digit()).count()
}

pub fn check_decimal(text: &str) -> ValueCheckResult {
    let Some((integer, fraction)) = split_digits(text) else {
        return Err(match check_double(text) {
            Ok(()) => ValueError::new(text, "is not a decimal number")
                .with_hint("write it out in digits: a decimal has no exponent"),
            Err(_) => not_a_number(text),
        });
    };
    if integer.len() + fraction.len() > MAX_DIGITS {
        return Err(ValueError::rejected_by_libxml2(
            text,
            &format!("has more than {MAX_DIGITS} digits"),
        ));
    }
    Ok(())
}

pub fn check_integer(text: &str, min: Option<i128>, max: Option<i128>) -> ValueCheckResult {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    if digits.is_empty() || count_digits(digits.as_bytes()) < digits.len() {
        return Err(ValueError::new(text, "is not a whole number"));
    }
    let overflow_value = if text.starts_with('-') { i128::MIN } else { i128::MAX };
    let number = text.parse().unwrap_or(overflow_value);
    match (min, max) {
        (Some(min), _) if number < min => {
            Err(ValueError::new(text, format!("must be at least {min}")))
        }
        (_, Some(max)) if number > max => {
            Err(ValueError::new(text, format!("must be at most {max}")))
        }
        _ if text.len() > MAX_DIGITS => check_decimal(text),
        _ => Ok(()),
    }
}

pub fn check_double(text: &str) -> ValueCheckResult {
    let bytes = text.as_bytes();
    let sign_length_at =
        |offset: usize| usize::from(matches!(bytes.get(offset), Some(b'+' | b'-')));
    let mut offset = sign_length_at(0);
    let mut digit_count = count_digits(&bytes[offset..]);
    offset += digit_count;
    if bytes.get(offset) == Some(&b'.') {
        let places = count_digits(&bytes[offset + 1..]);
        digit_count += places;
        offset += 1 + places;
    }
    if digit_count > 0 && matches!(bytes.get(offset), Some(b'e' | b'E')) {
        offset += 1 + sign_length_at(offset + 1);
        if offset == bytes.len() {
            return Err(
                ValueError::new(text, "has no digits in its exponent").accepted_by_libxml2()
            );
        }
        offset += count_digits(&bytes[offset..]);
    }
    if digit_count > 0 && offset == bytes.len() || matches!(text, "INF" | "-INF" | "NaN") {
        Ok(())
    } else {
        Err(not_a_number(text))
    }
}

#[cold]
fn not_a_number(text: &str) -> Box<ValueError> {
    let error = ValueError::new(text, "is not a number");
    if split_digits(&text.replacen(',', ".", 1)).is_some() {
        return error.with_hint("write a decimal point, not a comma");
    }
    error
}
