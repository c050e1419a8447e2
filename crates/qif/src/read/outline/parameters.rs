//! The values that parameter expressions take from objects and from measurements
//! (QIF 3.0 §8.9.4.1).

use hextag_diagnostic::Diagnostic;
use hextag_model::{CharacteristicKind, QuantityKind};
use hextag_plan::expression::{Expression, ExpressionQuery, ExpressionValue, ParameterOwner};
use hextag_plan::outline::{ParameterSource, PlanParameter};
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use super::ProgramBuilder;
use crate::codes;
use crate::elements::{diagnostic_code_of, element_error, named_element_error};
use crate::files::QifFile;
use crate::read::aspects::characteristic_type_name;
use crate::read::name_to_words;
use crate::units::parse_decimal;

/// A value that the plan reads from each measurement of an item.
pub(super) struct ValueRequest {
    pub path: String,
    /// Whether the value is a word rather than a number.
    pub is_token: bool,
}

/// The requests for each item, by its index in the program.
pub(super) type RequestedValues = FxHashMap<usize, Vec<ValueRequest>>;

impl ProgramBuilder<'_, '_> {
    /// Works out where the value of `query`, which is in `expression`, will come from.
    pub(super) fn register_query(
        &mut self,
        expression: &Expression,
        query: &ExpressionQuery,
    ) -> Result<(), Diagnostic> {
        let error = |code, problem: &str| {
            named_element_error(code, &expression.element_name, expression.line_number, &problem)
        };
        let (id, link_id, path, is_token) = match query {
            ExpressionQuery::Variable(name) if self.variable_names.contains(name) => return Ok(()),
            ExpressionQuery::Variable(name) => {
                return Err(error(
                    codes::INVALID_EXPRESSION,
                    &format!("uses `{name}`, which is not declared"),
                ));
            }
            ExpressionQuery::Parameter { .. } if self.parameters.get(query).is_some() => {
                return Ok(());
            }
            ExpressionQuery::Parameter {
                owner: ParameterOwner::Object { id, linked_document_id: link_id },
                path,
                is_token,
            } => (*id, *link_id, path, *is_token),
            _ => {
                return Err(error(
                    codes::INVALID_EXPRESSION,
                    "can be used in rules, but not in a plan",
                ));
            }
        };
        let plan = self.files.file_of(self.plan);
        let file = match link_id
            .map(|link_id| (link_id, plan.document.document_index_by_link_id.get(&link_id)))
        {
            None => plan,
            Some((_, Some(Ok(index)))) => &self.files.as_slice()[*index],
            Some((link_id, Some(Err(cause)))) => {
                return Err(error(
                    diagnostic_code_of(cause),
                    &format!("needs linked document {link_id}: {}", cause.message()),
                ));
            }
            Some((link_id, None)) => {
                let problem = format!("refers to linked document {link_id}, which is not listed");
                return Err(error(codes::UNRESOLVED_REFERENCE, &problem));
            }
        };
        let object = self.object_finder.find(file.root, id);
        let object = object.ok_or_else(|| {
            let problem = format!("refers to {id}, which is not the id of exactly one object");
            error(codes::UNRESOLVED_REFERENCE, &problem)
        })?;
        let parameter = match object.parent() {
            Some(item) if object.name() == "VirtualMeasurement" => {
                let item_index = self.items.add(item);
                let requests = self.requested_values.entry(item_index).or_default();
                requests.push(ValueRequest { path: path.clone(), is_token });
                PlanParameter {
                    description: format!(
                        "measured {path} of {}",
                        self.items.program_items[item_index].name
                    ),
                    source: ParameterSource::Measured {
                        item_index,
                        value_index: requests.len() - 1,
                    },
                }
            }
            _ => {
                let value =
                    read_parameter_value(object, path, is_token, file, plan).map_err(|cause| {
                        error(
                            diagnostic_code_of(&cause),
                            &format!("has no value: {}", cause.message()),
                        )
                    })?;
                PlanParameter {
                    description: format!(
                        "{path} of {} {id} [{value}]",
                        name_to_words(object.name())
                    ),
                    source: ParameterSource::Constant(value),
                }
            }
        };
        self.parameters.insert(query, parameter);
        Ok(())
    }
}

/// The value at `path` of an `object` of `file`, in the primary units of `plan`.
pub(super) fn read_parameter_value(
    object: Node,
    path: &str,
    is_token: bool,
    file: &QifFile,
    plan: &QifFile,
) -> Result<ExpressionValue, Diagnostic> {
    let mut node = (object.child(path.trim_start_matches("./"))).ok_or_else(|| {
        element_error(codes::MISSING_ELEMENT, object, format_args!("has no {path}"))
    })?;
    // The standard's own sample asks for `Status`, whose word is one level down.
    while let Some(child) = node.children().next() {
        if child.next_sibling().is_some() {
            return Err(element_error(codes::INVALID_VALUE, node, "contains several values"));
        }
        node = child;
    }
    if is_token {
        return Ok(ExpressionValue::Token(
            node.text().split_whitespace().collect::<Vec<_>>().join(" "),
        ));
    }
    let number = parse_decimal(node)?;
    let Some(quantity_kind) = infer_quantity_kind(object, node) else {
        return Ok(ExpressionValue::Number(number));
    };
    let from = file.units.unit_of(node, quantity_kind, object.name().contains("Characteristic"))?;
    let to = plan.units.unit_of(plan.root, quantity_kind, false)?;
    let defined_as_limit = node.parent().and_then(|parent| parent.text_at("DefinedAsLimit"));
    let converted_number = match defined_as_limit.as_deref() {
        _ if from == to => Some(number),
        Some("false" | "0") => from.convert_difference(&number, &to),
        _ => from.convert(&number, &to),
    };
    converted_number.map(ExpressionValue::Number).ok_or_else(|| {
        element_error(codes::INCOMPATIBLE_UNITS, node, format_args!("cannot be converted to {to}"))
    })
}

/// Infers the kind of quantity of a number from its unit, its name or its object. `None` if it has
/// no unit.
fn infer_quantity_kind(object: Node, node: Node) -> Option<QuantityKind> {
    let name = node.name();
    let is_count = ["Number", "Count", "Ratio", "Factor"].iter().any(|word| name.contains(word));
    let kind = CharacteristicKind::from_camel_name(characteristic_type_name(object));
    if node.attribute("linearUnit").is_some() {
        Some(QuantityKind::Length)
    } else if node.attribute("angularUnit").is_some() || name.contains("Angle") {
        Some(QuantityKind::Angle)
    } else if name.contains("Temperature") {
        Some(QuantityKind::Temperature)
    } else if is_count || name.ends_with("Id") {
        None
    } else {
        let quantity_kind =
            kind.and_then(|kind| kind.family().quantity_kind()).unwrap_or(QuantityKind::Length);
        crate::units::si_unit(quantity_kind).is_some().then_some(quantity_kind)
    }
}
