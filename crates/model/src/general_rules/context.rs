//! Which dimensions take a general tolerance, and what their callouts and features show of them.

use std::sync::Arc;

use crate::feature::{Feature, FeatureType, MaterialSide};
use crate::general_limits::NominalNotation;
use crate::kind::{CharacteristicFamily, CharacteristicKind};
use crate::requirement::{DimensionRole, Requirement};
use crate::unit::QuantityKind;

/// Beside a bare value, these words say that it is no ordinary dimension.
const EXEMPTING_WORDS: [&str; 14] = [
    "MAX",
    "MAXIMUM",
    "MIN",
    "MINIMUM",
    "REF",
    "REFERENCE",
    "BASIC",
    "BSC",
    "STOCK",
    "APPROX",
    "NOM",
    "NOMINAL",
    "GAGE",
    "GAUGE",
];
const THREAD_WORDS: [&str; 7] = ["THREAD", "THD", "TAP", "UNC", "UNF", "UNEF", "NPT"];
const CHAMFER_WORDS: [&str; 3] = ["CHAMFER", "CHAM", "FASE"];
const HOLE_WORDS: [&str; 7] =
    ["THRU", "HOLE", "DRILL", "REAM", "COUNTERBORE", "COUNTERSINK", "SPOTFACE"];

fn remark_words(requirement: &Requirement) -> impl Iterator<Item = &str> {
    requirement.remarks.iter().flat_map(|remark| remark.split(|c: char| !c.is_alphanumeric()))
}

fn has_remark(requirement: &Requirement, words: &[&str]) -> bool {
    remark_words(requirement).any(|word| words.iter().any(|known| known.eq_ignore_ascii_case(word)))
}

/// Whether a word is like `H7`, `js6` or `M8`.
fn is_fit_or_thread(word: &str) -> bool {
    let digits = word.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    (1..=2).contains(&(word.len() - digits.len()))
        && digits.starts_with(|c: char| c.is_ascii_digit())
}

fn measures(requirement: &Requirement, quantity_kind: QuantityKind) -> bool {
    requirement.dimension().is_some_and(|dimension| dimension.unit.quantity_kind() == quantity_kind)
}

impl Requirement {
    /// Whether this is a length or an angle that must be met, and that states no tolerance itself.
    pub fn can_take_general_tolerance(&self) -> bool {
        let Some(dimension) = self.dimension() else { return false };
        if dimension.tolerance.is_some() && dimension.general_limits.is_none()
            || dimension.role != DimensionRole::Required
            || dimension.nominal.is_none()
        {
            return false;
        }
        let is_taper =
            matches!(self.kind, CharacteristicKind::ConicalTaper | CharacteristicKind::FlatTaper);
        let is_geometry = matches!(
            self.kind.family(),
            CharacteristicFamily::Size(_)
                | CharacteristicFamily::BetweenFeatures(_)
                | CharacteristicFamily::FromOrigin(_)
        );
        // Only a coating or a roughness is given in these.
        let is_microscopic = matches!(dimension.unit.name(), "um" | "uin" | "mil");
        // A range or a standard deviation of sizes is no size (ISO 14405-1).
        let is_range_of_sizes =
            self.modifiers.iter().any(|modifier| matches!(modifier.code(), "SR" | "SQ"));
        let is_fit_or_thread = self.kind != CharacteristicKind::Depth
            && (has_remark(self, &THREAD_WORDS) || remark_words(self).any(is_fit_or_thread));
        let has_tolerance_in_words = has_remark(self, &EXEMPTING_WORDS)
            || self.remarks.iter().any(|remark| remark.contains(['±', '+']));
        is_geometry
            && !(is_taper
                || is_microscopic
                || is_range_of_sizes
                || is_fit_or_thread
                || has_tolerance_in_words)
    }
}

/// What is known of a dimension, beyond its value.
#[derive(Debug, Clone, Default)]
pub struct DimensionContext {
    pub notation: Option<NominalNotation>,
    pub is_chamfer: bool,
    pub is_size: bool,
    pub material_side: Option<MaterialSide>,
    /// A length that an angle's shorter side cannot exceed.
    pub max_shorter_side_mm: Option<f64>,
}

impl DimensionContext {
    /// `previous` and `next` are the neighboring facets of the same callout. `sites` has the features
    /// of each instance.
    pub fn new(
        requirement: &Requirement,
        [previous, next]: [Option<&Requirement>; 2],
        sites: &[&[Arc<Feature>]],
    ) -> Self {
        let is_plain_length = requirement.kind == CharacteristicKind::Length;
        let is_chamfer = measures(requirement, QuantityKind::Length)
            && requirement.kind != CharacteristicKind::Diameter
            && (has_remark(requirement, &CHAMFER_WORDS)
                || is_plain_length && next.is_some_and(|next| measures(next, QuantityKind::Angle)));
        let is_called_hole = requirement.kind == CharacteristicKind::Diameter
            && (has_remark(requirement, &HOLE_WORDS)
                || next.is_some_and(|next| next.kind == CharacteristicKind::Depth));
        let side_from_callout = previous.and_then(|size| side_length_mm(size, requirement));
        Self {
            notation: requirement.dimension().and_then(|dimension| dimension.notation),
            is_chamfer,
            is_size: !is_chamfer && is_size(requirement.kind, sites),
            material_side: common_side(sites).or(is_called_hole.then_some(MaterialSide::Internal)),
            max_shorter_side_mm: side_from_callout.or_else(|| max_shorter_side_mm(sites)),
        }
    }
}

/// A drawing to ISO 22081 shows every other length as a basic dimension, so a plain length is a size.
fn is_size(kind: CharacteristicKind, sites: &[&[Arc<Feature>]]) -> bool {
    match kind {
        CharacteristicKind::Angle => true,
        CharacteristicKind::DistanceBetween => false,
        _ => sites.iter().all(|features| kind.is_size_dimension_for(features)),
    }
}

fn common_side(sites: &[&[Arc<Feature>]]) -> Option<MaterialSide> {
    let mut sides = sites.iter().flat_map(|site| site.iter()).map(|feature| feature.material_side);
    let first_side = sides.next()??;
    sides.all(|side| side == Some(first_side)).then_some(first_side)
}

/// The longest that the slanted face of a chamfer (`2 X 30°`) or a countersink (`⌀12 X 90°`) can be.
fn side_length_mm(size: &Requirement, angle: &Requirement) -> Option<f64> {
    if !measures(size, QuantityKind::Length) || !measures(angle, QuantityKind::Angle) {
        return None;
    }
    let (dimension, angle) = (size.dimension()?, angle.dimension()?);
    let size_mm =
        dimension.unit.to_millimeters(&dimension.nominal.clone().or(dimension.limits().1)?);
    let radians = angle.nominal.as_ref()?.to_f64() * angle.unit.si_factor().to_f64();
    let length_mm = match size.kind {
        CharacteristicKind::Length => size_mm / radians.sin().min(radians.cos()),
        CharacteristicKind::Diameter => size_mm / 2.0 / (radians / 2.0).sin(),
        _ => return None,
    };
    (length_mm > 0.0).then_some(length_mm)
}

/// No side in a plane is longer than the circle around that plane is wide.
fn max_shorter_side_mm(sites: &[&[Arc<Feature>]]) -> Option<f64> {
    let mut longest_mm = None;
    for features in sites {
        // A side that has several faces may be longer than any of them.
        if features.len() > 2 {
            return None;
        }
        let planes = features.iter().filter(|feature| feature.feature_type == FeatureType::Plane);
        let radius_mm = planes.filter_map(|plane| plane.boundary_radius_mm).reduce(f64::min)?;
        longest_mm = Some(f64::max(longest_mm.unwrap_or(0.0), 2.0 * radius_mm));
    }
    longest_mm
}
