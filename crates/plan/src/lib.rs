//! Measurement plans, equipment, and the rules and expressions that guide planning.
//!
//! This crate is internal to hextag and makes no promise of stability.

pub mod codes;
pub mod equipment;
pub mod expression;
pub mod outline;
pub mod planned;
pub mod rules;
