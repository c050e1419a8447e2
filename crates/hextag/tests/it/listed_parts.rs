//! A part from a balloon list, through updates, corrections and its tagged QIF.

use hextag::{CorrectedRequirement, Correction, Diagnostic, ImportOptions, MaterialSide};

use crate::support::*;
use crate::workshop::{LEDGER, Workshop};

fn list_of(rows: &str) -> Workshop {
    Workshop::with_list(&format!("Balloon,Requirement\n{rows}\n"))
}

fn in_words(warnings: &[Diagnostic]) -> String {
    warnings.iter().map(|warning| format!("{}\n", warning.message())).collect()
}

fn update(shop: &Workshop, rows: &str) -> String {
    shop.folder.write("list.csv", format!("Balloon,Requirement\n{rows}\n"));
    let mut options = ImportOptions::default();
    options.allows_update = true;
    in_words(&shop.project.import_table(LEDGER, "list.csv", &options).unwrap().warnings)
}

fn requirements(shop: &Workshop) -> Vec<String> {
    column(&shop.bill(), "requirement").into_iter().map(String::from).collect()
}

#[test]
fn an_update_under_the_same_name_holds_the_parts_that_it_would_fail() {
    let shop = list_of("1,18 ±0.4");
    for (serial, value) in [("1", "18.3"), ("2", "18.05")] {
        shop.add_values(serial, &[("1", value)], None);
    }
    let warnings = update(&shop, "1,18 ±0.1");
    assert_eq!(shop.verdicts(), ["1  incomplete", "2  pass"]);
    assert!(warnings.contains("from pass to incomplete: 1 (lot L)\n"), "{warnings}");
    update(&shop, "1,2X 18 ±0.1");
    assert_eq!(shop.verdicts()[1], "2  incomplete");
}

#[test]
fn an_update_after_a_release_names_the_parts_that_keep_their_limits() {
    let shop = list_of("1,18 ±0.4");
    shop.release("A");
    shop.add_values("1", &[("1", "18.3")], None);
    let warnings = update(&shop, "1,18 ±0.1");
    assert_eq!(shop.verdicts(), ["1 A pass"]);
    assert!(warnings.contains("as it was: 1 (lot L)\n"), "{warnings}");
}

#[test]
fn a_stated_bonus_ends_when_a_size_is_corrected_and_a_tie_settles_it() {
    let shop = list_of("1,Ø8 ±0.3\n2,⌖ Ø0.2 Ⓜ A");
    shop.folder.write("r.csv", "Serial,Tag,Value,Bonus\n1,1,8.02,\n1,2,0.45,0.32\n");
    shop.project.add_results(LEDGER, &["r.csv"], &Default::default()).unwrap();
    assert_eq!(shop.verdicts(), ["1  pass"]);
    shop.correct("1", "Ø8 ±0.1");
    assert_eq!(shop.verdicts(), ["1  incomplete"]);

    // The hole is 0.12 above 7.9, so the zone is 0.32.
    let tied = shop.project.tie_to_size(LEDGER, "2", "1", Some(MaterialSide::Internal), "r");
    assert!(in_words(tied.unwrap().warnings()).contains("from incomplete to fail: 1\n"));
    assert!(shop.correct("1", "Ø8 h11").contains("ledger/tie-broken: <2>"));
}

#[test]
fn a_merge_names_the_parts_whose_verdict_it_changes() {
    let shop = list_of("1,18 ±0.4");
    shop.add_values("1", &[("1", "18.3")], None);
    let merged = shop.merge(|| {}, || drop(shop.correct("1", "18 ±0.1")));
    assert!(in_words(&merged.warnings).contains("from pass to fail: 1 (lot L)\n"));
}

#[test]
fn a_correction_has_only_the_words_and_the_tolerance_that_are_in_effect() {
    let shop = list_of("1,Ø6 ±0.1 THRU\n2,2.5\n3,ISO 2768-m");
    shop.correct("1", "Ø6 ±0.2 THRU");
    assert_eq!(requirements(&shop)[..2], ["⌀6 ±0.2 THRU", "2.5 ±0.1"]);
    shop.correct("1", "Ø6 ±0.2 ↧9 ±0.5");
    assert_eq!(requirements(&shop)[0], "⌀6 ±0.2; ↧9 ±0.5");

    let mut in_inches = CorrectedRequirement::default();
    in_inches.unit = Some("in".parse().unwrap());
    let edited = shop.project.correct(LEDGER, "2", &Correction::Requirement(in_inches), "r");
    let description = edited.unwrap().history_event().unwrap().description();
    assert!(description.contains(" 2.5 (in)"), "{description}");
}

#[test]
fn a_material_is_a_note_and_the_json_says_so() {
    let folder = Folder::new();
    folder.write("list.csv", "Balloon,Requirement\n1,1.4571\n2,7075\n3,1200\n4,4140 ±2\n");
    let imported = folder.json(&["import", LEDGER, "list.csv", "--unit", "mm"]);
    let codes = texts(&imported["diagnostics"], "code");
    assert_eq!(codes.iter().filter(|code| code.ends_with("kept-as-note")).count(), 2);
}

#[test]
fn the_notes_of_a_block_have_their_limits() {
    let block = "1. HARDEN TO 50-54 HRC. 2. DEBURR.";
    let shop = list_of(&format!("4,{block}"));
    shop.add(block);
    let bill = shop.bill();
    assert_eq!(placed(&bill), ["4.1", "4.2", "PC005.1", "PC005.2"]);
    let limits: Vec<_> = instances(&bill).iter().map(|row| row["upper"].as_str()).collect();
    assert_eq!(limits, [Some("54"), None, Some("54"), None]);
}

/// The type and the target of the nominal that each item cites.
fn stated_targets(tagged: &str) -> Vec<String> {
    let between = |text: &str, start: &str, end: &str| {
        text.split_once(start).unwrap().1.split_once(end).unwrap().0.to_owned()
    };
    let mut targets = Vec::new();
    for item in tagged.split("<CharacteristicNominalId>").skip(1) {
        let id = item.split_once('<').unwrap().0;
        let (before, nominal) =
            tagged.split_once(&format!("CharacteristicNominal id=\"{id}\"")).unwrap();
        let target = between(&between(nominal, "<TargetValue", "/"), ">", "<");
        targets.push(format!("{} {target}", before.rsplit_once('<').unwrap().1));
    }
    targets
}

#[test]
fn each_facet_of_a_composed_callout_has_its_own_nominal() {
    let shop = list_of("1,Ø7 ±0.1 THRU ⌴Ø12 ±0.2 ↧5 ±0.3");
    shop.project.export(LEDGER, "out.qif", &Default::default()).unwrap();
    let tagged = shop.folder.read("out.qif");
    crate::tagged_qif::check_bookkeeping(&tagged);
    assert_eq!(stated_targets(&tagged), ["Diameter 7", "Diameter 12", "Depth 5"]);

    let afresh = Workshop::with_model(&tagged);
    assert_eq!(lasting(&afresh.bill()), lasting(&shop.bill()));
    afresh.correct("1b", "⌀13 ±0.2 COUNTERBORE");
    afresh.project.export(LEDGER, "out.qif", &Default::default()).unwrap();
    let corrected = afresh.folder.read("out.qif");
    assert_eq!(stated_targets(&corrected), ["Diameter 7", "Diameter 13", "Depth 5"]);
}
