//! Correcting a requirement or the part.
//!
//! The flange has a flatness PC001 of 0.12, a bore PC002 of 88 to 88.15 with a perpendicularity
//! PC003 of 0.05 at MMC, and four holes PC004 of 15.9 to 16.3.

use hextag::{CorrectedRequirement, Correction, ImportOptions, PartCorrection};
use serde_json::Value;

use crate::support::*;
use crate::workshop::{LEDGER, Workshop};

fn row(shop: &Workshop, tag: &str) -> Value {
    list(&shop.bill()["characteristics"]).iter().find(|row| row["tag"] == tag).unwrap().clone()
}

fn refusal(shop: &Workshop, tag: &str, text: &str, reason: &str) -> String {
    let correction = Correction::Requirement(CorrectedRequirement::new(text));
    let error = shop.project.correct(LEDGER, tag, &correction, reason).unwrap_err();
    error.diagnostic().code().to_owned()
}

fn import_list(shop: &Workshop, callout: &str) {
    shop.folder.write("list.csv", format!("Balloon,Requirement\n1,{callout}\n"));
    let mut options = ImportOptions::default();
    options.allows_update = true;
    options.unit = Some("mm".parse().unwrap());
    shop.project.import_table(LEDGER, "list.csv", &options).unwrap();
}

#[test]
fn stored_values_and_their_bonuses_are_judged_again() {
    let shop = Workshop::new();
    shop.measure("1", &[("PC002", "88.14"), ("PC003", "0.15")]);
    shop.measure("2", &[("PC002", "88.05")]);
    shop.measure("3", &[("PC002", "88.18")]);
    let original_verdicts = ["1 A pass", "2 A pass", "3 A fail PC002"];
    let (before, ledger) = (row(&shop, "PC002"), shop.folder.read(LEDGER));

    // Part 1 now has a bonus of 0.04, where it had one of 0.14.
    let warnings = shop.correct("PC002", "88.1 +0.1/0");
    assert_eq!(shop.verdicts(), ["1 A fail PC003", "2 A fail PC002", "3 A pass"]);
    assert!(
        warnings.contains("pass to fail: 1 (lot L), 2 (lot L)\n")
            && warnings.contains("fail to pass: 3 (lot L)\n")
    );
    let after = row(&shop, "PC002");
    assert_eq!([&after["uuid"], &after["kind"]], [&before["uuid"], &before["kind"]]);
    assert_eq!(after["corrected"]["source"], before["requirement"]);
    assert!(shop.report("2").contains("Source says"));

    shop.undo_to(&ledger);
    assert_eq!(shop.verdicts(), original_verdicts);
    shop.correct("PC002", "⌀90 ±0.1");
    shop.revert("PC002");
    assert_eq!(shop.verdicts(), original_verdicts);
    assert_eq!(row(&shop, "PC002"), before);
}

#[test]
fn a_changed_count_passes_nothing_unmeasured_and_hides_no_failure() {
    let shop = Workshop::new();
    shop.measure("1", &[]);
    shop.measure("2", &[("PC004.4", "16.5")]);
    shop.correct("PC001", "2X ⏥ 0.12");
    let parts = shop.project.results_summary(LEDGER, &Default::default()).unwrap().parts;
    assert_eq!(parts[0].unmeasured_tags, ["PC001.2"]);
    assert_eq!(row(&shop, "PC001")["instances"][0]["features"][0], "Mounting face");
    shop.add_values("1", &[("PC001.2", "0.01")], None);
    assert_eq!(shop.verdicts()[0], "1 A pass");
    shop.revert("PC001");

    shop.correct("PC004", "3X ⌀16 +0.3/-0.1");
    let verdicts = shop.verdicts();
    assert!(verdicts[0] == "1 A pass" && !verdicts[1].contains("pass"), "{verdicts:?}");
    shop.correct("PC004", "5X ⌀16 +0.3/-0.1");
    assert_eq!(shop.verdicts(), ["1 A incomplete", "2 A fail PC004.4"]);
}

#[test]
fn a_value_keeps_its_own_unit_when_that_of_the_requirement_is_corrected() {
    let shop = Workshop::in_folder(Folder::new());
    import_list(&shop, "2 ±0.01");
    shop.folder.write("r.csv", "serial,tag,value,unit\n1,1,50.9,mm\n2,1,2.005,mm\n");
    shop.project.add_results(LEDGER, &["r.csv"], &Default::default()).unwrap();
    shop.add_values("3", &[("1", "2.005")], None);
    let mut in_inches = CorrectedRequirement::default();
    in_inches.unit = Some("in".parse().unwrap());
    shop.project.correct(LEDGER, "1", &Correction::Requirement(in_inches), "inch drawing").unwrap();
    // 2 ±0.01 in is 50.546 to 51.054 mm. Nobody knows in which unit part 3 was measured.
    assert_eq!(shop.verdicts(), ["1  pass", "2  fail 1", "3  incomplete"]);
}

#[test]
fn a_text_replaces_only_what_it_clearly_names() {
    let shop = Workshop::new();
    shop.add("2X ⌀8 ±0.1 ↧12 ±0.2");
    assert_eq!(refusal(&shop, "PC002", "88 or so", "r"), "correction/not-understood");
    assert_eq!(refusal(&shop, "PC002", "⌀88 ±0.1", " "), "ledger/reason-required");
    assert_eq!(refusal(&shop, "PC004.2", "⌀16 ±0.1", "r"), "request/tag-needed");
    assert_eq!(refusal(&shop, "PC006", "⌀8 ±0.2", "r"), "correction/facets-differ");

    shop.correct("PC006b", "13 ±0.2");
    assert_eq!(row(&shop, "PC006")["requirement"], "2X ⌀8 ±0.1; ↧13 ±0.2");
    shop.correct("PC006", "3X ↧14 ±0.2; ⌀8 ±0.3");
    assert_eq!(row(&shop, "PC006")["requirement"], "3X ⌀8 ±0.3; ↧14 ±0.2");
    assert!(shop.correct("PC002", "(⌀88)").contains("class-changed"));
    assert_eq!(row(&shop, "PC002")["class"], "general");
    shop.correct("PC002", "⌀88 +0.15/0");
    assert!(row(&shop, "PC002")["corrected"].is_null());
}

#[test]
fn a_correction_lasts_until_its_source_changes() {
    let shop = Workshop::new();
    shop.correct("PC001", "⏥ 0.1");
    shop.correct("PC002", "⌀88 +0.2/0");
    shop.revise("c.qif");
    assert_eq!(row(&shop, "PC001")["instances"][0]["tolerance"], "0.1");
    let bore = row(&shop, "PC002");
    assert_eq!(bore["instances"][0]["upper"], "88.15");
    assert_eq!(bore["outdated_correction"]["requirement"], "⌀88 +0.2/0");
    shop.measure("1", &[]);
    assert_eq!(shop.verdicts(), ["1 C incomplete"]);
    shop.project.correct(LEDGER, "PC002", &Correction::Confirm, "C is right").unwrap();
    assert_eq!(shop.verdicts(), ["1 C pass"]);

    // Revision A says what this correction says.
    shop.correct("PC002", "⌀88 +0.15/0");
    shop.revise("a.qif");
    let bore = row(&shop, "PC002");
    assert!(bore["corrected"].is_null() && bore["outdated_correction"].is_null());
}

#[test]
fn a_correction_lasts_until_its_balloon_list_changes() {
    let shop = Workshop::in_folder(Folder::new());
    import_list(&shop, "12 ±0.1");
    shop.correct("1", "2X 12 ±0.2");
    import_list(&shop, "12 ±0.1");
    assert_eq!(row(&shop, "1")["requirement"], "2X 12 ±0.2");
    import_list(&shop, "13 ±0.1");
    assert_eq!(row(&shop, "1")["requirement"], "13 ±0.1");
    assert_eq!(row(&shop, "1")["outdated_correction"]["source"], "12 ±0.1");
}

#[test]
fn corrections_merge_unless_they_contradict_each_other() {
    let shop = Workshop::new();
    shop.measure("1", &[]);
    let correct = |tag, text| drop(shop.correct(tag, text));
    let merged = shop.merge(|| correct("PC001", "⏥ 0.1"), || correct("PC002", "⌀88 +0.1/0"));
    assert!(merged.is_written);
    assert_eq!(shop.verdicts(), ["1 A fail PC001 PC002"]);
    let merged = shop.merge(|| correct("PC004", "⌀16 ±0.1"), || correct("PC004", "⌀16 ±0.2"));
    assert_eq!(merged.conflicts.len(), 1);
}

#[test]
fn the_part_is_corrected_for_its_stored_parts_and_through_a_revision() {
    let shop = Workshop::new();
    shop.measure("1", &[]);
    let mut correction = PartCorrection::default();
    correction.number = Some("1A3456-01".into());
    correction.revision = Some("A1".into());
    shop.project.correct_part(LEDGER, &correction, "title block").unwrap();
    assert_eq!(shop.verdicts(), ["1 A1 pass"]);
    assert!(shop.report("1").contains("title block"));
    shop.revise("b.qif");
    let part = &shop.bill()["part"];
    assert_eq!([&part["number"], &part["revision"]], ["1A3456-01", "B"]);
    assert_eq!(shop.verdicts(), ["1 A1 pass"]);
    let error = shop.project.correct_part(LEDGER, &correction, "again").unwrap_err();
    assert_eq!(error.diagnostic().code(), "correction/revision-name-taken");
}

#[test]
fn the_tagged_file_states_corrections_to_other_programs_and_gives_them_back() {
    let shop = Workshop::new();
    shop.add("COAT 25 THICK");
    let corrections = [
        ("PC001", "∥ | 0.2 | A"),
        ("PC002", "⌀3.465 ±.002 in"),
        ("PC004", "5X ⌀16 ±0.1"),
        ("PC005", "⌖ | ⌀1.2 Ⓜ | B | A"),
        ("PC006", "0.025 ±0.005"),
    ];
    for (tag, text) in corrections {
        shop.correct(tag, text);
    }
    let mut part = PartCorrection::default();
    part.number = Some("7".into());
    shop.project.correct_part(LEDGER, &part, "title block").unwrap();
    assert!(
        shop.project.export(LEDGER, "out.qif", &Default::default()).unwrap().warnings.is_empty()
    );
    let read_bill_json = |name| -> Value {
        serde_json::from_str(&shop.project.open_bill(name).unwrap().to_json()).unwrap()
    };
    let (expected, read_back) = (shop.bill(), read_bill_json("out.qif"));
    assert_eq!(read_back["part"], expected["part"]);
    for (read_bill_json, expected) in
        list(&read_back["characteristics"]).iter().zip(list(&expected["characteristics"]))
    {
        assert_eq!(
            without(read_bill_json, &["annotation_id"]),
            without(expected, &["annotation_id"])
        );
    }

    // Another program ignores hextag's attributes.
    let tagged = shop.folder.read("out.qif");
    shop.folder.write("plain.qif", tagged.replace("HEXTAG_", "OTHER_"));
    let plain = read_bill_json("plain.qif");
    assert_eq!(column(&plain, "requirement"), column(&expected, "requirement"));
    assert_eq!(plain["part"]["number"], "7");

    shop.folder.write("edited.qif", tagged.replace(">1.2<", ">1.3<"));
    let position = &read_bill_json("edited.qif")["characteristics"][4];
    assert!(position["corrected"].is_null() && !position["outdated_correction"].is_null());
}

#[test]
fn the_command_line_corrects_and_check_sees_it() {
    let shop = Workshop::new();
    let correct = |arguments: &[&str]| {
        shop.folder.ok(&[&["correct", LEDGER, "--reason", "r"], arguments].concat())
    };
    correct(&["PC002", "Ø88"]);
    assert!(shop.folder.run(&["check", LEDGER]).out.contains("gdt/no-limits"));
    correct(&["PC002", "GAGE WITH PLUG 7", "--note"]);
    correct(&["--part-name", "Hub"]);
    assert_eq!([&row(&shop, "PC002")["kind"], &shop.bill()["part"]["name"]], ["note", "Hub"]);
    assert!(shop.folder.ok(&["boc", LEDGER]).out.contains("source says ⌀88 +0.15/0"));
}

fn set_general_tolerances(shop: &Workshop, text: &str) {
    let options = hextag::GeneralToleranceOptions::new(text);
    shop.project.set_general_tolerances(LEDGER, &options).unwrap();
}

#[test]
fn a_bare_ok_does_not_pass_a_stricter_or_different_requirement() {
    for (requirement, corrected, verdict) in [
        ("Ø10 ±0.5", "Ø10 ±0.1", "1  incomplete"),
        ("Ø10 ±0.5", "Ø10 ±0.6", "1  pass"),
        ("M6x1-6H", "M8x1.25-6H", "1  incomplete"),
    ] {
        let shop = Workshop::with_list(&format!("Balloon,Requirement,Unit\n1,{requirement},mm\n"));
        shop.add_values("1", &[("1", "OK")], None);
        shop.correct("1", corrected);
        assert_eq!(shop.verdicts(), [verdict], "{corrected}");
    }
}

#[test]
fn a_correction_reaches_the_parts_of_a_revision_whose_model_was_read_again() {
    let shop = Workshop::new();
    shop.measure("1", &[("PC002", "88.14")]);
    shop.folder.write("saved-again.qif", hextag_samples::flange() + "<!-- saved again -->");
    shop.revise("saved-again.qif");
    shop.correct("PC002", "88 +0.1/0");
    assert_eq!(shop.verdicts(), ["1 A fail PC002"]);
}

/// For 20 mm, ISO 2768 gives ±0.2 in class m and ±0.5 in class c.
#[test]
fn a_typed_tolerance_outlasts_the_general_one_that_it_equals() {
    for text in ["20 ±0.2", "2X 20 ±0.2"] {
        let shop = Workshop::with_list("Balloon,Requirement,Unit\n1,20,mm\n");
        set_general_tolerances(&shop, "ISO 2768-m");
        shop.correct("1", text);
        set_general_tolerances(&shop, "ISO 2768-c");
        assert_eq!(row(&shop, "1")["instances"][0]["upper"], "20.2", "{text}");
    }
}
