//! Reads the requirements on the sheets of a drawing, and accounts for every number on them.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod callouts;
pub mod codes;
mod dragged_box;
mod drawn_scale;
mod found_callout;
mod ignored_text;
mod layout;
mod line_index;
mod model_builder;
mod part_identity;
mod reading;
mod reading_order;
mod requirements;
mod sheet_item;
mod stated_callouts;
mod text_run;
mod text_runs;
mod units;
mod upright_sheet;
mod words;

pub use dragged_box::read_dragged_box;
pub use hextag_glyphs::GlyphCorrections;
pub use ignored_text::{IgnoredText, IgnoredTextReason, NumberCounts};
pub use reading::{DrawingOptions, DrawingReading, read_drawing};
