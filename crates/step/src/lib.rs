//! STEP AP242 (ISO 10303-242, in a Part 21 file) to a [`hextag_model::Model`].
//!
//! PMI is product manufacturing information: dimensions, tolerances, datums and notes. Comments
//! cite the CAx Implementor Forum's recommended practice for PMI as the "CAx-IF PMI practice".
//!
//! This crate is internal to hextag and makes no promise of stability.

pub mod codes;
mod container;
mod error;
mod part21;
mod read;

pub use container::is_step;
pub use part21::StepFile;
pub use read::shape::read_model_geometry;
pub use read::{read_data_set, read_documentation, read_model};
pub use read::{read_graphics, read_presentation};
