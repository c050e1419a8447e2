//! Everything that hextag shows or exports: terminal text, JSON, CSV, workbooks, inspection forms,
//! SVG symbols and meshes.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod bill_rows;
mod bill_workbook;
mod blank_sheet;
mod change_sheets;
mod changes;
mod chart_signals;
mod charts;
mod csv;
mod document;
mod findings;
mod forms;
mod glyphs;
mod json;
mod limits;
mod measurements;
mod outline;
mod parquet;
mod part_title;
mod phrases;
mod plan_wording;
mod ppk_band;
mod precision;
mod printable;
mod requirement_values;
mod sheets;
mod solids;
mod symbols;
mod table_cell;
mod text;
mod trace;

pub use crate::csv::{write_csv, write_entries};
pub use crate::parquet::write_parquet;
pub use bill_workbook::write_workbook;
pub use blank_sheet::write_blank_sheet;
pub use change_sheets::ChangeSheets;
pub use document::Medium;
pub use findings::{Checked, Failure, FileFinding};
pub use forms::{Form, InspectionPlan, ProcessReport, Report};
pub use glyphs::{GLYPHS, Glyph};
pub use json::{
    BillJson, CharacteristicJson, ComparisonJson, PlanJson, analysis_json, chart_json, sarif,
    statistics_json, study_json, write_json,
};
pub use limits::limits;
pub use measurements::{MeasurementRow, write_measurements_csv};
pub use outline::Outline;
pub use part_title::title;
pub use phrases::{count, first_of};
pub use plan_wording::plan_doubts;
pub use ppk_band::PpkBand;
pub use precision::{index_text, places_of};
pub use printable::printable;
pub use solids::{Solid, write_glb, write_stl};
pub use symbols::{designator_svg, symbols};
pub use text::{
    Table, explanation, write_bill, write_changes, write_measurements, write_plan,
    write_statistics, write_study,
};
pub use trace::{Trace, TraceRow};
