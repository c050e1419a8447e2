//! The warnings that follow from a bill's [`ShapeSummary`](crate::ShapeSummary). They are never
//! stored, but worked out from the bill as it stands, so that any edit which settles one removes it.

use std::sync::Arc;

use hextag_diagnostic::{Action, Diagnostic, abbreviated_list};
use hextag_mbc::Uuid;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::bill::{Bill, Characteristic, Instance};
use crate::codes;
use crate::faces::{ControlClass, is_round_floor_of};
use crate::feature::Feature;
use crate::lifecycle::RequirementOrigin;
use crate::shape_summary::{EqualFeatures, is_shape_warning};

const MAX_LISTED_INSTANCES: usize = 4;

/// Equal features that still lack the requirement of `characteristic`.
pub struct PossiblyMissing<'a> {
    pub characteristic: &'a Characteristic,
    pub equal_features: EqualFeatures,
    pub is_in_inches: bool,
}

/// The requirements that users have put on faces.
#[derive(Default)]
struct PickedControls<'a> {
    classes_by_face_id: FxHashMap<&'a str, Vec<ControlClass>>,
    /// The features that lengths are measured to.
    length_ends: Vec<&'a Feature>,
}

impl<'a> PickedControls<'a> {
    fn new(bill: &'a Bill) -> Self {
        let mut controls = Self::default();
        for characteristic in bill.active_characteristics() {
            for instance in &characteristic.instances {
                for feature in &instance.features {
                    let Some(ids) = feature.picked_face_ids() else { continue };
                    let class = ControlClass::of(characteristic.requirement_for(instance));
                    for id in ids.split('+') {
                        controls.classes_by_face_id.entry(id).or_default().extend(class);
                    }
                    if class.is_some_and(ControlClass::is_length) {
                        controls.length_ends.push(feature);
                    }
                }
            }
        }
        controls
    }

    fn covers(&self, feature: &Feature, class: ControlClass) -> bool {
        let is_depth = class.is_length() && feature.is_cylinder();
        let class = match class {
            _ if is_depth => ControlClass::Depth,
            ControlClass::Depth => ControlClass::Distance,
            _ => class,
        };
        let ids = feature.picked_face_ids().into_iter().flat_map(|ids| ids.split('+'));
        let mut classes = ids.filter_map(|id| self.classes_by_face_id.get(id)).flatten();
        classes.any(|&other| class.is_met_by(other))
            || is_depth && self.length_ends.iter().any(|floor| is_round_floor_of(floor, feature))
    }
}

impl Bill {
    /// The equal features that nobody has settled: by a higher count, by a requirement on them, or by
    /// confirming the requirement as it is.
    pub fn possibly_missing(&self) -> Vec<PossiblyMissing<'_>> {
        if self.shape_summary.equal_features.is_empty() {
            return Vec::new();
        }
        let mut facet_by_annotation_id = FxHashMap::default();
        for characteristic in self.active_characteristics() {
            for (index, facet) in characteristic.first_facet_of_each_annotation() {
                facet_by_annotation_id
                    .insert(facet.annotation_id.as_str(), (characteristic, index));
            }
        }
        let controls = PickedControls::new(self);
        let is_in_inches = self.is_in_inches();
        let mut missing = Vec::new();
        for stored in &self.shape_summary.equal_features {
            let Some(&(characteristic, facet_index)) =
                facet_by_annotation_id.get(stored.annotation_id.as_str())
            else {
                continue;
            };
            let requirement = &characteristic.facets[facet_index].requirement;
            let Some(class) = ControlClass::of(requirement) else { continue };
            let instances = characteristic.instances.iter();
            let count = instances.filter(|instance| instance.facet_index == facet_index).count();
            let is_confirmed = self.confirmations.iter().any(|confirmation| {
                characteristic.has_or_had_uuid(confirmation.characteristic_uuid)
                    && confirmation.equal_feature_count >= stored.sites.len()
            });
            let mut equal_features = stored.clone();
            let is_covered =
                |site: &[Arc<Feature>]| site.iter().any(|feature| controls.covers(feature, class));
            equal_features.sites.retain(|site| !is_covered(site));
            if count == stored.stated_count && !is_confirmed && !equal_features.sites.is_empty() {
                missing.push(PossiblyMissing { characteristic, equal_features, is_in_inches });
            }
        }
        missing
    }

    /// The greatest number of equal features that the model has beside an annotation of
    /// `characteristic`.
    pub fn equal_feature_count(&self, characteristic: &Characteristic) -> usize {
        let is_about_it = |stored: &&EqualFeatures| {
            characteristic.facets.iter().any(|facet| facet.annotation_id == stored.annotation_id)
        };
        let stored_lists = self.shape_summary.equal_features.iter().filter(is_about_it);
        stored_lists.map(|stored| stored.sites.len()).max().unwrap_or(0)
    }

    /// Puts the instances that a corrected count has added on the equal features, if there are just as
    /// many. Otherwise nobody can tell which are meant, and they stay on no feature.
    pub fn place_added_instances(&mut self) {
        let corrected = self.characteristics.iter_mut().filter(|it| it.source_reading().is_some());
        for Characteristic { facets, instances, .. } in corrected {
            for (index, facet) in facets.iter().enumerate() {
                let mut stored_lists = self.shape_summary.equal_features.iter();
                let Some(stored) =
                    stored_lists.find(|stored| stored.annotation_id == facet.annotation_id)
                else {
                    continue;
                };
                let mut of_facet: Vec<_> =
                    instances.iter_mut().filter(|instance| instance.facet_index == index).collect();
                if of_facet.len() != stored.stated_count + stored.sites.len() {
                    continue;
                }
                of_facet.retain(|instance| instance.features.is_empty());
                if of_facet.len() == stored.sites.len() {
                    for (instance, site) in of_facet.into_iter().zip(&stored.sites) {
                        instance.features = site.clone();
                    }
                }
            }
        }
    }

    pub fn refresh_shape_warnings(&mut self) {
        self.warnings.retain(|warning| !is_shape_warning(warning));
        let mut warnings = self.changed_geometry_warnings();
        warnings.extend(self.possibly_missing().iter().map(PossiblyMissing::warning));
        // These come first, because a long list of warnings is cut short.
        self.warnings.splice(0..0, warnings);
    }

    fn changed_geometry_warnings(&self) -> Vec<Diagnostic> {
        let changed_geometry = ChangedGeometry::new(self);
        let mut warnings = Vec::new();
        for characteristic in self.active_characteristics() {
            let mut descriptions = Vec::new();
            for instance in &characteristic.instances {
                let requirement = characteristic.requirement_for(instance);
                if changed_geometry.is_outdated(characteristic, instance)
                    && self.confirmation_of(characteristic, requirement).is_none()
                {
                    let tag = characteristic.instance_tag(instance);
                    descriptions.push(match requirement.modeled_callout(&instance.features) {
                        _ if is_unlocated(instance) => format!("the faces of {tag} were not found"),
                        Some(callout) => format!("{tag} is now {callout}"),
                        None => format!("the faces of {tag} no longer have such a dimension"),
                    });
                }
            }
            if descriptions.is_empty() {
                continue;
            }
            let message = format!(
                "it does not state what the revised model has: {}",
                abbreviated_list(descriptions.iter(), MAX_LISTED_INSTANCES)
            );
            let tag = characteristic.tag.to_string();
            warnings.push(
                Diagnostic::warning(codes::GEOMETRY_CHANGED, message)
                    .about_annotation(characteristic.facets[0].annotation_id.clone())
                    .with_advice(
                        "correct its value, retire what is gone, or confirm it as it is",
                        [Action::Retire { tag: tag.clone() }, Action::ConfirmRequirement { tag }],
                    ),
            );
        }
        warnings
    }
}

impl PossiblyMissing<'_> {
    pub fn warning(&self) -> Diagnostic {
        let tag = self.characteristic.tag.to_string();
        let line = Some(self.equal_features.line_number).filter(|&line| line > 0);
        Diagnostic::warning(
            codes::EQUAL_FEATURES,
            self.equal_features.description(self.is_in_inches),
        )
        .about_annotation(self.equal_features.annotation_id.clone())
        .at_line(line)
        .with_advice(
            "compare it with the drawing; correct its count, give those features their own \
                 requirement, or confirm it as it is",
            [Action::ConfirmRequirement { tag }],
        )
    }
}

/// The dimensions whose picked faces a revision has changed.
#[derive(Default)]
pub(crate) struct ChangedGeometry(FxHashSet<Uuid>);

impl ChangedGeometry {
    pub fn new(bill: &Bill) -> Self {
        Self(bill.shape_summary.changed_geometry_uuids.iter().copied().collect())
    }

    /// Whether an instance is of such a dimension, and does not state the value that its faces have.
    pub fn is_outdated(&self, characteristic: &Characteristic, instance: &Instance) -> bool {
        if self.0.is_empty() {
            return false;
        }

        let mut uuids = characteristic.current_and_former_uuids();
        let requirement = characteristic.requirement_for(instance);
        uuids.any(|uuid| self.0.contains(&uuid))
            && characteristic.requirement_origin != RequirementOrigin::Model
            && requirement.dimension().is_some()
            && (is_unlocated(instance) || !requirement.agrees_with_geometry(&instance.features))
    }
}

fn is_unlocated(instance: &Instance) -> bool {
    instance.features.is_empty()
        || instance.features.iter().any(|feature| feature.was_picked_on_earlier_model())
}
