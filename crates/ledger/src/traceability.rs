//! The product requirements that characteristics are associated with (clause 7).

use hextag_mbc::{Augmentations, Uuid};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::{Action, Ledger};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ProductRequirement {
    pub id: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub link: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub uuid: Option<Uuid>,
}

impl ProductRequirement {
    /// Spaces mean nothing in a designator (4.2.7).
    pub fn key(id: &str) -> String {
        id.split_whitespace().collect()
    }
}

impl Ledger {
    /// Takes in a list of requirements. Those that the ledger has are brought up to date, and so are their associations.
    pub fn list_requirements(&mut self, listed: Vec<ProductRequirement>, file: &str) {
        let (before, count) = (self.requirements.clone(), listed.len());
        let mut known: FxHashMap<_, _> = before
            .iter()
            .enumerate()
            .map(|(at, known)| (ProductRequirement::key(&known.id), at))
            .collect();
        for requirement in listed {
            match *known
                .entry(ProductRequirement::key(&requirement.id))
                .or_insert(self.requirements.len())
            {
                at if at < self.requirements.len() => self.requirements[at] = requirement,
                _ => self.requirements.push(requirement),
            }
        }
        for association in self
            .bill
            .characteristics
            .iter_mut()
            .flat_map(|characteristic| &mut characteristic.augmentations.requirements)
        {
            if let Some(listed) = known
                .get(&ProductRequirement::key(association.id.as_str()))
                .map(|&at| &self.requirements[at])
            {
                association.link = listed.link.clone().or(association.link.take());
                association.uuid = listed.uuid.or(association.uuid);
            }
        }
        if self.requirements != before {
            self.record(Action::ListRequirements { file: file.to_owned(), requirements: count });
        }
    }

    /// Gives each association the link and UUID that the list has, where it has none of its own.
    pub(crate) fn trace(&self, augmentations: &mut Augmentations) {
        for association in &mut augmentations.requirements {
            let key = ProductRequirement::key(association.id.as_str());
            if let Some(listed) =
                self.requirements.iter().find(|listed| ProductRequirement::key(&listed.id) == key)
            {
                association.link = association.link.take().or_else(|| listed.link.clone());
                association.uuid = association.uuid.or(listed.uuid);
            }
        }
    }
}
