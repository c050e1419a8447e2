//! Every STEP file of the corpus.

use std::collections::{BTreeSet, HashSet};

use super::{assert_valid, corpus, files};
use crate::support::*;
use crate::tagged_qif::check_bookkeeping;

/// The ids of the tolerances and of the dimensions in a file, found without the reader.
fn entities(text: &str) -> [BTreeSet<String>; 2] {
    let unquoted: String = text.split('\'').step_by(2).flat_map(str::split_whitespace).collect();
    let mut entity_sets = [BTreeSet::new(), BTreeSet::new()];
    for (head, body) in unquoted.split(';').filter_map(|record| record.split_once('=')) {
        let id = head.rfind('#').map_or("", |start| &head[start..]).to_owned();
        if body.replace("PLUS_MINUS_TOLERANCE(", "").contains("_TOLERANCE(") {
            entity_sets[0].insert(id);
        } else if ["DIMENSIONAL_SIZE", "DIMENSIONAL_LOCATION", "ANGULAR_SIZE", "ANGULAR_LOCATION"]
            .iter()
            .any(|name| body.contains(name))
        {
            entity_sets[1].insert(id);
        }
    }
    entity_sets
}

#[test]
#[ignore = "needs the corpus"]
fn every_entity_is_accounted_for_and_every_tagged_file_is_valid() {
    let models = files(&corpus(), "stp");
    let (mut folders, mut tagged_files, mut counts) = (Vec::new(), Vec::new(), [0; 4]);
    for model in &models {
        let folder = Folder::new();
        let bill = folder.tag(model.to_str().unwrap());
        let [tolerances, dimensions] =
            entities(&String::from_utf8_lossy(&std::fs::read(model).unwrap()));
        let tagged: HashSet<_> = column(&bill, "annotation_id").into_iter().collect();
        for id in &tolerances {
            assert!(tagged.contains(id.as_str()), "{}: tolerance {id} has no tag", model.display());
        }
        let mut merged_count = 0;
        for id in dimensions.iter().filter(|id| !tagged.contains(id.as_str())) {
            let unread =
                list(&bill["unread"]).iter().find(|unread| unread["annotation_id"] == **id);
            let Some(unread) = unread else {
                merged_count += 1;
                continue;
            };
            assert!(unread["reason"].as_str().unwrap().contains("has no value"), "{id}");
            counts[2] += 1;
        }
        // STC 07 has a dimension for each of the 32 radii of one callout, and the 4 depths of another.
        let has_32_radii = column(&bill, "requirement").contains(&"32X R.012 - .022");
        assert_eq!(merged_count, if has_32_radii { 31 + 3 } else { 0 }, "{}", model.display());
        counts[0] += tolerances.len();
        counts[1] += dimensions.len();
        counts[3] += if model.to_str().unwrap().contains("nist") { tolerances.len() } else { 0 };
        let output =
            folder.path(&format!("{}.tagged.qif", model.file_stem().unwrap().to_str().unwrap()));
        if output.exists() {
            let text = std::fs::read_to_string(&output).unwrap();
            check_bookkeeping(&text);
            // Other software sees only QIF's own elements, so no value may hide in an amendment.
            for amendment in text.lines().filter(|line| line.contains("HEXTAG_AMENDMENT")) {
                assert!(
                    !["zone", "nominal", "tolerance", "unit", "kind"]
                        .iter()
                        .any(|field| amendment.contains(field)),
                    "{amendment}"
                );
            }
            tagged_files.push(output);
        }
        folders.push(folder);
    }
    let [tolerances, dimensions, valueless, nist] = counts;
    assert!(nist > 250);
    assert_valid("3.0", &tagged_files);
    println!(
        "{} files: {tolerances} tolerances ({nist} in NIST's), {dimensions} dimensions, {valueless} of them with no value",
        models.len()
    );
}

#[test]
#[ignore = "needs the corpus"]
fn half_of_a_hole_is_named_as_the_hole() {
    let model = corpus().join("step/plate-creo/creo903_plate_w_hole_rev_0-1.stp");
    let placed = placed(&Folder::new().json(&["boc", model.to_str().unwrap()]));
    assert_eq!(placed.iter().filter(|line| line.ends_with(" Hole #225")).count(), 2);
}

#[test]
#[ignore = "needs the corpus"]
fn a_diameter_that_has_lost_its_hole_has_a_warning() {
    for (revision, is_lost) in [("0.0", false), ("0.1", true), ("0.2", true)] {
        let model =
            corpus().join(format!("step/plate-nx/NX_Plate_w_Hole_UUIDS_Rev_{revision}.stp"));
        let bill = Folder::new().json(&["boc", model.to_str().unwrap()]);
        assert_eq!(bill["warnings"].to_string().contains("only to a plane"), is_lost, "{revision}");
    }
}
