//! Callouts and balloons last through revisions, merges, an undo and the tagged QIF.

use hextag::{ConfirmSelection, PartVerdict, ReviseOptions};
use hextag_ledger::Ledger;
use hextag_samples::scanned_drawing;

use super::{LEDGER, TaggedDrawing, plate_in_doubtful_unit, plate_revision_b};

fn read_ledger(plate: &TaggedDrawing, name: &str) -> Ledger {
    Ledger::from_json(&plate.folder.read(name)).unwrap()
}

#[test]
fn a_moved_balloon_stays_put_and_changes_no_requirement() {
    let plate = TaggedDrawing::plate();
    plate.project.release(LEDGER, "A").unwrap();
    plate.measure("1", "80.08");
    let width = plate.callout("80").tag;
    plate.project.move_balloon(LEDGER, &width, [330.0, 90.0]).unwrap();
    assert!(read_ledger(&plate, LEDGER).earlier_revisions.is_empty());
    assert!(plate.project.move_balloon(LEDGER, &width, [330.0, 900.0]).is_err());

    let before = plate.folder.read(LEDGER);
    plate.project.revise(LEDGER, "plate.pdf", &ReviseOptions::new()).unwrap();
    assert_eq!(plate.folder.read(LEDGER), before);

    plate.folder.write("b.pdf", plate_revision_b("80 ±0.05"));
    let height_uuid = plate.callout("40").uuid;
    let changes =
        plate.project.revise(LEDGER, "b.pdf", &ReviseOptions::new().undecided_as_new()).unwrap();
    assert!(changes.is_written());
    assert_eq!(plate.callout("40").uuid, height_uuid);
    assert!(plate.callouts().iter().all(|callout| callout.balloon.is_some()));
    assert_eq!(plate.verdicts(), [PartVerdict::Pass]);
    let ledger = read_ledger(&plate, LEDGER);
    let mut revision_a = ledger.revision_named("A").unwrap().ledger.bill.sheet_callouts();
    let (_, callout) = revision_a.find(|(one, _)| one.tag.to_string() == width).unwrap();
    assert_eq!((callout.text.as_str(), callout.balloon), ("80 ±0.1", Some([330.0, 90.0].into())));
}

#[test]
fn a_merge_takes_the_balloons_and_the_reviews_of_both_sides() {
    let plate = TaggedDrawing::new(plate_in_doubtful_unit().into_pdf());
    plate.copy_ledger("base.json");
    plate.copy_ledger("theirs.json");
    let project = &plate.project;
    project.move_balloon(LEDGER, "PC001", [500.0, 60.0]).unwrap();
    project.move_balloon(LEDGER, "PC002", [500.0, 90.0]).unwrap();
    project.move_balloon("theirs.json", "PC001", [600.0, 60.0]).unwrap();
    project.move_balloon("theirs.json", "PC003", [600.0, 120.0]).unwrap();
    project.confirm_requirements("theirs.json", &ConfirmSelection::All, "as printed").unwrap();
    assert!(project.merge("base.json", LEDGER, "theirs.json").unwrap().conflicts.is_empty());
    let merged =
        plate.callouts().into_iter().map(|one| (one.balloon.unwrap(), one.review.is_some()));
    let expected = [[500.0, 60.0], [500.0, 90.0], [600.0, 120.0]].map(|center| (center, false));
    assert_eq!(Vec::from_iter(merged), expected);
}

#[test]
fn a_merge_follows_characteristics_that_one_side_has_renumbered() {
    let plate = TaggedDrawing::plate();
    plate.copy_ledger("base.json");
    plate.copy_ledger("theirs.json");
    let last = plate.callouts().remove(2);
    plate.project.remove_callouts(LEDGER, &["PC001"], None).unwrap();
    plate.project.renumber_callouts(LEDGER, None).unwrap();
    plate.project.set_augmentations("theirs.json", "<PC003> >CR:S>", &Default::default()).unwrap();
    assert!(plate.project.merge("base.json", LEDGER, "theirs.json").unwrap().conflicts.is_empty());
    let bill = plate.project.open_bill(LEDGER).unwrap();
    assert_eq!(bill.find(&last.uuid)[0].characteristic.designator(), "<PC002> >CR:S>");
}

#[test]
fn an_undo_puts_back_tags_balloons_and_settings() {
    let plate = TaggedDrawing::new(plate_in_doubtful_unit().into_pdf());
    let before = read_ledger(&plate, LEDGER);
    plate.project.move_balloon(LEDGER, "PC002", [500.0, 60.0]).unwrap();
    plate.project.set_drawing_unit(LEDGER, &"in".parse().unwrap(), "asked").unwrap();
    plate.project.remove_callouts(LEDGER, &["PC001"], None).unwrap();
    plate.project.renumber_callouts(LEDGER, None).unwrap();
    let mut ledger = read_ledger(&plate, LEDGER);
    ledger.undo(before.clone()).unwrap();
    assert_eq!(ledger.bill, before.bill);
}

#[test]
fn the_tagged_qif_has_callouts_reviews_and_unread_places() {
    let sketch = plate_in_doubtful_unit();
    for pdf in [sketch.with_text([600.0, 110.0], "7/+/3").into_pdf(), scanned_drawing()] {
        let plate = TaggedDrawing::new(pdf);
        let added = plate.add([600.0, 200.0, 660.0, 215.0], "2X R3 ±0.2");
        plate.project.move_balloon(LEDGER, &added.tag, [700.0, 200.0]).unwrap();
        plate
            .project
            .confirm_requirements(LEDGER, &ConfirmSelection::Tags(vec!["PC001".into()]), "seen")
            .unwrap();
        plate.project.export(LEDGER, "sent.qif", &Default::default()).unwrap();
        let [ledger, qif] = [LEDGER, "sent.qif"].map(|source| {
            let bill = plate.project.open_bill(source).unwrap();
            assert_eq!(bill.unread_callouts().len(), 1);
            serde_json::json!([bill.callouts(), bill.unread_callouts()])
        });
        assert_eq!(qif, ledger);
    }
}
