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

pub use bill::write_bill;
pub use changes::write_changes;
pub use measurements::write_measurements;
pub use plan::write_plan;
pub use statistics::write_statistics;
pub use study::write_study;
pub use table::TextTable;
