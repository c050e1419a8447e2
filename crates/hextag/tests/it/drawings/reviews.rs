//! A reading that is not sure passes nothing until a person has looked at it.

use hextag::PartVerdict::{Fail, Incomplete, Pass};
use hextag::{ConfirmSelection, CorrectedRequirement, Correction, ReviseOptions};

use super::{LEDGER, TaggedDrawing, plate_in_doubtful_unit, plate_revision_b};
use crate::support::list;

fn correction(text: &str) -> Correction {
    Correction::Requirement(CorrectedRequirement::new(text))
}

#[test]
fn a_pass_and_a_release_wait_for_every_review() {
    let plate = TaggedDrawing::new(plate_in_doubtful_unit().into_pdf());
    let bill = plate.json(LEDGER);
    assert_eq!(list(&bill["characteristics"])[0]["review_code"], "review/assumed-unit");
    plate.measure("1", "80.05");
    let [width, height, holes] = ["80", "40", "⌀"].map(|text| plate.callout(text).tag);
    plate
        .project
        .confirm_requirements(LEDGER, &ConfirmSelection::Tags(vec![height, holes]), "mm")
        .unwrap();
    assert_eq!(plate.verdicts(), [Incomplete]);
    let options = hextag::CheckOptions::new().only_rules(["mbc/unread"]);
    assert_eq!(plate.project.check(&[LEDGER], &options).unwrap().findings.len(), 1);
    let error = plate.project.release(LEDGER, "A").unwrap_err();
    assert_eq!(error.diagnostic().code(), "ledger/unreviewed-callouts");

    plate.project.correct(LEDGER, &width, &correction("80 ±0.2"), "as printed").unwrap();
    assert_eq!(plate.verdicts(), [Pass]);
    plate.project.correct(LEDGER, &width, &Correction::Revert, "a mistake").unwrap();
    assert_eq!(plate.verdicts(), [Incomplete]);
    // Typing what was read is a review too.
    plate.project.correct(LEDGER, &width, &correction("80 ±0.1"), "as printed").unwrap();
    assert_eq!(plate.verdicts(), [Pass]);
    plate.project.release(LEDGER, "A").unwrap();
}

#[test]
fn an_uncertain_reference_dimension_holds_the_part() {
    let plate = TaggedDrawing::plate();
    let tags = [("(12", 100.0), (")", 130.0)]
        .map(|(text, y)| plate.add([600.0, y, 640.0, y + 12.0], text).tag);
    let joined =
        plate.project.join_callouts(LEDGER, &tags, None, None).unwrap().added_callouts.remove(0);
    assert!(joined.tag.starts_with("GT") && joined.review.is_some(), "{joined:?}");
    plate.measure("1", "80");
    assert_eq!(plate.verdicts(), [Incomplete]);
    plate.project.confirm_requirements(LEDGER, &ConfirmSelection::All, "as printed").unwrap();
    assert_eq!(plate.verdicts(), [Pass]);
}

#[test]
fn setting_the_unit_judges_stored_parts_again_and_keeps_identities() {
    let plate = TaggedDrawing::new(plate_in_doubtful_unit().into_pdf());
    plate.measure("1", "80.05");
    plate.measure("2", "80.15");
    let identities =
        || Vec::from_iter(plate.callouts().into_iter().map(|one| (one.tag, one.uuid, one.balloon)));
    let before = identities();
    assert_eq!(plate.verdicts(), [Incomplete, Fail]);
    plate.project.set_drawing_unit(LEDGER, &"in".parse().unwrap(), "asked the designer").unwrap();
    assert_eq!(plate.verdicts(), [Pass, Fail]);
    assert_eq!(identities(), before);

    // A callout that was typed in inches does not follow the drawing to millimeters unseen.
    let added = plate.add([600.0, 100.0, 660.0, 115.0], "15 ±0.1");
    plate.project.set_drawing_unit(LEDGER, &"mm".parse().unwrap(), "asked again").unwrap();
    // The files named no unit, so nothing shows which one their values are in now.
    assert_eq!(plate.verdicts(), [Incomplete, Incomplete]);
    assert_eq!(plate.callout("15").uuid, added.uuid);
    assert_eq!(plate.callout("15").review.unwrap().reason_code, "review/assumed-unit");
    assert!(plate.callout("80").review.is_none());
}

#[test]
fn the_unit_of_a_new_revision_outweighs_the_one_that_was_given() {
    let plate = TaggedDrawing::new(plate_in_doubtful_unit().into_pdf());
    plate.project.set_drawing_unit(LEDGER, &"in".parse().unwrap(), "as stated").unwrap();
    plate.folder.write("b.pdf", plate_revision_b("80 ±0.1"));
    let options = ReviseOptions::new().undecided_as_new().allow_other_part();
    plate.project.revise(LEDGER, "b.pdf", &options).unwrap();
    let bill = plate.project.open_bill(LEDGER).unwrap();
    let width = bill.find(&plate.callout("80").tag)[0].characteristic;
    assert_eq!(width.instances().next().unwrap().unit().unwrap().name(), "mm");
}

#[test]
fn a_corrected_glyph_changes_each_callout_that_has_it() {
    let plate = TaggedDrawing::new(
        hextag_samples::DrawingSketch::plate()
            .with_leader([242.0, 254.0], [250.0, 400.0], "⌀5 ±0.1")
            .into_pdf(),
    );
    let before = plate.callouts();
    let drawing = plate.project.open_drawing(LEDGER).unwrap();
    let mut shapes = drawing.glyph_shapes(plate.callout("⌀8").area).unwrap();
    shapes.retain(|shape| shape.character == Some('⌀'));
    assert_eq!(shapes[0].count, 2);
    plate.project.correct_glyph(LEDGER, &shapes[0].shape_id, 'R', "as printed").unwrap();
    assert_eq!(plate.callout("R8").requirement, "2X R8 ±0.05");
    assert_eq!(plate.callout("R5").requirement, "R5 ±0.1");
    for (old, new) in before.iter().zip(plate.callouts()) {
        assert_eq!((&old.tag, &old.uuid, old.balloon), (&new.tag, &new.uuid, new.balloon));
    }
    // The ledger has the correction, so reading the drawing again finds nothing new.
    assert!(!plate.project.diff(LEDGER, "plate.pdf").unwrap().has_differences());
    let error = plate.project.correct_glyph(LEDGER, "1", '8', "as printed").unwrap_err();
    assert_eq!(error.diagnostic().code(), "sheet/unknown-shape");
}

#[test]
fn what_a_person_typed_is_asked_again_for_a_new_revision() {
    let plate = TaggedDrawing::plate();
    let width = plate.callout("80").tag;
    plate.project.correct(LEDGER, &width, &correction("80 ±0.3"), "as printed").unwrap();
    plate.measure("1", "80.2");
    let added = plate.add([600.0, 100.0, 660.0, 115.0], "(15)");
    plate.folder.write("b.pdf", plate_revision_b("80 ±0.1"));
    let changes = plate.project.revise(LEDGER, "b.pdf", &ReviseOptions::new()).unwrap();
    assert!(changes.is_written());
    let mut callouts = plate.callouts();
    callouts.retain(|callout| callout.review.is_some());
    assert_eq!(Vec::from_iter(callouts.into_iter().map(|one| one.tag)), [width, added.tag]);

    // The part of revision A keeps its verdict.
    plate.measure("2", "80.2");
    assert_eq!(plate.verdicts(), [Pass, Incomplete]);
}
