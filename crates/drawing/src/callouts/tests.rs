//! Callouts that are drawn as ASME Y14.5, ISO 129-1 and ISO 1101 show them.

mod sketch;

use kurbo::{Affine, Arc, Rect, RoundedRect};

use self::sketch::Sketch;

/// Checks a sketch level, upright and oblique, and at three sizes.
#[track_caller]
fn assert_reads(expected: &[&str], draw: impl Fn(&mut Sketch) -> &mut Sketch) {
    let mut expected = expected.to_vec();
    expected.sort_unstable();
    for (degrees, scale) in [(0.0, 1.0), (90.0, 0.45), (-37.0, 1.9_f64)] {
        let mut sketch =
            Sketch::new(Affine::rotate(f64::to_radians(degrees)) * Affine::scale(scale));
        assert_eq!(draw(&mut sketch).read(), expected, "at {degrees}°");
    }
}

#[test]
fn a_dimension_is_anchored_where_its_extension_lines_start() {
    let mut sketch = Sketch::new(Affine::IDENTITY);
    sketch.text(40.0, 3.0, "25").dimension_line(0.0, 100.0, 0.0);
    let [callout] = &sketch.callouts()[..] else { panic!("not one callout") };
    assert_eq!(callout.review, None);
    assert_eq!(callout.anchors, [sketch.place(0.0, -50.0), sketch.place(100.0, -50.0)]);
}

#[test]
fn a_leader_is_followed_across_a_break() {
    let mut sketch = Sketch::new(Affine::IDENTITY);
    sketch.frame(0.0, 0.0, &["⏥", "0.1"]).line(&[(0.0, 10.0), (-10.0, 10.0), (-40.0, 40.0)]);
    sketch.leader(&[(-55.0, 55.0), (-90.0, 90.0)]);
    assert_eq!(sketch.callouts()[0].anchors, [sketch.place(-90.0, 90.0)]);
}

#[test]
fn open_arrowheads_and_ticks_end_a_dimension_line() {
    assert_reads(&["25"], |s| {
        s.text(40.0, 3.0, "25").line(&[(0.0, 0.0), (100.0, 0.0)]);
        s.line(&[(9.0, 2.0), (0.0, 0.0), (9.0, -2.0)]).line(&[
            (91.0, 2.0),
            (100.0, 0.0),
            (91.0, -2.0),
        ])
    });
    assert_reads(&["25"], |s| {
        s.text(40.0, 3.0, "25").line(&[(0.0, 0.0), (100.0, 0.0)]);
        s.line(&[(-3.0, -3.0), (3.0, 3.0)]).line(&[(97.0, -3.0), (103.0, 3.0)])
    });
}

#[test]
fn a_dimension_line_may_be_a_filled_strip_or_be_left_out_between_its_arrowheads() {
    assert_reads(&["25"], |s| {
        s.text(40.0, 3.0, "25").filled(Rect::new(0.0, -0.3, 100.0, 0.3));
        s.arrowhead((0.0, 0.0), (100.0, 0.0)).arrowhead((100.0, 0.0), (0.0, 0.0))
    });
    assert_reads(&["2"], |s| {
        s.text(0.0, 0.0, "2").leader(&[(12.0, 5.0), (30.0, 5.0), (30.0, -30.0)]);
        s.leader(&[(30.0, -70.0), (30.0, -45.0)])
    });
    assert_reads(&["25"], |s| {
        s.text(-8.0, -5.0, "25")
            .leader(&[(0.0, 60.0), (0.0, 35.0)])
            .leader(&[(0.0, -60.0), (0.0, -35.0)])
    });
}

#[test]
fn a_level_value_may_stand_on_or_beside_an_upright_dimension_line() {
    for x in [-8.0, 4.0] {
        assert_reads(&["25"], |s| {
            s.text(x, -5.0, "25")
                .leader(&[(0.0, -80.0), (0.0, 80.0)])
                .arrowhead((0.0, 0.0), (0.0, -80.0))
        });
    }
}

#[test]
fn brackets_may_be_drawn_as_lines() {
    assert_reads(&["2X (25)"], |s| {
        s.shape(Arc::new(
            (55.0, 8.0),
            (20.0, 20.0),
            f64::to_radians(158.0),
            f64::to_radians(44.0),
            0.0,
        ));
        s.shape(Arc::new(
            (41.0, 8.0),
            (20.0, 20.0),
            f64::to_radians(-22.0),
            f64::to_radians(44.0),
            0.0,
        ));
        s.text(12.0, 3.0, "2X").text(40.0, 3.0, "25").dimension_line(0.0, 100.0, -2.0)
    });
    assert_reads(&["25.4 [1.00]"], |s| {
        s.line(&[(33.0, 17.0), (30.0, 17.0), (30.0, 31.0), (33.0, 31.0)]);
        s.line(&[(67.0, 17.0), (70.0, 17.0), (70.0, 31.0), (67.0, 31.0)]);
        s.text(34.0, 19.0, "1.00").text(34.0, 3.0, "25.4").dimension_line(0.0, 100.0, 0.0)
    });
}

#[test]
fn a_box_around_a_toleranced_value_leaves_it_to_be_measured() {
    assert_reads(&["25 ±0.1"], |s| {
        s.text(0.0, 0.0, "25 ±0.1")
            .rectangle(-4.0, -4.0, 60.0, 14.0)
            .broken_dimension_line(-4.0, 60.0, 5.0)
    });
}

#[test]
fn a_text_between_two_frames_belongs_to_the_upper_one() {
    assert_reads(
        &["⌀8 ±0.1", "⌖|0.2|A AT TOP <under ⌀8 ±0.1>", "⌖|0.5|A <under ⌀8 ±0.1>"],
        |s| {
            s.text(0.0, 25.0, "⌀8 ±0.1").leader(&[(-4.0, 30.0), (-16.0, 30.0), (-50.0, 70.0)]);
            s.frame(0.0, -40.0, &["⌖", "0.5", "A"]).text(0.0, -15.0, "AT TOP").frame(
                0.0,
                0.0,
                &["⌖", "0.2", "A"],
            )
        },
    );
}

#[test]
fn a_number_with_no_dimension_line_needs_review() {
    assert_reads(&["25 <NoDimensionLine>"], |s| s.text(40.0, 3.0, "25"));
    assert_reads(&["25 <NoDimensionLine>"], |s| {
        s.text(40.0, 3.0, "25").line(&[(0.0, 0.0), (100.0, 0.0)])
    });
    assert_reads(&["1.2 <NoDimensionLine>"], |s| {
        s.text(0.0, 25.0, "1.2").leader(&[(-4.0, 30.0), (-16.0, 30.0), (-50.0, 70.0)])
    });
    assert_reads(&[], |s| {
        s.text(-4.0, -5.0, "7").circle(0.0, 0.0, 12.0).leader(&[(12.0, 0.0), (70.0, 0.0)])
    });
}

#[test]
fn stacked_deviations_stay_with_their_nominal() {
    assert_reads(&["⌀8 0/-0,02"], |s| {
        s.text(20.0, 3.0, "⌀8 - 0,02").text(60.0, 17.0, "0").dimension_line(0.0, 120.0, 0.0)
    });
    assert_reads(&["20 +0.2/+0.1"], |s| {
        s.text(20.0, 5.0, "20")
            .sized_text(39.0, 11.0, 6.0, "+0.2")
            .sized_text(39.0, 2.0, 6.0, "+0.1");
        s.dimension_line(0.0, 100.0, 0.0)
    });
    assert_reads(&[".500 +.005/-.000 THRU"], |s| {
        s.text(0.0, 0.0, ".500").text(36.0, 7.0, "+").text(45.0, 7.0, ".005").text(37.0, -7.0, "-");
        s.text(45.0, -7.0, ".000").text(84.0, 0.0, "THRU").broken_dimension_line(0.0, 116.0, 5.0)
    });
    assert_reads(&["⌀10 H7 (+0.015/0)"], |s| {
        s.text(10.0, 6.0, "⌀10 H7 (")
            .sized_text(75.0, 12.0, 6.0, "+0.015")
            .sized_text(80.0, 3.0, 6.0, "0");
        s.text(105.0, 6.0, ")").dimension_line(0.0, 130.0, 0.0)
    });
    assert_reads(&["30 +0.1"], |s| {
        s.text(20.0, 3.0, "30").sized_text(38.0, 12.0, 6.0, "+0.1").dimension_line(0.0, 100.0, 0.0)
    });
}

#[test]
fn stacked_limits_and_fractions_are_one_value() {
    assert_reads(&["⌀.249 - .251"], |s| {
        s.text(0.0, 0.0, "⌀")
            .text(10.0, 7.0, ".251")
            .text(10.0, -7.0, ".249")
            .broken_dimension_line(0.0, 42.0, 5.0)
    });
    assert_reads(&["1 3/8"], |s| {
        s.text(0.0, 0.0, "1")
            .text(11.0, 8.0, "3")
            .text(11.0, -8.0, "8")
            .line(&[(10.0, 5.0), (20.0, 5.0)]);
        s.broken_dimension_line(0.0, 20.0, 5.0)
    });
}

#[test]
fn crowded_dimensions_stay_apart() {
    assert_reads(&["0", "10.5", "11.0"], |s| {
        for (y, text) in [(0.0, "0"), (14.0, "10.5"), (28.0, "11.0")] {
            s.text(0.0, y, text).line(&[(-4.0, y + 5.0), (-80.0, y + 5.0)]);
        }
        s
    });
    assert_reads(&["10.5", "11.0"], |s| {
        s.text(0.0, 1.0, "10.5").line(&[(-4.0, 0.0), (-80.0, 0.0)]);
        s.text(0.0, 13.0, "11.0").line(&[(-4.0, 12.0), (-80.0, 12.0)])
    });
    assert_reads(&["12.5", "13.5"], |s| {
        s.text(30.0, 2.0, "12.5").dimension_line(10.0, 90.0, 0.0);
        s.text(30.0, 18.0, "13.5").dimension_line(0.0, 100.0, 16.0)
    });
    assert_reads(&["12.5", "14.5"], |s| {
        s.text(4.0, 3.0, "12.5 14.5").dimension_line(0.0, 40.0, 0.0).dimension_line(40.0, 80.0, 0.0)
    });
}

#[test]
fn a_hole_callout_of_several_lines_is_one_callout() {
    assert_reads(&["4X ⌀6.6 THRU ⌴ ⌀11 ↧6"], |s| {
        s.text(0.0, 15.0, "4X ⌀6.6 THRU").text(0.0, 0.0, "⌴ ⌀11 ↧ 6");
        s.leader(&[(-4.0, 20.0), (-16.0, 20.0), (-50.0, -30.0)])
    });
    assert_reads(&["⌀5 ↧12 M6 - 6H ↧10"], |s| {
        s.text(0.0, 3.0, "⌀5 ↧ 12").text(0.0, -13.0, "M6 - 6H ↧ 10");
        s.leader(&[(100.0, 0.0), (-4.0, 0.0), (-50.0, -40.0)])
    });
}

#[test]
fn numbers_in_two_lines_of_a_callout_are_no_stack() {
    assert_reads(&["⌀4.2 ↧12.0 M5x.8 ↧10.0"], |s| {
        s.text(0.0, 18.0, "⌀ 4.2 ↧ 12.0").text(0.0, 3.0, "M5x.8 ↧ 10.0");
        s.leader(&[(100.0, 0.0), (-4.0, 0.0), (-50.0, -40.0)])
    });
    assert_reads(&["2-2.5", "2-2.8"], |s| {
        s.text(30.0, 2.0, "2-2.5").dimension_line(10.0, 90.0, 0.0);
        s.text(30.0, 18.0, "2-2.8").dimension_line(0.0, 100.0, 16.0)
    });
}

#[test]
fn each_line_of_a_callout_keeps_its_own_deviations() {
    assert_reads(&["⌀6 +0.1/-0.2 THRU ⌴⌀9 +0.3/-0.4 ↧5"], |s| {
        s.text(0.0, 3.0, "⌴⌀9 -0.4 ↧5").text(32.0, 17.0, "+0.3");
        s.text(8.0, 31.0, "⌀6 -0.2 THRU").text(32.0, 45.0, "+0.1");
        s.leader(&[(110.0, 0.0), (-4.0, 0.0), (-50.0, -40.0)])
    });
    assert_reads(&["2X ⌀.249 - .251 THRU"], |s| {
        s.text(0.0, 0.0, "2X ⌀ .249 THRU").text(40.0, 14.0, ".251");
        s.leader(&[(-4.0, 12.0), (-16.0, 12.0), (-50.0, -30.0)])
    });
}

#[test]
fn deviations_may_have_a_line_of_their_own() {
    assert_reads(&["⌀6.4 +0.2/-0.1"], |s| {
        s.text(20.0, 9.0, "⌀6.4").text(0.0, -9.0, "+0.2/-0.1").broken_dimension_line(0.0, 72.0, 5.0)
    });
}

#[test]
fn one_bracket_makes_no_reference_dimension_without_review() {
    assert_reads(&["(25) <UnexplainedTextNearby>"], |s| {
        s.text(32.0, 3.0, "(25").dimension_line(0.0, 100.0, 0.0)
    });
    assert_reads(&["(25)"], |s| {
        s.shape(Arc::new(
            (41.0, 8.0),
            (20.0, 20.0),
            f64::to_radians(-22.0),
            f64::to_radians(44.0),
            0.0,
        ));
        s.text(32.0, 3.0, "(25").dimension_line(0.0, 100.0, -2.0)
    });
}

#[test]
fn individually_counts_the_size_above_its_frame() {
    assert_reads(&["4X ⌀8 ±0.1", "4X ⌖|0.2|A INDIVIDUALLY <under 4X ⌀8 ±0.1>"], |s| {
        s.text(0.0, 25.0, "⌀8 ±0.1").leader(&[(-4.0, 30.0), (-16.0, 30.0), (-50.0, 70.0)]);
        s.frame(0.0, 0.0, &["⌖", "0.2", "A"]).text(0.0, -15.0, "4X INDIVIDUALLY")
    });
}

#[test]
fn a_count_or_a_second_unit_may_be_above_or_below() {
    assert_reads(&["R3 2 PLCS"], |s| {
        s.text(0.0, 0.0, "R3").text(0.0, -15.0, "2 PLCS").leader(&[
            (-4.0, 5.0),
            (-16.0, 5.0),
            (-50.0, 40.0),
        ])
    });
    assert_reads(&["(3x) 12"], |s| {
        s.text(34.0, 18.0, "(3x)").text(42.0, 3.0, "12").dimension_line(0.0, 100.0, 0.0)
    });
    assert_reads(&["1.000 [25.40]"], |s| {
        s.text(0.0, 15.0, "[25.40]").text(8.0, 0.0, "1.000").broken_dimension_line(0.0, 56.0, 12.0)
    });
}

#[test]
fn an_angle_after_an_x_is_counted_only_on_an_arc() {
    assert_reads(&["3X 30°"], |s| {
        let (sine, cosine) = f64::to_radians(15.0).sin_cos();
        let (x, y) = (200.0 * sine, 200.0 * cosine - 200.0);
        s.shape(Arc::new(
            (0.0, -200.0),
            (200.0, 200.0),
            f64::to_radians(75.0),
            f64::to_radians(30.0),
            0.0,
        ));
        s.arrowhead((x - cosine, y + sine), (x, y)).arrowhead((cosine - x, y + sine), (-x, y));
        s.text(-28.0, 3.0, "3 x 30°")
    });
    assert_reads(&["3 x 30°"], |s| s.text(20.0, 3.0, "3 x 30°").dimension_line(0.0, 100.0, 0.0));
}

#[test]
fn only_a_box_makes_a_dimension_basic() {
    assert_reads(&["4X [25]"], |s| {
        s.text(0.0, 0.0, "4X")
            .text(26.0, 0.0, "25")
            .rectangle(22.0, -4.0, 46.0, 14.0)
            .broken_dimension_line(0.0, 46.0, 5.0)
    });
    assert_reads(&["25", "40"], |s| {
        s.text(8.0, 3.0, "25")
            .dimension_line(0.0, 32.0, 0.0)
            .text(8.0, 20.0, "40")
            .dimension_line(0.0, 32.0, 17.0)
    });
    assert_reads(&["25 ±0.1"], |s| {
        s.text(0.0, 0.0, "25 ±0.1")
            .shape(RoundedRect::new(-12.0, -4.0, 68.0, 14.0, 9.0))
            .broken_dimension_line(-10.0, 66.0, 5.0)
    });
    assert_reads(&["25"], |s| {
        s.text(40.0, 6.0, "25")
            .shape(RoundedRect::new(30.0, 2.0, 66.0, 20.0, 9.0))
            .dimension_line(0.0, 100.0, 0.0)
    });
    assert_reads(&["25 <UnexplainedTextNearby>"], |s| {
        s.text(40.0, 5.0, "25")
            .line(&[(36.0, 2.0), (36.0, 18.0), (60.0, 18.0)])
            .dimension_line(0.0, 100.0, 0.0)
    });
}

#[test]
fn what_is_not_explained_beside_a_value_needs_review() {
    assert_reads(&["25 <UnexplainedTextNearby>"], |s| {
        s.text(40.0, 3.0, "25")
            .circle(33.0, 8.0, 4.0)
            .line(&[(30.0, 2.0), (36.0, 14.0)])
            .dimension_line(0.0, 100.0, 0.0)
    });
    assert_reads(&["25 <UnexplainedTextNearby>", "0.1 <NoDimensionLine>"], |s| {
        s.text(40.0, 3.0, "25").sized_text(58.0, 20.0, 7.0, "0.1").dimension_line(0.0, 100.0, 0.0)
    });
}

#[test]
fn a_frame_is_rebuilt_from_its_lines() {
    assert_reads(
        &["4X ⌀8 ±0.1", "⌖|⌀0.2Ⓜ|A|B <under 4X ⌀8 ±0.1>", "⟂|0.1|A <under 4X ⌀8 ±0.1>"],
        |s| {
            s.text(0.0, 25.0, "4X ⌀8 ±0.1").leader(&[(-4.0, 30.0), (-16.0, 30.0), (-50.0, 70.0)]);
            s.frame(0.0, 0.0, &["⌖", "⌀0.2Ⓜ", "A", "B"]).frame(0.0, -20.0, &["⟂", "0.1", "A"])
        },
    );
    assert_reads(&["2 SURFACES ⏥|0.05", "A <DatumSymbol>"], |s| {
        s.frame(0.0, 0.0, &["⏥", "0.05"]).text(0.0, -15.0, "2 SURFACES").frame(150.0, 0.0, &["A"]);
        s.leader(&[(0.0, 10.0), (-20.0, 10.0), (-50.0, 50.0)])
    });
    assert_reads(&["⌓|0.4|A ALL AROUND"], |s| {
        s.frame(0.0, 0.0, &["⌓", "0.4", "A"])
            .leader(&[(0.0, 10.0), (-20.0, 10.0), (-50.0, 50.0)])
            .circle(-20.0, 10.0, 5.0)
    });
    assert_reads(&["\u{FFFD}|0.4|A <UncertainCharacter>"], |s| {
        s.frame(0.0, 0.0, &[" ", "0.4", "A"])
    });
}

#[test]
fn rows_that_share_a_cell_each_have_its_text() {
    assert_reads(&["⌖|⌀0.8|A|B <CompositeRow(1)>", "⌖|⌀0.2|A <CompositeRow(2)>"], |s| {
        s.rectangle(0.0, -20.0, 20.0, 20.0).text(6.0, -5.0, "⌖");
        s.frame(20.0, 0.0, &["⌀0.8", "A", "B"]).frame(20.0, -20.0, &["⌀0.2", "A"])
    });
    assert_reads(&["∥|0.1|A", "↗|0.2|A"], |s| {
        s.frame(0.0, 0.0, &["∥", "0.1"]).frame(0.0, -20.0, &["↗", "0.2"]);
        s.rectangle(56.0, -20.0, 76.0, 20.0).text(62.0, -5.0, "A")
    });
}

#[test]
fn the_side_of_a_frame_may_be_in_two_pieces_and_its_count_may_stand_aside() {
    assert_reads(&["2 SURFACES ⌓|0.1"], |s| {
        s.line(&[(20.0, 0.0), (0.0, 0.0), (0.0, 10.0), (0.0, 20.0), (20.0, 20.0)])
            .text(6.0, 5.0, "⌓");
        s.frame(20.0, 0.0, &["0.1"]).text(45.0, -15.0, "2 SURFACES")
    });
}

#[test]
fn a_frame_in_a_3d_view_is_skewed() {
    let mut sketch = Sketch::new(Affine::rotate(0.5) * Affine::skew(0.58, 0.0));
    assert_eq!(sketch.frame(0.0, 0.0, &["⌖", "⌀0.5", "A", "B"]).read(), ["⌖|⌀0.5|A|B"]);
}

#[test]
fn symbols_are_known_by_their_lines() {
    let texture_symbol = [(-5.8, 10.0), (0.0, 0.0), (14.4, 25.0)];
    assert_reads(&["√3.2"], |s| s.line(&texture_symbol).text(-18.0, 13.0, "3.2"));
    assert_reads(&["Ra 1.6"], |s| {
        s.line(&texture_symbol).line(&[(14.4, 25.0), (70.0, 25.0)]).text(18.0, 12.0, "Ra 1.6")
    });
    assert_reads(&["A1 ⌀6 <DatumTarget>"], |s| {
        s.circle(0.0, 0.0, 18.0)
            .line(&[(-18.0, 0.0), (18.0, 0.0)])
            .text(-8.0, -13.0, "A1")
            .text(-8.0, 3.0, "⌀6")
    });
    assert_reads(&["EDGE -0.3 (ISO 13715) <LeaderNote>"], |s| {
        s.text(4.0, 6.0, "-0.3").line(&[(0.0, 17.0), (0.0, 3.0), (14.0, 3.0)]).leader(&[
            (40.0, 0.0),
            (-5.0, 0.0),
            (-30.0, -30.0),
        ])
    });
    assert_reads(&["FILLET WELD a5 <LeaderNote> <UnexplainedTextNearby>"], |s| {
        s.text(4.0, 2.0, "a5").line(&[(24.0, 0.0), (24.0, 13.0), (37.0, 0.0)]).leader(&[
            (60.0, 0.0),
            (-5.0, 0.0),
            (-30.0, -30.0),
        ])
    });
}

#[test]
fn words_are_a_callout_only_at_a_leader() {
    assert_reads(&["MARK PART NUMBER ON THIS FACE <LeaderNote>"], |s| {
        s.text(0.0, 0.0, "MARK PART NUMBER").text(0.0, -15.0, "ON THIS FACE").text(
            0.0,
            200.0,
            "NOT A CALLOUT",
        );
        s.leader(&[(-4.0, 5.0), (-16.0, 5.0), (-50.0, 40.0)])
    });
}
