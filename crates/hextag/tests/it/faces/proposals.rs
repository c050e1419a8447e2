use hextag::NewRequirement;

use super::block::Block;
use super::{LEDGER, Part};
use crate::support::{Folder, list};

const TOP: &str = ", 0) mm";

#[test]
fn a_hole_in_two_halves_is_one_of_its_pattern_in_both_formats() {
    for model in [hextag_samples::flange_step(), hextag_samples::flange()] {
        let part = Part::new(&model);
        let hole = "(56.57, -56.57, 9)";
        assert_eq!(part.callouts(&[hole]), ["4X ⌀16"]);
        let pattern = &part.proposals(&[hole])[0].pattern;
        let mut face_ids: Vec<_> = pattern.iter().flat_map(|site| site.face_ids.clone()).collect();
        let both_halves = part.project.propose_dimensions(LEDGER, &face_ids[..2], None).unwrap();
        assert_eq!(both_halves[0].callout, "⌀16");
        face_ids.sort();
        face_ids.dedup();
        assert_eq!(face_ids.len(), 8);
        // The bolt circle is ⌀160, so neighbors are 80·√2 apart.
        assert_eq!(part.callouts(&[hole, "(56.57, 56.57, 9)"]), ["113.137"]);
        assert_eq!(part.callouts(&["(0, 0, 0)", "(0, 0, 38)"]), ["38"]);
    }
}

#[test]
fn a_depth_is_from_the_outer_surface_to_the_end_of_the_full_diameter() {
    let mut block = Block::new(30.0);
    // A drill point of 118° is r / tan 59° long.
    let tip = -12.0 - 2.5 / 59f64.to_radians().tan();
    for x in [10.0, 25.0] {
        block.hole([x, 10.0], &[(3.5, 0.0), (2.5, -1.0), (2.5, -12.0), (0.0, tip)]);
    }
    block.hole([40.0, 10.0], &[(2.5, 0.0), (2.5, -9.0), (0.0, -9.0)]);
    block.hole([70.0, 30.0], &[(8.0, 0.0), (8.0, -6.0), (3.0, -6.0), (3.0, -16.0), (0.0, -16.0)]);
    block.hole([20.0, 45.0], &[(5.0, 0.0), (4.0, -1.0), (4.0, -29.0), (5.0, -30.0)]);
    let part = Part::new(&block.to_step());
    assert_eq!(part.callouts(&["(10, 10, -6.5)"]), ["3X ⌀5", "2X ↧12"]);
    assert_eq!(part.callouts(&["(25, 10, -12.5)"]), ["2X 118°"]);
    assert_eq!(part.callouts(&["(40, 10, -9)"]), ["↧9"]);
    assert_eq!(part.callouts(&["(70, 30, -3)"]), ["⌀16", "↧6"]);
    assert_eq!(part.callouts(&["(70, 30, -11)"]), ["⌀6", "↧16"]);
    assert_eq!(part.callouts(&["(20, 45, -15)"]), ["⌀8"]);
}

#[test]
fn two_faces_give_their_distance_or_their_angle() {
    let mut block = Block::new(20.0);
    block.slot(10.0, 6.0);
    block.slot(40.0, 6.0);
    block.wall([0.0, -20.0], [0.0, 0.0]);
    block.wall([90.0, 0.0], [100.0, -10.0 * 30f64.to_radians().tan()]);
    block.through_hole([70.0, 15.0], 8.0);
    block.through_hole([70.0, 45.0], 8.0);
    block.through_hole([82.0, 45.0], 8.0);
    let part = Part::new(&block.to_step());
    assert_eq!(part.callouts(&["(10, 30, -2)", "(16, 30, -2)"]), ["2X 6"]);
    assert_eq!(part.callouts(&["(0, 30, -10)", "(70, 15, -10)"]), ["2X 70"]);
    assert_eq!(part.callouts(&[TOP, "(95, 30,"]), ["150°", "30°"]);
    assert_eq!(part.callouts(&[TOP, "(0, 30, -10)"]), ["90°"]);

    let error = part.project.propose_dimensions(LEDGER, &[part.face_at(TOP)], None).unwrap_err();
    assert_eq!(error.diagnostic().code(), "request/no-proposal");
}

#[test]
fn an_inch_model_gives_inches_also_for_typed_text() {
    let mut block = Block::new(2.0);
    block.through_hole([10.0, 10.0], 9.0 / 32.0);
    let part = Part::new(&block.to_step_in_inches());
    let faces = part.project.faces(LEDGER).unwrap().faces;
    let proposal = part.project.propose_dimensions(LEDGER, &faces[0].ids, None).unwrap().remove(0);
    assert_eq!((proposal.callout.as_str(), proposal.unit.name()), ("⌀.28125", "in"));
    assert_eq!(proposal.with_decimal_places(3).callout, "⌀.281");
    part.project.add_requirement(LEDGER, &NewRequirement::new("2.00 ±.01")).unwrap();
    assert!(part.bill().to_json().contains(r#""unit": "in""#));
}

#[test]
fn a_text_that_does_not_fit_its_proposal_is_refused_or_warned_of() {
    let part = Part::new(&hextag_samples::flange_step());
    let proposal = &part.proposals(&["(56.57, -56.57, 9)"])[0];
    let add =
        |text| part.project.add_requirement(LEDGER, &NewRequirement::from_proposal(proposal, text));
    assert!(add("3X ⌀16 ±0.1").is_err());
    assert!(add("4X ⌀16 plus or minus a bit").is_err());
    assert_eq!(add("⌀61 ±0.1").unwrap().warnings()[0].code(), "edit/differs-from-model");
}

#[test]
fn a_model_with_no_pmi_passes_a_part_only_once_it_has_characteristics() {
    let mut block = Block::new(20.0);
    block.through_hole([20.0, 20.0], 8.0);
    block.through_hole([80.0, 20.0], 8.0);
    let folder = Folder::new();
    folder.write("m.stp", block.to_step());
    assert!(folder.ok(&["tag", "m.stp"]).err.contains("--allow-empty"));
    assert_eq!(folder.files(), ["m.stp"]);
    folder.ok(&["tag", "m.stp", "--allow-empty"]);
    let verdict_after = |results: &str| {
        folder.write("r.csv", results);
        folder.run(&["results", "add", LEDGER, "r.csv"]);
        let listed = folder.run(&["results", "list", LEDGER, "--format", "json"]).out;
        let listed: serde_json::Value = serde_json::from_str(&listed).unwrap();
        list(&listed["parts"]).last().unwrap()["verdict"].clone()
    };
    assert_eq!(verdict_after("serial,name,value,lower,upper\n1,Bore,8.01,7.9,8.1\n"), "incomplete");

    let faces = folder.json(&["faces", LEDGER, "--uncontrolled"]);
    let hole = faces["faces"][0]["ids"][0].as_str().unwrap();
    let added =
        folder.json(&["propose", LEDGER, hole, "--add", "diameter", "--tolerance", "+0.2/0"]);
    let instances = list(&added["instances"]);
    assert_eq!(added["requirement"], "2X ⌀8 +0.2/0");
    assert_ne!(instances[0]["features"], instances[1]["features"]);
    assert_eq!(list(&folder.json(&["faces", LEDGER, "--uncontrolled"])["faces"]).len(), 2);
    assert_eq!(verdict_after("serial,tag,value\n2,1.1,8.1\n2,1.2,8.2\n"), "pass");
}

#[test]
fn a_second_hole_of_a_pattern_does_not_add_it_again() {
    let mut block = Block::new(20.0);
    block.through_hole([20.0, 15.0], 8.0);
    block.through_hole([60.0, 15.0], 8.0);
    let part = Part::new(&block.to_step());
    part.add_proposal(&["(20, 15, -10)"], 0, "±0.1");
    let proposal = &part.proposals(&["(60, 15, -10)"])[0];
    let again = NewRequirement::from_proposal(proposal, proposal.pattern_callout());
    let error = part.project.add_requirement(LEDGER, &again).unwrap_err();
    assert_eq!(error.diagnostic().code(), "request/proposal-exists");
}
