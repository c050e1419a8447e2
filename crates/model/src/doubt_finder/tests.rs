use hextag_mbc::Uuid;

use super::*;
use crate::{Dimension, Facet, LifecycleState, Quantity, ToleranceZone, ZoneShape, codes};

fn decimal(text: &str) -> Decimal {
    text.parse().unwrap()
}

fn zone(size: &str, unit: &str) -> Requirement {
    let size = Quantity { value: decimal(size), unit: Unit::from_name(unit).unwrap() };
    let zone = ToleranceZone::new(size, ZoneShape::Width, [].into());
    Requirement::new(CharacteristicKind::Flatness, Control::Zone(zone.into()))
}

/// A diameter or an angle, as its unit says.
fn dimension(nominal: &str, [lower, upper]: [&str; 2], unit: &str) -> Requirement {
    let unit = Unit::from_name(unit).unwrap();
    let kind = match unit.quantity_kind() {
        QuantityKind::Angle => CharacteristicKind::Angle,
        _ => CharacteristicKind::Diameter,
    };
    let limits = Tolerance::Limits { lower: Some(decimal(lower)), upper: Some(decimal(upper)) };
    let dimension = Dimension::new(unit, Some(decimal(nominal)), Some(limits));
    Requirement::new(kind, Control::Dimension(dimension.into()))
}

fn bill_of(requirements: Vec<Requirement>) -> Bill {
    let characteristic = |(number, requirement): (u32, Requirement)| Characteristic {
        tag: format!("PC{number}").parse().unwrap(),
        uuid: Uuid::random(),
        tag_class: TagClass::Product,
        lifecycle_state: LifecycleState::Draft,
        released_revision: None,
        requirement_origin: RequirementOrigin::Model,
        augmentations: Default::default(),
        aliases: Vec::new(),
        facets: vec![Facet {
            annotation_id: number.to_string(),
            name: None,
            source_uuid: None,
            saved_view: None,
            sheet_callout: None,
            requirement,
        }],
        instances: vec![Instance::default()],
        former_instances: Vec::new(),
        correction: None,
        size_ties: Vec::new(),
        balloon_reference: Default::default(),
    };
    Bill {
        characteristics: (1..).zip(requirements).map(characteristic).collect(),
        ..Bill::default()
    }
}

fn doubts_in(bill: &Bill) -> Vec<(u32, Doubt)> {
    let doubtful = bill.doubtful_characteristics().into_iter();
    doubtful.map(|doubtful| (doubtful.characteristic.tag.number(), doubtful.doubt)).collect()
}

/// The doubt about a requirement on a part that also has ⌀80 ±0.1 mm.
fn doubt_on_metric_part(requirement: Requirement) -> Option<Doubt> {
    let bill = bill_of(vec![dimension("80", ["79.9", "80.1"], "mm"), requirement]);
    let doubts = doubts_in(&bill);
    assert!(doubts.iter().all(|(number, _)| *number == 2));
    doubts.first().map(|(_, doubt)| *doubt)
}

#[test]
fn each_kind_of_implausible_requirement_is_doubtful() {
    for (requirement, doubt) in [
        (zone("0.2", "m"), Doubt::LargerThanPart),
        (zone("81", "mm"), Doubt::LargerThanPart),
        (dimension("10", ["-40", "60"], "mm"), Doubt::LargerThanPart),
        (zone("0.02", "m"), Doubt::ImplausibleUnit),
        (dimension("90", ["89.9", "90.1"], "rad"), Doubt::ImplausibleUnit),
        (dimension("3", ["2.5", "3.5"], "rad"), Doubt::ImplausibleUnit),
        (zone("0.2", "in"), Doubt::MixedUnits),
        (dimension("8", ["0", "0.2"], "mm"), Doubt::LimitsLookLikeDeviations),
        (dimension("1", ["-1", "3"], "mm"), Doubt::LimitsLookLikeDeviations),
        (dimension("8", ["8.1", "8.1"], "mm"), Doubt::ZeroTolerance),
        (zone("0", "mm"), Doubt::ZeroTolerance),
    ] {
        assert_eq!(doubt_on_metric_part(requirement.clone()), Some(doubt), "{requirement}");
        assert_eq!(Doubt::from_code(doubt.code().as_str()), doubt);
    }
}

#[test]
fn an_ordinary_requirement_is_not_doubtful() {
    let mut zero_at_mmc = zone("0", "mm");
    zero_at_mmc.add_modifier(Modifier::MaximumMaterial);
    for requirement in [
        zone("6", "mm"),
        zone("0.0002", "m"),
        zone("0.005", "in"),
        zero_at_mmc,
        // This is ⌀25 p6, whose limits are both above its nominal.
        dimension("25", ["25.022", "25.035"], "mm"),
        dimension("360", ["359", "361"], "deg"),
        dimension("1.5708", ["1.5621", "1.5795"], "rad"),
    ] {
        assert_eq!(doubt_on_metric_part(requirement.clone()), None, "{requirement}");
    }
    // The bill shows too little of its part to call the zone large.
    let small_hole = dimension("1", ["0.9", "1.1"], "mm");
    assert_eq!(doubts_in(&bill_of(vec![small_hole, zone("1.5", "mm")])), []);
}

#[test]
fn a_narrow_millimeter_zone_among_inch_tolerances_is_doubtful() {
    let bore = dimension("0.315", ["0.310", "0.320"], "in");
    let bill = bill_of(vec![bore, zone("0.06", "in"), zone("0.06", "mm")]);
    assert_eq!(doubts_in(&bill), [(3, Doubt::MixedUnits)]);
}

#[test]
fn a_model_in_meters_is_doubtful_only_if_its_tolerances_are_wide() {
    let in_millimeters = bill_of(vec![dimension("88", ["88", "88.15"], "m"), zone("0.002", "m")]);
    let undeclared = Doubt::UndeclaredUnits;
    assert_eq!(doubts_in(&in_millimeters), [(1, undeclared), (2, undeclared)]);
    let in_meters = vec![dimension("0.088", ["0.088", "0.08815"], "m"), zone("0.0002", "m")];
    assert_eq!(doubts_in(&bill_of(in_meters)), []);
}

#[test]
fn a_size_that_is_far_from_the_model_is_doubtful() {
    let mut bill = bill_of(vec![dimension("8", ["7.9", "8.1"], "mm"); 3]);
    for (characteristic, size_mm) in bill.characteristics.iter_mut().zip([8.0, 203.2, 10.0]) {
        let (feature_type, size_mm) = (FeatureType::Cylinder, Some(size_mm));
        characteristic.instances[0].features =
            vec![Arc::new(Feature { feature_type, size_mm, ..Feature::default() })];
    }
    let reader_warning = Diagnostic::warning(codes::SIZE_MISMATCH, "far from the model");
    bill.warnings.push(reader_warning.about_annotation("3".to_owned()));
    assert_eq!(doubts_in(&bill), [(2, Doubt::SizeMismatch), (3, Doubt::SizeMismatch)]);
}
