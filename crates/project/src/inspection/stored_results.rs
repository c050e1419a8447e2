//! A ledger together with its results store.

use std::path::{Path, PathBuf};

use hextag_diagnostic::{Action, Diagnostic, abbreviated_list};
use hextag_evaluate::{PartEvaluator, PartRecord};
use hextag_ledger::{Ledger, LookupMatch};
use hextag_mbc::{InstanceTag, InstanceUuid};
use hextag_measurement::InspectedPart;
use hextag_store::{
    PartFilter, ReadTransaction, ResultsStore, StoreChange, StoreError,
    describe_missing_serial_or_lot, edit_store, read_parts, recover_revisions, sorted_serials,
};

use super::binding::require_own_store;
use super::part_revisions::require_revision;
use super::store_file::{NewStore, store_error};
use crate::bill::Bill;
use crate::codes;
use crate::error::Error;
use crate::paths::results_store_path;
use crate::project::Project;

const MAX_LISTED_SERIALS: usize = 8;

pub(crate) struct StoredResults {
    pub bill: Bill,
    pub store: Box<dyn ResultsStore>,
    pub store_path: PathBuf,
    /// What a user should know of how the store fits the ledger.
    pub binding_warnings: Vec<Diagnostic>,
    /// It comes after `store`, so that the file is closed before it may be removed.
    _new_store: Option<NewStore>,
}

#[derive(Clone, Copy, PartialEq)]
enum MissingStore {
    TreatAsEmpty,
    Create,
}

impl Project {
    /// If there is no store yet, this is an empty one that leaves no file.
    pub(crate) fn open_results(&self, ledger: &Path) -> Result<StoredResults, Error> {
        self.open_results_with(ledger, MissingStore::TreatAsEmpty)
    }

    /// Creates the store if there is none. It is removed again if nothing is stored in it.
    pub(crate) fn open_results_for_writing(&self, ledger: &Path) -> Result<StoredResults, Error> {
        self.open_results_with(ledger, MissingStore::Create)
    }

    fn open_results_with(
        &self,
        ledger_path: &Path,
        missing_store: MissingStore,
    ) -> Result<StoredResults, Error> {
        let mut bill = self.open_ledger_bill(ledger_path)?;
        let store_path = results_store_path(ledger_path);
        self.require_store_not_left_behind(ledger_path, &bill.ledger)?;
        let mut new_store = None;
        if missing_store == MissingStore::Create {
            new_store = self.create_store_if_missing(&store_path)?;
        }
        let store = self.open_store(&store_path, &bill.ledger)?;
        if missing_store == MissingStore::Create {
            store.check_pages().map_err(|error| store_error(&store_path, error))?;
        }
        let binding_warnings = require_own_store(&store, &bill.ledger, ledger_path)?;
        recover_revisions(&store, &mut bill.ledger)
            .map_err(|error| store_error(&store_path, error))?;
        Ok(StoredResults {
            bill,
            store: Box::new(store),
            store_path,
            binding_warnings,
            _new_store: new_store,
        })
    }
}

impl StoredResults {
    pub fn ledger(&self) -> &Ledger {
        &self.bill.ledger
    }

    /// The files that no output may replace.
    pub fn input_paths(&self) -> Vec<&Path> {
        let mut paths = self.bill.input_paths();
        paths.push(&self.store_path);
        paths
    }

    /// Runs `work` on the store, and places any error of it in the store's file.
    pub fn with_store<T>(
        &self,
        work: impl FnOnce(&dyn ResultsStore) -> Result<T, StoreError>,
    ) -> Result<T, Error> {
        work(&*self.store).map_err(|error| store_error(&self.store_path, error))
    }

    pub fn with_read_transaction<T>(
        &self,
        read: impl FnOnce(&dyn ReadTransaction) -> Result<T, StoreError>,
    ) -> Result<T, Error> {
        self.with_store(|store| read(&*store.begin_read()?))
    }

    /// Makes and records the changes that `plan` gives, and returns them.
    pub fn edit(
        &self,
        plan: impl FnOnce(&dyn ReadTransaction) -> Result<Vec<StoreChange>, StoreError>,
    ) -> Result<Vec<StoreChange>, Error> {
        let changes = self.with_store(|store| edit_store(store, plan))?;
        if !changes.is_empty() {
            self.bill.project.note_write();
        }
        Ok(changes)
    }

    pub fn tag_for_uuid(&self, uuid: &str) -> String {
        tag_for_uuid(self.ledger(), uuid)
    }

    /// The UUID of the characteristic or instance that a user names.
    pub fn uuid_for_tag(&self, name: &str) -> Result<InstanceUuid, Error> {
        let [LookupMatch { characteristic, instance }] = self.ledger().find_by_identifier(name)[..]
        else {
            let message = format!("`{name}` is not the tag of one characteristic or instance");
            return Err(Error::not_found(codes::UNKNOWN_TAG, message));
        };
        let extension = match (instance, name.trim().parse::<InstanceTag>()) {
            (Some(instance), _) => instance.extension,
            // A retired instance is found as its characteristic.
            (None, Ok(tag)) if tag.base_tag == characteristic.tag => tag.extension,
            (None, _) => Default::default(),
        };
        Ok(InstanceUuid { base_uuid: characteristic.uuid, extension })
    }

    /// Whether every serial number and the lot that `filter` names have results.
    pub fn has_results_for(&self, filter: &PartFilter) -> Result<bool, Error> {
        Ok(self
            .with_read_transaction(|transaction| {
                describe_missing_serial_or_lot(transaction, filter)
            })?
            .is_none())
    }

    pub fn require_results_for(&self, filter: &PartFilter) -> Result<(), Error> {
        let Some(missing_description) = self.with_read_transaction(|transaction| {
            describe_missing_serial_or_lot(transaction, filter)
        })?
        else {
            return Ok(());
        };
        let error = Error::not_found(
            codes::NO_RESULTS,
            format!("there are no results for {missing_description}"),
        )
        .in_file(&self.store_path);
        let serials = self.with_read_transaction(sorted_serials)?;
        if serials.is_empty() {
            return Err(error.with_advice("add results first", [Action::AddResults]));
        }
        let serials = abbreviated_list(serials.iter(), MAX_LISTED_SERIALS);
        Err(error.with_advice(format!("there are results for the serial numbers {serials}"), []))
    }

    /// Gives `work` the parts, one at a time. A serial number or lot that has no results is an error.
    pub fn with_parts<T>(
        &self,
        filter: &PartFilter,
        work: impl FnOnce(&mut dyn Iterator<Item = PartRecord>) -> T,
    ) -> Result<T, Error> {
        self.require_results_for(filter)?;
        if let Some(name) = &filter.revision {
            require_revision(self.ledger(), name)?;
        }
        self.with_known_parts(filter, work)
    }

    /// Like [`Self::with_parts`], for a filter that is known to name only what the store has.
    pub fn with_known_parts<T>(
        &self,
        filter: &PartFilter,
        work: impl FnOnce(&mut dyn Iterator<Item = PartRecord>) -> T,
    ) -> Result<T, Error> {
        let evaluator = PartEvaluator::new(self.ledger());
        let at_selected_revision = |part| match &filter.revision {
            Some(name) => evaluator.record_at_revision(part, name),
            None => Some(part),
        };
        self.with_store(|store| {
            let mut first_error = None;
            let output = work(
                &mut read_parts(store, self.ledger(), filter)?
                    .map_while(|part| part.map_err(|error| first_error = Some(error)).ok())
                    .filter_map(at_selected_revision),
            );
            first_error.map_or(Ok(output), Err)
        })
    }

    /// The parts, each compared with the revision that it was made to. There is at least one.
    pub fn evaluated_parts(&self, filter: &PartFilter) -> Result<Vec<InspectedPart<'_>>, Error> {
        let evaluator = PartEvaluator::new(self.ledger());
        let mut parts: Vec<_> =
            self.with_parts(filter, |parts| parts.map(|part| evaluator.evaluate(&part)).collect())?;
        if parts.is_empty()
            && let Some(name) = &filter.revision
        {
            let message = format!("no selected part was measured against revision {name}");
            return Err(Error::not_found(codes::NO_RESULTS, message)
                .in_file(&self.store_path)
                .with_advice("look at the stored results", [Action::ListResults]));
        } else if parts.is_empty() {
            return Err(Error::not_found(codes::NO_RESULTS, "there are no results yet")
                .in_file(&self.store_path)
                .with_advice("add results first", [Action::AddResults]));
        }
        parts.iter_mut().for_each(InspectedPart::add_inspector_remarks);
        Ok(parts)
    }

    pub fn nothing_selected_error(&self) -> Error {
        Error::not_found(codes::NO_RESULTS, "no stored measurement matches the selection")
            .in_file(&self.store_path)
            .with_advice("look at the stored results", [Action::ListResults])
    }
}

/// The tag of the characteristic or instance with this UUID, or else the UUID itself.
pub(super) fn tag_for_uuid(ledger: &Ledger, uuid: &str) -> String {
    match (&ledger.find_by_identifier(uuid)[..], uuid.parse::<InstanceUuid>()) {
        ([LookupMatch { characteristic, .. }], Ok(uuid)) => {
            format!("{}{}", characteristic.tag, uuid.extension)
        }
        _ => uuid.to_owned(),
    }
}

/// A part with a row for every instance, and no measurements.
pub(crate) fn unmeasured_part<'a>(ledger: &'a Ledger, serial: &str) -> InspectedPart<'a> {
    PartEvaluator::new(ledger).evaluate(&PartRecord::new(
        serial.to_owned(),
        None,
        Vec::new(),
        Vec::new(),
        Vec::new(),
    ))
}
