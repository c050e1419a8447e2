//! An open PDF file.

use std::ops::Range;

use hayro_interpret::InterpreterCache;

use hayro_interpret::hayro_syntax::{DecryptionError, LoadPdfError, Pdf};
use hextag_balloons::Balloon;
use hextag_diagnostic::{Diagnostic, count_with_noun};
use hextag_sheet::Sheet;
use kurbo::Rect;

use crate::ballooned_file::write_ballooned_file;
use crate::content_check::ContentChecker;
use crate::errors::{Result, catch_panic, damaged};
use crate::file_structure::{check_is_complete, check_pages, check_structure_streams};
use crate::font_table::FontTable;
use crate::layers::HiddenLayers;
use crate::page_content::PageContent;
use crate::picture::picture_to_pdf;
use crate::picture_clipping::clip_pictures;
use crate::scan_ink::scan_ink;
use crate::sheet_reading::read_sheet;
use crate::svg_writer::page_svg;
use crate::tesseract::{MAX_PICTURE_SIDE, Tesseract};
use crate::{codes, limits};

/// Readers accept the signature anywhere in the first 1,024 bytes.
pub fn is_pdf(bytes: &[u8]) -> bool {
    bytes[..bytes.len().min(1024)].windows(5).any(|window| window == b"%PDF-")
}

/// Balloons that hextag has added to the file are no part of its sheets.
pub struct PdfFile {
    pdf: Pdf,
}

impl PdfFile {
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self> {
        limits::FILE_BYTES.check(bytes.len() as u64)?;
        if !is_pdf(&bytes) {
            return Err(damaged("it does not start as a PDF file does"));
        }
        check_is_complete(&bytes)?;
        catch_panic(|| {
            check_structure_streams(&bytes)?;
            let pdf = Pdf::new(bytes).map_err(load_error)?;
            check_pages(&pdf)?;
            Ok(Self { pdf })
        })
    }

    /// A PDF of one page that shows a JPEG or PNG picture upright. The page has the size that was
    /// scanned if the picture states it, and otherwise the length of A3.
    pub fn from_picture(bytes: &[u8]) -> Result<Self> {
        Self::from_bytes(picture_to_pdf(bytes)?)
    }

    pub fn bytes(&self) -> &[u8] {
        self.pdf.data().as_ref()
    }

    pub fn sheet_count(&self) -> u32 {
        self.pdf.pages().len() as u32
    }

    /// What could not be interpreted is in each sheet's `unread_contents`.
    pub fn read_sheets(&self) -> Result<Vec<Sheet>> {
        catch_panic(|| {
            let (pages, checker) = self.check_content(0..self.pdf.pages().len())?;
            let cache = InterpreterCache::new();
            let mut fonts = FontTable::new(&checker.used_fonts.fonts, self.pdf.xref(), &cache);
            let mut sheets = Vec::new();
            for (page, number) in pages.into_iter().zip(1..) {
                sheets.push(read_sheet(&page, number, &mut fonts, &cache));
            }
            Ok(sheets)
        })
    }

    /// An SVG document of a sheet, whose `viewBox` has the sheet's coordinates. Text is drawn as
    /// paths and images are included, so it refers to nothing else, and nothing in it is active.
    pub fn sheet_svg(&self, sheet_number: u32) -> Result<String> {
        catch_panic(|| page_svg(&self.check_sheet(sheet_number)?))
    }

    /// The file with `balloons` on a layer of their own, in place of any that hextag added before.
    pub fn with_balloons(&self, balloons: &[Balloon]) -> Result<Vec<u8>> {
        let mut balloons_by_page = vec![Vec::new(); self.pdf.pages().len()];
        for balloon in balloons {
            let index = self.page_index(balloon.sheet_number)?;
            balloons_by_page[index].push(balloon);
        }
        catch_panic(|| {
            let (pages, _) = self.check_content(0..self.pdf.pages().len())?;
            write_ballooned_file(&self.pdf, &pages, &balloons_by_page)
        })
    }

    /// What Tesseract reads within `bounds` in a sheet's pictures. A person must always check it.
    /// `None` if there is no picture there, or no text is found in it.
    pub fn suggest_text(
        &self,
        sheet_number: u32,
        bounds: Rect,
        tesseract: &Tesseract,
    ) -> Result<Option<String>> {
        match catch_panic(|| {
            clip_pictures(&self.check_sheet(sheet_number)?, bounds, MAX_PICTURE_SIDE)
        })? {
            Some(picture) => tesseract.read(&picture),
            None => Ok(None),
        }
    }

    /// A copy of a scanned sheet that has the picture's ink as lines, for balloons to keep clear of.
    /// `None` if the sheet is no scan.
    pub fn sheet_with_scan_ink(&self, sheet: &Sheet) -> Result<Option<Sheet>> {
        let picture_area: f64 = sheet.images.iter().map(Rect::area).sum();
        if picture_area < sheet.size.area() / 4.0 {
            return Ok(None);
        }
        let ink = catch_panic(|| scan_ink(&self.check_sheet(sheet.number)?))?;
        let mut sheet = Sheet { images: Vec::new(), ..sheet.clone() };
        sheet.paths.extend(ink);
        Ok(Some(sheet))
    }

    fn page_index(&self, sheet_number: u32) -> Result<usize> {
        if (1..=self.sheet_count()).contains(&sheet_number) {
            return Ok(sheet_number as usize - 1);
        }
        let sheets = count_with_noun(self.pdf.pages().len(), "sheet");
        let message = format!("there is no sheet {sheet_number}: the drawing has {sheets}");
        Err(Diagnostic::error(codes::NO_SUCH_SHEET, message))
    }

    fn check_sheet(&self, sheet_number: u32) -> Result<PageContent<'_>> {
        let index = self.page_index(sheet_number)?;
        let (mut pages, _) = self.check_content(index..index + 1)?;
        Ok(pages.swap_remove(0))
    }

    fn check_content(
        &self,
        indexes: Range<usize>,
    ) -> Result<(Vec<PageContent<'_>>, ContentChecker<'_>)> {
        let hidden_layers = HiddenLayers::new(self.pdf.xref());
        let mut checker = ContentChecker::new(self.pdf.xref());
        let mut pages = Vec::new();
        let mut operation_count = 0;
        for index in indexes {
            let page = &self.pdf.pages()[index];
            let page = PageContent::new(page, &hidden_layers, &mut checker)
                .map_err(|error| error.with_message_prefix(format!("sheet {}", index + 1)))?;
            // A glyph takes several times the memory of a line.
            operation_count += page.summary.operation_count + 4 * page.summary.text_byte_count;
            limits::FILE_OPERATIONS.check(operation_count)?;
            pages.push(page);
        }
        Ok((pages, checker))
    }
}

fn load_error(error: LoadPdfError) -> Diagnostic {
    let message = match error {
        LoadPdfError::Invalid => return damaged("its pages cannot be found"),
        LoadPdfError::Decryption(DecryptionError::PasswordProtected) => {
            "this PDF is protected by a password"
        }
        LoadPdfError::Decryption(_) => {
            "this PDF is encrypted with a certificate or by a rights management system"
        }
    };
    Diagnostic::error(codes::PASSWORD, message).with_advice(
        "open it in a PDF viewer and save a copy without the protection, or ask its sender for one",
        [],
    )
}
