use super::*;

fn expanded_text(data: &str) -> String {
    draw_display(&texts_element(r#"lineHeight="4""#, &[(data, "0 0")]))
        .label
        .text_lines
        .remove(0)
        .text
}

#[test]
fn tokens_become_symbols() {
    for (data, expected) in [
        ("{STRAIGHTNESS}{FLATNESS}{CIRCULARITY}{CYLINDRICITY}", "⏤⏥○⌭"),
        ("{PROFILE_LINE}{PROFILE_SURFACE}{ANGULARITY}{PERPENDICULARITY}{PARALLELISM}", "⌒⌓∠⟂∥"),
        ("{POSITION}{CONCENTRICITY}{SYMMETRY}{RUNOUT_CIRCULAR}{RUNOUT_TOTAL}", "⌖◎⌯↗⌰"),
        ("4X {DIAMETER}8 {PLUS_MINUS}0.1 {DEPTH}5", "4X ⌀8 ±0.1 ↧5"),
        (
            "{DIAMETER_SPHERICAL}1 {RADIUS}2 {RADIUS_SPHERICAL}3 {RADIUS_CONTROLLED}4",
            "S⌀1 R2 SR3 CR4",
        ),
        ("{COUNTERBORE}{COUNTERSINK}{SQUARE}{CONICAL_TAPER}{SLOPE}90{DEGREE}", "⌴⌵□⌲⌳90°"),
        ("{M}{L}{P}{T}{F}{U}{I} A{BETWEEN}B{TRANSLATION}", "ⓂⓁⓅⓉⒻⓊⒾ A↔B▷"),
        ("{WELD_V_OTHER} {WELD_V_ARROW} {WELD_V_BOTH}", "∨ ∧ ∨∧"),
    ] {
        assert_eq!(expanded_text(data), expected);
    }
}

#[test]
fn unknown_tokens_stay_as_text() {
    assert_eq!(expanded_text("{BRACKET_CURLED_LEFT}M{BRACKET_CURLED_RIGHT}"), "{M}");
    assert_eq!(expanded_text("{SQUARED} {{M} } &lt;/script&gt; {"), "{SQUARED} {Ⓜ } </script> {");
}

#[test]
fn lines_are_stacked_and_aligned_as_their_font_says() {
    // The short line lacks two characters of 0.8 × 4, and is 1.5 × 4 lower.
    for (font, x) in [(0, 10.0), (1, 13.2), (2, 16.4)] {
        let attributes = format!(r#"lineHeight="4" fontIndex="{font}""#);
        let lines =
            draw_display(&texts_element(&attributes, &[("ABCD{BR}EF", "10 20")])).label.text_lines;
        assert_eq!([&lines[0].text, &lines[1].text], ["ABCD", "EF"]);
        assert_near(
            &[lines[0].baseline_start, lines[1].baseline_start],
            &[[10.0, 20.0], [x, 14.0]],
        );
        assert_eq!(lines[1].letter_height, 4.0);
    }
}

#[test]
fn without_a_line_height_the_font_gives_the_size() {
    // 18 points are a quarter of an inch.
    let text = draw_display(&texts_element(r#"fontIndex="0""#, &[("A", "0 0")]))
        .label
        .text_lines
        .remove(0);
    assert_near(&[[text.letter_height]], &[[6.35]]);
}

#[test]
fn a_text_is_as_wide_as_its_cell_allows() {
    let cells = rectangular_frame("0 0", "8", "8") + &rectangular_frame("8 0", "14", "8");
    let text_elements =
        texts_element(r#"lineHeight="4""#, &[("{FLATNESS}", "1 2"), ("0.1", "9 2")]);
    let label = draw_display(&format!("{text_elements}<Frames>{cells}</Frames>")).label;
    assert_eq!(
        [label.text_lines[0].max_width, label.text_lines[1].max_width],
        [Some(6.0), Some(12.0)]
    );
}

/// The standard's example is written this way: its leader meets the middle of the frame's left
/// side.
#[test]
fn positions_in_line_heights_are_recognized() {
    let text_elements =
        texts_element(r#"lineHeight="5""#, &[("{FLATNESS}", "0 0"), ("0.1", "1.2 0")]);
    let cell = rectangular_frame("-0.2 -0.2", "1.2", "1");
    let leader = plain_leader("-30 3", "-2 3", "NONE");
    let graphic = draw_display(&format!("{text_elements}{leader}<Frames>{cell}</Frames>"));
    assert_bounds(&graphic.label.polylines[0], [-2.0, -2.0], [10.0, 8.0]);
    assert_near(&[graphic.label.text_lines[1].baseline_start], &[[12.0, 0.0]]);
    assert_near(&xy_points(&graphic.polylines[0]), &[[-30.0, 3.0], [-2.0, 3.0]]);
}

#[test]
fn a_dimension_line_breaks_for_its_text() {
    // Two characters are 6.4 wide, and a quarter of their height stays clear on each side.
    let text_elements = texts_element(r#"lineHeight="4""#, &[("50", "20 -2")]);
    let graphic = draw_display(&(text_elements + &plain_leader("0 0", "50 0", "NONE")));
    assert_eq!(graphic.polylines.len(), 2);
    assert_near(
        &xy_points(&graphic.polylines.concat()),
        &[[0.0, 0.0], [19.0, 0.0], [27.4, 0.0], [50.0, 0.0]],
    );
}
