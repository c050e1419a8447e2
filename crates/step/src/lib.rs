//! STEP AP242 (ISO 10303-242, in a Part 21 file) to a [`hextag_model::Model`].
//!
//! PMI is product manufacturing information: dimensions, tolerances, datums and notes. Comments
//! cite the CAx Implementor Forum's recommended practice for PMI as the "CAx-IF PMI practice".
//!
//! This crate is internal to hextag and makes no promise of stability.

mod container;
mod error;
mod part21;
mod read;

pub use container::is_step;
pub use error::StepError;
pub use part21::Source;
pub use read::presentation;
pub use read::shape::shape;
pub use read::{data_set, documentation, read};
