//! The `check` command. Each rule has its own tests in the `check` crate.

use hextag_samples::{QifSketch, flange, flange_step};
use serde_json::{Value, json};

use crate::support::*;

impl Folder {
    /// The exit status and the JSON of `check`.
    pub fn check(&self, args: &[&str]) -> (i32, Value) {
        let run = self.run(&[&["check", "--format", "json"], args].concat());
        (run.code, serde_json::from_str(&run.out).unwrap())
    }

    fn codes(&self, args: &[&str]) -> Vec<String> {
        texts(&self.check(args).1["findings"], "code")
            .iter()
            .map(|code| (*code).to_owned())
            .collect()
    }
}

/// A model with `count` perpendicularities that have no datum.
fn faulty_model(count: u32) -> String {
    let add = |sketch: QifSketch, index| {
        sketch.add(
            "Perpendicularity",
            101 + 2 * index,
            "<ToleranceValue>0.05</ToleranceValue>",
            &[43],
            "",
        )
    };
    (0..count).fold(QifSketch::default(), add).to_qif()
}

#[test]
fn what_hextag_writes_has_no_findings() {
    let folder = Folder::with_model(flange());
    folder.write("s.stp", flange_step());
    for model in ["m.qif", "s.stp"] {
        folder.ok(&["tag", model, "--out-dir", "out"]);
    }
    let run = folder.ok(&["check", "out", "--strict"]);
    assert_eq!(run.out, "No findings in 4 files; 2 files not validated against a schema\n");
    let lines: Vec<_> = run.err.lines().collect();
    assert_eq!(lines.len(), 3, "one note and its help: {}", run.err);
    assert!(lines[0].starts_with("note[check/no-schema]: schema validation was skipped"));
    assert!(lines[2].contains("hextag schema install") && lines[2].contains("--schema"));
    assert_eq!(folder.ok(&["check", "out", "--ignore", "xsd/"]).err, "");
}

#[test]
fn a_finding_has_its_place_value_and_hint_however_the_file_is_saved() {
    let model = faulty_model(1);
    let advice = "add the datum, or use a form tolerance if none is meant";
    let (one_line, marker) = (model.replace('\n', ""), "<PerpendicularityCharacteristicNominal");
    let utf_16: Vec<_> =
        format!("\u{FEFF}{}", model.replace("UTF-8", "UTF-16").replace('\n', "\r\n"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect();
    for (bytes, text) in [
        (model.clone().into_bytes(), &model),
        (one_line.clone().into_bytes(), &one_line),
        (utf_16, &model),
    ] {
        let (code, report) = Folder::with_model(bytes).check(&["m.qif", "--only", "gdt/"]);
        let line = line_of(text, marker);
        let column = text.lines().nth(line - 1).unwrap().find(marker).unwrap() + 1;
        assert_eq!(
            (code, &report["findings"]),
            (
                1,
                &json!([{
                    "file": "m.qif", "line": line, "column": column, "severity": "error", "code": "gdt/no-datum",
                    "clause": "ISO 1101; ASME Y14.5", "message": "`⟂ | 0.05` has no datum", "value": "⟂ | 0.05",
                    "hint": advice, "advice": advice,
                }])
            )
        );
    }
}

#[test]
fn repeats_are_folded_only_in_the_terminal() {
    let folder = Folder::with_model(faulty_model(10));
    let terminal_output =
        |flags: &[&str]| folder.run(&[&["check", "m.qif", "--only", "gdt"], flags].concat()).out;
    assert!(
        terminal_output(&[]).contains("7 more like it")
            && terminal_output(&[]).ends_with("10 errors in 1 file\n")
    );
    assert_eq!(
        [&[][..], &["--all"]]
            .map(|flags| terminal_output(flags).matches("error[gdt/no-datum]").count()),
        [3, 10]
    );
    assert_eq!(folder.codes(&["m.qif", "--only", "gdt"]).len(), 10);
}

#[test]
fn a_folder_is_checked_in_order_and_one_bad_file_stops_no_other() {
    let folder = Folder::new();
    let names: Vec<_> =
        (10..30).map(|index| format!("parts/{}/p{index}.QIF", index / 10)).collect();
    names.iter().for_each(|name| folder.write(name, faulty_model(1)));
    folder.write("parts/.git/old.qif", faulty_model(1));
    folder.write("parts/notes.txt", "words");
    let files = |report: &Value| {
        texts(&report["findings"], "file")
            .iter()
            .map(|file| file.replace('\\', "/"))
            .collect::<Vec<_>>()
    };
    let (code, report) = folder.check(&["parts", &names[0], "--only", "gdt/"]);
    assert_eq!((code, files(&report)), (1, names.clone()));

    folder.write("parts/0.stp", "%PDF-1.7");
    let (code, report) = folder.check(&["parts", "lost.qif", "--only", "gdt/"]);
    assert_eq!((code, files(&report), list(&report["failures"]).len()), (2, names, 2));
    folder.write("empty/notes.txt", "");
    assert!(folder.run(&["check", "empty"]).err.contains("the folder has no file"));
}

#[test]
fn broken_xml_is_a_finding_and_never_a_pass() {
    let model = faulty_model(1).replace("</DatumDefinitions>", "</DatumDefinition>");
    let folder = Folder::with_model(&model);
    let (code, report) = folder.check(&["m.qif"]);
    assert_eq!((code, &report["findings"][0]["code"]), (1, &json!("xsd/malformed")));
    assert_eq!(folder.check(&["m.qif", "--only", "gdt/"]).0, 2);
}

#[test]
fn linked_documents_are_checked_once_even_in_a_cycle() {
    let qpid = |name: &str| format!("00000000-0000-4000-8000-00000000000{name}");
    let folder = Folder::new();
    for (stem, other) in [("a", "b"), ("b", "a")] {
        let link = format!(
            "{}</QPId><ExternalQIFReferences n=\"1\"><ExternalQIFDocument id=\"2\"><QPId>{}</QPId><URI>.\\{other}.qif</URI></ExternalQIFDocument></ExternalQIFReferences>",
            qpid(stem),
            qpid(other)
        );
        folder.write(
            &format!("{stem}.qif"),
            faulty_model(1).replace("3d6f1c52-8a47-4b0e-9c35-71e2a4d8b690</QPId>", &link),
        );
    }
    let files =
        || texts(&folder.check(&["a.qif", "--only", "gdt/,qif/"]).1["findings"], "file").join(" ");
    assert_eq!(files(), "a.qif b.qif");
    folder.write("hextag.toml", "[check.qif]\ncheck-linked-documents = false");
    assert_eq!(files(), "a.qif");
}

#[test]
fn a_teams_settings_are_obeyed_and_mistakes_in_them_refused() {
    let folder = Folder::with_model(faulty_model(1));
    folder.write("hextag.toml", "\u{FEFF}[check]\r\nignore = [\"mbc/\", \"datum/\"]\r\n[check.severity]\r\n\"gdt/\" = \"note\"\r\n\"gdt/no-datum\" = \"warning\"\r\n");
    let (code, report) = folder.check(&["m.qif"]);
    assert_eq!((code, texts(&report["findings"], "severity")), (0, vec!["warning"]));
    assert_eq!(folder.check(&["m.qif", "--strict"]).0, 1);
    assert_eq!(folder.codes(&["m.qif", "--only", "mbc/"]), ["mbc/untagged-model"]);

    assert!(
        folder
            .error(&["check", "m.qif", "--ignore", "no-datum"])
            .contains("did you mean gdt/no-datum?")
    );
    folder.write("hextag.toml", "[check.qif]\nmax-degre = 5\n");
    let error = folder.error(&["check", "m.qif"]);
    assert!(error.contains("max-degre") && error.contains("hextag.toml:2"), "{error}");
}

#[test]
fn sarif_has_the_same_findings() {
    let folder = Folder::new();
    folder.write("my part.qif", faulty_model(1));
    let printed = folder
        .run(&["check", "my part.qif", "--only", "gdt/", "--format", "sarif", "-o", "f.sarif"])
        .out;
    assert_eq!(printed, folder.read("f.sarif"));
    let run = &serde_json::from_str::<Value>(&printed).unwrap()["runs"][0];
    assert_eq!(texts(&run["tool"]["driver"]["rules"], "id"), ["gdt/no-datum"]);
    let place = &run["results"][0]["locations"][0]["physicalLocation"];
    assert_eq!(place["artifactLocation"]["uri"], "my%20part.qif");
    assert_eq!(
        place["region"]["startLine"],
        line_of(&faulty_model(1), "<PerpendicularityCharacteristicNominal")
    );
    assert!(
        folder.error(&["boc", "my part.qif", "--format", "sarif"]).contains("only `hextag check`")
    );
}

#[test]
fn the_manual_lists_every_rule_as_the_command_does() {
    let folder = Folder::new();
    let rules = folder.json(&["check", "--list"]);
    let row = |rule: &Value| {
        let [code, severity, clause, finds] =
            ["code", "severity", "clause", "finds"].map(|field| rule[field].as_str().unwrap());
        format!("| `{code}` | {severity} | {finds} | {clause} |\n")
    };
    let table: String = list(&rules["rules"]).iter().map(row).collect();
    assert!(
        include_str!("../../../../docs/check.md").ends_with(&table),
        "docs/check.md should end with:\n{table}"
    );
    assert!(
        folder.ok(&["check", "--explain", "gdt/no-datum"]).out.contains("nothing to measure from")
    );
}

/// A company's schema for a tiny document, with one of each thing that can be broken.
const SCHEMA: &str = r#"<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:q="http://qifstandards.org/xsd/qif3"
    targetNamespace="http://qifstandards.org/xsd/qif3" elementFormDefault="qualified">
  <import namespace="urn:seal" schemaLocation="https://example.invalid/seal.xsd"/>
  <element name="QIFDocument">
    <complexType>
      <sequence>
        <element name="Size" type="double"/>
        <element name="Thing" maxOccurs="unbounded"><complexType><attribute name="id" type="int"/></complexType></element>
        <element name="Use" type="int"/>
        <any namespace="urn:seal" minOccurs="0"/>
      </sequence>
      <attribute name="versionQIF" type="string" fixed="3.0.0" use="required"/>
      <attribute name="idMax" type="int" use="required"/>
    </complexType>
    <key name="Things"><selector xpath="q:Thing"/><field xpath="@id"/></key>
    <keyref name="Uses" refer="q:Things"><selector xpath="q:Use"/><field xpath="."/></keyref>
  </element>
</schema>"#;

#[test]
fn a_schema_is_named_or_installed_and_each_violation_has_its_code() {
    let good = r#"<QIFDocument xmlns="http://qifstandards.org/xsd/qif3" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" versionQIF="3.0.0" idMax="2"><Size>8</Size><Thing id="1"/><Thing id="2"/><Use>1</Use></QIFDocument>"#;
    let folder = Folder::with_model(good);
    folder.write("xsd/Ours.xsd", SCHEMA);
    assert_eq!(folder.ok(&["check", "m.qif", "--schema", "xsd"]).err, "");
    assert!(folder.ok(&["check", "m.qif"]).err.contains("skipped"));
    assert_eq!(folder.json(&["schema", "install", "xsd"])["schemas"][0]["version"], "3.0.0");
    std::fs::remove_dir_all(folder.path("xsd")).unwrap();
    assert_eq!(folder.ok(&["check", "m.qif", "--strict"]).err, "");
    for (from, to, code) in [
        ("<Size>", "<!-- - -- --><Size>", "malformed"),
        ("</Use>", "</Use><Extra/>", "unexpected-element"),
        ("<Use>1</Use>", "", "missing-element"),
        ("<Size>", "x<Size>", "unexpected-text"),
        ("<Size>", "<Size n=\"1\">", "unexpected-attribute"),
        (" idMax=\"2\"", "", "missing-attribute"),
        (">8<", ">8,0<", "invalid-value"),
        ("<Size>", "<Size xsi:type=\"Nothing\">", "invalid-type"),
        ("id=\"2\"", "id=\"01\"", "duplicate-key"),
        (" id=\"2\"", "", "missing-key"),
        (">1<", ">3<", "dangling-keyref"),
        (">8<", ">8e<", "disputed"),
        ("</Use>", "</Use><Seal xmlns=\"urn:seal\"/>", "unchecked"),
    ] {
        folder.write("m.qif", good.replace(from, to));
        assert_eq!(folder.codes(&["m.qif", "--only", "xsd/"]), [format!("xsd/{code}")]);
    }
    folder.write(
        "bad/Ours.xsd",
        SCHEMA.replace("<import", "<redefine schemaLocation=\"x.xsd\"/><import"),
    );
    assert!(folder.error(&["check", "m.qif", "--schema", "bad"]).contains("redefine"));
}

#[test]
fn settings_that_would_pass_anything_are_refused() {
    let folder = Folder::with_model(faulty_model(1));
    let refusal = |flags: &[&str]| folder.error(&[&["check", "m.qif"], flags].concat());
    for flags in [["--ignore", ""], ["--ignore", "mbc/,"], ["--only", " "]] {
        assert!(refusal(&flags).contains("is empty"), "{flags:?}");
    }
    assert!(
        refusal(&["--only", "gdt/no", "--ignore", "gdt/"]).contains("nothing would be checked")
    );
    assert_eq!(folder.codes(&["m.qif", "--ignore", "mbc/, datum/"]), ["gdt/no-datum"]);
    for (setting, expected) in [
        ("ignore = [\"\"]", "is empty"),
        ("qif.unit-vector-length = [1.1, 0.9]", "[1.1, 0.9], a range that does not include 1"),
        (r#"schema = "C:\QIF3""#, "single quotes"),
        (r#"schema = "C:\temp""#, "single quotes"),
    ] {
        folder.write("hextag.toml", format!("[check]\n{setting}\n"));
        assert!(refusal(&[]).contains(expected), "{setting}");
    }
}

#[test]
fn a_named_schema_must_fit_some_file() {
    let folder = Folder::with_model(flange());
    folder.write("xsd/Ours.xsd", SCHEMA.replace("3.0.0", "3.1.0"));
    let run = folder.run(&["check", "m.qif", "--schema", "xsd"]);
    assert!(run.code == 2 && run.err.contains("3.1.0") && run.err.contains("3.0.0"), "{}", run.err);
    folder.write("later.qif", flange().replace("versionQIF=\"3.0.0", "versionQIF=\"3.1.0"));
    let run = folder.run(&["check", "m.qif", "later.qif", "--schema", "xsd"]);
    assert!(
        run.code == 1 && run.err.contains("skipped for m.qif: xsd has no schema"),
        "{}",
        run.err
    );
    assert!(run.out.ends_with("; 1 file not validated against a schema\n"));
}

#[test]
fn a_fault_that_two_rules_find_is_shown_once_in_the_terminal() {
    let folder = Folder::with_model(
        r#"<QIFDocument xmlns="http://qifstandards.org/xsd/qif3" versionQIF="3.0.0" idMax="2"><Size>8</Size><Thing id="1"/><Thing id="1"/><UseId>3</UseId></QIFDocument>"#,
    );
    folder.write("xsd/Ours.xsd", SCHEMA.replace("Use\"", "UseId\""));
    let args = ["m.qif", "--schema", "xsd", "--only", "xsd/,qif/"];
    assert_eq!(folder.codes(&args).len(), 4);
    let terminal_output = folder.run(&[&["check"], &args[..]].concat()).out;
    assert!(
        !terminal_output.contains("[xsd/") && terminal_output.ends_with("2 errors in 1 file\n"),
        "{terminal_output}"
    );
}

#[test]
fn tagging_warns_of_a_frame_that_was_copied_with_its_identity() {
    let uuid = "<UUID>aaaaaaaa-0000-4000-8000-000000000001</UUID>";
    let add = |sketch: QifSketch, (id, feature)| {
        let size = "<ToleranceValue>0.05</ToleranceValue>";
        sketch.add("Flatness", id, size, &[feature], &balloon("PC001", uuid))
    };
    let bill = bill(&[(101, 31), (103, 32)].into_iter().fold(QifSketch::default(), add));
    let warning = &bill["warnings"][0];
    assert_eq!(warning["code"], "ledger/copied-tag");
    assert!(warning["advice"].as_str().unwrap().contains("if one is a copy"), "{warning}");
}

#[test]
fn a_datum_keeps_its_face_however_step_relates_them() {
    let step = flange_step();
    let id = |part: &str| {
        step.lines().find(|line| line.contains(part)).unwrap().split('=').next().unwrap()
    };
    let (feature, datum) = (id("DATUM_FEATURE('Mounting face'"), id(".F.,'A');"));
    let usage = format!("SPECIFIC_USAGE('','',{feature},");
    let on_datum = step.replace(&usage, &format!("SPECIFIC_USAGE('','',{datum},"));
    let shape = id("=PRODUCT_DEFINITION_SHAPE(");
    let on_shape_aspect = step.replace(&usage, "SPECIFIC_USAGE('','',#9001,").replace(
        &format!("DATUM_FEATURE('Mounting face','',{shape},.T.);"),
        &format!("DATUM_FEATURE('A','',#9002,.T.);#9001=SHAPE_ASPECT('','',{shape},.T.);#9002=PRODUCT_DEFINITION_SHAPE('','',#9001);"),
    );
    for model in [on_datum, on_shape_aspect] {
        assert_ne!(model, step);
        let folder = Folder::new();
        folder.write("s.stp", model);
        folder.ok(&["tag", "s.stp"]);
        assert_eq!(folder.codes(&["s.stp", "s.tagged.qif", "--only", "datum/"]), [""; 0]);
    }
}
