//! The modifiers and remarks that any kind of requirement may have.

use super::parse_repeat_count;
use crate::attributes::QifAttributes;
use crate::elements::parse_boolean;
use crate::files::ObjectList;
use crate::read::{ModelReader, name_to_words};
use crate::units::parse_direction;
use hextag_diagnostic::Diagnostic;
use hextag_model::{Modifier, QuantityKind, Requirement};
use hextag_xml::Node;

/// The boolean elements of a definition that switch a modifier on, each with the modifier's code.
const MODIFIER_FLAGS: [(&str, &str); 15] = [
    ("FreeState", "F"),
    ("StatisticalCharacteristic", "ST"),
    ("CommonZone", "CZ"),
    ("CommonTolerance", "CT"),
    ("MedianFeature", "A"),
    ("EnvelopeRequirement", "E"),
    ("Independency", "I"),
    ("UnitedOrContinuousFeature", "CF"),
    ("UnitedFeature", "CF"),
    ("SeparateZone", "SZ"),
    ("TangentPlane", "T"),
    ("ControlledRadius", "CR"),
    ("OffsetZone", "OZ"),
    ("VariableAngle", "VA"),
    ("OrientationOnly", "><"),
];

/// The elements of a definition that the reader for each kind handles, or that are not part of the
/// requirement.
const ELEMENTS_READ_ELSEWHERE: [&str; 24] = [
    "Attributes",
    "Description",
    "Name",
    "CharacteristicDesignator",
    "KeyCharacteristic",
    "DimensionType",
    "Tolerance",
    "NonTolerance",
    "LimitsAndFitsSpecification",
    "WhatToMeasure",
    "ToleranceValue",
    "ToleranceDualValue",
    "DatumReferenceFrameId",
    "MaterialCondition",
    "SizeCharacteristicDefinitionId",
    "ZoneShape",
    "MaximumToleranceValue",
    "ProjectedToleranceZoneValue",
    "ToPointToleranceValue",
    "OuterDisposition",
    "UnequallyDisposedZone",
    "RoughnessAverage",
    "ThreadSpecificationId",
    "WeldCharacteristicDefinitionIds",
];

impl<'a> ModelReader<'a> {
    /// Adds the modifiers and remarks of a definition to `requirement`.
    pub(super) fn add_definition_qualifiers(
        &self,
        definition: Node<'a>,
        requirement: &mut Requirement,
    ) -> Result<(), Diagnostic> {
        for child in definition.children() {
            let name = child.name();
            if let Some(&(_, code)) = MODIFIER_FLAGS.iter().find(|(element, _)| *element == name) {
                if parse_boolean(child)? {
                    // QIF has one flag for ASME's continuous feature and ISO's united one.
                    let code = if code == "CF" && self.is_iso { "UF" } else { code };
                    requirement.add_modifier(Modifier::from_code(code));
                }
                continue;
            }
            match name {
                _ if ELEMENTS_READ_ELSEWHERE.contains(&name)
                    || name.starts_with("ToleranceZonePerUnit")
                    || name.contains("CompositeSegment") => {}
                "DimensionModifiers" => {
                    for code in child.children() {
                        requirement.add_modifier(Modifier::Letters(code.text().into_owned()));
                    }
                }
                "AssociatedTolerancedFeatureSpecificationElement" => {
                    requirement.add_modifier(Modifier::Letters(format!("({})", child.text())))
                }
                "ReferenceFeatureAssociationSpecificationElement" => {
                    let codes = child.descendants().map(Node::text).filter(|code| !code.is_empty());
                    requirement
                        .add_modifier(Modifier::Letters(codes.collect::<Vec<_>>().join(" ")));
                }
                "EachElement" | "EachRadialElement" | "NotConvex" => {
                    if parse_boolean(child)? {
                        requirement.remarks.push(name_to_words(name).to_uppercase());
                    }
                }
                "DirectionFeature" | "CollectionPlane" | "IntersectionPlane"
                | "OrientationPlane" => {
                    let relation = child
                        .children()
                        .next()
                        .map(|relation| name_to_words(&relation.text()))
                        .unwrap_or_default();
                    requirement.remarks.push(format!(
                        "{} {relation} {}",
                        name_to_words(name),
                        self.datum_letter(child)?
                    ));
                }
                "Extent" => add_extent(
                    requirement,
                    &child.children().next().map(Node::text).unwrap_or_default(),
                ),
                // Whatever else a definition holds is shown rather than dropped.
                _ => {
                    let values = std::iter::once(child)
                        .chain(child.descendants())
                        .map(Node::text)
                        .filter(|text| !text.is_empty());
                    requirement.remarks.push(
                        values.fold(name_to_words(name), |text, value| format!("{text} {value}")),
                    );
                }
            }
        }
        Ok(())
    }

    /// Adds the direction, modifiers and remarks of a nominal to `requirement`.
    pub(super) fn add_nominal_qualifiers(
        &self,
        nominal: Node<'a>,
        requirement: &mut Requirement,
    ) -> Result<(), Diagnostic> {
        let is_geometric = requirement.kind.family().is_geometric();
        for child in nominal.children() {
            match child.name() {
                "AnalysisVector" | "ZoneDirection" | "Vector" => {
                    requirement.direction = parse_direction(child)
                }
                "OriginReference" => {
                    let is_datum = child.child("DatumDefinitionId").is_some();
                    let origin = if is_datum {
                        self.datum_letter(child)?
                    } else {
                        self.feature_name(child)?
                    };
                    requirement.remarks.push(format!("FROM {origin}"));
                }
                "MeasurementDirective" => {
                    let directive =
                        child.children().next().map(Node::text).filter(|word| word != "UNDEFINED");
                    requirement.remarks.extend(directive.map(|word| format!("AT ITS {word}")));
                }
                "CoordinateMethod" => {
                    requirement.remarks.extend(child.text_at("Method").map(String::from))
                }
                "TargetValue" if is_geometric => {
                    let offset = self
                        .files
                        .file_of(child)
                        .units
                        .read_pmi_quantity(child, QuantityKind::Length)?;
                    if !offset.value.is_zero() {
                        requirement.remarks.push(format!("OFFSET {offset}"));
                    }
                }
                _ => {}
            }
        }
        for zone in nominal.children_at("FeatureZoneIds") {
            self.add_limited_zone(self.files.resolve(zone, ObjectList::FeatureZone)?, requirement)?;
        }
        for zone in nominal.children().filter(|child| child.name().ends_with("ZoneLimit")) {
            self.add_limited_zone(zone, requirement)?;
        }
        // Capvidia's translators keep a callout's own words in attributes.
        let attributes = QifAttributes::from_element(nominal);
        let callout_texts =
            ["_3dv.TextAbove", "_3dv.TextPrefix", "_3dv.TextSuffix", "_3dv.TextBelow"]
                .map(|name| attributes.get(name));
        let callout_texts =
            callout_texts.into_iter().flatten().filter(|text| parse_repeat_count(text).is_none());
        for text in callout_texts {
            match text {
                "controlled radius" => requirement.add_modifier(Modifier::ControlledRadius),
                "square" => requirement.remarks.push(text.to_uppercase()),
                _ => requirement.remarks.push(text.replace("{BR}", " ")),
            }
        }
        Ok(())
    }

    /// Notes that a requirement holds only on part of its feature.
    fn add_limited_zone(
        &self,
        zone: Node<'a>,
        requirement: &mut Requirement,
    ) -> Result<(), Diagnostic> {
        let end = |name_prefix: &str| match zone
            .children()
            .find(|end| end.name().starts_with(name_prefix))
        {
            Some(end) if end.name().ends_with("Id") => {
                Ok(Some(self.files.resolve(end, ObjectList::FeatureZone)?.text_at("Label")))
            }
            end => Ok::<_, Diagnostic>(end.map(|end| end.text_at("Name"))),
        };
        requirement.remarks.push(match (end("From")?, end("To")?) {
            (Some(from), Some(to)) => {
                requirement.modifiers.push(Modifier::Between);
                from.zip(to)
                    .map_or("BETWEEN TWO POINTS".to_owned(), |(from, to)| format!("{from} ↔ {to}"))
            }
            _ => zone
                .text_at("Label")
                .map_or("IN A LIMITED ZONE".to_owned(), |label| format!("IN ZONE {label}")),
        });
        Ok(())
    }
}

fn add_extent(requirement: &mut Requirement, extent: &str) {
    // QIF 2 writes these without underscores.
    let compact_extent = extent.replace('_', "");
    let (base, side_remark) = compact_extent
        .strip_suffix("THISSIDE")
        .map_or((compact_extent.as_str(), None), |base| (base, Some("THIS SIDE")));
    match base {
        "ALLAROUND" => requirement.add_modifier(Modifier::AllAround),
        "ALLOVER" => requirement.add_modifier(Modifier::AllOver),
        "UNDEFINED" | "" => {}
        _ => return requirement.remarks.push(extent.to_owned()),
    }
    requirement.remarks.extend(side_remark.map(String::from));
}
