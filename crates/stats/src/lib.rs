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

pub use analysis::{ProcessAnalysis, AnalysisInput, AnalysisOptions};
pub use capability::{CapabilityIndex, CapabilityIndices, SpecificationLimits};
pub use chart::{ControlChart, ChartKind, AttributeSubgroup};
pub use describe::DescriptiveStatistics;
pub use error::{StatsResult, StatsError};
pub use normality::NormalityTest;
pub use rules::{RunRule, RunRules, RunRuleSignal};
pub use sampling::{AqlColumn, CodeLetter, InspectionLevel, LotSamplingPlan, InspectionSeverity, SingleSamplingPlan};
pub use study::{Anova, CrossedStudy, AnovaEffect, GageVariation, GageMethod, LinearityFit, TTest};
pub use track::ChartTrack;
