use hextag_sheet::{DrawnPath, Glyph, GlyphSource, PathPaint, Sheet};
use kurbo::{Affine, BezPath, Point, Rect, Shape, Size};

use super::find_text_runs;

/// A text with its start and its cap height. Every character is 0.7 cap heights wide.
type Text<'a> = (f64, f64, f64, &'a str);

/// Draws texts and lines with y upward, turned by an angle. Spaces are only gaps.
fn draw(degrees: f64, texts: &[Text], lines: &str) -> Sheet {
    let placement =
        Affine::translate((300.0, 300.0)) * Affine::FLIP_Y * Affine::rotate(degrees.to_radians());
    let mut sheet = Sheet { size: Size::new(842.0, 595.0), ..Sheet::default() };
    for &(mut x, y, cap_height, text) in texts {
        for character in text.chars() {
            let advance = cap_height * if character == ' ' { 0.4 } else { 0.7 };
            let origin = placement * Point::new(x, y);
            let glyph = Glyph {
                character: Some(character),
                origin,
                direction: placement * Point::new(x + 1.0, y) - origin,
                cap_height,
                advance,
                bounds: placement.transform_rect_bbox(Rect::new(x, y, x + advance, y + cap_height)),
                source: GlyphSource::Paths,
                is_uncertain: false,
                shape_id: None,
                layer_name: None,
            };
            sheet.glyphs.extend((character != ' ').then_some(glyph));
            x += advance;
        }
    }
    let path = placement * BezPath::from_svg(lines).unwrap();
    sheet.paths.push(DrawnPath {
        bounds: path.bounding_box(),
        path,
        paint: PathPaint::Stroke { width: 0.3, is_dashed: false },
        color: [0; 3],
        layer_name: None,
        is_part_of_glyph: false,
    });
    sheet
}

#[track_caller]
fn assert_runs(texts: &[Text], lines: &str, expected: &[&str]) {
    for degrees in [0.0, 90.0, 33.0] {
        let runs = find_text_runs(&draw(degrees, texts, lines));
        assert_eq!(
            runs.iter().map(|run| run.text.as_str()).collect::<Vec<_>>(),
            expected,
            "{degrees}"
        );
    }
}

#[test]
fn joins_glyphs_in_any_order_of_drawing() {
    assert_runs(&[(25.0, 0.0, 10.0, "8 H7"), (0.0, 0.0, 10.0, "4X ⌀")], "", &["4X ⌀8 H7"]);
}

#[test]
fn takes_a_glyph_that_is_drawn_twice_once() {
    assert_runs(&[(0.0, 0.0, 10.0, "⌀11"), (0.3, 0.0, 10.0, "⌀")], "", &["⌀11"]);
}

#[test]
fn parts_two_numbers_but_not_a_mixed_fraction() {
    assert_runs(&[(0.0, 0.0, 10.0, "19"), (21.0, 0.0, 10.0, "22")], "", &["19", "22"]);
    assert_runs(&[(0.0, 0.0, 10.0, "1"), (14.0, 0.0, 10.0, "1/2")], "", &["1 1/2"]);
}

#[test]
fn parts_stacked_deviations_from_their_nominal() {
    let small = [(0.0, 0.0, 10.0, "12"), (15.0, 9.0, 7.0, "+0.1"), (15.0, 0.0, 7.0, "-0.2")];
    assert_runs(&small, "", &["12", "+0.1", "-0.2"]);
    let same_size = [(0.0, 0.0, 10.0, "12 -0.2 THRU"), (25.0, 13.0, 10.0, "0")];
    assert_runs(&same_size, "", &["12", "-0.2", "THRU", "0"]);
}

#[test]
fn parts_the_cells_of_a_frame_but_not_a_text_that_a_line_crosses() {
    let text = [(0.0, 0.0, 10.0, "0.2 A")];
    assert_runs(&text, "M-3 -5H35V15H-3ZM23 -5V15", &["0.2", "A"]);
    assert_runs(&text, "M-30 -4H60M23 -50V50", &["0.2 A"]);
}

#[test]
fn is_uncertain_if_a_glyph_is_unknown() {
    let mut sheet = draw(0.0, &[(0.0, 0.0, 10.0, "125")], "");
    sheet.glyphs[1].character = None;
    let runs = find_text_runs(&sheet);
    assert_eq!((runs[0].text.as_str(), runs[0].is_uncertain), ("1\u{FFFD}5", true));
}
