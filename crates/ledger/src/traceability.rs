//! Associates characteristics with imported product requirements (clause 7).

use hextag_mbc::Augmentations;
use rustc_hash::FxHashMap;

use crate::history::Action;
use crate::ledger::Ledger;
use crate::product_requirement::ProductRequirement;

impl Ledger {
    /// Imports a list of product requirements. Those that the ledger already has are updated, and so
    /// are the associations that refer to them.
    pub fn list_requirements(&mut self, imported: Vec<ProductRequirement>, file: &str) {
        let old_requirements = self.requirements.clone();
        let imported_count = imported.len();
        let mut index_by_key: FxHashMap<_, _> = (self.requirements.iter().enumerate())
            .map(|(index, requirement)| (ProductRequirement::key(&requirement.id), index))
            .collect();
        for requirement in imported {
            let key = ProductRequirement::key(&requirement.id);
            if let Some(&index) = index_by_key.get(&key) {
                self.requirements[index] = requirement;
            } else {
                index_by_key.insert(key, self.requirements.len());
                self.requirements.push(requirement);
            }
        }
        for characteristic in &mut self.bill.characteristics {
            for association in &mut characteristic.augmentations.requirements {
                let key = ProductRequirement::key(association.id.as_str());
                let Some(&index) = index_by_key.get(&key) else { continue };
                let requirement = &self.requirements[index];
                association.link = requirement.link.clone().or(association.link.take());
                association.uuid = requirement.uuid.or(association.uuid);
            }
        }
        if self.requirements != old_requirements {
            self.record(Action::ListRequirements {
                file: file.to_owned(),
                requirements: imported_count,
            });
        }
    }

    /// Fills in each association's missing link and UUID from the imported product requirements.
    pub(crate) fn fill_requirement_links(&self, augmentations: &mut Augmentations) {
        for association in &mut augmentations.requirements {
            let key = ProductRequirement::key(association.id.as_str());
            if let Some(requirement) = self
                .requirements
                .iter()
                .find(|requirement| ProductRequirement::key(&requirement.id) == key)
            {
                association.link = association.link.take().or_else(|| requirement.link.clone());
                association.uuid = association.uuid.or(requirement.uuid);
            }
        }
    }
}
