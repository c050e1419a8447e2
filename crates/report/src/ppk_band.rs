//! The three bands of Ppk that decide the colors in reports and on the 3D page.

use hextag_measurement::MeasurementSeries;

/// Rounds down to two decimal places, so that 1.329 does not look like 1.33.
pub(crate) fn round_index_down(index: f64) -> f64 {
    (index * 100.0 + 1e-9).floor() / 100.0
}

/// A range of Ppk. The variants are ordered from worst to best.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum PpkBand {
    Low,
    Marginal,
    Good,
}

impl PpkBand {
    pub const ALL: [Self; 3] = [Self::Low, Self::Marginal, Self::Good];

    /// Classifies Ppk as it is printed, so that its digits and its color agree.
    pub fn from_series(series: &MeasurementSeries) -> Option<Self> {
        Some(match round_index_down(series.ppk()?) {
            ..1.0 => Self::Low,
            ..1.33 => Self::Marginal,
            _ => Self::Good,
        })
    }

    pub fn label(self) -> &'static str {
        ["Ppk < 1", "1 ≤ Ppk < 1.33", "Ppk ≥ 1.33"][self as usize]
    }
}
