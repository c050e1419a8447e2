//! The formats that hextag reads. A new one is a module here and a line in one of these lists.

mod drawing;
pub(crate) mod drawing_document;
mod dxf;
pub(crate) mod model_reader;
#[cfg(feature = "inspection")]
mod qdas;
pub(crate) mod qif;
#[cfg(feature = "inspection")]
pub(crate) mod results_reader;
mod step;
#[cfg(feature = "inspection")]
mod table;

/// A model is read by the first reader that recognizes it.
pub(crate) const MODEL_READERS: &[&dyn model_reader::ModelReader] =
    &[&step::StepReader, &dxf::DxfReader, &drawing::DrawingReader, &qif::QifReader];

/// How the names of drawings end. Other files end so too, such as reports and photos.
pub const DRAWING_FILE_ENDINGS: &[&str] = &[".pdf", ".dxf", ".png", ".jpg", ".jpeg"];

/// Results are read by the first reader that recognizes them. A table has no signature, so it comes last.
#[cfg(feature = "inspection")]
pub(crate) const RESULTS_READERS: &[&dyn results_reader::ResultsReader] =
    &[&qif::QifReader, &qdas::QdasReader, &table::TableReader];

/// In a folder, only files with these endings are taken for models.
pub fn model_file_endings() -> Vec<&'static str> {
    MODEL_READERS.iter().flat_map(|reader| reader.file_endings()).copied().collect()
}
