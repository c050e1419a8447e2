//! `revise` and `diff`.

use calamine::Reader;
use hextag_samples::{QifSketch, flange, flange_b_step};
use serde_json::{Value, json};

use crate::support::*;

pub fn outcomes(report: &Value) -> Vec<String> {
    let changes = &report["changes"];
    texts(changes, "tag")
        .iter()
        .zip(texts(changes, "outcome"))
        .map(|(tag, outcome)| format!("{tag} {outcome}"))
        .collect()
}

impl Folder {
    /// A folder with the ledger of `model`.
    pub fn tagged(model: impl AsRef<[u8]>) -> Self {
        let folder = Self::with_model(model);
        folder.ok(&["tag", "m.qif"]);
        folder
    }

    /// The report of a revision, after which the tagged file must give the ledger's bill.
    pub fn revise(&self, model: impl AsRef<[u8]>, flags: &[&str]) -> Value {
        self.write("next.qif", model);
        let report = self.json(&[&["revise", "m.hextag.json", "next.qif"], flags].concat());
        assert_eq!(lasting(&self.json(&["boc", "m.tagged.qif"])), lasting(&self.bill()));
        report
    }

    pub fn bill(&self) -> Value {
        self.json(&["boc", "m.hextag.json"])
    }
}

fn holes(features: &[u32]) -> QifSketch {
    QifSketch::default().diameter(101, features, "")
}

#[test]
fn the_flange_goes_from_a_in_qif_to_b_in_step() {
    let folder = Folder::tagged(flange());
    let before = folder.bill();
    let report = folder.revise(flange_b_step(), &["-o", "changes.xlsx"]);
    assert_eq!(
        outcomes(&report),
        [
            "PC001 unchanged",
            "PC002 changed",
            "PC003 unchanged",
            "PC004 changed",
            "PC005 changed",
            "PC006 added"
        ]
    );
    assert_eq!(
        report["changes"][1]["differences"],
        json!([{"field": "limits", "from": "88 to 88.15 mm", "to": "88 to 88.1 mm", "effect": "tightened", "is_unit_fault": false}])
    );
    let after = folder.bill();
    assert_eq!(
        (&column(&after, "uuid")[..5], &after["part"]["revision"]),
        (&column(&before, "uuid")[..], &json!("B"))
    );
    assert!(
        placed(&after)
            .iter()
            .filter(|place| place.starts_with("PC004"))
            .all(|place| placed(&before).contains(place))
    );

    let mut workbook = calamine::open_workbook_auto(folder.path("changes.xlsx")).unwrap();
    let to_remeasure: Vec<_> = workbook
        .worksheet_range("Measure again")
        .unwrap()
        .rows()
        .skip(1)
        .map(|row| row[0].to_string())
        .collect();
    assert_eq!(to_remeasure, ["PC002", "PC006"]);

    let ledger = folder.read("m.hextag.json");
    assert_eq!(folder.revise(flange_b_step(), &[])["summary"]["unchanged"], 6);
    assert_eq!(folder.read("m.hextag.json"), ledger);
    assert_eq!(
        [
            folder.run(&["diff", "m.hextag.json", "next.qif"]).code,
            folder.run(&["diff", "m.qif", "m.hextag.json"]).code
        ],
        [0, 1]
    );
}

#[test]
fn an_instance_keeps_its_number_and_a_new_one_never_takes_an_old() {
    let folder = Folder::tagged(holes(&[41, 42, 44]).to_qif());
    assert_eq!(placed(&folder.bill()), ["PC001.1 Hole 4", "PC001.2 Hole 1", "PC001.3 Hole 2"]);
    let report = folder.revise(holes(&[43, 42, 44]).to_qif(), &[]);
    assert_eq!(placed(&folder.bill()), ["PC001.1 Hole 4", "PC001.3 Hole 2", "PC001.4 Hole 3"]);
    assert_eq!(report["changes"][0]["measure_again"], json!(["PC001.4"]));
    folder.revise(holes(&[43]).to_qif(), &[]);
    assert_eq!(placed(&folder.bill()), ["PC001.4 Hole 3"]);
    folder.revise(holes(&[41, 43]).to_qif(), &[]);
    assert_eq!(placed(&folder.bill()), ["PC001.2 Hole 1", "PC001.4 Hole 3"]);
    assert_eq!(
        folder.bill()["characteristics"][0]["retired_instances"],
        json!(["PC001.1", "PC001.3"])
    );

    let one = Folder::tagged(holes(&[42]).to_qif());
    one.revise(holes(&[41, 42]).to_qif(), &[]);
    assert_eq!(placed(&one.bill()), ["PC001.1 Hole 2", "PC001.2 Hole 1"]);
}

#[test]
fn balloons_and_ids_are_no_evidence() {
    let numbered = |first: u32, second: u32| {
        QifSketch::default().diameter(101, &[first], &balloon("1", "")).diameter(
            103,
            &[second],
            &balloon("2", ""),
        )
    };
    let folder = Folder::tagged(numbered(41, 42).to_qif());
    assert_eq!(
        outcomes(&folder.revise(numbered(42, 41).to_qif(), &[])),
        ["1 unchanged", "2 unchanged"]
    );
    assert_eq!(placed(&folder.bill()), ["1 Hole 1", "2 Hole 2"]);
}

#[test]
fn a_part_that_was_rotated_onto_itself_is_recognized_by_its_datums_and_values() {
    let sketch = || {
        holes(&[41])
            .add("Diameter", 103, &offsets("0.3", "0"), &[43], "<TargetValue>8</TargetValue>")
            .flatness(105, &[31], "")
    };
    let folder = Folder::tagged(sketch().to_qif());
    let before = placed(&folder.bill());
    // Half a turn about the plate's middle puts each hole where the opposite one was.
    let mut rotated = sketch();
    for (a, b) in [("10 30 0", "50 10 0"), ("50 30 0", "10 10 0")] {
        rotated.feature_nominals =
            rotated.feature_nominals.replace(a, "@").replace(b, a).replace('@', b);
    }
    let report = folder.revise(rotated.to_qif(), &[]);
    assert_eq!(
        (&report["summary"]["unchanged"], &report["motion"]),
        (&json!(3), &json!("the whole part was rotated by 180°"))
    );
    assert_eq!(placed(&folder.bill()), before);
}

#[test]
fn a_datum_hole_that_moves_a_little_does_not_take_the_part_with_it() {
    let sketch = || {
        holes(&[41])
            .add("Cylindricity", 103, "<ToleranceValue>0.1</ToleranceValue>", &[41], "")
            .diameter(105, &[43, 44], "")
            .add("Cylindricity", 107, "<ToleranceValue>0.2</ToleranceValue>", &[43, 44], "")
    };
    let model = |sketch: QifSketch| {
        QifSketch { datums: sketch.datums.replace("<Id>42<", "<Id>31<"), ..sketch }.to_qif()
    };
    let report =
        Folder::tagged(model(sketch())).revise(model(sketch()).replace("10 30 0", "11 30 0"), &[]);
    assert_eq!(report["motion"], Value::Null);
    assert_eq!(
        outcomes(&report),
        ["PC001 moved", "PC002 moved", "PC003 unchanged", "PC004 unchanged"]
    );
}

#[test]
fn units_do_not_matter_but_a_wrong_one_is_flagged() {
    let zone = |value: &str| {
        QifSketch::default()
            .add("Flatness", 101, &format!("<ToleranceValue{value}</ToleranceValue>"), &[31], "")
            .to_qif()
    };
    let folder = Folder::tagged(zone(">0.254"));
    assert_eq!(
        outcomes(&folder.revise(zone(" linearUnit=\"inch\">0.01"), &[])),
        ["PC001 unchanged"]
    );
    let difference = &folder.revise(zone(">0.01"), &[])["changes"][0]["differences"][0];
    assert_eq!(
        (&difference["is_unit_fault"], &difference["effect"]),
        (&json!(true), &json!("tightened"))
    );
}

#[test]
fn an_undecided_match_writes_nothing_until_a_flag_resolves_it() {
    let flat = |sketch: QifSketch, id, size: &str| {
        sketch.add("Flatness", id, &format!("<ToleranceValue>{size}</ToleranceValue>"), &[31], "")
    };
    let (old, new) = (
        flat(flat(holes(&[41]), 103, "0.1"), 105, "0.2").to_qif(),
        flat(holes(&[41]), 107, "0.3").to_qif(),
    );
    let folder = Folder::tagged(&old);
    let stored = [folder.read("m.hextag.json"), folder.read("m.tagged.qif")];
    folder.write("next.qif", &new);
    let run = folder.run(&["revise", "m.hextag.json", "next.qif"]);
    assert!(
        run.code == 1
            && run.out.contains("--same PC002=107")
            && run.out.contains("--same PC003=107"),
        "{}",
        run.out
    );
    folder.ok(&["revise", "m.hextag.json", "next.qif", "--undecided", "new", "--dry-run"]);
    assert_eq!([folder.read("m.hextag.json"), folder.read("m.tagged.qif")], stored);
    assert!(
        folder
            .error(&["revise", "m.hextag.json", "next.qif", "--same", "PC002=9"])
            .contains("no annotation 9")
    );

    let as_new = ["PC001 unchanged", "PC002 removed", "PC003 removed", "PC004 added"];
    let as_third = ["PC001 unchanged", "PC002 removed", "PC003 changed"];
    for (flags, expected) in [
        (["--undecided", "new"], &as_new[..]),
        (["--new", "107"], &as_new),
        (["--same", "PC003=107"], &as_third),
        (["--removed", "PC002"], &as_third),
    ] {
        assert_eq!(outcomes(&Folder::tagged(&old).revise(&new, &flags)), expected);
    }
}

#[test]
fn a_removed_requirement_is_retired_and_returns_as_itself() {
    let folder = Folder::tagged(holes(&[41]).flatness(103, &[31], "").to_qif());
    folder.ok(&["set", "m.hextag.json", "<PC002> >CR>"]);
    folder.ok(&["release", "m.hextag.json", "--revision", "A"]);
    let released = folder.bill();
    // The new flatness is on another face, and the file gives it the old one's number.
    let report =
        folder.revise(holes(&[41]).flatness(103, &[32], &balloon("PC002", "")).to_qif(), &[]);
    assert_eq!(outcomes(&report), ["PC001 unchanged", "PC002 removed", "PC003 added"]);
    assert_eq!(column(&folder.bill(), "state"), ["released", "retired", "draft"]);
    assert_eq!(folder.json(&["query", "m.hextag.json", "missing"])["missing"], json!([2]));

    let report =
        folder.revise(holes(&[41]).flatness(103, &[32], "").flatness(105, &[31], "").to_qif(), &[]);
    assert_eq!(outcomes(&report)[1], "PC002 restored");
    assert_eq!(
        lasting(&folder.bill()["characteristics"][1]),
        lasting(&released["characteristics"][1])
    );
}

#[test]
fn a_matching_uuid_outweighs_geometry() {
    let folder = Folder::tagged(holes(&[41, 42]).flatness(103, &[31], "").to_qif());
    let edited = folder
        .read("m.tagged.qif")
        .replace("10 30 0", "@")
        .replace("50 30 0", "200 70 0")
        .replace('@', "50 30 0")
        .replace("0 0 10", "0 9 99");
    let before = placed(&folder.bill());
    assert_eq!(outcomes(&folder.revise(edited, &[])), ["PC001 moved", "PC002 moved"]);
    assert_eq!(placed(&folder.bill()), before);
}

#[test]
fn another_part_is_refused_without_a_flag() {
    let folder = Folder::tagged(flange());
    folder.write(
        "next.qif",
        holes(&[41])
            .add("Circularity", 103, "<ToleranceValue>1</ToleranceValue>", &[42], "")
            .to_qif(),
    );
    assert!(
        folder.error(&["revise", "m.hextag.json", "next.qif"]).contains("looks like another part")
    );
    let report = folder.revise(folder.read("next.qif"), &["--force"]);
    assert_eq!(
        (&report["summary"]["removed"], &report["summary"]["added"]),
        (&json!(5), &json!(2))
    );
}

fn diff(folder: &Folder, model: impl AsRef<[u8]>) -> Value {
    folder.write("next.qif", model);
    serde_json::from_str(&folder.on_ledger("diff", &["next.qif", "--format", "json"]).out).unwrap()
}

#[test]
fn another_direction_of_measuring_is_a_change_but_its_sense_is_not() {
    let along = |direction: &str| {
        let extra_xml =
            format!("<TargetValue>40</TargetValue><AnalysisVector>{direction}</AnalysisVector>");
        QifSketch::default()
            .add("DistanceBetween", 101, &offsets("0.1", "-0.1"), &[41, 42], &extra_xml)
            .to_qif()
    };
    let folder = Folder::tagged(along("1 0 0"));
    assert_eq!(outcomes(&diff(&folder, along("-1 0.0001 0"))), ["PC001 unchanged"]);
    let change = &diff(&folder, along("0 1 0"))["changes"][0];
    let difference = &change["differences"][0];
    assert_eq!(
        [&difference["field"], &difference["from"], &difference["to"]],
        ["direction", "(1, 0, 0)", "(0, 1, 0)"]
    );
    assert_eq!(change["measure_again"], json!(["PC001"]));
}

#[test]
fn a_hole_that_becomes_a_pin_has_changed() {
    let model = holes(&[41, 42]).to_qif();
    let folder = Folder::tagged(&model);
    let change = &diff(&folder, model.replace("INTERNAL", "EXTERNAL"))["changes"][0];
    let difference = &change["differences"][0];
    assert_eq!([&difference["field"], &difference["to"]], ["feature side", "external"]);
    assert_eq!(change["measure_again"], json!(["PC001.1", "PC001.2"]));
    let unspecified = model.replace("INTERNAL", "NOT_APPLICABLE");
    assert_eq!(outcomes(&diff(&folder, unspecified)), ["PC001 unchanged"]);
}

#[test]
fn a_requirement_that_may_only_be_unreadable_is_not_retired_without_a_flag() {
    let model_with = |tolerance: &str| {
        let value = format!("<ToleranceValue>{tolerance}</ToleranceValue>");
        holes(&[41]).add("Flatness", 103, &value, &[31], "").to_qif()
    };
    let folder = Folder::tagged(model_with("0.1"));
    let (bill, ledger) = (folder.bill(), folder.read("m.hextag.json"));
    let index = column(&bill, "kind").iter().position(|&kind| kind == "flatness").unwrap();
    let change = &diff(&folder, model_with("0,1x"))["changes"][index];
    assert_eq!((&change["outcome"], &change["unread"]), (&json!("undecided"), &json!(["103"])));
    let (run, tag) = (folder.on_ledger("revise", &["next.qif"]), column(&bill, "tag")[index]);
    assert!(run.code == 1 && run.out.contains(&format!("--removed {tag}")));
    assert_eq!(folder.read("m.hextag.json"), ledger);
    for flags in [["--removed", tag], ["--undecided", "new"]] {
        assert_eq!(
            folder.revise(model_with("0,1x"), &flags)["changes"][index]["outcome"],
            "removed"
        );
        assert_eq!(folder.revise(model_with("0.1"), &[])["changes"][index]["outcome"], "restored");
    }
}

#[test]
fn what_was_unread_before_does_not_hold_up_a_removal() {
    let model_with = |sketch: QifSketch, id| {
        sketch.add("Flatness", id, "<ToleranceValue>x</ToleranceValue>", &[32], "").to_qif()
    };
    let folder = Folder::tagged(model_with(holes(&[41]).flatness(103, &[31], ""), 105));
    assert_eq!(diff(&folder, model_with(holes(&[41]), 205))["summary"]["removed"], 1);
}

#[test]
fn a_picture_in_another_format_is_a_suspect_only_by_its_name() {
    let picture = |name: &str| {
        let records = format!(
            "#300=DRAUGHTING_CALLOUT('{name}',(#301));\n#301=ANNOTATION_CURVE_OCCURRENCE('',(),#13);\n"
        );
        crate::step::file(&records)
    };
    let folder = Folder::tagged(QifSketch::default().flatness(103, &[31], "").to_qif().replace(
        r#"<FlatnessCharacteristicNominal id="103">"#,
        r#"<FlatnessCharacteristicNominal id="103"><Name>Flatness.1</Name>"#,
    ));
    assert_eq!(outcomes(&diff(&folder, picture("Text.4"))), ["PC001 removed"]);
    assert_eq!(outcomes(&diff(&folder, picture("Flatness.1"))), ["PC001 undecided"]);
}
