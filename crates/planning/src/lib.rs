//! Makes measurement plans, and follows a plan with the measurements of a part.
//!
//! This crate is internal to hextag and makes no promise of stability.

pub mod codes;
mod planner;
mod walk;

pub use planner::{PartExtents, Planner};
pub use walk::walk_plan;
