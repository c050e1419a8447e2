//! Reads measuring equipment (QIF 3.0 §9).

mod accuracy;
mod volume;

use hextag_diagnostic::Diagnostic;
use hextag_model::{Decimal, MaterialSide, QuantityKind, Unit};
use hextag_plan::equipment::{
    Device, class_from_description, class_from_element_name, is_qif_class,
};
use hextag_xml::Node;

use crate::elements::{element_error, parse_boolean};
use crate::ids::id_of;
use crate::units::{DocumentUnits, parse_decimal, si_unit_warning};
use crate::{QifSource, codes};

/// Parameters are searched for down to this depth, which is deeper than any in the schema.
const MAX_PARAMETER_DEPTH: usize = 8;

/// The kind of quantity of an element's number, by keywords in its name. The first row that matches
/// decides.
const QUANTITY_KINDS_BY_KEYWORD: [(Option<QuantityKind>, &str); 9] = [
    (Some(QuantityKind::Time), "ResponseTime FeatureSpeed SurfacePointsSpeed ToolingBallSpeed"),
    (Some(QuantityKind::Speed), "TraverseSpeed ProbingSpeed TrackingSpeed"),
    (
        None,
        "Stability Rate Magnification Humidity Coefficient Number Squareness TemperatureControl",
    ),
    (Some(QuantityKind::Temperature), "Temperature"),
    (Some(QuantityKind::Mass), "Mass Weight MaxLoad"),
    (Some(QuantityKind::Force), "Force"),
    (Some(QuantityKind::Pressure), "Pressure"),
    (Some(QuantityKind::Angle), "Angle Angular Azimuthal Polar Rotary Tilt"),
    (
        Some(QuantityKind::Length),
        "Length Diameter Distance Resolution Accuracy Error Size Height Width Radius Axis Range \
         LinearValue Repeatability Performance Deviation Uncertainty Altitude Hysteresis Parallelism",
    ),
];

/// Reads every resource of the file: devices, tools, sensors, rooms and fixtures.
pub fn read_devices(source: &QifSource) -> Result<(Vec<Device>, Vec<Diagnostic>), Diagnostic> {
    let root = source.main_xml_document().root();
    let units = DocumentUnits::read(root);
    let warnings = source.warnings.iter().cloned().chain(units.declaration_warnings()).collect();
    let mut reader = ResourceReader { units, warnings, has_warned_of_meters: false };
    let mut devices = Vec::new();
    for node in resource_nodes(root) {
        devices.push(reader.read_device(node).map_err(|error| error.at_line(node.line()))?);
    }
    if devices.is_empty() {
        return Err(Diagnostic::error(
            codes::MISSING_SECTION,
            "the file has no equipment in <MeasurementResources>",
        )
        .at_line(root.line()));
    }
    Ok((devices, reader.warnings))
}

fn resource_nodes(root: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    let lists = root.children_at("MeasurementResources");
    lists.filter(|list| !matches!(list.name(), "Version" | "Carriages")).flat_map(Node::children)
}

/// The name, class and make of the device with this id, without its parameters.
pub(crate) fn device_with_id(root: Node, id: u32) -> Option<Device> {
    resource_nodes(root).find(|node| id_of(*node) == Some(id)).map(identify_device)
}

fn identify_device(node: Node) -> Device {
    let text = |name| node.text_at(name).map(String::from);
    let location = format!("line {}", node.line());
    Device {
        id: id_of(node),
        name: text("Name").unwrap_or_else(|| format!("{} on {location}", node.name())),
        qif_class: class_from_element_name(node.name()),
        manufacturer: text("Manufacturer"),
        model_name: text("ModelNumber"),
        serial_number: text("SerialNumber"),
        source_location: location,
        ..Device::default()
    }
}

/// Files declare Celsius by its name alone, which QIF 3.0 §5.18.1 would make another name for the
/// kelvin.
pub(crate) fn with_celsius_offset(unit: Unit) -> Unit {
    let name = unit.name().to_lowercase();
    let is_celsius = name.contains("cel") || matches!(&*name, "c" | "°c" | "degc");
    if unit.quantity_kind() == QuantityKind::Temperature && is_celsius {
        return Unit::custom(
            "°C",
            unit.quantity_kind(),
            Decimal::new(1, 0),
            Decimal::new(27315, 2),
        );
    }
    unit
}

struct ResourceReader {
    units: DocumentUnits,
    warnings: Vec<Diagnostic>,
    /// Whether the user has been warned that lengths with no unit are in meters.
    has_warned_of_meters: bool,
}

impl ResourceReader {
    fn read_device(&mut self, node: Node) -> Result<Device, Diagnostic> {
        let mut device = identify_device(node);
        if !is_qif_class(&device.qif_class) {
            let class_from_name = class_from_description(&device.name);
            let outcome = if is_qif_class(&class_from_name) {
                device.qif_class = class_from_name;
                format!("from its name, it is treated as a {}", device.qif_class)
            } else {
                "rules for equipment classes do not apply to it".to_owned()
            };
            let message = format!(
                "`{}` is a <{}> with no specific class: {outcome}",
                device.name,
                node.name()
            );
            self.warnings.push(
                Diagnostic::warning(codes::UNKNOWN_DEVICE_CLASS, message).at_line(node.line()),
            );
        }
        self.collect_parameters(node, "", 0, &mut device)?;
        device.axis_ranges_mm = self.read_working_volume(node, &device)?;
        device.axis_ranges_mm.sort_by(|a, b| b.total_cmp(a));
        if node.name() != "Autocollimator" {
            device.min_length_mm = self.read_optional_length_mm(node, "MinMeasuringDistance")?;
        }
        device.measurable_side = measurable_side(node)?;
        device.resolution_mm = self.read_resolution(node)?;
        device.accuracy = self.read_accuracy(node)?;
        let dates = calibration_dates(node)?;
        device.calibration_date = dates.done_on;
        device.calibration_due_date = dates.valid_until;
        Ok(device)
    }

    fn collect_parameters(
        &self,
        node: Node,
        path: &str,
        depth: usize,
        device: &mut Device,
    ) -> Result<(), Diagnostic> {
        const NON_PARAMETER_ELEMENTS: [&str; 7] = [
            "Name",
            "Description",
            "ModelNumber",
            "SerialNumber",
            "Attributes",
            "Calibrations",
            "WorkingClosedShellSet",
        ];
        for child in node.children().filter(|child| !NON_PARAMETER_ELEMENTS.contains(&child.name()))
        {
            let path = format!("{path}{}", child.name());
            if let Ok(value) = parse_decimal(child) {
                let has_keyword = |keywords: &str| {
                    keywords.split(' ').any(|keyword| child.name().contains(keyword))
                };
                let quantity_kind = QUANTITY_KINDS_BY_KEYWORD
                    .iter()
                    .find(|(_, keywords)| has_keyword(keywords))
                    .and_then(|(quantity_kind, _)| *quantity_kind);
                let unit = quantity_kind
                    .map(|quantity_kind| self.units.unit_of(child, quantity_kind, false))
                    .transpose()?;
                device.parameters.entry(path).or_insert((value, unit.map(with_celsius_offset)));
            } else if depth < MAX_PARAMETER_DEPTH {
                self.collect_parameters(child, &format!("{path}/"), depth + 1, device)?;
            }
        }
        Ok(())
    }

    /// The factor that converts the length in `node` to millimeters.
    fn millimeters_per_unit(&mut self, node: Node) -> Result<f64, Diagnostic> {
        if self.units.declared_unit(node, QuantityKind::Length, false)?.is_none()
            && !self.has_warned_of_meters
        {
            self.has_warned_of_meters = true;
            self.warnings.push(si_unit_warning("LinearUnit", "m", node.line()));
        }
        Ok(self.units.unit_of(node, QuantityKind::Length, false)?.si_factor().to_f64() * 1000.0)
    }

    fn read_signed_length_mm(&mut self, node: Node) -> Result<f64, Diagnostic> {
        let length =
            (parse_decimal(node)?.to_f64() * self.millimeters_per_unit(node)? * 1e9).round() / 1e9;
        length
            .is_finite()
            .then_some(length)
            .ok_or_else(|| element_error(codes::INVALID_VALUE, node, "is too large"))
    }

    fn read_length_mm(&mut self, node: Node) -> Result<f64, Diagnostic> {
        let length = self.read_signed_length_mm(node)?;
        (length >= 0.0)
            .then_some(length)
            .ok_or_else(|| element_error(codes::INVALID_VALUE, node, "is below zero"))
    }

    fn read_optional_length_mm(
        &mut self,
        node: Node,
        path: &str,
    ) -> Result<Option<f64>, Diagnostic> {
        node.child(path).map(|child| self.read_length_mm(child)).transpose()
    }
}

fn measurable_side(node: Node) -> Result<Option<MaterialSide>, Diagnostic> {
    let read_flag = |name| node.child(name).map(parse_boolean).transpose();
    let side_word = node.text_at("InternalExternal");
    Ok(
        match (side_word.as_deref(), read_flag("CanMeasureInnerD")?, read_flag("CanMeasureOuterD")?)
        {
            (Some("INTERNAL"), ..) | (_, Some(true) | None, Some(false)) => {
                Some(MaterialSide::Internal)
            }
            (Some("EXTERNAL"), ..) | (_, Some(false), Some(true) | None) => {
                Some(MaterialSide::External)
            }
            _ => None,
        },
    )
}

/// The order of the fields matters: calibrations are compared by the day on which they were done.
#[derive(Default, PartialEq, Eq, PartialOrd, Ord)]
struct CalibrationDates {
    done_on: Option<String>,
    valid_until: Option<String>,
}

/// The dates of the latest calibration.
fn calibration_dates(device: Node) -> Result<CalibrationDates, Diagnostic> {
    let parse_day = |node: Node| {
        let text = node.text();
        let day = text.get(..10).and_then(|day| day.parse::<jiff::civil::Date>().ok());
        day.map(|day| day.to_string()).ok_or_else(|| {
            element_error(
                codes::INVALID_VALUE,
                node,
                format_args!("is `{text}`, which is not a date"),
            )
        })
    };
    let mut calibrations = Vec::new();
    for node in device.children_at("Calibrations") {
        // QIF 2 has only a time stamp.
        let date = node.child("CalibrationDate").or(node.child("TimeStamp"));
        calibrations.push(CalibrationDates {
            done_on: date.map(parse_day).transpose()?,
            valid_until: node.child("ExpirationDate").map(parse_day).transpose()?,
        });
    }
    if calibrations.iter().any(|dates| dates.done_on.is_none()) {
        return Ok(calibrations
            .into_iter()
            .max_by(|a, b| a.valid_until.cmp(&b.valid_until))
            .unwrap_or_default());
    }
    Ok(calibrations.into_iter().max().unwrap_or_default())
}
