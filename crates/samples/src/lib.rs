//! Generators of hextag's example, test and benchmark models. Internal to hextag.
//!
//! This crate uses none of the others, so that a mistake in a reader cannot be mirrored in the
//! files that test it.

mod drawing;
mod flange;
mod folder;
mod fragments;
mod kinds;
mod markup;
mod pen;
mod plate;
mod sketch;

pub use drawing::{DrawingSketch, PLATE_HOLE_BOX, PLATE_WIDTH_BOX, scanned_drawing};
pub use flange::{
    flange, flange_b, flange_b_drawing, flange_b_step, flange_drawing, flange_production,
    flange_results, flange_step,
};
pub use folder::{drawing_folder, example_folder};
pub use kinds::document_per_characteristic_type;
pub use plate::{perforated_plate, revised_plate};
pub use sketch::QifSketch;
