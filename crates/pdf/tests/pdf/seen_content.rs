//! A sheet has what a viewer shows, where it shows it.

use hextag_sheet::{MarkupKind, PathPaint, UnreadContentReason};
use kurbo::{Shape, Size};

use crate::test_file::{
    TestFile, form, hidden_text, page, rounded, seen_text, sides, stream, text,
};

#[test]
fn places_follow_the_crop_box_the_rotation_and_the_unit() {
    // The text starts 50 to the right of the crop box's lower left corner, and 20 above it.
    let cases = [
        ("/CropBox [50 30 350 230]", (300.0, 200.0), (50.0, 180.0), (1.0, 0.0)),
        ("/CropBox [50 30 350 230] /Rotate 90", (200.0, 300.0), (20.0, 50.0), (0.0, 1.0)),
        ("/CropBox [50 30 350 230] /Rotate 180", (300.0, 200.0), (250.0, 20.0), (-1.0, 0.0)),
        ("/CropBox [50 30 350 230] /Rotate 270", (200.0, 300.0), (180.0, 250.0), (0.0, -1.0)),
        ("/CropBox [50 30 350 230] /UserUnit 2", (600.0, 400.0), (100.0, 360.0), (1.0, 0.0)),
    ];
    for (entries, size, origin, direction) in cases {
        let sheet =
            TestFile { page: entries, ..page(&(text(100, 50, "1") + &text(10, 10, "2"))) }.sheet();
        assert_eq!(seen_text(&sheet), "1", "{entries}");
        assert_eq!(sheet.size, Size::from(size), "{entries}");
        assert_eq!(rounded(sheet.glyphs[0].origin), origin, "{entries}");
        assert_eq!(rounded(sheet.glyphs[0].direction.to_point()), direction, "{entries}");
    }
}

#[test]
fn what_is_clipped_away_is_not_there() {
    let triangle = "q 0 0 m 200 0 l 0 200 l h W n ";
    let lines = "0 100 m 400 100 l S 180 180 m 190 190 l S Q ";
    let sheet = page(
        &[triangle, &text(20, 20, "1"), &text(150, 150, "2"), lines, &text(150, 150, "3")].concat(),
    )
    .sheet();
    assert_eq!((seen_text(&sheet), hidden_text(&sheet)), ("13".into(), String::new()));
    let bounds: Vec<_> = sheet.paths.iter().map(|path| sides(path.bounds)).collect();
    assert_eq!(bounds, [[0.0, 200.0, 100.0, 200.0]]);
}

#[test]
fn a_digit_that_is_cut_in_half_is_in_doubt() {
    let sheet = page(&format!("0 0 108.3 300 re W n {}", text(100, 100, "180"))).sheet();
    assert_eq!(seen_text(&sheet), "18");
    assert!(!sheet.glyphs[0].is_uncertain && sheet.glyphs[1].is_uncertain);
}

#[test]
fn a_shape_that_is_painted_through_a_clip_has_the_clips_outline() {
    let sheet = page("10 10 m 20 10 l 10 16 l h W n 0 0 400 300 re f").sheet();
    assert_eq!(sheet.paths[0].path.area().abs(), 30.0);
}

#[test]
fn text_that_cannot_be_seen_is_hidden() {
    let content = [
        format!("q 1 g {} Q", text(20, 20, "1")),
        format!("q /Clear gs {} Q", text(20, 50, "2")),
        format!("q 3 Tr {} Q", text(20, 80, "3")),
        format!("{} q 1 g 15 105 30 20 re f Q", text(20, 110, "4")),
        format!("{} 15 135 30 20 re f", text(20, 140, "5")),
        format!("{} q 14 w 10 174 m 50 174 l S Q", text(20, 170, "6")),
        // White on black, a highlighter, a frame of two rectangles, and a mask that comes first.
        format!("95 15 30 20 re f q 1 g {} Q", text(100, 20, "A")),
        format!("{} q /Half gs 1 1 0 rg 95 45 30 20 re f Q", text(100, 50, "B")),
        format!("{} 90 70 40 30 re 92 72 36 26 re f*", text(100, 80, "C")),
        format!("q 1 g 95 105 30 20 re f Q {}", text(100, 110, "D")),
    ];
    let resources = "/ExtGState <</Clear <</ca 0>> /Half <</ca 0.5>> >>";
    let sheet = TestFile { resources, ..page(&content.join("\n")) }.sheet();
    assert_eq!((seen_text(&sheet), hidden_text(&sheet)), ("ABCD".into(), "123456".into()));
}

#[test]
fn a_value_that_is_painted_over_gives_way_to_the_new_one() {
    let content = [
        &text(20, 20, "12.5"),
        "20 40 m 25 47 l S 1 g 15 15 40 40 re f 0 g ",
        &text(20, 20, "12.8"),
    ];
    let sheet = page(&content.concat()).sheet();
    assert_eq!((seen_text(&sheet), hidden_text(&sheet)), ("12.8".into(), "5".into()));
    // Neither the stroke under the white box is seen, nor the box.
    assert!(sheet.paths.is_empty());
}

#[test]
fn text_that_is_drawn_twice_is_there_once() {
    let bold = "BT /F 10 Tf 20 20 Td (1001) Tj 0.3 0 Td (1001) Tj ET ";
    let sheet = page(&format!("{bold} 2 Tr {}", text(20, 50, "ill.."))).sheet();
    assert_eq!(seen_text(&sheet), "1001ill..");
}

#[test]
fn layers_are_named_and_those_that_are_off_are_left_out() {
    let on_layer =
        |name: &str, y| format!("/OC /{name} BDC /Span BMC {} EMC EMC ", text(20, y, name));
    let sheet = TestFile {
        catalog: "/OCProperties <</OCGs [5 0 R 6 0 R 7 0 R] /D <</OFF [7 0 R]>> >>",
        resources: "/Properties <</A 5 0 R /B 6 0 R /C 7 0 R>>",
        page: "/Annots [<</Subtype /FreeText /Rect [0 0 9 9] /OC 7 0 R>>]",
        objects: vec![
            "<</Type /OCG /Name <FEFF004B00F300740079>>>".into(),
            r"<</Type /OCG /Name (Ma\337e \204 \240)>>".into(),
            "<</Type /OCG /Name (Old)>>".into(),
        ],
        ..page(&[on_layer("A", 20), on_layer("B", 50), on_layer("C", 80)].concat())
    }
    .sheet();
    let layers: Vec<_> = sheet.glyphs.iter().map(|glyph| glyph.layer_name.as_deref()).collect();
    assert_eq!(layers, [Some("Kóty"), Some("Maße — €")]);
    assert!(sheet.markups.is_empty());
}

#[test]
fn markup_is_kept_apart_from_the_drawing() {
    let sheet = TestFile {
        page: "/Annots [<</Subtype /FreeText /Rect [0 0 400 300] /AP <</N 5 0 R>> >> \
               <</Subtype /StrikeOut /Rect [20 20 50 30] /Contents (see ECO 7)>> \
               <</Subtype /Widget /FT /Sig /Rect [0 0 400 300] /AP <</N 6 0 R>> >> \
               <</Subtype /Widget /FT /Sig /Rect [0 0 0 0] /AP <</N 6 0 R>> >> \
               <</Subtype /Stamp /Rect [0 0 9 9] /F 2>> \
               <</Subtype /Link /Rect [0 0 9 9] /A <</S /JavaScript /JS (1)>> >> \
               <</Subtype /Widget /Rect [0 0 400 300] /AP <</N 6 0 R>> >>]",
        objects: vec![
            form("", &format!("1 g 95 95 40 20 re B 0 g {}", text(100, 100, "26"))),
            form("", &text(300, 20, "B")),
        ],
        ..page(&(text(20, 20, "12") + &text(100, 100, "25")))
    }
    .sheet();
    assert_eq!((seen_text(&sheet), hidden_text(&sheet)), ("12B".into(), "25".into()));
    assert!(sheet.paths.is_empty());
    let markups: Vec<_> = sheet.markups.iter().map(|markup| (markup.kind, &*markup.text)).collect();
    assert_eq!(
        markups,
        [
            (MarkupKind::Comment, "26"),
            (MarkupKind::StrikeOut, "see ECO 7"),
            (MarkupKind::Stamp, "B")
        ]
    );
    assert_eq!(sides(sheet.markups[1].bounds), [20.0, 270.0, 50.0, 280.0]);
}

#[test]
fn the_comment_on_stroked_text_is_hidden_text() {
    let sheet = TestFile {
        page: "/Annots [<</Subtype /Square /T (AutoCAD SHX Text) /Rect [50 20 20 30] /Contents (R12)>> \
               <</Subtype /Square /T (AutoCAD SHX Text) /Rect [90 20 100 50] /Contents (4.5)>>]",
        ..page("")
    }
    .sheet();
    assert_eq!(hidden_text(&sheet), "R124.5");
    assert!(sheet.markups.is_empty());
    assert_eq!(sides(sheet.glyphs[1].bounds), [30.0, 270.0, 40.0, 280.0]);
    assert_eq!(sides(sheet.glyphs[3].bounds), [90.0, 270.0, 100.0, 280.0]);
}

#[test]
fn a_small_stencil_is_a_shape_and_a_large_one_is_a_picture() {
    // A ring of 4 by 4 pixels around a hole of 2 by 2. A bit that is 0 is ink.
    let ring =
        stream("/Subtype /Image /ImageMask true /Width 4 /Height 4", [0x0f, 0x6f, 0x6f, 0x0f]);
    let sheet = TestFile {
        resources: "/XObject <</I 5 0 R>>",
        objects: vec![ring],
        ..page("q 8 0 0 8 20 20 cm /I Do Q 200 0 0 200 100 50 cm /I Do")
    }
    .sheet();
    assert_eq!(sheet.paths[0].paint, PathPaint::Fill);
    assert_eq!(sides(sheet.paths[0].bounds), [20.0, 272.0, 28.0, 280.0]);
    assert_eq!(sheet.paths[0].path.area().abs(), 64.0 - 16.0);
    assert_eq!(
        sheet.images.iter().copied().map(sides).collect::<Vec<_>>(),
        [[100.0, 50.0, 300.0, 250.0]]
    );
}

#[test]
fn text_in_a_pattern_or_a_mask_and_a_3d_model_are_reported() {
    let font = "/Resources <</Font <</F <</Subtype /Type1 /BaseFont /Courier>> >> >>";
    let tile = "/PatternType 1 /PaintType 1 /TilingType 1 /BBox [0 0 50 50] /XStep 50 /YStep 50";
    let file = TestFile {
        resources: "/Pattern <</P 5 0 R>> /ExtGState <</M <</SMask <</S /Alpha /G 6 0 R>> >> >>",
        objects: vec![
            stream(&format!("{tile} {font}"), text(5, 5, "7")),
            form("/Group <</S /Transparency>>", &text(5, 5, "7")),
        ],
        ..TestFile::default()
    };
    let cases = [
        ("/Pattern cs /P scn 0 0 50 50 re f", "", UnreadContentReason::TextInPattern),
        ("/M gs 0 0 50 50 re f", "", UnreadContentReason::TextInPattern),
        ("", "/Annots [<</Subtype /3D /Rect [0 0 9 9]>>]", UnreadContentReason::EmbeddedModel),
    ];
    for (content, entries, reason) in cases {
        let sheet =
            TestFile { content: stream("", content), page: entries, ..file.clone() }.sheet();
        let reasons: Vec<_> = sheet.unread_contents.iter().map(|unread| unread.reason).collect();
        assert_eq!(reasons, [reason], "{content}");
    }
}
