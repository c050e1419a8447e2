//! Reads spreadsheets, ReqIF, Q-DAS files and typed callouts into the model's types.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod augmentations;
mod balloons;
mod callout;
mod collector;
mod columns;
mod dates;
mod decode;
mod edits;
mod equipment;
mod error;
mod grid;
mod qdas;
mod read;
mod reqif;
mod requirements;
mod results;
mod study;
mod units;

pub use balloons::Balloons;
pub use callout::{Typed, parse_requirement};
pub use dates::DateOrder;
pub use edits::{Edit, Figures};
pub use equipment::read_devices;
pub use error::TableError;
pub use qdas::{is_qdas, read_qdas};
pub use read::{Table, read};
pub use reqif::SourceRequirement;
pub use results::{DecimalMark, ResultOptions, read_results};
pub use study::{StudyOptions, read_study};
