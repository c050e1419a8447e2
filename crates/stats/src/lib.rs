//! Sampling plans, capability, control charts and gage studies, on plain numbers.
//!
//! This crate is internal to hextag and makes no promise of stability.
//! `docs/statistics.md` states each formula. A statistic that cannot be computed is a [`StatsError`],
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

pub use analysis::{AnalysisInput, AnalysisOptions, ProcessAnalysis};
pub use capability::{CapabilityIndex, CapabilityIndices, SpecificationLimits};
pub use chart::{AttributeSubgroup, ChartKind, ControlChart};
pub use describe::DescriptiveStatistics;
pub use error::{StatsError, StatsResult};
pub use normality::NormalityTest;
pub use rules::{RunRule, RunRuleSignal, RunRules};
pub use sampling::{
    AqlColumn, CodeLetter, InspectionLevel, InspectionSeverity, LotSamplingPlan, SingleSamplingPlan,
};
pub use study::{Anova, AnovaEffect, CrossedStudy, GageMethod, GageVariation, LinearityFit, TTest};
pub use track::ChartTrack;
