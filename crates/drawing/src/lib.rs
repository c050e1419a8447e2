//! Reads the requirements on the sheets of a drawing, and accounts for every number on them.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod callouts;
mod found_callout;
mod ignored_text;
mod line_index;
mod reading;
mod text_run;
mod text_runs;

pub use hextag_glyphs::GlyphCorrections;
pub use ignored_text::{IgnoredText, IgnoredTextReason};
pub use reading::{DrawingOptions, DrawingReading, read_drawing};
