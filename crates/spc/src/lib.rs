//! Statistical process control: statistics of stored results, studies, sampling and lot disposition.
//!
//! The formulas are in `hextag-stats`. This crate chooses the values for those formulas, and
//! applies requirements and plans to the results. It reads results only through `ResultsStore`.
//!
//! This crate is internal to hextag and makes no promise of stability.

pub mod codes;
mod disposition;
mod fixed_point;
mod plan_selection;
mod query;
mod sampling;
mod study;
mod subgroups;

pub use disposition::{
    CharacteristicDisposition, LotCriteria, LotDecision, LotDisposition, LotFindings, PlanDecision,
};
pub use plan_selection::{applicable_plans, required_instances, samples_for_criticality};
pub use query::SpcQuery;
pub use sampling::{AcceptanceSample, CodeLetters, SamplingRequirement};
pub use study::StudyProcedure;
pub use subgroups::Subgrouping;
