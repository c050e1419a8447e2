//! Reads real-world XML: decoding, a lossless tree with source positions, and edits that leave the
//! rest of the text as it is.
//!
//! This crate is internal to hextag and makes no promise of stability.

pub mod codes;
mod decode;
mod edit;
mod element;
mod error;
mod lines;
mod parse;
mod position;
mod span;
mod tree;
mod untrimmed;
mod well_formedness;

pub use decode::{DecodedText, decode_bytes};
pub use edit::XmlEditor;
pub use element::Element;

pub use lines::LineIndex;
pub use parse::MAX_DEPTH;
pub use position::TextPosition;
pub use tree::{Document, Node, Siblings};
pub use well_formedness::WellFormednessIssue;
