//! Plots a DXF drawing on sheets, and writes those as a PDF. Dimensions and feature control frames
//! are given as the file states them, and all other text as it is drawn.
//!
//! The parser is our own, because it must take integers such as `1.0`, keep entities that it does
//! not know, and give the line of a fault.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod binary;
pub mod codes;
mod curves;
mod dimension;
mod dimension_geometry;
mod dimension_style;
mod dimension_value;
mod document;
mod formatted_text;
mod frame;
mod hatch;
mod leaders;
mod lettering;
mod pdf;
mod plot;
mod plotter;
mod record;
mod sheets;
mod text_entities;
mod text_file;
mod viewport;

use hextag_diagnostic::Diagnostic;
use hextag_sheet::Sheet;

pub use text_file::is_dxf;

pub struct PlottedDrawing {
    /// For reading. The text of a stated callout is not among a sheet's glyphs.
    pub sheets: Vec<Sheet>,
    /// The same sheets, for showing and ballooning.
    pub pdf_bytes: Vec<u8>,
}

pub fn plot_dxf(bytes: &[u8]) -> Result<PlottedDrawing, Diagnostic> {
    let text = text_file::decode(bytes)?;
    let records = record::parse_records(&text)?;
    let document = document::Document::from_records(&records);
    let plots = sheets::plot_spaces(&document)?;
    let pdf_bytes = pdf::write_pdf(&plots);
    let sheets =
        plots.into_iter().zip(1..).map(|(plot, number)| plot.into_sheet(number, &document));
    Ok(PlottedDrawing { sheets: sheets.collect(), pdf_bytes })
}
