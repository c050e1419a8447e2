//! Reads measurements from the Q-DAS ASCII transfer format (AQDEF).
//!
//! This crate is internal to hextag and makes no promise of stability.

pub mod codes;
mod evidence;
mod groups;
mod keys;
mod lines;
mod read;

pub use read::{is_qdas, read_qdas};
