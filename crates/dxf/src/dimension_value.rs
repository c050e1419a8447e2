//! Writes a dimension's measurement as its style would show it.

use crate::dimension_geometry::{DimensionGeometry, DimensionType};
use crate::dimension_style::{DimensionStyle, Setting};

const DECIMAL_FORMAT: i64 = 2;
const FRACTIONAL_FORMAT: i64 = 5;
const WINDOWS_DECIMAL_FORMAT: i64 = 6;
/// AutoCAD's default, which a style need not state.
const DEFAULT_DECIMALS: i64 = 4;

/// Whether the style shows values in a way that [`format_value`] does not, such as feet or radians.
pub(crate) fn has_unusual_format(geometry: &DimensionGeometry, style: &DimensionStyle) -> bool {
    if geometry.dimension_type == DimensionType::Angle {
        return style.is_on(Setting::AngleFormat);
    }
    let format = style.integer(Setting::LengthFormat).unwrap_or(DECIMAL_FORMAT);
    ![DECIMAL_FORMAT, FRACTIONAL_FORMAT, WINDOWS_DECIMAL_FORMAT].contains(&format)
}

/// What `<>` stands for, with its tolerance, in MTEXT's codes.
pub(crate) fn format_value(
    geometry: &DimensionGeometry,
    style: &DimensionStyle,
    is_in_paper_space: bool,
    has_own_symbol: bool,
) -> String {
    let is_angle = geometry.dimension_type == DimensionType::Angle;
    let length_decimals = style.integer(Setting::Decimals).unwrap_or(DEFAULT_DECIMALS);
    let (value, decimals, drops_trailing_zeros, unit) = if is_angle {
        let decimals = style.integer(Setting::AngleDecimals).unwrap_or(0);
        let drops_zeros = style.integer(Setting::AngleZeroSuppression).unwrap_or(0) & 2 != 0;
        (
            geometry.measurement,
            if decimals < 0 { length_decimals } else { decimals },
            drops_zeros,
            "°",
        )
    } else {
        // A negative factor applies only in paper space.
        let factor = style
            .number(Setting::LengthFactor)
            .filter(|factor| *factor > 0.0 || *factor < 0.0 && is_in_paper_space);
        let mut length = geometry.measurement * factor.map_or(1.0, f64::abs);
        if let Some(step) = style.number(Setting::RoundingStep).filter(|step| *step > 0.0) {
            length = (length / step).round() * step;
        }
        (length, length_decimals, style.integer(Setting::ZeroSuppression).unwrap_or(0) & 8 != 0, "")
    };
    let is_fractional =
        !is_angle && style.integer(Setting::LengthFormat) == Some(FRACTIONAL_FORMAT);
    let write = |number: f64, decimals: i64| {
        let digits = if is_fractional {
            to_fraction(number, decimals)
        } else {
            to_decimal(number, decimals, drops_trailing_zeros)
        };
        digits + unit
    };
    let [plus, minus] = [Setting::PlusTolerance, Setting::MinusTolerance]
        .map(|setting| style.number(setting).unwrap_or(0.0));
    let tolerance_decimals = style.integer(Setting::ToleranceDecimals).unwrap_or(decimals);
    let signed = |deviation: f64| match deviation {
        0.0 => "0".to_owned(),
        ..0.0 => format!("-{}", write(-deviation, tolerance_decimals)),
        _ => format!("+{}", write(deviation, tolerance_decimals)),
    };
    let mut tolerance = String::new();
    let mut number = write(value, decimals);
    if style.is_on(Setting::ShowsLimits) {
        number = format!(
            "\\S{}^{};",
            write(value + plus, tolerance_decimals),
            write(value - minus, tolerance_decimals)
        );
    } else if style.is_on(Setting::ShowsTolerance) && plus == minus {
        tolerance = format!(" ±{}", write(plus.abs(), tolerance_decimals));
    } else if style.is_on(Setting::ShowsTolerance) {
        tolerance = format!("\\S{}^{};", signed(plus), signed(-minus));
    }
    let affixes = if is_angle { "" } else { style.text(Setting::PrefixAndSuffix) };
    let (prefix, suffix) = affixes.split_once("<>").unwrap_or(("", affixes));
    // A style's prefix replaces the symbol.
    let symbol = match geometry.dimension_type {
        _ if has_own_symbol || !prefix.is_empty() => prefix,
        DimensionType::Diameter => "⌀",
        DimensionType::Radius => "R",
        DimensionType::Length | DimensionType::Angle => "",
    };
    format!("{symbol}{number}{suffix}{tolerance}")
}

fn to_decimal(number: f64, decimals: i64, drops_trailing_zeros: bool) -> String {
    let decimals = decimals.clamp(0, 8);
    let scale = 10f64.powi(decimals as i32);
    // Halves round up, also where the nearest float is a little below the half.
    let text = format!("{:.*}", decimals as usize, (number * scale + 1e-6).round() / scale);
    if drops_trailing_zeros && decimals > 0 {
        text.trim_end_matches('0').trim_end_matches('.').to_owned()
    } else {
        text
    }
}

/// The largest denominator is 2 to the power of `precision`.
fn to_fraction(number: f64, precision: i64) -> String {
    let mut denominator = 1i64 << precision.clamp(0, 8);
    let total = (number * denominator as f64).round() as i64;
    let (whole_number, mut numerator) = (total / denominator, total % denominator);
    while numerator != 0 && numerator % 2 == 0 {
        (numerator, denominator) = (numerator / 2, denominator / 2);
    }
    match (whole_number, numerator) {
        (_, 0) => whole_number.to_string(),
        (0, _) => format!("{numerator}/{denominator}"),
        _ => format!("{whole_number} {numerator}/{denominator}"),
    }
}
