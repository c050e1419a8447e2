//! The feature items that characteristic items cite, each made once.

use hextag_model::Feature;
use hextag_xml::{Element, Node};
use rustc_hash::FxHashMap;

use super::Writer;
use crate::QifError;
use crate::files::{Section, id_of};

/// A reference to a feature nominal: its text, and the values of [`REFERENCE_ATTRIBUTES`].
type Reference = (String, [Option<String>; 3]);
const REFERENCE_ATTRIBUTES: [&str; 3] = ["xId", "asmPathId", "asmPathXId"];

pub(super) struct NewFeatureItem<'b> {
    id: u32,
    /// `Cylinder`, for a `CylinderFeatureItem`.
    type_name: String,
    nominal: Reference,
    name: &'b str,
}

#[derive(Default)]
pub(super) struct FeatureItems<'b> {
    ids: FxHashMap<Reference, u32>,
    pub new: Vec<NewFeatureItem<'b>>,
}

impl FeatureItems<'_> {
    /// Those that the document has already.
    pub fn of(root: Node) -> Self {
        let mut features = Self::default();
        for item in Section::FeatureItem.objects(root) {
            if let (Some(id), Some(nominal)) = (id_of(item), item.child("FeatureNominalId")) {
                let attributes =
                    REFERENCE_ATTRIBUTES.map(|name| nominal.attribute(name).map(String::from));
                features.ids.entry((nominal.text().into_owned(), attributes)).or_insert(id);
            }
        }
        features
    }
}

impl Writer<'_, '_> {
    /// The id of the item for `feature`, which is added if the file has none.
    pub(super) fn feature_item<'b>(
        &mut self,
        feature: &'b Feature,
        items: &mut FeatureItems<'b>,
    ) -> Result<Option<u32>, QifError> {
        let Some((nominal, type_name)) = self.reference_to(feature) else { return Ok(None) };
        if let Some(&id) = items.ids.get(&nominal) {
            return Ok(Some(id));
        }
        let id = self.new_id()?;
        items.ids.insert(nominal.clone(), id);
        items.new.push(NewFeatureItem { id, type_name, nominal, name: &feature.name });
        Ok(Some(id))
    }

    /// Undoes the reader's `link:id@path:path`.
    fn reference_to(&self, feature: &Feature) -> Option<(Reference, String)> {
        let (id, path) = feature
            .id
            .split_once('@')
            .map_or((feature.id.as_str(), None), |(id, path)| (id, Some(path)));
        // A derived document has no assembly structure.
        let mut path = path
            .filter(|_| self.ids.is_empty())
            .into_iter()
            .flat_map(|path| path.split(':').map(String::from));
        let (text, inner, element) = match id.split_once(':') {
            None => {
                let node = self.find(Section::Feature, id)?;
                (id_of(node)?.to_string(), None, node.name())
            }
            Some((link, inner)) => {
                let index =
                    *self.sources.model().loaded.links.get(&link.parse().ok()?)?.as_ref().ok()?;
                let node = self.sources.all()[index].get(Section::Feature, inner.parse().ok()?)?;
                (link.to_owned(), Some(inner.to_owned()), node.name())
            }
        };
        Some((
            (text, [inner, path.next(), path.next()]),
            element.trim_end_matches("FeatureNominal").to_owned(),
        ))
    }
}

impl NewFeatureItem<'_> {
    pub fn element(self) -> Element {
        let (text, values) = self.nominal;
        let attributes = REFERENCE_ATTRIBUTES
            .into_iter()
            .zip(values)
            .filter_map(|(name, value)| Some((name, value?)));
        let nominal = attributes
            .fold(Element::leaf("FeatureNominalId", text), |id, (name, value)| {
                id.attribute(name, value)
            });
        feature_item(
            &format!("{}FeatureItem", self.type_name),
            self.id,
            nominal,
            self.name,
            None,
            false,
        )
    }
}

pub(super) fn feature_item(
    element: &str,
    id: u32,
    nominal: Element,
    name: &str,
    uuid: Option<Element>,
    is_set: bool,
) -> Element {
    let is_measurable = !["Marking", "OtherNonShape", "Group", "Pattern"]
        .iter()
        .any(|name| element.starts_with(name));
    let mode = Element::new("DeterminationMode").child(Element::new(if is_set {
        "Set"
    } else {
        "Checked"
    }));
    Element::new(element.to_owned())
        .attribute("id", id)
        .child(nominal)
        .child(Element::leaf("FeatureName", name))
        .children(uuid)
        .children(is_measurable.then_some(mode))
}
