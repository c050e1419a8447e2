//! The JSON Schemas in `schemas/`, against what hextag writes.

use std::collections::BTreeSet;

use boon::{Compiler, SchemaIndex, Schemas};
use hextag_model::CharacteristicKind;
use hextag_samples::{document_per_characteristic_type, flange, flange_b_step, flange_step};
use serde_json::{Value, json};

use crate::support::*;
use crate::{assemblies, step, stored_formats};

const LEDGER: &str = include_str!("../../../../schemas/ledger.schema.json");
const LEDGER_1: &str = include_str!("../../../../schemas/ledger-1.schema.json");
const FORMAT_2_FIXTURE: &str = include_str!("../fixtures/format-2/flange.hextag.json");
const BILL: &str = include_str!("../../../../schemas/bill.schema.json");

fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

struct Schema(Schemas, SchemaIndex);

impl Schema {
    /// Compiling also validates it against the 2020-12 meta-schema.
    fn new(schema: Value) -> Self {
        let (mut schemas, mut compiler) = (Schemas::new(), Compiler::new());
        compiler.enable_format_assertions();
        compiler.add_resource("file:///schema.json", schema).unwrap();
        let index = compiler.compile("file:///schema.json", &mut schemas).unwrap();
        Self(schemas, index)
    }

    /// One that also refuses a field that it does not describe.
    fn closed(text: &str) -> Self {
        fn close(schema: &mut Value) {
            match schema {
                Value::Array(members) => members.iter_mut().for_each(close),
                Value::Object(keywords) => {
                    keywords.values_mut().for_each(close);
                    if keywords.get("type").is_some_and(|own| own == "object") {
                        keywords.insert("unevaluatedProperties".to_owned(), false.into());
                    }
                }
                _ => {}
            }
        }
        let mut schema = parse(text);
        close(&mut schema);
        Self::new(schema)
    }

    fn fault(&self, document: &Value) -> Option<String> {
        self.0.validate(document, self.1).err().map(|fault| format!("{fault:#}"))
    }
}

pub struct Validator {
    ledger: Schema,
    bill: Schema,
}

impl Validator {
    pub fn new() -> Self {
        Self { ledger: Schema::closed(LEDGER), bill: Schema::closed(BILL) }
    }

    /// Checks the bill that a command prints, and every ledger in the folder. Returns how many those are.
    pub fn check(&self, folder: &Folder, command: &[&str]) -> usize {
        assert_eq!(self.bill.fault(&folder.json(command)), None, "{command:?}");
        let mut names = folder.files();
        names.retain(|name| name.ends_with(".hextag.json"));
        for name in &names {
            assert_eq!(self.ledger.fault(&parse(&folder.read(name))), None, "{command:?} {name}");
        }
        names.len()
    }
}

#[test]
fn every_kind_of_requirement_is_described() {
    let validator = Validator::new();
    for model in document_per_characteristic_type()
        .into_iter()
        .map(|(_, model)| model)
        .chain([flange_step()])
    {
        assert_eq!(validator.check(&Folder::with_model(model), &["tag", "m.qif"]), 1);
    }
    let kinds: Vec<_> = CharacteristicKind::ALL.iter().map(|kind| kind.name()).collect();
    for schema in [LEDGER, BILL] {
        assert_eq!(parse(schema)["$defs"]["CharacteristicKind"]["enum"], json!(kinds));
    }
}

#[test]
fn every_action_is_described() {
    let (validator, folder) = (Validator::new(), Folder::tagged(flange()));
    folder.write("wishes.csv", "ID,Text,Link\nREQ-7,The bolts shall fit,specs/a.pdf\n");
    folder.write("balloons.csv", "Balloon,Requirement,Zone\n20,Ø10 H7,B3\n,R3 MAX,C1\n");
    folder.write("bands.csv", "Balloon,Nominal,Band\n21,12,0.2\n");
    folder.write("b.stp", flange_b_step());
    let uuid = "REQ-7=0A1B2C3D-0000-4000-8000-000000000007";
    let life: &[(&str, &[&str])] = &[
        ("import", &["wishes.csv"]),
        ("set", &["<REQ-7< <PC005> >CR:S> /CMM:100%/", "--requirement-uuid", uuid]),
        ("add", &["--note", "2=DEBURR", "--note", "4=PASSIVATE", "--document", "S1"]),
        ("add", &["SEE THE PARTS LIST", "--general"]),
        ("import", &["balloons.csv", "--part-name", "Pump flange"]),
        ("import", &["bands.csv", "--column", "Band=plus-minus-tolerance"]),
        ("decision-rule", &["rounding"]),
        ("tolerances", &["ISO 2768-m"]),
        ("correct", &["PC001", "--confirm", "--reason", "as drawn"]),
        ("correct", &["PC005", "--size", "PC004", "--reason", "the same holes"]),
        ("correct", &["PC004", "Ø16 ±0.1", "--reason", "as drawn"]),
        ("correct", &["--part-name", "Hub", "--reason", "as drawn"]),
        ("dismiss", &["list-1", "--reason", "a tool radius"]),
        ("retire", &["PC006.4"]),
        ("restore", &["PC006.4"]),
        ("release", &["--revision", "A"]),
        ("renumber", &["PC001", "RT100", "--reason", "asked for"]),
        ("renumber", &["PC002", "--uuid", "--reason", "a clash"]),
        ("revise", &["b.stp"]),
        ("revise", &["m.qif"]),
    ];
    for (command, args) in life {
        folder.edit(command, args);
        validator.check(&folder, &["boc", "m.hextag.json"]);
    }

    for copy in ["base.json", "theirs.json"] {
        folder.write(copy, folder.read("m.hextag.json"));
    }
    folder.edit("add", &["Ø10 ±0.1"]);
    folder.ok(&["add", "theirs.json", "Ø20 ±0.1"]);
    folder.ok(&["merge", "base.json", "m.hextag.json", "theirs.json"]);
    validator.check(&folder, &["boc", "m.hextag.json"]);

    folder.write("plate.pdf", hextag_samples::DrawingSketch::plate().into_pdf());
    folder.ok(&["tag", "plate.pdf"]);
    let edits: [&[&str]; 5] = [
        &["add", "plate.hextag.json", "R3 MAX", "--box", "300,100,340,112", "--reason", "missed"],
        &["move", "plate.hextag.json", "PC001", "500,60"],
        &["renumber", "plate.hextag.json"],
        &["unit", "plate.hextag.json", "in", "--reason", "asked"],
        &["model", "plate.hextag.json", "b.stp"],
    ];
    for edit in edits {
        folder.ok(&[&["drawing"], edit].concat());
    }
    validator.check(&folder, &["boc", "plate.hextag.json"]);

    // The fixture has those that only the workbench does.
    let ledgers = [
        folder.read("m.hextag.json"),
        FORMAT_2_FIXTURE.to_owned(),
        folder.read("plate.hextag.json"),
    ];
    let ledgers = ledgers.map(|text| parse(&text));
    assert_eq!(validator.ledger.fault(&ledgers[1]), None);

    let schema = parse(LEDGER);
    let described = list(&schema["$defs"]["Event"]["oneOf"]);
    assert_eq!(
        BTreeSet::from_iter(ledgers.iter().flat_map(|it| texts(&it["history"], "action"))),
        described
            .iter()
            .map(|event| event["properties"]["action"]["const"].as_str().unwrap())
            .collect()
    );
}

#[test]
fn an_assembly_and_a_part_with_only_a_drawing_are_described() {
    let validator = Validator::new();
    let pump = assemblies::pump_in_step(&step::diameter(31));
    let folder = Folder::with_model(&pump);
    assert_eq!(validator.check(&folder, &["tag", "m.qif"]), 2);
    folder.write("b.stp", pump.replace("'BOLT'", "'STUD'"));
    folder.edit("revise", &["b.stp"]);
    assert!(folder.read("m.hextag.json").contains("old_quantity"));
    validator.check(&folder, &["boc", "m.hextag.json"]);

    let folder = Folder::new();
    folder.write("balloons.csv", "Balloon,Requirement\n1,Ø8 ±0.2\n");
    folder.edit("import", &["balloons.csv"]);
    assert_eq!(validator.check(&folder, &["boc", "m.hextag.json"]), 1);
}

/// `document` with a field set, or with `None` taken away.
fn altered(document: &Value, pointer: &str, value: Option<Value>) -> Value {
    let (mut document, (parent, name)) = (document.clone(), pointer.rsplit_once('/').unwrap());
    let fields = document.pointer_mut(parent).unwrap().as_object_mut().unwrap();
    match value {
        Some(value) => _ = fields.insert(name.to_owned(), value),
        None => _ = fields.remove(name).unwrap(),
    }
    document
}

/// Each `broken` change must be refused. A field at each of `added` must pass, but not the tests above.
fn assert_refuses(text: &str, whole: &Value, broken: &[(&str, Option<Value>)], added: &[&str]) {
    let (open, closed) = (Schema::new(parse(text)), Schema::closed(text));
    assert_eq!(closed.fault(whole), None);
    for (pointer, value) in broken {
        assert!(open.fault(&altered(whole, pointer, value.clone())).is_some(), "{pointer}");
    }
    for pointer in added {
        let newer = altered(whole, pointer, Some(1.into()));
        assert!(open.fault(&newer).is_none() && closed.fault(&newer).is_some(), "{pointer}");
    }
}

#[test]
fn a_broken_ledger_is_refused_and_an_added_field_is_not() {
    let broken = [
        ("/format_version", Some(json!(3))),
        ("/model/sha256", Some(json!("abc"))),
        ("/characteristics/0/tag", Some(json!("PC000"))),
        ("/characteristics/0/uuid", None),
        ("/characteristics/0/instances", Some(json!([]))),
        ("/characteristics/0/instances/0/extension", Some(json!("1"))),
        ("/characteristics/0/facets/0/requirement/zone", None),
        ("/characteristics/0/facets/0/requirement/text", Some(json!("a second shape"))),
        ("/characteristics/0/facets/0/requirement/zone/size", Some(json!(0.12))),
        ("/characteristics/0/facets/0/requirement/zone/unit", Some(json!("furlong"))),
        ("/characteristics/1/facets/0/requirement/dimension/tolerance/fit", Some(json!("H7"))),
        ("/history/0/time", Some(json!("Monday"))),
        ("/history/0/action", Some(json!("retire"))),
        ("/history/0/action", Some(json!("polish"))),
        ("/places", Some(json!([{"annotation_id": "1", "label": [0, 0]}]))),
    ];
    let added =
        ["/new", "/history/0/new", "/history/0/reason", "/characteristics/0/instances/0/new"];
    assert_refuses(LEDGER, &parse(FORMAT_2_FIXTURE), &broken, &added);
    assert_refuses(
        LEDGER_1,
        &parse(&stored_formats::copy_of_format(1).read(stored_formats::LEDGER)),
        &broken,
        &added,
    );
}

#[test]
fn a_broken_bill_is_refused_and_an_added_field_is_not() {
    let broken = [
        ("/unread", None),
        ("/characteristics/0/state", Some(json!("lost"))),
        ("/characteristics/0/kind", Some(json!("Flatness"))),
        ("/characteristics/1/instances/0/upper", Some(json!(88.1))),
        ("/characteristics/1/instances/0/upper", Some(json!("88,1"))),
        ("/characteristics/1/instances/0/lower", None),
        ("/characteristics/1/instances/0/uuid", Some(json!("PC002"))),
    ];
    let added = ["/new", "/part/new", "/characteristics/0/instances/0/new"];
    assert_refuses(
        BILL,
        &stored_formats::copy_of_format(1).json(&["boc", stored_formats::LEDGER]),
        &broken,
        &added,
    );
}
