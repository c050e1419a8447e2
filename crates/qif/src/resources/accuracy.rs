//! The resolution and accuracy of a device.

use super::ResourceReader;
use crate::codes;
use crate::elements::{element_error, required_child};
use crate::units::parse_decimal;
use hextag_diagnostic::Diagnostic;
use hextag_model::Decimal;
use hextag_plan::equipment::DeviceAccuracy;
use hextag_xml::Node;

/// The elements in which devices state their accuracy, the most reliable first.
const ACCURACY_ELEMENTS: &str = "Accuracy ActualVolumetricAccuracy NominalVolumetricAccuracy \
    DistanceAccuracy VolumetricUncertainty MaxPermissibleProbingError";

/// If a device states several accuracies, the worst one over this many millimeters is used.
const TYPICAL_LENGTH_MM: f64 = 100.0;

impl ResourceReader {
    /// The combined resolution, or else that of the coarsest axis.
    pub(super) fn read_resolution(&mut self, node: Node) -> Result<Option<f64>, Diagnostic> {
        const RESOLUTION_ELEMENTS: [&str; 4] =
            ["LinearResolution", "CartesianResolution", "SphericalResolution", "Resolution"];
        const LINEAR_AXIS_ELEMENTS: [&str; 6] = [
            "LinearValue",
            "XResolution",
            "YResolution",
            "ZResolution",
            "RadialResolution",
            "CombinedRadialResolution",
        ];
        let Some(resolution) = RESOLUTION_ELEMENTS.iter().find_map(|name| node.child(name)) else {
            return Ok(None);
        };
        if !resolution.has_children() {
            return self.read_length_mm(resolution).map(Some);
        }
        let combined_resolution =
            self.read_optional_length_mm(resolution, "CombinedCartesianResolution")?;
        let axes =
            resolution.descendants().filter(|axis| LINEAR_AXIS_ELEMENTS.contains(&axis.name()));
        let axes: Vec<_> = axes.map(|axis| self.read_length_mm(axis)).collect::<Result<_, _>>()?;
        Ok(combined_resolution.or(axes.into_iter().reduce(f64::max)))
    }

    pub(super) fn read_accuracy(
        &mut self,
        node: Node,
    ) -> Result<Option<DeviceAccuracy>, Diagnostic> {
        let tests = node.children_at("Accuracies").flat_map(Node::children);
        let tests = tests.filter(|test| test.name().ends_with("Test"));
        let mut accuracies = Vec::new();
        for statement in tests.chain(ACCURACY_ELEMENTS.split(' ').find_map(|name| node.child(name)))
        {
            match self.read_accuracy_statement(statement)? {
                Some(accuracy) => accuracies.push(accuracy),
                None => {
                    let message = format!(
                        "<{}> gives no length accuracy that can be used for planning",
                        statement.name()
                    );
                    self.warnings.push(
                        Diagnostic::warning(codes::DEVICE_DATA_IGNORED, message)
                            .at_line(statement.line()),
                    );
                }
            }
        }
        Ok(accuracies
            .into_iter()
            .max_by(|a, b| a.error_at(TYPICAL_LENGTH_MM).total_cmp(&b.error_at(TYPICAL_LENGTH_MM))))
    }

    fn read_accuracy_statement(
        &mut self,
        node: Node,
    ) -> Result<Option<DeviceAccuracy>, Diagnostic> {
        let node = node.child("LesserError").unwrap_or(node);
        let max_error = self.read_optional_length_mm(node, "MaxErrorConstant")?;
        let linear_error_node = node.child("LinearError").unwrap_or(node);
        if let Some(base_error) = self.read_optional_length_mm(linear_error_node, "BaseError")? {
            let rate = required_child(linear_error_node, "ErrorRate")?;
            let error_rate = parse_decimal(rate)?.to_f64();
            if !(0.0..1.0).contains(&error_rate) {
                return Err(element_error(
                    codes::INVALID_VALUE,
                    rate,
                    "must be a fraction of the length, from 0 to 1",
                ));
            }
            if error_rate > DeviceAccuracy::MAX_ERROR_PER_LENGTH {
                let message = format!(
                    "<ErrorRate> means {} mm of error per meter: check that this is intended",
                    &parse_decimal(rate)? * &Decimal::new(1000, 0)
                );
                self.warnings.push(
                    Diagnostic::warning(codes::DOUBTFUL_DEVICE_DATA, message).at_line(rate.line()),
                );
            }
            return Ok(Some(DeviceAccuracy {
                base_error_mm: base_error,
                error_per_length: error_rate,
                max_error_mm: max_error,
            }));
        }
        let single_values = ["AccuracyValue", "Accuracy", "VolumetricPerformance"].iter();
        let single_values = single_values.filter_map(|name| node.child(name));
        let values = single_values
            .chain((!node.has_children()).then_some(node))
            .chain(node.children_at("VolumetricPerformanceTest/DeviationsFromCalibration"));
        let values: Vec<_> =
            values.map(|value| self.read_signed_length_mm(value)).collect::<Result<_, _>>()?;
        let base_error = max_error.or(values.into_iter().map(f64::abs).reduce(f64::max));
        Ok(base_error.map(|base_error| DeviceAccuracy {
            base_error_mm: base_error,
            error_per_length: 0.0,
            max_error_mm: None,
        }))
    }
}
