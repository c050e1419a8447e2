//! Assemblies, whose parts each have their own tags (MBC 5.12).

use calamine::Reader;
use hextag_samples::QifSketch;
use serde_json::Value;

use crate::step;
use crate::support::*;

/// A pump with a plate and two covers, each of which has two more plates and a bolt.
pub fn pump_in_step(records: &str) -> String {
    let product = |id: u32, number: &str| {
        let [formation, definition, shape] = [id + 1, id + 2, id + 3];
        format!(
            "#{id}=PRODUCT('{number}','','',());#{formation}=PRODUCT_DEFINITION_FORMATION('','',#{id});\n\
                 #{definition}=PRODUCT_DEFINITION('','',#{formation},$);#{shape}=PRODUCT_DEFINITION_SHAPE('','',#{definition});\n"
        )
    };
    let uses = [(502, 9), (502, 512), (502, 512), (512, 9), (512, 9), (512, 522)];
    let uses: String = (530..)
        .zip(uses)
        .map(|(id, (assembly, part))| {
            format!("#{id}=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#{assembly},#{part},$);\n")
        })
        .collect();
    step::file(
        &(product(500, "PUMP")
            + &product(510, "COVER")
            + &product(520, "BOLT")
            + &uses
            + records
            + &step::tolerance("SURFACE_PROFILE", 503, "")),
    )
}

fn pump_in_qif() -> String {
    let part = |id, number, nominals: &[u32]| {
        format!(
            r#"<Part id="{id}"><ModelNumber>{number}</ModelNumber>{}</Part>"#,
            ids("CharacteristicNominalIds", nominals)
        )
    };
    let assembly = |id, number, nominals: &[u32], components: &[u32]| {
        format!(
            r#"<Assembly id="{id}"><ModelNumber>{number}</ModelNumber>{}{}</Assembly>"#,
            ids("CharacteristicNominalIds", nominals),
            ids("ComponentIds", components)
        )
    };
    let uses = [
        ("Part", 60),
        ("Assembly", 63),
        ("Assembly", 63),
        ("Part", 60),
        ("Part", 60),
        ("Part", 61),
    ];
    let uses: String = (70..)
        .zip(uses)
        .map(|(id, (kind, target_id))| {
            format!(r#"<Component id="{id}"><{kind}><Id>{target_id}</Id></{kind}></Component>"#)
        })
        .collect();
    let product = format!(
        r#"<PartSet n="2">{}{}</PartSet><AssemblySet n="2">{}{}</AssemblySet><ComponentSet n="6">{uses}</ComponentSet><RootAssembly><Id>62</Id></RootAssembly>"#,
        part(60, "P-100", &[101]),
        part(61, "BOLT", &[]),
        assembly(62, "PUMP", &[103], &[70, 71, 72]),
        assembly(63, "COVER", &[], &[73, 74, 75])
    );
    QifSketch { product, ..QifSketch::default() }
        .diameter(101, &[41], "")
        .flatness(103, &[31], "")
        .to_qif()
}

fn component_summaries(bill: &Value) -> Vec<String> {
    let item = |listing: &Value| {
        format!(
            "{} {} {}",
            listing["quantity"],
            listing["part"]["number"].as_str().unwrap(),
            column(listing, "designator").join(" ")
        )
    };
    list(&bill["components"]).iter().map(|listing| item(listing).trim().to_owned()).collect()
}

#[test]
fn each_part_is_listed_once_with_its_quantity_and_its_own_tags() {
    for model in [pump_in_step(&step::diameter(31)), pump_in_qif()] {
        let folder = Folder::with_model(model);
        let bill = folder.json(&["tag", "m.qif"]);
        assert_eq!(
            (column(&bill, "tag"), component_summaries(&bill)),
            (vec!["PC001"], ["2 COVER", "5 P-100 <PC001>", "2 BOLT"].map(String::from).to_vec())
        );
        assert_eq!(
            component_summaries(&folder.json(&["boc", "m.qif"])),
            component_summaries(&bill)
        );
        assert_eq!(
            folder.files(),
            ["m.P-100.hextag.json", "m.P-100.tagged.qif", "m.hextag.json", "m.qif", "m.tagged.qif"]
        );
        assert_eq!(
            column(&folder.json(&["boc", "m.P-100.tagged.qif"]), "uuid"),
            column(&bill["components"][1], "uuid")
        );

        folder.edit("set", &["P-100; <PC001> >CR>"]);
        assert_eq!(
            (column(&folder.bill(), "designator"), component_summaries(&folder.bill())[1].as_str()),
            (vec!["<PC001>"], "5 P-100 <PC001> >CR>")
        );
        assert_eq!(folder.json(&["query", "m.hextag.json", "P-100; <PC001>"])["kind"], "diameter");
        folder.edit("boc", &["-o", "bill.xlsx"]);
        let sheet = calamine::open_workbook_auto(folder.path("bill.xlsx"))
            .unwrap()
            .worksheet_range("Assembly")
            .unwrap();
        assert_eq!(sheet.rows().nth(3).unwrap()[1..4], ["P-100", "5", "PC001"]);
    }
}

#[test]
fn a_tagged_qif_assembly_has_the_identities_of_all_its_parts() {
    let folder = Folder::tagged(pump_in_qif());
    assert_eq!(
        without(&lasting(&folder.json(&["boc", "m.tagged.qif"])), &["ledger"]),
        without(&lasting(&folder.bill()), &["ledger"])
    );
}

#[test]
fn revising_an_assembly_revises_its_parts() {
    let folder = Folder::tagged(pump_in_step(&step::diameter(31)));
    let before = folder.bill();
    folder.write("b.stp", pump_in_step(&step::diameter(31).replace("(0.1)", "(0.05)")));
    let report = folder.json(&["revise", "m.hextag.json", "b.stp"]);
    assert_eq!(
        (&report["summary"]["unchanged"], &report["components"][0]["summary"]["changed"]),
        (&1.into(), &1.into())
    );
    let plate = &folder.bill()["components"][1];
    assert_eq!(
        (column(plate, "uuid"), column(plate, "requirement")),
        (column(&before["components"][1], "uuid"), vec!["⌀8 +0.05/-0.10"])
    );
}

fn sheet_rows(folder: &Folder, file: &str, name: &str) -> Vec<Vec<String>> {
    let range =
        calamine::open_workbook_auto(folder.path(file)).unwrap().worksheet_range(name).unwrap();
    range.rows().skip(1).map(|row| row.iter().map(ToString::to_string).collect()).collect()
}

#[test]
fn the_change_report_has_the_rows_of_the_parts() {
    let folder = Folder::tagged(pump_in_step(&step::diameter(31)));
    folder.write("b.stp", pump_in_step(&step::diameter(31).replace("(0.1)", "(0.05)")));
    for (command, old) in
        [("diff", "m.qif"), ("diff", "m.hextag.json"), ("revise", "m.hextag.json")]
    {
        folder.run(&["diff", old, "b.stp", "-o", "d.csv"]);
        assert!(folder.read("d.csv").contains("P-100; <PC001>,changed"));
        folder.run(&[command, old, "b.stp", "-o", "d.xlsx"]);
        assert_eq!(sheet_rows(&folder, "d.xlsx", "Changes")[0][..2], ["P-100; <PC001>", "changed"]);
        let to_remeasure = sheet_rows(&folder, "d.xlsx", "Measure again");
        assert_eq!(
            [&to_remeasure[0][0], &to_remeasure[0][2]],
            ["P-100; <PC001>", "7.9 to 8.05 mm"]
        );
    }
}

#[test]
fn a_bill_has_the_instances_and_limits_of_the_parts() {
    let folder = Folder::tagged(pump_in_qif());
    folder.edit("boc", &["-o", "bill.xlsx"]);
    assert_eq!(
        sheet_rows(&folder, "bill.xlsx", "Assembly")[2][7..12],
        ["8", "7.9", "8.1", "", "mm"]
    );
    folder.edit("set", &["P-100; <PC001> >MN>"]);
    folder.edit("boc", &["-o", "bill.csv"]);
    let csv = folder.read("bill.csv");
    assert!(csv.contains("\nP-100; <PC001>,") && csv.contains(",8,7.9,8.1,"), "{csv}");
    assert!(folder.on_ledger("import", &["bill.csv"]).err.contains("already has all of this"));
    folder.write("edited.csv", csv.replace(">MN>", ">CR>"));
    let error = folder.error(&["import", "m.hextag.json", "edited.csv"]);
    assert!(error.contains("error[import/edit-refused]"), "{error}");
    assert!(error.contains("help: save the characteristics of m.P-100.hextag.json"), "{error}");
}

/// The pump, with an annotation 105 on its plate that cannot be read.
fn pump_with_unread_annotation() -> String {
    pump_in_qif()
        .replace(
            r#"<CharacteristicNominalIds n="1"><Id>101</Id>"#,
            r#"<CharacteristicNominalIds n="2"><Id>101</Id><Id>105</Id>"#,
        )
        .replace(
            "</CharacteristicNominals>",
            r#"<FlatnessCharacteristicNominal id="105"/></CharacteristicNominals>"#,
        )
}

#[test]
fn releasing_an_assembly_releases_all_its_parts_or_none() {
    let folder = Folder::tagged(pump_with_unread_annotation());
    let states = || {
        let bill = folder.bill();
        [&bill, &bill["components"][1]].map(|part_bill| column(part_bill, "state").concat())
    };
    let refusal = folder.error(&["release", "m.hextag.json", "--revision", "A"]);
    assert!(refusal.contains("error[ledger/unresolved-unread]"), "{refusal}");
    assert_eq!(states(), ["draft"; 2]);
    folder.ok(&["dismiss", "m.P-100.hextag.json", "105", "--reason", "empty"]);
    for revision in ["A", "B"] {
        let report = folder.json(&["release", "m.hextag.json", "--revision", revision]);
        assert_eq!(
            (&report["released"], texts(&report["components"], "revision")),
            (&2.into(), vec![revision])
        );
    }
    assert_eq!(states(), ["released"; 2]);

    let folder = Folder::tagged(pump_in_step(&step::diameter(31)));
    folder.edit("release", &["--revision", "7"]);
    assert_eq!(column(&folder.bill()["components"][1], "released"), ["B"]);
}

#[test]
fn a_refused_release_names_the_parts_ledger_and_annotation() {
    let folder = Folder::tagged(pump_with_unread_annotation());
    let refusal = folder.error(&["release", "m.hextag.json", "--revision", "A"]);
    assert!(refusal.contains("dismissed: 105\n"), "{refusal}");
    assert!(refusal.contains("`hextag dismiss m.P-100.hextag.json 105"), "{refusal}");
}

#[test]
fn parts_that_are_added_removed_or_changed_in_quantity_are_reported() {
    let model = pump_in_step(&step::diameter(31));
    let folder = Folder::tagged(&model);
    let (before, ledger) = (folder.bill(), folder.read("m.P-100.hextag.json"));
    let parts = |report: &Value| {
        let line = |change: &Value| {
            let words = [
                &change["part"]["number"],
                &change["outcome"],
                &change["old_quantity"],
                &change["new_quantity"],
            ];
            words.map(Value::to_string).join(" ").replace('"', "")
        };
        list(&report["parts"]).iter().map(line).collect::<Vec<_>>()
    };
    folder.write("more.stp", model.replace("#512,#522,$", "#502,#522,$"));
    for old in ["m.qif", "m.hextag.json"] {
        let run = folder.run(&["diff", old, "more.stp", "-o", "d.xlsx"]);
        assert!(run.code == 1 && run.out.contains("BOLT  changed  2 → 1"), "{}", run.out);
        assert_eq!(sheet_rows(&folder, "d.xlsx", "Changes")[0][4], "quantity: 2 → 1");
    }

    // A different part, whose ledger's file name would differ only in case.
    folder.write("other.stp", model.replace("P-100", "p-100"));
    let report = folder.json(&["revise", "m.hextag.json", "other.stp"]);
    assert_eq!(parts(&report), ["P-100 removed 5 0", "p-100 added 0 5"]);
    assert_eq!(folder.read("m.P-100.hextag.json"), ledger);
    assert!(folder.path("m.p-100-2.hextag.json").exists());
    assert!(folder.edit("log", &[]).contains("part P-100 removed; quantity: 5 → 0"));

    let report = folder.json(&["revise", "m.hextag.json", "m.qif"]);
    assert_eq!(parts(&report), ["p-100 removed 5 0", "P-100 added 0 5"]);
    assert_eq!(folder.bill()["components"], before["components"]);
}

#[test]
fn a_part_that_was_revised_alone_is_not_placed_on_the_assembly() {
    let folder = Folder::with_model(pump_in_qif());
    let first = folder.json(&["tag", "m.qif"]);
    let part = list(&first["components"])
        .iter()
        .find(|component| component["ledger"].is_string())
        .unwrap();
    // The two annotations exchange their ids.
    let swapped = pump_in_qif().replace("101", "@").replace("103", "101").replace('@', "103");
    folder.write("next.qif", swapped);
    folder.ok(&["revise", part["ledger"].as_str().unwrap(), "next.qif"]);
    let run = folder.ok(&["export", "m.hextag.json", "-o", "out.qif"]);
    assert!(run.err.contains("has been revised on its own, to next.qif"), "{}", run.err);
    let uuid = column(part, "uuid")[0];
    assert!(folder.read("m.tagged.qif").contains(uuid) && !folder.read("out.qif").contains(uuid));
}

#[test]
fn an_assembly_with_no_part_in_common_is_another_product() {
    let bare = |model: String| model.replace(&step::tolerance("SURFACE_PROFILE", 503, ""), "");
    let folder = Folder::new();
    folder.write("m.stp", bare(pump_in_step(&step::tolerance("FLATNESS", 513, ""))));
    folder.write("other.qif", hextag_samples::flange());
    folder.ok(&["tag", "m.stp"]);
    assert!(folder.error(&["revise", "m.hextag.json", "other.qif"]).contains("another part"));
}
