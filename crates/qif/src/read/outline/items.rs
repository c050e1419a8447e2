//! Collects the items that are cited by a plan's actions and expressions.

use std::sync::Arc;

use hextag_diagnostic::Diagnostic;
use hextag_mbc::Uuid;
use hextag_model::Requirement;
use hextag_plan::outline::PlanItem;
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use crate::attributes::{self, QifAttributes};
use crate::elements::{diagnostic_code_of, element_error, required_child};
use crate::files::ObjectList;
use crate::read::ModelReader;
use crate::read::aspects::{apply_stored_amendments, characteristic_type_name};
use crate::read::identity::Balloon;
use crate::read::name_to_words;

/// What identifies an item in any document, as opposed to its id.
pub(super) struct ItemIdentity {
    pub uuid: Option<Uuid>,
    pub designator: Option<String>,
    pub name: Option<String>,
}

impl ItemIdentity {
    pub fn from_element(item: Node) -> Self {
        let attributes = QifAttributes::from_element(item);
        let ignored_warnings = &mut Vec::new();
        let balloon = Balloon::from_element(item, ignored_warnings)
            .or_from_attributes(&attributes.without_suffix(), ignored_warnings);
        Self {
            uuid: balloon.uuid.or_else(|| item.text_at("UUID")?.parse().ok()),
            designator: balloon.label,
            name: item.text_at("Name").or_else(|| item.text_at("FeatureName")).map(String::from),
        }
    }

    pub fn into_display_name(self, item: Node) -> String {
        match (self.designator, self.name) {
            (Some(designator), Some(name)) if designator != name => {
                format!("{designator} ({name})")
            }
            (Some(only), _) | (None, Some(only)) => only,
            (None, None) => format!("item {}", item.attribute("id").unwrap_or_default()),
        }
    }
}

pub(super) fn is_feature_item(item: Node) -> bool {
    item.name().ends_with("FeatureItem")
}

pub(super) struct PlanItems<'a, 'r> {
    reader: &'r ModelReader<'a>,
    pub program_items: Vec<PlanItem>,
    pub index_by_node: FxHashMap<Node<'a>, usize>,
    all_characteristic_items: Option<Arc<[usize]>>,
    items_by_feature_nominal: Option<FxHashMap<Node<'a>, Vec<Node<'a>>>>,
}

impl<'a, 'r> PlanItems<'a, 'r> {
    pub fn new(reader: &'r ModelReader<'a>) -> Self {
        Self {
            reader,
            program_items: Vec::new(),
            index_by_node: FxHashMap::default(),
            all_characteristic_items: None,
            items_by_feature_nominal: None,
        }
    }

    /// The index of the item in the program. The item is added if it is new.
    pub fn add(&mut self, node: Node<'a>) -> usize {
        if let Some(&index) = self.index_by_node.get(&node) {
            return index;
        }
        let files = self.reader.files;
        let is_feature = is_feature_item(node);
        let mut feature_indexes = Vec::new();
        if !is_feature {
            for id in node.children_at("FeatureItemIds") {
                if let Ok(feature_item) = files.resolve(id, ObjectList::FeatureItem)
                    && is_feature_item(feature_item)
                {
                    feature_indexes.push(self.add(feature_item));
                }
            }
        }
        let identity = ItemIdentity::from_element(node);
        let requirement = (!is_feature).then(|| match self.read_requirement(node) {
            Ok(Some(requirement)) => requirement.to_string(),
            Ok(None) => name_to_words(characteristic_type_name(node)),
            Err(error) => {
                format!(
                    "{}, not read: {}",
                    name_to_words(characteristic_type_name(node)),
                    error.message()
                )
            }
        });
        let uuid = identity.uuid;
        self.program_items.push(PlanItem {
            name: identity.into_display_name(node),
            is_feature,
            callout: requirement,
            uuid,
            feature_indexes,
        });
        self.index_by_node.insert(node, self.program_items.len() - 1);
        self.program_items.len() - 1
    }

    fn read_requirement(&self, item: Node<'a>) -> Result<Option<Requirement>, Diagnostic> {
        let files = self.reader.files;
        let ignored_warnings = &mut Vec::new();
        let nominal = self.reader.facet_nominals().first_of(files.nominal_of(item)?);
        let definition = files.definition_of(nominal)?;
        let mut segments = self.reader.read_all_facets(nominal, definition, ignored_warnings)?;
        apply_stored_amendments(
            &mut segments,
            &QifAttributes::from_element(definition),
            ignored_warnings,
        );
        let attributes = QifAttributes::from_element(item);
        let index_in_attribute = |name| {
            attributes.get(name).and_then(|text| text.parse().ok()).unwrap_or(1_usize).max(1) - 1
        };
        let facets = segments.get(index_in_attribute(attributes::SEGMENT_NUMBER));
        Ok(facets
            .and_then(|facets| facets.get(index_in_attribute(attributes::FACET_NUMBER)))
            .cloned())
    }

    /// Adds the characteristic items of the action's document or, if it has none, those of the
    /// other documents.
    pub fn add_all_characteristic_items(
        &mut self,
        action: Node<'a>,
    ) -> Result<Arc<[usize]>, Diagnostic> {
        if let Some(indexes) = &self.all_characteristic_items {
            return Ok(indexes.clone());
        }
        let files = self.reader.files;
        let mut nodes: Vec<_> =
            ObjectList::CharacteristicItem.objects_under(action.root()).collect();
        if nodes.is_empty() {
            let mut links = files.file_of(action).document.document_index_by_link_id.values();
            if let Some(cause) = links.find_map(|link| link.as_ref().err()) {
                return Err(element_error(
                    diagnostic_code_of(cause),
                    action,
                    format_args!("needs a linked document: {}", cause.message()),
                ));
            }
            nodes.extend(
                files
                    .iter()
                    .flat_map(|file| ObjectList::CharacteristicItem.objects_under(file.root)),
            );
        }
        let indexes = nodes.into_iter().map(|node| self.add(node)).collect();
        Ok(Arc::clone(self.all_characteristic_items.insert(indexes)))
    }

    /// The label of the datum that a measurand establishes, and the items of its features.
    pub fn add_datum_items(
        &mut self,
        measurand: Node<'a>,
    ) -> Result<(String, Vec<usize>), Diagnostic> {
        let files = self.reader.files;
        let datum =
            files.resolve(required_child(measurand, "DatumDefinitionId")?, ObjectList::Datum)?;
        let mut ids: Vec<_> = datum.children_at("FeatureNominalIds").collect();
        for id in datum.children_at("DatumTargetIds") {
            ids.extend(files.resolve(id, ObjectList::DatumTarget)?.child("FeatureNominalId"));
        }
        let items_by_feature_nominal = self.items_by_feature_nominal.get_or_insert_with(|| {
            let mut index: FxHashMap<_, Vec<_>> = FxHashMap::default();
            for item in
                files.iter().flat_map(|file| ObjectList::FeatureItem.objects_under(file.root))
            {
                if let Ok(nominal) =
                    files.resolve_child(item, "FeatureNominalId", ObjectList::FeatureNominal)
                {
                    index.entry(nominal).or_default().push(item);
                }
            }
            index
        });
        let mut nodes: Vec<Node> = Vec::new();
        for id in ids {
            nodes.extend(
                items_by_feature_nominal
                    .get(&files.resolve(id, ObjectList::FeatureNominal)?)
                    .into_iter()
                    .flatten(),
            );
        }
        let label = datum.text_at("DatumLabel").unwrap_or_default().into_owned();
        Ok((label, nodes.into_iter().map(|node| self.add(node)).collect()))
    }
}
