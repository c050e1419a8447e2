//! Plans, results, reports and statistics: everything that needs SQLite or the PDF writer.

pub(crate) mod add_results;
pub(crate) mod blank_sheet;
pub(crate) mod decision_rule;
pub(crate) mod equipment;
pub(crate) mod exclusions;
pub(crate) mod imports;
pub(crate) mod list_results;
pub(crate) mod lot;
mod lot_bill;
pub(crate) mod mappings;
pub(crate) mod measurement;
pub(crate) mod outline;
pub(crate) mod part_revisions;
pub(crate) mod plan;
mod printed_formats;
pub(crate) mod report;
pub(crate) mod sample;
pub(crate) mod selection;
pub(crate) mod statistics;
pub(crate) mod stored_results;
pub(crate) mod study;
pub(crate) mod summary;
pub(crate) mod values;
