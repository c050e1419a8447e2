//! Every QIF file of the corpus, and our own samples against the official schema.

use std::collections::HashSet;

use hextag_samples::{QifSketch, document_per_characteristic_type, flange, perforated_plate};

use super::{assert_valid, corpus, files};
use crate::support::*;
use crate::tagged_qif::{check_bookkeeping, signed_model};

#[test]
#[ignore = "needs the corpus"]
fn every_nominal_is_accounted_for_and_every_tagged_file_is_valid() {
    let models: Vec<_> = files(&corpus().join("qif"), "qif")
        .into_iter()
        .filter(|path| !path.parent().unwrap().ends_with("invalid"))
        .collect();
    let (mut folders, mut tagged_files, mut nominal_count) = (Vec::new(), Vec::new(), 0);
    for model in &models {
        let folder = Folder::new();
        let bill = folder.tag(model.to_str().unwrap());
        let text = String::from_utf8_lossy(&std::fs::read(model).unwrap()).into_owned();
        let document = roxmltree::Document::parse(&text).unwrap();
        let nominals = document.descendants().filter(|node| {
            node.parent_element().is_some_and(|list| list.has_tag_name("CharacteristicNominals"))
        });
        let tagged: HashSet<_> = instances(&bill)
            .iter()
            .map(|instance| instance["annotation_id"].as_str().unwrap())
            .collect();
        // Being listed as unread would account for it too, but no nominal of the corpus needs that.
        for id in nominals.filter_map(|nominal| nominal.attribute("id")) {
            assert!(tagged.contains(id), "{}: nominal {id} has no tag", model.display());
            nominal_count += 1;
        }
        let output =
            folder.path(&format!("{}.tagged.qif", model.file_stem().unwrap().to_str().unwrap()));
        assert!(output.exists() || tagged.is_empty());
        if output.exists() {
            check_bookkeeping(&String::from_utf8_lossy(&std::fs::read(&output).unwrap()));
            tagged_files.push(output);
        }
        folders.push(folder);
    }
    assert!(nominal_count > 1000);
    assert_valid("3.0", &tagged_files);
    println!(
        "{} files, {} tagged files, {nominal_count} nominals",
        models.len(),
        tagged_files.len()
    );
}

#[test]
#[ignore = "needs the corpus"]
fn our_own_samples_are_valid_before_and_after_tagging() {
    let notes = r#"<NoteSet n="1"><Note id="70"><Text>DEBURR</Text></Note></NoteSet>"#.to_owned();
    let others = [
        ("flange", flange()),
        ("plate", perforated_plate(200)),
        ("counted", signed_model()),
        ("notes", QifSketch { product: notes, ..QifSketch::default() }.to_qif()),
        ("old", crate::version_2::MODEL.to_owned()),
    ];
    let folder = Folder::new();
    let mut documents = Vec::new();
    for (name, model) in document_per_characteristic_type().into_iter().chain(others) {
        let (model_name, ledger) = (format!("{name}.qif"), format!("{name}.hextag.json"));
        folder.write(&model_name, model);
        let tag = column(&folder.json(&["tag", &model_name]), "tag")[0].to_owned();
        folder.ok(&[
            "set",
            &ledger,
            &format!(r"<R1< <{tag}> >SG:R.5> >CR:S> /ALT:CMM:100%/ /MDR:6pts\"),
        ]);
        folder.ok(&["tag", &model_name]);
        folder.ok(&["tag", &format!("{name}.tagged.qif")]);
        documents.extend(
            ["qif", "tagged.qif", "tagged.tagged.qif"]
                .map(|ending| folder.path(&format!("{name}.{ending}"))),
        );
    }
    let old: Vec<_> = documents.extract_if(.., |path| path.ends_with("old.qif")).collect();
    assert_valid("2.0", &old);
    assert_valid("3.0", &documents);
}
