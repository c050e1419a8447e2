//! A shop's measuring equipment, from QIF or from a table.

use std::io::{self, Write};
use std::path::Path;

use hextag_diagnostic::Diagnostic;
use hextag_model::MaterialSide;
use hextag_plan::equipment::{self as model, DeviceAccuracy, ResourceRole, is_qif_class};
use hextag_qif::QifSource;
use hextag_report::TextTable;
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::json;

use super::values::Date;
use crate::codes;
use crate::error::{Error, warnings_in_file};
use crate::formats::qif::looks_like_xml;
use crate::project::Project;
use crate::render::{ToJson, WriteText};
use crate::values::public_enum;

public_enum! {
    /// Whether a device may be used on a given day.
    CalibrationStatus mirrors model::CalibrationStatus {
        /// It is in calibration.
        Valid = "valid" => model::CalibrationStatus::Valid,
        /// The list gives no due date.
        Unknown = "unknown" => model::CalibrationStatus::Unknown,
        /// Its calibration is overdue.
        Expired = "expired" => model::CalibrationStatus::Expired,
        /// It is out of service.
        Withdrawn = "withdrawn" => model::CalibrationStatus::OutOfService,
    }
}

/// The result of [`Project::read_equipment`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct EquipmentList {
    /// The day on which calibration was judged.
    pub calibration_date: Date,
    /// The devices, in the order of the file.
    pub devices: Vec<Device>,
    /// What a person should look at in the file.
    pub warnings: Vec<Diagnostic>,
}

/// One measuring device.
#[derive(Debug, Clone)]
pub struct Device {
    device: model::Device,
    calibration_status: CalibrationStatus,
}

impl Device {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.device.name
    }

    /// Its QIF device class, such as `Caliper`.
    pub fn device_class(&self) -> &str {
        &self.device.qif_class
    }

    /// Its serial number.
    pub fn serial(&self) -> Option<&str> {
        self.device.serial_number.as_deref()
    }

    /// Whether it may be used on the list's day.
    pub fn calibration_status(&self) -> CalibrationStatus {
        self.calibration_status
    }
}

impl Project {
    /// Lists the equipment in a QIF file or a table, with its calibration on `date`, or else today in UTC.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// let list = project.read_equipment("equipment.csv", Some("2099-01-01".parse()?))?;
    /// assert_eq!(list.devices[0].calibration_status(), hextag::CalibrationStatus::Expired);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read_equipment(
        &self,
        file: impl AsRef<Path>,
        date: Option<Date>,
    ) -> Result<EquipmentList, Error> {
        let (devices, warnings) = self.read_devices(file.as_ref())?;
        let date = date.unwrap_or_else(Date::today_in_utc);
        let date_text = date.to_string();
        let as_public = |device: model::Device| Device {
            calibration_status: device.calibration_status(&date_text).into(),
            device,
        };
        Ok(EquipmentList {
            calibration_date: date,
            devices: devices.into_iter().map(as_public).collect(),
            warnings,
        })
    }

    /// Returns the devices and the warnings.
    pub(crate) fn read_devices(
        &self,
        path: &Path,
    ) -> Result<(Vec<model::Device>, Vec<Diagnostic>), Error> {
        let bytes = self.read_file(path)?;
        let (devices, mut warnings) = if looks_like_xml(&bytes) {
            QifSource::open(path, bytes, self.files())
                .and_then(|qif| hextag_qif::read_devices(&qif))
                .map_err(|error| Error::invalid_file(path, error))?
        } else {
            let devices = hextag_table::read_devices(&bytes)
                .map_err(|error| Error::invalid_file(path, error))?;
            let warnings = devices.iter().filter_map(class_warning).collect();
            (devices, warnings)
        };
        let mut locations_by_name_and_serial = FxHashMap::default();
        for device in devices.iter().filter(|device| device.role() == ResourceRole::Instrument) {
            if let Some(other_location) = locations_by_name_and_serial
                .insert((&device.name, &device.serial_number), &device.source_location)
            {
                let message = format!(
                    "`{}` at {} has the same name and serial number as the one at {other_location}",
                    device.name, device.source_location
                );
                warnings.push(Diagnostic::warning(codes::DUPLICATE_DEVICE, message));
            }
        }
        Ok((devices, warnings_in_file(path, warnings)))
    }
}

fn class_warning(device: &model::Device) -> Option<Diagnostic> {
    let problem = match device.qif_class.as_str() {
        class if is_qif_class(class) => return None,
        "" => "has no class".to_owned(),
        class => format!("has the class {class}, which QIF does not define"),
    };
    let message = format!("`{}` at {} {problem}", device.name, device.source_location);
    Some(Diagnostic::warning(codes::UNKNOWN_DEVICE_CLASS, message))
}

impl ToJson for Device {
    fn as_json(&self) -> impl Serialize {
        let device = &self.device;
        let accuracy = device
            .accuracy
            .map(|accuracy| json!({ "base": accuracy.base_error_mm, "share": accuracy.error_per_length, "most": accuracy.max_error_mm }));
        json!({
            "id": device.id,
            "name": device.name,
            "class": device.qif_class,
            "manufacturer": device.manufacturer,
            "model": device.model_name,
            "serial": device.serial_number,
            "least": device.min_length_mm,
            "reach": device.axis_ranges_mm,
            "side": device.measurable_side,
            "resolution": device.resolution_mm,
            "accuracy": accuracy,
            "calibrated": device.calibration_date,
            "calibration_due": device.calibration_due_date,
            "calibration": self.calibration_status.name(),
            "place": device.source_location,
        })
    }
}

impl WriteText for [Device] {
    fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        let headings =
            ["Name", "Class", "Range (mm)", "Resolution (mm)", "Accuracy (µm)", "Calibration"];
        TextTable { headings, rows: self.iter().map(device_row).collect() }.write(out)
    }
}

fn device_row(Device { device, calibration_status: calibration }: &Device) -> [String; 6] {
    let range_start = device
        .min_length_mm
        .map(|start| format!("{} to ", format_rounded(start)))
        .unwrap_or_default();
    let range_ends: Vec<_> = device.axis_ranges_mm.iter().copied().map(format_rounded).collect();
    let side = match device.measurable_side {
        Some(MaterialSide::Internal) => ", inside",
        Some(MaterialSide::External) => ", outside",
        None => "",
    };
    let due_date = device.calibration_due_date.as_deref().unwrap_or_default();
    [
        device.name.clone(),
        format!("{}{side}", device.qif_class),
        format!("{range_start}{}", range_ends.join(" × ")),
        device.resolution_mm.map(format_rounded).unwrap_or_default(),
        device.accuracy.map(accuracy_formula).unwrap_or_default(),
        match calibration {
            CalibrationStatus::Valid => format!("valid until {due_date}"),
            CalibrationStatus::Unknown => "unknown".to_owned(),
            CalibrationStatus::Expired => format!("EXPIRED after {due_date}"),
            CalibrationStatus::Withdrawn => "OUT OF SERVICE".to_owned(),
        },
    ]
}

fn format_rounded(number: f64) -> String {
    ((number * 1e6).round() / 1e6).to_string()
}

/// As a data sheet has it: `1.7 + L/300`, in micrometers with L in millimeters.
fn accuracy_formula(accuracy: DeviceAccuracy) -> String {
    let mut text = format_rounded(accuracy.base_error_mm * 1000.0);
    if accuracy.error_per_length > 0.0 {
        text += &format!(" + L/{}", (0.1 / accuracy.error_per_length).round() / 100.0);
    }
    if let Some(maximum) = accuracy.max_error_mm {
        text += &format!(", at most {}", format_rounded(maximum * 1000.0));
    }
    text
}
