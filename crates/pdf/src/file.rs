//! An open PDF file.

use hayro_interpret::hayro_syntax::{LoadPdfError, Pdf};
use hayro_interpret::{
    Context, InterpreterCache, InterpreterSettings, TransformExt, interpret_page,
};
use hextag_diagnostic::Diagnostic;
use hextag_sheet::Sheet;
use kurbo::Size;

use crate::codes;
use crate::sheet_collector::SheetCollector;

/// Readers accept the signature anywhere in the first 1,024 bytes.
pub fn is_pdf(bytes: &[u8]) -> bool {
    bytes[..bytes.len().min(1024)].windows(5).any(|window| window == b"%PDF-")
}

pub struct PdfFile {
    pdf: Pdf,
}

impl PdfFile {
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self, Diagnostic> {
        match Pdf::new(bytes) {
            Ok(pdf) => Ok(Self { pdf }),
            Err(LoadPdfError::Decryption(_)) => {
                Err(Diagnostic::error(codes::PASSWORD, "this PDF is protected by a password"))
            }
            Err(LoadPdfError::Invalid) => {
                Err(Diagnostic::error(codes::DAMAGED, "this PDF is damaged, and cannot be opened"))
            }
        }
    }

    pub fn bytes(&self) -> &[u8] {
        self.pdf.data().as_ref()
    }

    pub fn read_sheets(&self) -> Result<Vec<Sheet>, Diagnostic> {
        let cache = InterpreterCache::new();
        let mut sheets = Vec::new();
        for (page, number) in self.pdf.pages().iter().zip(1..) {
            let (width, height) = page.render_dimensions();
            let size = Size::new(width.into(), height.into());
            let mut context = Context::new(
                page.initial_transform(true).to_kurbo(),
                size.to_rect(),
                &cache,
                self.pdf.xref(),
                InterpreterSettings::default(),
            );
            let mut collector = SheetCollector::new(Sheet { number, size, ..Sheet::default() });
            interpret_page(page, &mut context, &mut collector);
            sheets.push(collector.into_sheet());
        }
        Ok(sheets)
    }
}
