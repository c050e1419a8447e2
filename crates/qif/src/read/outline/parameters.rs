//! The values that parameter expressions take from objects and from measurements (8.9.4.1).

use hextag_model::{CharacteristicKind, QuantityKind};
use hextag_plan::expression::{ExpressionQuery, ExpressionValue, ParameterOwner};
use hextag_plan::outline::{ParameterSource, PlanParameter};
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use super::ProgramBuilder;
use crate::error::Fault;
use crate::files::QifFile;
use crate::read::aspects::characteristic_type;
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
    /// Works out how `question` will be answered. An error continues a sentence about its element.
    pub(super) fn register_question(&mut self, question: &ExpressionQuery) -> Result<(), String> {
        let (id, link, path, is_token) = match question {
            ExpressionQuery::Variable(name) if self.variable_names.contains(name) => return Ok(()),
            ExpressionQuery::Variable(name) => {
                return Err(format!("uses `{name}`, which is not declared"));
            }
            ExpressionQuery::Parameter { .. } if self.parameters.get(question).is_some() => {
                return Ok(());
            }
            ExpressionQuery::Parameter {
                owner: ParameterOwner::Object { id, link },
                path,
                is_token,
            } => (*id, *link, path, *is_token),
            _ => return Err("has a meaning in rules, but none in a plan".to_owned()),
        };
        let plan = self.files.file_of(self.plan);
        let file = match link.map(|link| (link, plan.loaded.links.get(&link))) {
            None => plan,
            Some((_, Some(Ok(index)))) => &self.files.as_slice()[*index],
            Some((link, Some(Err(cause)))) => {
                return Err(format!("needs linked document {link}: {cause}"));
            }
            Some((link, None)) => {
                return Err(format!("refers to linked document {link}, which is not listed"));
            }
        };
        let object = self.objects.find(file.root, id);
        let object =
            object.ok_or_else(|| format!("refers to {id}, which is not the id of one object"))?;
        let parameter = match object.parent() {
            Some(item) if object.name() == "VirtualMeasurement" => {
                let item = self.items.add(item);
                let requests = self.requested_values.entry(item).or_default();
                requests.push(ValueRequest { path: path.clone(), is_token });
                PlanParameter {
                    description: format!("measured {path} of {}", self.items.list[item].name),
                    source: ParameterSource::Measured {
                        item_index: item,
                        value_index: requests.len() - 1,
                    },
                }
            }
            _ => {
                let value = read_value(object, path, is_token, file, plan)
                    .map_err(|Fault(cause)| format!("has no value: {cause}"))?;
                PlanParameter {
                    description: format!(
                        "{path} of {} {id} [{value}]",
                        name_to_words(object.name())
                    ),
                    source: ParameterSource::Constant(value),
                }
            }
        };
        self.parameters.insert(question, parameter);
        Ok(())
    }
}

/// The value at `path` of an `object` of `file`, in the primary units of `plan`.
pub(super) fn read_value(
    object: Node,
    path: &str,
    is_token: bool,
    file: &QifFile,
    plan: &QifFile,
) -> Result<ExpressionValue, Fault> {
    let mut node = (object.child(path.trim_start_matches("./")))
        .ok_or_else(|| Fault::at(object, format_args!("has no {path}")))?;
    // The standard's own sample asks for `Status`, whose word is one level down.
    while let Some(child) = node.children().next() {
        if child.next_sibling().is_some() {
            return Err(Fault::at(node, "holds several values"));
        }
        node = child;
    }
    if is_token {
        return Ok(ExpressionValue::Token(
            node.text().split_whitespace().collect::<Vec<_>>().join(" "),
        ));
    }
    let number = parse_decimal(node)?;
    let Some(measure) = infer_measure(object, node) else {
        return Ok(ExpressionValue::Number(number));
    };
    let from = file.units.unit(node, measure, object.name().contains("Characteristic"))?;
    let to = plan.units.unit(plan.root, measure, false)?;
    let defined_as_limit = node.parent().and_then(|parent| parent.text_at("DefinedAsLimit"));
    let converted = match defined_as_limit.as_deref() {
        _ if from == to => Some(number),
        Some("false" | "0") => from.convert_difference(&number, &to),
        _ => from.convert(&number, &to),
    };
    converted
        .map(ExpressionValue::Number)
        .ok_or_else(|| Fault::at(node, format_args!("cannot be had in {to}")))
}

/// What a number measures, by its unit, its name or its object. `None` if it has no unit.
fn infer_measure(object: Node, node: Node) -> Option<QuantityKind> {
    let name = node.name();
    let is_count = ["Number", "Count", "Ratio", "Factor"].iter().any(|word| name.contains(word));
    let kind = CharacteristicKind::from_camel_name(characteristic_type(object));
    if node.attribute("linearUnit").is_some() {
        Some(QuantityKind::Length)
    } else if node.attribute("angularUnit").is_some() || name.contains("Angle") {
        Some(QuantityKind::Angle)
    } else if name.contains("Temperature") {
        Some(QuantityKind::Temperature)
    } else if is_count || name.ends_with("Id") {
        None
    } else {
        let measure =
            kind.and_then(|kind| kind.family().quantity_kind()).unwrap_or(QuantityKind::Length);
        crate::units::si_unit(measure).is_some().then_some(measure)
    }
}
