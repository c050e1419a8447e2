//! How many digits of a statistic are shown.

use hextag_measurement::MeasurementSeries;

use crate::ppk_band::round_index_down;

/// The number of decimal places that shows two significant digits of the standard deviation, and at
/// least one place more than the requirement has.
pub fn series_decimal_places(series: &MeasurementSeries) -> usize {
    let places_for_sigma =
        match series.descriptive_statistics.and_then(|statistics| statistics.std_dev) {
            Ok(sigma) if sigma > 0.0 => (1.0 - sigma.log10().floor()).clamp(0.0, 12.0),
            _ => 0.0,
        };
    places_for_sigma.max(f64::from(series.requirement.decimal_places().min(11) + 1)) as usize
}

/// A capability index with two decimals. It is rounded down, so that 1.329 does not look like 1.33.
pub fn format_capability_index(index: f64) -> String {
    format!("{:.2}", round_index_down(index))
}
