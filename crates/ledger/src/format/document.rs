//! The top level of the ledger file.

use std::borrow::Cow;
use std::collections::BTreeSet;

use hextag_model::{Bill, Characteristic, is_shape_warning};
use hextag_stored::{DrawingSettings, GeneralToleranceSources, Part};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::acceptance::{Confirmation, DecisionRule};
use super::convert_all;
use super::earlier_revision::{self, EarlierRevision};
use super::event::Event;
use super::records::{
    Component, DatumGeometry, ModelFile, Numbering, Placement, ProductRequirement,
};
use super::shape_summary::ShapeSummary;
use super::unread::Unread;
use super::warning::Warning;
use crate::ledger::Ledger;

pub const FORMAT_VERSION: u32 = 2;

/// NAME.hextag.json, which holds one part's identities. Change it only through hextag. Later
/// releases may add fields.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[cfg_attr(test, schemars(title = "hextag ledger"))]
// The type parameters are the parts that differ between formats.
pub(super) struct Document<'a, StoredUnread = Unread, StoredWarning = Warning> {
    /// The version of this format.
    #[cfg_attr(test, schemars(extend("const" = FORMAT_VERSION)))]
    pub format_version: u32,
    /// The part or assembly.
    pub part: Part,
    /// The file that the ledger describes.
    #[serde(rename = "model")]
    pub model_file: ModelFile,
    /// A model that is shown beside the drawing. No requirement is read from it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub attached_model: Option<ModelFile>,
    /// What a person has said about how to read the drawing.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub drawing_settings: Option<DrawingSettings>,
    /// How new tags are spelled.
    pub numbering: Numbering,
    /// The numbers that no tag may take.
    #[serde(rename = "reserved")]
    pub reserved_numbers: BTreeSet<u32>,
    /// The datums, which show whether the part or a datum has moved.
    #[serde(default)]
    pub datums: Vec<DatumGeometry>,
    /// The parts of an assembly.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub components: Vec<Component>,
    /// The characteristics in order of tag number, including the retired ones.
    #[serde(serialize_with = "write_characteristics", deserialize_with = "read_characteristics")]
    #[cfg_attr(test, schemars(with = "Vec<hextag_stored::Characteristic>"))]
    pub characteristics: Cow<'a, [Characteristic]>,
    /// How the results that are added from now on are judged. It is absent for simple acceptance.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub decision_rule: Option<DecisionRule>,
    /// The texts that state the general tolerances. The limits that they give are on each dimension.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub general_tolerances: Option<GeneralToleranceSources>,
    /// The requirements that a person has confirmed.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub confirmations: Vec<Confirmation>,
    /// What is known of the model's shape.
    #[serde(rename = "shape", default, skip_serializing_if = "Option::is_none")]
    pub shape_summary: Option<ShapeSummary>,
    /// The annotations that could not be read.
    pub unread: Vec<StoredUnread>,
    /// The warnings about the model and the imported lists.
    pub warnings: Vec<StoredWarning>,
    /// The product requirements that were imported.
    #[serde(rename = "requirements", default, skip_serializing_if = "Vec::is_empty")]
    pub product_requirements: Vec<ProductRequirement>,
    /// Where users have moved annotations and tags in the 3D view.
    #[serde(rename = "places", default, skip_serializing_if = "Vec::is_empty")]
    pub placements: Vec<Placement>,
    /// The states by which earlier parts are judged, oldest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub earlier_revisions: Vec<EarlierRevision>,
    /// The events, oldest first.
    pub history: Vec<Event>,
}

/// Converts one characteristic at a time, so that a large ledger is never held in memory twice.
fn write_characteristics<S: Serializer>(
    characteristics: &[Characteristic],
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(characteristics.iter().map(hextag_stored::Characteristic::from))
}

fn read_characteristics<'a, 'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Cow<'a, [Characteristic]>, D::Error> {
    Vec::<hextag_stored::Characteristic>::deserialize(deserializer)
        .map(|stored| convert_all(stored).into())
}

/// The others are worked out again each time that the ledger is opened.
fn stored_warnings(bill: &Bill) -> impl Iterator<Item = Warning> {
    bill.warnings.iter().filter(|warning| !is_shape_warning(warning)).map(Warning::from)
}

impl<'a> From<&'a Ledger> for Document<'a> {
    fn from(ledger: &'a Ledger) -> Self {
        let Ledger {
            model_file: model,
            attached_model,
            numbering,
            reserved_numbers,
            bill,
            decision_rule,
            datums,
            product_requirements,
            placements,
            history,
            earlier_revisions: _,
            released_state: _,
        } = ledger;
        let Bill {
            part,
            characteristics,
            unread_annotations: unread,
            warnings: _,
            components,
            confirmations,
            shape_summary,
            general_tolerances,
            drawing_settings,
        } = bill;
        Self {
            format_version: FORMAT_VERSION,
            part: part.into(),
            model_file: model.into(),
            attached_model: attached_model.as_ref().map(Into::into),
            drawing_settings: (!drawing_settings.is_empty()).then(|| drawing_settings.into()),
            numbering: numbering.into(),
            reserved_numbers: reserved_numbers.clone(),
            datums: convert_all(datums),
            components: convert_all(components),
            characteristics: characteristics.into(),
            decision_rule: (*decision_rule != Default::default()).then(|| decision_rule.into()),
            general_tolerances: (!general_tolerances.is_empty()).then(|| general_tolerances.into()),
            confirmations: convert_all(confirmations),
            unread: convert_all(unread),
            warnings: stored_warnings(bill).collect(),
            shape_summary: (*shape_summary != Default::default()).then(|| shape_summary.into()),
            product_requirements: convert_all(product_requirements),
            placements: convert_all(placements),
            earlier_revisions: earlier_revision::to_stored(ledger),
            history: convert_all(history),
        }
    }
}

impl From<Document<'_>> for Ledger {
    fn from(document: Document) -> Self {
        let mut characteristics = document.characteristics.into_owned();
        characteristics.sort_by(|a, b| a.tag.cmp(&b.tag));
        let mut ledger = Self {
            model_file: document.model_file.into(),
            attached_model: document.attached_model.map(Into::into),
            numbering: document.numbering.into(),
            reserved_numbers: document.reserved_numbers,
            bill: Bill {
                part: document.part.into(),
                characteristics,
                unread_annotations: convert_all(document.unread),
                warnings: convert_all(document.warnings),
                components: convert_all(document.components),
                confirmations: convert_all(document.confirmations),
                shape_summary: document.shape_summary.map(Into::into).unwrap_or_default(),
                drawing_settings: document.drawing_settings.map(Into::into).unwrap_or_default(),
                general_tolerances: document.general_tolerances.map(Into::into).unwrap_or_default(),
            },
            decision_rule: document.decision_rule.map(Into::into).unwrap_or_default(),
            datums: convert_all(document.datums),
            product_requirements: convert_all(document.product_requirements),
            placements: convert_all(document.placements),
            history: convert_all(document.history),
            earlier_revisions: Vec::new(),
            released_state: None,
        };
        ledger.earlier_revisions =
            earlier_revision::from_stored(document.earlier_revisions, &ledger);
        ledger.remember_released_state();
        ledger.bill.refresh_shape_warnings();
        ledger
    }
}

/// Warnings are compared in their stored form, so that a ledger equals its own saved copy.
impl PartialEq for Ledger {
    fn eq(&self, other: &Self) -> bool {
        let Self {
            model_file: model,
            attached_model,
            numbering,
            reserved_numbers,
            bill,
            decision_rule,
            datums,
            product_requirements,
            placements,
            history,
            earlier_revisions,
            released_state: _,
        } = self;
        let Bill {
            part,
            characteristics,
            unread_annotations: unread,
            warnings: _,
            components,
            confirmations,
            shape_summary,
            general_tolerances,
            drawing_settings,
        } = bill;
        *model == other.model_file
            && *attached_model == other.attached_model
            && *drawing_settings == other.bill.drawing_settings
            && *numbering == other.numbering
            && *reserved_numbers == other.reserved_numbers
            && *decision_rule == other.decision_rule
            && *confirmations == other.bill.confirmations
            && *general_tolerances == other.bill.general_tolerances
            && *datums == other.datums
            && *product_requirements == other.product_requirements
            && *placements == other.placements
            && *history == other.history
            && earlier_revisions.len() == other.earlier_revisions.len()
            && *part == other.bill.part
            && *characteristics == other.bill.characteristics
            && *unread == other.bill.unread_annotations
            && *components == other.bill.components
            && *shape_summary == other.bill.shape_summary
            && stored_warnings(bill).eq(stored_warnings(&other.bill))
    }
}
