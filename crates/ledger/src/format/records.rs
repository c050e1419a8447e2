//! The stored forms of a ledger's model file, numbering and other small records.

use hextag_model as model;
use hextag_stored::{Feature, Part, Tag, Uuid};
use serde::{Deserialize, Serialize, Serializer};

use crate::{ledger, numbering, placement, product_requirement};

/// The model file that a ledger describes.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct ModelFile {
    /// The path from the ledger's folder, with / as the separator. Empty for a part that has only a
    /// balloon list.
    pub path: String,
    /// The hash of the file's text as UTF-8, with no byte-order mark or carriage returns, or of
    /// the bytes of a drawing. Empty if there is no file.
    #[cfg_attr(test, schemars(regex(pattern = "^([0-9a-f]{64})?$")))]
    pub sha256: String,
    /// The hashes of the documents that the model links to.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[cfg_attr(test, schemars(inner(regex(pattern = "^[0-9a-f]{64}$"))))]
    pub linked_sha256: Vec<String>,
    /// The part number, if the file is an assembly and the ledger is for one of its parts.
    #[serde(rename = "component", default, skip_serializing_if = "Option::is_none")]
    pub component_number: Option<String>,
    /// Whether the file is a drawing.
    #[serde(rename = "drawing", default, skip_serializing_if = "std::ops::Not::not")]
    pub is_drawing: bool,
}

impl From<&ledger::ModelFile> for ModelFile {
    fn from(value: &ledger::ModelFile) -> Self {
        let ledger::ModelFile {
            path,
            sha256,
            linked_sha256,
            component_number: component,
            is_drawing,
        } = value;
        Self {
            path: path.clone(),
            sha256: sha256.clone(),
            linked_sha256: linked_sha256.clone(),
            component_number: component.clone(),
            is_drawing: *is_drawing,
        }
    }
}

impl From<ModelFile> for ledger::ModelFile {
    fn from(stored: ModelFile) -> Self {
        Self {
            path: stored.path,
            sha256: stored.sha256,
            linked_sha256: stored.linked_sha256,
            component_number: stored.component_number,
            is_drawing: stored.is_drawing,
        }
    }
}

/// How new tags are spelled.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Numbering {
    /// New product tags are spelled like this one, and start no lower.
    #[serde(rename = "first")]
    pub first_product_tag: Tag,
    /// New general tags are spelled like this one, and start no lower.
    #[serde(rename = "first_general")]
    pub first_general_tag: Tag,
    /// How an extension names a feature.
    #[serde(rename = "feature_refs")]
    pub feature_ref_style: FeatureRefStyle,
}

impl From<&numbering::Numbering> for Numbering {
    fn from(value: &numbering::Numbering) -> Self {
        let numbering::Numbering { first_product_tag, first_general_tag, feature_ref_style } =
            value;
        Self {
            first_product_tag: first_product_tag.into(),
            first_general_tag: first_general_tag.into(),
            feature_ref_style: feature_ref_style.into(),
        }
    }
}

impl From<Numbering> for numbering::Numbering {
    fn from(stored: Numbering) -> Self {
        Self {
            first_product_tag: stored.first_product_tag.into(),
            first_general_tag: stored.first_general_tag.into(),
            feature_ref_style: stored.feature_ref_style.into(),
        }
    }
}

/// How an extension names a feature: by a sequence number, the feature's own number in the model,
/// or its UUID.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(super) enum FeatureRefStyle {
    Sequence,
    Tag,
    Uuid,
}

impl From<&numbering::FeatureRefStyle> for FeatureRefStyle {
    fn from(value: &numbering::FeatureRefStyle) -> Self {
        match value {
            numbering::FeatureRefStyle::Sequence => Self::Sequence,
            numbering::FeatureRefStyle::ModelNumber => Self::Tag,
            numbering::FeatureRefStyle::Uuid => Self::Uuid,
        }
    }
}

impl From<FeatureRefStyle> for numbering::FeatureRefStyle {
    fn from(stored: FeatureRefStyle) -> Self {
        match stored {
            FeatureRefStyle::Sequence => Self::Sequence,
            FeatureRefStyle::Tag => Self::ModelNumber,
            FeatureRefStyle::Uuid => Self::Uuid,
        }
    }
}

/// Where a datum is.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct DatumGeometry {
    /// The datum letter.
    pub letter: String,
    /// The datum features, and the features of their targets.
    pub features: Vec<Feature>,
}

impl From<&ledger::DatumGeometry> for DatumGeometry {
    fn from(value: &ledger::DatumGeometry) -> Self {
        let ledger::DatumGeometry { letter, features } = value;
        Self { letter: letter.clone(), features: features.iter().map(Into::into).collect() }
    }
}

impl From<DatumGeometry> for ledger::DatumGeometry {
    fn from(stored: DatumGeometry) -> Self {
        Self {
            letter: stored.letter,
            features: stored.features.into_iter().map(Into::into).collect(),
        }
    }
}

/// One part of an assembly.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Component {
    /// The part.
    pub part: Part,
    /// The total quantity in the assembly.
    pub quantity: u64,
    /// The file name of the part's ledger, which is in the same folder as the assembly's ledger.
    #[serde(rename = "ledger")]
    pub ledger_file: Option<String>,
}

impl From<&model::BillComponent> for Component {
    fn from(value: &model::BillComponent) -> Self {
        let model::BillComponent { part, quantity, ledger_file, bill: _ } = value;
        Self { part: part.into(), quantity: *quantity, ledger_file: ledger_file.clone() }
    }
}

impl From<Component> for model::BillComponent {
    fn from(stored: Component) -> Self {
        Self {
            part: stored.part.into(),
            quantity: stored.quantity,
            ledger_file: stored.ledger_file,
            bill: None,
        }
    }
}

/// A requirement from a specification.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct ProductRequirement {
    /// The requirement's id.
    pub id: String,
    /// The requirement's text.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    /// Where the requirement is found.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub link: Option<String>,
    /// The requirement's UUID.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub uuid: Option<Uuid>,
}

impl From<&product_requirement::ProductRequirement> for ProductRequirement {
    fn from(value: &product_requirement::ProductRequirement) -> Self {
        let product_requirement::ProductRequirement { id, text, link, uuid } = value;
        Self {
            id: id.clone(),
            text: text.clone(),
            link: link.clone(),
            uuid: uuid.as_ref().map(Into::into),
        }
    }
}

impl From<ProductRequirement> for product_requirement::ProductRequirement {
    fn from(stored: ProductRequirement) -> Self {
        Self {
            id: stored.id,
            text: stored.text,
            link: stored.link,
            uuid: stored.uuid.map(Into::into),
        }
    }
}

/// Where a user has moved an annotation and its tag, in millimeters on the annotation's plane.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct Placement {
    /// The characteristic's UUID.
    pub uuid: Uuid,
    /// The annotation's id in the model.
    pub annotation_id: String,
    /// The annotation's offset from its position in the model.
    #[serde(rename = "label")]
    pub label_offset: [f64; 2],
    /// The offset from the annotation's top left corner to the tag's.
    #[serde(rename = "tag", default, skip_serializing_if = "Option::is_none")]
    pub tag_offset: Option<[f64; 2]>,
}

impl From<&placement::AnnotationPlacement> for Placement {
    fn from(value: &placement::AnnotationPlacement) -> Self {
        let placement::AnnotationPlacement {
            characteristic_uuid: uuid,
            annotation_id,
            label_offset,
            tag_offset,
        } = value;
        Self {
            uuid: uuid.into(),
            annotation_id: annotation_id.clone(),
            label_offset: *label_offset,
            tag_offset: *tag_offset,
        }
    }
}

impl From<Placement> for placement::AnnotationPlacement {
    fn from(stored: Placement) -> Self {
        Self {
            characteristic_uuid: stored.uuid.into(),
            annotation_id: stored.annotation_id,
            label_offset: stored.label_offset,
            tag_offset: stored.tag_offset,
        }
    }
}

/// The 3D view receives placements in their stored form.
impl Serialize for placement::AnnotationPlacement {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Placement::from(self).serialize(serializer)
    }
}
