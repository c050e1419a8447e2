//! Studies of a measurement system, after the AIAG's MSA manual, 4th edition. `docs/studies.md` has the formulas.

mod anova;
mod crossed;
mod gage;
mod linearity;
mod range_constants;
mod t_test;

pub use anova::{Anova, AnovaEffect};
pub use crossed::CrossedStudy;
pub use gage::{GageMethod, GageVariation};
pub use linearity::LinearityFit;
pub use t_test::TTest;

/// A sum of squares below this fraction of the total is only rounding error, and counts as 0.
const MAX_ROUNDING_FRACTION: f64 = 1e-24;
