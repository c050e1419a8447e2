//! Reads product requirements (MBC §7) from ReqIF 1.x, plain or zipped.
//!
//! This crate is internal to hextag and makes no promise of stability.

pub mod codes;
mod document;
mod markup;
mod read;

pub use read::{ReqifFile, is_reqif, read_reqif};
