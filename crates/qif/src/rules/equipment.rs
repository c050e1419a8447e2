//! The rules that say which equipment must, may or must not be used.

use super::{
    RulesReader, allow_only_children, parse_number, read_desirability, rule_name,
    unexpected_element,
};
use crate::QifError;
use crate::error::child_or_error;
use crate::resources::device_with_id;
use hextag_plan::equipment::{DevicePermission, is_qif_class};
use hextag_plan::rules::{DeviceDecision, DeviceRule, DeviceSelector, ParameterConstraint};
use hextag_xml::Node;
use std::cmp::Ordering::{self, Equal, Greater, Less};

impl RulesReader {
    pub(super) fn read_device_rule(
        &mut self,
        node: Node,
        default_desirability: f64,
    ) -> Result<DeviceRule, QifError> {
        let condition = self.read_condition(node)?;
        let decisions = child_or_error(node, "DMEThen")?
            .children()
            .map(|child| self.read_decision(child, default_desirability));
        let decisions = decisions.collect::<Result<_, _>>()?;
        Ok(DeviceRule { name: rule_name(node), condition, decisions })
    }

    fn read_decision(
        &mut self,
        node: Node,
        default_desirability: f64,
    ) -> Result<DeviceDecision, QifError> {
        let text = |name| Ok::<_, QifError>(child_or_error(node, name)?.text().into_owned());
        let target = match node.name() {
            "DMEDecisionClass" => {
                allow_only_children(
                    node,
                    &["Must", "MustNot", "May", "DMEClassName", "ParameterConstraints"],
                )?;
                let class = text("DMEClassName")?;
                if !is_qif_class(&class) {
                    let message = format!("`{class}` is not one of QIF's classes of equipment");
                    self.warnings.push(hextag_model::Warning::new(node.line(), message));
                }
                let constraints = node
                    .children_at("ParameterConstraints")
                    .map(|child| self.read_constraint(child));
                DeviceSelector::Class(class, constraints.collect::<Result<_, _>>()?)
            }
            "DMEDecisionId" => {
                let reference = child_or_error(node, "DMEId")?;
                match reference.attribute("xId").map(|id| id.parse()) {
                    Some(id) => DeviceSelector::Id(
                        id.map_err(|_| QifError::about(reference, "has an xId that is no id"))?,
                        None,
                    ),
                    None => {
                        let id = parse_number(reference, "an id", |_| true)?;
                        DeviceSelector::Id(id, device_with_id(node.root(), id).map(Box::new))
                    }
                }
            }
            "DMEDecisionMakeModel" => DeviceSelector::Make {
                manufacturer: text("Manufacturer")?,
                model: text("ModelNumber")?,
                serial: node.text_at("SerialNumber").map(String::from),
            },
            _ => return Err(unexpected_element(node)),
        };
        let mut verbs =
            node.children().filter(|child| ["Must", "MustNot", "May"].contains(&child.name()));
        let (Some(verb), None) = (verbs.next(), verbs.next()) else {
            return Err(QifError::about(node, "needs one of <Must>, <MustNot> and <May>"));
        };
        let permission = match verb.name() {
            "Must" => DevicePermission::Must,
            "MustNot" => DevicePermission::MustNot,
            _ => DevicePermission::May(
                read_desirability(verb, "desirability")?.unwrap_or(default_desirability),
            ),
        };
        Ok(DeviceDecision { permission, selector: target, line: verb.line() })
    }

    fn read_constraint(&mut self, node: Node) -> Result<ParameterConstraint, QifError> {
        self.first_line_with_units.get_or_insert(node.line());
        let comparison = child_or_error(node, "Comparison")?;
        let allowed: &[Ordering] = match &*comparison.text() {
            "EQUAL" => &[Equal],
            "GREATER" => &[Greater],
            "GREATEROREQUAL" => &[Greater, Equal],
            "LESS" => &[Less],
            "LESSOREQUAL" => &[Less, Equal],
            other => {
                return Err(QifError::about(
                    comparison,
                    &format!("is `{other}`, which is no comparison"),
                ));
            }
        };
        let value = self.read_only_expression(node, &["ParameterName", "Comparison"])?;
        Ok(ParameterConstraint {
            path: child_or_error(node, "ParameterName")?.text().into_owned(),
            allowed_orderings: allowed,
            value: value.ok_or_else(|| QifError::about(node, "has no value to compare with"))?,
        })
    }
}
