//! The devices that a plan uses (QIF 3.0 §9).

use hextag_diagnostic::Diagnostic;
use hextag_plan::equipment::Device;
use hextag_plan::planned::{MeasurementPlan, MeasurementStep};
use hextag_xml::{Element, Node};
use rustc_hash::FxHashMap;

use crate::files::ObjectList;
use crate::ids::id_of;
use crate::write::DocumentEditor;
use crate::write::layout::{DOCUMENT_ORDER, list_element_with_count, optional_leaf};

const RESOURCES_ORDER: &[&str] = &["Version", "Fixtures", "MeasurementRooms", "MeasurementDevices"];

/// The element for each class, the narrower classes first.
const ELEMENTS_BY_CLASS: [(&str, &str); 21] = [
    ("CARTESIAN_CMM", "CartesianCMM"),
    ("AACMM", "AACMM"),
    ("LIGHT_PEN_CMM", "LightPenCMM"),
    ("PARALLEL_LINK_CMM", "ParallelLinkCMM"),
    ("CMM", "CMM"),
    ("DIAL_CALIPER", "CaliperDial"),
    ("DIGITAL_CALIPER", "CaliperDigital"),
    ("CALIPER", "Caliper"),
    ("ANALOG_MICROMETER", "MicrometerAnalog"),
    ("DIGITAL_MICROMETER", "MicrometerDigital"),
    ("MICROMETER", "Micrometer"),
    ("GAGE", "GageDevice"),
    ("SINE_BAR", "SineBar"),
    ("MICROSCOPE", "Microscope"),
    ("AUTOCOLLIMATOR", "Autocollimator"),
    ("OPTICAL_COMPARATOR", "OpticalComparator"),
    ("UNIVERSAL_LENGTH_MEASURING", "UniversalLengthMeasuring"),
    ("LASER_RADAR", "LaserRadar"),
    ("LASER_TRACKER", "LaserTracker"),
    ("COMPUTED_TOMOGRAPHY", "ComputedTomography"),
    ("THEODOLITE", "Theodolite"),
];

/// The id in the document of each device that is used, by its index in the plan.
pub(super) type DeviceIds = FxHashMap<usize, u32>;

impl DocumentEditor<'_, '_> {
    /// The ids of the plan's devices, and the elements for those that the document does not have
    /// yet.
    pub(super) fn assign_device_ids(
        &mut self,
        plan: &MeasurementPlan,
    ) -> Result<(DeviceIds, Vec<Element>), Diagnostic> {
        let (mut id_by_device_index, mut new_devices) = (DeviceIds::default(), Vec::new());
        for index in plan.steps.iter().filter_map(MeasurementStep::device_index) {
            if id_by_device_index.contains_key(&index) {
                continue;
            }
            let device = &plan.devices[index];
            let is_same_device = |node: &Node| {
                node.text_at("Name").as_deref() == Some(&device.name)
                    && node.text_at("SerialNumber").as_deref() == device.serial_number.as_deref()
            };
            let id = match ObjectList::Device
                .objects_under(self.edited_file.root)
                .find(is_same_device)
                .and_then(id_of)
            {
                Some(id) => id,
                None => {
                    new_devices.push(device_element(device, self.new_id()?));
                    self.last_id
                }
            };
            id_by_device_index.insert(index, id);
        }
        Ok((id_by_device_index, new_devices))
    }

    pub(super) fn write_devices(&mut self, new_devices: Vec<Element>) {
        let root = self.edited_file.root;
        if let Some(resources) = root.child("MeasurementResources") {
            self.append_to_list(
                resources,
                RESOURCES_ORDER,
                "MeasurementDevices",
                &mut new_devices.into_iter(),
            );
        } else if let Some(devices) = list_element_with_count("MeasurementDevices", new_devices) {
            self.set_child(
                root,
                DOCUMENT_ORDER,
                Element::new("MeasurementResources").child(devices),
            );
        }
    }
}

fn device_element(device: &Device, id: u32) -> Element {
    let name = ELEMENTS_BY_CLASS.iter().find(|(class, _)| device.belongs_to_class(class));
    let time = |name, date: &Option<String>, time_of_day| {
        Some(Element::leaf(name, format!("{}T{time_of_day}", date.as_ref()?.get(..10)?)))
    };
    let calibration = time("ExpirationDate", &device.calibration_due_date, "23:59:59").map(|due| {
        let date = time("CalibrationDate", &device.calibration_date, "00:00:00");
        Element::new("Calibration").children(date).child(due)
    });
    Element::new(name.map_or("MeasurementDevice", |(_, name)| name))
        .attribute("id", id)
        .child(Element::leaf("Name", &device.name))
        .children(optional_leaf("Manufacturer", device.manufacturer.as_ref()))
        .children(optional_leaf("ModelNumber", device.model_name.as_ref()))
        .children(optional_leaf("SerialNumber", device.serial_number.as_ref()))
        .children(list_element_with_count("Calibrations", calibration))
}
