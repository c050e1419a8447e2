//! Turns a Q-DAS file's parts, characteristics and values into results.

use std::collections::HashSet;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_ingest::{
    DateOrder, InspectionKey, ResultsCollector, Timestamp, check_file_size, decode_text,
    known_or_custom_unit, quoted,
};
use hextag_measurement::{
    Hold, HoldKind, MeasuredItem, MeasurementDetails, ReportedMeasurement, ReportedResults,
    ReportedStatus, StatedLimits,
};
use hextag_model::Decimal;

use crate::keys::{self, LimitKeys};
use crate::lines::{self, Characteristic, KFieldRecord, QdasFile};
use crate::{codes, evidence, groups};

/// The attribute (K0002) of a value that a person has declared invalid. Any other may be an alarm.
const INVALID_VALUE_ATTRIBUTE: &str = "129";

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
    let axes_by_position = groups::find_axes_by_position(&file);
    let axis_indices: HashSet<_> = axes_by_position.values().flatten().collect();
    let mut collector = ResultsCollector::default();
    for (index, characteristic) in &file.characteristic_by_index {
        if !axis_indices.contains(index) {
            let axes = axes_by_position.get(index).into_iter().flatten();
            let axes: Vec<_> =
                axes.filter_map(|axis| file.characteristic_by_index.get(axis)).collect();
            collect_values(&file, characteristic, &axes, date_order, &mut collector)?;
        }
    }
    let mut results = collector.finish().ok_or_else(|| {
        let message = "this Q-DAS file describes characteristics, but has no measured values";
        Diagnostic::error(codes::NO_VALUES, message)
    })?;
    add_part_holds(&mut results);
    Ok(results)
}

/// `axes` are those of a position, and empty for any other characteristic.
fn collect_values<'a>(
    file: &QdasFile<'a>,
    characteristic: &Characteristic<'a>,
    axes: &[&Characteristic<'a>],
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
    let failure_remark =
        part_field(keys::PART_REMARK).filter(|remark| hextag_ingest::reports_failure(remark));
    let part_number_or_name = part_field(keys::PART_NUMBER).or(part_field(keys::PART_NAME));
    // A position may have no values of its own. Its axes then say which pieces were measured.
    let members = || axes.iter().copied().chain([characteristic]);
    let leader =
        members().max_by_key(|member| member.value_records.len()).unwrap_or(characteristic);
    let first_value_records = file.value_records_of_first_characteristic(leader);
    let is_written_with_first = first_value_records.is_some_and(|first_records| {
        let mut pairs = first_records.iter().zip(&leader.value_records);
        first_records.len() > 1 && pairs.any(|(first, own)| first.run_index == own.run_index)
    });
    let is_lone_axis = groups::is_axis_without_position(file, characteristic);
    let mut item_index = None;
    for (value_index, leading_record) in leader.value_records.iter().enumerate() {
        let own_record = characteristic.value_records.get(value_index);
        let mut measurement =
            own_record.and_then(|record| build_measurement(file, characteristic, record));
        if !axes.is_empty() {
            measurement = combine_with_axes(file, characteristic, axes, value_index, measurement)?;
        }
        let Some(mut measurement) = measurement else { continue };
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
        if is_lone_axis {
            let name = file
                .characteristic_field(characteristic, keys::CHARACTERISTIC_NAMES[0])
                .unwrap_or_default();
            let hold = Hold::new(HoldKind::UnreadCell, name, &*measurement.source_location);
            measurement.details_mut().hold.get_or_insert(hold);
        }
        let mut records = own_record
            .into_iter()
            .chain(axes.iter().filter_map(|axis| axis.value_records.get(value_index)));
        let record =
            records.find(|record| serial_number(record).is_some()).unwrap_or(leading_record);
        // Writers often give the serial number only with a piece's first value.
        let record_serial = serial_number(record);
        let first_record = first_value_records
            .map(|values| &values[value_index])
            .filter(|first| record_serial.is_none() || record_serial == serial_number(first))
            .unwrap_or(record);
        let serial = serial_number(first_record);
        // Counts can be equal although each characteristic has skipped another piece.
        if let (None, Some(serial)) = (record_serial, serial)
            && is_written_with_first
            && record.run_index != first_record.run_index
        {
            let hold = Hold::new(HoldKind::UnclearSerial, serial, record.location());
            measurement.details_mut().hold.get_or_insert(hold);
        }
        let start_time = time_of(first_record)?;
        let record_time = time_of(record)?;
        if record_time != start_time {
            measurement.details_mut().traceability.time = record_time;
        }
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
        let inspection_index = collector.add_measurement(inspection_key, measurement, None);
        if let Some(remark) = &failure_remark {
            collector
                .add_hold(inspection_index, Hold::new(HoldKind::StatedFailure, remark, "K1900"));
        }
    }
    Ok(())
}

/// Adds the deviations of a position's axes to its measurement, and calculates the position if the
/// file has none. It is held if the axes do not bear it out.
fn combine_with_axes(
    file: &QdasFile,
    position: &Characteristic,
    axes: &[&Characteristic],
    value_index: usize,
    stated_measurement: Option<ReportedMeasurement>,
) -> Result<Option<ReportedMeasurement>, Diagnostic> {
    let mut deviations = Vec::new();
    let mut hold = None;
    let mut first_axis_measurement: Option<ReportedMeasurement> = None;
    let mut units =
        Vec::from_iter(file.characteristic_field(position, keys::UNIT).map(known_or_custom_unit));
    let mut value_counts = vec![position.value_records.len()];
    for axis in axes {
        value_counts.push(axis.value_records.len());
        let record = axis.value_records.get(value_index);
        let Some(mut measurement) = record.and_then(|record| build_measurement(file, axis, record))
        else {
            continue;
        };
        let item = build_measured_item(file, axis)?;
        let name =
            item.names.iter().chain(&item.balloon_labels).next().map_or("axis", String::as_str);
        let limits = item.stated_limits.as_ref();
        let is_valid = measurement.details_mut().exclusion_reason.is_none();
        let value = measurement.value.as_ref().filter(|_| is_valid);
        let deviation =
            value.zip(limits).and_then(|(value, limits)| groups::axis_deviation(value, limits));
        if evidence::is_outside(value, limits) {
            hold = Some(Hold::new(HoldKind::StatedFailure, name, &*measurement.source_location));
        }
        hold = hold.or(measurement.details_mut().hold.take());
        deviations.extend(deviation.map(|deviation| (name.to_owned(), deviation)));
        units.extend(measurement.unit.clone());
        first_axis_measurement.get_or_insert(measurement);
    }
    let Some(axis_measurement) = first_axis_measurement else { return Ok(stated_measurement) };
    value_counts.retain(|&count| count > 0);
    let are_paired = value_counts.windows(2).all(|pair| pair[0] == pair[1]);
    let are_comparable = are_paired && units.windows(2).all(|pair| pair[0] == pair[1]);
    let calculated_value = groups::diametral_position(&deviations).filter(|_| are_comparable);
    let name = keys::CHARACTERISTIC_NAMES
        .into_iter()
        .chain([keys::CHARACTERISTIC_NUMBER])
        .find_map(|key| file.characteristic_field(position, key));
    let new_hold =
        |kind| Hold::new(kind, name.unwrap_or_default(), &*axis_measurement.source_location);

    let is_position =
        matches!(file.characteristic_field(position, keys::GROUP_TYPE), Some("2" | "10"));
    let mut measurement = match stated_measurement {
        Some(measurement) => {
            // The file may give a radius or a mere 0. Rounding explains one step of each figure.
            let is_understated = measurement.value.as_ref().zip(calculated_value).is_some_and(
                |(stated, calculated)| {
                    let step =
                        |number: &Decimal| 10_f64.powi(-(number.decimal_places().max(2) as i32));
                    let axis_step =
                        deviations.iter().map(|(_, deviation)| step(deviation)).fold(0.0, f64::max);
                    calculated.to_f64() - stated.to_f64() > step(stated) + 2.0 * axis_step
                },
            );
            if !are_paired || is_understated {
                hold.get_or_insert(new_hold(HoldKind::InconsistentRow));
            }
            measurement
        }
        None => {
            let has_all_axes = deviations.len() == axes.len() && axes.len() > 1;
            let value = calculated_value.filter(|_| is_position && has_all_axes);
            if value.is_none() {
                hold.get_or_insert(new_hold(HoldKind::UnreadCell));
            }
            let details = MeasurementDetails {
                traceability: axis_measurement
                    .details
                    .as_ref()
                    .map(|details| details.traceability.clone())
                    .unwrap_or_default(),
                ..MeasurementDetails::default()
            };
            ReportedMeasurement {
                source_location: axis_measurement.source_location.clone(),
                value,
                unit: units.first().cloned(),
                details: Some(details.into()),
                ..ReportedMeasurement::default()
            }
        }
    };
    let details = measurement.details_mut();
    details.hold = details.hold.take().or(hold);
    if are_comparable {
        details.component_deviations = deviations;
    }
    Ok(Some(measurement))
}

/// A value that is excluded, or that has no serial number, gets no say in a part's verdict. If it
/// speaks against a pass, the parts that it may belong to are held.
fn add_part_holds(results: &mut ReportedResults) {
    let has_serials = results.inspections.iter().any(|inspection| inspection.serial.is_some());
    let mut hold_without_serial = None;
    for inspection in &mut results.inspections {
        for measurement in &mut inspection.measurements {
            let item = &results.items[measurement.item_index];
            let failure =
                evidence::is_outside(measurement.value.as_ref(), item.stated_limits.as_ref()).then(
                    || {
                        let name = item.balloon_labels.iter().chain(&item.names).next().cloned();
                        Hold::new(
                            HoldKind::StatedFailure,
                            name.unwrap_or_default(),
                            &*measurement.source_location,
                        )
                    },
                );
            match measurement.details.as_mut().filter(|details| details.exclusion_reason.is_some())
            {
                Some(details) => inspection.holds.extend(details.hold.take().or(failure)),
                None if has_serials && inspection.serial.is_none() => {
                    hold_without_serial = hold_without_serial.or(failure)
                }
                None => {}
            }
        }
    }
    if let Some(mut hold) = hold_without_serial {
        hold.location += ", which has no serial number";
        for inspection in
            results.inspections.iter_mut().filter(|inspection| inspection.serial.is_some())
        {
            inspection.holds.push(hold.clone());
        }
    }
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
    let type_code = file.characteristic_field(characteristic, keys::CHARACTERISTIC_TYPE);
    // A count of defects beside a measured value must not hide that value.
    let has_measured_value = !lines::counts_defects(type_code) && record.get(keys::VALUE).is_some();
    let defect_count = record.get(keys::DEFECTS).filter(|_| !has_measured_value);
    let has_defects =
        record.get(keys::DEFECTS).and_then(parse_number).is_some_and(|count| !count.is_zero());
    let mut hold = evidence::find_hold(file, record);
    let Some(text) = defect_count.or(record.get(keys::VALUE)) else {
        // With no value, a reported failure is still a result.
        let hold = hold.filter(|hold| hold.kind == HoldKind::StatedFailure)?;
        let details = MeasurementDetails { hold: Some(hold), ..MeasurementDetails::default() };
        return Some(ReportedMeasurement {
            source_location: record.location(),
            details: Some(details.into()),
            ..ReportedMeasurement::default()
        });
    };
    let mut measurement = ReportedMeasurement {
        source_location: record.location(),
        ..ReportedMeasurement::default()
    };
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
                    if has_defects {
                        let text = format!("{defects} defects in {subgroup_size} parts");
                        hold = Some(Hold::new(HoldKind::StatedFailure, text, record.location()));
                    }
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
            measurement.reported_status = has_defects.then_some(ReportedStatus::Fail);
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
    if let Some(code) = attribute_code.filter(|code| *code != INVALID_VALUE_ATTRIBUTE) {
        hold.get_or_insert(Hold::new(
            HoldKind::UnclearVerdict,
            format!("attribute {code}"),
            record.location(),
        ));
    }
    details.hold = hold;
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
