//! Studies of a measurement system, after the AIAG's MSA manual, 4th edition. `docs/studies.md` has the formulas.

mod anova;
mod crossed;
mod gage;
mod linearity;
mod range_constants;
mod t_test;

pub use anova::{Anova, Effect};
pub use crossed::Crossed;
pub use gage::{Gauge, GaugeMethod};
pub use linearity::Linearity;
pub use t_test::TTest;

/// A sum of squares below this fraction of the total is only rounding error, and counts as 0.
const ROUNDING_NOISE: f64 = 1e-24;
