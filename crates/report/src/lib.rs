//! How bills and designators are shown: terminal tables, JSON, CSV, workbooks and SVG symbols.
//!
//! This crate is internal to hextag and makes no promise of stability.

mod band;
mod blank_sheet;
mod change_sheets;
mod changes;
mod charts;
mod columns;
mod csv;
mod document;
mod entries;
mod findings;
mod forms;
mod glyphs;
mod json;
mod measurements;
mod outline;
mod parquet;
mod planned;
mod sarif;
mod sheets;
mod solids;
mod statistics;
mod study;
mod symbols;
mod terminal;
mod trace;
mod values;
mod workbook;

pub use crate::csv::write_csv;
pub use crate::parquet::write_parquet;
pub use band::PpkBand;
pub use blank_sheet::write_blank_sheet;
pub use change_sheets::ChangeSheets;
pub use changes::{ComparisonJson, write_changes};
pub use document::Medium;
pub use entries::write_entries;
pub use findings::{Checked, Failure, FileFinding, explanation};
pub use forms::{Form, InspectionPlan, ProcessReport, Report};
pub use glyphs::{GLYPHS, Glyph};
pub use json::{BillJson, CharacteristicJson, write_json};
pub use measurements::{MeasurementRow, write_measurements, write_measurements_csv};
pub use outline::Outline;
pub use planned::{PlanJson, plan_doubts, write_plan};
pub use sarif::sarif;
pub use solids::{Solid, write_glb, write_stl};
pub use statistics::{
    analysis_json, chart_json, index_text, places_of, statistics_json, write_statistics,
};
pub use study::{study_json, write_study};
pub use symbols::{designator_svg, symbols};
pub use terminal::{Table, count, first_of, limits, printable, title, write_bill};
pub use trace::{Trace, TraceRow};
pub use workbook::write_workbook;
