//! Reads QIF 3.0, 2.1 and 2.0 into a [`hextag_model::Model`], and writes a [`hextag_model::Bill`]
//! (the list of a part's characteristics) as QIF 3.0.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod amendment;
mod attributes;
pub mod codes;
mod criticality;
mod elements;
mod facet_nominals;
mod files;
mod ids;
mod link;
mod measurements;
mod nominal;
mod part;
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

pub use presentation::{read_drawn_texts, read_presentation};
pub use read::{
    QifPlanOutline, read_data_set, read_design_documentation, read_model, read_plan_outline,
    read_results,
};
pub use resources::read_devices;
pub use rules::read_rules;
pub use shape::read_model_geometry;
pub use source::{LinkTarget, LinkedFileLoader, QifSource};
pub use study_plan::read_study_plan;
pub use write::{
    NonQifModelFile, QifOutput, QifWriteOptions, compose_tagged_model, write_measurement_plan,
    write_results, write_study, write_tagged_model,
};
