//! Plans, results, reports and statistics: everything that needs SQLite or the PDF writer.

pub(crate) mod add_results;
mod added_files;
pub(crate) mod binding;
pub(crate) mod blank_sheet;
pub(crate) mod equipment;
pub(crate) mod exclusions;
pub(crate) mod imports;
pub(crate) mod list_results;
pub(crate) mod lot;
pub(crate) mod mappings;
pub(crate) mod measurement;
pub(crate) mod outline;
pub(crate) mod overrules;
pub(crate) mod plan;
mod printed_formats;
mod replacement_reasons;
pub(crate) mod report;
pub(crate) mod results_history;
pub(crate) mod sample;
pub(crate) mod selection;
pub(crate) mod statistics;
mod store_file;
pub(crate) mod stored_results;
pub(crate) mod study;
pub(crate) mod summary;
mod undecided;
pub(crate) mod values;
