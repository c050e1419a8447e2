//! Results that someone types.

use hextag_mbc::Uuid;
use hextag_measurement::{Reading};
use hextag_report::{limits, write_entries};
use hextag_table::{DecimalMark, ResultOptions, read_results};
use hextag_viewer::Progress;
use serde::Deserialize;
use serde_json::{Value, json};

use super::inside::Of;
use super::versions::Seen;
use super::{Answer, drops, results};
use crate::Error;
use crate::input::open_ledger;
use crate::report::unmeasured;
use crate::results::some_of;

/// A row for each instance that must be verified.
pub(super) fn entry(Of { ledger }: Of) -> Answer {
    let ledger = open_ledger(&ledger)?;
    let lines = unmeasured(&ledger, "").lines;
    let rows = lines.iter().filter(|line| line.is_required()).map(|line| {
        let features: Vec<_> = line.instance.features.iter().map(|it| it.name.as_str()).collect();
        json!({
            "tag": line.tag(), "uuid": line.characteristic.instance_uuid(line.instance).to_string(),
            "requirement": line.requirement().to_string(), "limits": limits(line.requirement()),
            "unit": line.requirement().unit().map(|unit| unit.name()), "features": features.join(", "),
        })
    });
    Ok(json!({ "rows": rows.collect::<Value>() }).into())
}

#[derive(Deserialize)]
struct Heading {
    serial: Option<String>,
    lot: Option<String>,
    operator: Option<String>,
    device: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct Typed {
    #[serde(flatten)]
    seen: Seen,
    given: Heading,
    /// Each instance's tag and UUID, and its result.
    values: Vec<[String; 3]>,
}

/// Nobody types a mark between thousands, so whichever stands before a digit is the decimal mark.
fn decimal_mark(values: &[[String; 3]]) -> Result<char, Error> {
    let first_with = |mark: u8| {
        let has_it = |value: &str| {
            value.as_bytes().windows(2).any(|pair| pair[0] == mark && pair[1].is_ascii_digit())
        };
        values.iter().find(|[.., value]| has_it(value)).map(|[tag, ..]| tag)
    };
    match (first_with(b'.'), first_with(b',')) {
        (Some(point), Some(comma)) => {
            let message = format!("{point} has a decimal point, and {comma} a decimal comma");
            Err(Error::new(message).help("type all the values with one of them"))
        }
        (_, Some(_)) => Ok(','),
        (_, None) => Ok('.'),
    }
}

/// A file's slips are kept and listed, but whoever is typing can mend one at once.
fn check_readable(table: &[u8], decimal: char) -> Result<(), Error> {
    let decimal = Some(if decimal == ',' { DecimalMark::Comma } else { DecimalMark::Point });
    let read = read_results(table, &ResultOptions { decimal, ..ResultOptions::default() });
    let read = read.map_err(|error| Error::new(error.message))?;
    let is_slip = |reading: &&Reading| {
        let has_range = reading.details.as_ref().is_some_and(|it| it.min.is_some());
        reading.value.is_none() && reading.reported.is_none() && !has_range
    };
    let slips = read.inspections.iter().flat_map(|it| &it.readings).filter(is_slip);
    let tags: Vec<_> =
        slips.flat_map(|it| read.subjects[it.subject].labels.first().cloned()).collect();
    if tags.is_empty() {
        return Ok(());
    }
    let message =
        format!("nothing was saved, since the result of {} cannot be read", some_of(&tags));
    Err(Error::new(message).help("type a number, a range such as 15.95 to 16.01, or OK or NOK"))
}

/// They become a file like any other, which the same reader takes in.
pub(super) fn add(Typed { seen, given, values }: Typed, progress: &Progress) -> Answer {
    let field = |given: &Option<String>| given.as_deref().unwrap_or_default().trim().to_owned();
    let [serial, lot, operator, device] =
        [&given.serial, &given.lot, &given.operator, &given.device].map(field);
    if serial.is_empty() || values.is_empty() {
        return Err(Error::new("fill in the serial number and at least one result").into());
    }
    let decimal = decimal_mark(&values)?;
    let now = hextag_ledger::Event::stamp().0;
    let (time, mut text) = (now.to_string(), Vec::new());
    let headings = ["Serial", "Lot", "Date", "Operator", "Device", "Tag", "UUID", "Result"];
    let rows = values.iter().map(|[tag, uuid, value]| {
        [&serial, &lot, &time, &operator, &device, tag, uuid, value].map(String::as_str)
    });
    let rows: Vec<_> = [headings].into_iter().chain(rows).collect();
    write_entries(&rows, &mut text).map_err(|error| Error::new(error.to_string()))?;
    check_readable(&text, decimal)?;
    let name = format!("typed-{}.csv", now.strftime("%Y%m%d-%H%M%S"));
    // The limits that the inspector saw must be those that the values are judged by.
    let (held, _) = seen.hold()?;
    let file = drops::store(Uuid::random(), &name, &text)?;
    let mut given = results::Given::default();
    given.decimal = Some(decimal);
    let answer = results::add(held.path, &[&file], given, progress);
    drops::remove(&file);
    answer
}
