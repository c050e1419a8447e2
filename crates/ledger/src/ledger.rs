//! A part's ledger: its bill of characteristics and the history of that bill.

use std::collections::BTreeSet;
use std::sync::Arc;

use hextag_mbc::InstanceUuid;
use hextag_mbc::{Augmentations, Uuid};
use hextag_model::{Bill, Characteristic, DatumFeature, DecisionRule, Feature, Model};
use rustc_hash::FxHashSet;

use crate::assign::{TagAssignment, assign_tags};

use crate::history::{HistoryEvent, HistoryPoint, LedgerAction};
use crate::numbering::Numbering;
use crate::placement::AnnotationPlacement;
use crate::product_requirement::ProductRequirement;
use crate::stated_sizes::tie_stated_sizes;

/// A part's tags, UUIDs and history: the content of `NAME.hextag.json`.
#[derive(Debug, Clone)]
pub struct Ledger {
    pub model_file: ModelFile,
    /// A model that is shown beside the drawing. No requirement is read from it.
    pub attached_model: Option<ModelFile>,
    pub numbering: Numbering,
    /// Numbers that the model uses for something else, and that no tag may take.
    pub reserved_numbers: BTreeSet<u32>,
    pub bill: Bill,
    /// The rule for results that are added from now on. Stored results have their own copy.
    pub decision_rule: DecisionRule,
    /// The geometry of the datum features. It distinguishes a part that moved as a whole from
    /// features that moved.
    pub datums: Vec<DatumGeometry>,
    /// The product requirements that were imported from lists.
    pub product_requirements: Vec<ProductRequirement>,
    /// Where users have moved annotations and their tags.
    pub placements: Vec<AnnotationPlacement>,
    /// The events, oldest first.
    pub history: Vec<HistoryEvent>,
    /// In the order in which they ended.
    pub earlier_revisions: Vec<EarlierRevision>,
    /// A copy of the current state if that is what was released. The next edit keeps it as an
    /// earlier revision.
    pub released_state: Option<Arc<Ledger>>,
}

/// The features of one datum letter, including the features of its datum targets.
#[derive(Debug, Clone, PartialEq)]
pub struct DatumGeometry {
    pub letter: String,
    pub features: Vec<Arc<Feature>>,
}

/// The file that the ledger describes. Its path is empty for a part that has only a balloon list.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct ModelFile {
    /// The path relative to the ledger's folder, with `/` as the separator.
    pub path: String,
    pub sha256: String,
    /// The hashes of the documents that the model links to.
    pub linked_sha256: Vec<String>,
    /// The part number, if the file is an assembly and the ledger is for one of its components.
    pub component_number: Option<String>,
    pub is_drawing: bool,
}

impl ModelFile {
    /// Whether both are known to have the very same text, wherever they are stored.
    pub(crate) fn has_same_content_as(&self, other: &Self) -> bool {
        !self.sha256.is_empty()
            && self.sha256 == other.sha256
            && self.linked_sha256 == other.linked_sha256
    }
}

impl Ledger {
    /// Creates a ledger that keeps the tags and UUIDs that `model` has, and assigns the missing
    /// ones.
    pub fn from_model(mut model: Model, file: ModelFile, numbering: Numbering) -> Self {
        let stated_sizes = std::mem::take(&mut model.stated_sizes);
        let (mut ledger, _) = Self::tag_model(model, file, numbering);
        tie_stated_sizes(&mut ledger.bill, &stated_sizes);
        ledger.refresh_labels();
        ledger
    }

    /// A ledger with no model, no characteristics and no history yet.
    pub fn empty(numbering: Numbering) -> Self {
        Self {
            model_file: ModelFile::default(),
            attached_model: None,
            numbering,
            reserved_numbers: BTreeSet::new(),
            bill: Bill::default(),
            decision_rule: DecisionRule::default(),
            datums: Vec::new(),
            product_requirements: Vec::new(),
            placements: Vec::new(),
            history: Vec::new(),
            earlier_revisions: Vec::new(),
            released_state: None,
        }
    }

    /// Creates a ledger, and also returns the numbers of the tags that the model itself states.
    pub(crate) fn tag_model(
        model: Model,
        file: ModelFile,
        numbering: Numbering,
    ) -> (Self, FxHashSet<u32>) {
        let mut datums: Vec<_> = (model.datum_features.iter().map(datum_geometry))
            .filter(|datum| !datum.features.is_empty())
            .collect();
        datums.sort_by(|a, b| a.letter.cmp(&b.letter));
        let TagAssignment { mut bill, reserved_numbers, stated_tag_numbers } =
            assign_tags(model, &numbering);
        bill.refresh_shape_warnings();
        let action = LedgerAction::TagModel {
            model_path: file.path.clone(),
            revision: bill.part.revision.clone(),
            characteristic_count: bill.characteristics.len(),
        };
        let mut ledger =
            Self { model_file: file, reserved_numbers, bill, datums, ..Self::empty(numbering) };
        ledger.record(action);
        (ledger, stated_tag_numbers)
    }

    /// Every number that is, or has been, in use.
    pub(crate) fn used_numbers(&self) -> BTreeSet<u32> {
        self.bill
            .characteristics
            .iter()
            .map(|characteristic| characteristic.tag.number())
            .chain(self.reserved_numbers.iter().copied())
            .collect()
    }

    /// Every UUID that names, or has named, a characteristic.
    pub fn used_uuids(&self) -> FxHashSet<Uuid> {
        self.bill
            .characteristics
            .iter()
            .flat_map(Characteristic::current_and_former_uuids)
            .collect()
    }

    /// Replaces the augmentations of the characteristic at `index`. Returns whether that changed
    /// them.
    ///
    /// A requirement association keeps its link and UUID, because designator text cannot state
    /// them. An empty link removes the existing link.
    pub fn set_augmentations(&mut self, index: usize, augmentations: &Augmentations) -> bool {
        let mut new_augmentations = Augmentations::default();
        new_augmentations.merge(augmentations);
        self.fill_requirement_links(&mut new_augmentations);
        let characteristic = &mut self.bill.characteristics[index];
        for association in &mut new_augmentations.requirement_associations {
            if let Some(old_association) = characteristic
                .augmentations
                .requirement_associations
                .iter()
                .find(|old_association| old_association.id == association.id)
            {
                association.link = association.link.take().or_else(|| old_association.link.clone());
                association.uuid = association.uuid.or(old_association.uuid);
            }
            association.link.take_if(|link| link.is_empty());
        }
        if characteristic.augmentations == new_augmentations {
            return false;
        }
        let old_augmentations =
            std::mem::replace(&mut characteristic.augmentations, new_augmentations.clone());
        let tag = characteristic.tag.clone();
        self.record(LedgerAction::SetAugmentations {
            tag,
            from: old_augmentations,
            to: new_augmentations,
        });
        true
    }
}

fn datum_geometry(datum: &DatumFeature) -> DatumGeometry {
    let target_features =
        datum.target_uses.iter().filter_map(|member| member.target.feature.clone());
    DatumGeometry {
        letter: datum.letter.clone(),
        features: datum.features.iter().cloned().chain(target_features).collect(),
    }
}

/// The state of a ledger during one stretch of its history. Several may have the same name, such as
/// a revision as it was released and as it was amended.
#[derive(Debug, Clone)]
pub struct EarlierRevision {
    /// This is 0, unless the stretch was undone or was merged from another branch. Where stretches
    /// overlap, a point belongs to the one that ends first.
    pub(crate) first_point: HistoryPoint,
    pub(crate) last_point: HistoryPoint,
    /// It has no history and no earlier revisions.
    pub(crate) state: Arc<Ledger>,
    /// The instances whose requirement an older format did not keep.
    pub(crate) unrecovered_instances: Vec<InstanceUuid>,
}
