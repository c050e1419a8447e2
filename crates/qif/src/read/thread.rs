//! Converts a thread specification to its designation in ASME B1.1 or ISO 965, such as `M6x1-6H` or
//! `.250-20 UNC-2B`.

use hextag_diagnostic::Diagnostic;
use hextag_model::{Decimal, Quantity, QuantityKind, Unit};
use hextag_xml::Node;

use super::ModelReader;
use crate::codes;
use crate::elements::{element_error, parse_boolean, required_child};
use crate::files::ObjectList;
use crate::units::parse_decimal;

impl<'a> ModelReader<'a> {
    pub(super) fn thread_designation(&self, definition: Node<'a>) -> Result<String, Diagnostic> {
        let node =
            self.files.resolve_child(definition, "ThreadSpecificationId", ObjectList::Thread)?;
        if let Some(text) = node.text_at("TextSpecification") {
            return Ok(text.into_owned());
        }
        let length = |child| {
            self.files.file_of(node).units.read_primary_quantity(child, QuantityKind::Length)
        };
        let diameter = length(required_child(node, "Diameter")?)?;
        let series = choice_text(node, "ThreadSeries").unwrap_or_default();
        let is_metric = matches!(series.as_str(), "M" | "MJ" | "MJS" | "S" | "TR" | "UNM")
            || series.is_empty() && diameter.unit.name() != "in";
        let unit = Unit::from_name(if is_metric { "mm" } else { "in" })
            .unwrap_or_else(|| diameter.unit.clone());
        let in_thread_unit =
            |quantity: &Quantity| quantity.unit.convert(&quantity.value, &unit).unwrap_or_default();
        let inverse = |value: &Decimal| {
            Decimal::new(1, 0).divided_by(value).ok_or_else(|| {
                element_error(codes::INVALID_VALUE, node, "has a pitch or density of zero")
            })
        };
        let pitch = match node.child("ThreadPitch") {
            Some(pitch) => length(pitch)?,
            // The schema says only "per unit length", and writers usually mean the diameter's unit.
            // But inch series have 4 to 80 threads per inch, and 80 is only 3.15 per millimeter, so
            // a density of 4 or more must be per inch.
            None => {
                let density = parse_decimal(required_child(node, "ThreadDensity")?)?;
                let is_per_inch =
                    !is_metric && diameter.unit.name() == "mm" && density >= Decimal::new(4, 0);
                let unit = if is_per_inch { &unit } else { &diameter.unit };
                Quantity { value: inverse(&density)?, unit: unit.clone() }
            }
        };
        let size = in_thread_unit(&diameter).rounded_to(4).without_trailing_zeros();
        let pitch = in_thread_unit(&pitch);
        let mut text = if is_metric {
            format!(
                "{}{size}x{}",
                series.replace("TR", "Tr"),
                pitch.rounded_to(3).without_trailing_zeros()
            )
        } else {
            let size = size.padded_to(3).to_string();
            format!(
                "{}-{} {}",
                size.trim_start_matches('0'),
                inverse(&pitch)?.rounded_to(2).without_trailing_zeros(),
                series.replace('_', " ")
            )
        };
        let mut tolerance_classes = String::new();
        for name in ["ThreadToleranceClass", "CrestDiameterToleranceClass"] {
            let Some(tolerance_class) = choice_text(node, name) else { continue };
            // QIF spells ISO's lower-case classes, for external threads, with a prefix.
            let tolerance_class = tolerance_class
                .strip_prefix("EXT_")
                .map_or(tolerance_class.clone(), str::to_lowercase);
            if tolerance_classes != tolerance_class {
                tolerance_classes += &tolerance_class;
            }
        }
        text.truncate(text.trim_end().len());
        if !tolerance_classes.is_empty() {
            text += &format!("-{tolerance_classes}");
        }
        for child in node.children() {
            match child.name() {
                "LeftHanded" if parse_boolean(child)? => text += "-LH",
                "ModifiedThread" if parse_boolean(child)? => text += " MOD",
                "ThreadLengthEngagement" => text += &format!(" LE {}", length(child)?),
                "ThreadLeadDistance" => text += &format!(" LEAD {}", length(child)?),
                "ThreadLeadStarts" => text += &format!(" ({} STARTS)", child.text()),
                _ => {}
            }
        }
        Ok(text)
    }
}

/// The enumerated or free text inside the child `name`.
fn choice_text(node: Node, name: &str) -> Option<String> {
    let text = node.children_at(name).next()?.text();
    (text != "UNDEFINED").then(|| text.into_owned())
}
