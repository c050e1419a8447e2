//! Reads spreadsheets, ReqIF, Q-DAS files and typed callouts into the model's types.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod augmentations;
mod balloons;
mod callout;
pub mod codes;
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

pub use balloons::BalloonList;
pub use callout::{TypedCallout, parse_callout_or_note};
pub use dates::DateOrder;
pub use edits::{AugmentationEdit, RowLimits};
pub use equipment::read_devices;
pub use error::TableError;
pub use qdas::{is_qdas, read_qdas};
pub use read::{TableContents, read_table};
pub use reqif::SourceRequirement;
pub use results::{DecimalMark, ResultImportOptions, read_results};
pub use study::{StudyTableOptions, read_study};
