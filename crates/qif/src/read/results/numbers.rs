//! Reads the numbers of one measurement, and converts them to a common unit (QIF 3.0 §5.18).

use hextag_diagnostic::Diagnostic;
use hextag_measurement::ReportedMeasurement;
use hextag_model::{
    CharacteristicFamily, CharacteristicKind, Control, Decimal, QuantityKind, Unit,
};
use hextag_xml::Node;

use super::measured_item::ResolvedItem;
use crate::codes;
use crate::elements::{element_error, required_child};
use crate::files::QifFiles;
use crate::read::name_to_words;
use crate::units::{parse_decimal, si_unit};

pub(super) struct MeasuredNumbers<'a, 'f> {
    files: &'f QifFiles<'a>,
    /// `None` for a type that has no numbers.
    quantity_kind: Option<QuantityKind>,
    /// The unit of the first number, once one has been read. The inner `None` means that the file
    /// declares no unit.
    unit: Option<Option<Unit>>,
    value: Option<Decimal>,
    secondary_numbers: Option<Box<SecondaryNumbers>>,
}

/// The numbers other than `Value`. Most measurements have none of them.
#[derive(Default)]
struct SecondaryNumbers {
    min: Option<Decimal>,
    max: Option<Decimal>,
    worst_negative_deviation: Option<Decimal>,
    worst_positive_deviation: Option<Decimal>,
    /// The form of the whole feature, where `Value` is that of its worst portion.
    overall_form_error: Option<Decimal>,
    bonus: Option<Decimal>,
    feature_size: Option<Decimal>,
    components: Vec<(String, Decimal)>,
}

impl<'a, 'f> MeasuredNumbers<'a, 'f> {
    pub fn new(files: &'f QifFiles<'a>, quantity_kind: Option<QuantityKind>) -> Self {
        Self { files, quantity_kind, unit: None, value: None, secondary_numbers: None }
    }

    fn secondary_numbers(&mut self) -> &mut SecondaryNumbers {
        self.secondary_numbers.get_or_insert_default()
    }

    /// Reads a child of the measurement if it holds numbers, and returns whether it did.
    pub fn read_child(&mut self, node: Node<'a>) -> Result<bool, Diagnostic> {
        let Some(quantity_kind) = self.quantity_kind else { return Ok(false) };
        let mut read_number = |node| self.read_in_common_unit(node, quantity_kind, true);
        match node.name() {
            "Value" | "RoughnessAverageValue" => self.value = Some(read_number(node)?),
            "MinValue" => self.secondary_numbers().min = Some(read_number(node)?),
            "MaxValue" => self.secondary_numbers().max = Some(read_number(node)?),
            "WorstNegativeDeviation" => {
                self.secondary_numbers().worst_negative_deviation = Some(read_number(node)?)
            }
            "WorstPositiveDeviation" => {
                self.secondary_numbers().worst_positive_deviation = Some(read_number(node)?)
            }
            "MaxStraightness" | "MaxFlatness" | "MaxCircularity" | "MaxCylindricity" => {
                self.secondary_numbers().overall_form_error = Some(read_number(node)?);
            }
            "Bonus" => self.secondary_numbers().bonus = Some(read_number(node)?),
            "ZoneDataSet" | "ZoneData" => {
                // Each zone of a pattern has its own bonus, and the smallest applies to all of
                // them.
                let bonuses = node.descendants().filter(|bonus| bonus.name() == "Bonus");
                let bonuses = bonuses.map(read_number).collect::<Result<Vec<_>, _>>()?;
                self.secondary_numbers().bonus =
                    bonuses.into_iter().chain(self.secondary_numbers().bonus.take()).min();
            }
            name @ ("PitchDiameter" | "FunctionalSize" | "Distance") => {
                let component = (name_to_words(name), read_number(node)?);
                self.secondary_numbers().components.push(component);
            }
            "PointDeviations" => {
                for (nth, point) in (1..).zip(node.children()) {
                    let index = point.child("MeasurePointId").and_then(|id| id.attribute("index"));
                    let name = format!("point {}", index.map_or(nth.to_string(), String::from));
                    let deviation = self.read_in_common_unit(
                        required_child(point, "Deviation")?,
                        quantity_kind,
                        true,
                    )?;
                    self.secondary_numbers().components.push((name, deviation));
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Reads the size of a measured feature.
    pub fn read_feature_size(
        &mut self,
        feature: Node<'a>,
        nominal_size_mm: Option<f64>,
    ) -> Result<(), Diagnostic> {
        if self.quantity_kind != Some(QuantityKind::Length) {
            return Ok(());
        }
        let is_size = |child: &Node| matches!(child.name(), "Diameter" | "Width");
        let Some(node) = feature.children().find(is_size) else { return Ok(()) };
        let mut size = self.read_in_common_unit(node, QuantityKind::Length, false)?;
        if let Some(unscaled_size) = self
            .files
            .file_of(node)
            .units
            .scale_coefficient()
            .and_then(|scale| size.divided_by(&scale))
        {
            // QIF does not say whether a model's scale applies to measured sizes, so use whichever
            // size is nearer to the nominal.
            let factor =
                self.unit.iter().flatten().next().map_or(1.0, |unit| unit.si_factor().to_f64());
            let distance_from_nominal =
                |size: &Decimal| Some((size.to_f64() * factor * 1000.0 - nominal_size_mm?).abs());
            if distance_from_nominal(&unscaled_size) <= distance_from_nominal(&size) {
                size = unscaled_size;
            }
        }
        self.secondary_numbers().feature_size = Some(size);
        Ok(())
    }

    fn read_in_common_unit(
        &mut self,
        node: Node<'a>,
        quantity_kind: QuantityKind,
        is_pmi: bool,
    ) -> Result<Decimal, Diagnostic> {
        let value = parse_decimal(node)?;
        let declared_unit =
            self.files.file_of(node).units.declared_unit(node, quantity_kind, is_pmi)?;
        let common_unit = match &self.unit {
            Some(common_unit) if *common_unit != declared_unit => common_unit,
            Some(_) => return Ok(value),
            None => {
                self.unit = Some(declared_unit);
                return Ok(value);
            }
        };
        let [from, to] = [&declared_unit, common_unit]
            .map(|unit| unit.clone().or_else(|| si_unit(quantity_kind)));
        let converted_value = from.zip(to).and_then(|(from, to)| from.convert(&value, &to));
        converted_value.ok_or_else(|| {
            element_error(
                codes::INCOMPATIBLE_UNITS,
                node,
                "is in a unit that cannot be converted to that of the previous value",
            )
        })
    }

    pub fn store_in(self, resolved_item: &ResolvedItem, reported: &mut ReportedMeasurement) {
        let Self { unit: Some(unit), mut value, mut secondary_numbers, .. } = self else { return };
        let control = resolved_item.requirement.as_ref().map(|requirement| &requirement.control);

        // Only the first facet of a surface texture is its roughness.
        if let (Some(Control::Text(_)), Some(CharacteristicKind::SurfaceTexture)) =
            (control, resolved_item.measured_item.characteristic_kind)
        {
            secondary_numbers
                .get_or_insert_default()
                .components
                .extend(named_component("Ra", value.take()));
        }
        if let Some(mut secondary_numbers) = secondary_numbers {
            if matches!(control, Some(Control::Zone(zone)) if zone.unit_basis.is_some()) {
                secondary_numbers.components.extend(named_component(
                    "overall",
                    secondary_numbers.overall_form_error.take(),
                ));
            } else if let Some(overall) = secondary_numbers.overall_form_error.take() {
                secondary_numbers
                    .components
                    .extend(named_component("per unit", value.replace(overall)));
            }
            // The extremes of a profile's `Value` are sizes of a zone, unless they are signed.
            let is_zone = |kind: CharacteristicKind| {
                kind.family() == CharacteristicFamily::Profile
                    && kind != CharacteristicKind::PointProfile
            };
            let is_signed = secondary_numbers.min.as_ref().is_some_and(Decimal::is_negative);
            let has_worst_deviation = secondary_numbers.worst_negative_deviation.is_some()
                || secondary_numbers.worst_positive_deviation.is_some();
            if has_worst_deviation
                || resolved_item.measured_item.characteristic_kind.is_some_and(is_zone)
                    && !is_signed
            {
                let min = std::mem::replace(
                    &mut secondary_numbers.min,
                    secondary_numbers.worst_negative_deviation.take(),
                );
                let max = std::mem::replace(
                    &mut secondary_numbers.max,
                    secondary_numbers.worst_positive_deviation.take(),
                );
                secondary_numbers.components.extend(
                    named_component("min value", min)
                        .into_iter()
                        .chain(named_component("max value", max)),
                );
            }
            let details = reported.details_mut();
            details.min = secondary_numbers.min.or(details.min.take());
            details.max = secondary_numbers.max.or(details.max.take());
            details.bonus = secondary_numbers.bonus.or(details.bonus.take());
            details.feature_size = secondary_numbers.feature_size.or(details.feature_size.take());
            details.component_deviations.append(&mut secondary_numbers.components);
        }
        // hextag's attribute has the digits that were rounded away in the element.
        let rounds_to_value = |exact: &Decimal| {
            value.as_ref().is_none_or(|rounded_value| {
                exact.rounded_to(rounded_value.decimal_places()) == *rounded_value
            })
        };
        reported.value = reported.value.take().filter(rounds_to_value).or(value);
        reported.unit = unit;
    }
}

fn named_component(name: &str, value: Option<Decimal>) -> Option<(String, Decimal)> {
    Some((name.to_owned(), value?))
}
