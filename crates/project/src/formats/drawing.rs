//! Drawings: PDF files, and pictures, which are wrapped in a PDF.

use std::path::Path;

use hextag_diagnostic::Diagnostic;
use hextag_drawing::{DrawingOptions, DrawingReading, read_drawing};
use hextag_files::Files;
use hextag_model::{DataSet, DesignDocumentation, Model, ModelGeometry};
use hextag_pdf::{PdfFile, is_pdf, is_picture};
use hextag_presentation::Presentation;

use super::drawing_document::{DrawingDocument, DrawingFormat};
use super::model_reader::{ModelDocument, ModelReader};

pub(crate) struct DrawingReader;

struct PdfDrawing {
    pdf: PdfFile,
    /// The file's own bytes, if it is a picture.
    picture: Option<Vec<u8>>,
}

impl ModelReader for DrawingReader {
    /// Most PDFs and pictures in a folder are reports and photos, so a drawing must be named.
    fn file_endings(&self) -> &'static [&'static str] {
        &[]
    }

    fn recognizes(&self, bytes: &[u8]) -> bool {
        // A QIF file may quote the signature of a PDF that is embedded in it.
        is_picture(bytes) || is_pdf(bytes) && !super::qif::looks_like_xml(bytes)
    }

    fn open(
        &self,
        _path: &Path,
        bytes: Vec<u8>,
        _files: &dyn Files,
    ) -> Result<Box<dyn ModelDocument>, Diagnostic> {
        let drawing = if is_picture(&bytes) {
            PdfDrawing { pdf: PdfFile::from_picture(&bytes)?, picture: Some(bytes) }
        } else {
            PdfDrawing { pdf: PdfFile::from_bytes(bytes)?, picture: None }
        };
        Ok(Box::new(DrawingDocument::new(drawing)))
    }
}

impl DrawingFormat for PdfDrawing {
    fn format_name(&self) -> &'static str {
        if self.picture.is_some() { "picture" } else { "PDF" }
    }

    fn file_bytes(&self) -> &[u8] {
        self.picture.as_deref().unwrap_or(self.pdf.bytes())
    }

    fn pdf(&self) -> &PdfFile {
        &self.pdf
    }

    fn read(&self, options: &DrawingOptions) -> Result<DrawingReading, Diagnostic> {
        Ok(read_drawing(self.pdf.read_sheets()?, options))
    }
}

impl ModelDocument for DrawingDocument {
    fn format_name(&self) -> &'static str {
        self.format().format_name()
    }

    fn read_model(&self) -> Result<Model, Diagnostic> {
        Ok(self.reading()?.model.clone())
    }

    fn read_shape(&self) -> ModelGeometry {
        ModelGeometry::default()
    }

    fn read_presentation(&self) -> Presentation {
        Presentation::default()
    }

    fn read_data_set(&self) -> DataSet {
        DataSet::default()
    }

    fn read_documentation(&self) -> DesignDocumentation {
        DesignDocumentation::default()
    }

    fn file_texts(&self) -> Vec<&str> {
        Vec::new()
    }

    fn as_drawing(&self) -> Option<&DrawingDocument> {
        Some(self)
    }
}
