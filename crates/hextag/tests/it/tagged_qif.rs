//! What other software finds in a tagged file, read here with an independent XML parser.

use std::collections::HashSet;

use hextag_samples::{QifSketch, flange};
use roxmltree::{Document, Node};

use crate::support::*;

fn element_at<'a>(node: Node<'a, 'a>, path: &str) -> Option<Node<'a, 'a>> {
    path.split('/')
        .try_fold(node, |node, name| node.children().find(|child| child.has_tag_name(name)))
}

fn text<'a>(node: Node<'a, 'a>, path: &str) -> &'a str {
    element_at(node, path).and_then(|node| node.text()).unwrap_or_default().trim()
}

fn members<'a>(node: Node<'a, 'a>, path: &str) -> Vec<Node<'a, 'a>> {
    element_at(node, path)
        .into_iter()
        .flat_map(|list| list.children())
        .filter(Node::is_element)
        .collect()
}

/// The rules of QIF 5.4.1 and 5.13.5 that the schema does not enforce, for the lists that tagging changes.
pub fn check_bookkeeping(tagged: &str) {
    let document = Document::parse(tagged).unwrap();
    let root = document.root_element();
    let highest =
        root.descendants().filter_map(|node| node.attribute("id")?.parse::<u32>().ok()).max();
    assert!(highest <= root.attribute("idMax").unwrap().parse().ok());
    let is_changed_by_tagging = |node: &Node| {
        ["Attributes", "VersionHistory", "FeatureItems", "CharacteristicItems", "FeatureItemIds"]
            .contains(&node.tag_name().name())
    };
    for list in root.descendants().filter(is_changed_by_tagging) {
        assert_eq!(
            list.attribute("n").unwrap(),
            list.children().filter(Node::is_element).count().to_string()
        );
    }
    let mut uuids = HashSet::new();
    for designator in
        root.descendants().filter(|node| node.has_tag_name("CharacteristicDesignator"))
    {
        let uuid = text(designator, "UUID").to_lowercase();
        assert!(uuid.is_empty() || uuids.insert(uuid), "{designator:?}");
    }
}

#[test]
fn each_instance_has_an_item_on_its_own_feature() {
    let folder = Folder::with_model(flange());
    let bill = folder.tag("m.qif");
    let tagged = folder.read("m.tagged.qif");
    check_bookkeeping(&tagged);
    let document = Document::parse(&tagged).unwrap();
    let root = document.root_element();
    let with_id =
        |id: &str| root.descendants().find(|node| node.attribute("id") == Some(id)).unwrap();
    let describe = |item: &Node| {
        let feature = with_id(text(with_id(text(*item, "FeatureItemIds/Id")), "FeatureNominalId"));
        format!("{} {}", text(*item, "CharacteristicDesignator/Designator"), text(feature, "Name"))
    };
    assert_eq!(
        members(root, "Characteristics/CharacteristicItems")
            .iter()
            .map(describe)
            .collect::<Vec<_>>(),
        placed(&bill)
    );
    assert_eq!(members(root, "Features/FeatureItems").len(), 6);
    for characteristic in list(&bill["characteristics"]) {
        let designator = element_at(
            with_id(characteristic["annotation_id"].as_str().unwrap()),
            "CharacteristicDesignator",
        )
        .unwrap();
        assert_eq!(
            [&characteristic["tag"], &characteristic["uuid"]],
            [text(designator, "Designator"), text(designator, "UUID")]
        );
        assert_eq!(text(designator, "Balloon/BalloonStyle"), "ELONGATED_HEXAGON");
    }
}

#[test]
fn a_tagged_file_is_a_new_document_that_cites_the_model_and_keeps_its_bytes() {
    let model = flange().replace("<Product>", "<Product>  <!-- Ø, kept -->");
    let folder = Folder::with_model(&model);
    folder.ok(&["tag", "m.qif"]);
    let tagged = folder.read("m.tagged.qif");
    let (old, new) = (Document::parse(&model).unwrap(), Document::parse(&tagged).unwrap());
    let (old, new) = (old.root_element(), new.root_element());
    assert_ne!(text(new, "QPId"), text(old, "QPId"));
    assert_eq!(text(new, "VersionHistory/EarlierVersion/QPIdReference"), text(old, "QPId"));
    for section in ["FileUnits", "DatumReferenceFrames", "Product", "Features/FeatureNominals"] {
        assert_eq!(
            tagged[element_at(new, section).unwrap().range()],
            model[element_at(old, section).unwrap().range()]
        );
    }
}

#[test]
fn criticality_is_written_by_annex_j() {
    let folder = Folder::with_model(QifSketch::default().flatness(101, &[31], "").to_qif());
    folder.ok(&["tag", "m.qif"]);
    for (criticality, level, area) in [
        (">CR:S.4>", ("LevelEnum", "CRITICAL"), ("AreaEnum", "SAFETY")),
        (">SG:R>", ("OtherLevel", "SIGNIFICANT"), ("OtherArea", "REGULATORY")),
        (">C>", ("LevelEnum", "UNDEFINED"), ("AreaEnum", "APPEARANCE")),
    ] {
        folder.ok(&["set", "m.hextag.json", &format!("<1> {criticality}")]);
        folder.ok(&["export", "m.hextag.json", "-o", "out.qif"]);
        let tagged = folder.read("out.qif");
        let document = Document::parse(&tagged).unwrap();
        let nominal = members(document.root_element(), "Characteristics/CharacteristicNominals")[0];
        let element = element_at(nominal, "CharacteristicDesignator/Criticality").unwrap();
        assert_eq!((text(element, level.0), text(element, area.0)), (level.1, area.1));
    }
}

/// A signed model with validation counts and a sign-off.
pub fn signed_model() -> String {
    let head = r#"</QPId><Version><TimeCreated>2020-01-01T00:00:00</TimeCreated><SignOffs n="1"><Employee><Name>QA</Name></Employee></SignOffs></Version>
        <ValidationCounts><FeatureNominalsCount>6</FeatureNominalsCount><CharacteristicNominalsCount>1</CharacteristicNominalsCount>
        <CharacteristicItemsCount>0</CharacteristicItemsCount></ValidationCounts>"#;
    QifSketch::default().diameter(101, &[41, 42], "").to_qif().replacen("</QPId>", head, 1)
}

#[test]
fn counts_are_updated_and_approvals_do_not_carry_over() {
    let folder =
        Folder::with_model(signed_model().replace("</QIFDocument>", "<Signature/></QIFDocument>"));
    assert!(folder.ok(&["tag", "m.qif"]).err.contains("warning[qif/signature-invalidated]"));
    let tagged = folder.read("m.tagged.qif");
    let document = Document::parse(&tagged).unwrap();
    let root = document.root_element();
    let counts: Vec<_> = members(root, "ValidationCounts")
        .iter()
        .map(|count| (count.tag_name().name(), count.text().unwrap()))
        .collect();
    assert_eq!(
        counts,
        [
            ("FeatureNominalsCount", "6"),
            ("FeatureItemsCount", "2"),
            ("CharacteristicNominalsCount", "1"),
            ("CharacteristicItemsCount", "2")
        ]
    );
    assert!(element_at(root, "Version/SignOffs").is_none());
    assert_eq!(text(root, "VersionHistory/EarlierVersion/SignOffs/Employee/Name"), "QA");
}
