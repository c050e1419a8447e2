//! Tests of matching drawings, on sheets that are built in code. A callout keeps its id in both
//! revisions, which matching must not look at, so the ids are the truth.

use std::sync::Arc;

use hextag_callout::parse_callout_or_note;
use hextag_model::{
    Annotation, MeasurementSite, Model, SheetCallout, SheetPoint, SheetRect, SheetView, Unit,
};

use crate::ledger::{Ledger, ModelFile};
use crate::matching::{MatchDecisions, match_revisions};
use crate::numbering::Numbering;
use crate::revise::RevisionSource;

/// A view of 200 × 100 points, with its top left corner here.
#[derive(Clone, Copy)]
struct View {
    sheet_number: u32,
    left: f64,
    top: f64,
    scale: f64,
}

const FRONT: View = View { sheet_number: 1, left: 100.0, top: 100.0, scale: 1.0 };
const SIDE: View = View { left: 500.0, ..FRONT };

/// A callout, in coordinates from its view's corner.
#[derive(Clone)]
struct Callout {
    id: String,
    text: String,
    center: (f64, f64),
    anchors: Vec<(f64, f64)>,
}

/// A horizontal dimension between two points of the view's top edge, in the `row`th row above it.
fn dimension(id: &str, text: &str, from: f64, to: f64, row: f64) -> Callout {
    let anchors = vec![(from, 0.0), (to, 0.0)];
    Callout { id: id.into(), text: text.into(), center: (from.midpoint(to), -15.0 * row), anchors }
}

fn text_at(id: &str, text: &str, x: f64, y: f64) -> Callout {
    Callout { id: id.into(), text: text.into(), center: (x, y), anchors: Vec::new() }
}

fn drawing(file_hash: &str, views: &[(View, Vec<Callout>)]) -> Ledger {
    let mut model = Model::default();
    for (view, callouts) in views {
        let on_sheet =
            |(x, y)| SheetPoint { x: view.left + view.scale * x, y: view.top + view.scale * y };
        let corner = on_sheet((200.0, 100.0));
        let bounds =
            SheetRect { left: view.left, top: view.top, right: corner.x, bottom: corner.y };
        for callout in callouts {
            let SheetPoint { x, y } = on_sheet(callout.center);
            let parsed = parse_callout_or_note(&callout.text, &Unit::millimeter());
            let sites = vec![MeasurementSite::default(); parsed.repeat_count];
            let mut annotation = Annotation::new(callout.id.clone(), 0, parsed.facets, sites);
            annotation.sheet_callout = Some(Arc::new(SheetCallout {
                sheet_number: view.sheet_number,
                bounds: SheetRect {
                    left: x - 10.0,
                    top: y - 4.0,
                    right: x + 10.0,
                    bottom: y + 4.0,
                },
                text: callout.text.clone(),
                view: Some(SheetView { name: None, bounds }),
                anchors: callout.anchors.iter().copied().map(on_sheet).collect(),
                balloon: (file_hash == "old").then_some(SheetPoint { x: x - 20.0, y }),
                ..SheetCallout::default()
            }));
            model.annotations.push(annotation);
        }
    }
    let file = ModelFile { sha256: file_hash.into(), ..ModelFile::default() };
    Ledger::from_model(model, file, Numbering::default())
}

/// The ids of the old callouts, by what became of them.
#[derive(Debug, Default)]
struct Outcome {
    carried: Vec<String>,
    wrong: Vec<String>,
    asked: Vec<String>,
    removed: Vec<String>,
}

fn compare(old: &[(View, Vec<Callout>)], new: &[(View, Vec<Callout>)]) -> Outcome {
    let (old, new) = (drawing("old", old), drawing("new", new));
    let matching = match_revisions(&old, &new, &MatchDecisions::default()).unwrap();
    let mut outcome = Outcome::default();
    for (index, annotation) in matching.old_annotations.iter().enumerate() {
        let id = annotation.annotation_id();
        let list = match &matching.link_by_old_index[index] {
            Some(link) if matching.new_annotations[link.new_index].annotation_id() == id => {
                &mut outcome.carried
            }
            Some(_) => &mut outcome.wrong,
            None if matching.candidates_by_old_index.contains_key(&index) => &mut outcome.asked,
            None => &mut outcome.removed,
        };
        list.push(id.to_owned());
    }
    outcome
}

/// A shaft whose two ends are dimensioned alike.
fn shaft() -> Vec<Callout> {
    vec![
        dimension("left step", "2", 0.0, 20.0, 1.0),
        dimension("right step", "2", 180.0, 200.0, 1.0),
        dimension("length", "20", 0.0, 200.0, 2.0),
    ]
}

#[test]
fn equal_values_follow_their_view_to_another_place_sheet_or_scale() {
    // The first shift puts the left step where the right one was.
    let shifted = View { left: 280.0, ..FRONT };
    for view in [shifted, View { sheet_number: 2, ..SIDE }, View { scale: 2.0, ..SIDE }] {
        let outcome = compare(&[(FRONT, shaft())], &[(view, shaft())]);
        assert_eq!(outcome.carried.len(), 3, "{outcome:?}");
    }
}

#[test]
fn dimensions_that_trade_values_keep_their_places() {
    let steps = |left, right| {
        let mut callouts = shaft();
        (callouts[0].text, callouts[1].text) = (String::from(left), String::from(right));
        [(FRONT, callouts)]
    };
    let outcome = compare(&steps("2.25 ±0.1", "2.15 ±0.1"), &steps("2.15 ±0.1", "2.25 ±0.1"));
    assert_eq!(outcome.carried.len(), 3, "{outcome:?}");
}

#[test]
fn an_equal_value_on_another_feature_is_a_question() {
    let (mut old, mut new) = (shaft(), shaft());
    old.remove(1);
    new.remove(0);
    let outcome = compare(&[(FRONT, old)], &[(FRONT, new)]);
    assert_eq!(outcome.asked, ["left step"], "{outcome:?}");
}

#[test]
fn of_two_equal_views_the_one_that_stays_keeps_its_tags() {
    let mut copy = shaft();
    for callout in &mut copy {
        callout.id += " of the copy";
    }
    let outcome = compare(&[(FRONT, copy), (SIDE, shaft())], &[(SIDE, shaft())]);
    assert_eq!((outcome.carried.len(), outcome.removed.len()), (3, 3), "{outcome:?}");
}

#[test]
fn equal_frames_follow_the_sizes_that_they_stand_under() {
    let sizes_with_frames = |first_x, second_x| {
        let mut callouts = shaft();
        for (name, size, x) in [("bore", "⌀9 ±0.02", first_x), ("seat", "⌀7 ±0.02", second_x)]
        {
            callouts.push(text_at(name, size, x, 130.0));
            callouts.push(text_at(&format!("{name} frame"), "◎|⌀0.02|A", x, 140.0));
        }
        [(FRONT, callouts)]
    };
    let outcome = compare(&sizes_with_frames(20.0, 150.0), &sizes_with_frames(150.0, 20.0));
    assert_eq!(outcome.carried.len(), 7, "{outcome:?}");
}

#[test]
fn notes_are_matched_by_their_words_when_one_is_put_in() {
    let old = vec![
        text_at("edges", "1. BREAK ALL SHARP EDGES", 0.0, 300.0),
        text_at("finish", "2. ANODIZE BLACK AFTER MACHINING", 0.0, 312.0),
    ];
    let new = vec![
        text_at("clean", "1. DEGREASE BEFORE PACKING", 0.0, 300.0),
        text_at("edges", "2. BREAK ALL SHARP EDGES", 0.0, 312.0),
        text_at("finish", "3. ANODIZE CLEAR AFTER MACHINING", 0.0, 324.0),
    ];
    assert_eq!(compare(&[(FRONT, old)], &[(FRONT, new)]).carried.len(), 2);
}

#[test]
fn a_balloon_moves_with_its_callout() {
    let (old, new) = (drawing("old", &[(FRONT, shaft())]), drawing("new", &[(SIDE, shaft())]));
    let revised = old.revise(RevisionSource::Ledger(&new), &MatchDecisions::default()).unwrap();
    let facets = revised
        .ledger
        .bill
        .characteristics
        .iter()
        .flat_map(|characteristic| &characteristic.facets);
    let length = facets.into_iter().find(|facet| facet.annotation_id == "length").unwrap();
    // The callout's middle is at (500 + 100, 100 - 30), and the balloon was 20 to the left of it.
    assert_eq!(
        length.sheet_callout.as_ref().unwrap().balloon,
        Some(SheetPoint { x: 580.0, y: 70.0 })
    );
}

/// Dimensions on a grid of 10 points, each with its true length, so that values repeat often.
fn random_view(random: &mut fastrand::Rng, name: &str, count: u32) -> Vec<Callout> {
    let mut callouts: Vec<Callout> = Vec::new();
    for row in 1..=count {
        let from = random.u32(0..16);
        let length = random.u32(1..5);
        let (start, end) = (f64::from(10 * from), f64::from(10 * (from + length)));
        let callout =
            dimension(&format!("{name} {row}"), &length.to_string(), start, end, row.into());
        if callouts.iter().all(|other| other.anchors != callout.anchors) {
            callouts.push(callout);
        }
    }
    callouts
}

#[test]
fn random_revisions_carry_no_tag_to_another_callout() {
    let (mut kept_count, mut carried_count) = (0, 0);
    for seed in 0..120 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut old, mut new) = (Vec::new(), Vec::new());
        for (view, name) in [(FRONT, "front"), (SIDE, "side")] {
            let mut callouts = random_view(&mut random, name, 12);
            let added = callouts.split_off(callouts.len() - 2);
            old.push((view, callouts.clone()));
            callouts.retain(|_| random.u32(0..8) > 0);
            kept_count += callouts.len();
            for callout in &mut callouts {
                match random.u32(0..8) {
                    0 => callout.text += " ±0.05",
                    1 => callout.center = (random.f64() * 200.0, 120.0 + random.f64() * 100.0),
                    2 => {
                        callout.text += ".2";
                        callout.anchors[1].0 += 2.0;
                    }
                    _ => {}
                }
            }
            callouts.extend(added);
            random.shuffle(&mut callouts);
            let shift = if random.bool() { 10.0 * f64::from(random.i32(-9..9)) } else { 0.0 };
            new.push((View { left: view.left + shift, ..view }, callouts));
        }
        let outcome = compare(&old, &new);
        assert!(outcome.wrong.is_empty(), "seed {seed}: {outcome:?}");
        carried_count += outcome.carried.len();
    }
    assert!(carried_count * 100 >= kept_count * 95, "{carried_count} of {kept_count}");
}
