//! Adds a measurement plan (QIF 3.0 §8) to the tagged document that holds its items.

mod actions;
mod resources;

use std::path::PathBuf;

use hextag_diagnostic::Diagnostic;
use hextag_mbc::Uuid;
use hextag_plan::equipment::{ProbingPlan, WithRule};
use hextag_plan::planned::{MeasurementPlan, MeasurementStep};
use hextag_xml::{Element, Node};
use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::{DOCUMENT_ORDER, preceding_sibling};
use super::{DocumentEditor, NewIdBySourceId, QifOutput};
use crate::attributes::NewAttributes;
use crate::files::{ObjectList, QifFiles};
use crate::ids::qpid_of;
use crate::source::LoadedDocument;
use crate::{QifSource, codes};

/// The elements that come before the algorithm in a feature item.
const FEATURE_ITEM_ORDER: &[&str] = &[
    "Attributes",
    "FeatureNominalId",
    "ParentFeatureItemId",
    "FeatureName",
    "UUID",
    "NotableEventIds",
    "CoordinateSystemId",
    "PointList",
];
const QIF_FITTING_ALGORITHMS: &str = "BEZIER BSPLINE DEFAULT LEASTSQUARES MAXINSCRIBED MAXINNERLOCALSIZE \
    MAXOUTERLOCALSIZE MINCIRCUMSCRIBED MININNERLOCALSIZE MINOUTERLOCALSIZE MINMAX NURBS ONESIDED";
/// The prefixes of the validation counts that come before the count of resources.
const COUNTS_BEFORE_RESOURCES: [&str; 4] = ["External", "Datum", "Transforms", "CoordinateSystems"];
/// The prefixes of the validation counts that come after the plan's.
const COUNTS_AFTER_PLAN: [&str; 7] = [
    "MeasurementsResults",
    "Statistical",
    "Corrective",
    "Manufacturing",
    "FeatureRules",
    "DME",
    "Signature",
];

/// The characteristic items, by their characteristic's UUID and their own tag.
struct ItemsByTag<'a>(FxHashMap<(Uuid, String), Node<'a>>);

impl<'a> ItemsByTag<'a> {
    fn from_document(root: Node<'a>) -> Self {
        let key_and_item = |item: Node<'a>| {
            let is_uuid =
                |attribute: &Node| attribute.attribute("name").as_deref() == Some("MBC_PC_UUID");
            let uuid_attribute = item.children_at("Attributes").find(is_uuid)?;
            let uuid =
                uuid_attribute.attribute("value").or_else(|| uuid_attribute.text_at("Value"))?;
            let tag = item.text_at("CharacteristicDesignator/Designator")?;
            Some(((uuid.split('.').next()?.get(..36)?.parse().ok()?, tag.into_owned()), item))
        };
        Self(ObjectList::CharacteristicItem.objects_under(root).filter_map(key_and_item).collect())
    }

    fn get(&self, step: &MeasurementStep) -> Option<Node<'a>> {
        self.0.get(&(step.characteristic.uuid, step.tag())).copied()
    }
}

/// Adds the plan and its devices to `tagged_document`, which must be the tagged QIF of the plan's
/// bill.
pub fn write_measurement_plan(
    tagged_document: QifOutput,
    plan: &MeasurementPlan,
) -> Result<QifOutput, Diagnostic> {
    let QifOutput { bytes, mut warnings } = tagged_document;
    let documents = vec![LoadedDocument::parse(PathBuf::new(), String::new(), bytes)?];
    let source = QifSource { documents, warnings: Vec::new() };
    let files = QifFiles::new(&source);
    let mut writer = DocumentEditor::new(&files, files.main_file(), NewIdBySourceId::default());
    let root = writer.edited_file.root;
    if root.child("Plan").is_some() {
        let message = "the model already has a measurement plan, which the new plan replaces";
        warnings.push(Diagnostic::warning(codes::PLAN_REPLACED, message));
    }
    let items = ItemsByTag::from_document(root);
    let (device_ids, new_devices) = writer.assign_device_ids(plan)?;
    let element = actions::plan_element(&mut writer, plan, &items, &device_ids, &mut warnings)?;
    // The same plan always gives the same document, so that results which link to it stay true.
    let mut content = element.to_document_text();
    content.extend(new_devices.iter().map(Element::to_document_text));
    content
        .extend(plan.probed_features.iter().map(|probed_feature| probed_feature.probing_summary()));
    let plan_qpid = qpid_of(root).unwrap_or(Uuid::NIL).derive_from_name(&content);
    writer.set_child(root, DOCUMENT_ORDER, Element::leaf("QPId", plan_qpid));
    writer.update_plan_counts(new_devices.len());
    writer.write_devices(new_devices);
    writer.write_probing_of_features(plan, &items);
    writer.set_child(root, DOCUMENT_ORDER, element);
    writer.xml_editor.set_attribute(root, "idMax", &writer.last_id.to_string());
    Ok(QifOutput { bytes: writer.xml_editor.into_bytes(), warnings })
}

impl<'a> DocumentEditor<'a, '_> {
    /// Writes the probing plan of each feature on its item.
    fn write_probing_of_features(&mut self, plan: &MeasurementPlan, items: &ItemsByTag<'a>) {
        let mut written_items = FxHashSet::default();
        for step in &plan.steps {
            let ids =
                items.get(step).into_iter().flat_map(|item| item.children_at("FeatureItemIds"));
            for id in ids.filter(|id| id.attribute("xId").is_none()) {
                let Some(item) = self.find_object(ObjectList::FeatureItem, &id.text()) else {
                    continue;
                };
                let name = item.text_at("FeatureName").unwrap_or_default();
                let candidates =
                    step.feature_indexes.iter().map(|&index| &plan.probed_features[index]);
                let mut candidates = candidates.filter(|probed_feature| {
                    step.feature_indexes.len() == 1 || probed_feature.feature.name == name
                });
                if let (Some(probed_feature), None) = (candidates.next(), candidates.next())
                    && written_items.insert(item)
                {
                    self.write_probing(item, &probed_feature.probing);
                }
            }
        }
    }

    fn write_probing(&mut self, item: Node<'a>, probing: &ProbingPlan) {
        let ProbingPlan { point_count: points, strategies, algorithms, .. } = probing;
        let mut attributes = NewAttributes::default();
        attributes.put_numbered("HEXTAG_POINTS", points.iter().map(|count| count.value));
        attributes
            .put_numbered("HEXTAG_STRATEGY", strategies.iter().map(|strategy| &strategy.value));
        let nominal = item.child("FeatureNominalId").filter(|id| id.attribute("xId").is_none());
        let nominal =
            nominal.and_then(|id| self.find_object(ObjectList::FeatureNominal, &id.text()));
        // The designer's own algorithm stays, and QIF has room for only one.
        let can_hold_algorithm =
            !["Marking", "OtherNonShape"].iter().any(|prefix| item.name().starts_with(prefix))
                && nominal
                    .into_iter()
                    .chain([item])
                    .all(|node| node.child("SubstituteFeatureAlgorithm").is_none());
        let only_algorithm = match &algorithms[..] {
            [algorithm] if can_hold_algorithm => Some(algorithm),
            _ => None,
        };
        if only_algorithm.is_none() {
            attributes.put_numbered(
                "HEXTAG_ALGORITHM",
                algorithms.iter().map(|algorithm| &algorithm.value),
            );
        }
        if !attributes.elements.is_empty() {
            self.set_attributes(item, FEATURE_ITEM_ORDER, attributes);
        }
        if let Some(WithRule { value, .. }) = only_algorithm {
            let name = if QIF_FITTING_ALGORITHMS.split(' ').any(|algorithm| algorithm == value) {
                "SubstituteFeatureAlgorithmEnum"
            } else {
                "OtherSubstituteFeatureAlgorithm"
            };
            let algorithm =
                Element::new("SubstituteFeatureAlgorithm").child(Element::leaf(name, value));
            self.xml_editor.insert(
                item,
                preceding_sibling(item, FEATURE_ITEM_ORDER, &algorithm.name),
                [algorithm],
            );
        }
    }

    /// Brings `ValidationCounts` up to date (QIF 3.0 §5.4.2).
    fn update_plan_counts(&mut self, new_device_count: usize) {
        let root = self.edited_file.root;
        let Some(counts) = root.child("ValidationCounts") else { return };
        let has_prefix = |node: &Node, prefixes: &[&str]| {
            prefixes.iter().any(|prefix| node.name().starts_with(prefix))
        };
        let resource_nodes = root.children_at("MeasurementResources").flat_map(Node::children);
        let resource_count =
            resource_nodes.filter(|resource| resource.attribute("id").is_some()).count()
                + new_device_count;
        let count_elements = [
            (new_device_count > 0).then(|| {
                let before = counts
                    .children()
                    .take_while(|count| has_prefix(count, &COUNTS_BEFORE_RESOURCES));
                (Element::leaf("MeasurementResourcesCount", resource_count), before.last())
            }),
            Some((
                Element::leaf("MeasurementsPlanPresent", true),
                counts.children().take_while(|count| !has_prefix(count, &COUNTS_AFTER_PLAN)).last(),
            )),
        ];
        for (count_element, after) in count_elements.into_iter().flatten() {
            match counts.child(&count_element.name) {
                Some(old_count) => self.xml_editor.set_text(old_count, &count_element.text),
                None => self.xml_editor.insert(counts, after, [count_element]),
            }
        }
    }
}
