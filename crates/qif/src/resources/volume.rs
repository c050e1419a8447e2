//! The working volume of a device.

use hextag_diagnostic::Diagnostic;
use hextag_plan::equipment::Device;
use hextag_xml::Node;

use super::ResourceReader;
use crate::codes;
use crate::elements::{element_error, required_child};
use crate::units::parse_floats;

impl ResourceReader {
    /// The side lengths of the working volume. The effective volume is what is left with tools
    /// mounted, so it is preferred.
    pub(super) fn read_working_volume(
        &mut self,
        node: Node,
        device: &Device,
    ) -> Result<Vec<f64>, Diagnostic> {
        let volumes = node.children().filter(|child| child.name().ends_with("WorkingVolume"));
        let mut volumes: Vec<_> = volumes.collect();
        volumes.sort_by_key(|volume| !volume.name().starts_with("Effective"));
        for volume in volumes {
            let sides = self.bounding_box_sides(volume)?;
            if !sides.is_empty() {
                return Ok(sides);
            }
            let message = format!("the size of <{}> could not be calculated", volume.name());
            self.warnings.push(
                Diagnostic::warning(codes::DEVICE_DATA_IGNORED, message).at_line(volume.line()),
            );
        }
        // An autocollimator's distances are angles.
        if device.belongs_to_class("AUTOCOLLIMATOR") {
            return Ok(Vec::new());
        }
        let max_distance = self.read_optional_length_mm(node, "MaxMeasuringDistance")?;
        let max_distance =
            max_distance.or(self.read_optional_length_mm(node, "MaxMeasurementRange")?);
        let axis_count = if device.belongs_to_class("CMM") || device.belongs_to_class("LASER_RADAR")
        {
            3
        } else {
            1
        };
        Ok(max_distance.map_or(Vec::new(), |max_distance| vec![max_distance; axis_count]))
    }

    /// The side lengths of the box around a volume.
    fn bounding_box_sides(&mut self, volume: Node) -> Result<Vec<f64>, Diagnostic> {
        let mut corners = Vec::new();
        let mut side_lengths = Vec::new();
        for node in volume.descendants() {
            let mut distance_from = |from: &str| {
                let start = required_child(node.parent().unwrap_or(node), from)?;
                Ok::<_, Diagnostic>(
                    (self.read_signed_length_mm(node)? - self.read_signed_length_mm(start)?).abs(),
                )
            };
            match node.name() {
                "MaxZAxis" => side_lengths.push(distance_from("MinZAxis")?),
                "MaxLinearAxis" => side_lengths.push(distance_from("MinLinearAxis")?),
                "XAxisLength" | "YAxisLength" | "ZAxisLength" => {
                    side_lengths.push(self.read_length_mm(node)?)
                }
                "RadialAxisLength" | "MaxRadius" | "MaxRadialAxis" => {
                    let axis_count = if volume.name().contains("Spherical") { 3 } else { 2 };
                    side_lengths.extend(vec![2.0 * self.read_length_mm(node)?; axis_count]);
                }
                "MinPoint" | "MaxPoint" | "XYZ" => {
                    let point = parse_floats::<3>(node).ok_or_else(|| {
                        element_error(codes::INVALID_VALUE, node, "is not a valid point")
                    })?;
                    let mm_per_unit = self.millimeters_per_unit(node)?;
                    corners.push(point.map(|coordinate| coordinate * mm_per_unit));
                }
                _ => {}
            }
        }
        if corners.len() > 1 {
            if volume.name().contains("ClosedShell") {
                let message = "the working volume is treated as the box around its vertices";
                self.warnings.push(
                    Diagnostic::warning(codes::DOUBTFUL_DEVICE_DATA, message)
                        .at_line(volume.line()),
                );
            }
            side_lengths.extend((0..3).map(|axis| {
                let coordinates = || corners.iter().map(|corner| corner[axis]);
                coordinates().fold(f64::MIN, f64::max) - coordinates().fold(f64::MAX, f64::min)
            }));
        }
        Ok(side_lengths)
    }
}
