//! Glyphs have their font's name, and their real sizes and shapes.

use hextag_sheet::{Glyph, GlyphSource};
use kurbo::Shape;

use crate::test_file::{TestFile, page, rounded, seen_text, sides, stream, text};

fn font_name(glyph: &Glyph) -> Option<&str> {
    let GlyphSource::Font { font_name, .. } = &glyph.source else { return None };
    font_name.as_deref()
}

/// The area of the glyph's outline on the sheet.
fn ink_area(glyph: &Glyph) -> f64 {
    let GlyphSource::Font { outline, transform, .. } = &glyph.source else { return 0.0 };
    (*transform * &**outline).area().abs().round()
}

#[test]
fn a_font_that_is_not_in_the_file_has_its_name_and_no_outlines() {
    let sheet = TestFile {
        fonts: "/G <</Subtype /Type1 /BaseFont /ABCDEF+GDT /FirstChar 106 /LastChar 106 /Widths [900]>>",
        ..page("BT /G 10 Tf 20 20 Td (j) Tj /F 10 Tf (j) Tj ET")
    }
    .sheet();
    assert_eq!(
        sheet.glyphs.iter().map(font_name).collect::<Vec<_>>(),
        [Some("GDT"), Some("Helvetica")]
    );
    assert_eq!(ink_area(&sheet.glyphs[0]), 0.0);
}

#[test]
fn a_cap_height_is_that_of_the_font() {
    // Adobe's metrics give Helvetica a cap height of 718, and Courier one of 562.
    let sheet = TestFile {
        fonts: "/C <</Subtype /Type1 /BaseFont /Courier>>",
        ..page("BT /F 10 Tf 20 20 Td (THE) Tj /C 10 Tf (THEx) Tj ET")
    }
    .sheet();
    assert!((sheet.glyphs[0].cap_height - 7.18).abs() < 0.2, "{:?}", sheet.glyphs[0]);
    assert!((sheet.glyphs[6].cap_height - 5.62).abs() < 0.2, "{:?}", sheet.glyphs[6]);
}

#[test]
fn a_ligature_gives_its_letters_and_a_sign_that_is_listed_oddly_is_one() {
    let map = "begincmap 1 begincodespacerange <00> <FF> endcodespacerange 4 beginbfchar \
               <41> <FB01> <42> <00660066> <43> <23002300> <44> <00C200B1> endbfchar endcmap";
    let sheet = TestFile {
        fonts: "/G <</Subtype /Type1 /BaseFont /Courier /ToUnicode 5 0 R>>",
        objects: vec![stream("", map)],
        ..page("BT /G 10 Tf 20 20 Td (ABCD) Tj ET")
    }
    .sheet();
    assert_eq!(seen_text(&sheet), "fiff⌀±");
    let starts: Vec<_> = sheet.glyphs.iter().map(|glyph| rounded(glyph.origin).0).collect();
    assert_eq!(starts, [20.0, 23.0, 26.0, 29.0, 32.0, 38.0]);
}

#[test]
fn glyphs_of_a_type_3_font_have_outlines_whether_filled_stroked_or_bitmaps() {
    // Its em is 10 units, its letters are 20 high, and it states no widths.
    let sheet = TestFile {
        fonts: "/T <</Subtype /Type3 /FontMatrix [0.1 0 0 0.1 0 0] /FontBBox [0 0 20 20] \
                /FirstChar 49 /LastChar 51 /Widths [0 0 0] \
                /Encoding <</Differences [49 /one /two /three]>> \
                /CharProcs <</one 5 0 R /two 6 0 R /three 7 0 R>> >>",
        objects: vec![
            stream("", "0 0 0 0 4 20 d1 0 0 4 20 re f"),
            stream("", "0 0 0 0 8 20 d1 8 0 0 20 0 0 cm BI /IM true /W 2 /H 2 /F /AHx ID 7F 3F> EI"),
            stream("", "0 0 0 0 8 20 d1 2 w 1 1 m 1 19 l S"),
        ],
        ..page("BT /T 5 Tf 20 20 Td (1) Tj 10 0 Td (2) Tj ET 0 0 99 99 re W n BT /T 5 Tf 40 20 Td (3) Tj ET")
    }
    .sheet();
    assert_eq!(seen_text(&sheet), "123");
    assert!(sheet.paths.is_empty() && sheet.images.is_empty() && sheet.unread_contents.is_empty());
    assert_eq!(sides(sheet.glyphs[0].bounds), [20.0, 270.0, 22.0, 280.0]);
    // A bar of 2 by 10, three of the four pixels of 4 by 10, and a line of 1 by 9 with round ends.
    assert_eq!(sheet.glyphs.iter().map(ink_area).collect::<Vec<_>>(), [20.0, 30.0, 10.0]);
    assert!((sheet.glyphs[2].cap_height - 10.0).abs() < 0.1);
}

#[test]
fn slanted_text_keeps_its_height_and_mirrored_text_is_in_doubt() {
    let upright = page(&text(20, 20, "THE")).sheet().glyphs.remove(0);
    let slanted = page("BT /F 10 Tf 1 0 0.4 1 20 20 Tm (THE) Tj ET").sheet().glyphs.remove(0);
    assert_eq!((slanted.cap_height, slanted.direction), (upright.cap_height, upright.direction));
    assert!(!slanted.is_uncertain);

    let mirrored = page("BT /F 10 Tf -1 0 0 1 100 20 Tm (THE) Tj ET").sheet().glyphs.remove(0);
    assert!(mirrored.is_uncertain);
    // It reads to the left, so its letters hang from a baseline along their tops.
    assert_eq!(mirrored.direction.x, -1.0);
    assert_eq!(rounded(mirrored.origin), rounded((100.0, mirrored.bounds.y0).into()));
}
