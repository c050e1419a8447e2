//! Text that is drawn as outlines or strokes.

use hextag_glyphs::GlyphCorrections;
use hextag_sheet::PathPaint;
use kurbo::BezPath;

use crate::drafter::Drafter;

const TEXTS: [&str; 9] = [
    "1234567890",
    "4X Ø6.5 ±0.05 THRU",
    "M10x1.5 - 6H",
    "1/4-20 UNC-2B",
    "(0,25 x 45°)",
    ".100",
    "-0.01",
    "66.92",
    "ISO 2768-mK",
];

fn expected(text: &str) -> String {
    text.replace(' ', "").replace('Ø', "⌀")
}

#[test]
fn reads_outlines_at_any_angle() {
    for degrees in [0.0, 90.0, 37.0, -62.0, 180.0] {
        for text in TEXTS {
            let read = Drafter::turned(degrees, 0.0).outlined(0.0, 0.0, 10.0, text).read();
            assert_eq!(read, expected(text), "{degrees}");
        }
    }
}

#[test]
fn doubts_sixes_and_nines_that_stand_on_their_heads() {
    assert_eq!(Drafter::turned(90.0, 0.0).outlined(0.0, 0.0, 10.0, "66.9").read(), "66.9");
    assert_eq!(Drafter::turned(180.0, 0.0).outlined(0.0, 0.0, 10.0, "66.9").read(), "6?6?.9?");
}

#[test]
fn reads_bold_italic_and_isometric_outlines() {
    let text = "2X Ø17.35 ±0.08";
    let mut bold = Drafter::new();
    bold.font = dejavu::sans_condensed::bold();
    for drafter in [&mut bold, &mut Drafter::turned(0.0, 0.27), &mut Drafter::turned(30.0, -0.577)]
    {
        assert_eq!(drafter.outlined(0.0, 0.0, 10.0, text).read(), expected(text));
    }
}

#[test]
fn learns_an_odd_font_from_the_live_text_of_the_drawing() {
    let mut drafter = Drafter::new();
    drafter.outlined(0.0, 0.0, 10.0, "23Ж");
    assert_eq!(drafter.read(), "23\u{FFFD}?");
    let as_seven = |character| Some(if character == 'Ж' { '7' } else { character });
    assert_eq!(drafter.in_font(0.0, 40.0, "2345Ж", "Odd", false, as_seven).read(), "23457|237");
}

#[test]
fn survives_random_scribbles() {
    let mut random = fastrand::Rng::with_seed(17);
    let mut drafter = Drafter::new();
    drafter.live(0.0, 0.0, "M8 25.4").hidden(0.0, 20.0, "12").outlined(0.0, 40.0, 10.0, "38.5");
    for _ in 0..400 {
        let size = [0.0, 0.01, 3.0, 10.0, 1e30][random.usize(..5)];
        let corners: Vec<String> = (0..random.usize(1..9))
            .map(|_| format!("{} {}", size * random.f64(), size * random.f64()))
            .collect();
        let path = format!("M{}{}", corners.join("L"), if random.bool() { "Z" } else { "" });
        let (x, y) = (random.f64() * 100.0 - 20.0, random.f64() * 80.0 - 20.0);
        if random.bool() {
            drafter.fill(x, y, &path);
        } else {
            drafter.stroke(x, y, &path);
        }
    }
    let glyphs = drafter.recognized(&GlyphCorrections::new()).glyphs;
    assert!(glyphs.iter().all(|glyph| glyph.origin.is_finite() && glyph.cap_height > 0.0));
    assert!(
        glyphs
            .iter()
            .filter_map(|glyph| glyph.character)
            .collect::<String>()
            .starts_with("M8 25.4")
    );
}

#[test]
fn reads_a_string_that_is_one_path_or_only_stroked() {
    let text = "R25.4 MAX 3 PLACES THRU 57 CENTERS WITH FLAT LEFT";
    for paint in [PathPaint::Fill, PathPaint::Stroke { width: 0.1, is_dashed: false }] {
        let mut drafter = Drafter::new();
        let letters = drafter.set(0.0, 0.0, 10.0, text).into_iter();
        let path: BezPath = letters.flat_map(|(_, outline, _, place)| place * outline).collect();
        assert_eq!(drafter.path(path, paint).read(), expected(text));
    }
}

#[test]
fn reads_letters_that_are_cut_into_triangles() {
    // Each is a strip, whose corners alternate between the two sides of the stroke.
    let seven = ["0 10", "0 8.8", "6.6 10", "5 8.8", "3 0", "1.6 0"];
    let two = [
        "0 7.4", "1.2 7.4", "1 9.3", "1.8 8.4", "3.2 10", "3.2 8.8", "5.5 9.3", "4.6 8.4",
        "6.4 7.2", "5.2 7.2", "5.4 5", "4.5 5.8", "2 1.2", "0 1", "2 1.2", "0 0", "6.5 1.2",
        "6.5 0",
    ];
    let mut drafter = Drafter::new();
    for (x, strip) in [(0.0, &two[..]), (8.0, &seven), (16.0, &two)] {
        for corners in strip.windows(3).filter(|corners| corners[0] != corners[2]) {
            drafter.fill(x, 0.0, &format!("M{}Z", corners.join("L")));
        }
    }
    assert_eq!(drafter.read(), "272");
}

/// A narrow plotter font, whose 1 is a plain stroke.
fn plot(drafter: &mut Drafter, text: &str) {
    for (character, place) in text.chars().zip(0..) {
        let strokes = match character {
            '0' => "M2.5 0Q0 0 0 5Q0 10 2.5 10Q5 10 5 5Q5 0 2.5 0",
            '1' => "M2.5 0V10",
            '2' => "M0.3 8L1.4 9.8L3.4 10L4.8 8.4L4.6 6.4L0 0H5",
            '4' => "M4 0V10L0 3H5.4",
            '7' => "M0 10H5L1.6 0",
            '.' => "M2.5 0H2.9L2.5 0.5Z",
            'H' => "M0 0V10M5 0V10M0 5H5",
            'N' => "M0 0V10L5 0V10",
            'E' => "M5 0H0V10H5M0 5H4",
            _ => "",
        };
        drafter.stroke(f64::from(place) * 8.0, 0.0, strokes);
    }
}

#[test]
fn reads_strokes_and_tells_1_from_i_by_their_word() {
    for degrees in [0.0, 90.0, 20.0] {
        let mut drafter = Drafter::turned(degrees, 0.0);
        plot(&mut drafter, "214.107 H11 N1NE");
        assert_eq!(drafter.read(), "214.107H11NINE");
    }
}

#[test]
fn reads_a_sheet_whose_only_text_is_a_round_number() {
    let mut drafter = Drafter::new();
    plot(&mut drafter, "20       7");
    assert_eq!(drafter.read(), "207");
}

#[test]
fn reads_a_frame_whose_number_has_level_strokes() {
    let mut drafter = Drafter::new();
    drafter.stroke(0.0, 0.0, "M-28 -5V15H40V-5ZM-4 -5V15");
    drafter.stroke(-16.0, 5.0, "M-7.5 0H7.5M0 -7.5V7.5").circle(-16.0, 5.0, 5.0);
    plot(&mut drafter, "2.42");
    assert_eq!(drafter.read(), "⌖2.42");
}

#[test]
fn gives_stacked_deviations_their_own_baselines_and_signs() {
    let mut drafter = Drafter::new();
    drafter
        .outlined(0.0, 0.0, 10.0, "31")
        .outlined(20.0, 8.0, 6.0, "+0.1")
        .outlined(20.0, -4.0, 6.0, "-0.02");
    assert_eq!(drafter.read(), "+0.1|31|-0.02");
    let mut drafter = Drafter::new();
    drafter
        .outlined(0.0, 0.0, 10.0, "38")
        .outlined(20.0, 8.0, 7.0, "0")
        .outlined(20.0, 0.0, 7.0, "-0.02");
    assert_eq!(drafter.read(), "0|38-0.02");
    let mut drafter = Drafter::new();
    drafter
        .outlined(0.0, 0.0, 10.0, "46")
        .outlined(21.0, 6.0, 5.5, "0")
        .outlined(19.0, -1.0, 5.5, "-0.25");
    assert_eq!(drafter.read(), "0|46-0.25");
    let read = Drafter::new().outlined(0.0, 0.0, 10.0, "5").outlined(10.0, 0.0, 7.0, "±0,1").read();
    assert_eq!(read, "5±0,1");
}

#[test]
fn reads_a_diameter_whose_symbol_is_drawn_last() {
    assert_eq!(
        Drafter::new().outlined(11.0, 0.0, 10.0, "9").outlined(0.0, 0.0, 10.0, "Ø").read(),
        "⌀9"
    );
}

#[test]
fn doubts_a_number_whose_decimal_point_may_be_missing() {
    assert_eq!(Drafter::new().outlined(0.0, 0.0, 10.0, "23 45").read(), "23?4?5");
}

#[test]
fn keeps_letters_of_an_unknown_script() {
    let read = Drafter::new().outlined(0.0, 0.0, 10.0, "ЖЩЮЯ").read();
    assert_eq!(read.matches('?').count(), 4, "{read}");
}

#[test]
fn makes_no_text_of_a_row_of_holes_and_slots() {
    let mut drafter = Drafter::new();
    for place in 0..6 {
        let x = f64::from(place) * 12.0;
        drafter.circle(x, 40.0, 4.0).stroke(x, 0.0, "M0 3V7A3 3 0 0 0 6 7V3A3 3 0 0 0 0 3");
        drafter.stroke(x, 80.0, "M0 0V10").stroke(x, 120.0, "M0 10V0H7");
    }
    assert_eq!(drafter.read(), "");
}

#[test]
fn gives_equal_glyphs_one_id_whatever_their_size_and_angle() {
    let mut drafter = Drafter::new();
    drafter.outlined(0.0, 0.0, 10.0, "38").outlined(0.0, 50.0, 7.0, "83");
    let mut turned = Drafter::turned(90.0, 0.0);
    drafter.sheet.paths.append(&mut turned.outlined(100.0, 0.0, 10.0, "38").sheet.paths);
    let sheet = drafter.recognized(&GlyphCorrections::new());
    let ids: Vec<u64> = sheet.glyphs.iter().filter_map(|glyph| glyph.shape_id).collect();
    assert_eq!(ids, [ids[0], ids[1], ids[1], ids[0], ids[0], ids[1]]);
    assert_ne!(ids[0], ids[1]);
    assert!(sheet.paths.iter().all(|path| path.is_part_of_glyph));
}

#[test]
fn keeps_the_ids_that_corrections_are_stored_by() {
    let mut drafter = Drafter::new();
    drafter.stroke(-14.0, 0.0, "M0 0H10V10H0Z").live(0.0, 0.0, "8");
    // This is FNV-1a over U+25A1 and the corners (0, 0), (200, 0), (200, -200), (0, -200) and (0, 0),
    // each as eight bytes, less its last 11 bits.
    assert_eq!(
        drafter.recognized(&GlyphCorrections::new()).glyphs[1].shape_id,
        Some(8_866_662_045_599_370)
    );
}
