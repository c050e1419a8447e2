//! Turns a Q-DAS file's parts, characteristics and values into results.

use hextag_diagnostic::{Action, Diagnostic};
use hextag_ingest::{
    DateOrder, InspectionKey, ResultsCollector, Timestamp, check_file_size, decode_text,
    known_or_custom_unit, quoted,
};
use hextag_measurement::{
    MeasuredItem, ReportedMeasurement, ReportedResults, ReportedStatus, StatedLimits,
};
use hextag_model::Decimal;

use crate::codes;
use crate::keys::{self, LimitKeys};
use crate::lines::{self, Characteristic, KFieldRecord, QdasFile};

/// Whether a file looks like Q-DAS. A file with descriptions starts with a K-field. A file of
/// values alone starts with a number and one of the format's separators.
pub fn is_qdas(bytes: &[u8]) -> bool {
    let head: Vec<u8> =
        bytes.iter().take(200).copied().filter(|byte| (1..0x80).contains(byte)).collect();
    let head = String::from_utf8_lossy(&head);
    let first_line = head.trim_start().lines().next().unwrap_or_default();
    let starts_with_k_field = lines::parse_k_field(first_line).is_some()
        && (!first_line.contains([';', '\t']) || first_line.starts_with("K0100"));
    starts_with_k_field
        || first_line
            .split_once(['\u{F}', '\u{14}'])
            .is_some_and(|(value, _)| parse_number(value.trim()).is_some())
}

/// Reads a Q-DAS file's measurements. `date_order` applies to dates that are written with slashes.
pub fn read_qdas(
    bytes: &[u8],
    date_order: Option<DateOrder>,
) -> Result<ReportedResults, Diagnostic> {
    check_file_size(bytes)?;
    let text = decode_text(bytes)?;
    let file = QdasFile::parse(&text)?;
    let mut collector = ResultsCollector::default();
    for characteristic in file.characteristic_by_index.values() {
        collect_values(&file, characteristic, date_order, &mut collector)?;
    }
    collector.finish().ok_or_else(|| {
        let message = "this Q-DAS file describes characteristics, but has no measured values";
        Diagnostic::error(codes::NO_VALUES, message)
    })
}

fn collect_values<'a>(
    file: &QdasFile<'a>,
    characteristic: &Characteristic<'a>,
    date_order: Option<DateOrder>,
    collector: &mut ResultsCollector,
) -> Result<(), Diagnostic> {
    let part_field = |key| file.part_field(characteristic, key).map(str::to_owned);
    let time_of = |record: &KFieldRecord| {
        record
            .get(keys::TIME)
            .map(|text| parse_time(text, record.line_number, date_order))
            .transpose()
    };
    let part_number_or_name = part_field(keys::PART_NUMBER).or(part_field(keys::PART_NAME));
    let first_value_records = file.value_records_of_first_characteristic(characteristic);
    let mut item_index = None;
    for (value_index, record) in characteristic.value_records.iter().enumerate() {
        let Some(mut measurement) = build_measurement(file, characteristic, record) else {
            continue;
        };
        measurement.item_index = match item_index {
            Some(index) => index,
            None => {
                let item = MeasuredItem {
                    part_number_or_name: part_number_or_name.clone(),
                    ..build_measured_item(file, characteristic)?
                };
                *item_index.insert(collector.find_or_add_item(item))
            }
        };
        // Writers often give the serial number only with a piece's first value.
        let record_serial = serial_number(record);
        let first_record = first_value_records
            .map(|values| &values[value_index])
            .filter(|first| record_serial.is_none() || record_serial == serial_number(first))
            .unwrap_or(record);
        let start_time = time_of(first_record)?;
        let record_time = time_of(record)?;
        if record_time != start_time {
            measurement.details_mut().traceability.time = record_time;
        }
        let serial = serial_number(first_record);
        let lot = record.identifier(keys::BATCH).or(first_record.identifier(keys::BATCH));
        let inspection_key = InspectionKey {
            part_number_or_name: part_number_or_name.clone(),
            serial: serial.map(str::to_owned),
            lot: lot.map(str::to_owned),
            revision: part_field(keys::REVISION),
            time: start_time,
            position_in_file: if serial.is_some() { 0 } else { value_index },
        };
        collector.part_mut().name = part_field(keys::PART_NAME);
        collector.add_measurement(inspection_key, measurement, None);
    }
    Ok(())
}

fn serial_number<'a>(record: &KFieldRecord<'a>) -> Option<&'a str> {
    keys::SERIAL_NUMBERS.into_iter().find_map(|key| record.identifier(key))
}

/// The format has no thousands mark, so a comma is a decimal mark.
fn parse_number(text: &str) -> Option<Decimal> {
    let value: Decimal = text.replace(',', ".").parse().ok()?;
    // Exponent form is padded to a fixed width, so its trailing zeros are not significant.
    Some(if text.contains(['e', 'E']) { value.without_trailing_zeros() } else { value })
}

fn build_measured_item(
    file: &QdasFile,
    characteristic: &Characteristic,
) -> Result<MeasuredItem, Diagnostic> {
    let text_of = |key| file.characteristic_field(characteristic, key);
    let number_of = |key| {
        let parse = |text| {
            let line = characteristic.description.line_number;
            parse_number(text).ok_or_else(|| {
                let message = format!(
                    "K{key:04} of the characteristic at line {line}: {} is not a number",
                    quoted(text)
                );
                Diagnostic::error(codes::INVALID_NUMBER, message).at_line(line)
            })
        };
        text_of(key).map(parse).transpose()
    };
    let nominal = number_of(keys::NOMINAL)?;
    let read_limit = |limit_keys: LimitKeys| -> Result<Option<Decimal>, Diagnostic> {
        let deviation = number_of(limit_keys.deviation)?;
        let limit_from_deviation =
            deviation.zip(nominal.as_ref()).map(|(deviation, nominal)| nominal + &deviation);
        let limit = number_of(limit_keys.limit)?.or(limit_from_deviation);
        // Type 2 is a natural boundary, such as 0 for flatness, and not a specification limit.
        Ok(if text_of(limit_keys.limit_type) == Some("2") { None } else { limit })
    };
    let lower = read_limit(keys::LOWER_LIMIT)?;
    let upper = read_limit(keys::UPPER_LIMIT)?;
    let stated_limits = StatedLimits { unit: None, lower, upper, nominal };
    let stated_limits = (stated_limits != StatedLimits::default()).then(|| StatedLimits {
        unit: text_of(keys::UNIT).map(known_or_custom_unit),
        ..stated_limits
    });
    Ok(MeasuredItem {
        balloon_labels: text_of(keys::CHARACTERISTIC_NUMBER)
            .map(str::to_owned)
            .into_iter()
            .collect(),
        names: keys::CHARACTERISTIC_NAMES
            .into_iter()
            .filter_map(text_of)
            .map(str::to_owned)
            .collect(),
        stated_limits,
        ..MeasuredItem::default()
    })
}

/// Returns `None` for a record that is only a placeholder, which has the attribute 255 or 256.
fn build_measurement(
    file: &QdasFile,
    characteristic: &Characteristic,
    record: &KFieldRecord,
) -> Option<ReportedMeasurement> {
    let attribute_code = record.get(keys::ATTRIBUTE).filter(|code| *code != "0");
    if matches!(attribute_code, Some("255" | "256")) {
        return None;
    }
    let defect_count = record.get(keys::DEFECTS);
    let text = defect_count.or(record.get(keys::VALUE))?;
    let mut measurement = ReportedMeasurement {
        source_location: record.location(),
        ..ReportedMeasurement::default()
    };
    let type_code = file.characteristic_field(characteristic, keys::CHARACTERISTIC_TYPE);
    match parse_number(text) {
        None => {
            measurement.details_mut().read_error = Some(format!("{} is not a number", quoted(text)))
        }
        Some(defects) if defect_count.is_some() || lines::counts_defects(type_code) => {
            let subgroup_size = record
                .get(keys::SUBGROUP_SIZE)
                .and_then(parse_number)
                .map(|subgroup_size| &subgroup_size * &Decimal::new(1, 3));
            match subgroup_size.filter(|subgroup_size| *subgroup_size > Decimal::new(1, 0)) {
                Some(subgroup_size) => {
                    let reason = format!(
                        "it counts {defects} defects in {subgroup_size} parts, so it is not one part's result"
                    );
                    measurement.details_mut().exclusion_reason = Some(reason);
                }
                None if defect_count.is_none() => {
                    let reason = format!(
                        "{} is the value of a pass/fail characteristic that has no \
                         count of defects (K0021)",
                        quoted(text)
                    );
                    measurement.details_mut().read_error = Some(reason);
                }
                None => {
                    measurement.reported_status = Some(if defects.is_zero() {
                        ReportedStatus::Pass
                    } else {
                        ReportedStatus::Fail
                    })
                }
            }
        }
        Some(class_number) if matches!(type_code, Some("3" | "4")) => {
            measurement.details_mut().text_result = Some(format!("class {class_number}"))
        }
        Some(value) => {
            measurement.value = Some(value);
            measurement.unit =
                file.characteristic_field(characteristic, keys::UNIT).map(known_or_custom_unit);
        }
    }
    let catalog_name = |key, catalog_key| {
        let catalog_number = record.get(key).filter(|catalog_number| *catalog_number != "0")?;
        Some(file.catalog_text(catalog_key, catalog_number).unwrap_or(catalog_number).to_owned())
    };
    let details = measurement.details_mut();
    if let Some(attribute_code) = attribute_code {
        details.exclusion_reason = Some(format!(
            "the file marks it as not valid: its attribute (K0002) is {attribute_code}, not 0"
        ));
    }
    details.traceability.device = catalog_name(keys::GAGE, keys::GAGE_NAME);
    details.traceability.operator = catalog_name(keys::OPERATOR, keys::OPERATOR_NAME);
    details.comment = record.get(keys::COMMENT).map(str::to_owned);
    Some(measurement)
}

/// Returns the time in ISO 8601. The separator gives the order of the date: `31.03.26`, `03/31/26`
/// or `26-03-31`.
fn parse_time(text: &str, line: u32, date_order: Option<DateOrder>) -> Result<String, Diagnostic> {
    let separator = text.find(['.', '/', '-']).map(|offset| (offset, &text[offset..=offset]));
    let (order, century) = match separator {
        Some((_, "/")) => (date_order.unwrap_or(DateOrder::MonthFirst), ""),
        Some((2, "-")) if text.get(6..10).is_none_or(|year| year.parse::<u16>().is_err()) => {
            (DateOrder::DayFirst, if text < "69" { "20" } else { "19" })
        }
        _ => (DateOrder::DayFirst, ""),
    };
    let timestamp = Timestamp::parse(&format!("{century}{text}"), Some(order)).ok();
    timestamp.and_then(|timestamp| timestamp.to_iso()).ok_or_else(|| {
        let message =
            format!("line {line}: {} is not a date such as 31.03.2026/14:05:00", quoted(text));
        Diagnostic::error(codes::INVALID_DATE, message).at_line(line).with_advice(
            "if its dates with slashes have the day first, specify the date order",
            [Action::SetDateOrder],
        )
    })
}
