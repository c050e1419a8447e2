//! The JSON Schemas, against the ledger and bill of every model.

use super::{corpus, files};
use crate::json_schemas::Validator;
use crate::support::Folder;

#[test]
#[ignore = "needs the corpus"]
fn every_ledger_and_bill_is_described() {
    let models = [files(&corpus().join("qif"), "qif"), files(&corpus().join("step"), "stp")];
    let validator = Validator::new();
    let ledgers = models.map(|models| {
        let paths = models.iter().map(|model| model.to_str().unwrap());
        paths.map(|model| validator.check(&Folder::new(), &["tag", model])).sum::<usize>()
    });
    assert!(ledgers[0] > 100 && ledgers[1] > 10, "{ledgers:?}");
    println!("ledgers from QIF and from STEP: {ledgers:?}");
}
