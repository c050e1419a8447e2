//! Sizes and locations, with their tolerances and modifiers (CAx-IF PMI practice §5).

use hextag_diagnostic::Diagnostic;
use hextag_model::{
    CharacteristicKind, Control, Dimension, DimensionRole, Modifier, Quantity, QuantityKind,
    Requirement, Tolerance,
};

use super::measure::{StatedMeasure, ToleranceStyle, as_displayed_together};
use super::schema::*;
use super::{AnnotationContent, ModelBuilder, Reader, plausibility};
use crate::codes;
use crate::fault::{FaultKind, ReadResult};
use crate::part21::{Entity, Id};

const SIZE_KINDS: [(&str, CharacteristicKind); 12] = [
    ("diameter", CharacteristicKind::Diameter),
    ("radius", CharacteristicKind::Radius),
    ("spherical diameter", CharacteristicKind::SphericalDiameter),
    ("spherical radius", CharacteristicKind::SphericalRadius),
    ("curve length", CharacteristicKind::CurveLength),
    ("thickness", CharacteristicKind::Thickness),
    ("width", CharacteristicKind::Width),
    ("length", CharacteristicKind::Length),
    ("height", CharacteristicKind::Height),
    ("depth", CharacteristicKind::Depth),
    ("square", CharacteristicKind::Square),
    ("chord", CharacteristicKind::Chord),
];

/// The start of each modifier's description in the file, and its letters in ASME Y14.5 or ISO
/// 14405-1.
const SIZE_MODIFIERS: [(&str, &str); 27] = [
    ("controlled radius", "CR"),
    ("statistical", "ST"),
    ("continuous feature", "CF"),
    ("united feature", "UF"),
    ("free state", "F"),
    ("envelope", "E"),
    ("independency", "I"),
    ("two point", "LP"),
    ("local size", "LS"),
    ("least square", "GG"),
    ("maximum inscribed", "GX"),
    ("minimum circumscribed", "GN"),
    ("minimax", "GC"),
    ("circumference diameter", "CC"),
    ("area diameter", "CA"),
    ("volume diameter", "CV"),
    ("maximum rank", "SX"),
    ("minimum rank", "SN"),
    ("average rank", "SA"),
    ("median rank", "SM"),
    ("mid range", "SD"),
    ("range rank", "SR"),
    ("standard deviation", "SQ"),
    ("any cross section", "ACS"),
    ("any longitudinal section", "ALS"),
    ("specific fixed cross section", "SCS"),
    ("common tolerance", "CT"),
];

pub(super) fn is_dimension(name: &str) -> bool {
    let name = name.trim_start_matches("DIRECTED_");
    ["DIMENSIONAL_SIZE", "DIMENSIONAL_LOCATION", "ANGULAR_SIZE", "ANGULAR_LOCATION"]
        .iter()
        .any(|prefix| name.starts_with(prefix))
}

pub(super) fn read_all(builder: &mut ModelBuilder) {
    let reader = builder.reader;
    for record in reader.file.find_records(is_dimension) {
        builder
            .add_annotation(record, "", |entity, warnings| reader.read_dimension(entity, warnings));
    }
}

/// The aspects that a dimension is on: one for a size, two for a location.
pub(super) fn dimension_aspects(dimension: &Entity) -> Vec<Id> {
    if dimension.types().any(|name| name.contains("_LOCATION")) {
        [RELATING, RELATED].iter().flat_map(|&end| dimension.references(end)).collect()
    } else if dimension.is_simple() && dimension.has_type_ending("WITH_DATUM_FEATURE") {
        dimension.references(attribute_at(4, "feature"))
    } else {
        dimension.references(APPLIES_TO)
    }
}

/// What a dimension's representation holds.
#[derive(Default)]
pub(super) struct DimensionValues {
    pub nominal: Option<StatedMeasure>,
    pub lower: Option<StatedMeasure>,
    pub upper: Option<StatedMeasure>,
    /// The tolerance value or the fit that the dimension's `plus_minus_tolerance` refers to.
    pub tolerance_range: Option<Entity>,
    /// Descriptions such as `theoretical` and `envelope`.
    pub words: Vec<String>,
}

impl Reader<'_> {
    fn read_dimension(
        &self,
        entity: &Entity,
        warnings: &mut Vec<Diagnostic>,
    ) -> ReadResult<AnnotationContent> {
        let is_location = entity.types().any(|name| name.contains("_LOCATION"));
        let dimension_name = if entity.is_simple() && entity.has_type_ending("WITH_DATUM_FEATURE") {
            entity.normalized_text(attribute_at(5, "name"))
        } else {
            entity.normalized_text(if is_location { RELATION_NAME } else { SIZE_NAME })
        };
        let values = self.read_dimension_values(entity)?;
        let mut requirement =
            self.build_requirement(entity, CharacteristicKind::Length, values, warnings)?;
        let is_angle =
            requirement.unit().is_some_and(|unit| unit.quantity_kind() == QuantityKind::Angle);
        if !is_angle && entity.types().any(|name| name.contains("ANGULAR")) {
            return Err(entity.fault(FaultKind::Unit, "is an angle, but its value is a length"));
        }
        let callout = self.callout_text(entity.id)?;
        let named_kind = SIZE_KINDS
            .iter()
            .find(|(size_name, _)| *size_name == dimension_name)
            .map(|(_, kind)| *kind);
        requirement.kind = match (is_location, is_angle, named_kind) {
            (true, true, _) => CharacteristicKind::AngleBetween,
            (true, false, _) => CharacteristicKind::DistanceBetween,
            (false, true, _) => CharacteristicKind::Angle,
            (_, _, Some(CharacteristicKind::Thickness | CharacteristicKind::Length) | None)
                if callout.is_depth =>
            {
                CharacteristicKind::Depth
            }
            (_, _, Some(kind)) => kind,
            _ if dimension_name.contains("diameter") => CharacteristicKind::Diameter,
            _ if dimension_name.contains("radius") => CharacteristicKind::Radius,
            _ => CharacteristicKind::Length,
        };
        if named_kind.is_none()
            && !matches!(
                dimension_name.as_str(),
                "" | "angle" | "linear distance" | "distance" | "angular size" | "angular location"
            )
        {
            requirement
                .remarks
                .push(dimension_name.trim_start_matches("linear distance ").to_uppercase());
        }
        requirement.remarks.retain(|remark| !callout.contains(remark));
        callout.add_to(&mut requirement);
        let sites = match dimension_aspects(entity)[..] {
            [first, second] if is_location => {
                let ends = [&self.aspect_geometry(&[first])?, &self.aspect_geometry(&[second])?];
                let is_directed = entity.types().any(|name| name.starts_with("DIRECTED"));
                match self.as_size_between_planes(requirement.kind, ends) {
                    Some((kind, site)) if !is_directed && !callout.is_depth => {
                        requirement.kind = kind;
                        vec![site]
                    }
                    _ => self.sites_between(&requirement, ends, warnings),
                }
            }
            [aspect] if !is_location => {
                let aspect_geometry = self.aspect_geometry(&[aspect])?;
                if aspect_geometry.is_continuous {
                    requirement.add_modifier(Modifier::ContinuousFeature);
                }
                let sites = self.resolve_sites(&requirement, &aspect_geometry, warnings);
                self.repeat_by_count(entity.id, &requirement, sites, callout.count)
            }
            _ => {
                return Err(entity.fault(FaultKind::Invalid, "does not say what it is attached to"));
            }
        };
        warnings.extend(plausibility::attachment_warning(&requirement, &sites));
        Ok(AnnotationContent { facets: vec![requirement], sites, count: callout.count })
    }

    fn read_dimension_values(&self, dimension: &Entity) -> ReadResult<DimensionValues> {
        let mut values = DimensionValues::default();
        let mut items = Vec::new();
        for link in self.file.referrers(
            "DIMENSIONAL_CHARACTERISTIC_REPRESENTATION",
            attribute_at(0, "dimension"),
            dimension.id,
        )? {
            items.extend(
                self.file.follow(&link, attribute_at(1, "representation"))?.references(ITEMS),
            );
        }
        for item in items {
            let item = self.file.get(item)?;
            if item.has_type("COMPOUND_REPRESENTATION_ITEM") {
                for element in item.references(ELEMENTS) {
                    values.words.push(self.file.get(element)?.text(ITEM_TEXT).to_owned());
                }
            } else if item.has_type("DESCRIPTIVE_REPRESENTATION_ITEM") {
                values.words.push(item.text(ITEM_TEXT).to_owned());
            } else if item.types().any(|name| name.contains("MEASURE")) {
                let name = item.normalized_text(ITEM_NAME);
                let measure = self.read_measure(item.id)?;
                let is_limit = |side: &str, extreme: &str| {
                    name.starts_with(side)
                        || name.starts_with(extreme)
                        || measure.qualifiers.iter().any(|qualifier| qualifier == extreme)
                };
                let slot = match (is_limit("upper", "maximum"), is_limit("lower", "minimum")) {
                    (true, false) => &mut values.upper,
                    (false, true) => &mut values.lower,
                    _ => &mut values.nominal,
                };
                let quantity = measure.quantity.clone();
                if slot
                    .replace(measure)
                    .is_some_and(|earlier_measure| earlier_measure.quantity != quantity)
                {
                    return Err(item.fault(
                        FaultKind::Invalid,
                        "is a second value, and does not say how it differs from the first",
                    ));
                }
            } else if !item.has_type("AXIS2_PLACEMENT_3D") {
                return Err(item.fault(
                    FaultKind::Invalid,
                    "is listed among a dimension's values, but is not a value",
                ));
            }
        }
        match &self.file.referrers(
            "PLUS_MINUS_TOLERANCE",
            attribute_at(1, "dimension"),
            dimension.id,
        )?[..]
        {
            [] => {}
            [tolerance] => {
                values.tolerance_range =
                    Some(self.file.follow(tolerance, attribute_at(0, "range"))?)
            }
            [_, second, ..] => {
                return Err(
                    second.fault(FaultKind::Invalid, "is a second tolerance on one dimension")
                );
            }
        }
        Ok(values)
    }

    /// The requirement that `values` make, for a dimension or for one size of a hole.
    pub(super) fn build_requirement(
        &self,
        entity: &Entity,
        kind: CharacteristicKind,
        values: DimensionValues,
        warnings: &mut Vec<Diagnostic>,
    ) -> ReadResult<Requirement> {
        let DimensionValues { nominal, mut lower, mut upper, tolerance_range, mut words } = values;
        words.extend(
            [&nominal, &lower, &upper]
                .into_iter()
                .flatten()
                .flat_map(|measure| measure.qualifiers.clone()),
        );
        let has_limits = lower.is_some() || upper.is_some();
        let fit = tolerance_range
            .as_ref()
            .filter(|tolerance_range| tolerance_range.has_type("LIMITS_AND_FITS"))
            .map(fit_class)
            .transpose()?;
        if fit.is_none()
            && let Some(tolerance_range) = tolerance_range
        {
            if has_limits {
                let message =
                    "it has both limits and a plus/minus tolerance; the limits were taken";
                warnings.push(Diagnostic::warning(codes::CONFLICTING_TOLERANCES, message));
            } else {
                let [first, second] = [0, 1].map(|bound| {
                    self.read_measure(
                        self.file.follow(&tolerance_range, attribute_at(bound, "bound"))?.id,
                    )
                });
                (lower, upper) = (Some(first?), Some(second?));
            }
        }
        let style = match (&fit, has_limits) {
            (Some(_), _) => ToleranceStyle::Fit,
            (None, true) => ToleranceStyle::Limits,
            (None, false) => ToleranceStyle::Deviations,
        };
        let quantities = as_displayed_together([nominal, lower, upper], style, warnings);
        if quantities[0].is_none() && !has_limits {
            return Err(entity.fault(
                FaultKind::NoValue,
                "has no value: it may be there only to attach a tolerance or datum to a feature",
            ));
        }
        let (unit, [nominal, lower, upper]) = Quantity::to_common_unit(&quantities, !has_limits)
            .ok_or_else(|| entity.fault(FaultKind::Unit, "mixes lengths and angles"))?;
        // A lower bound above the upper stays as the file has it: a wrong sign is as likely as a
        // wrong order.
        let tolerance = match fit.clone() {
            _ if has_limits => Some(Tolerance::Limits { lower, upper }),
            Some(class) => Some(Tolerance::Fit(class)),
            None => lower.is_some().then_some(Tolerance::Deviations { lower, upper }),
        };
        let mut dimension = Dimension::new(unit, nominal, tolerance);
        let mut requirement = Requirement::new(kind, Control::Text(String::new()));
        if has_limits {
            requirement.remarks.extend(fit);
        }
        for word in words {
            let normalized_word = word.to_lowercase().replace(['_', '-'], " ");
            match normalized_word.as_str() {
                "theoretical" | "basic" => dimension.role = DimensionRole::Basic,
                "auxiliary" | "reference" => dimension.role = DimensionRole::Reference,
                "" | "designed" | "nominal" | "maximum" | "minimum" | "required" | "set point" => {}
                "average" => requirement.remarks.push("AVG".to_owned()),
                _ => match SIZE_MODIFIERS
                    .iter()
                    .find(|(prefix, _)| normalized_word.starts_with(prefix))
                {
                    Some((_, code)) => requirement.add_modifier(Modifier::from_code(code)),
                    None => requirement.remarks.push(word.to_uppercase()),
                },
            }
        }
        warnings.extend(plausibility::value_warning(&dimension, style));
        requirement.remarks.dedup();
        requirement.control = Control::Dimension(dimension.into());
        Ok(requirement)
    }
}

/// A fit's tolerance class: `H7` for a hole, `h7` for a shaft. Some exporters put the grade in the
/// same attribute as the letters.
fn fit_class(fit: &Entity) -> ReadResult<String> {
    let letters = fit.text(attribute_at(0, "form variance")).replace(' ', "");
    let letters = match fit.normalized_text(attribute_at(1, "zone variance")).as_str() {
        _ if letters.contains('/') => letters,
        "hole" => letters.to_uppercase(),
        "shaft" => letters.to_lowercase(),
        _ => letters,
    };
    let has_grade = letters.ends_with(|c: char| c.is_ascii_digit());
    let class = if has_grade {
        letters
    } else {
        letters + fit.text(attribute_at(2, "grade")).trim_start_matches("IT")
    };
    if class.is_empty() {
        Err(fit.fault(FaultKind::Invalid, "names no tolerance class"))
    } else {
        Ok(class)
    }
}
