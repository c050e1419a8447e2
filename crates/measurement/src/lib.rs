//! Measurements as files report them and as hextag judges them, with statistics and studies.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod inspected;
mod paperwork;
mod results;
mod statistics;
pub mod study;

pub use inspected::{EvaluatedMeasurement, InspectedPart, InstanceResult, PartVerdict, Verdict};
pub use paperwork::{ActualComponent, FunctionalTest, MaterialRecord, ReportHeader};
pub use results::{
    Inspection, MeasuredItem, MeasurementDetails, ReportedMeasurement, ReportedResults,
    ReportedStatus, StatedLimits, Traceability,
};
pub use statistics::{
    ExcludedObservation, MIN_RELIABLE_SAMPLE_SIZE, MeasurementSeries, Observation,
    ProcessStatistics, SampledPart,
};
