//! Takes snapshots from a ledger, with the sizes and datums that each requirement depends on.

use std::cell::OnceCell;
use std::sync::Arc;

use hextag_ledger::Ledger;
use hextag_model::{
    Datum, Decimal, DoubtFinder, Feature, FeatureType, MaterialSide, Modifier, ToleranceZone, Unit,
};
use rustc_hash::FxHashMap;

use super::datum_boundary::DatumBoundary;
use super::{
    BonusSizeDimension, DatumShift, InstanceDecisionRule, Plausibility, RequirementSnapshot,
    find_material_condition,
};
use crate::bill_instance::BillInstance;

pub(crate) struct SnapshotBuilder<'a> {
    ledger: &'a Ledger,
    /// Today's rule, even for results of an earlier revision.
    decision_rule: &'a hextag_model::DecisionRule,
    doubt_finder: OnceCell<DoubtFinder<'a>>,
    /// The active instances, by the sorted ids of their features.
    instances_by_features: OnceCell<FxHashMap<Vec<&'a str>, Vec<BillInstance<'a>>>>,
}

impl<'a> SnapshotBuilder<'a> {
    pub fn new(ledger: &'a Ledger, decision_rule: &'a hextag_model::DecisionRule) -> Self {
        Self {
            ledger,
            decision_rule,
            doubt_finder: OnceCell::new(),
            instances_by_features: OnceCell::new(),
        }
    }

    /// Fills in what the ledger knows. The fields that depend on the results file are left unset.
    pub fn build(&self, instance: BillInstance<'a>) -> RequirementSnapshot {
        let requirement = instance.requirement();
        let features = instance.features();
        let bonus_sizes = match requirement.zone() {
            Some(zone) if find_material_condition(&requirement.modifiers).is_some() => {
                self.size_dimensions_on(features, &zone.unit)
            }
            _ => Vec::new(),
        };
        let doubt_finder = self.doubt_finder.get_or_init(|| DoubtFinder::new(&self.ledger.bill));
        RequirementSnapshot {
            tag: instance.tag().to_string(),
            feature_names: features.iter().map(|feature| feature.name.clone()).collect(),
            requirement: requirement.clone(),
            assumed_unit: None,
            is_outdated: false,
            has_signed_deviations: false,
            match_conflict: None,
            material_side: common_material_side(features),
            bonus_sizes,
            datum_shift: requirement
                .zone()
                .map_or(DatumShift::None, |zone| self.datum_shift_for(zone)),
            reciprocity_condition: self.reciprocity_condition_for(instance),
            decision_rule: InstanceDecisionRule::new(
                self.decision_rule,
                instance.characteristic,
                requirement,
                doubt_finder.part_size_mm(),
            ),
            plausibility: Plausibility::from_doubt(
                doubt_finder.for_instance(instance.characteristic, instance.instance),
            ),
        }
    }

    /// The active instances on exactly these features.
    fn instances_on(&self, features: &'a [Arc<Feature>]) -> &[BillInstance<'a>] {
        let instances_by_features = self.instances_by_features.get_or_init(|| {
            let mut instances_by_features: FxHashMap<_, Vec<_>> = FxHashMap::default();
            for instance in self.ledger.bill.active_characteristics().flat_map(BillInstance::all_in)
            {
                if !instance.features().is_empty() {
                    instances_by_features
                        .entry(sorted_ids(instance.features()))
                        .or_default()
                        .push(instance);
                }
            }
            instances_by_features
        });
        instances_by_features.get(&sorted_ids(features)).map_or(&[], Vec::as_slice)
    }

    fn reciprocity_condition_for(&self, instance: BillInstance<'a>) -> Option<Modifier> {
        if !instance.requirement().kind.is_size_dimension_for(instance.features()) {
            return None;
        }
        self.instances_on(instance.features())
            .iter()
            .map(|other| other.requirement())
            .filter(|requirement| requirement.has_modifier(&Modifier::Reciprocity))
            .find_map(|requirement| find_material_condition(&requirement.modifiers).cloned())
    }

    /// The size dimensions on these features, with their limits converted to `unit`.
    fn size_dimensions_on(
        &self,
        features: &'a [Arc<Feature>],
        unit: &Unit,
    ) -> Vec<BonusSizeDimension> {
        let mut sizes = Vec::new();
        for instance in self.instances_on(features) {
            let requirement = instance.requirement();
            let Some(dimension) = requirement.dimension() else { continue };
            if !requirement.kind.is_size_dimension_for(features)
                || requirement.definition_problem_text().is_some()
            {
                continue;
            }
            let (lower, upper) = dimension.limits();
            let [lower, upper] = [lower, upper]
                .map(|limit| dimension.unit.convert(&limit?.without_float_noise(), unit));
            if lower.is_some() || upper.is_some() {
                sizes.push(BonusSizeDimension {
                    instance_uuid: instance.uuid().to_string(),
                    tag: instance.tag().to_string(),
                    lower,
                    upper,
                });
            }
        }
        sizes
    }

    fn datum_shift_for(&self, zone: &ToleranceZone) -> DatumShift {
        let is_fixed =
            |datum| DatumBoundary::of(datum, &zone.unit) == DatumBoundary::RegardlessOfMaterial;
        if zone.datums.iter().all(is_fixed) {
            return DatumShift::None;
        }
        self.max_datum_shift(zone).map_or(DatumShift::Unknown, DatumShift::AtMost)
    }

    /// The shift has a bound only for a primary plane, a secondary cylinder and no tertiary datum.
    /// The part can then only slide, by no more than the cylinder's size and geometric tolerances,
    /// or by its clearance from a stated boundary.
    /// In any other datum system it can rotate, and a small rotation moves a distant feature far.
    fn max_datum_shift(&self, zone: &ToleranceZone) -> Option<Decimal> {
        let [primary, secondary] = &zone.datums[..] else { return None };
        let primary_features = self.datum_features(primary)?;
        let secondary_features = self.datum_features(secondary)?;
        let can_only_slide = DatumBoundary::of(primary, &zone.unit)
            == DatumBoundary::RegardlessOfMaterial
            && primary_features.iter().all(|feature| feature.feature_type == FeatureType::Plane)
            && matches!(secondary_features, [feature] if feature.feature_type == FeatureType::Cylinder);
        if !can_only_slide {
            return None;
        }
        let [size] = &self.size_dimensions_on(secondary_features, &zone.unit)[..] else {
            return None;
        };
        let (lower, upper) = size.lower.as_ref().zip(size.upper.as_ref())?;
        match DatumBoundary::of(secondary, &zone.unit) {
            DatumBoundary::FromTolerances => {}
            DatumBoundary::Diameter(boundary) => {
                return Some((upper - &boundary).max(&boundary - lower));
            }
            DatumBoundary::RegardlessOfMaterial | DatumBoundary::Other => return None,
        }
        let size_tolerance = upper - lower;
        let widest_zone = self
            .instances_on(secondary_features)
            .iter()
            .filter_map(|instance| instance.requirement().zone())
            .filter_map(|other| other.unit.convert_difference(&other.size, &zone.unit))
            .max();
        Some(&size_tolerance + &widest_zone.unwrap_or_default())
    }

    /// The features of a datum that has a single letter. `None` for a common datum such as `A-B`.
    fn datum_features(&self, datum: &Datum) -> Option<&'a [Arc<Feature>]> {
        let [reference] = &datum.feature_uses[..] else { return None };
        let definition =
            self.ledger.datums.iter().find(|datum| datum.letter == reference.letter)?;
        Some(&definition.features)
    }
}

fn sorted_ids(features: &[Arc<Feature>]) -> Vec<&str> {
    let mut ids: Vec<_> = features.iter().map(|feature| feature.id.as_str()).collect();
    ids.sort_unstable();
    ids
}

/// Whether the features are internal or external. `None` unless they all agree.
fn common_material_side(features: &[Arc<Feature>]) -> Option<MaterialSide> {
    let side = features.first()?.material_side;
    if features.iter().all(|feature| feature.material_side == side) { side } else { None }
}
