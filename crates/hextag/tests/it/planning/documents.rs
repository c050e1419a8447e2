//! The plan as QIF, read with an independent parser, and as a printed document.

use std::collections::HashMap;

use roxmltree::{Document, Node};

use super::*;

fn elements_named<'a>(node: Node<'a, 'a>, name: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.descendants().filter(move |node| node.has_tag_name(name))
}

fn text<'a>(node: Node<'a, 'a>, name: &'a str) -> &'a str {
    elements_named(node, name).next().and_then(|node| node.text()).unwrap()
}

pub struct Covered {
    pub tag: String,
    pub uuid: String,
    id: String,
    item: String,
    method: String,
}

/// Each item that an action cites, in the order of the plan.
pub fn covered(qif: &str) -> Vec<Covered> {
    let document = Document::parse(qif).unwrap();
    let by_id: HashMap<_, _> =
        document.descendants().filter_map(|node| Some((node.attribute("id")?, node))).collect();
    let plan = elements_named(document.root(), "Plan").next().unwrap();
    let ids =
        elements_named(plan, "CharacteristicItemIds").flat_map(|ids| elements_named(ids, "Id"));
    ids.map(|id| {
        let (item, action) = (by_id[id.text().unwrap()], id.ancestors().nth(2).unwrap());
        let uuid = item.descendants().find(|entry| entry.attribute("name") == Some("MBC_PC_UUID"));
        Covered {
            tag: text(item, "Designator").to_owned(),
            uuid: uuid.unwrap().attribute("value").unwrap().to_owned(),
            id: id.text().unwrap().to_owned(),
            item: item.tag_name().name().to_owned(),
            method: by_id[text(action, "PreferredActionMethodId")].tag_name().name().to_owned(),
        }
    })
    .collect()
}

fn qpid(qif: &str) -> String {
    text(Document::parse(qif).unwrap().root(), "QPId").to_owned()
}

#[test]
fn every_uuid_survives_from_tag_through_plan_and_results_to_the_report() {
    for model in [hextag_samples::flange(), hextag_samples::flange_step()] {
        let folder = Folder::tagged(model);
        folder.ok(&["plan", LEDGER, "-o", "plan.qif"]);
        let plan = folder.read("plan.qif");
        // The measurements have no names, only references into the plan. Each value encodes the
        // position of its item.
        let measurement = |(position, Covered { id, item, .. }): (usize, &Covered)| {
            let name = item.replace("Item", "Measurement");
            format!(
                "<{name} id=\"{position}\"><Status><CharacteristicStatusEnum>PASS</CharacteristicStatusEnum></Status>\
                 <CharacteristicItemId xId=\"{id}\">1</CharacteristicItemId><Value>0.0{position}</Value></{name}>"
            )
        };
        let items = covered(&plan);
        let measurements: String = (11..).zip(&items).map(measurement).collect();
        let results = format!(
            "<QIFDocument xmlns=\"http://qifstandards.org/xsd/qif3\" versionQIF=\"3.0.0\" idMax=\"99\">\
             <QPId>7d1c55a0-3e0b-4f6a-8a52-90c1b7e4d213</QPId>\
             <ExternalQIFReferences n=\"1\"><ExternalQIFDocument id=\"1\"><QPId>{}</QPId><URI>plan.qif</URI>\
             </ExternalQIFDocument></ExternalQIFReferences>\
             <FileUnits><PrimaryUnits><LinearUnit><SIUnitName>meter</SIUnitName><UnitName>mm</UnitName>\
             <UnitConversion><Factor>0.001</Factor></UnitConversion></LinearUnit></PrimaryUnits></FileUnits>\
             <Results><MeasurementResultsSet n=\"1\"><MeasurementResults id=\"2\"><MeasuredCharacteristics>\
             <CharacteristicMeasurements n=\"11\">{measurements}</CharacteristicMeasurements></MeasuredCharacteristics>\
             <InspectionStatus><InspectionStatusEnum>PASS</InspectionStatusEnum></InspectionStatus>\
             </MeasurementResults></MeasurementResultsSet></Results></QIFDocument>",
            qpid(&plan)
        );
        folder.write("results.qif", results);
        folder.done(&["results", "add", LEDGER, "results.qif", "--serial", "1"]);
        let bill = folder.json(&["boc", LEDGER]);
        let expected = instances(&bill).into_iter().map(|instance| {
            let position = items.iter().position(|item| instance["tag"] == *item.tag).unwrap();
            format!("{} 0.0{}", instance["uuid"].as_str().unwrap(), position + 11)
        });
        let mut expected: Vec<_> = expected.collect();
        let mut stored = lines(&folder.results()["measurements"], &["uuid", "value"]);
        expected.sort();
        stored.sort();
        assert_eq!((stored.len(), &stored), (11, &expected));
        folder.done(&["report", LEDGER, "--form", "y14.45", "--serial", "1", "-o", "r.html"]);
        let report = folder.read("r.html");
        for (position, item) in (11..).zip(&items) {
            assert!(
                report.contains(&item.tag) && report.contains(&format!("0.0{position}")),
                "{}",
                item.tag
            );
        }
    }
}

#[test]
fn methods_are_those_of_annex_j() {
    let folder =
        flange(&["<PC001> /PRBE/", "<PC002> /UDF:\"Air\"/", "<PC004> /HAND/", "<PC005> /GAGE/"]);
    folder.ok(&["plan", LEDGER, "-o", "p.qif"]);
    let items = covered(&folder.read("p.qif")).into_iter();
    let mut methods: Vec<_> =
        items.map(|entry| (entry.tag[..5].to_owned(), entry.method)).collect();
    methods.sort();
    methods.dedup();
    let names: Vec<_> =
        methods.iter().map(|entry| entry.1.trim_end_matches("MeasureFeatureMethod")).collect();
    assert_eq!(
        names,
        ["CalibratedComparator", "ExternalReference", "Coordinate", "Manual", "Gage"]
    );
}

#[test]
fn a_plan_is_a_document_of_its_own_with_the_same_bill() {
    let folder = flange(&["<PC001> /CMM:LAS:8,0/"]);
    let plan = |flags: &[&str]| {
        plan_with(&folder, &[CMM, CALIPER], &[&["-o", "p.qif"], flags].concat());
        folder.read("p.qif")
    };
    let first = plan(&[]);
    assert_eq!(plan(&[]), first);
    assert_ne!(qpid(&plan(&["--lot-size", "9"])), qpid(&first));
    folder.ok(&["export", LEDGER, "-o", "t.qif"]);
    assert_ne!(qpid(&folder.read("t.qif")), qpid(&first));
    assert_eq!(lasting(&folder.json(&["boc", "p.qif"])), lasting(&folder.json(&["boc", LEDGER])));
    assert!(first.contains("Sample size: 8 ") && first.contains("<NumberOfMeasurementPoints>"));
    assert_eq!(texts(&folder.json(&["resources", "p.qif"])["devices"], "name"), ["Bridge"]);
    folder.ok(&["check", "p.qif"]);
}

#[test]
fn the_printed_plan_has_every_instance_with_its_limits_and_says_what_has_no_device() {
    let folder = flange(&[]);
    for name in ["p.html", "p.pdf", "p.xlsx"] {
        plan_with(&folder, &[CALIPER], &["-o", name]);
    }
    assert!(std::fs::read(folder.path("p.pdf")).unwrap().starts_with(b"%PDF"));
    let mut book: calamine::Xlsx<_> = calamine::open_workbook(folder.path("p.xlsx")).unwrap();
    let sheet = calamine::Reader::worksheet_range(&mut book, "Plan").unwrap();
    let cells: String = sheet.used_cells().map(|(.., cell)| format!("{cell}\n")).collect();
    for text in [cells, folder.read("p.html")] {
        // A caliper with an error of 0.1 mm can only do the four holes' diameters.
        assert_eq!(
            (text.matches("NO DEVICE").count(), text.matches("PC004.").count() >= 4),
            (7, true)
        );
        assert!(text.contains("7 of 11"));
        // 4X ⌀16 +0.3/-0.1, ⌀88 +0.15/0, and a perpendicularity of ⌀0.05 Ⓜ.
        assert_eq!(text.matches("15.9 to 16.3 mm").count(), 4);
        for limits in ["Limits", "88.00 to 88.15 mm", "≤ 0.05 mm", "plus any bonus"] {
            assert!(text.contains(limits), "{limits}");
        }
    }
}
