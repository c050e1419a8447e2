//! The three bands of Ppk that decide the colors in reports and on the 3D page.

use hextag_measurement::MeasurementSeries;

use crate::precision::format_capability_index;

/// Ordered from worst to best.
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
        Some(match format_capability_index(series.ppk()?).parse::<f64>().ok()? {
            ..1.0 => Self::Low,
            ..1.33 => Self::Marginal,
            _ => Self::Good,
        })
    }

    pub fn label(self) -> &'static str {
        ["Ppk < 1", "1 ≤ Ppk < 1.33", "Ppk ≥ 1.33"][self as usize]
    }
}
