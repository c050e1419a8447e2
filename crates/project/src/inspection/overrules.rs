//! A person's decision to set aside what keeps a part or a value from passing.

use std::path::Path;

use hextag_diagnostic::Action;
use hextag_evaluate::{MeasurementRecord, PartEvaluator, PartRecord};
use hextag_ledger::HistoryEvent;
use hextag_mbc::InstanceUuid;
use hextag_measurement::{Verdict, VerdictNote};
use hextag_store::{PartReader, StoreChange, StoredOverrule};
use serde::Serialize;

use super::selection::PartSelection;
use super::stored_results::StoredResults;
use crate::codes;
use crate::error::{Error, ErrorKind};
use crate::project::Project;
use crate::render::ToJson;

/// A decision to set aside a part's holds, or what a results file says against one of its values.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Overrule {
    /// The part's serial number.
    pub serial: String,
    /// The part's lot.
    pub lot: Option<String>,
    /// The tag or instance tag whose values it is about. `None` for the part's holds.
    pub tag: Option<String>,
    /// The UUID of that characteristic or instance.
    pub uuid: Option<String>,
    /// Why it was overruled. Reports print this.
    pub reason: String,
    /// When it was overruled, in ISO 8601.
    pub time: String,
    /// Who overruled it.
    pub user: Option<String>,
}

impl ToJson for Overrule {
    fn as_json(&self) -> impl Serialize {
        let Self { serial, lot, tag, uuid, reason, time, user } = self;
        serde_json::json!({
            "serial": serial, "lot": lot, "tag": tag, "uuid": uuid,
            "reason": reason, "time": time, "user": user,
        })
    }
}

impl Project {
    /// Sets aside what the results files say against the values of `tags`, or with no tags, the
    /// holds of the selected serial numbers.
    ///
    /// It covers only the files that are stored now, and never passes a value that is outside the
    /// ledger's limits. If any part of it would change nothing, all of it is refused.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// std::fs::write(folder.path().join("cmm.csv"), "Serial,Tag,Value,Status\n7,PC002,88.05,NOK\n")?;
    /// project.add_results("flange.hextag.json", &["cmm.csv"], &Default::default())?;
    /// let (part, tags) = (hextag::PartSelection::serial("7"), ["PC002".to_owned()]);
    ///
    /// project.overrule("flange.hextag.json", &part, &tags, "the CMM program has old limits")?;
    /// assert_eq!(project.results_summary("flange.hextag.json", &part)?.parts[0].passed_count, 1);
    /// assert_eq!(project.overrules("flange.hextag.json")?.len(), 1);
    ///
    /// project.remove_overrules("flange.hextag.json", &part, &tags)?;
    /// assert_eq!(project.results_summary("flange.hextag.json", &part)?.parts[0].passed_count, 0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn overrule(
        &self,
        ledger: impl AsRef<Path>,
        parts: &PartSelection,
        tags: &[String],
        reason: &str,
    ) -> Result<(), Error> {
        let results = self.open_results(ledger.as_ref())?;
        let filter = parts.to_part_filter();
        if filter.serials.is_empty() {
            let message = "an overrule needs a serial number";
            return Err(Error::invalid_request(codes::SERIAL_NEEDED, message)
                .with_advice("choose the part", [Action::SetSerial]));
        }
        if reason.trim().is_empty() {
            return Err(Error::invalid_request(codes::REASON_NEEDED, "an overrule needs a reason")
                .with_advice("give the reason, which reports will print", [Action::SetReason]));
        }
        results.require_results_for(&filter)?;
        let mut overrules = Vec::new();
        for serial in &filter.serials {
            for overrule in
                results.plan_overrules(serial, filter.lot.as_deref(), tags, reason.trim())?
            {
                if !overrules.contains(&overrule) {
                    overrules.push(overrule);
                }
            }
        }
        results.edit(|_| Ok(overrules.into_iter().map(StoreChange::Overrule).collect())).map(drop)
    }

    /// Undoes [`Self::overrule`] with the same parts and tags. The history keeps both.
    pub fn remove_overrules(
        &self,
        ledger: impl AsRef<Path>,
        parts: &PartSelection,
        tags: &[String],
    ) -> Result<(), Error> {
        let results = self.open_results(ledger.as_ref())?;
        let mut target_tags = Vec::new();
        for tag in tags {
            target_tags.push(results.tag_for_uuid(&results.uuid_for_tag(tag)?.to_string()));
        }
        let filter = parts.to_part_filter();
        let is_selected = |overrule: &StoredOverrule| {
            let is_target = match &overrule.target_uuid {
                Some(uuid) => target_tags.contains(&results.tag_for_uuid(uuid)),
                None => tags.is_empty(),
            };
            let lots = filter.lot.as_ref().zip(overrule.lot.as_ref());
            is_target
                && lots.is_none_or(|(selected_lot, lot)| selected_lot.eq_ignore_ascii_case(lot))
                && filter.serials.iter().any(|serial| serial.eq_ignore_ascii_case(&overrule.serial))
        };
        let changes = results.edit(|transaction| {
            let overrules = transaction.overrules()?.into_iter().filter(is_selected);
            Ok(overrules.map(StoreChange::RemoveOverrule).collect())
        })?;
        if changes.is_empty() {
            return Err(Error::not_found(codes::UNKNOWN_OVERRULE, "there is no such overrule")
                .in_file(&results.store_path));
        }
        Ok(())
    }

    /// The overrules in a ledger's results store.
    pub fn overrules(&self, ledger: impl AsRef<Path>) -> Result<Vec<Overrule>, Error> {
        let results = self.open_results(ledger.as_ref())?;
        let mut overrules = Vec::new();
        for stored in results.with_read_transaction(|transaction| transaction.overrules())? {
            overrules.push(results.public_overrule(&stored.serial, &stored.lot, &(&stored).into()));
        }
        Ok(overrules)
    }
}

impl StoredResults {
    pub(super) fn public_overrule(
        &self,
        serial: &str,
        lot: &Option<String>,
        overrule: &hextag_measurement::Overrule,
    ) -> Overrule {
        let hextag_measurement::Overrule { target_uuid: uuid, reason, time, user, .. } =
            overrule.clone();
        let tag = uuid.as_deref().map(|uuid| self.tag_for_uuid(uuid));
        Overrule { serial: serial.to_owned(), lot: lot.clone(), tag, uuid, reason, time, user }
    }

    /// The overrules to store for one part. Each of them changes something.
    fn plan_overrules(
        &self,
        serial: &str,
        lot: Option<&str>,
        tags: &[String],
        reason: &str,
    ) -> Result<Vec<StoredOverrule>, Error> {
        let evaluator = PartEvaluator::new(self.ledger());
        let part = self.read_one_part(serial, lot, &[])?;
        let (time, user) = HistoryEvent::current_time_and_user();
        let import_ids = part.inspections.iter().map(|inspection| inspection.import_id);
        let of_holds = StoredOverrule {
            serial: serial.to_owned(),
            lot: part.lot.clone(),
            target_uuid: None,
            last_import_id: import_ids.max().unwrap_or_default(),
            reason: reason.to_owned(),
            time: time.to_string(),
            user,
        };
        if tags.is_empty() {
            if evaluator.evaluate(&part).holds.is_empty() {
                let message = format!("serial number {serial} has no hold to overrule");
                return Err(nothing_to_overrule(message)
                    .with_advice("to overrule what a file says of a value, name its tag", []));
            }
            return Ok(vec![of_holds]);
        }

        let mut overrules = Vec::new();
        for tag in tags {
            let target = self.uuid_for_tag(tag)?;
            let before = counted_measurements(&part, target, &evaluator);
            // A measurement keeps the UUID that its characteristic had when it was stored.
            let mut of_tag = Vec::new();
            for stored_uuid in before.iter().filter_map(|measurement| measurement.instance_uuid()) {
                let Ok(InstanceUuid { base_uuid, .. }) = stored_uuid.parse() else { continue };
                let target_uuid = Some(InstanceUuid { base_uuid, ..target }.to_string());
                of_tag.push(StoredOverrule { target_uuid, ..of_holds.clone() });
            }
            let overruled_part = self.read_one_part(serial, lot, &of_tag)?;
            let after = counted_measurements(&overruled_part, target, &evaluator);
            let mut pairs = before.iter().zip(&after);
            if pairs.all(|(old, new)| old.evaluated.verdict == new.evaluated.verdict) {
                return Err(value_refusal(&format!("{tag} of serial number {serial}"), &before));
            }
            overrules.append(&mut of_tag);
        }
        Ok(overrules)
    }

    /// The part as it would be with these overrules too.
    fn read_one_part(
        &self,
        serial: &str,
        lot: Option<&str>,
        overrules: &[StoredOverrule],
    ) -> Result<PartRecord, Error> {
        let parts = self.with_store(|store| {
            let mut reader = PartReader::new(store, self.ledger())?;
            overrules.iter().for_each(|overrule| reader.apply_overrule(overrule.clone()));
            reader.parts_with_serial(serial, lot)
        })?;
        let Ok([part]) = <[PartRecord; 1]>::try_from(parts) else {
            let message = format!("serial number {serial} is in several lots");
            return Err(Error::invalid_request(codes::SERIAL_NEEDED, message)
                .with_advice("choose the lot too", [Action::SetLot]));
        };
        Ok(part)
    }
}

fn counted_measurements<'a>(
    part: &'a PartRecord,
    target: InstanceUuid,
    evaluator: &PartEvaluator,
) -> Vec<&'a MeasurementRecord> {
    let is_target = |measurement: &&MeasurementRecord| {
        let identity = evaluator.instance_identity_for(&measurement.item);
        let uuid = identity.and_then(|identity| identity.uuid.parse::<InstanceUuid>().ok());
        measurement.counts_toward_verdict
            && uuid.is_some_and(|uuid| {
                uuid == target || target.extension.is_empty() && uuid.base_uuid == target.base_uuid
            })
    };
    part.measurements.iter().filter(is_target).collect()
}

fn nothing_to_overrule(message: String) -> Error {
    Error::new(ErrorKind::Refused, codes::NOTHING_TO_OVERRULE, message)
}

/// Says why overruling these measurements would change nothing.
fn value_refusal(subject: &str, measurements: &[&MeasurementRecord]) -> Error {
    let evaluations = measurements.iter().map(|measurement| &measurement.evaluated);
    let Some(worst) = evaluations.max_by_key(|evaluation| evaluation.verdict) else {
        return nothing_to_overrule(format!("{subject} has not been measured"));
    };
    let cause = match (worst.verdict, &worst.note) {
        (Verdict::Pass, Some(VerdictNote::Overruled(overrule))) => {
            return nothing_to_overrule(format!("{subject} was already {overrule}"));
        }
        (Verdict::Pass, _) => return nothing_to_overrule(format!("{subject} passes already")),
        (Verdict::Fail, Some(VerdictNote::FailureFromFile)) => {
            "nothing but its file's verdict says whether it conforms".to_owned()
        }
        (Verdict::Fail, _) if worst.value.is_none() && worst.details.max.is_none() => {
            "its result is a failure".to_owned()
        }
        (Verdict::Fail, _) => "it is outside the ledger's limits".to_owned(),
        (Verdict::NoVerdict, _) => worst.note_text().unwrap_or_default(),
    };
    nothing_to_overrule(format!("an overrule cannot pass {subject}: {cause}")).with_advice(
        "measure it again; an overrule only sets aside what a file says against a value that is within the ledger's limits",
        [],
    )
}
