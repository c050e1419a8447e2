//! Calls for the Results tab. Each opens the results store only once.

use std::collections::HashMap;
use std::path::Path;

use hextag_evaluate::{PartEvaluator, group_by_lot};
use hextag_store::{PartFilter, sorted_serials};

use crate::error::Error;
use crate::inspection::imports::ResultsImport;
use crate::inspection::mappings::NameMapping;
use crate::inspection::selection::PartSelection;
use crate::inspection::summary::ResultsSummary;
use crate::project::Project;

pub struct ResultsOverview {
    pub summary: ResultsSummary,
    pub mappings: Vec<NameMapping>,
    /// The imports that have not been undone.
    pub imports: Vec<ResultsImport>,
}

pub fn results_overview(project: &Project, ledger: &Path) -> Result<ResultsOverview, Error> {
    let results = project.open_results(ledger)?;
    let summary = results.summarize(&PartFilter::default())?;
    let mut imports = results.read_imports()?;
    imports.retain(|import| import.undo_time.is_none());
    Ok(ResultsOverview { summary, mappings: results.name_mappings()?, imports })
}

/// The serial number and the lot of each stored part, in order. It reads no measurements.
pub fn stored_serials(
    project: &Project,
    ledger: &Path,
) -> Result<Vec<(String, Option<String>)>, Error> {
    project.open_results(ledger)?.with_read_transaction(|transaction| {
        let mut lots_by_serial: HashMap<String, Vec<Option<String>>> = HashMap::new();
        let mut headers = transaction.inspection_headers(None)?;
        headers.sort_by_key(|header| header.id);
        for header in headers {
            lots_by_serial.entry(header.serial.to_ascii_lowercase()).or_default().push(header.lot);
        }
        let mut parts = Vec::new();
        for serial in sorted_serials(transaction)? {
            let lots = lots_by_serial.remove(&serial.to_ascii_lowercase()).unwrap_or_default();
            for group in group_by_lot(lots, |lot| lot.as_deref()) {
                parts.push((serial.clone(), group.lot));
            }
        }
        Ok(parts)
    })
}

/// The names of the ledger's revisions, oldest first.
pub fn revision_names(project: &Project, ledger: &Path) -> Result<Vec<String>, Error> {
    let results = project.open_results(ledger)?;
    Ok(results.ledger().revision_names().into_iter().map(String::from).collect())
}

/// The name of the revision that the first selected part was made to, or else the ledger's.
pub fn revision_of_selection(
    project: &Project,
    ledger: &Path,
    selection: &PartSelection,
) -> Result<Option<String>, Error> {
    let results = project.open_results(ledger)?;
    let filter = selection.to_part_filter();
    let mut revision = results.ledger().current_revision();
    if (!filter.serials.is_empty() || filter.lot.is_some())
        && results.has_results_for(&filter)?
        && let Some(part) = results.with_parts(&filter, |parts| parts.next())?
    {
        revision = PartEvaluator::new(results.ledger()).revision_of(&part);
    }
    Ok(revision.name().map(String::from))
}

/// [`Project::map_names`] for one name, without reading every part to count what is still unmatched.
pub fn map_name(
    project: &Project,
    ledger: &Path,
    name: &str,
    tag: Option<&str>,
) -> Result<(), Error> {
    project.open_results_for_writing(ledger)?.map_names(ledger, &[(name, tag)]).map(drop)
}
