use std::cell::LazyCell;
use std::sync::Arc;

use hextag_diagnostic::Severity;
use hextag_model::{CharacteristicFamily, CompartmentMember, Feature, FeatureType};
use rustc_hash::{FxHashMap, FxHashSet};

use super::frames_and_features::{DatumFeatures, datum_frames, material_modifier, report_frame};
use crate::reporter::Reporter;
use crate::{LintContext, Rule};

pub const RULE: Rule = Rule {
    code: "datum/modifier-without-size",
    severity: Severity::Warning,
    clause: "McCaleb 4.18",
    summary: "Ⓜ or Ⓛ on a datum feature that is one plane",
    rationale: "A plane has no size, so it has no material condition to depart from and allows no \
        datum shift. A secondary or tertiary plane with a profile tolerance passes: since 2009, \
        ASME Y14.5 takes its boundary from that.",
    example: "⌖ | ⌀0.2 | A Ⓜ, where A is a flat face",
    advice: "remove the modifier, or attach the datum to both faces if a width is meant",
    actions: &[],
    check,
};

/// Parallel faces that are closer than this are one plane.
const MAX_COPLANAR_DISTANCE_MM: f64 = 1e-3;

fn check(context: &LintContext, reporter: &mut Reporter) {
    let datum_features = DatumFeatures::new(context);
    let profiled_ids = LazyCell::new(|| profiled_feature_ids(context));
    // This caches, for each datum id, whether the plane has a profile tolerance, or `None` if the
    // datum feature is not a single plane.
    let mut has_profile_by_datum = FxHashMap::default();
    let mut lacks_boundary = |member: &CompartmentMember, is_primary: bool| {
        let features = datum_features.geometric_features(member);
        let is_profiled_plane = || {
            is_single_plane(features)
                .then(|| features.iter().any(|feature| profiled_ids.contains(feature.id.as_str())))
        };
        let plane_is_profiled = match datum_features.for_member(member) {
            // Targets may be on opposite sides of something that has a size.
            Some(datum) if !datum.target_uses.is_empty() => None,
            Some(datum) => *has_profile_by_datum.entry(&datum.id).or_insert_with(is_profiled_plane),
            None => is_profiled_plane(),
        };
        plane_is_profiled.is_some_and(|is_profiled| is_primary || !is_profiled)
    };
    'frames: for frame in datum_frames(context) {
        for compartment in &frame.compartments {
            for member in &compartment.members {
                if let Some(modifier) = material_modifier(member)
                    && lacks_boundary(member, compartment.precedence == Some(1))
                {
                    let letter = &member.feature_use.letter;
                    let symbol = modifier.symbol();
                    let problem =
                        format!("has {symbol} on {letter}, which is a plane and has no size");
                    report_frame(context, reporter, &frame, problem);
                    continue 'frames;
                }
            }
        }
    }
}

/// The ids of the features that have a profile tolerance.
fn profiled_feature_ids<'s>(context: &'s LintContext) -> FxHashSet<&'s str> {
    let profiles = context
        .requirements()
        .filter(|(_, requirement)| requirement.kind.family() == CharacteristicFamily::Profile);
    let sites = profiles.flat_map(|(annotation, _)| &annotation.sites);
    sites.flat_map(|site| &site.features).map(|feature| feature.id.as_str()).collect()
}

fn is_single_plane(features: &[Arc<Feature>]) -> bool {
    let [first, others @ ..] = features else { return false };
    let distance_from_first = |other: &Feature| {
        let normal = first.direction?;
        if !other.direction?.is_parallel(normal) {
            return None;
        }
        Some((other.position? - first.position?).dot(normal).abs())
    };
    features.iter().all(|feature| feature.feature_type == FeatureType::Plane)
        && others.iter().all(|other| {
            distance_from_first(other)
                .is_some_and(|millimeters| millimeters < MAX_COPLANAR_DISTANCE_MM)
        })
}
