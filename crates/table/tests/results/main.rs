//! Measurements from tables as people save them.

mod cells;
mod chunks;
mod corpus;
mod layouts;
mod workbooks;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_measurement::{ReportedMeasurement, ReportedResults};
use hextag_model::Decimal;
use hextag_table::{ResultImportOptions, read_results};

fn read(bytes: impl AsRef<[u8]>) -> ReportedResults {
    read_results(bytes.as_ref(), &ResultImportOptions::default()).unwrap()
}

fn read_error(bytes: impl AsRef<[u8]>) -> Diagnostic {
    read_results(bytes.as_ref(), &ResultImportOptions::default()).unwrap_err()
}

fn actions(diagnostic: &Diagnostic) -> &[Action] {
    &diagnostic.advice().unwrap().actions
}

/// Formats a reading's value, extremes, unit, verdict and faults. Missing ones are left out.
fn format_reading(reading: &ReportedMeasurement) -> String {
    let details = reading.details.as_deref().cloned().unwrap_or_default();
    let parts = [
        reading.value.as_ref().map(ToString::to_string),
        details.min.zip(details.max).map(|(min, max)| format!("{min}..{max}")),
        reading.unit.as_ref().map(ToString::to_string),
        reading.reported_status.map(|status| status.to_string()),
        details.text_result.map(|words| format!("'{words}'")),
        details.read_error.map(|_| "fault".to_owned()),
        details.exclusion_reason.map(|_| "excluded".to_owned()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

/// Each reading as `serial tag value`.
fn list_readings(results: &ReportedResults) -> Vec<String> {
    let mut lines = Vec::new();
    for inspection in &results.inspections {
        let serial = inspection.serial.as_deref().unwrap_or("?");
        for reading in &inspection.measurements {
            let item = &results.items[reading.item_index];
            let name =
                item.balloon_labels.iter().chain(&item.names).next().map_or("?", String::as_str);
            lines.push(format!("{serial} {name} {}", format_reading(reading)));
        }
    }
    lines
}

/// Each item's limits as `lower..upper`.
fn list_limits(results: &ReportedResults) -> Vec<String> {
    let format_limit =
        |limit: Option<Decimal>| limit.map_or(String::new(), |limit| limit.to_string());
    results
        .items
        .iter()
        .map(|item| item.stated_limits.clone().unwrap_or_default())
        .map(|limits| [limits.lower, limits.upper].map(format_limit).join(".."))
        .collect()
}
