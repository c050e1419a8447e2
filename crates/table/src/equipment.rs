//! A shop's list of measuring equipment. `docs/rules.md` shows the columns.

mod specification;

use hextag_callout::DecimalMarks;
use hextag_diagnostic::Diagnostic;
use hextag_ingest::{DateOrder, check_file_size, normalize_heading};
use hextag_model::{Decimal, MaterialSide, QuantityKind, Unit};
use hextag_plan::equipment::{Device, class_from_description};
use jiff::Span;
use jiff::civil::Date;

use crate::codes;
use crate::columns::is_footer;
use crate::grid::{self, Cell, ColumnKind, Header, Row, find_spelling, read_timestamp};
use specification::DataSheetValue;

#[derive(Clone, Copy, PartialEq)]
enum EquipmentColumn {
    Name,
    QifId,
    Class,
    Make,
    Model,
    Serial,
    Range,
    Resolution,
    Accuracy,
    Unit,
    CalibrationDate,
    DueDate,
    /// The calibration interval, in months unless it names another unit.
    Interval,
    Status,
}

/// The spellings of each heading, in the form of [`normalize_heading`]. The preferred one is first.
#[rustfmt::skip]
const SPELLINGS: [(EquipmentColumn, &str); 14] = [
    (EquipmentColumn::Name, "name devicename equipmentname gageid gaugeid assetid assetno asset equipmentid \
        deviceid gageno gaugeno id device equipment instrument gage gauge pruefmittelnr pruefmittel messmittel"),
    (EquipmentColumn::QifId, "qifid"),
    (EquipmentColumn::Class, "class type kind category devicetype equipmenttype gagetype gaugetype art typ \
        description bezeichnung"),
    (EquipmentColumn::Make, "make manufacturer maker brand mfr hersteller"),
    (EquipmentColumn::Model, "model modelno modelnumber model# modell"),
    (EquipmentColumn::Serial, "serial serialno serialnumber serial# sn seriennummer seriennr"),
    (EquipmentColumn::Range, "range workingvolume measuringrange measurementrange measuringvolume volume \
        rangeorworkingvolume rangeworkingvolume capacity messbereich messvolumen"),
    (EquipmentColumn::Resolution, "resolution graduation aufloesung"),
    (EquipmentColumn::Accuracy, "accuracy mpe mpee maximumpermissibleerror uncertainty genauigkeit \
        fehlergrenze messunsicherheit"),
    (EquipmentColumn::Unit, "unit units einheit"),
    (EquipmentColumn::CalibrationDate, "calibrated calibratedon lastcalibrated lastcalibration calibrationdate \
        lastcalibrationdate caldate lastcal lastcaldate kalibriert kalibriertam letztekalibrierung"),
    (EquipmentColumn::DueDate, "calibrationdue calibrationduedate caldue calduedate due duedate nextdue nextduedate \
        nextcalibration nextcalibrationdate nextcal expires expiry expirydate expiration \
        expirationdate validuntil faellig gueltigbis naechstekalibrierung"),
    (EquipmentColumn::Interval, "interval calibrationinterval calinterval intervalmonths intervall"),
    (EquipmentColumn::Status, "status state calibrationstatus zustand"),
];
/// The statuses of a device that may be used, in the form of [`normalize_heading`].
const IN_SERVICE_WORDS: &str = "inservice active inuse ok pass passed valid calibrated current available \
    incalibration due duesoon aktiv frei freigegeben";
const OUT_OF_SERVICE_WORDS: &str = "outofservice withdrawn inactive fail failed lost missing broken damaged \
    repair inrepair retired scrapped quarantined donotuse referenceonly overdue expired \
    outofcalibration outforcalibration gesperrt defekt";

impl ColumnKind for EquipmentColumn {
    fn from_heading_key(key: &str) -> Option<(Self, usize)> {
        find_spelling(&SPELLINGS, key)
    }
}

/// Reads the equipment from every sheet that lists some.
pub fn read_devices(bytes: &[u8]) -> Result<Vec<Device>, Diagnostic> {
    check_file_size(bytes)?;
    let sheets = grid::read_sheets::<EquipmentColumn>(bytes.to_vec())?;
    let has_required_columns = |header: &Header<EquipmentColumn>| {
        (header.has_column(EquipmentColumn::Name) || header.has_column(EquipmentColumn::Class))
            && header.columns().len() > 1
    };
    let mut devices = Vec::new();
    for header in sheets.iter().filter_map(|sheet| Header::find(sheet, has_required_columns)) {
        header.check_row_widths()?;
        let cell_texts_in = |columns: &'static [EquipmentColumn]| {
            let header = &header;
            let cells = header.data_rows().flat_map(move |row| {
                columns.iter().filter_map(move |column| header.cell(row, *column).ok()?)
            });
            cells.map(|cell| &*cell.text)
        };
        let decimal_marks = cell_texts_in(&[
            EquipmentColumn::Range,
            EquipmentColumn::Resolution,
            EquipmentColumn::Accuracy,
        ])
        .map(DecimalMarks::seen_in);
        let reader = DeviceReader {
            header: &header,
            decimal_marks: decimal_marks.fold(DecimalMarks::default(), DecimalMarks::union),
            date_order: DateOrder::infer(cell_texts_in(&[
                EquipmentColumn::CalibrationDate,
                EquipmentColumn::DueDate,
            ])),
        };
        let is_device = |row: &&Row| !matches!(&row.cells[..], [only] if is_footer(&only.text));
        for row in header.data_rows().filter(is_device) {
            devices.push(reader.read_device(row)?);
        }
    }
    if devices.is_empty() {
        return Err(Diagnostic::error(codes::EMPTY, "no equipment was found").with_advice(
            "use headings such as `Name` and `Class`, and a row for each device",
            [],
        ));
    }
    Ok(devices)
}

struct DeviceReader<'a> {
    header: &'a Header<'a, EquipmentColumn>,
    decimal_marks: DecimalMarks,
    date_order: Option<DateOrder>,
}

impl<'a> DeviceReader<'a> {
    fn read_device(&self, row: &'a Row) -> Result<Device, Diagnostic> {
        let cell = |column| self.header.cell(row, column);
        let text = |column| Ok::<_, Diagnostic>(cell(column)?.map(|cell| cell.text.to_string()));
        let (name, device_class) = (cell(EquipmentColumn::Name)?, cell(EquipmentColumn::Class)?);
        let (Some(name), Some(device_class)) = (name.or(device_class), device_class.or(name))
        else {
            let message = format!("row {} has neither a name nor a class", row.number);
            return Err(Diagnostic::error(codes::MISSING_ID, message).at_line(row.number));
        };
        let parse_id = |cell: &Cell| {
            cell.text.parse().map_err(|_| cell.error(codes::INVALID_VALUE, "is not a QIF id"))
        };
        let mut device = Device {
            id: cell(EquipmentColumn::QifId)?.map(parse_id).transpose()?,
            name: name.text.to_string(),
            qif_class: class_from_description(&device_class.text),
            manufacturer: text(EquipmentColumn::Make)?,
            model_name: text(EquipmentColumn::Model)?,
            serial_number: text(EquipmentColumn::Serial)?,
            measurable_side: material_side_for_class(&device_class.text),
            calibration_date: cell(EquipmentColumn::CalibrationDate)?
                .map(|cell| self.parse_date(cell))
                .transpose()?,
            calibration_due_date: cell(EquipmentColumn::DueDate)?
                .map(|cell| self.parse_date(cell))
                .transpose()?,
            is_out_of_service: cell(EquipmentColumn::Status)?
                .map(is_out_of_service_status)
                .transpose()?
                .unwrap_or(false),
            source_location: name.address.to_string(),
            ..Device::default()
        };
        if let (None, Some(calibration_date), Some(interval)) = (
            &device.calibration_due_date,
            &device.calibration_date,
            cell(EquipmentColumn::Interval)?,
        ) {
            let heading = self.header.headings_of(EquipmentColumn::Interval).next();
            device.calibration_due_date = Some(due_date(calibration_date, interval, heading)?);
        }
        if let Some(due_cell) = cell(EquipmentColumn::DueDate)?
            && device.calibration_due_date < device.calibration_date
        {
            return Err(due_cell.error(codes::CONTRADICTION, "is due before the calibration date"));
        }
        self.read_specifications(row, &mut device)?;
        Ok(device)
    }

    /// Reads the range, resolution and accuracy, and also stores them under their QIF paths.
    fn read_specifications(&self, row: &'a Row, device: &mut Device) -> Result<(), Diagnostic> {
        let specification = |column| {
            let Some(cell) = self.header.cell(row, column)? else { return Ok(None) };
            let row_unit = self
                .header
                .cell(row, EquipmentColumn::Unit)?
                .and_then(|unit_cell| Unit::from_name(&unit_cell.text));
            let unit = self.header.unit_in_heading(column).or(row_unit);
            DataSheetValue::parse(
                cell,
                unit.filter(|unit| unit.quantity_kind() == QuantityKind::Length),
                self.decimal_marks,
            )
            .map(Some)
        };
        let mut lengths_by_qif_path = Vec::new();
        if let Some(range) = specification(EquipmentColumn::Range)? {
            (device.min_length_mm, device.axis_ranges_mm) = range.to_range_mm()?;
            let axes =
                ["X", "Y", "Z"].map(|axis| format!("CartesianWorkingVolume/{axis}AxisLength"));
            match device.axis_ranges_mm[..] {
                [maximum] => lengths_by_qif_path.push(("MaxMeasuringDistance".to_owned(), maximum)),
                _ => lengths_by_qif_path
                    .extend(axes.into_iter().zip(device.axis_ranges_mm.iter().copied())),
            }
            lengths_by_qif_path.extend(
                device.min_length_mm.map(|minimum| ("MinMeasuringDistance".to_owned(), minimum)),
            );
            // A CMM whose range has three lengths is a Cartesian one.
            match device.axis_ranges_mm[..] {
                [_, _, _] if device.qif_class == "CMM" => {
                    device.qif_class = "CARTESIAN_CMM".to_owned()
                }
                [maximum] if device.belongs_to_class("CMM") => {
                    device.axis_ranges_mm = vec![maximum; 3]
                }
                _ => {}
            }
            device.axis_ranges_mm.sort_by(|a, b| b.total_cmp(a));
        }
        if let Some(resolution) = specification(EquipmentColumn::Resolution)? {
            device.resolution_mm = Some(resolution.to_length_mm()?);
        }
        if let Some(accuracy) = specification(EquipmentColumn::Accuracy)? {
            device.accuracy = Some(accuracy.to_accuracy()?);
        }
        let is_cmm = device.belongs_to_class("CMM");
        if let Some(resolution) = device.resolution_mm {
            let path = if is_cmm {
                "CartesianResolution/CombinedCartesianResolution"
            } else {
                "LinearResolution/LinearValue"
            };
            lengths_by_qif_path.push((path.to_owned(), resolution));
        }
        if !is_cmm
            && let Some(accuracy) = device.accuracy
            && accuracy.error_per_length == 0.0
        {
            lengths_by_qif_path.push(("Accuracy/AccuracyValue".to_owned(), accuracy.base_error_mm));
        }
        for (path, length) in lengths_by_qif_path {
            let value = length.to_string().parse::<Decimal>();
            device.parameters.extend(value.map(|value| (path, (value, Unit::from_name("mm")))));
        }
        Ok(())
    }

    fn parse_date(&self, cell: &Cell) -> Result<String, Diagnostic> {
        let timestamp = read_timestamp([cell], self.date_order).ok().flatten();
        let date = timestamp.and_then(|timestamp| timestamp.get(..10).map(String::from));
        date.ok_or_else(|| {
            cell.error(
                codes::INVALID_DATE,
                "is not a date, or its day and month cannot be told apart",
            )
            .with_advice("write it like 2026-03-31", [])
        })
    }
}

fn material_side_for_class(device_class: &str) -> Option<MaterialSide> {
    let device_class = device_class.to_lowercase();
    let mentions = |words: &str| {
        device_class
            .split(|c: char| !c.is_alphabetic())
            .any(|word| words.split(' ').any(|keyword| keyword == word))
    };
    let is_internal =
        mentions("bore inside internal hole plug innenmessschraube lehrdorn grenzlehrdorn");
    let is_external = mentions("outside external ring snap bügelmessschraube lehrring");
    match (is_internal, is_external) {
        (true, false) => Some(MaterialSide::Internal),
        (false, true) => Some(MaterialSide::External),
        _ => None,
    }
}

fn is_out_of_service_status(status: &Cell) -> Result<bool, Diagnostic> {
    let word = normalize_heading(&status.text);
    let is_among = |words: &str| words.split(' ').any(|spelling| spelling == word);
    if !is_among(IN_SERVICE_WORDS) && !is_among(OUT_OF_SERVICE_WORDS) {
        return Err(status
            .error(codes::INVALID_VALUE, "is not a known status")
            .with_advice("write `in service` or `out of service`", []));
    }
    Ok(is_among(OUT_OF_SERVICE_WORDS))
}

fn due_date(
    calibration_date: &str,
    interval: &Cell,
    heading: Option<&Cell>,
) -> Result<String, Diagnostic> {
    parse_interval(interval, heading)
        .and_then(|span| calibration_date.parse::<Date>().ok()?.checked_add(span).ok())
        .map(|date| date.to_string())
        .ok_or_else(|| {
            interval.error(codes::INVALID_VALUE, "is not an interval such as `12 months`")
        })
}

/// An interval is in months, unless its cell or heading says days, weeks or years.
fn parse_interval(cell: &Cell, heading: Option<&Cell>) -> Option<Span> {
    let digits = hextag_callout::leading_digits(&cell.text);
    let count: i32 = digits.parse().ok()?;
    let mut unit = cell.text[digits.len()..].trim();
    if unit.is_empty() {
        let split_heading = heading.and_then(|heading| heading.text.split_once(['(', '[']));
        unit = split_heading.map_or("m", |(_, unit)| unit);
    }
    // The German initials are `t` for Tage and `j` for Jahre.
    match unit.to_lowercase().chars().next()? {
        'd' | 't' => Span::new().try_days(count).ok(),
        'w' => Span::new().try_weeks(count).ok(),
        'm' => Span::new().try_months(count).ok(),
        'y' | 'j' => Span::new().try_years(count).ok(),
        _ => None,
    }
}
