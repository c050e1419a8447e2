//! Writes a PDF file of one page, 400 by 300 points, with Helvetica as `/F`.

use std::io::Write;

use flate2::Compression;
use flate2::write::ZlibEncoder;
use hextag_pdf::PdfFile;
use hextag_sheet::{Glyph, GlyphSource, Sheet};
use kurbo::{Point, Rect};

/// Objects 1 to 4 are the catalog, the list of pages, the page and its content.
#[derive(Default, Clone)]
pub struct TestFile {
    pub catalog: &'static str,
    pub page: &'static str,
    pub resources: &'static str,
    pub fonts: &'static str,
    pub content: Vec<u8>,
    /// These are numbered from 5.
    pub objects: Vec<Vec<u8>>,
}

pub fn page(content: &str) -> TestFile {
    TestFile { content: stream("", content), ..TestFile::default() }
}

pub fn stream(entries: &str, data: impl AsRef<[u8]>) -> Vec<u8> {
    let data = data.as_ref();
    let dict = format!("<<{entries} /Length {}>>\nstream\n", data.len());
    [dict.as_bytes(), data, b"\nendstream"].concat()
}

pub fn form(entries: &str, content: &str) -> Vec<u8> {
    stream(&format!("/Subtype /Form /BBox [0 0 400 300] {entries}"), content)
}

/// Shows `words` in 10-point type.
pub fn text(x: i32, y: i32, words: &str) -> String {
    format!("BT /F 10 Tf {x} {y} Td ({words}) Tj ET\n")
}

pub fn deflate(data: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(data).unwrap();
    encoder.finish().unwrap()
}

impl TestFile {
    pub fn bytes(&self) -> Vec<u8> {
        let Self { catalog, page, resources, fonts, .. } = self;
        let helvetica = "<</Type /Font /Subtype /Type1 /BaseFont /Helvetica>>";
        let mut objects = vec![
            format!("<</Type /Catalog /Pages 2 0 R {catalog}>>").into_bytes(),
            format!(
                "<</Type /Pages /Kids [3 0 R] /Count 1 /MediaBox [0 0 400 300] \
                 /Resources <</Font <</F {helvetica} {fonts}>> {resources}>> >>"
            )
            .into_bytes(),
            format!("<</Type /Page /Parent 2 0 R /Contents 4 0 R {page}>>").into_bytes(),
            self.content.clone(),
        ];
        objects.extend(self.objects.clone());
        let size = objects.len() + 1;
        let mut bytes = b"%PDF-1.4\n".to_vec();
        let mut table = format!("xref\n0 {size}\n0000000000 65535 f \n");
        for (object, number) in objects.iter().zip(1..) {
            table += &format!("{:010} 00000 n \n", bytes.len());
            bytes.extend([format!("{number} 0 obj\n").as_bytes(), object, b"\nendobj\n"].concat());
        }
        table +=
            &format!("trailer\n<</Root 1 0 R /Size {size}>>\nstartxref\n{}\n%%EOF\n", bytes.len());
        [bytes, table.into_bytes()].concat()
    }

    pub fn open(&self) -> PdfFile {
        PdfFile::from_bytes(self.bytes()).unwrap()
    }

    pub fn sheet(&self) -> Sheet {
        first_sheet(self.bytes())
    }
}

pub fn first_sheet(bytes: Vec<u8>) -> Sheet {
    PdfFile::from_bytes(bytes).unwrap().read_sheets().unwrap().remove(0)
}

pub fn replaced(bytes: &[u8], old: &str, new: &str) -> Vec<u8> {
    let start = memchr::memmem::rfind(bytes, old.as_bytes()).unwrap();
    [&bytes[..start], new.as_bytes(), &bytes[start + old.len()..]].concat()
}

pub fn seen_text(sheet: &Sheet) -> String {
    characters(sheet.glyphs.iter().filter(|glyph| !is_hidden(glyph)))
}

pub fn hidden_text(sheet: &Sheet) -> String {
    characters(sheet.glyphs.iter().filter(|glyph| is_hidden(glyph)))
}

fn characters<'a>(glyphs: impl Iterator<Item = &'a Glyph>) -> String {
    glyphs.map(|glyph| glyph.character.unwrap_or('?')).collect()
}

fn is_hidden(glyph: &Glyph) -> bool {
    matches!(glyph.source, GlyphSource::Font { is_hidden: true, .. })
}

/// To a tenth of a point.
pub fn sides(rect: Rect) -> [f64; 4] {
    [rect.x0, rect.y0, rect.x1, rect.y1].map(|side| (side * 10.0).round() / 10.0)
}

pub fn rounded(point: Point) -> (f64, f64) {
    ((point.x * 10.0).round() / 10.0, (point.y * 10.0).round() / 10.0)
}
