//! Measurements from tables as people save them, and from Q-DAS files.

mod cells;
mod corpus;
mod layouts;
mod qdas;
mod workbooks;

use hextag_model::{Decimal};
use hextag_measurement::{Reading, Results};
use hextag_table::{ResultOptions, TableError, read_results};

fn read(bytes: impl AsRef<[u8]>) -> Results {
    read_results(bytes.as_ref(), &ResultOptions::default()).unwrap()
}

fn read_error(bytes: impl AsRef<[u8]>) -> TableError {
    read_results(bytes.as_ref(), &ResultOptions::default()).unwrap_err()
}

/// Formats a reading's value, extremes, unit, verdict and faults, as far as it has them.
fn format_reading(reading: &Reading) -> String {
    let details = reading.details.as_deref().cloned().unwrap_or_default();
    let parts = [
        reading.value.as_ref().map(ToString::to_string),
        details.min.zip(details.max).map(|(min, max)| format!("{min}..{max}")),
        reading.unit.as_ref().map(ToString::to_string),
        reading.reported.map(|status| status.to_string()),
        details.words.map(|words| format!("'{words}'")),
        details.fault.map(|_| "fault".to_owned()),
        details.excluded.map(|_| "excluded".to_owned()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

/// Each reading as `serial tag value`.
fn list_readings(results: &Results) -> Vec<String> {
    let mut lines = Vec::new();
    for inspection in &results.inspections {
        let serial = inspection.serial.as_deref().unwrap_or("?");
        for reading in &inspection.readings {
            let subject = &results.subjects[reading.subject];
            let name =
                subject.labels.iter().chain(&subject.names).next().map_or("?", String::as_str);
            lines.push(format!("{serial} {name} {}", format_reading(reading)));
        }
    }
    lines
}

/// Each subject's limits as `lower..upper`.
fn list_limits(results: &Results) -> Vec<String> {
    let format_limit =
        |limit: Option<Decimal>| limit.map_or(String::new(), |limit| limit.to_string());
    results
        .subjects
        .iter()
        .map(|subject| subject.stated.clone().unwrap_or_default())
        .map(|stated| [stated.lower, stated.upper].map(format_limit).join(".."))
        .collect()
}
