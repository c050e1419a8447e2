use hextag_ledger::{AddedRequirement, Ledger};
use hextag_samples::{QifSketch, flange_step};
use serde_json::{Value, json};

use crate::support::*;

const UUIDS: [&str; 2] =
    ["aaaaaaaa-0000-4000-8000-000000000001", "aaaaaaaa-0000-4000-8000-000000000002"];

fn designator_xml(label: &str, uuid: Option<&str>) -> String {
    let uuid = uuid.map_or(String::new(), |uuid| format!("<UUID>{uuid}</UUID>"));
    let label = label.replace('<', "&lt;");
    if label.is_empty() {
        label
    } else {
        format!(
            "<CharacteristicDesignator><Designator>{label}</Designator>{uuid}</CharacteristicDesignator>"
        )
    }
}

/// Flatness on the top, and cylindricity on two holes with an item for each of `items`.
fn two_characteristic_qif(first: &str, second: &str, items: &[&str]) -> String {
    let mut sketch = with_characteristic(
        QifSketch::default(),
        "Flatness",
        101,
        &zone_definition("0.1", None, ""),
        &[31],
        first,
    );
    sketch = with_characteristic(
        sketch,
        "Cylindricity",
        103,
        &zone_definition("0.1", None, ""),
        &[43, 44],
        second,
    );
    for (hole, label) in (43..).zip(items) {
        let (item, id, balloon) = (hole + 100, hole + 200, designator_xml(label, None));
        sketch.feature_items += &format!(
            "<CylinderFeatureItem id=\"{item}\"><FeatureNominalId>{hole}</FeatureNominalId></CylinderFeatureItem>\n"
        );
        sketch.characteristic_items += &format!(
            "<CylindricityCharacteristicItem id=\"{id}\">{balloon}<FeatureItemIds n=\"1\"><Id>{item}</Id></FeatureItemIds><CharacteristicNominalId>103</CharacteristicNominalId></CylindricityCharacteristicItem>\n"
        );
    }
    sketch.to_qif()
}

fn tagged_model(first: &str, items: &[&str]) -> String {
    two_characteristic_qif(
        &designator_xml(first, Some(UUIDS[0])),
        &designator_xml("PC007", Some(UUIDS[1])),
        items,
    )
}

fn valid_model() -> String {
    tagged_model("PC006", &["PC007.1", "PC007.2"])
}

/// A valid model with an item for every instance.
fn fully_itemized_model() -> String {
    with_flatness_item(&valid_model(), "PC006")
}

fn attribute_xml(name: &str, value: &str) -> String {
    format!(
        "<Attributes n=\"1\"><AttributeStr name=\"{name}\" value=\"{}\"/></Attributes>",
        value.replace('"', "&quot;")
    )
}

fn with_attribute(name: &str, value: &str) -> String {
    replace_first(
        &valid_model(),
        "Nominal id=\"101\">",
        &format!("Nominal id=\"101\">{}", attribute_xml(name, value)),
    )
}

fn ledger() -> Ledger {
    let model =
        hextag_step::read_model(&hextag_step::StepFile::from_bytes(flange_step().into()).unwrap())
            .unwrap();
    Ledger::from_model(model, Default::default(), Default::default())
}

fn to_json(ledger: &Ledger) -> String {
    let mut bytes = Vec::new();
    ledger.write_json(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

/// The example's ledger after a careless edit of its characteristics.
fn edited_ledger(edit: impl Fn(&mut Value)) -> String {
    let mut ledger: Value = serde_json::from_str(&to_json(&ledger())).unwrap();
    edit(&mut ledger["characteristics"]);
    serde_json::to_string_pretty(&ledger).unwrap()
}

#[test]
fn a_tagged_model_and_a_ledger_pass() {
    assert_eq!(
        (findings(&fully_itemized_model(), "mbc/"), findings(&to_json(&ledger()), "mbc/")),
        (vec![], vec![])
    );
}

#[test]
fn a_number_and_a_uuid_name_one_characteristic() {
    assert!(
        expect_finding("mbc/duplicate-tag", &tagged_model("RT7", &[]), &valid_model())
            .message
            .starts_with("<PC007> has the same number as <RT7> on line")
    );
    let names = |second| {
        two_characteristic_qif(
            &designator_xml("FLATNESS1", None),
            &designator_xml(second, None),
            &[],
        )
    };
    expect_finding("mbc/duplicate-tag", &names("FLATNESS1"), &names("CYLINDRICITY1"));
    expect_finding("mbc/duplicate-tag", &tagged_model("PART7", &[]), &tagged_model("PART6", &[]));
    expect_finding(
        "mbc/duplicate-uuid",
        &valid_model().replace(UUIDS[0], &UUIDS[1].to_uppercase()),
        &valid_model(),
    );

    let ledger_with_duplicate =
        edited_ledger(|characteristics| characteristics[2]["tag"] = json!("RT2"));
    let line =
        expect_finding("mbc/duplicate-tag", &ledger_with_duplicate, &edited_ledger(|_| ())).line;
    assert!(ledger_with_duplicate.lines().nth(line as usize - 1).unwrap().contains("RT2"));
    expect_finding(
        "mbc/duplicate-uuid",
        &edited_ledger(|characteristics| {
            characteristics[2]["uuid"] = characteristics[0]["uuid"].clone()
        }),
        &edited_ledger(|_| ()),
    );
}

#[test]
fn every_requirement_needs_a_tag_and_a_uuid() {
    expect_finding("mbc/missing-tag", &tagged_model("", &[]), &valid_model());
    expect_finding("mbc/missing-tag", &tagged_model("", &[]), &two_characteristic_qif("", "", &[]));
    expect_finding("mbc/untagged-model", &flange_step(), &tagged_model("", &[]));
    expect_finding("mbc/not-a-tag", &tagged_model("W1RF", &[]), &valid_model());
    assert_eq!(
        expect_finding(
            "mbc/missing-uuid",
            &two_characteristic_qif(
                &designator_xml("6", None),
                &designator_xml("7", Some(UUIDS[0])),
                &[]
            ),
            &valid_model()
        )
        .message,
        "<6> has no UUID"
    );
    expect_finding(
        "mbc/missing-uuid",
        &two_characteristic_qif(&designator_xml("6", None), &designator_xml("7", None), &[]),
        &valid_model(),
    );
    expect_finding("mbc/general-tag", &tagged_model("GT5001", &[]), &valid_model());
    expect_finding(
        "mbc/unread",
        &valid_model().replacen("<ToleranceValue>0.1<", "<ToleranceValue>thin<", 1),
        &valid_model(),
    );
}

#[test]
fn designators_and_attributes_must_parse_and_agree() {
    let code = "mbc/malformed-designator";
    assert!(
        expect_finding(
            code,
            &tagged_model("<PC006> /CNM:100%/", &[]),
            &tagged_model("<PC006> /CMM:100%/", &[])
        )
        .advice
        .contains("CMM")
    );
    expect_finding(code, &tagged_model("PC000", &[]), &tagged_model("PCD1", &[]));
    expect_finding(
        code,
        &with_attribute("MBC_CC_DESIGNATION", "XX:Y"),
        &with_attribute("MBC_CC_DESIGNATION", "CR:S"),
    );
    expect_finding(
        code,
        &with_attribute("MBC_PC_UUID", "42"),
        &with_attribute("MBC_PC_UUID", UUIDS[0]),
    );
    let code = "mbc/conflicting-identity";
    expect_finding(
        code,
        &with_attribute("MBC_PC_TAG", "PC009"),
        &with_attribute("MBC_PC_TAG", "6"),
    );
    expect_finding(
        code,
        &with_attribute("MBC_CC_PC_UUID", UUIDS[1]),
        &with_attribute("MBC_CC_PC_UUID", UUIDS[0]),
    );
    expect_finding(code, &tagged_model("PC006", &["PC007.1", "PC008.2"]), &valid_model());
}

#[test]
fn instances_must_all_be_there_once() {
    assert_eq!(
        expect_finding(
            "mbc/missing-instance",
            &with_flatness_item(&tagged_model("PC006", &["PC007.1"]), "PC006"),
            &fully_itemized_model()
        )
        .message,
        "<PC007> has 2 instances, but items for only 1"
    );
    assert!(
        expect_finding("mbc/missing-instance", &valid_model(), &fully_itemized_model())
            .message
            .starts_with("<PC006> has no item")
    );
    expect_finding(
        "mbc/missing-instance",
        &edited_ledger(|characteristics| characteristics[3]["instances"] = json!([])),
        &tagged_model("PC006", &[]),
    );
    expect_finding(
        "mbc/duplicate-instance",
        &tagged_model("PC006", &["PC007.1", "PC007.1"]),
        &valid_model(),
    );
    expect_finding(
        "mbc/duplicate-instance",
        &edited_ledger(|characteristics| {
            characteristics[3]["instances"][1]["extension"] = json!(".1")
        }),
        &edited_ledger(|_| ()),
    );
    expect_finding(
        "mbc/extension-gap",
        &tagged_model("PC006", &["PC007a", "PC007c"]),
        &tagged_model("PC006", &["PC007a", "PC007b"]),
    );
    expect_finding(
        "mbc/extension-gap",
        &tagged_model("PC006", &["PC007.1:2", "PC007.1:3"]),
        &tagged_model("PC006", &["PC007.2", "PC007.4"]),
    );
}

#[test]
fn a_retired_identity_is_not_reused() {
    let with_retired = |tag: &str, uuid: &str| {
        let mut ledger_json: Value = serde_json::from_str(&edited_ledger(|_| ())).unwrap();
        let retired_json = &mut ledger_json["characteristics"][0];
        (retired_json["tag"], retired_json["uuid"], retired_json["state"]) =
            (json!(tag), json!(uuid), json!("retired"));
        replace_first(
            &valid_model(),
            "</QPId>",
            &format!("</QPId>{}", attribute_xml("HEXTAG_RETIRED", &retired_json.to_string())),
        )
    };
    let unused_uuid = "aaaaaaaa-0000-4000-8000-000000000003";
    expect_finding(
        "mbc/retired-in-use",
        &with_retired("6", unused_uuid),
        &with_retired("PC005", unused_uuid),
    );
    expect_finding(
        "mbc/retired-in-use",
        &with_retired("PC005", UUIDS[0]),
        &with_retired("PC005", unused_uuid),
    );
    let retire = |tag: &'static str| {
        edited_ledger(move |characteristics| {
            (characteristics[0]["state"], characteristics[0]["tag"]) =
                (json!("retired"), json!(tag))
        })
    };
    expect_finding("mbc/retired-in-use", &retire("PC002"), &retire("PC001"));
}

#[test]
fn augmentations_that_the_standard_asks_for() {
    let traced_model = replace_first(
        &with_attribute("MBC_PRA_DESIGNATION", "REQ-7"),
        "</Attributes>",
        "<AttributeStr name=\"MBC_PRA_LINK\" value=\"spec.pdf\"/></Attributes>",
    );
    assert_eq!(
        expect_finding(
            "mbc/untraced-requirement",
            &with_attribute("MBC_PRA_DESIGNATION", "REQ-7"),
            &traced_model
        )
        .value
        .unwrap(),
        "REQ-7"
    );
    let clause = |designator: &str| {
        let mut ledger = ledger();
        let (facets, augmentations) = (
            vec![ledger.bill.characteristics[0].facets[0].requirement.clone()],
            hextag_mbc::Designator::parse(designator).unwrap().designator.augmentations,
        );
        ledger
            .add_requirement(AddedRequirement {
                facets,
                repeat_count: 1,
                document: Some("SS7".into()),
                clause: Some("5.1".into()),
                augmentations,
                ..AddedRequirement::default()
            })
            .unwrap();
        to_json(&ledger)
    };
    expect_finding("mbc/unplanned-clause", &clause("<9>"), &clause("<9> /CMM/"));
}

/// `text` with an item for the flatness too.
fn with_flatness_item(text: &str, label: &str) -> String {
    let item = format!(
        "<FlatnessCharacteristicItem id=\"240\">{}<CharacteristicNominalId>101</CharacteristicNominalId></FlatnessCharacteristicItem></CharacteristicItems>",
        designator_xml(label, None)
    );
    replace_first(text, "</CharacteristicItems>", &item)
}

#[test]
fn a_frame_copied_with_its_tag_and_uuid_is_no_facet() {
    let shared_balloon = designator_xml("PC007", Some(UUIDS[1]));
    let with_items = |flatness_label, items: &[&str]| {
        with_flatness_item(
            &two_characteristic_qif(&shared_balloon, &shared_balloon, items),
            flatness_label,
        )
    };
    let facets = with_items("PC007a", &["PC007b.1", "PC007b.2"]);
    let model_with_copy = with_items("PC007.1", &["PC007.1", "PC007.2"]);
    assert_eq!(findings(&facets, "mbc/"), []);
    expect_finding("mbc/duplicate-tag", &model_with_copy, &facets);
    expect_finding("mbc/duplicate-instance", &model_with_copy, &facets);
    let lettered_balloon = |letter| designator_xml(&format!("PC007{letter}"), Some(UUIDS[1]));
    expect_finding(
        "mbc/duplicate-tag",
        &two_characteristic_qif(&shared_balloon, &shared_balloon, &[]),
        &two_characteristic_qif(&lettered_balloon('a'), &lettered_balloon('b'), &[]),
    );
}

#[test]
fn an_instance_has_its_characteristics_uuid_and_its_own_extension() {
    let code = "mbc/conflicting-identity";
    let on_item = |name, value: &str| {
        let start = "Item id=\"244\">";
        replace_first(&valid_model(), start, &format!("{start}{}", attribute_xml(name, value)))
    };
    let uuid =
        |base: usize, extension| on_item("MBC_PC_UUID", &format!("{}{extension}", UUIDS[base]));
    expect_finding(code, &uuid(0, ".2"), &uuid(1, ".2"));
    expect_finding(code, &uuid(1, ".1"), &uuid(1, &format!(".{}", UUIDS[0])));
    expect_finding(code, &on_item("MBC_PC_TAG", "PC007.1"), &on_item("MBC_PC_TAG", "PC007.2"));
    let on_definition = |label| {
        let start = "Definition id=\"100\">";
        replace_first(&valid_model(), start, &format!("{start}{}", designator_xml(label, None)))
    };
    expect_finding(code, &on_definition("PC007"), &on_definition("PC006"));
}

#[test]
fn a_gap_in_a_ledgers_own_sequence_is_a_lost_instance() {
    let remove_instance = |characteristics: &mut Value| {
        _ = characteristics[3]["instances"].as_array_mut().unwrap().remove(1)
    };
    let ledger_numbered_by_items = edited_ledger(|characteristics| {
        remove_instance(characteristics);
        characteristics[3]["instances"][0]["item_id"] = json!("991");
    });
    assert_eq!(
        expect_finding(
            "mbc/extension-gap",
            &edited_ledger(remove_instance),
            &ledger_numbered_by_items
        )
        .value
        .unwrap(),
        "instance .2"
    );
}

#[test]
fn a_letter_among_a_tags_digits_is_named() {
    for (mistyped_tag, letter) in [("PC0O6", "`O`"), ("PC00l", "`l`"), ("PC1O6", "`O`")] {
        let finding = expect_finding(
            "mbc/malformed-designator",
            &tagged_model(mistyped_tag, &[]),
            &tagged_model("PC006l", &[]),
        );
        assert!(finding.message.contains(letter), "{}", finding.message);
    }
}

#[test]
fn findings_match_the_snapshot() {
    crate::snapshot::assert_family_snapshot(
        "mbc",
        &[
            a_number_and_a_uuid_name_one_characteristic,
            every_requirement_needs_a_tag_and_a_uuid,
            designators_and_attributes_must_parse_and_agree,
            instances_must_all_be_there_once,
            a_retired_identity_is_not_reused,
            augmentations_that_the_standard_asks_for,
            a_frame_copied_with_its_tag_and_uuid_is_no_facet,
            an_instance_has_its_characteristics_uuid_and_its_own_extension,
            a_gap_in_a_ledgers_own_sequence_is_a_lost_instance,
            a_letter_among_a_tags_digits_is_named,
        ],
    );
}
