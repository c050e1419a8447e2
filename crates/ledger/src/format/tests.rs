//! Tests of the stored formats, on ledgers that users have, and of the published schema.

use std::fs;
use std::path::{Path, PathBuf};

use hextag_diagnostic::{Action, Diagnostic};
use hextag_model::UnreadResolution;
use hextag_model::codes::{CAUSE_NOT_RECORDED, GRAPHICS_ONLY};
use schemars::Schema;
use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use serde_json::{Value, json};

use super::document::Document;
use crate::codes;
use crate::ledger::Ledger;

fn repository_path(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

fn fixture(format: u32) -> String {
    read(&repository_path(&format!(
        "crates/hextag/tests/fixtures/format-{format}/flange.hextag.json"
    )))
}

fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

fn saved_json(ledger: &Ledger) -> String {
    let mut bytes = Vec::new();
    ledger.write_json(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn error_code(text: &str) -> String {
    Ledger::from_json(text).unwrap_err().code().to_owned()
}

#[test]
fn migrating_format_1_changes_only_the_version_and_the_reasons() {
    let mut expected_json = parse(&fixture(1));
    expected_json["format_version"] = json!(2);
    // The script `fixtures/make` adds the first row and dismisses the second.
    let resolutions =
        [json!({"added": {"tag": "PC021"}}), json!({"dismissed": {"reason": "a tool radius"}})];
    for (index, resolution) in resolutions.into_iter().enumerate() {
        let unread = expected_json["unread"][index].as_object_mut().unwrap();
        unread.remove("settled").unwrap();
        unread.insert("resolution".to_owned(), resolution);
        unread.insert("code".to_owned(), json!("annotation/cause-not-recorded"));
    }
    for warning in expected_json["warnings"].as_array_mut().unwrap() {
        warning["code"] = json!("annotation/cause-not-recorded");
    }
    assert_eq!(parse(&saved_json(&Ledger::from_json(&fixture(1)).unwrap())), expected_json);
}

#[test]
fn the_sentences_that_format_1_decided_by_become_codes() {
    let mut old_json = parse(&fixture(1));
    old_json["unread"] = json!([
        {"annotation_id": "#3", "name": null, "line": 9, "reason": "graphics only, no semantic content"},
        {"annotation_id": "#4", "name": "A", "line": 10, "reason": "it has no value", "settled": "dismissed: added as <PC001>"},
    ]);
    let lost_face = "its plane at (0, 0, 0) mm is not in this revision as it was: attach it again";
    old_json["warnings"] = json!([
        {"annotation_id": "added 100", "line": null, "message": lost_face},
        {"annotation_id": null, "line": 7, "message": "its tolerance is negative"},
    ]);
    // The fields are now in alphabetical order, so this also finds a version that is not first.
    let bill = Ledger::from_json(&old_json.to_string()).unwrap().bill;
    assert_eq!(
        [&bill.unread_annotations[0].code, &bill.unread_annotations[1].code],
        [&GRAPHICS_ONLY, &CAUSE_NOT_RECORDED]
    );
    assert_eq!(bill.unread_annotations[0].resolution, None);
    let reason = "added as <PC001>".to_owned();
    assert_eq!(bill.unread_annotations[1].resolution, Some(UnreadResolution::Dismissed { reason }));
    assert!(bill.warnings[0].has_code(codes::ATTACHED_FACE_NOT_FOUND));
    assert_eq!(bill.warnings[0].message().to_string(), lost_face);
    assert!(bill.warnings[1].has_code(CAUSE_NOT_RECORDED) && bill.warnings[1].line() == Some(7));
}

#[test]
fn format_2_is_saved_again_byte_for_byte() {
    assert_eq!(saved_json(&Ledger::from_json(&fixture(2)).unwrap()), fixture(2));
}

#[test]
fn a_warning_keeps_its_code_and_advice() {
    let mut ledger = Ledger::from_json(&fixture(2)).unwrap();
    let warning = Diagnostic::warning(codes::CLASS_CHANGED, "a").at_line(3);
    ledger.bill.warnings = vec![
        warning.clone().with_advice("b", [Action::Renumber]),
        warning.with_advice("c", [Action::ShowAll]).at_column(5),
    ];
    let reopened_ledger = Ledger::from_json(&saved_json(&ledger)).unwrap();
    assert_eq!(reopened_ledger.bill.warnings[0], ledger.bill.warnings[0]);
    assert_eq!(reopened_ledger, ledger);
}

#[test]
fn each_reason_that_a_ledger_does_not_open_has_its_code() {
    let text = fixture(2);
    let newer_text = text.replace("\"format_version\": 2", "\"format_version\": 3");
    assert_eq!(error_code(&newer_text), "ledger/newer-format");
    assert_eq!(error_code(r#"{"other": 1, "format_version": 3}"#), "ledger/newer-format");
    assert_eq!(error_code(r#"{"format_version": 1, "part": {}}"#), "ledger/other-json");
    assert_eq!(error_code(&text.replacen("\n", "\n<<<<<<< ours\n", 1)), "ledger/merge-conflict");
    assert_eq!(error_code(&text[..text.find("\"history\"").unwrap()]), "ledger/damaged");
    assert_eq!(error_code(&text.replacen("\"PC002\"", "\"PC001\"", 1)), "ledger/damaged");
}

/// Joins the lines of a description. Also removes `type` from the alternatives of an object, so that
/// each object is declared once and the tests can close it to unknown fields.
fn tidy_schema(schema: &mut Schema) {
    if let Some(Value::String(description)) = schema.get_mut("description") {
        *description = description.replace('\n', " ");
    }
    if schema.get("type").is_some_and(|kind| kind == "object")
        && let Some(Value::Array(alternatives)) = schema.get_mut("oneOf")
    {
        for alternative in alternatives.iter_mut().filter_map(Value::as_object_mut) {
            alternative.remove("type");
        }
    }
}

#[test]
fn the_published_schema_is_up_to_date() {
    let settings = SchemaSettings::draft2020_12()
        .for_serialize()
        .with_transform(RecursiveTransform(tidy_schema));
    let schema = settings.into_generator().into_root_schema_for::<Document>();
    let generated_schema = serde_json::to_string_pretty(&schema).unwrap() + "\n";
    let path = repository_path("schemas/ledger.schema.json");
    if std::env::var_os("HEXTAG_UPDATE").is_some() {
        fs::write(&path, &generated_schema).unwrap();
    }
    let is_current = parse(&read(&path)) == parse(&generated_schema);
    assert!(is_current, "{} is stale: run this test with HEXTAG_UPDATE=1", path.display());
}
