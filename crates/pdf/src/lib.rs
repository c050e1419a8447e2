//! Reads what is drawn on the pages of a PDF file. No script in it is run, and no link is followed.
//!
//! This crate is internal to hextag and makes no promise of stability.

pub mod codes;
mod file;
mod sheet_collector;

pub use file::{PdfFile, is_pdf};
