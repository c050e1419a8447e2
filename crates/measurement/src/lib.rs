//! Measurements as files report them and as hextag judges them, with statistics and studies.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod inspected;
mod paperwork;
mod results;
mod statistics;
pub mod study;

pub use inspected::{Inspected, Judged, Line, PartVerdict, Verdict};
pub use paperwork::{ActualComponent, FunctionalTest, Material, Paperwork};
pub use results::{
    Circumstances, Details, Inspection, Reading, Results, StatedLimits, Status, Subject,
};
pub use statistics::{ENOUGH_VALUES, Exclusion, Observation, SampledPart, Series, Statistics};
