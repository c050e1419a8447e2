//! A PDF's structure and content, its sheets as SVG, the drawing on them, and ballooning.

#![no_main]

use std::hint::black_box;

use hextag_balloons::{BalloonRequest, BalloonShape, place_balloons};
use hextag_drawing::{DrawingOptions, read_drawing};
use hextag_pdf::{PdfFile, is_pdf};
use libfuzzer_sys::{fuzz_mutator, fuzz_target};

const LIBRARIES: &[&str] = &["hayro", "skrifa", "read-fonts", "moxcms", "zune"];

fuzz_target!(init: hextag_fuzz::let_libraries_unwind(LIBRARIES), |bytes: &[u8]| {
    let bytes = if is_pdf(bytes) { bytes.to_vec() } else { page_with_content(bytes) };
    let Ok(file) = PdfFile::from_bytes(bytes) else { return };
    let Ok(sheets) = file.read_sheets() else { return };
    black_box(file.sheet_svg(1).ok());

    let mut requests = Vec::new();
    for glyph in sheets[0].glyphs.iter().take(3) {
        let label = "PC001".to_owned();
        requests.push(BalloonRequest { callout_bounds: glyph.bounds, label, ..Default::default() });
    }
    let balloons = place_balloons(&sheets[0], &requests, BalloonShape::Hexagon);
    black_box(file.with_balloons(&balloons).ok());
    if hextag_fuzz::is_one_in_four(file.bytes()) {
        black_box(read_drawing(sheets, &DrawingOptions::default()));
    }
});

/// An input that is no PDF is the content of a page. The reader rebuilds the missing table.
fn page_with_content(content: &[u8]) -> Vec<u8> {
    let head = format!(
        "%PDF-1.7\n1 0 obj <</Type /Catalog /Pages 2 0 R>> endobj\n\
         2 0 obj <</Type /Pages /Kids [3 0 R] /Count 1>> endobj\n\
         3 0 obj <</Type /Page /MediaBox [0 0 400 300] /Contents 4 0 R /Resources \
         <</Font <</F <</Subtype /Type1 /BaseFont /Helvetica>> >> >> >> endobj\n\
         4 0 obj <</Length {}>> stream\n",
        content.len()
    );
    [head.as_bytes(), content, b"\nendstream endobj\ntrailer <</Root 1 0 R>>\n%%EOF\n"].concat()
}

fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
    hextag_fuzz::mutate(data, size, max_size, seed)
});
