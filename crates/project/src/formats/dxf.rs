//! DXF drawings, which are plotted to a PDF for showing and ballooning.

use std::path::Path;

use hextag_diagnostic::Diagnostic;
use hextag_drawing::{DrawingOptions, DrawingReading, read_drawing};
use hextag_dxf::PlottedDrawing;
use hextag_files::Files;
use hextag_pdf::PdfFile;
use hextag_sheet::Sheet;

use super::drawing_document::{DrawingDocument, DrawingFormat};
use super::model_reader::{ModelDocument, ModelReader};

pub(crate) struct DxfReader;

struct DxfDrawing {
    /// Without carriage returns, which Git and mail programs add and remove on their own.
    file_bytes: Vec<u8>,
    sheets: Vec<Sheet>,
    pdf: PdfFile,
}

impl ModelReader for DxfReader {
    /// Most DXF files in a folder are outlines for cutting, so a drawing must be named.
    fn file_endings(&self) -> &'static [&'static str] {
        &[]
    }

    fn recognizes(&self, bytes: &[u8]) -> bool {
        hextag_dxf::is_dxf(bytes)
    }

    fn open(
        &self,
        _path: &Path,
        mut bytes: Vec<u8>,
        _files: &dyn Files,
    ) -> Result<Box<dyn ModelDocument>, Diagnostic> {
        let PlottedDrawing { sheets, pdf_bytes } = hextag_dxf::plot_dxf(&bytes)?;
        // A binary file has zero bytes, and its carriage returns are data.
        if !bytes.contains(&0) {
            bytes.retain(|&byte| byte != b'\r');
        }
        let drawing =
            DxfDrawing { file_bytes: bytes, sheets, pdf: PdfFile::from_bytes(pdf_bytes)? };
        Ok(Box::new(DrawingDocument::new(drawing)))
    }
}

impl DrawingFormat for DxfDrawing {
    fn format_name(&self) -> &'static str {
        "DXF"
    }

    fn file_bytes(&self) -> &[u8] {
        &self.file_bytes
    }

    fn pdf(&self) -> &PdfFile {
        &self.pdf
    }

    fn read(&self, options: &DrawingOptions) -> Result<DrawingReading, Diagnostic> {
        Ok(read_drawing(self.sheets.clone(), options))
    }
}
