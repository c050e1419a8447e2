//! Reads what is drawn on the pages of a PDF file, shows them as SVG, and adds balloons to them.
//! No script in the file is run, and no link is followed.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod annotations;
mod balloon_content;
mod ballooned_file;
mod bitmap_outline;
mod clips;
pub mod codes;
mod content_check;
mod content_repair;
mod content_summary;
mod cross_reference;
mod errors;
mod file;
mod file_structure;
mod file_update;
mod font_table;
mod glyph_placement;
mod glyph_shapes;
mod glyph_text;
mod jpeg;
mod layers;
mod limits;
mod object_check;
mod object_syntax;
mod page_content;
mod painted_areas;
mod picture;
mod picture_clipping;
mod picture_pixels;
mod picture_url;
mod region;
mod repeated_glyphs;
mod scan_ink;
mod shape_tracer;
mod sheet_collector;
mod sheet_reading;
mod stream_data;
mod svg_syntax;
mod svg_writer;
mod tesseract;
mod text_string;
mod used_fonts;

pub use file::{PdfFile, is_pdf};
pub use picture::is_picture;
pub use tesseract::Tesseract;
