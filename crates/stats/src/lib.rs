//! Sampling plans, capability, control charts and gage studies, on plain numbers.
//!
//! This crate is internal to hextag and makes no promise of stability.
//! `docs/statistics.md` states each formula. A statistic that cannot be computed is a [`Lack`],
//! never NaN.

mod analysis;
mod capability;
mod chart;
mod constants;
mod describe;
mod distributions;
mod error;
mod normality;
mod rules;
mod sampling;
mod study;
mod track;

pub use analysis::{Analysis, Data, Method};
pub use capability::{Index, Indices, Specification};
pub use chart::{Chart, ChartKind, Tally};
pub use describe::Description;
pub use error::{Figure, Lack};
pub use normality::Normality;
pub use rules::{Rule, Rules, Signal};
pub use sampling::{AqlColumn, CodeLetter, InspectionLevel, LotPlan, Severity, SinglePlan};
pub use study::{Anova, Crossed, Effect, Gauge, GaugeMethod, Linearity, TTest};
pub use track::Track;
