//! Files as people really save them, and files that are broken.

use hextag_samples::{QifSketch, document_per_characteristic_type, flange};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

use crate::support::*;

#[test]
fn however_a_model_is_saved_its_bill_is_the_same() {
    let clean = flange().replace(">Bore<", ">Alésage Ø88<");
    let declared = |encoding: &str| clean.replacen("UTF-8", encoding, 1);
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{}", declared("UTF-16")).encode_utf16().flat_map(order).collect::<Vec<_>>()
    };
    let legacy = |text: String| text.chars().map(|c| u8::try_from(c).unwrap()).collect::<Vec<_>>();
    let prefixed = clean
        .replace("</", "\0")
        .replace('<', "<q:")
        .replace('\0', "</q:")
        .replace("<q:?", "<?")
        .replace("xmlns=", "xmlns:q=");
    let expected = without(&Folder::with_model(&clean).tag("m.qif"), &["uuid", "warnings"]);
    for (name, bytes) in [
        ("bom.qif", format!("\u{FEFF}{clean}").into_bytes()),
        ("le.qif", utf16(u16::to_le_bytes)),
        ("be.qif", utf16(u16::to_be_bytes)),
        ("1252.qif", legacy(declared("windows-1252"))),
        ("undeclared-1252.qif", legacy(clean.clone())),
        ("crlf.QIF", clean.replace('\n', "\r\n").into_bytes()),
        ("one-line.xml", clean.replace('\n', "").into_bytes()),
        ("prefixed.json", prefixed.into_bytes()),
        ("no extension", clean.clone().into_bytes()),
    ] {
        let folder = Folder::new();
        folder.write(name, bytes);
        assert_eq!(without(&folder.tag(name), &["uuid", "warnings"]), expected, "{name}");
    }
}

#[test]
fn a_file_that_cannot_be_read_gives_a_cause_and_a_line_and_no_output() {
    let model = flange();
    let cut = &model[..model.find("<CharacteristicNominals").unwrap() + 9];
    for (content, code, cause, line) in [
        (cut.to_owned(), "xml/truncated", "ends inside <Characteristics>", cut.lines().count()),
        (
            model.replacen("<QIFDocument", "<!DOCTYPE QIFDocument>\n<QIFDocument", 1),
            "xml/dtd-refused",
            "DTD",
            2,
        ),
        ("\n<html/>".to_owned(), "qif/not-qif", "root is <html>", 2),
        (model.replace("xsd/qif3", "xsd/qif9"), "qif/unsupported-version", "xsd/qif9`", 2),
        (
            model.replacen("<Product>", &"<a>".repeat(100_000), 1),
            "xml/limit-exceeded",
            "limit of 256",
            line_of(&model, "<Product>"),
        ),
        (String::new(), "file/empty", "is empty", 1),
    ] {
        let folder = Folder::with_model(content);
        let error = folder.error(&["tag", "m.qif"]);
        assert!(error.starts_with(&format!("error[{code}]")), "{error}");
        assert!(error.contains(cause) && error.contains(&format!("--> m.qif:{line}")), "{error}");
        assert_eq!(folder.files(), ["m.qif"]);
    }
}

#[test]
fn a_quicken_file_with_the_same_extension_is_recognized() {
    let folder = Folder::with_model("!Type:Bank\nD03/03/10\nT-379.00\n^\n");
    let error = folder.error(&["tag", "m.qif"]);
    assert!(error.contains("Quicken") && error.contains("--> m.qif:1"), "{error}");
    assert_eq!(folder.files(), ["m.qif"]);
}

#[test]
fn one_bad_characteristic_stops_no_other() {
    let good = "<ToleranceValue>0.1</ToleranceValue>";
    for (definition, feature, cause) in [
        (good.to_owned(), 99, "refers to feature nominal 99, which is not in the file"),
        (
            format!("{good}<DatumReferenceFrameId>98</DatumReferenceFrameId>"),
            31,
            "refers to datum reference frame 98",
        ),
        ("<ToleranceValue>0,1</ToleranceValue>".to_owned(), 31, "`0,1` is not a decimal"),
        (
            format!("{good}<MaterialCondition>MMC</MaterialCondition>"),
            31,
            "`MMC`, which is not a material condition",
        ),
        (String::new(), 31, "has no <ToleranceValue>"),
    ] {
        let model = QifSketch::default()
            .add("Parallelism", 101, &definition, &[feature], &balloon("1", ""))
            .flatness(103, &[32], "")
            .to_qif();
        let folder = Folder::with_model(&model);
        let bill = folder.tag("m.qif");
        assert_eq!(placed(&bill), ["PC002 Bottom"]);
        let unread = &bill["unread"][0];
        assert_eq!(
            (&unread["annotation_id"], &unread["line"]),
            (&"101".into(), &line_of(&model, "id=\"101\"").into())
        );
        assert!(unread["reason"].as_str().unwrap().contains(cause), "{unread}");
        assert!(folder.ok(&["boc", "m.hextag.json"]).err.contains(cause));
    }
}

#[test]
fn an_id_that_two_features_share_is_not_resolved_by_chance() {
    let model =
        QifSketch::default().flatness(101, &[31], "").to_qif().replace("id=\"32\"", "id=\"31\"");
    assert!(
        texts(&Folder::with_model(model).json(&["boc", "m.qif"])["unread"], "reason")[0]
            .contains("both have that id")
    );
}

#[test]
fn a_file_past_the_size_limit_is_refused_unread() {
    let folder = Folder::new();
    std::fs::File::create(folder.path("m.qif")).unwrap().set_len(2_000_000_001).unwrap();
    assert!(folder.error(&["tag", "m.qif"]).contains("larger than the limit of 2 GB"));
}

#[test]
fn a_model_past_the_instance_limit_is_refused() {
    // 250 facets on each of 9,000 welds.
    let mut sketch = QifSketch::default().add(
        "WeldFillet",
        101,
        "",
        &[31],
        &"<Specification>W</Specification>".repeat(249),
    );
    let count =
        r#"><Attributes n="1"><AttributeI1 name="_3dv.FeatureCounter" value="9000"/></Attributes>"#;
    sketch.characteristic_nominals = sketch.characteristic_nominals.replacen('>', count, 1);
    assert!(
        Folder::with_model(sketch.to_qif())
            .error(&["tag", "m.qif"])
            .contains("more than 2000000 instances")
    );
}

#[test]
fn a_damaged_or_newer_ledger_is_refused_and_left_alone() {
    let folder = Folder::with_model(flange());
    folder.ok(&["tag", "m.qif"]);
    let good = folder.read("m.hextag.json");
    let tag_line = line_of(&good, "\"PC002\"");
    for (ledger, code, cause) in [
        (
            good.replace("\"format_version\": 2", "\"format_version\": 99"),
            "ledger/newer-format",
            "format_version 99".to_owned(),
        ),
        (
            good.replace("\"PC002\"", "\"RT1\""),
            "ledger/damaged",
            format!("same number as <PC001> (MBC 5.4.4.1)\n  --> m.hextag.json:{}", tag_line + 1),
        ),
        (
            good.replace("      \"tag\": \"PC002\"", "<<<<<<< HEAD\n\"tag\": \"PC002\""),
            "ledger/merge-conflict",
            format!("--> m.hextag.json:{tag_line}:"),
        ),
        (good[..good.len() / 2].to_owned(), "ledger/damaged", "--> m.hextag.json:".to_owned()),
    ] {
        folder.write("m.hextag.json", &ledger);
        let error = folder.error(&["tag", "m.qif"]);
        assert!(error.starts_with(&format!("error[{code}]")), "{error}");
        assert!(error.contains(&cause), "{error}");
        assert_eq!(folder.read("m.hextag.json"), ledger);
    }
}

/// What may take the place of an element's text.
const ODD_VALUES: [&str; 12] = [
    "",
    "0",
    "-1",
    "41",
    "100",
    "101",
    "4294967295",
    "1e400",
    "NaN",
    "0 0 0",
    "1e308 1e308 1e308",
    "é",
];

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_damage_panics_and_what_is_tagged_reads_back(model_index: Index, edits in prop::collection::vec(any::<(Index, u8, Index)>(), 1..5)) {
        static MODELS: std::sync::LazyLock<Vec<String>> = std::sync::LazyLock::new(|| {
            document_per_characteristic_type().into_iter().map(|(_, model)| model).chain(vec![crate::version_2::MODEL.to_owned(); 30]).collect()
        });
        let mut model = model_index.get(&MODELS).clone();
        for (element, damage, value) in edits {
            let document = roxmltree::Document::parse(&model).unwrap();
            let elements: Vec<_> = document.root_element().descendants().skip(1).filter(|node| node.is_element()).collect();
            let node = *element.get(&elements);
            let text = node.first_child().filter(|child| child.is_text()).map(|text| text.range());
            let (range, new) = match (damage % 3, text) {
                (0, Some(text)) => (text, value.get(&ODD_VALUES).to_string()),
                (1, _) => (node.range(), model[node.range()].repeat(2)),
                _ => (node.range(), String::new()),
            };
            model.replace_range(range, &new);
        }
        let folder = Folder::with_model(model);
        if let Ok(tagged) = hextag::tag(folder.path("m.qif"), &hextag::TagOptions::new().out_dir(folder.path("out")))
            && let Some(qif) = tagged.tagged_qif()
        {
            let identities = |bill: &hextag::Bill| bill.characteristics().map(|c| (c.designator(), c.uuid())).collect::<Vec<_>>();
            prop_assert_eq!(identities(&hextag::Bill::open(qif).unwrap()), identities(tagged.bill()));
        }
    }
}
