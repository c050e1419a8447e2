//! The situations that a data model must be able to hold, from section 6 of McCaleb's paper.

use std::sync::Arc;

use hextag_model::{DatumFeature, DatumFrameUsage, Model};

use super::assert_no_datum_findings;
use super::plate::{Plate, plate, read_model, with_records};
use crate::support::*;

fn read_valid_model(text: &str) -> Model {
    assert_no_datum_findings(text);
    let model = read_model(text);
    assert_eq!(model.unread_annotations, []);
    model
}

fn read_both_formats(plate: Plate) -> [Model; 2] {
    plate.qif_and_step().map(|text| read_valid_model(&text))
}

/// The datums of each tolerance, by precedence.
fn datum_systems(model: &Model) -> Vec<String> {
    let zones = model.annotations.iter().filter_map(|annotation| annotation.facets[0].zone());
    zones
        .map(|zone| {
            zone.datums.iter().map(|datum| datum.to_plain_text()).collect::<Vec<_>>().join("|")
        })
        .collect()
}

fn find_datum<'m>(model: &'m Model, letter: &str) -> &'m DatumFeature {
    model.datum_features.iter().find(|datum| datum.letter == letter).unwrap()
}

fn target_numbers(set: &DatumFeature) -> Vec<Option<u32>> {
    set.target_uses.iter().map(|target_use| target_use.number).collect()
}

/// McCaleb §6.1, §6.8.
#[test]
fn precedence_and_modifiers_belong_to_a_system() {
    for model in read_both_formats(plate("A:32 B:41 C:42", &["A|B(M)|C", "C|B(L)", "A@2|B@1"])) {
        assert_eq!(datum_systems(&model), ["A|B(M)|C", "C|B(L)", "B|A"]);
        assert_eq!((model.datum_frames.len(), model.datum_features.len()), (3, 3));
    }
}

/// McCaleb §6.2, §6.3.
#[test]
fn a_lettered_feature_serves_its_own_datum_and_a_common_one() {
    for model in read_both_formats(plate("A:41 B:42", &["A", "B", "A-B"])) {
        assert_eq!(datum_systems(&model), ["A", "B", "A-B"]);
        let [a, b] = ["A", "B"].map(|letter| &find_datum(&model, letter).features);
        assert_eq!((a.len(), b.len()), (1, 1));
        assert!(a[0].position.unwrap().0[0] < b[0].position.unwrap().0[0]);
    }
}

/// McCaleb §6.4.
#[test]
fn a_target_is_in_two_sets() {
    let plate = plate("F:80+81 G:80+82", &["F", "G"]).with_targets(&["F1", "F2", "G1"]);
    for model in read_both_formats(plate) {
        let [f, g] = ["F", "G"].map(|letter| &find_datum(&model, letter).target_uses[0].target);
        assert!(Arc::ptr_eq(f, g));
    }
}

/// McCaleb §6.5.
#[test]
fn a_set_of_targets_is_a_datum_feature() {
    let labels = &["A1", "A2", "A3", "B1", "B2", "C1"];
    for model in
        read_both_formats(plate("A:80+81+82 B:83+84 C:85", &["A|B|C"]).with_targets(labels))
    {
        let sets = ["A", "B", "C"].map(|letter| target_numbers(find_datum(&model, letter)));
        assert_eq!(sets, [&[Some(1), Some(2), Some(3)][..], &[Some(1), Some(2)], &[Some(1)]]);
        assert_eq!(datum_systems(&model), ["A|B|C"]);
    }
}

/// McCaleb §6.6.
#[test]
fn a_target_has_a_number_in_each_set() {
    for model in
        read_both_formats(plate("C:80 G:81+80", &["C", "G"]).with_targets(&["C1,G2", "G1"]))
    {
        let [c, g] = ["C", "G"].map(|letter| find_datum(&model, letter));
        assert_eq!((target_numbers(c), target_numbers(g)), (vec![Some(1)], vec![Some(1), Some(2)]));
        assert!(Arc::ptr_eq(&c.target_uses[0].target, &g.target_uses[1].target));
    }
}

/// McCaleb §6.7.
#[test]
fn a_datum_feature_is_made_of_features() {
    for model in read_both_formats(plate("A:31+32 B:41+42+43+44", &["A(M)|B(M)"])) {
        assert_eq!(["A", "B"].map(|letter| find_datum(&model, letter).features.len()), [2, 4]);
    }
}

/// McCaleb §6.9.
#[test]
fn each_feature_of_a_common_datum_has_its_own_modifier() {
    for model in read_both_formats(plate("A:41 B:42", &["A(M)-B(M)", "A(M)-B(L)", "A-B(M)"])) {
        assert_eq!(datum_systems(&model), ["A(M)-B(M)", "A(M)-B(L)", "A-B(M)"]);
    }
}

/// McCaleb §6.10.
#[test]
fn a_dimension_cites_a_system() {
    for model in read_both_formats(plate("A:32 B:41 C:42", &["=A|B|C"])) {
        let frame = &model.datum_frames[0];
        assert_eq!(
            (frame.to_string().as_str(), frame.referenced_by),
            ("A | B | C", DatumFrameUsage::Dimension)
        );
        assert_eq!(model.annotations.len(), 1);
    }
}

/// McCaleb §6.11.
#[test]
fn a_datum_with_no_feature_is_the_origin_of_a_dimension() {
    let plate = plate("K:32 M:41 X:", &["K|M"]);
    let origin = "<TargetValue>10</TargetValue><OriginReference><DatumDefinitionId>62</DatumDefinitionId></OriginReference>";
    let qif = with_characteristic(
        plate.sketch(),
        "DistanceFrom",
        301,
        "<NonTolerance>MEASURED</NonTolerance>",
        &[43],
        origin,
    );
    let distance = "#301=DIMENSIONAL_LOCATION('linear distance','',#62,#43);\
        #302=SHAPE_DIMENSION_REPRESENTATION('',(#14),#10);#303=DIMENSIONAL_CHARACTERISTIC_REPRESENTATION(#301,#302);";
    for model in
        [qif.to_qif(), with_records(&plate.step(), distance)].map(|text| read_valid_model(&text))
    {
        assert!(find_datum(&model, "X").is_unattached && find_datum(&model, "X").is_referenced);
        assert_eq!(model.annotations.len(), 2);
    }
}
