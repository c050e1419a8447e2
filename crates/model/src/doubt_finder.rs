//! Finds doubtful requirements. It uses only what a bill holds, so it works the same for QIF, STEP,
//! balloon lists and ledgers of any format.

#[cfg(test)]
mod tests;

use std::f64::consts::TAU;
use std::sync::Arc;

use hextag_diagnostic::Diagnostic;
use rustc_hash::FxHashMap;

use crate::bill::{Bill, Characteristic, Instance};
use crate::codes;

use crate::decimal::Decimal;
use crate::doubt::Doubt;
use crate::feature::{Feature, FeatureType};
use crate::kind::{CharacteristicFamily, CharacteristicKind};
use crate::lifecycle::{RequirementOrigin, TagClass};
use crate::model::Model;
use crate::modifier::Modifier;
use crate::requirement::{Control, Requirement, Tolerance};
use crate::shape_warnings::ChangedGeometry;
use crate::unit::{QuantityKind, Unit};

/// A bill may show only a small piece of its part, so a narrower tolerance is never called too large.
/// It is also the least that a usual tolerance becomes if it is labeled as meters: .005 in gives 5 mm.
const MIN_DOUBTFUL_WIDTH_MM: f64 = 5.0;
/// This is 20°. A tolerance of ±0.25° that is labeled as radians is wider.
const MIN_DOUBTFUL_WIDTH_RADIANS: f64 = 0.35;
/// About the geometric mean of 1 (correct) and 25.4 (mislabeled).
const MIN_UNIT_MIX_FACTOR: f64 = 5.0;
/// A fit may have its nominal outside its limits, but never by this fraction of the nominal.
const MAX_NOMINAL_OFFSET_FRACTION: f64 = 0.1;

/// A characteristic that passes nothing until a person confirms it.
#[derive(Debug, Clone, Copy)]
pub struct DoubtfulCharacteristic<'a> {
    pub characteristic: &'a Characteristic,
    pub doubt: Doubt,
}

pub struct DoubtFinder<'a> {
    part_size_mm: f64,
    has_only_meters: bool,
    /// Whether the usual tolerance among those in meters is too wide, so that all are suspect.
    are_meters_suspect: bool,
    /// Whether some values are in meters only because their file declares no unit.
    has_assumed_unit: bool,
    unit_mix: Option<UnitMix>,
    /// The usual tolerance in millimeters, if most tolerances are not in meters.
    usual_width_beside_meters: Option<f64>,
    /// What the model's reader found doubtful, such as a value that is far from the geometry.
    doubt_by_annotation_id: FxHashMap<&'a str, Doubt>,
    changed_geometry: ChangedGeometry,
}

/// The zones that are not in the unit of the dimensions are, as a group, far too wide or narrow.
enum UnitMix {
    MillimeterZonesNarrowerThan(f64),
    InchZonesWiderThan(f64),
}

/// The tolerances that a bill has in one unit, in millimeters.
#[derive(Default)]
struct Widths {
    of_dimensions: Vec<f64>,
    of_zones: Vec<f64>,
}

/// A length or an angle, in millimeters or radians.
struct Magnitudes<'a> {
    unit: &'a Unit,
    nominal: Option<f64>,
    limits: Option<(f64, f64)>,
    width: Option<f64>,
}

impl<'a> Magnitudes<'a> {
    /// `None` for a note, and for a quantity such as roughness or torque.
    fn of(requirement: &'a Requirement) -> Option<Self> {
        let unit = requirement.unit()?;
        let family = requirement.kind.family();
        let is_geometry = family.is_geometric()
            || family.quantity_kind().is_some()
                && !matches!(family, CharacteristicFamily::UserDefined(_));
        let scale = match unit.quantity_kind() {
            QuantityKind::Length if is_geometry => unit.si_factor().to_f64() * 1000.0,
            QuantityKind::Angle if is_geometry => unit.si_factor().to_f64(),
            _ => return None,
        };
        let scaled = |number: &Decimal| number.to_f64() * scale;
        let Some(dimension) = requirement.dimension() else {
            let width = requirement.zone().map(|zone| scaled(&zone.size));
            return Some(Self { unit, nominal: None, limits: None, width });
        };
        let (lower, upper) = dimension.limits();
        let limits = lower.zip(upper).map(|(lower, upper)| (scaled(&lower), scaled(&upper)));
        let width = limits.map(|(lower, upper)| upper - lower);
        Some(Self { unit, nominal: dimension.nominal.as_ref().map(scaled), limits, width })
    }

    fn is_length(&self) -> bool {
        self.unit.quantity_kind() == QuantityKind::Length
    }

    /// The nominal, or else the limit that is farther from zero.
    fn size(&self) -> Option<f64> {
        let farther_limit = self.limits.map(|(lower, upper)| lower.abs().max(upper.abs()));
        self.nominal.map(f64::abs).or(farther_limit)
    }
}

impl<'a> DoubtFinder<'a> {
    pub fn new(bill: &'a Bill) -> Self {
        let facets =
            bill.active_characteristics().flat_map(|characteristic| &characteristic.facets);
        let instances =
            bill.active_characteristics().flat_map(|characteristic| &characteristic.instances);
        let finder = Self::from_parts(
            facets.map(|facet| &facet.requirement),
            instances.flat_map(|instance| &instance.features),
            bill.unmended_warnings(),
        );
        Self { changed_geometry: ChangedGeometry::new(bill), ..finder }
    }

    /// A finder for a model that has not been tagged.
    pub fn for_model(model: &'a Model) -> Self {
        let sites = model.annotations.iter().flat_map(|annotation| &annotation.sites);
        Self::from_parts(
            model.annotations.iter().flat_map(|annotation| &annotation.facets),
            sites.flat_map(|site| &site.features),
            model.warnings.iter(),
        )
    }

    fn from_parts(
        requirements: impl Iterator<Item = &'a Requirement>,
        features: impl Iterator<Item = &'a Arc<Feature>>,
        warnings: impl Iterator<Item = &'a Diagnostic>,
    ) -> Self {
        let [mut millimeters, mut inches, mut meters] = <[Widths; 3]>::default();
        let mut has_only_meters = true;
        let mut part_size_mm = size_of_features_mm(features);
        for requirement in requirements {
            let Some(length) = Magnitudes::of(requirement).filter(Magnitudes::is_length) else {
                continue;
            };
            has_only_meters &= length.unit.name() == "m";
            part_size_mm = part_size_mm.max(length.size().unwrap_or(0.0));
            let widths = match length.unit.name() {
                "mm" => &mut millimeters,
                "in" => &mut inches,
                "m" => &mut meters,
                _ => continue,
            };
            let list = match requirement.zone() {
                Some(_) => &mut widths.of_zones,
                None => &mut widths.of_dimensions,
            };
            list.extend(length.width.filter(|width| *width > 0.0));
        }
        let usual_meter_width = median(meters.all());
        let other_widths = [millimeters.all(), inches.all()].concat();
        let are_meters_rare = other_widths.len() >= meters.all().len();
        let mut doubt_by_annotation_id = FxHashMap::default();
        let mut has_assumed_unit = false;
        for warning in warnings {
            has_assumed_unit |= warning.has_code(codes::SI_UNIT_ASSUMED);
            for doubt in [Doubt::SizeMismatch, Doubt::ImplausibleUnit] {
                if warning.has_code(doubt.code()) {
                    doubt_by_annotation_id.extend(warning.annotation_id().map(|id| (id, doubt)));
                }
            }
        }
        Self {
            part_size_mm,
            has_only_meters: has_only_meters && usual_meter_width.is_some(),
            are_meters_suspect: usual_meter_width >= Some(MIN_DOUBTFUL_WIDTH_MM),
            has_assumed_unit,
            unit_mix: UnitMix::find(millimeters, inches),
            usual_width_beside_meters: median(other_widths).filter(|_| are_meters_rare),
            doubt_by_annotation_id,
            changed_geometry: ChangedGeometry::default(),
        }
    }

    /// The largest length that the bill shows of its part. It is 0 if the bill shows none.
    pub fn part_size_mm(&self) -> f64 {
        self.part_size_mm
    }

    /// The doubt about an instance, whether or not it has been confirmed.
    pub fn for_instance(
        &self,
        characteristic: &Characteristic,
        instance: &Instance,
    ) -> Option<Doubt> {
        if characteristic.has_outdated_correction() {
            return Some(Doubt::OutdatedCorrection);
        } else if let Some(reason) = characteristic.pending_review() {
            return Some(Doubt::UncertainReading(reason));
        }
        let requirement = characteristic.requirement_for(instance);
        let magnitudes = Magnitudes::of(requirement)?;
        if requirement.needs_verification()
            && self.changed_geometry.is_outdated(characteristic, instance)
        {
            return Some(Doubt::GeometryChanged);
        }
        if let Some(doubt) = self.for_magnitudes(requirement, &magnitudes) {
            return Some(doubt);
        }
        if characteristic.requirement_origin != RequirementOrigin::Model
            || !requirement.needs_verification()
        {
            return None;
        }
        let annotation_id = characteristic.facets[instance.facet_index].annotation_id.as_str();
        if let Some(&doubt) = self.doubt_by_annotation_id.get(annotation_id) {
            return Some(doubt);
        }
        let is_mismatched = (instance.features.iter())
            .any(|feature| is_in_other_unit_than(feature, requirement, &magnitudes));
        is_mismatched.then_some(Doubt::SizeMismatch)
    }

    /// The doubt about a requirement whose features are not known.
    pub fn for_requirement(&self, requirement: &Requirement) -> Option<Doubt> {
        self.for_magnitudes(requirement, &Magnitudes::of(requirement)?)
    }

    fn for_magnitudes(&self, requirement: &Requirement, magnitudes: &Magnitudes) -> Option<Doubt> {
        if !requirement.needs_verification() {
            return None;
        }
        let width = magnitudes.width.unwrap_or(0.0);
        let unit_name = magnitudes.unit.name();
        let is_wide_length = magnitudes.is_length() && width >= MIN_DOUBTFUL_WIDTH_MM;
        if is_wide_length && self.part_size_mm > 0.0 && width > self.part_size_mm {
            return Some(Doubt::LargerThanPart);
        }
        let has_implausible_unit = if magnitudes.is_length() {
            let is_wider_than_usual = self
                .usual_width_beside_meters
                .is_some_and(|usual| width > usual * MIN_UNIT_MIX_FACTOR);
            unit_name == "m" && (is_wide_length || is_wider_than_usual || self.are_meters_suspect)
        } else {
            magnitudes.size() > Some(TAU * 1.001)
                || unit_name == "rad" && width >= MIN_DOUBTFUL_WIDTH_RADIANS
        };
        if has_implausible_unit {
            let is_si_model = self.has_only_meters && matches!(unit_name, "m" | "rad")
                || self.has_assumed_unit && unit_name == "m" && !is_wide_length;
            return Some(if is_si_model { Doubt::UndeclaredUnits } else { Doubt::ImplausibleUnit });
        }
        let is_in_mixed_unit = match self.unit_mix {
            Some(UnitMix::MillimeterZonesNarrowerThan(usual)) => unit_name == "mm" && width < usual,
            Some(UnitMix::InchZonesWiderThan(usual)) => unit_name == "in" && width > usual,
            None => false,
        };
        if is_in_mixed_unit && requirement.zone().is_some() {
            return Some(Doubt::MixedUnits);
        }
        if do_limits_look_like_deviations(requirement, magnitudes) {
            return Some(Doubt::LimitsLookLikeDeviations);
        }
        (magnitudes.width == Some(0.0) && !can_grow(requirement)).then_some(Doubt::ZeroTolerance)
    }
}

impl Bill {
    /// The active product characteristics that have a doubt which nobody has confirmed.
    pub fn doubtful_characteristics(&self) -> Vec<DoubtfulCharacteristic<'_>> {
        let finder = DoubtFinder::new(self);
        let mut doubtful = Vec::new();
        for characteristic in self.active_characteristics() {
            // Neither a general tag nor an older confirmation answers for a correction that has ended.
            if characteristic.has_outdated_correction() {
                doubtful.push(DoubtfulCharacteristic {
                    characteristic,
                    doubt: Doubt::OutdatedCorrection,
                });
                continue;
            } else if let Some(reason) = characteristic.pending_review() {
                // A basic or reference dimension may be a misread requirement.
                let doubt = Doubt::UncertainReading(reason);
                doubtful.push(DoubtfulCharacteristic { characteristic, doubt });
                continue;
            } else if characteristic.tag_class != TagClass::Product {
                continue;
            }
            let unconfirmed_doubt = characteristic.instances.iter().find_map(|instance| {
                let doubt = finder.for_instance(characteristic, instance)?;
                let requirement = characteristic.requirement_for(instance);
                self.confirmation_of(characteristic, requirement).is_none().then_some(doubt)
            });
            if let Some(doubt) = unconfirmed_doubt {
                doubtful.push(DoubtfulCharacteristic { characteristic, doubt });
            }
        }
        doubtful
    }
}

impl Widths {
    fn all(&self) -> Vec<f64> {
        [&self.of_dimensions[..], &self.of_zones].concat()
    }

    /// The dimensions show which unit a part was designed in, and the zones break a tie.
    fn prevalence(&self) -> (usize, usize) {
        (self.of_dimensions.len(), self.of_zones.len())
    }
}

impl UnitMix {
    fn find(millimeters: Widths, inches: Widths) -> Option<Self> {
        if inches.prevalence() > millimeters.prevalence() {
            let zone_width = median(millimeters.of_zones)?;
            let usual_width = median(inches.all())?;
            (zone_width * MIN_UNIT_MIX_FACTOR < usual_width)
                .then_some(Self::MillimeterZonesNarrowerThan(usual_width))
        } else {
            let zone_width = median(inches.of_zones)?;
            let usual_width = median(millimeters.all())?;
            (zone_width > usual_width * MIN_UNIT_MIX_FACTOR)
                .then_some(Self::InchZonesWiderThan(usual_width))
        }
    }
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_unstable_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

/// The diagonal of the box around the features' positions, plus the size of the largest feature.
fn size_of_features_mm<'a>(features: impl Iterator<Item = &'a Arc<Feature>>) -> f64 {
    let mut ranges = [(f64::INFINITY, f64::NEG_INFINITY); 3];
    let mut largest_feature_mm: f64 = 0.0;
    for feature in features {
        if let Some(position) = feature.position {
            for (range, coordinate) in ranges.iter_mut().zip(position.0) {
                *range = (range.0.min(coordinate), range.1.max(coordinate));
            }
        }
        let face_width = feature.boundary_radius_mm.map(|radius| 2.0 * radius);
        for size in [feature.size_mm, feature.length_mm, feature.major_diameter_mm, face_width] {
            largest_feature_mm = largest_feature_mm.max(size.unwrap_or(0.0));
        }
    }
    let squared_diagonal: f64 = ranges.iter().map(|(min, max)| (max - min).max(0.0).powi(2)).sum();
    squared_diagonal.sqrt() + largest_feature_mm
}

/// Whether a diameter is so far from its feature's that one of the two must be in a wrong unit.
fn is_in_other_unit_than(
    feature: &Feature,
    requirement: &Requirement,
    magnitudes: &Magnitudes,
) -> bool {
    let is_cylinder =
        matches!(feature.feature_type, FeatureType::Cylinder | FeatureType::PartialCylinder);
    if !is_cylinder || !is_diameter(requirement) {
        return false;
    }
    let (Some(model_size), Some((lower, upper))) = (feature.size_mm, magnitudes.limits) else {
        return false;
    };
    model_size > 0.0
        && (model_size * MIN_UNIT_MIX_FACTOR < lower || upper * MIN_UNIT_MIX_FACTOR < model_size)
}

/// A range or a standard deviation of sizes is no size of the feature (ISO 14405-1).
fn is_diameter(requirement: &Requirement) -> bool {
    matches!(requirement.kind, CharacteristicKind::Diameter | CharacteristicKind::SphericalDiameter)
        && !requirement.modifiers.iter().any(|modifier| matches!(modifier.code(), "SR" | "SQ"))
}

fn do_limits_look_like_deviations(requirement: &Requirement, magnitudes: &Magnitudes) -> bool {
    let Some((lower, upper)) = magnitudes.limits.filter(|(lower, upper)| lower <= upper) else {
        return false;
    };
    let has_stated_limits = requirement
        .dimension()
        .is_some_and(|dimension| matches!(dimension.tolerance, Some(Tolerance::Limits { .. })));
    let is_nominal_far_outside = magnitudes.nominal.is_some_and(|nominal| {
        let offset = (lower - nominal).max(nominal - upper);
        nominal != 0.0 && offset > (MAX_NOMINAL_OFFSET_FRACTION * nominal.abs()).max(upper - lower)
    });
    is_diameter(requirement) && lower < 0.0 || has_stated_limits && is_nominal_far_outside
}

/// Whether a zone of zero is meant, because a bonus or a taper makes it larger.
fn can_grow(requirement: &Requirement) -> bool {
    let Control::Zone(zone) = &requirement.control else { return false };
    zone.end_size.is_some()
        || requirement.has_modifier(&Modifier::MaximumMaterial)
        || requirement.has_modifier(&Modifier::LeastMaterial)
}
