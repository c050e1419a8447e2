//! Checks the rules of QIF that its schema does not cover, and what each generator promises.

use std::collections::HashSet;

use hextag_samples::{
    QifSketch, document_per_characteristic_type, flange, flange_b, flange_results, perforated_plate,
};
use roxmltree::{Document, Node};

/// Parses, and checks `n`, `idMax`, that ids are unique and that references resolve (QIF 3.0
/// §5.4.1).
fn parse_and_check(xml: &str) -> Document<'_> {
    let document = Document::parse(xml).unwrap();
    let mut ids = HashSet::new();
    for node in document.descendants() {
        if let Some(n) = node.attribute("n") {
            assert_eq!(n.parse(), Ok(node.children().filter(Node::is_element).count()), "{node:?}");
        }
        if let Some(id) = node.attribute("id") {
            assert!(ids.insert(id.parse::<u32>().unwrap()), "id {id} is used twice");
        }
    }
    assert_eq!(
        document.root_element().attribute("idMax").unwrap().parse().ok(),
        ids.iter().max().copied()
    );
    for node in document
        .descendants()
        .filter(|node| local_name(node).ends_with("Id") && local_name(node) != "QPId")
    {
        let has_child_element = node.first_element_child().is_some();
        assert!(
            has_child_element || ids.contains(&node.text().unwrap().parse().unwrap()),
            "{node:?} dangles"
        );
    }
    document
}

fn local_name<'a>(node: &Node<'a, '_>) -> &'a str {
    node.tag_name().name()
}

fn count_elements_ending_with(document: &Document, suffix: &str) -> usize {
    document.descendants().filter(|node| local_name(node).ends_with(suffix)).count()
}

#[test]
fn a_sketch_leaves_out_empty_sections() {
    let xml = QifSketch::default().to_qif();
    let document = parse_and_check(&xml);
    assert_eq!(count_elements_ending_with(&document, "FeatureNominal"), 6);
    assert_eq!(
        count_elements_ending_with(&document, "Characteristics")
            + count_elements_ending_with(&document, "Product"),
        0
    );
}

#[test]
fn each_kind_has_its_own_document() {
    let kinds = document_per_characteristic_type();
    assert_eq!(kinds.iter().map(|(kind, _)| kind).collect::<HashSet<_>>().len(), 73);
    for (kind, xml) in &kinds {
        let document = parse_and_check(xml);
        for (id, aspect) in [("100", "Definition"), ("101", "Nominal")] {
            let node =
                document.descendants().find(|node| node.attribute("id") == Some(id)).unwrap();
            assert_eq!(local_name(&node), format!("{kind}Characteristic{aspect}"));
        }
        let nominals = if *kind == "WeldCompound" { 3 } else { 1 };
        assert_eq!(count_elements_ending_with(&document, "CharacteristicNominal"), nominals);
    }
}

#[test]
fn the_plate_has_as_many_characteristics_as_asked() {
    for (characteristic_count, holes) in [(0, 0), (1, 1), (2, 1), (19, 13), (20, 13), (1001, 651)] {
        let xml = perforated_plate(characteristic_count);
        let document = parse_and_check(&xml);
        assert_eq!(
            count_elements_ending_with(&document, "CharacteristicNominal"),
            characteristic_count
        );
        assert_eq!(
            count_elements_ending_with(&document, "CharacteristicDefinition"),
            characteristic_count
        );
        let axis_points = document.descendants().filter(|node| local_name(node) == "AxisPoint");
        assert_eq!(axis_points.map(|node| node.text()).collect::<HashSet<_>>().len(), holes);
    }
}

#[test]
fn the_flange_is_annotated_and_untagged() {
    let xml = flange();
    let document = parse_and_check(&xml);
    assert_eq!(count_elements_ending_with(&document, "CharacteristicNominal"), 5);
    assert_eq!(count_elements_ending_with(&document, "PMIDisplay"), 7);
    assert_eq!(
        count_elements_ending_with(&document, "CharacteristicDesignator")
            + count_elements_ending_with(&document, "Item"),
        0
    );
    assert!(xml.is_ascii(), "a symbol has no QIF name");
}

#[test]
fn revision_b_is_untagged_and_shares_no_id_with_a() {
    let (xml_a, xml_b) = (flange(), flange_b());
    let (revision_a, revision_b) = (parse_and_check(&xml_a), parse_and_check(&xml_b));
    assert_eq!(count_elements_ending_with(&revision_b, "CharacteristicNominal"), 6);
    assert_eq!(count_elements_ending_with(&revision_b, "ParallelismCharacteristicNominal"), 1);
    assert_eq!(
        count_elements_ending_with(&revision_b, "CylinderFeatureNominal"),
        4,
        "the bore and three holes"
    );
    assert_eq!(
        count_elements_ending_with(&revision_b, "CharacteristicDesignator")
            + count_elements_ending_with(&revision_b, "UUID"),
        0
    );
    assert!(
        revision_b.input_text().is_ascii() && revision_b.input_text().matches("3X ").count() == 1
    );
    let ids: HashSet<_> =
        revision_a.descendants().filter_map(|node| node.attribute("id")).collect();
    assert!(
        revision_b
            .descendants()
            .filter_map(|node| node.attribute("id"))
            .all(|id| !ids.contains(id))
    );
}

#[test]
fn the_bundled_flange_is_current() {
    assert!(
        flange() == include_str!("../../../examples/flange.qif"),
        "run `cargo run -p hextag-samples --example flange`"
    );
}

#[test]
fn the_bundled_results_are_current() {
    assert!(
        flange_results(1001..1004) == include_str!("../../../examples/flange-results.qif"),
        "run `cargo run -p hextag-samples --example flange results`"
    );
}

#[test]
fn the_bundled_production_run_is_current() {
    assert!(
        hextag_samples::flange_production()
            == include_str!("../../../examples/flange-production.csv"),
        "run `cargo run -p hextag-samples --example flange production`"
    );
}

#[test]
fn only_one_hole_of_the_bundled_results_fails() {
    let xml = flange_results(1001..1004);
    let document = parse_and_check(&xml);
    assert_eq!(count_elements_ending_with(&document, "CharacteristicMeasurement"), 3 * 11);
    assert_eq!(count_elements_ending_with(&document, "UUID"), 0);
    let failed_statuses = document.descendants().filter(|node| {
        local_name(node) == "CharacteristicStatusEnum" && node.text() == Some("FAIL")
    });
    let values = failed_statuses.flat_map(|status| status.parent().unwrap().next_siblings());
    let values: Vec<_> =
        values.filter(|node| local_name(node) == "Value").map(|node| node.text()).collect();
    assert_eq!(values, [Some("16.342")]);
}

#[test]
fn the_example_drawings_are_current() {
    let advice = "run `cargo run -p hextag-samples --example flange -- drawing`";
    assert!(
        hextag_samples::flange_drawing() == include_bytes!("../../../examples/flange-drawing.pdf"),
        "{advice}"
    );
    assert!(
        hextag_samples::flange_b_drawing()
            == include_bytes!("../../../examples/flange-drawing-b.pdf"),
        "{advice}"
    );
}
