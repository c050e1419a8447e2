//! Decimals as integers in units of 10⁻¹⁸, which subtract exactly and much faster than `Decimal`.

use hextag_model::Decimal;

const DECIMAL_PLACES: u32 = 18;

/// Parses a decimal that has no exponent. `None` if it has more than 18 places.
pub(crate) fn parse_fixed_point(text: &str) -> Option<i128> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let (integer, fraction) = digits.split_once('.').unwrap_or((digits, "0"));
    let scale = 10_u64.pow(DECIMAL_PLACES.checked_sub(fraction.len() as u32)?);
    let magnitude = i128::from(integer.parse::<u64>().ok()?) * 10_i128.pow(DECIMAL_PLACES)
        + i128::from(fraction.parse::<u64>().ok()? * scale);
    Some(if digits.len() < text.len() { -magnitude } else { magnitude })
}

pub(crate) fn fixed_point_to_f64(number: i128) -> f64 {
    // Both casts give the same float, but the one from `i64` is faster.
    i64::try_from(number).map_or_else(|_| number as f64, |small| small as f64) / 1e18
}

/// `value − origin`, exact until the last step, so that a small spread about a large value keeps
/// its digits. It rounds in the same way as the fast path.
pub(crate) fn offset_from(value: &Decimal, origin: &Decimal) -> f64 {
    let difference = value - origin;
    match parse_fixed_point(&difference.to_string()) {
        Some(number) => fixed_point_to_f64(number),
        None => difference.to_f64(),
    }
}

/// The value as a float, rounded in the same way as an offset.
pub(crate) fn to_f64(value: &Decimal) -> f64 {
    offset_from(value, &Decimal::default())
}
