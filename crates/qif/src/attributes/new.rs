//! Builds the attributes that hextag writes.

use std::fmt::Display;

use hextag_mbc::{DesignatorString, VerificationPlan};
use hextag_model::{Characteristic, TagClass};
use hextag_xml::Element;
use serde_json::json;

use super::{ALIAS, CORRECTION, LIFECYCLE, SIZE_TIES, numbered_name};

/// Attribute elements that are about to be written. Their names end with `name_suffix`.
#[derive(Default)]
pub(crate) struct NewAttributes {
    pub elements: Vec<Element>,
    pub name_suffix: String,
}

impl NewAttributes {
    fn put_nth(&mut self, name: &str, nth: usize, value: impl Display) {
        let element =
            Element::new(if name == "MBC_VPR_ALT" { "AttributeBool" } else { "AttributeStr" });
        self.elements.push(
            element
                .attribute("name", numbered_name(name, nth, &self.name_suffix))
                .attribute("value", value),
        );
    }

    pub fn put(&mut self, name: &str, value: impl Display) {
        self.put_nth(name, 1, value);
    }

    pub fn put_numbered(&mut self, name: &str, values: impl IntoIterator<Item = impl Display>) {
        for (nth, value) in (1..).zip(values) {
            self.put_nth(name, nth, value);
        }
    }

    pub fn put_tag_and_uuid(&mut self, class: TagClass, tag: impl Display, uuid: impl Display) {
        let is_product = class == TagClass::Product;
        self.put(if is_product { "MBC_PC_TAG" } else { "MBC_GT_TAG" }, tag);
        self.put(if is_product { "MBC_PC_UUID" } else { "MBC_GT_UUID" }, uuid);
    }

    pub fn put_characteristic(&mut self, characteristic: &Characteristic, annotation_id: &str) {
        let Characteristic { tag, uuid, tag_class: class, augmentations, .. } = characteristic;
        self.put_tag_and_uuid(*class, tag, uuid);
        self.put(
            if *class == TagClass::Product {
                "MBC_PC_ANNOTATION_ID"
            } else {
                "MBC_GT_ANNOTATION_ID"
            },
            annotation_id,
        );
        self.put_numbered(ALIAS, &characteristic.aliases);
        self.put_numbered(super::INSTANCE_FACES, instance_faces(characteristic));
        let lifecycle =
            characteristic.lifecycle_to_store().as_ref().map(hextag_stored::Lifecycle::from);
        self.put_numbered(LIFECYCLE, lifecycle.map(|lifecycle| json!(lifecycle)));
        let correction = hextag_stored::RecordedCorrection::of(characteristic);
        self.put_numbered(CORRECTION, correction.map(|correction| json!(correction)));
        let callout = characteristic.sheet_callout().map(hextag_stored::SheetCallout::from);
        self.put_numbered(super::SHEET_CALLOUT, callout.map(|callout| json!(callout)));
        if !characteristic.size_ties.is_empty() {
            let ties = characteristic.size_ties.iter().map(hextag_stored::SizeTie::from);
            self.put(SIZE_TIES, json!(ties.collect::<Vec<_>>()));
        }
        let mut put_augmentation =
            |family: &str, nth: usize, designation: String, parts: &[(&str, Option<String>)]| {
                let common_fields = [
                    ("PC_TAG", tag.to_string()),
                    ("PC_UUID", uuid.to_string()),
                    ("DESIGNATION", designation),
                ];
                let optional_fields =
                    parts.iter().filter_map(|(name, value)| Some((*name, value.clone()?)));
                for (name, value) in common_fields.into_iter().chain(optional_fields) {
                    self.put_nth(&format!("MBC_{family}_{name}"), nth, value);
                }
            };
        for (nth, requirement) in (1..).zip(&augmentations.requirement_associations) {
            let parts = [
                ("LINK", requirement.link.clone()),
                ("UUID", requirement.uuid.map(|uuid| uuid.to_string())),
            ];
            put_augmentation("PRA", nth, requirement.to_string(), &parts);
        }
        for (nth, criticality) in (1..).zip(&augmentations.criticalities) {
            let parts = [
                ("LEVEL", criticality.level().map(|level| level.code().to_owned())),
                ("CATEGORY", criticality.category().map(|category| category.code().to_owned())),
                ("CAVEAT", criticality.caveat().map(DesignatorString::to_string)),
            ];
            put_augmentation("CC", nth, criticality.to_string(), &parts);
        }
        for (nth, plan) in (1..).zip(&augmentations.verification_plans) {
            let VerificationPlan { context, is_alternative, method, sampling, .. } = plan;
            let parts = [
                ("CONTEXT", context.as_ref().map(|context| context.code().to_owned())),
                ("ALT", Some(is_alternative.to_string())),
                ("METHOD", Some(method.to_string())),
                ("SAMPLEPLAN", sampling.as_ref().map(ToString::to_string)),
            ];
            put_augmentation("VPR", nth, plan.to_string(), &parts);
        }
        for (nth, reporting) in (1..).zip(&augmentations.data_reporting) {
            put_augmentation("DRR", nth, reporting.to_string(), &[]);
        }
    }
}

/// Each instance of a profile on the whole part, as its extension and its faces: `.12=40+41`.
fn instance_faces(characteristic: &Characteristic) -> Vec<String> {
    let is_expanded = characteristic.requirement_origin == hextag_model::RequirementOrigin::Model
        && characteristic.has_single_requirement();
    let entry = |instance: &hextag_model::Instance| match &instance.features[..] {
        [face] if is_expanded => {
            Some(format!("{}={}", instance.extension, face.picked_face_ids()?))
        }
        _ => None,
    };
    characteristic.instances.iter().map(entry).collect::<Option<_>>().unwrap_or_default()
}
