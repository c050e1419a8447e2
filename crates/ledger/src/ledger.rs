//! A part's ledger.

use std::collections::BTreeSet;
use std::sync::Arc;

use hextag_mbc::{Augmentations, Uuid};
use hextag_model::{Bill, DatumFeature, Feature, Model};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::assign::{Assigned, assign};
use crate::{Action, Event, Numbering, Placement, ProductRequirement};

#[derive(Debug, Clone, PartialEq)]
pub struct Ledger {
    pub model: ModelFile,
    pub numbering: Numbering,
    /// Numbers that the model uses for something else, and that no tag may take.
    pub reserved: BTreeSet<u32>,
    pub bill: Bill,
    /// They tell a part that was moved from features that were.
    pub datums: Vec<DatumPlace>,
    /// The product requirements that an imported list has.
    pub requirements: Vec<ProductRequirement>,
    /// Where someone has moved annotations and their tags.
    pub places: Vec<Placement>,
    /// Oldest first.
    pub history: Vec<Event>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct DatumPlace {
    pub letter: String,
    pub features: Vec<Arc<Feature>>,
}

/// The file that the ledger describes. Its path is empty for a part that has only a drawing.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct ModelFile {
    /// From the ledger's folder, with `/` between its parts.
    pub path: String,
    pub sha256: String,
    /// Those of the documents that it links to.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub linked_sha256: Vec<String>,
    /// The number of the part, if the file is an assembly and the ledger is of one of its components.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub component: Option<String>,
}

impl Ledger {
    /// Keeps the identities that `model` has, and assigns the rest.
    pub fn start(model: Model, file: ModelFile, numbering: Numbering) -> Self {
        Self::start_with_stated(model, file, numbering).0
    }

    /// A ledger with no model, no characteristics and no history yet.
    pub fn empty(numbering: Numbering) -> Self {
        let (model, reserved, bill, datums, requirements, places, history) = Default::default();
        Self { model, numbering, reserved, bill, datums, requirements, places, history }
    }

    /// Also gives the numbers of the tags that the model itself states.
    pub(crate) fn start_with_stated(
        model: Model,
        file: ModelFile,
        numbering: Numbering,
    ) -> (Self, FxHashSet<u32>) {
        let place = |datum: &DatumFeature| {
            let of_targets = datum.targets.iter().filter_map(|used| used.target.feature.clone());
            DatumPlace {
                letter: datum.letter.clone(),
                features: datum.features.iter().cloned().chain(of_targets).collect(),
            }
        };
        let mut datums: Vec<_> = model
            .datum_features
            .iter()
            .map(place)
            .filter(|datum| !datum.features.is_empty())
            .collect();
        datums.sort_by(|a, b| a.letter.cmp(&b.letter));
        let Assigned { bill, reserved, stated } = assign(model, &numbering);
        let action = Action::Tag {
            model: file.path.clone(),
            revision: bill.part.revision.clone(),
            characteristics: bill.characteristics.len(),
        };
        let mut ledger = Self {
            model: file,
            numbering,
            reserved,
            bill,
            datums,
            requirements: Vec::new(),
            places: Vec::new(),
            history: Vec::new(),
        };
        ledger.record(action);
        (ledger, stated)
    }

    /// Every number that is, or has been, in use.
    pub(crate) fn used_numbers(&self) -> BTreeSet<u32> {
        self.bill
            .characteristics
            .iter()
            .map(|characteristic| characteristic.tag.number())
            .chain(self.reserved.iter().copied())
            .collect()
    }

    /// Every UUID that names, or has named, a characteristic.
    pub(crate) fn used_uuids(&self) -> FxHashSet<Uuid> {
        let each = self.bill.characteristics.iter();
        each.flat_map(|c| c.aliases.iter().filter_map(|alias| alias.parse().ok()).chain([c.uuid]))
            .collect()
    }

    /// Replaces the augmentations of the characteristic at `index`. Returns whether that changed them.
    ///
    /// A requirement association keeps its link and UUID, which designator text cannot state. An empty link removes its own.
    pub fn set(&mut self, index: usize, wanted: &Augmentations) -> bool {
        let mut to = Augmentations::default();
        to.merge(wanted);
        self.trace(&mut to);
        let characteristic = &mut self.bill.characteristics[index];
        for new in &mut to.requirements {
            if let Some(old) =
                characteristic.augmentations.requirements.iter().find(|old| old.id == new.id)
            {
                new.link = new.link.take().or_else(|| old.link.clone());
                new.uuid = new.uuid.or(old.uuid);
            }
            new.link.take_if(|link| link.is_empty());
        }
        if characteristic.augmentations == to {
            return false;
        }
        let from = std::mem::replace(&mut characteristic.augmentations, to.clone());
        let tag = characteristic.tag.clone();
        self.record(Action::Set { tag, from, to });
        true
    }

    pub(crate) fn record(&mut self, action: Action) {
        self.history.push(Event::now(action));
    }
}
