//! Adding, removing, joining, splitting and renumbering callouts.

use hextag::{NewCallout, SheetArea};
use hextag_samples::{DrawingSketch, PLATE_WIDTH_BOX};

use super::{LEDGER, TaggedDrawing};

fn tags_and_texts(plate: &TaggedDrawing) -> Vec<String> {
    plate.callouts().iter().map(|callout| format!("{} {}", callout.tag, callout.text)).collect()
}

#[test]
fn a_box_stands_for_the_unread_text_in_it_until_it_is_removed() {
    let sketch = DrawingSketch::plate().with_text([600.0, 110.0], "7/+/3");
    let plate = TaggedDrawing::new(sketch.with_text([600.0, 210.0], "9/+/4").into_pdf());
    let unread_count = || plate.project.open_bill(LEDGER).unwrap().unread_callouts().len();
    assert_eq!(unread_count(), 2);
    let added = plate.add([595.0, 98.0, 645.0, 114.0], "7 ±0.3");
    assert_eq!((unread_count(), added.zone.as_deref()), (1, Some("A4")));
    plate.project.remove_callouts(LEDGER, &[added.tag], None).unwrap();
    assert_eq!(unread_count(), 2);

    // Reading the same text from a box makes it no better understood.
    let edited = plate.project.add_callout(LEDGER, &NewCallout::new(added.area)).unwrap();
    assert!(edited.added_callouts[0].review.is_some());
}

#[test]
fn a_box_is_read_and_says_if_its_callout_is_listed_already() {
    let plate = TaggedDrawing::plate();
    let add = |sheet, corners| {
        plate.project.add_callout(LEDGER, &NewCallout::new(SheetArea::new(sheet, corners)))
    };
    let edited = add(1, PLATE_WIDTH_BOX).unwrap();
    assert_eq!(edited.added_callouts[0].requirement, "80 ±0.1");
    assert_eq!(edited.warnings[0].code(), "sheet/callout-in-box");

    for (sheet, corners, code) in [
        (1, [600.0, 100.0, 660.0, 115.0], "sheet/nothing-read"),
        (1, [900.0, 100.0, 960.0, 115.0], "sheet/outside-sheet"),
        (1, [f64::NAN, 100.0, 660.0, 115.0], "sheet/outside-sheet"),
        (2, PLATE_WIDTH_BOX, "sheet/unknown-sheet"),
    ] {
        assert_eq!(add(sheet, corners).unwrap_err().diagnostic().code(), code);
    }
}

#[test]
fn joined_and_split_callouts_get_new_tags_and_keep_their_criticality() {
    let plate = TaggedDrawing::plate();
    let width = plate.callout("80").tag;
    plate
        .project
        .set_augmentations(LEDGER, &format!("<{width}> >CR:S>"), &Default::default())
        .unwrap();
    let pieces = plate.project.split_callout(LEDGER, &width, &["80", "R2 MAX"], None).unwrap();
    let [first, second] = &pieces.added_callouts[..] else { panic!("{pieces:?}") };
    assert_eq!([&first.tag, &second.tag], ["PC004", "PC005"]);
    assert_ne!(first.balloon, second.balloon);

    plate.project.release(LEDGER, "A").unwrap();
    let join =
        |reason| plate.project.join_callouts(LEDGER, &["PC004", "PC005"], Some("80 ±0.1"), reason);
    assert_eq!(join(None).unwrap_err().diagnostic().code(), "ledger/reason-required");
    let joined = join(Some("one callout")).unwrap();
    assert!(
        joined.history_events[2]
            .description()
            .ends_with("joined from <PC004> and <PC005>; one callout")
    );
    let bill = plate.project.open_bill(LEDGER).unwrap();
    assert_eq!(bill.find("PC006")[0].characteristic.designator(), "<PC006> >CR:S>");
}

#[test]
fn renumbering_closes_gaps_until_the_numbers_are_in_use() {
    let plate = TaggedDrawing::plate();
    let as_tagged = tags_and_texts(&plate);
    let first = plate.callouts().remove(0);
    plate.project.remove_callouts(LEDGER, &[&first.tag], None).unwrap();
    let area = first.area;
    let added = plate.add([area.left, area.top, area.right, area.bottom], &first.text);
    assert_eq!(added.tag, "PC004");
    plate.project.renumber_callouts(LEDGER, None).unwrap();
    assert_eq!(tags_and_texts(&plate), as_tagged);
    assert_eq!(plate.callouts()[0].uuid, added.uuid);
    // The history of a tag is that of its characteristic, and not of its number.
    let history = plate.project.history(LEDGER, Some("PC001")).unwrap();
    let descriptions = Vec::from_iter(history.iter().map(|event| event.description()));
    assert!(descriptions[1].starts_with("added <PC001>"), "{descriptions:?}");

    plate.copy_ledger("released.hextag.json");
    plate.project.release("released.hextag.json", "A").unwrap();
    assert!(plate.project.renumber_callouts("released.hextag.json", None).is_err());
    plate.measure("1", "80");
    let error = plate.project.renumber_callouts(LEDGER, None).unwrap_err();
    assert_eq!(error.diagnostic().code(), "sheet/balloons-in-use");
}
