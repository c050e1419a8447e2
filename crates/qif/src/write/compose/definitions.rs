//! A requirement as the elements of a QIF characteristic definition, in the schema's order.

use hextag_model::{
    Control, Decimal, Dimension, Disposition, Family, Kind, Measure, Modifier, PerUnit,
    Requirement, Role, Tolerance, Zone, ZoneShape,
};
use hextag_xml::Element;

use super::Composer;
use super::datums::material_condition;

/// The flags that every definition may have.
const COMMON_FLAGS: [(&str, &[&str]); 9] = [
    ("FreeState", &["F"]),
    ("StatisticalCharacteristic", &["ST"]),
    ("CommonZone", &["CZ"]),
    ("CommonTolerance", &["CT"]),
    ("MedianFeature", &["A"]),
    ("EnvelopeRequirement", &["E"]),
    ("Independency", &["I"]),
    ("UnitedOrContinuousFeature", &["CF", "UF"]),
    ("SeparateZone", &["SZ"]),
];

const DETERMINATION_MODIFIERS: [&str; 9] = ["LP", "LS", "GG", "GX", "GN", "GC", "CC", "CA", "CV"];
const SIGNIFICANCE_MODIFIERS: [&str; 7] = ["SX", "SN", "SA", "SM", "SD", "SR", "SQ"];

pub(super) fn max_segments(kind: Kind) -> usize {
    match kind {
        Kind::Position | Kind::SurfaceProfile | Kind::LineProfile => 4,
        Kind::Symmetry => 3,
        _ => 1,
    }
}

fn find_modifier_code<'r>(requirement: &'r Requirement, codes: &[&str]) -> Option<&'r str> {
    requirement.modifiers.iter().map(Modifier::code).find(|code| codes.contains(code))
}

fn flag_element(requirement: &Requirement, name: &'static str, codes: &[&str]) -> Option<Element> {
    find_modifier_code(requirement, codes).map(|_| Element::leaf(name, true))
}

impl Composer {
    /// The QIF type for the segments in `rows`, and the elements of its definition. A requirement
    /// that fits no type is a user-defined attribute.
    pub(super) fn definition_content(&mut self, rows: &[&Requirement]) -> (Kind, Vec<Element>) {
        let (requirement, kind) = (rows[0], rows[0].kind);
        let is_length_or_angle = |measure| matches!(measure, Measure::Length | Measure::Angle);
        let typed = match (&requirement.control, kind.family()) {
            (Control::Zone(zone), family) if family.is_geometric() => {
                self.zone_content(kind, zone, rows).map(|content| (kind, content))
            }
            (Control::Dimension(dimension), Family::SurfaceTexture)
                if dimension.label.as_deref() == Some("Ra") && dimension.limits().0.is_none() =>
            {
                dimension.limits().1.map(|upper| {
                    (
                        kind,
                        vec![self.units.value_element("RoughnessAverage", &upper, &dimension.unit)],
                    )
                })
            }
            (Control::Dimension(dimension), family)
                if is_length_or_angle(dimension.unit.measure()) =>
            {
                let mut content = self.dimension_content(requirement, dimension);
                let is_taper = matches!(kind, Kind::ConicalTaper | Kind::FlatTaper);
                if matches!(family, Family::Size(measure) | Family::Between(measure) if measure == dimension.unit.measure())
                    && !is_taper
                {
                    if kind == Kind::Radius {
                        content.extend(flag_element(requirement, "ControlledRadius", &["CR"]));
                    }
                    Some((kind, content))
                } else {
                    content.push(Element::leaf(
                        "WhatToMeasure",
                        dimension.label.as_deref().unwrap_or_default(),
                    ));
                    let is_angle = dimension.unit.measure() == Measure::Angle;
                    Some((
                        if is_angle { Kind::UserDefinedAngular } else { Kind::UserDefinedLinear },
                        content,
                    ))
                }
            }
            _ => None,
        };
        let (kind, content) = typed.unwrap_or_else(|| {
            let text = if let Control::Text(text) = &requirement.control {
                text.clone()
            } else {
                requirement.to_string()
            };
            (Kind::UserDefinedAttribute, vec![Element::leaf("WhatToMeasure", text)])
        });
        let flags =
            COMMON_FLAGS.iter().filter_map(|(name, codes)| flag_element(requirement, name, codes));
        (kind, flags.chain(content).collect())
    }

    fn dimension_content(
        &mut self,
        requirement: &Requirement,
        dimension: &Dimension,
    ) -> Vec<Element> {
        let role = match dimension.role {
            Role::Basic => Some("BASIC_OR_TED"),
            Role::Reference => Some("REFERENCE_OR_AUXILIARY"),
            _ => None,
        };
        let modifiers = [
            ("DeterminationModifier", &DETERMINATION_MODIFIERS[..]),
            ("SignificanceModifier", &SIGNIFICANCE_MODIFIERS),
            ("SectionModifier", &["ACS", "ALS", "SCS"]),
        ];
        let modifiers = modifiers.into_iter().filter_map(|(name, codes)| {
            Some(Element::leaf(name, find_modifier_code(requirement, codes)?))
        });
        let modifiers = Element::new("DimensionModifiers").children(modifiers);
        let modifiers = (!modifiers.children.is_empty()).then_some(modifiers);
        let mut bounds = |lower: &Option<Decimal>, upper: &Option<Decimal>, are_limits: bool| {
            let bounds = [("MaxValue", upper), ("MinValue", lower)].into_iter();
            let bounds = bounds.filter_map(|(name, value)| {
                Some(self.units.value_element(name, value.as_ref()?, &dimension.unit))
            });
            let tolerance = Element::new("Tolerance").children(bounds);
            if tolerance.children.is_empty() {
                return None;
            }
            Some(tolerance.child(Element::leaf("DefinedAsLimit", are_limits)))
        };
        let tolerance = match &dimension.tolerance {
            Some(Tolerance::Deviations { lower, upper }) => bounds(lower, upper, false),
            Some(Tolerance::Fit(class)) if requirement.kind == Kind::Diameter => {
                let (letters, grade) =
                    class.split_at(class.trim_end_matches(|c: char| c.is_ascii_digit()).len());
                let fit = Element::new("LimitsAndFitsSpecification")
                    .attribute(
                        "zoneVariance",
                        if letters.starts_with(char::is_lowercase) { "SHAFT" } else { "HOLE" },
                    )
                    .child(Element::leaf("FormVariance", letters))
                    .child(Element::leaf("Grade", grade));
                Some(fit)
            }
            Some(Tolerance::Limits { lower, upper }) => bounds(lower, upper, true),
            _ => bounds(&dimension.limits().0, &dimension.limits().1, true),
        };
        let untoleranced = || {
            Element::leaf(
                "NonTolerance",
                if matches!(dimension.role, Role::Basic | Role::Set) { "SET" } else { "MEASURED" },
            )
        };
        let role = role.map(|role| Element::leaf("DimensionType", role));
        role.into_iter().chain(modifiers).chain([tolerance.unwrap_or_else(untoleranced)]).collect()
    }

    /// `None` for a kind that is written as an attribute.
    fn zone_content(
        &mut self,
        kind: Kind,
        zone: &Zone,
        rows: &[&Requirement],
    ) -> Option<Vec<Element>> {
        let requirement = rows[0];
        let size = Some(self.units.value_element("ToleranceValue", &zone.size, &zone.unit));
        let frame =
            if kind.family() == Family::Form { None } else { self.frame_reference(&zone.datums) };
        let condition = Some(material_condition("MaterialCondition", &requirement.modifiers));
        let maximum = zone
            .maximum
            .as_ref()
            .map(|maximum| self.units.quantity_element("MaximumToleranceValue", maximum));
        let projection = zone
            .projection
            .as_ref()
            .map(|height| self.units.quantity_element("ProjectedToleranceZoneValue", height));
        let shape = Some(zone_shape_element(kind, zone.shape));
        let flag = |name, code| flag_element(requirement, name, &[code]);
        let mut lower_segments = (["Second", "Third", "Fourth"].into_iter().zip(&rows[1..]))
            .map(|(ordinal, row)| self.lower_segment_element(kind, ordinal, row))
            .collect::<Vec<_>>();
        let content = match kind {
            Kind::Straightness => {
                vec![self.per_unit_element(kind, zone).or(size), condition, shape, maximum]
            }
            Kind::Flatness => vec![
                self.per_unit_element(kind, zone).or(size),
                condition,
                maximum,
                flag("NotConvex", "NC"),
            ],
            Kind::Circularity | Kind::Cylindricity => {
                vec![self.per_unit_element(kind, zone).or(size)]
            }
            Kind::Conicity
            | Kind::Ellipticity
            | Kind::Sphericity
            | Kind::Toroidicity
            | Kind::OtherForm => vec![size],
            Kind::Perpendicularity | Kind::Parallelism | Kind::Angularity => {
                vec![size, frame, condition, shape, flag("TangentPlane", "T"), maximum, projection]
            }
            Kind::Position => [
                vec![size, frame, condition, shape, maximum, projection],
                lower_segments,
                vec![flag("OrientationOnly", "><")],
            ]
            .concat(),
            Kind::Concentricity | Kind::Coaxiality => vec![size, frame, shape],
            Kind::Symmetry | Kind::CircularRunout | Kind::TotalRunout => {
                [vec![size, frame], lower_segments].concat()
            }
            Kind::SurfaceProfile | Kind::LineProfile | Kind::PointProfile => {
                let disposition = zone.disposition.as_ref().map(|disposition| match disposition {
                    Disposition::Outer(outer) => {
                        self.units.quantity_element("OuterDisposition", outer)
                    }
                    Disposition::Centre(center) => {
                        self.units.quantity_element("UnequallyDisposedZone", center)
                    }
                });
                let extent = if kind == Kind::PointProfile {
                    None
                } else {
                    find_modifier_code(requirement, &["ALL AROUND", "ALL OVER"])
                };
                let extent = extent.map(|code| {
                    Element::new("Extent")
                        .child(Element::leaf("ExtentEnum", code.replace(' ', "_")))
                });
                lower_segments.extend([frame, flag("OrientationOnly", "><"), extent]);
                [
                    vec![size, disposition, flag("OffsetZone", "OZ"), flag("VariableAngle", "VA")],
                    lower_segments,
                ]
                .concat()
            }
            _ => return None,
        };
        Some(content.into_iter().flatten().collect())
    }

    fn lower_segment_element(
        &mut self,
        kind: Kind,
        ordinal: &str,
        row: &Requirement,
    ) -> Option<Element> {
        let zone = row.zone()?;
        let name = if kind.family() == Family::Profile { "Profile" } else { kind.camel_name() };
        let segment = Element::new(format!("{ordinal}CompositeSegment{name}Definition"))
            .children(self.frame_reference(&zone.datums))
            .child(self.units.value_element("ToleranceValue", &zone.size, &zone.unit));
        Some(match (kind, &zone.disposition) {
            (Kind::Position, _) => {
                segment
                    .child(material_condition("MaterialCondition", &row.modifiers))
                    .child(zone_shape_element(kind, zone.shape))
                    .children(zone.maximum.as_ref().map(|maximum| {
                        self.units.quantity_element("MaximumToleranceValue", maximum)
                    }))
                    .children(zone.projection.as_ref().map(|height| {
                        self.units.quantity_element("ProjectedToleranceZone", height)
                    }))
            }
            (Kind::SurfaceProfile | Kind::LineProfile, Some(Disposition::Outer(outer))) => {
                segment.child(self.units.quantity_element("OuterDisposition", outer))
            }
            _ => segment,
        })
    }

    fn per_unit_element(&mut self, kind: Kind, zone: &Zone) -> Option<Element> {
        let is_length =
            |quantity: &hextag_model::Quantity| quantity.unit.measure() == Measure::Length;
        let has_area = matches!(kind, Kind::Flatness | Kind::Cylindricity);
        let (name, extent) = match zone.per_unit.as_ref()? {
            PerUnit::Span(span) if kind == Kind::Circularity && is_length(span) => {
                ("ArcLength", self.units.quantity_element("UnitLength", span))
            }
            PerUnit::Span(span) if kind != Kind::Flatness && is_length(span) => {
                ("Length", self.units.quantity_element("UnitLength", span))
            }
            PerUnit::Span(span) if matches!(kind, Kind::Circularity | Kind::Cylindricity) => {
                ("Angle", self.units.quantity_element("UnitAngle", span))
            }
            PerUnit::Patch(length, width) if has_area && is_length(length) && is_length(width) => {
                let sides = [
                    self.units.quantity_element("RectangularUnitAreaLength", length),
                    self.units.quantity_element("RectangularUnitAreaWidth", width),
                ];
                ("Area", Element::new("RectangularUnitArea").children(sides))
            }
            PerUnit::Circle(diameter) if has_area && is_length(diameter) => (
                "Area",
                Element::new("CircularUnitArea")
                    .child(self.units.quantity_element("CircularUnitAreaDiameter", diameter)),
            ),
            _ => return None,
        };
        Some(
            Element::new(format!("ToleranceZonePerUnit{name}"))
                .child(self.units.value_element("ToleranceValuePerUnit", &zone.size, &zone.unit))
                .child(extent),
        )
    }
}

fn zone_shape_element(kind: Kind, shape: ZoneShape) -> Element {
    Element::new("ZoneShape").child(Element::new(match shape {
        ZoneShape::SphericalDiameter if matches!(kind, Kind::Position | Kind::Concentricity) => {
            "SphericalZone"
        }
        ZoneShape::Diameter | ZoneShape::SphericalDiameter => "DiametricalZone",
        ZoneShape::Width if kind.family() == Family::Orientation => "PlanarZone",
        ZoneShape::Width => "NonDiametricalZone",
    }))
}
