//! Says who measured a value and when, wherever that differs from the rest of its part.

use crate::inspected::InspectedPart;
use crate::results::Traceability;

fn operator_and_date(traceability: &Traceability) -> (Option<&str>, Option<&str>) {
    let date = traceability.time.as_deref().map(|time| time.get(..10).unwrap_or(time));
    (traceability.operator.as_deref(), date)
}

impl InspectedPart<'_> {
    /// Adds a remark to each result that has another inspector or date than the part as a whole.
    pub fn add_inspector_remarks(&mut self) {
        let of_part = operator_and_date(&self.traceability);
        for result in &mut self.instance_results {
            let mut remarks = Vec::new();
            for measurement in &result.measurements {
                let remark = match operator_and_date(&measurement.details.traceability) {
                    of_value if of_value == of_part => continue,
                    (Some(operator), Some(date)) => format!("measured by {operator} on {date}"),
                    (Some(operator), None) => format!("measured by {operator}"),
                    (None, Some(date)) if of_part.0.is_none() => format!("measured on {date}"),
                    (None, Some(date)) => format!("measured on {date}, inspector not stated"),
                    (None, None) => "inspector and date not stated".to_owned(),
                };
                if !remarks.contains(&remark) {
                    remarks.push(remark);
                }
            }
            if !remarks.is_empty() {
                remarks.extend(result.remark.take());
                result.remark = Some(remarks.join("; "));
            }
        }
    }
}
