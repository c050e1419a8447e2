use hextag::{CorrectedRequirement, Correction, NewRequirement, ReviseOptions};

use super::block::{Block, FaceRef, Profile};
use super::{LEDGER, Part};
use crate::workshop::Workshop;

const CODE: &str = "requirement/equal-features";
const COUNTERBORE: Profile = &[(6.0, 0.0), (6.0, -5.0), (3.0, -5.0), (3.0, -20.0)];

/// Two counterbores with a depth on the first only, and a third that is deeper.
fn counterbores() -> Block {
    let mut block = Block::new(20.0);
    let first = block.hole([20.0, 20.0], COUNTERBORE);
    let second = block.hole([80.0, 20.0], COUNTERBORE);
    let deeper = block.hole([50.0, 45.0], &[(6.0, 0.0), (6.0, -8.0), (3.0, -8.0), (3.0, -20.0)]);
    block.dimension("diameter", 12.0, &[first[0], second[0], deeper[0]]);
    block.dimension("linear distance", 5.0, &[FaceRef::Top, first[1]]);
    block
}

fn holes(count: usize) -> Block {
    let mut block = Block::new(20.0);
    let first = block.through_hole([10.0, 10.0], 8.0);
    for number in 1..count {
        block.through_hole([10.0 + 20.0 * number as f64, 10.0], 8.0);
    }
    block.through_hole([10.0, 40.0], 8.1);
    block.dimension("diameter", 8.0, &[first]);
    block
}

#[track_caller]
fn only_warning(part: &Part) -> String {
    let mut warnings = part.warnings(CODE);
    assert_eq!(warnings.len(), 1, "{warnings:#?}");
    warnings.remove(0)
}

#[test]
fn a_depth_on_one_of_two_equal_counterbores_names_the_other() {
    let warning = only_warning(&Part::new(&counterbores().to_step()));
    assert!(warning.contains("2X") && warning.contains("(80, 20, -2.5)"), "{warning}");
}

#[test]
fn a_hole_of_another_size_is_not_equal() {
    let warning = only_warning(&Part::new(&holes(3).to_step()));
    assert!(warning.contains("3X") && !warning.contains("(10, 40,"), "{warning}");
    assert_eq!(Part::new(&holes(1).to_step()).warnings(CODE), [""; 0]);
}

#[test]
fn equal_holes_may_have_separate_callouts() {
    let mut block = holes(1);
    let second = block.through_hole([70.0, 40.0], 8.0);
    block.dimension("diameter", 8.0, &[second]);
    assert_eq!(Part::new(&block.to_step()).warnings(CODE), [""; 0]);

    // One more is named once, with the callout that is nearest.
    block.through_hole([85.0, 40.0], 8.0);
    let part = Part::new(&block.to_step());
    let faces = part.project.faces(LEDGER).unwrap().faces;
    let nearest = faces.iter().find(|face| face.name.contains("(70, 40,")).unwrap();
    assert!(only_warning(&part).starts_with(&format!("<{}>", nearest.tags[0])));
}

#[test]
fn a_width_on_one_of_two_equal_slots_names_the_other() {
    let mut block = Block::new(20.0);
    let first = block.slot(10.0, 6.0);
    block.slot(40.0, 6.0);
    block.slot(70.0, 7.0);
    block.dimension("linear distance", 6.0, &first);
    let warning = only_warning(&Part::new(&block.to_step()));
    assert!(warning.contains("2X") && warning.contains("(46, 30, -2)"), "{warning}");
}

#[test]
fn only_such_a_requirement_on_the_features_settles_the_warning() {
    let part = Part::new(&counterbores().to_step());
    let add = |text: &str, centers: &[&str]| {
        let mut requirement = NewRequirement::new(text);
        requirement.face_ids = centers.iter().map(|center| part.face_at(center)).collect();
        part.project.add_requirement(LEDGER, &requirement).unwrap().characteristic().tag()
    };
    add("DEBURR", &["(80, 20, -2.5)"]);
    add("⌀12 ±0.05", &["(80, 20, -2.5)"]);
    only_warning(&part);
    let tag = add("5 ±0.1", &["(80, 20, -5)", ", 0) mm"]);
    assert_eq!(part.warnings(CODE), [""; 0]);
    part.project.retire(LEDGER, &tag, None).unwrap();
    only_warning(&part);
}

#[test]
fn a_corrected_count_puts_the_new_instances_on_the_equal_features() {
    let part = Part::new(&holes(3).to_step());
    let correct = |text| {
        let correction = Correction::Requirement(CorrectedRequirement::new(text));
        part.project.correct(LEDGER, "PC001", &correction, "as drawn").unwrap();
    };
    let tagged_face_count = || {
        let faces = part.project.faces(LEDGER).unwrap().faces;
        faces.iter().filter(|face| !face.tags.is_empty()).count()
    };
    correct("⌀8 ±0.02");
    only_warning(&part);
    // Nothing says which of the two is meant.
    correct("2X ⌀8 ±0.02");
    assert_eq!((part.warnings(CODE).len(), tagged_face_count()), (0, 1));
    correct("3X ⌀8 ±0.02");
    assert_eq!((part.warnings(CODE).len(), tagged_face_count()), (0, 3));

    let mut with_slot = holes(3);
    with_slot.slot(80.0, 5.0);
    part.folder.write("b.stp", with_slot.to_step());
    part.project.revise(LEDGER, "b.stp", &ReviseOptions::new()).unwrap();
    assert_eq!((part.warnings(CODE).len(), tagged_face_count()), (0, 3));
    part.project.correct(LEDGER, "PC001", &Correction::Revert, "misread").unwrap();
    assert_eq!((part.warnings(CODE).len(), tagged_face_count()), (1, 1));
}

#[test]
fn a_confirmation_lasts_until_there_are_more_equal_features() {
    let part = Part::new(&holes(2).to_step());
    let confirm =
        || part.project.correct(LEDGER, "PC001", &Correction::Confirm, "as drawn").unwrap();
    let revise_to = |block: Block| {
        part.folder.write("b.stp", block.to_step());
        part.project.revise(LEDGER, "b.stp", &ReviseOptions::new()).unwrap();
    };
    assert_eq!(confirm().warnings(), []);
    let mut block = holes(2);
    block.slot(60.0, 5.0);
    revise_to(block);
    assert_eq!(part.warnings(CODE), [""; 0]);
    revise_to(holes(3));
    only_warning(&part);
    confirm();
    assert_eq!(part.warnings(CODE), [""; 0]);
}

#[test]
fn a_note_does_not_control_a_face() {
    let part = Part::new(&holes(2).to_step());
    let mut note = NewRequirement::new("NO PAINT");
    note.face_ids = vec![part.face_at("(30, 10, -10)")];
    part.project.add_requirement(LEDGER, &note).unwrap();
    let mut faces = part.project.faces(LEDGER).unwrap().faces;
    assert_eq!(faces.len(), 5);
    faces.retain(|face| face.is_controlled());
    assert!(matches!(&faces[..], [face] if face.name.contains("(10, 10, -10)")), "{faces:?}");
}

#[test]
fn an_inch_part_has_its_faces_in_inches() {
    let part = Part::new(&holes(2).to_step_in_inches());
    part.face_at("cylinder ⌀8 at (30, 10, -10) in");
    assert!(only_warning(&part).contains("cylinder ⌀8 at (30, 10, -10) in"));
}

#[test]
fn a_report_has_the_warning_until_it_is_settled() {
    let shop = Workshop::with_model(&holes(4).to_step());
    shop.add_values("1", &[("PC001", "8")], None);
    assert!(shop.report("1").contains("PC001 may be 4X"));
    shop.project
        .correct(crate::workshop::LEDGER, "PC001", &Correction::Confirm, "as drawn")
        .unwrap();
    assert!(!shop.report("1").contains("may be 4X"));
}
