//! Tests the contract of `ResultsStore`, and the code that uses that trait, on the SQLite store.

mod concurrency;
mod contract;
mod formats;
mod history;
mod importing;

use std::path::PathBuf;

use hextag_evaluate::{NameMapping, PartRecord, UnmatchedReason};
use hextag_ledger::{Ledger, ModelFile, Numbering};
use hextag_measurement::{Inspection, MeasuredItem, ReportedMeasurement, ReportedResults};
use hextag_model::{
    Annotation, CharacteristicKind, Control, Decimal, Dimension, Model, Requirement, Tolerance,
    Unit,
};
use tempfile::TempDir;

use crate::{
    ImportOutcome, Importer, PartFilter, ResultsFile, ResultsStore, SqliteStore, read_parts,
};

/// A store's file in a temporary folder. Each connection to it stands for one process.
struct StoreFile(TempDir);

impl StoreFile {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self) -> PathBuf {
        self.0.path().join("part.results.db")
    }

    fn connect(&self) -> SqliteStore {
        SqliteStore::create(&self.path()).unwrap()
    }
}

fn decimal(text: &str) -> Decimal {
    text.parse().unwrap()
}

/// A ledger with a diameter of 9.9 to 10.1 mm under each of these names.
fn ledger_with(names: &[&str]) -> Ledger {
    let limits = Tolerance::Limits { lower: Some(decimal("9.9")), upper: Some(decimal("10.1")) };
    let dimension = Dimension::new(Unit::from_name("mm").unwrap(), None, Some(limits));
    let requirement =
        Requirement::new(CharacteristicKind::Diameter, Control::Dimension(Box::new(dimension)));
    let mut model = Model::default();
    for &name in names {
        let mut annotation =
            Annotation::new(name.to_owned(), 1, vec![requirement.clone()], Vec::new());
        annotation.name = Some(name.to_owned());
        model.annotations.push(annotation);
    }
    Ledger::from_model(model, ModelFile::default(), Numbering::default())
}

fn uuid_of(ledger: &Ledger, name: &str) -> String {
    let mut characteristics = ledger.bill.characteristics.iter();
    let characteristic = characteristics
        .find(|characteristic| characteristic.facets[0].name.as_deref() == Some(name))
        .unwrap();
    characteristic.instance_uuid(&characteristic.instances[0]).to_string()
}

fn mapping(name: &str, target: &str) -> NameMapping {
    NameMapping { name: name.to_owned(), target_uuid: target.to_owned() }
}

/// A file with one inspection, which has a value for each named item.
fn results_file(path: &str, serial: &str, values: &[(&str, &str)]) -> ResultsFile {
    let mut results = ReportedResults::default();
    let mut inspection = Inspection { serial: Some(serial.to_owned()), ..Inspection::default() };
    for (index, &(name, value)) in values.iter().enumerate() {
        results
            .items
            .push(MeasuredItem { names: vec![name.to_owned()], ..MeasuredItem::default() });
        inspection.measurements.push(ReportedMeasurement {
            item_index: index,
            value: Some(decimal(value)),
            ..ReportedMeasurement::default()
        });
    }
    results.inspections.push(inspection);
    ResultsFile {
        path: path.to_owned(),
        sha256: format!("{path} {serial} {values:?}"),
        file_stem: path.to_owned(),
        results,
        ..ResultsFile::default()
    }
}

fn import(store: &dyn ResultsStore, ledger: &Ledger, file: ResultsFile) -> ImportOutcome {
    Importer::new(store, ledger).unwrap().import(&[file]).unwrap().remove(0)
}

fn all_parts(store: &dyn ResultsStore) -> Vec<PartRecord> {
    let ledger = Ledger::empty(Default::default());
    read_parts(store, &ledger, &PartFilter::default()).unwrap().map(Result::unwrap).collect()
}

/// The instance that each stored measurement is matched to.
fn matched_uuids(store: &dyn ResultsStore) -> Vec<Option<String>> {
    let parts = all_parts(store);
    let measurements = parts.iter().flat_map(|part| &part.measurements);
    measurements.map(|measurement| measurement.instance_uuid().map(String::from)).collect()
}
