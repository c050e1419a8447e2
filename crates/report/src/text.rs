//! Text for the terminal, with one file for each subject. Nothing else in this crate depends on it.

mod bill;
mod changes;
mod measurements;
mod outline;
mod plan;
mod statistics;
mod study;
mod table;
mod trace;

pub use bill::write_bill_text;
pub use changes::write_changes_text;
pub use measurements::write_measurements_text;
pub use plan::write_plan_text;
pub use statistics::write_statistics_text;
pub use study::write_study_text;
pub use table::TextTable;
