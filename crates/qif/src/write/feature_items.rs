//! Finds or adds the feature items that are cited by characteristic items. Each feature item is
//! added only once.

use hextag_diagnostic::Diagnostic;
use hextag_model::Feature;
use hextag_xml::{Element, Node};
use rustc_hash::FxHashMap;

use super::DocumentEditor;
use crate::files::ObjectList;
use crate::ids::id_of;

/// A `FeatureNominalId` element.
#[derive(Clone, PartialEq, Eq, Hash)]
struct NominalReference {
    /// The id of the nominal, or of the link if the nominal is in a linked document.
    text: String,
    external_id: Option<String>,
    assembly_path_id: Option<String>,
    external_assembly_path_id: Option<String>,
}

impl NominalReference {
    fn from_element(node: Node) -> Self {
        let attribute = |name| node.attribute(name).map(String::from);
        Self {
            text: node.text().into_owned(),
            external_id: attribute("xId"),
            assembly_path_id: attribute("asmPathId"),
            external_assembly_path_id: attribute("asmPathXId"),
        }
    }

    fn into_element(self) -> Element {
        let mut element = Element::leaf("FeatureNominalId", self.text);
        for (name, value) in [
            ("xId", self.external_id),
            ("asmPathId", self.assembly_path_id),
            ("asmPathXId", self.external_assembly_path_id),
        ] {
            if let Some(value) = value {
                element = element.attribute(name, value);
            }
        }
        element
    }
}

pub(super) struct NewFeatureItem<'b> {
    id: u32,
    /// `Cylinder`, for a `CylinderFeatureItem`.
    type_name: String,
    nominal: NominalReference,
    name: &'b str,
}

#[derive(Default)]
pub(super) struct FeatureItems<'b> {
    id_by_nominal: FxHashMap<NominalReference, u32>,
    pub new_items: Vec<NewFeatureItem<'b>>,
}

impl FeatureItems<'_> {
    /// The feature items that the document already has.
    pub fn from_document(root: Node) -> Self {
        let mut items = Self::default();
        for item in ObjectList::FeatureItem.objects_under(root) {
            if let (Some(id), Some(nominal)) = (id_of(item), item.child("FeatureNominalId")) {
                items.id_by_nominal.entry(NominalReference::from_element(nominal)).or_insert(id);
            }
        }
        items
    }
}

impl DocumentEditor<'_, '_> {
    /// The id of the item for `feature`, which is added if the file has none.
    pub(super) fn feature_item_id<'b>(
        &mut self,
        feature: &'b Feature,
        items: &mut FeatureItems<'b>,
    ) -> Result<Option<u32>, Diagnostic> {
        let Some((nominal, type_name)) = self.reference_to(feature) else { return Ok(None) };
        if let Some(&id) = items.id_by_nominal.get(&nominal) {
            return Ok(Some(id));
        }
        let id = self.new_id()?;
        items.id_by_nominal.insert(nominal.clone(), id);
        items.new_items.push(NewFeatureItem { id, type_name, nominal, name: &feature.name });
        Ok(Some(id))
    }

    /// The reference to a feature's nominal, and the name of its type. The feature's id has the
    /// form `link:id@path:path`, where only `id` is required.
    fn reference_to(&self, feature: &Feature) -> Option<(NominalReference, String)> {
        let (id, path) = feature
            .id
            .split_once('@')
            .map_or((feature.id.as_str(), None), |(id, path)| (id, Some(path)));
        let path = if self.is_upgraded_from_version_2() { None } else { path };
        let mut path = path.into_iter().flat_map(|path| path.split(':').map(String::from));
        let (text, external_id, element) = match id.split_once(':') {
            None => {
                let node = self.find_object(ObjectList::FeatureNominal, id)?;
                (id_of(node)?.to_string(), None, node.name())
            }
            Some((link, external_id)) => {
                let index = *self
                    .model_files
                    .main_file()
                    .document
                    .document_index_by_link_id
                    .get(&link.parse().ok()?)?
                    .as_ref()
                    .ok()?;
                let node = self.model_files.as_slice()[index]
                    .find_object(ObjectList::FeatureNominal, external_id.parse().ok()?)?;
                (link.to_owned(), Some(external_id.to_owned()), node.name())
            }
        };
        let reference = NominalReference {
            text,
            external_id,
            assembly_path_id: path.next(),
            external_assembly_path_id: path.next(),
        };
        Some((reference, element.trim_end_matches("FeatureNominal").to_owned()))
    }
}

impl NewFeatureItem<'_> {
    pub fn into_element(self) -> Element {
        let nominal = self.nominal.into_element();
        feature_item_element(
            &format!("{}FeatureItem", self.type_name),
            self.id,
            nominal,
            self.name,
            None,
            false,
        )
    }
}

pub(super) fn feature_item_element(
    element_name: &str,
    id: u32,
    nominal: Element,
    name: &str,
    uuid: Option<Element>,
    is_determination_set: bool,
) -> Element {
    let is_measurable = !["Marking", "OtherNonShape", "Group", "Pattern"]
        .iter()
        .any(|name| element_name.starts_with(name));
    let mode = Element::new("DeterminationMode").child(Element::new(if is_determination_set {
        "Set"
    } else {
        "Checked"
    }));
    Element::new(element_name.to_owned())
        .attribute("id", id)
        .child(nominal)
        .child(Element::leaf("FeatureName", name))
        .children(uuid)
        .children(is_measurable.then_some(mode))
}
