//! Measurements as files report them and as hextag judges them, with statistics and studies.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod inspected;
mod paperwork;
mod results;
mod statistics;
pub mod study;

pub use inspected::{InspectedPart, EvaluatedMeasurement, InstanceResult, PartVerdict, Verdict};
pub use paperwork::{ActualComponent, FunctionalTest, MaterialRecord, ReportHeader};
pub use results::{
    Traceability, MeasurementDetails, Inspection, ReportedMeasurement, ReportedResults, StatedLimits, ReportedStatus, MeasuredItem,
};
pub use statistics::{MIN_RELIABLE_SAMPLE_SIZE, ExcludedObservation, Observation, SampledPart, MeasurementSeries, ProcessStatistics};
