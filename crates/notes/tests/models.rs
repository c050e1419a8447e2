//! The rows that the notes of a model become.

use std::sync::Arc;

use hextag_geometry::Vector;
use hextag_model::{
    Annotation, CalloutTie, DatumFeature, EqualFeatures, Feature, FeatureType, MeasurementSite,
    Model, Unit,
};
use hextag_notes::{ModelSource, PartFaces, interpret_notes};
use hextag_presentation::{
    AnnotationGraphic, AnnotationPlane, DepictedObject, DrawnText, GraphicLabel, LabelText,
};

/// A part with the faces `#1` to `#6`. Face `#1` is ten times the size of the others.
#[derive(Default)]
struct Source(Vec<AnnotationGraphic>, Vec<DrawnText>);

impl ModelSource for Source {
    fn graphics(&self) -> &[AnnotationGraphic] {
        &self.0
    }

    fn has_stroked_text(&self) -> bool {
        true
    }

    fn drawn_texts(&self) -> &[DrawnText] {
        &self.1
    }

    fn read_faces(&self) -> PartFaces {
        let face = |number: u32| Feature {
            id: format!("face #{number}"),
            position: Some(Vector([f64::from(number), 0.0, 0.0])),
            boundary_radius_mm: Some(if number == 1 { 50.0 } else { 5.0 }),
            ..Feature::default()
        };
        PartFaces { faces: (1..=6).map(face).collect(), ..PartFaces::default() }
    }
}

fn feature(face: u32) -> Arc<Feature> {
    Arc::new(Feature { id: format!("#{face}"), ..Feature::default() })
}

/// A dimension, a frame or a note, with an instance on each of `faces`.
fn callout(id: &str, text: &str, faces: &[u32]) -> Annotation {
    let facets =
        hextag_callout::parse_callout_or_note(text, &Unit::from_name("mm").unwrap()).facets;
    let sites = faces.iter().map(|&face| MeasurementSite::from_features(vec![feature(face)]));
    Annotation::new(id.to_owned(), 1, facets, sites.collect())
}

fn note(id: &str, text: &str, faces: &[u32]) -> Annotation {
    let facets = hextag_callout::CalloutOrNote::new_note(text, "").facets;
    Annotation { facets, ..callout(id, "X", faces) }
}

fn interpret(annotations: Vec<Annotation>, source: &Source) -> Model {
    let datum = DatumFeature {
        letter: "A".to_owned(),
        features: vec![feature(6)],
        is_referenced: true,
        ..DatumFeature::default()
    };
    let mut model = Model { annotations, datum_features: vec![datum], ..Model::default() };
    interpret_notes(&mut model, source);
    model
}

/// Each row with its faces, marked `GT` if it asks for nothing, and then the codes of the warnings.
fn describe(model: &Model) -> Vec<String> {
    let mut lines = Vec::new();
    for annotation in &model.annotations {
        let features = annotation.sites.iter().flat_map(|site| &site.features);
        let faces: String = features.map(|face| face.id.replace("face ", "")).collect();
        let class = if annotation.is_label_only { "GT " } else { "" };
        lines.push(format!("{class}{} {faces}", annotation.facets[0]).trim().to_owned());
    }
    lines.extend(model.warnings.iter().map(|warning| warning.code().to_owned()));
    lines
}

fn rows(annotations: Vec<Annotation>) -> Vec<String> {
    describe(&interpret(annotations, &Source::default()))
}

/// One line of text with letters 2 mm high, on the XY plane.
fn drawn(id: &str, x: f64, y: f64) -> AnnotationGraphic {
    let line = LabelText {
        text: "TEXT".into(),
        baseline_start: [x, y],
        letter_height: 2.0,
        max_width: None,
    };
    let [origin, right, up] = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]].map(Vector);
    AnnotationGraphic {
        depicted_objects: vec![DepictedObject::Annotation(id.to_owned())],
        plane: AnnotationPlane { origin, right, up },
        label: GraphicLabel { text_lines: vec![line], ..GraphicLabel::default() },
        ..AnnotationGraphic::default()
    }
}

#[test]
fn a_ballooned_block_gives_its_requirements_the_numbers_of_their_notes() {
    let mut block = note("n", "1. UNITS: MM\n2. DEBURR\n3. PAINT\n4. DELETED", &[]);
    block.source_identity.balloon = Some("PC811".to_owned());
    let model = interpret(vec![block], &Source::default());
    assert_eq!(describe(&model), ["GT UNITS: MM", "DEBURR", "PAINT", "GT DELETED"]);
    let balloons = model.annotations.iter().map(|note| note.source_identity.balloon.as_deref());
    assert_eq!(Vec::from_iter(balloons), [None, Some("PC811.2"), Some("PC811.3"), None]);
}

#[test]
fn a_flag_has_the_text_of_its_note() {
    let annotations =
        vec![note("n", "1. DEBURR\n2. MASK", &[]), note("f", "2", &[3, 4]), note("g", "7", &[5])];
    assert_eq!(rows(annotations), ["DEBURR", "GT MASK", "MASK #3#4", "7 #5", "note/bare-value"]);
}

#[test]
fn a_note_that_is_a_callout_has_limits_only_if_its_unit_is_sure() {
    let notes = || vec![note("r", "R0.3 MAX", &[2]), note("t", "10-32", &[3])];
    let has_limits = |annotations| -> Vec<_> {
        let model = interpret(annotations, &Source::default());
        model.annotations.iter().map(|row| row.facets[0].dimension().is_some()).collect()
    };
    assert_eq!(has_limits(notes()), [false, false]);
    assert_eq!(
        has_limits([notes(), vec![callout("d", "⌀8 ±0.1", &[4])]].concat()),
        [true, false, true]
    );
}

#[test]
fn text_joins_the_only_suitable_callout_on_its_features() {
    let annotations = vec![
        callout("d", "⌀8 ±0.1", &[2]),
        callout("p", "⌖ ⌀0.2 A", &[2]),
        callout("s", "⌓ 0.3", &[3]),
        note("1", "THRU", &[2]),
        note("2", "SEP REQT", &[2]),
        note("3", "2 SURFACES", &[3, 4]),
    ];
    assert_eq!(
        rows(annotations),
        ["⌀8 ±0.1 THRU #2", "⌖ | ⌀0.2 | A SEP REQT #2", "⌓ | 0.3 2 SURFACES #3#4"]
    );
}

#[test]
fn between_two_callouts_a_tie_or_the_drawing_decides_or_else_the_text_stays() {
    let annotations = |ties| {
        let text = Annotation { ties, ..note("t", "2 SURFACES", &[2, 3]) };
        vec![callout("a", "⏥ 0.1", &[2, 3]), callout("b", "⌓ 0.3", &[2, 3]), text]
    };
    let drawn_at = |y| {
        Source(vec![drawn("a", 0.0, 0.0), drawn("b", 0.0, 20.0), drawn("t", 0.0, y)], Vec::new())
    };
    let joined = ["⏥ | 0.1 #2#3", "⌓ | 0.3 2 SURFACES #2#3"];
    let unclear = ["⏥ | 0.1 #2#3", "⌓ | 0.3 #2#3", "2 SURFACES #2#3", "note/unclear-callout"];
    let tie = CalloutTie::Beside("b".to_owned());
    assert_eq!(describe(&interpret(annotations(vec![tie]), &drawn_at(-3.0))), joined);
    assert_eq!(describe(&interpret(annotations(vec![]), &drawn_at(17.0))), joined);
    assert_eq!(describe(&interpret(annotations(vec![]), &drawn_at(12.0))), unclear);
    let stacked =
        Source(vec![drawn("a", 0.0, 0.0), drawn("b", 0.0, 6.0), drawn("t", 0.0, 3.0)], Vec::new());
    assert_eq!(describe(&interpret(annotations(vec![]), &stacked)), unclear);
}

#[test]
fn text_beside_a_datum_goes_to_the_frames_that_refer_to_it() {
    let beside_datum =
        |id, text| Annotation { ties: vec![CalloutTie::Datum], ..note(id, text, &[6]) };
    let annotations = vec![
        callout("p", "⌖ ⌀0.2 A", &[2]),
        callout("f", "⏥ 0.1", &[6]),
        beside_datum("i", "INDIVIDUALLY"),
        beside_datum("s", "⌀12"),
    ];
    assert_eq!(
        rows(annotations),
        ["⌖ | ⌀0.2 | A DATUM A: INDIVIDUALLY #2", "⏥ | 0.1 #6", "GT ⌀12 #6"]
    );
}

#[test]
fn dimensions_that_share_one_callout_are_one_row() {
    let copy = |id, text, face| Annotation {
        ties: vec![CalloutTie::Repeats("a".to_owned())],
        ..callout(id, text, &[face])
    };
    let annotations =
        vec![callout("a", "R2 ±0.1", &[2]), copy("b", "R2 ±0.1", 3), copy("c", "R3 ±0.1", 4)];
    assert_eq!(rows(annotations), ["R2 ±0.1 #2#3", "R3 ±0.1 #4"]);
}

#[test]
fn a_general_profile_is_on_the_faces_that_nothing_else_locates() {
    let mut depth = callout("depth", "↧5 ±0.1", &[1]);
    depth.sites[0].features.push(feature(2));
    let others = vec![
        depth,
        callout("profile", "⌓ 0.2 A", &[3]),
        callout("form", "⏥ 0.1", &[4]),
        callout("datum", "⏥ 0.1", &[6]),
    ];
    let last_row = |more: Vec<Annotation>| rows([others.clone(), more].concat())[4..].join("; ");
    let default = "⌓ | 0.5 | A UNLESS OTHERWISE SPECIFIED #1#4#5";
    let frame = || callout("g", "⌓ 0.5 A", &[]);
    let scope = || note("n", "APPLIES TO ALL UNTOLERANCED SURFACES.", &[]);
    assert_eq!(last_row(vec![frame(), scope()]), default);
    let sentence = "UNLESS OTHERWISE SPECIFIED, ALL SURFACES ARE ⌓ 0.5 A.";
    assert_eq!(last_row(vec![note("n", sentence, &[])]), default);
    assert_eq!(
        last_row(vec![callout("g", "⌓ 0.5 A ALL OVER", &[1])]),
        "⌓ | 0.5 | A ALL OVER #1#2#4#5#6"
    );
    assert!(last_row(vec![scope()]).ends_with("SURFACES.; note/frame-not-found"));
    let limited = "⌓ 0.5 A APPLIES TO ALL UNTOLERANCED CAST SURFACES";
    assert_eq!(last_row(vec![note("n", limited, &[])]), limited);
}

#[test]
fn a_label_that_no_callout_mentions_has_a_warning() {
    let label = |id, text| Annotation { is_label_only: true, ..note(id, text, &[5]) };
    let annotations = vec![
        callout("p", "⌓ 0.2", &[2]),
        note("t", "C ↔ D", &[2]),
        label("c", "C"),
        label("e", "E"),
    ];
    let model = interpret(annotations, &Source::default());
    let warnings = model.warnings.iter().map(|warning| (warning.code(), warning.annotation_id()));
    assert_eq!(Vec::from_iter(warnings), [("note/unused-label", Some("e"))]);
}

#[test]
fn letters_that_are_drawn_outside_a_frame_have_a_warning() {
    let letter = |x: f64, y: f64| {
        [[0.0, 0.0], [0.0, 2.0], [0.7, 1.0], [1.4, 2.0], [1.4, 0.0]]
            .map(|[u, v]| [x + u, y + v])
            .to_vec()
    };
    let warnings = |letters_below: u32| {
        let frame = vec![[0.0, 0.0], [12.0, 0.0], [12.0, 4.0], [0.0, 4.0], [0.0, 0.0]];
        let mut polylines = vec![frame, letter(1.0, 1.0), letter(4.0, 1.0), letter(7.0, 1.0)];
        polylines.extend((0..letters_below).map(|n| letter(2.0 * f64::from(n), -3.0)));
        let label = GraphicLabel { polylines, ..GraphicLabel::default() };
        let source = Source(vec![AnnotationGraphic { label, ..drawn("p", 0.0, 0.0) }], Vec::new());
        describe(&interpret(vec![callout("p", "⌓ 0.2", &[2])], &source)).split_off(1)
    };
    assert_eq!((warnings(0), warnings(5)), (vec![], vec!["note/text-only-drawn".to_owned()]));
}

/// The codes of the warnings about one callout, which is drawn as `text`.
fn drawn_text_warnings(annotation: Annotation, text: &str) -> Vec<String> {
    let drawn = DrawnText { object_id: Some("a".to_owned()), line_number: 1, text: text.into() };
    describe(&interpret(vec![annotation], &Source(Vec::new(), vec![drawn]))).split_off(1)
}

#[test]
fn drawn_text_that_differs_from_the_data_has_a_warning() {
    let cases: [(&str, &str, &[&str]); 12] = [
        ("⌀8 ±0.08", "⌀ 8.00 ±0,08", &[]),
        ("⌀8 ±0.08", "⌀ 8.08 7.92", &[]),
        ("⌀12.7 ±0.254", "⌀12.70 ±0.25 [.500 ±.010]", &[]),
        ("⌀6.35 ±0.1", "⌀1/4 REF", &[]),
        ("⌖ ⌀0.2 Ⓜ A", "⌖ ⌀0.200Ⓜ A", &[]),
        ("⌓ 0.2 A SEP REQT", "⌓ 0.2 A sep reqt", &[]),
        ("⌀8 ±0.08", "⌀8 ±0.02", &["note/drawn-value-differs"]),
        ("⌀8 ±0.08", "4X ⌀8 ±0.08", &["note/drawn-value-differs"]),
        ("⏥ 0.2", "⏥ 0.1", &["note/drawn-value-differs"]),
        ("⌖ ⌀0.2 Ⓜ A", "⌖ ⌀0.2 A", &["note/drawn-value-differs"]),
        ("⌖ ⌀0.2 A", "⌖ ⌀0.2 A SEP REQT", &["note/text-only-drawn"]),
        ("⌓ 0.2 A", "⌓ 0.2 A C↔D", &["note/text-only-drawn"]),
    ];
    for (stated, drawn, codes) in cases {
        assert_eq!(drawn_text_warnings(callout("a", stated, &[2]), drawn), codes, "{drawn}");
    }
}

#[test]
fn a_pattern_that_is_drawn_without_its_count_shows_that_text_was_dropped() {
    let warnings = |drawn| drawn_text_warnings(callout("a", "⌀8 ±0.1", &[2, 3]), drawn);
    assert_eq!(warnings("⌀8 ±0.1"), ["note/text-dropped"]);
    assert_eq!(warnings("2X ⌀8 ±0.1"), [""; 0]);
}

#[test]
fn a_free_state_tolerance_needs_a_note() {
    let flatness = || callout("a", "⏥ 0.2 Ⓕ", &[2]);
    assert_eq!(rows(vec![flatness()]).split_off(1), ["note/notes-missing"]);
    assert_eq!(rows(vec![flatness(), note("n", "CLAMP ON DATUM A.", &[])]).len(), 2);
}

#[test]
fn a_count_is_suspected_unless_the_picture_has_no_room_for_it() {
    let is_suspected = |character_count: u32| {
        let letter = |number: u32| {
            let corners = [[0.0, 0.0], [0.0, 2.0], [0.7, 1.0], [1.4, 2.0], [1.4, 0.0]];
            corners.map(|[x, y]| [x + 2.0 * f64::from(number), y]).to_vec()
        };
        let polylines = (0..character_count).map(letter).collect();
        let label = GraphicLabel { polylines, ..GraphicLabel::default() };
        let source = Source(vec![AnnotationGraphic { label, ..drawn("a", 0.0, 0.0) }], Vec::new());
        let mut diameter = callout("a", "⌀12.0 ±0.25", &[2]);
        Arc::make_mut(&mut diameter.sites[0].features[0]).feature_type = FeatureType::Cylinder;
        let mut model = Model { annotations: vec![diameter], ..Model::default() };
        model.shape_summary.equal_features.push(EqualFeatures {
            annotation_id: "a".to_owned(),
            line_number: 1,
            stated_count: 1,
            sites: vec![vec![feature(3)]],
        });
        interpret_notes(&mut model, &source);
        !model.shape_summary.equal_features.is_empty()
    };
    // Without its point, `⌀12±0.25` has seven characters. Fewer show that some were not made out.
    assert_eq!([0, 6, 7, 9].map(is_suspected), [true, true, false, true]);
}
