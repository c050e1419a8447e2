//! Whole sheets, drafted as ISO 5457, ISO 7200 and ASME Y14.1 lay them out.

mod page;

use hextag_diagnostic::Code;
use hextag_model::{Annotation, MaterialSide, ReviewReason, SheetCallout, SheetRect, Unit};
use hextag_sheet::{Markup, MarkupKind};
use kurbo::{Affine, Rect, Size, Vec2};

use self::page::Page;
use crate::{
    DrawingOptions, DrawingReading, IgnoredTextReason, NumberCounts, codes, read_dragged_box,
    read_drawing,
};

const MILLIMETER: f64 = 72.0 / 25.4;
const OUTLINE: Rect = Rect::new(200.0, 250.0, 500.0, 400.0);

/// Every reading must account for each of its numbers exactly once.
#[track_caller]
fn read_pages(pages: &[&Page]) -> DrawingReading {
    let mut sheets: Vec<_> = pages.iter().map(|page| page.sheet.clone()).collect();
    for (sheet, number) in sheets.iter_mut().zip(1..) {
        sheet.number = number;
    }
    let reading = read_drawing(sheets, &DrawingOptions::default());
    let NumberCounts { total, in_characteristics, ignored, unread } = reading.number_counts;
    assert_eq!(in_characteristics + ignored + unread, total);
    reading
}

#[track_caller]
fn read(page: &Page) -> DrawingReading {
    read_pages(&[page])
}

fn callout_of(annotation: &Annotation) -> &SheetCallout {
    annotation.sheet_callout.as_deref().unwrap()
}

fn rows(reading: &DrawingReading) -> Vec<String> {
    let describe = |annotation: &Annotation| {
        let facets: Vec<String> = annotation.facets.iter().map(ToString::to_string).collect();
        match annotation.sites.len() {
            1 => facets.join("; "),
            count => format!("{count}X {}", facets.join("; ")),
        }
    };
    reading.model.annotations.iter().map(describe).collect()
}

fn unread_codes(reading: &DrawingReading) -> Vec<Code> {
    reading.model.unread_annotations.iter().map(|unread| unread.code.clone()).collect()
}

fn ignored(reading: &DrawingReading, reason: IgnoredTextReason) -> Vec<&str> {
    let texts = reading.ignored_texts.iter().filter(|text| text.reason == reason);
    texts.map(|text| text.text.as_str()).collect()
}

fn statements(reading: &DrawingReading) -> Vec<&str> {
    let statements = reading.model.general_tolerances.statements.iter();
    statements.map(|statement| statement.text.as_str()).collect()
}

/// A view at full size in millimeters.
fn plate() -> Page {
    let mut page = Page::framed();
    page.view(OUTLINE, &[("40", 40.0 * MILLIMETER), ("70", 70.0 * MILLIMETER)]);
    page
}

#[test]
fn the_title_block_names_the_part_and_its_material_is_a_note() {
    let reading = read(plate().title_block("GENERAL TOLERANCES ISO 2768-mK"));
    let part = &reading.model.part;
    assert_eq!(part.number.as_deref(), Some("4410-002"));
    assert_eq!(part.name.as_deref(), Some("PUMP COVER"));
    assert_eq!(part.revision.as_deref(), Some("C"));
    assert_eq!(rows(&reading), ["70", "40", "MATERIAL: EN AW-6082 T6"]);
    assert_eq!(statements(&reading), ["GENERAL TOLERANCES ISO 2768-mK"]);
    assert_eq!(unread_codes(&reading), []);
}

#[test]
fn a_value_may_be_in_the_cell_beside_or_under_its_label() {
    let mut page = plate();
    page.table(762.0, 718.0, &[120.0, 280.0], &["Benennung|Deckel", "Werkstoff|1.4301"]);
    page.table(762.0, 766.0, &[300.0, 100.0], &["Zeichnungsnummer|Index", "77-104|b"]);
    let reading = read(&page);
    let part = &reading.model.part;
    let fields = [&part.number, &part.name, &part.revision].map(Option::as_deref);
    assert_eq!(fields, [Some("77-104"), Some("Deckel"), Some("b")]);
    assert_eq!(rows(&reading)[2..], ["Werkstoff: 1.4301"]);
}

#[test]
fn a_callout_has_its_sheet_and_zone() {
    let mut second = Page::framed();
    second.view(OUTLINE + Vec2::new(450.0, 150.0), &[("25", 100.0)]);
    let reading = read_pages(&[&plate(), &second]);
    let location = |index: usize| {
        reading.model.annotations[index].sheet_callout.as_ref().unwrap().sheet_and_zone()
    };
    assert_eq!([location(0), location(2)], ["Sheet 1, A1", "Sheet 2, B3"]);
    assert_eq!(ignored(&reading, IgnoredTextReason::Border).len(), 28);
}

#[test]
fn blank_fields_of_a_template_state_no_tolerance() {
    for template in [
        "UNLESS OTHERWISE SPECIFIED:\nTOLERANCES:\nLINEAR:\nANGULAR:",
        "TOLERANCES:\nANGULAR: MACH ± BEND ±\nTWO PLACE DECIMAL ±",
        ".XX = ±.0-\n.XXX = ±.00-\nANGULAR = ± °",
        "ANGLES ±X.X°\n2 PL ±X.XX 3 PL ±X.XXX",
    ] {
        let reading = read(plate().title_block(template));
        assert_eq!(statements(&reading), [""; 0], "{template}");
        assert_eq!((rows(&reading).len(), unread_codes(&reading)), (3, vec![]), "{template}");
    }
}

#[test]
fn other_requirements_among_the_tolerances_are_notes() {
    let text = "TOLERANCES:\nX.X ±0.2\nANGLES ±0°30'\nBREAK ALL SHARP EDGES\n0.3 MAX";
    let reading = read(plate().title_block(text));
    assert_eq!(statements(&reading), ["TOLERANCES:\nX.X ±0.2\nANGLES ±0°30'"]);
    assert!(rows(&reading).contains(&"BREAK ALL SHARP EDGES 0.3 MAX".to_owned()));
}

#[test]
fn a_table_of_tolerances_is_read_by_its_columns() {
    let mut page = plate();
    page.title_block("GENERAL TOLERANCES");
    page.table(492.0, 766.0, &[90.0; 3], &["0.5-6|OVER 6 TO 30|OVER 30 TO 120", "±0.1|±0.2|±0.3"]);
    let reading = read(&page);
    let parsed = hextag_callout::parse_general_tolerances(statements(&reading)[0], None);
    let rules: Vec<&str> = parsed.rules.rules.iter().map(|rule| rule.text.as_str()).collect();
    assert_eq!(rules, ["0.5-6 ±0.1", "OVER 6 TO 30 ±0.2", "OVER 30 TO 120 ±0.3"]);
}

#[test]
fn tolerances_that_are_not_understood_are_unread() {
    let reading = read(plate().title_block("TOLERANCES:\nMILLED ±0.1\nCAST ±0.8"));
    assert_eq!(unread_codes(&reading), [codes::TOLERANCES_NOT_UNDERSTOOD]);
    let reading = read(plate().title_block("POIKKEAMAT 0.2"));
    assert_eq!(unread_codes(&reading), [codes::UNEXPLAINED_TEXT]);
}

#[test]
fn a_dimension_that_strays_into_the_title_block_or_a_list_is_found() {
    let mut page = plate();
    page.title_block("ISO 2768-m").dimension([880.0, 950.0], 600.0, 776.0, "25");
    page.table(700.0, 28.0, &[60.0, 300.0, 102.0], &["ITEM|DESCRIPTION|QTY", "1|PIN|2", "2|CAP|1"]);
    page.dimension([900.0, 1000.0], 200.0, 70.0, "36");
    let reading = read(&page);
    for value in ["25", "36"] {
        assert!(rows(&reading).contains(&value.to_owned()), "{value} in {:?}", rows(&reading));
    }
    assert_eq!(reading.model.part.number.as_deref(), Some("4410-002"));
}

#[test]
fn lists_balloons_and_revision_marks_are_no_requirements() {
    let mut page = plate();
    page.table(
        57.0,
        742.0,
        &[60.0, 200.0, 60.0],
        &["2|SCREW M6x20|4", "1|PLATE 2.5|1", "ITEM|DESCRIPTION|QTY"],
    );
    let revisions =
        ["REV|DESCRIPTION|DATE", "A|FIRST ISSUE|2026-01-09", "B|⌀8 WAS ⌀7.5|2026-02-11"];
    page.table(802.0, 28.0, &[60.0, 200.0, 100.0], &revisions);
    page.symbol(600.0, 300.0, None, "2").leader(&[(587.0, 305.0), (500.0, 340.0)]);
    page.symbol(560.0, 180.0, Some(3), "1");
    let reading = read(&page);
    assert_eq!(rows(&reading), ["70", "40"]);
    assert_eq!(unread_codes(&reading), []);
    assert_eq!(ignored(&reading, IgnoredTextReason::ItemBalloon), ["2"]);
    assert_eq!(ignored(&reading, IgnoredTextReason::RevisionMark), ["1"]);
    assert_eq!(reading.model.part.revision.as_deref(), Some("B"));
}

#[test]
fn a_dimension_in_a_circle_is_no_item_balloon() {
    let mut page = plate();
    page.dimension([200.0, 500.0], 400.0, 500.0, "").symbol(350.0, 485.0, None, "12");
    assert_eq!(rows(&read(&page)), ["70", "40", "12"]);
    // Beside a dimension, it is a balloon that the designer has added.
    assert_eq!(rows(&read(plate().symbol(290.0, 203.0, None, "12"))), ["70", "40"]);
}

#[test]
fn tolerances_in_two_columns_of_free_text_are_read() {
    let mut page = plate();
    page.text(700.0, 600.0, "TOLERANCES:\nX.X\nX.XX\nANGLES").text(
        800.0,
        617.0,
        "±0.2\n±0.05\n±1°",
    );
    assert_eq!(statements(&read(&page)), ["TOLERANCES:\nX.X ±0.2\nX.XX ±0.05\nANGLES ±1°"]);
}

#[test]
fn a_hole_table_gives_each_position_and_size() {
    let mut page = plate();
    page.table(700.0, 100.0, &[50.0, 70.0, 70.0, 150.0], &["TAG|X LOC|Y LOC|SIZE"]);
    page.table(700.0, 124.0, &[50.0, 70.0, 70.0], &["A1|10.0|12.5", "A2|60.0|12.5"]);
    page.rectangle(Rect::new(890.0, 124.0, 1040.0, 172.0), 1.0).sized_text(
        900.0,
        143.0,
        7.0,
        "⌀6.6 THRU",
    );
    page.text(230.0, 330.0, "A1").text(400.0, 330.0, "A2");
    let reading = read(&page);
    assert_eq!(rows(&reading)[2..], ["10.0", "12.5", "2X ⌀6.6 THRU", "60.0", "12.5"]);
    assert_eq!(reading.model.annotations[5].name.as_deref(), Some("Hole A2 X"));
    assert_eq!(unread_codes(&reading), []);
}

#[test]
fn the_values_of_other_tables_are_read_if_sure_and_else_unread() {
    let gear_data = ["NUMBER OF TEETH|24", "PITCH DIAMETER|⌀48 ±0.05", "MODULE|2"];
    let reading = read(plate().table(700.0, 100.0, &[150.0, 100.0], &gear_data));
    assert_eq!(rows(&reading)[2..], ["⌀48 ±0.05"]);
    assert_eq!(unread_codes(&reading), [codes::TABLE_NOT_UNDERSTOOD; 2]);

    let variants = ["DASH|LENGTH|WIDTH", "-01|20 ±0.1|8", "-02|30 ±0.1|9"];
    let reading = read(plate().table(700.0, 100.0, &[80.0; 3], &variants));
    assert_eq!(
        (rows(&reading).len(), unread_codes(&reading)),
        (2, vec![codes::TABLE_NOT_UNDERSTOOD])
    );
}

#[test]
fn each_numbered_note_is_joined_across_its_lines() {
    let notes = "NOTES:\n1. INTERPRET PER ASME Y14.5-2018.\n2. ANODIZE PER MIL-A-8625, CLASS\n   \
                 2. MASK THE BORE.\n\n3.\n   a. MARK THE PART NUMBER.\n   b. BAG EACH PART.";
    let reading = read(plate().text(80.0, 600.0, notes));
    assert_eq!(
        rows(&reading)[2..],
        [
            "INTERPRET PER ASME Y14.5-2018.",
            "ANODIZE PER MIL-A-8625, CLASS 2. MASK THE BORE.",
            "MARK THE PART NUMBER.",
            "BAG EACH PART."
        ]
    );
    let notes = &reading.model.annotations[2..];
    assert!(notes[0].is_label_only && !notes[1].is_label_only);
    assert_eq!(notes[3].name.as_deref(), Some("Note 3b"));
    assert_eq!(reading.model.part.tolerancing_standard.as_deref(), Some("ASME Y14.5 2018"));
}

#[test]
fn a_flag_asks_for_what_its_note_says() {
    let mut page = plate();
    page.text(80.0, 600.0, "1. DEBURR ALL EDGES.").symbol(84.0, 635.0, Some(3), "2");
    page.text(110.0, 640.0, "KEEP FREE OF PAINT.");
    page.symbol(600.0, 300.0, Some(3), "2").leader(&[(585.0, 308.0), (500.0, 340.0)]);
    let reading = read(&page);
    assert_eq!(
        rows(&reading)[2..],
        ["KEEP FREE OF PAINT.", "DEBURR ALL EDGES.", "KEEP FREE OF PAINT."]
    );
    let is_label_only = [2, 4].map(|index| reading.model.annotations[index].is_label_only);
    assert_eq!(is_label_only, [false, true]);

    // Note 1 has no symbol, so this one may mean something else.
    page.symbol(600.0, 450.0, Some(6), "1");
    assert_eq!(unread_codes(&read(&page)), [codes::UNEXPLAINED_TEXT]);
}

#[test]
fn lines_of_text_may_stand_in_for_a_title_block() {
    let mut page = Page::blank();
    let caption =
        "Idler Shaft\nStainless Steel\nScale 2:1\nDimensions in inches\nGeneral tolerances ±.005";
    let reading = read(page.view(OUTLINE, &[("1.00", 144.0)]).text(700.0, 600.0, caption));
    assert_eq!(reading.model.part.name.as_deref(), Some("Idler Shaft"));
    assert_eq!(rows(&reading), ["1.00", "Stainless Steel"]);
    assert_eq!(statements(&reading), ["Dimensions in inches\nGeneral tolerances ±.005"]);
    assert_eq!(reading.length_units, [Unit::inch()]);
}

#[test]
fn an_export_notice_marks_the_part_and_a_repeated_note_is_listed_once() {
    let mut page = plate();
    page.text(80.0, 700.0, "THIS DATA IS SUBJECT TO THE ITAR (22 CFR 120).").text(
        80.0,
        600.0,
        "REMOVE ALL BURRS.",
    );
    let reading = read_pages(&[&page, &page]);
    assert_eq!(reading.model.part.security_marking.as_deref(), Some("ITAR"));
    assert_eq!(rows(&reading), ["70", "40", "REMOVE ALL BURRS.", "70", "40"]);
}

#[test]
fn callouts_are_ordered_by_view_and_know_its_outline() {
    let mut page = Page::framed();
    page.view(OUTLINE + Vec2::new(0.0, 330.0), &[("30", 100.0)]);
    page.view(OUTLINE + Vec2::new(500.0, -10.0), &[("20", 100.0)]).text(
        800.0,
        430.0,
        "SECTION A-A\nSCALE 2 : 1",
    );
    page.view(OUTLINE, &[("10", 100.0)]);
    let reading = read(&page);
    assert_eq!(rows(&reading), ["10", "20", "30"]);
    let view = callout_of(&reading.model.annotations[1]).view.clone().unwrap();
    assert_eq!(view.name.as_deref(), Some("SECTION A-A"));
    assert_eq!(view.bounds, SheetRect { left: 700.0, top: 240.0, right: 1000.0, bottom: 390.0 });
}

#[test]
fn the_unit_comes_from_a_statement_or_from_strong_evidence() {
    let unit_and_review = |dimensions: &[(&str, f64)], note: &str| {
        let reading = read(Page::framed().view(OUTLINE, dimensions).text(700.0, 600.0, note));
        (
            reading.length_units[0].name().to_owned(),
            callout_of(&reading.model.annotations[0]).review,
        )
    };
    let sure = |name: &str| (name.to_owned(), None);
    let assumed = |name: &str| (name.to_owned(), Some(ReviewReason::AssumedUnit));
    // At full size, 2 inches are 144 points.
    let inches = [("2.00", 144.0), ("3.00", 216.0)];
    let not_to_scale = [("2.00", 100.0), ("3.00", 271.0)];
    assert_eq!(unit_and_review(&not_to_scale, "DIMENSIONS ARE IN INCHES [MM]"), sure("in"));
    assert_eq!(unit_and_review(&not_to_scale, "ALL DIMENSIONS IN CM"), sure("cm"));
    assert_eq!(unit_and_review(&not_to_scale, ""), assumed("mm"));
    assert_eq!(unit_and_review(&inches, "SCALE: 1:1"), sure("in"));
    assert_eq!(unit_and_review(&inches, "SCALE: 1:1\nALL DIMENSIONS IN MM"), assumed("in"));
    assert_eq!(unit_and_review(&[("2,5", 100.0), ("3,125", 271.0)], ""), sure("mm"));
}

#[test]
fn a_recognized_value_that_is_far_off_scale_needs_review() {
    let dimensions = [("20", 20.0), ("40", 40.0), ("60", 60.0), ("30", 80.0)];
    let mut page = Page::framed();
    page.view(OUTLINE, &dimensions.map(|(text, length)| (text, length * MILLIMETER)));
    let reviews = |page: &Page| -> Vec<_> {
        read(page)
            .model
            .annotations
            .iter()
            .map(|annotation| callout_of(annotation).review)
            .collect()
    };
    assert_eq!(reviews(&page), [None; 4]);
    for glyph in &mut page.sheet.glyphs {
        glyph.source = hextag_sheet::GlyphSource::Paths;
    }
    assert_eq!(reviews(&page), [Some(ReviewReason::UncertainCharacter), None, None, None]);
}

#[test]
fn a_frame_under_a_size_takes_its_count_and_its_bonus() {
    let mut page = plate();
    page.text(600.0, 300.0, "4X ⌀8 ±0.1 THRU").leader(&[
        (595.0, 295.0),
        (570.0, 295.0),
        (480.0, 340.0),
    ]);
    page.frame(600.0, 305.0, &["⌖", "⌀0.2Ⓜ", "A"]);
    let reading = read(&page);
    assert_eq!(rows(&reading)[2..], ["4X ⌀8 ±0.1 THRU", "4X ⌖ | ⌀0.2 Ⓜ | A"]);
    let [size, frame] = [2, 3].map(|index| reading.model.annotations[index].id.clone());
    let stated = &reading.model.stated_sizes[0];
    assert_eq!(
        (&stated.size_annotation_ids, &stated.tolerance_annotation_ids),
        (&vec![size], &vec![frame])
    );
    assert_eq!(stated.material_side, Some(MaterialSide::Internal));
}

#[test]
fn a_count_that_no_callout_has_taken_puts_its_neighbor_in_doubt() {
    let reading = read(plate().sized_text(274.0, 201.0, 4.0, "4X INDIVIDUALLY"));
    let dimension = &reading.model.annotations[1];
    assert!(dimension.sites.len() == 4 || callout_of(dimension).review.is_some());
}

#[test]
fn a_frame_in_a_note_is_kept_in_a_form_that_parses() {
    let mut page = plate();
    page.text(80.0, 600.0, "1. DEBURR ALL EDGES.").text(80.0, 630.0, "2.").frame(
        100.0,
        615.0,
        &["⌓", "0.5", "D", "B"],
    );
    let reading = read(page.text(205.0, 630.0, "ALL OVER."));
    let frame_text = rows(&reading)[3].replace(" ALL OVER.", "");
    let frame = hextag_callout::parse_callout_or_note(&frame_text, &Unit::millimeter());
    assert_eq!(frame.facets[0].to_string(), "⌓ | 0.5 | D | B", "{frame_text}");
}

#[test]
fn a_callout_that_does_not_parse_is_unread_and_no_note() {
    let reading = read(Page::framed().view(OUTLINE, &[("⌀8 ±0.1 ±0.2", 200.0)]));
    assert_eq!(
        (rows(&reading), unread_codes(&reading)),
        (vec![], vec![codes::CALLOUT_NOT_UNDERSTOOD])
    );
}

#[test]
fn a_sheet_that_shows_more_than_was_read_says_so() {
    let reading = read(Page::framed().view(OUTLINE, &[]));
    assert_eq!(unread_codes(&reading), [codes::SHEET_WITHOUT_CALLOUTS]);

    let reading = read(plate().dimension([200.0, 500.0], 400.0, 500.0, ""));
    assert_eq!(unread_codes(&reading), [codes::DIMENSION_WITHOUT_TEXT]);

    let mut scan = Page::blank();
    scan.sheet.images.push(scan.sheet.size.to_rect());
    assert_eq!(unread_codes(&read(&scan)), [codes::SHEET_IS_PICTURE]);

    let mut redlined = plate();
    redlined.sheet.markups.push(Markup {
        kind: MarkupKind::Comment,
        bounds: OUTLINE,
        text: "now 71".into(),
    });
    assert_eq!(unread_codes(&read(&redlined)), [codes::MARKUP]);
}

#[test]
fn a_sheet_that_is_printed_sideways_is_read_the_same() {
    let mut page = plate();
    let upright = read(page.title_block("ISO 2768-m"));
    let turn = Affine::new([0.0, -1.0, 1.0, 0.0, 0.0, 1190.6]);
    page.sheet.size = Size::new(841.9, 1190.6);
    for glyph in &mut page.sheet.glyphs {
        (glyph.origin, glyph.direction) = (turn * glyph.origin, Vec2::new(0.0, -1.0));
        glyph.bounds = turn.transform_rect_bbox(glyph.bounds);
    }
    for path in &mut page.sheet.paths {
        path.path.apply_affine(turn);
        path.bounds = turn.transform_rect_bbox(path.bounds);
    }
    let sideways = read(&page);
    assert_eq!((rows(&sideways), &sideways.model.part), (rows(&upright), &upright.model.part));
    let [before, after] =
        [&upright, &sideways].map(|reading| callout_of(&reading.model.annotations[0]));
    assert_eq!(after.zone, before.zone);
    assert!((after.bounds.center().x - before.bounds.center().y).abs() < 0.01);
}

#[test]
fn a_dragged_box_gives_the_text_inside_it() {
    let reading = read(plate().text(700.0, 300.0, "POLISH THE BORE\nTO A MIRROR FINISH"));
    let drag = |left, top, right, bottom| {
        read_dragged_box(&reading.sheets[0], SheetRect { left, top, right, bottom })
    };
    let dimension = drag(240.0, 200.0, 280.0, 220.0);
    assert_eq!((dimension.text.as_str(), dimension.zone.as_deref()), ("40", Some("A1")));
    assert_eq!(dimension.view.unwrap().bounds.left, OUTLINE.x0);
    assert_eq!(drag(690.0, 280.0, 900.0, 330.0).text, "POLISH THE BORE TO A MIRROR FINISH");
    assert_eq!(drag(690.0, 280.0, 745.0, 303.0).text, "POLISH");
    let empty = drag(900.0, 500.0, 950.0, 520.0);
    assert_eq!((empty.text.as_str(), empty.bounds.right), ("", 950.0));
}
