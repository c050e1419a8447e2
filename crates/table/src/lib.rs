//! Reads CSV files and xlsx workbooks: balloon lists, edited bills, requirements, results,
//! equipment lists and studies.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod augmentations;
mod balloons;
pub mod codes;
mod column_settings;
mod columns;
mod edits;
mod equipment;
mod grid;
mod list_layout;
mod read;
mod requirements;
mod results;
mod study;

pub use balloons::BalloonList;
pub use column_settings::{ColumnLayout, ColumnSetting, RememberedLayout, RoleSource, TableLayout};
pub use edits::{AugmentationEdit, RowLimits};
pub use equipment::read_devices;
pub use list_layout::list_role_names;
pub use read::{ResolvedTable, TableContents, TableOptions, read_table, resolve_table};
pub use results::{
    ChunkedTable, DecimalMark, ResultImportOptions, describe_result_tables, read_results,
    read_results_for_requirements, result_role_names, settled_result_layouts,
};
pub use study::{StudyTableOptions, read_study};
