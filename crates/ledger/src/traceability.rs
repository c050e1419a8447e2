//! Associates characteristics with imported product requirements (MBC §7).

use hextag_mbc::Augmentations;
use rustc_hash::FxHashMap;

use crate::history::LedgerAction;
use crate::ledger::Ledger;
use crate::product_requirement::ProductRequirement;

impl Ledger {
    /// Imports a list of product requirements. Requirements that the ledger already has are
    /// updated, together with their associations.
    pub fn import_product_requirements(
        &mut self,
        imported_requirements: Vec<ProductRequirement>,
        file: &str,
    ) {
        let old_requirements = self.product_requirements.clone();
        let imported_count = imported_requirements.len();
        let mut index_by_normalized_id: FxHashMap<_, _> = (self
            .product_requirements
            .iter()
            .enumerate())
        .map(|(index, requirement)| (ProductRequirement::normalize_id(&requirement.id), index))
        .collect();
        for requirement in imported_requirements {
            let normalized_id = ProductRequirement::normalize_id(&requirement.id);
            if let Some(&index) = index_by_normalized_id.get(&normalized_id) {
                self.product_requirements[index] = requirement;
            } else {
                index_by_normalized_id.insert(normalized_id, self.product_requirements.len());
                self.product_requirements.push(requirement);
            }
        }
        for characteristic in &mut self.bill.characteristics {
            for association in &mut characteristic.augmentations.requirement_associations {
                let normalized_id = ProductRequirement::normalize_id(association.id.as_str());
                let Some(&index) = index_by_normalized_id.get(&normalized_id) else { continue };
                let requirement = &self.product_requirements[index];
                association.link = requirement.link.clone().or(association.link.take());
                association.uuid = requirement.uuid.or(association.uuid);
            }
        }
        if self.product_requirements != old_requirements {
            self.record(LedgerAction::ImportRequirements {
                file: file.to_owned(),
                requirement_count: imported_count,
            });
        }
    }

    /// Fills in each association's missing link and UUID from the imported product requirements.
    pub(crate) fn fill_requirement_links(&self, augmentations: &mut Augmentations) {
        for association in &mut augmentations.requirement_associations {
            let normalized_id = ProductRequirement::normalize_id(association.id.as_str());
            if let Some(requirement) = self.product_requirements.iter().find(|requirement| {
                ProductRequirement::normalize_id(&requirement.id) == normalized_id
            }) {
                association.link = association.link.take().or_else(|| requirement.link.clone());
                association.uuid = association.uuid.or(requirement.uuid);
            }
        }
    }
}
