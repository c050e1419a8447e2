//! `tag`, `query`, `set` and `export` on the example flange.

use hextag_samples::{QifSketch, flange};
use serde_json::json;

use crate::support::*;

fn tagged_flange() -> Folder {
    let folder = Folder::with_model(flange());
    folder.ok(&["tag", "m.qif"]);
    folder
}

#[test]
fn the_flange_has_the_five_tags_and_eleven_instances_of_mbc_1_3_3() {
    let bill = Folder::with_model(flange()).tag("m.qif");
    assert_eq!(
        column(&bill, "requirement"),
        [
            "⏥ | 0.12",
            "⌀88 +0.15/0",
            "⟂ | ⌀0.05 Ⓜ | A",
            "4X ⌀16 +0.3/-0.1",
            "4X ⌖ | ⌀1.4 Ⓜ | A | B Ⓜ"
        ]
    );
    let holes = |tag| (1..=4).map(move |n| format!("{tag}.{n} Hole {n}"));
    let singles = ["PC001 Mounting face", "PC002 Bore", "PC003 Bore"].map(String::from);
    assert_eq!(
        placed(&bill),
        singles.into_iter().chain(holes("PC004")).chain(holes("PC005")).collect::<Vec<_>>()
    );
    assert_eq!(
        without(&bill["part"], &["standard", "marking"]),
        json!({"number": "1A3456", "name": "Flange", "revision": "A"})
    );

    let (size, position) =
        (&bill["characteristics"][3]["instances"][0], &bill["characteristics"][4]);
    assert_eq!(
        [&size["nominal"], &size["lower"], &size["upper"], &size["unit"]],
        ["16", "15.9", "16.3", "mm"]
    );
    let second = &position["instances"][1];
    assert_eq!(second["uuid"], format!("{}.2", position["uuid"].as_str().unwrap()));
    assert_eq!(
        json!([
            second["lower"],
            second["tolerance"],
            second["modifiers"],
            second["datums"],
            position["class"],
            position["state"]
        ]),
        json!([null, "1.4", ["M"], ["A", "B(M)"], "product", "draft"])
    );
}

#[test]
fn tagging_again_changes_no_byte() {
    let folder = tagged_flange();
    folder.ok(&["set", "m.hextag.json", "<PC001> >KY>"]);
    folder.ok(&["tag", "m.qif"]);
    let before = [folder.read("m.hextag.json"), folder.read("m.tagged.qif")];
    folder.ok(&["tag", "m.qif"]);
    assert_eq!([folder.read("m.hextag.json"), folder.read("m.tagged.qif")], before);
    assert_eq!(folder.files(), ["m.hextag.json", "m.qif", "m.tagged.qif"]);
    assert_eq!(folder.read("m.qif"), flange());

    // A checkout on Windows changes the line endings, and is still the same model.
    folder.write("m.qif", flange().replace('\n', "\r\n"));
    folder.ok(&["tag", "m.qif"]);
    assert_eq!(folder.read("m.hextag.json"), before[0]);
}

#[test]
fn another_model_is_refused_and_nothing_changes() {
    let folder = tagged_flange();
    let before = [folder.read("m.hextag.json"), folder.read("m.tagged.qif")];
    folder.write("m.qif", flange().replace(">0.12<", ">0.2<"));
    for command in [&["tag", "m.qif"][..], &["export", "m.hextag.json", "-o", "m.tagged.qif"]] {
        assert!(folder.error(command).contains("belongs to another model"));
    }
    assert_eq!([folder.read("m.hextag.json"), folder.read("m.tagged.qif")], before);
}

#[test]
fn a_model_with_no_characteristics_says_so() {
    let folder = Folder::with_model(QifSketch::default().to_qif());
    let stderr = folder.ok(&["tag", "m.qif", "--out-dir", "out"]).err;
    assert!(stderr.contains("warning[model/no-characteristics]"), "{stderr}");
    assert!(stderr.contains("--> m.qif"), "{stderr}");
    assert_eq!(folder.files(), ["m.qif"]);
}

#[test]
fn looking_at_a_model_writes_nothing() {
    let folder = Folder::with_model(flange());
    assert!(folder.ok(&["boc", "m.qif"]).err.contains("provisional"));
    assert_eq!(folder.ok(&["query", "m.qif", "last"]).out, "<PC005>\n");
    assert_eq!(folder.files(), ["m.qif"]);
}

#[test]
fn every_augmentation_survives_the_tagged_file() {
    let folder = tagged_flange();
    let designator = r#"<REQ-7< <"Ø <8>"< <PC005> >SG:R.5> >UD:KR.U:"Thermo Queen"> /F:CMM:AQL:GII,MD:2.5;GII,mD:4.0/ /ALT:GAGE:"A&B":SCL:"UDL:"X" <= 10"/ /MDR:X=15,X=30\ /Case4-RPN:S2\"#;
    let uuid = "CB23952F-0518-1961-0814-39020C268C13";
    let (link, requirement_uuid) = ("REQ-7=specs/a.pdf?page=2", format!("REQ-7={uuid}"));
    let run = folder.ok(&[
        "set",
        "m.hextag.json",
        designator,
        "--link",
        link,
        "--requirement-uuid",
        &requirement_uuid,
    ]);
    assert!(
        run.err.contains("neither a link nor a UUID") && !run.err.contains("REQ-7"),
        "{}",
        run.err
    );
    folder.ok(&["export", "m.hextag.json", "-o", "sent.qif"]);
    let (from_ledger, from_tagged_file) =
        (folder.json(&["boc", "m.hextag.json"]), folder.tag("sent.qif"));
    assert_eq!(from_tagged_file, from_ledger);
    assert_eq!(column(&from_tagged_file, "designator")[4], designator);
    assert_eq!(
        from_tagged_file["characteristics"][4]["requirement_associations"][0],
        json!({"id": "REQ-7", "link": "specs/a.pdf?page=2", "uuid": uuid})
    );

    // The next designator replaces them all, but a requirement keeps its link.
    let updated = folder.json(&["set", "sent.hextag.json", "<REQ-7< <5> >MN>"]);
    assert_eq!(
        [&updated["designator"], &updated["requirement_associations"][0]["uuid"]],
        ["<REQ-7< <PC005> >MN>", uuid]
    );
    folder.ok(&["export", "sent.hextag.json", "-o", "back.qif"]);
    assert_eq!(column(&folder.json(&["boc", "back.qif"]), "designator")[4], "<REQ-7< <PC005> >MN>");
}

#[test]
fn set_refuses_what_it_cannot_do() {
    let folder = tagged_flange();
    let before = folder.read("m.hextag.json");
    for (source, designator, cause) in [
        ("m.hextag.json", "<PC009> >CR>", "has no <PC009>"),
        ("m.hextag.json", "PC004.2 >CR>", "is an instance"),
        ("m.hextag.json", ">CR>", "has no tag"),
        ("m.hextag.json", "9Z; <PC001> >CR>", "not the ledger of part 9Z"),
        (
            "m.hextag.json",
            "<PC001> /CMN/",
            "1 | <PC001> /CMN/\n  |          ^^^\n  |\n  = help: did you mean `CMM`",
        ),
        ("m.qif", "<PC001> >CR>", "a ledger is needed"),
    ] {
        let error = folder.error(&["set", source, designator]);
        assert!(error.contains(cause), "{error}");
    }
    assert_eq!(folder.read("m.hextag.json"), before);
}

#[test]
fn concurrent_writers_lose_nothing() {
    let folder = tagged_flange();
    let start = |n| {
        folder
            .command(&["set", "m.hextag.json", &format!("<{n}> >CR.{n}>")])
            .stdout(std::process::Stdio::null())
            .spawn()
            .unwrap()
    };
    let writers: Vec<_> = (1..=5).map(start).collect();
    writers.into_iter().for_each(|mut writer| assert!(writer.wait().unwrap().success()));
    let expected: Vec<_> = (1..=5).map(|n| format!("<PC00{n}> >CR.{n}>")).collect();
    assert_eq!(column(&folder.json(&["boc", "m.hextag.json"]), "designator"), expected);
}

#[test]
fn queries_find_a_characteristic_by_any_of_its_names() {
    let folder = tagged_flange();
    let uuid = column(&folder.json(&["boc", "m.hextag.json"]), "uuid")[3].to_owned();
    for name in ["PC004", "<4>", "RT0004", &uuid.to_uppercase()] {
        let query_result = folder.json(&["query", "m.hextag.json", name]);
        assert_eq!([&query_result["tag"], &query_result["uuid"]], ["PC004", &uuid]);
    }
    for name in ["4.2", &format!("{uuid}.2")] {
        assert_eq!(folder.json(&["query", "m.hextag.json", name])["instance"], "PC004.2");
    }
    for name in ["PC006", "PC004.5"] {
        assert_eq!(folder.run(&["query", "m.hextag.json", name]).code, 1);
    }
}

#[test]
fn last_and_missing_follow_mbc_4_2_5() {
    let reference = "<DimensionType>REFERENCE_OR_AUXILIARY</DimensionType><NonTolerance>MEASURED</NonTolerance>";
    let sketch = (QifSketch::default().flatness(101, &[31], &balloon("PC2", "")).flatness(
        103,
        &[32],
        &balloon("PC7", ""),
    ))
    .add("Diameter", 105, reference, &[41], &balloon("4", ""))
    .add("Diameter", 107, reference, &[42], "");
    let folder = Folder::with_model(sketch.to_qif());
    assert_eq!(folder.json(&["query", "m.qif", "missing"])["missing"], json!([3, 5, 6]));
    let last = folder.json(&["query", "m.qif", "last"]);
    assert_eq!([&last["tag"], &last["general_tag"]], ["PC7", "GT5001"]);
}

#[test]
fn a_ledger_moves_with_its_model() {
    let folder = Folder::new();
    folder.write("old/cad/m.qif", flange());
    folder.ok(&["tag", "old/cad/m.qif", "--out-dir", "old/quality"]);
    std::fs::rename(folder.path("old"), folder.path("new")).unwrap();
    folder.ok(&["export", "new/quality/m.hextag.json", "-o", "a.qif"]);
    std::fs::rename(folder.path("new/cad/m.qif"), folder.path("moved.qif")).unwrap();
    assert!(
        folder.error(&["export", "new/quality/m.hextag.json", "-o", "b.qif"]).contains("--model")
    );
    folder.ok(&["export", "new/quality/m.hextag.json", "-o", "b.qif", "--model", "moved.qif"]);
    assert_eq!(folder.read("b.qif"), folder.read("new/quality/m.tagged.qif"));
}

#[test]
fn every_command_shows_examples() {
    let folder = Folder::new();
    for command in ["tag", "boc", "query", "set", "export", "designator"] {
        assert!(
            folder
                .ok(&[command, "--help"])
                .out
                .contains(&format!("Examples:\n  hextag {command} ")),
            "{command}"
        );
    }
}
