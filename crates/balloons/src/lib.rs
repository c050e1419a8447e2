//! The shapes of balloons, and their places on a sheet.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod balloon;
mod label_width;
mod line_density;
mod placement;
mod surroundings;

pub use balloon::{Balloon, BalloonPart, BalloonShape, BalloonVerdict};
pub use label_width::CAP_HEIGHT_IN_EMS;
pub use placement::{BalloonRequest, place_balloons};
