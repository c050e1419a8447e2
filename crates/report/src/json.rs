//! JSON output, with one file for each subject.

mod bill;
mod changes;
mod outline;
mod plan;
mod statistics;
mod study;

use std::io::{self, BufWriter, IntoInnerError, Write};

use serde::Serialize;

pub use bill::{BillJson, CharacteristicJson};
pub use changes::ComparisonJson;
pub use plan::PlanJson;
pub use statistics::{analysis_json, chart_json, statistics_json};
pub use study::study_json;

pub fn write_json(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    // One concrete writer keeps serde's many small writes fast, and compiles each type once.
    let mut buffered_out = BufWriter::new(out);
    serde_json::to_writer_pretty(&mut buffered_out, value)?;
    buffered_out.write_all(b"\n")?;
    buffered_out.into_inner().map(drop).map_err(IntoInnerError::into_error)
}
