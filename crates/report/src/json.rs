//! JSON output, with one file for each subject.

mod bill;
mod changes;
mod outline;
mod plan;
mod sarif;
mod statistics;
mod study;

use std::io::{self, Write};

use serde::Serialize;

pub use bill::{BillJson, CharacteristicJson};
pub use changes::ComparisonJson;
pub use plan::PlanJson;
pub use sarif::sarif;
pub use statistics::{analysis_json, chart_json, statistics_json};
pub use study::study_json;

pub fn write_json(value: &impl Serialize, mut out: impl Write) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut out, value)?;
    out.write_all(b"\n")
}
