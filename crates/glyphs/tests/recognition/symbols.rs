//! Symbols that are drawn as paths among live text.

use hextag_glyphs::GlyphCorrections;

use crate::drafter::Drafter;

/// The geometric characteristics, about the origin, in the proportions of ASME Y14.5 for text 10 high.
const CHARACTERISTICS: [(char, &str, &[f64]); 14] = [
    ('⏤', "M-10 0H10", &[]),
    ('⏥', "M-10.4 -5H4.6L10.4 5H-4.6Z", &[]),
    ('○', "", &[7.5]),
    ('⌭', "M-10.1 -7.5L-1.4 7.5M1.4 -7.5L10.1 7.5", &[5.0]),
    ('⌒', "M-10 -5A10 10 0 0 0 10 -5", &[]),
    ('⌓', "M-10 -5A10 10 0 0 0 10 -5Z", &[]),
    ('∥', "M-7.3 -7.5L1.3 7.5M-1.3 -7.5L7.3 7.5", &[]),
    ('⟂', "M-10 -7.5H10M0 -7.5V7.5", &[]),
    ('∠', "M7.5 4.3L-7.5 -4.3H7.5", &[]),
    ('⌖', "M-7.5 0H7.5M0 -7.5V7.5", &[5.0]),
    ('◎', "", &[7.5, 5.0]),
    ('⌯', "M-10 0H10M-6 2.5H6M-6 -2.5H6", &[]),
    ('↗', "M-7 -7L7 7M-0.8 3.5L7 7L3.5 -0.8", &[]),
    ('⌰', "M2 7L-11 -7H0L13 7M-5 3.5L2 7L-1 -0.4M6 3.5L13 7L10 -0.4", &[]),
];

fn frame(drafter: &mut Drafter, bottom: f64) -> &mut Drafter {
    drafter.stroke(0.0, 0.0, &format!("M-36 {bottom}V15H60V{bottom}ZM-4 {bottom}V15"))
}

#[test]
fn reads_each_geometric_characteristic_in_a_frame_at_any_angle() {
    for degrees in [0.0, 90.0, -30.0] {
        for (symbol, strokes, radii) in CHARACTERISTICS {
            let mut drafter = Drafter::turned(degrees, 0.0);
            frame(&mut drafter, -5.0).stroke(-20.0, 5.0, strokes);
            for &radius in radii {
                drafter.circle(-20.0, 5.0, radius);
            }
            assert_eq!(drafter.live(0.0, 0.0, "0.05").read(), format!("{symbol}0.05"), "{degrees}");
        }
    }
}

#[test]
fn reads_runout_with_filled_arrowheads() {
    let mut drafter = Drafter::new();
    frame(&mut drafter, -5.0).stroke(-20.0, 5.0, "M-6 -7L6 7").fill(-20.0, 5.0, "M6 7L-0.5 3L3 0Z");
    assert_eq!(drafter.live(0.0, 0.0, "0.1").read(), "↗0.1");
    let mut drafter = Drafter::new();
    frame(&mut drafter, -5.0).stroke(-20.0, 5.0, "M1 7L-11 -7H-1L11 7");
    drafter.fill(-25.0, 5.0, "M6 7L-0.5 3L3 0Z").fill(-15.0, 5.0, "M6 7L-0.5 3L3 0Z");
    assert_eq!(drafter.live(0.0, 0.0, "0.1").read(), "⌰0.1");
}

#[test]
fn puts_a_composite_frames_symbol_between_its_rows() {
    let mut drafter = Drafter::new();
    frame(&mut drafter, -29.0).stroke(0.0, 0.0, "M-4 -7H60");
    drafter.stroke(-20.0, -7.0, "M-7.5 0H7.5M0 -7.5V7.5").circle(-20.0, -7.0, 5.0);
    assert_eq!(drafter.live(0.0, 0.0, "0.5").live(0.0, -24.0, "0.1").read(), "0.5|⌖|0.1");
}

#[test]
fn reads_the_symbols_before_a_size() {
    let symbols = [
        ('↧', "M0 10H10M5 10V0M2 5L5 0L8 5"),
        ('⌴', "M-10 10V0H10V10"),
        ('⌵', "M-10 10L0 0L10 10"),
        ('□', "M0 0H10V10H0Z"),
        ('⌒', "M-5 1A7.5 7.5 0 0 0 10 1"),
        ('⌲', "M-12 0V10L7 5ZM-15 5H10"),
        ('⌳', "M-10 0V7L10 0Z"),
        ('±', "M3 6H10M6.5 2.5V9.5M3 0H10"),
        ('-', "M5 4.5H11"),
    ];
    for (symbol, strokes) in symbols {
        let read =
            Drafter::turned(90.0, 0.0).stroke(-14.0, 0.0, strokes).live(0.0, 0.0, "12").read();
        assert_eq!(read, format!("{symbol}12"));
    }
    let mut drafter = Drafter::new();
    drafter.stroke(-40.0, 0.0, "M0 10V0H20V10").circle(-9.0, 5.0, 5.0).stroke(
        -9.0,
        5.0,
        "M-4 -7L4 7",
    );
    drafter.live(0.0, 0.0, "8").circle(12.0, 8.0, 2.0);
    assert_eq!(drafter.read(), "⌴⌀8°");
}

#[test]
fn reads_brackets_that_touch_the_dimension_line() {
    let mut drafter = Drafter::new();
    drafter.stroke(0.0, 5.0, "M-90 0H-4").live(0.0, 0.0, "12").stroke(0.0, 5.0, "M21 0H110");
    drafter.stroke(0.0, 5.0, "M-2 8Q-6 0 -2 -8M19 8Q23 0 19 -8");
    assert_eq!(drafter.read(), "(12)");
}

#[test]
fn makes_one_glyph_of_a_letter_in_a_circle_only_beside_text() {
    let mut drafter = Drafter::new();
    drafter.live(0.0, 0.0, "0.2").circle(32.0, 5.0, 8.5).live(26.1, 0.0, "M");
    assert_eq!(drafter.read(), "0.2Ⓜ");
    assert_eq!(Drafter::new().circle(32.0, 5.0, 8.5).live(26.1, 0.0, "M").read(), "M");
}

#[test]
fn puts_a_check_mark_before_its_value() {
    let mark = "M-8 14L0 0L17.3 30H70M-8 14H8";
    assert_eq!(Drafter::new().stroke(-18.0, -16.0, mark).live(0.0, 0.0, "Ra 1.6").read(), "√Ra1.6");
    assert_eq!(Drafter::new().stroke(18.0, -16.0, mark).live(0.0, 0.0, "3.2").read(), "√3.2");
}

#[test]
fn leaves_the_parts_lines_beside_a_number_alone() {
    let mut drafter = Drafter::new();
    drafter.circle(-10.0, 5.0, 5.0).stroke(-10.0, 5.0, "M-7 0H7M0 -7V7").live(0.0, 0.0, "25");
    drafter.fill(22.0, 5.0, "M0 0L10 1.6V-1.6Z");
    assert_eq!(drafter.read(), "25");
    let mut drafter = Drafter::new();
    drafter.stroke(0.0, 4.5, "M-90 0H-11M-8 0H-2").live(0.0, 0.0, "25");
    assert_eq!(drafter.read(), "25");
}

#[test]
fn keeps_an_unknown_symbol_until_it_is_corrected() {
    let star = "M0 0L5 11L10 0L-1 7H11Z";
    let mut drafter = Drafter::new();
    drafter
        .stroke(-14.0, 0.0, star)
        .live(0.0, 0.0, "7")
        .stroke(-14.0, 60.0, star)
        .live(0.0, 60.0, "9");
    assert_eq!(drafter.read(), "\u{FFFD}?9|\u{FFFD}?7");
    let shape_id = drafter.recognized(&GlyphCorrections::new()).glyphs[2].shape_id.unwrap();
    let corrected = drafter.recognized(&GlyphCorrections::from([(shape_id, '☆')]));
    let stars = corrected.glyphs.iter().filter(|glyph| glyph.character == Some('☆'));
    assert_eq!(stars.filter(|glyph| !glyph.is_uncertain).count(), 2);
}

#[test]
fn takes_only_the_symbol_out_of_a_path_that_also_draws_lines() {
    let mut drafter = Drafter::new();
    drafter.stroke(-14.0, 0.0, "M-100 -4H100M0 10H10M5 10V0M2 5L5 0L8 5").live(0.0, 0.0, "12");
    let paths = drafter.recognized(&GlyphCorrections::new()).paths;
    let widths: Vec<_> =
        paths.iter().map(|path| (path.is_part_of_glyph, path.bounds.width())).collect();
    assert_eq!(widths, [(false, 200.0), (true, 10.0)]);
}
