//! Everything that hextag shows or exports: terminal text, JSON, CSV, workbooks, inspection forms
//! and SVG symbols. The forms need the feature `forms`, and Parquet needs the feature `parquet`.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod bill_rows;
mod bill_workbook;
mod blank_sheet;
mod change_sheets;
mod changes;
mod chart_signals;
#[cfg(feature = "forms")]
mod charts;
mod csv;
#[cfg(feature = "forms")]
mod document;
#[cfg(feature = "forms")]
mod forms;
mod html_text;
mod json;
mod limits;
mod marked_sheets;
mod measurements;
mod outline;
#[cfg(feature = "parquet")]
mod parquet;
mod part_title;
mod phrases;
mod plan_wording;
mod ppk_band;
mod precision;
mod requirement_values;
mod sheets;
mod symbols;
mod table_cell;
mod text;
mod trace;

pub use crate::csv::{write_bill_csv, write_typed_results_csv};
#[cfg(feature = "parquet")]
pub use crate::parquet::write_measurements_parquet;
pub use bill_workbook::write_bill_workbook;
pub use blank_sheet::write_blank_sheet;
pub use change_sheets::ChangeReport;
#[cfg(feature = "forms")]
pub use document::DocumentFormat;
#[cfg(feature = "forms")]
pub use forms::{InspectionPlanReport, InspectionReport, ProcessCapabilityReport, ReportForm};
pub use json::{
    BillJson, CharacteristicJson, ComparisonJson, PlanJson, analysis_json, chart_json,
    statistics_json, study_json, write_json,
};
pub use limits::format_limits;
pub use marked_sheets::{MarkedRevision, SheetPicture, write_marked_sheets};
pub use measurements::{MeasurementRow, write_measurements_csv};
pub use outline::PlanOutline;
pub use part_title::part_title;
pub use phrases::join_displayed;
pub use plan_wording::plan_warnings;
pub use ppk_band::PpkBand;
pub use precision::{format_capability_index, series_decimal_places};
pub use symbols::{designator_svg, designator_symbols};
pub use text::{
    TextTable, write_bill_text, write_changes_text, write_measurements_text, write_plan_text,
    write_statistics_text, write_study_text,
};
pub use trace::{TraceMatrix, TraceRow};
