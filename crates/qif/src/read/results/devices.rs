//! Finds the device that made each measurement.

use std::rc::Rc;

use hextag_measurement::ReportedMeasurement;
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use crate::files::{ObjectList, QifFiles};

/// The name and serial number of one device, or of several that were used together.
pub(super) type DeviceName = Rc<str>;

#[derive(Default)]
pub(super) struct DeviceNames<'a>(FxHashMap<Node<'a>, DeviceName>);

impl<'a> DeviceNames<'a> {
    /// The devices in a `MeasurementDeviceIds`.
    pub fn names_in(&mut self, files: &QifFiles<'a>, list: Node<'a>) -> Option<DeviceName> {
        let devices = list.children().filter_map(|id| files.resolve(id, ObjectList::Device).ok());
        let names =
            devices.map(|node| self.0.entry(node).or_insert_with(|| device_name(node)).clone());
        names
            .filter(|name| !name.is_empty())
            .reduce(|joined, next| format!("{joined}, {next}").into())
    }
}

fn device_name(device: Node) -> DeviceName {
    let name = device.text_at("Name").unwrap_or_default();
    match device.text_at("SerialNumber") {
        Some(serial) => format!("{name} ({serial})").trim_start().into(),
        None => name.into(),
    }
}

/// Returns the device of the whole inspection, and sets the device on each measurement that used
/// another.
pub(super) fn assign_devices(
    inspection_device: Option<DeviceName>,
    devices: Vec<Option<DeviceName>>,
    measurements: &mut [ReportedMeasurement],
) -> Option<String> {
    let common_device = || {
        let first = devices.first()?;
        if devices.iter().all(|device| device == first) { first.clone() } else { None }
    };
    let inspection_device = inspection_device.or_else(common_device);
    for (device, reported) in devices.into_iter().zip(measurements) {
        if let Some(device) = device
            && Some(&device) != inspection_device.as_ref()
        {
            reported.details_mut().traceability.device = Some(device.to_string());
        }
    }
    inspection_device.map(|device| device.to_string())
}
