//! QIF 3.0, 2.1 and 2.0 to a [`hextag_model::Model`], and a [`hextag_model::Bill`] back into QIF
//! 3.0.
//!
//! This crate is internal to hextag and makes no promise of stability.
//! Clause numbers in it are QIF 3.0's unless they name another standard.

mod amendment;
mod attributes;
mod criticality;
mod error;
mod files;
mod ids;
mod link;
mod measurements;
mod nominal;
mod presentation;
mod read;

mod resources;
mod rules;
mod shape;
mod source;
mod statistic;
mod study_plan;
mod units;
mod write;

pub use error::QifError;
pub use presentation::presentation;
pub use read::{Outlined, outline};
pub use read::{data_set, documentation, read, results};
pub use resources::devices;
pub use rules::rules;
pub use shape::shape;
pub use source::{Loader, Source, Target};
pub use study_plan::study_plan;
pub use write::study_document;
pub use write::{Origin, Stamp, Written, compose, write, write_plan, write_results};
