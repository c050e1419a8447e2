//! Leaving parts or values out of statistics. It changes no verdict.

use std::path::Path;

use hextag_diagnostic::Action;
use hextag_store::{StoredExclusion, change_exclusions};

use super::selection::PartSelection;
use super::stored_results::StoredResults;
use crate::codes;
use crate::error::Error;
use crate::project::Project;

/// A part, or some of its values, that statistics leave out.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Exclusion {
    /// The part's serial number.
    pub serial: String,
    /// The part's lot, if the exclusion is only for that lot.
    pub lot: Option<String>,
    /// The tag or instance tag whose values are left out. `None` for the whole part.
    pub tag: Option<String>,
    /// The UUID of that characteristic or instance.
    pub uuid: Option<String>,
    /// Why it is left out.
    pub reason: String,
    /// When it was excluded, in ISO 8601.
    pub time: String,
    /// Who excluded it.
    pub user: Option<String>,
}

impl Project {
    /// Leaves the selected serial numbers out of statistics: their values of `tags`, or with none, all their values.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// # project.add_results("flange.hextag.json", &["flange-results.qif"], &Default::default())?;
    /// let part = hextag::PartSelection::serial("1002");
    /// project.exclude_from_statistics("flange.hextag.json", &part, &["PC004.2".into()], "drill broke")?;
    /// assert_eq!(project.exclusions("flange.hextag.json")?[0].reason, "drill broke");
    ///
    /// project.remove_exclusions("flange.hextag.json", &part, &["PC004.2".into()])?;
    /// assert!(project.exclusions("flange.hextag.json")?.is_empty());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn exclude_from_statistics(
        &self,
        ledger: impl AsRef<Path>,
        parts: &PartSelection,
        tags: &[String],
        reason: &str,
    ) -> Result<(), Error> {
        let results = self.open_results(ledger.as_ref())?;
        if parts.serials.is_empty() {
            return Err(Error::invalid_request(
                codes::SERIAL_NEEDED,
                "an exclusion needs a serial number",
            )
            .with_advice("choose the part", [Action::SetSerial]));
        }
        if reason.trim().is_empty() {
            return Err(Error::invalid_request(
                codes::REASON_NEEDED,
                "an exclusion needs a reason",
            )
            .with_advice("give the reason for excluding it", [Action::SetReason]));
        }
        results.require_results_for(&parts.to_part_filter())?;
        results.replace_exclusions(parts, tags, reason.trim()).map(drop)
    }

    /// Undoes [`Self::exclude_from_statistics`] with the same parts and tags.
    pub fn remove_exclusions(
        &self,
        ledger: impl AsRef<Path>,
        parts: &PartSelection,
        tags: &[String],
    ) -> Result<(), Error> {
        let results = self.open_results(ledger.as_ref())?;
        if results.replace_exclusions(parts, tags, "")? == 0 {
            return Err(Error::not_found(codes::UNKNOWN_EXCLUSION, "there is no such exclusion")
                .in_file(&results.store_path));
        }
        Ok(())
    }

    /// The exclusions in a ledger's results store.
    pub fn exclusions(&self, ledger: impl AsRef<Path>) -> Result<Vec<Exclusion>, Error> {
        let results = self.open_results(ledger.as_ref())?;
        let as_public =
            |StoredExclusion { serial, lot, target_uuid: target, reason, time, user }| {
                let tag = target.as_deref().map(|uuid| results.tag_for_uuid(uuid));
                Exclusion { serial, lot, tag, uuid: target, reason, time, user }
            };
        Ok(results
            .with_read_transaction(|transaction| transaction.exclusions())?
            .into_iter()
            .map(as_public)
            .collect())
    }
}

impl StoredResults {
    /// An empty reason removes the exclusions. Returns how many there were before.
    fn replace_exclusions(
        &self,
        parts: &PartSelection,
        tags: &[String],
        reason: &str,
    ) -> Result<usize, Error> {
        let mut target_uuids = Vec::new();
        for tag in tags {
            target_uuids.push(Some(self.uuid_for_tag(tag)?.to_string()));
        }
        if target_uuids.is_empty() {
            target_uuids.push(None);
        }
        let mut exclusions = Vec::new();
        for serial in parts.to_part_filter().serials {
            for target in &target_uuids {
                exclusions.push(StoredExclusion {
                    serial: serial.clone(),
                    lot: parts.lot.clone(),
                    target_uuid: target.clone(),
                    reason: reason.to_owned(),
                    ..StoredExclusion::default()
                });
            }
        }
        let removed_count = self.with_store(|store| change_exclusions(store, &exclusions))?;
        if removed_count > 0 || !reason.is_empty() {
            self.bill.project.note_write();
        }
        Ok(removed_count)
    }
}
