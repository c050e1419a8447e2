//! Saying which size gives a tolerance at Ⓜ or Ⓛ its bonus.

use std::path::Path;

use hextag_ledger::InstanceSelection;
use hextag_model as model;

use super::edited::{EditedCharacteristic, require_tag_or_uuid};
use crate::codes;
use crate::designator::Designator;
use crate::error::Error;
use crate::ledger_guard::LedgerEditor;
use crate::project::Project;
use crate::values::public_enum;

public_enum! {
    /// Which way a feature of size departs from its maximum material condition.
    MaterialSide mirrors model::MaterialSide {
        /// A hole or a slot, which has the most material at its lower limit.
        Internal = "internal" => model::MaterialSide::Internal,
        /// A pin or a tab, which has the most material at its upper limit.
        External = "external" => model::MaterialSide::External,
    }
}

impl Project {
    /// Ties a geometric tolerance at Ⓜ or Ⓛ to the size that gives it its bonus. This also applies
    /// to the values that are stored already, and the warnings name the parts whose verdict changes.
    ///
    /// Either tag may name one instance. `material_side` may be left out if the model shows it.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// let ledger = "flange.hextag.json";
    /// project.add_requirement(ledger, &hextag::NewRequirement::new("⌀10 +0.2/0"))?;
    /// project.add_requirement(ledger, &hextag::NewRequirement::new("⌖ ⌀0.2 Ⓜ A B"))?;
    ///
    /// let side = Some(hextag::MaterialSide::Internal);
    /// let edited = project.tie_to_size(ledger, "PC007", "PC006", side, "the same hole")?;
    /// assert_eq!(edited.after().instances().next().unwrap().tied_size_tags(), ["PC006"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn tie_to_size(
        &self,
        ledger: impl AsRef<Path>,
        tag: &str,
        size_tag: &str,
        material_side: Option<MaterialSide>,
        reason: &str,
    ) -> Result<EditedCharacteristic, Error> {
        let (designator, size) = (Designator::parse(tag)?, Designator::parse(size_tag)?);
        self.edit_characteristic(ledger.as_ref(), &designator, |editor| {
            editor.tie_to_size(&designator, &size, material_side, reason)
        })
    }

    /// Removes a tie that [`Self::tie_to_size`] made.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// let ledger = "flange.hextag.json";
    /// project.tie_to_size(ledger, "PC005", "PC004", None, "the same holes")?;
    /// let edited = project.untie_from_size(ledger, "PC005", "the model shows it")?;
    /// assert!(edited.after().instances().all(|hole| hole.tied_size_tags().is_empty()));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn untie_from_size(
        &self,
        ledger: impl AsRef<Path>,
        tag: &str,
        reason: &str,
    ) -> Result<EditedCharacteristic, Error> {
        let designator = Designator::parse(tag)?;
        self.edit_characteristic(ledger.as_ref(), &designator, |editor| {
            editor.untie_from_size(&designator, reason)
        })
    }
}

impl LedgerEditor<'_> {
    pub fn tie_to_size(
        &mut self,
        tolerance: &Designator,
        size: &Designator,
        material_side: Option<MaterialSide>,
        reason: &str,
    ) -> Result<EditedCharacteristic, Error> {
        if let Some(part) = &size.parsed.part_number
            && part != self.ledger.bill.part.key()
        {
            let message = format!("the size is on part {part}, and the tolerance is not");
            return Err(Error::invalid_request(codes::UNKNOWN_PART, message));
        }
        let (tolerance, size) = (self.select_instances(tolerance)?, self.select_instances(size)?);
        let before = self.ledger.bill.characteristics[tolerance.index].clone();
        let tie = |editor: &mut Self| {
            (editor.ledger.tie_to_size(tolerance, size, material_side.map(Into::into), reason))
                .map_err(|refusal| Error::refused(editor.path, refusal))
        };
        let (warning, mut warnings) = self.with_verdict_changes(tie, &|_| false)?;
        let after = self.ledger.bill.characteristics[tolerance.index].clone();
        warnings.splice(0..0, warning);
        Ok(EditedCharacteristic { before, after, history_event: None, warnings })
    }

    pub fn untie_from_size(
        &mut self,
        tolerance: &Designator,
        reason: &str,
    ) -> Result<EditedCharacteristic, Error> {
        let tolerance = self.select_instances(tolerance)?;
        let before = self.ledger.bill.characteristics[tolerance.index].clone();
        let untie = |editor: &mut Self| {
            (editor.ledger.untie_from_size(tolerance, reason))
                .map_err(|refusal| Error::refused(editor.path, refusal))
        };
        let ((), warnings) = self.with_verdict_changes(untie, &|_| false)?;
        let after = self.ledger.bill.characteristics[tolerance.index].clone();
        Ok(EditedCharacteristic { before, after, history_event: None, warnings })
    }

    fn select_instances(&self, designator: &Designator) -> Result<InstanceSelection, Error> {
        let tag_or_uuid = require_tag_or_uuid(designator)?;
        let index = self.characteristic_index(tag_or_uuid)?;
        Ok(InstanceSelection { index, extension: tag_or_uuid.extension() })
    }
}
