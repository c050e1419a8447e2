//! The rules that say which equipment must, may or must not be used.

use super::{
    RulesReader, allow_only_children, parse_number, read_desirability, rule_name,
    unexpected_element,
};
use crate::codes;
use crate::elements::{element_error, required_child};
use crate::resources::device_with_id;
use hextag_diagnostic::Diagnostic;
use hextag_plan::equipment::{DevicePermission, is_qif_class};
use hextag_plan::rules::{DeviceDecision, DeviceRule, DeviceSelector, ParameterConstraint};
use hextag_xml::Node;
use std::cmp::Ordering::{self, Equal, Greater, Less};

impl RulesReader {
    pub(super) fn read_device_rule(
        &mut self,
        node: Node,
        default_desirability: f64,
    ) -> Result<DeviceRule, Diagnostic> {
        let condition = self.read_condition(node)?;
        let decisions = required_child(node, "DMEThen")?
            .children()
            .map(|child| self.read_decision(child, default_desirability));
        let decisions = decisions.collect::<Result<_, _>>()?;
        Ok(DeviceRule { name: rule_name(node), condition, decisions })
    }

    fn read_decision(
        &mut self,
        node: Node,
        default_desirability: f64,
    ) -> Result<DeviceDecision, Diagnostic> {
        let text = |name| Ok::<_, Diagnostic>(required_child(node, name)?.text().into_owned());
        let selector = match node.name() {
            "DMEDecisionClass" => {
                allow_only_children(
                    node,
                    &["Must", "MustNot", "May", "DMEClassName", "ParameterConstraints"],
                )?;
                let device_class = text("DMEClassName")?;
                if !is_qif_class(&device_class) {
                    let message =
                        format!("`{device_class}` is not one of QIF's classes of equipment");
                    self.warnings.push(
                        Diagnostic::warning(codes::UNKNOWN_DEVICE_CLASS, message)
                            .at_line(node.line()),
                    );
                }
                let constraints = node
                    .children_at("ParameterConstraints")
                    .map(|child| self.read_constraint(child));
                DeviceSelector::Class(device_class, constraints.collect::<Result<_, _>>()?)
            }
            "DMEDecisionId" => {
                let reference = required_child(node, "DMEId")?;
                match reference.attribute("xId").map(|id| id.parse()) {
                    Some(id) => DeviceSelector::Id(
                        id.map_err(|_| {
                            element_error(
                                codes::INVALID_VALUE,
                                reference,
                                "has an xId that is not a valid id",
                            )
                        })?,
                        None,
                    ),
                    None => {
                        let id = parse_number(reference, "an id", |_| true)?;
                        DeviceSelector::Id(id, device_with_id(node.root(), id).map(Box::new))
                    }
                }
            }
            "DMEDecisionMakeModel" => DeviceSelector::MakeAndModel {
                manufacturer: text("Manufacturer")?,
                model: text("ModelNumber")?,
                serial: node.text_at("SerialNumber").map(String::from),
            },
            _ => return Err(unexpected_element(node)),
        };
        let mut permission_nodes =
            node.children().filter(|child| ["Must", "MustNot", "May"].contains(&child.name()));
        let (Some(permission_node), None) = (permission_nodes.next(), permission_nodes.next())
        else {
            return Err(element_error(
                codes::MISSING_ELEMENT,
                node,
                "needs one of <Must>, <MustNot> and <May>",
            ));
        };
        let permission = match permission_node.name() {
            "Must" => DevicePermission::Must,
            "MustNot" => DevicePermission::MustNot,
            _ => DevicePermission::May(
                read_desirability(permission_node, "desirability")?.unwrap_or(default_desirability),
            ),
        };
        Ok(DeviceDecision { permission, selector, line_number: permission_node.line() })
    }

    fn read_constraint(&mut self, node: Node) -> Result<ParameterConstraint, Diagnostic> {
        self.first_unit_dependent_line.get_or_insert(node.line());
        let comparison = required_child(node, "Comparison")?;
        let allowed_orderings: &[Ordering] = match &*comparison.text() {
            "EQUAL" => &[Equal],
            "GREATER" => &[Greater],
            "GREATEROREQUAL" => &[Greater, Equal],
            "LESS" => &[Less],
            "LESSOREQUAL" => &[Less, Equal],
            other => {
                return Err(element_error(
                    codes::INVALID_VALUE,
                    comparison,
                    format_args!("is `{other}`, which is not a comparison"),
                ));
            }
        };
        let value = self.read_single_expression(node, &["ParameterName", "Comparison"])?;
        Ok(ParameterConstraint {
            path: required_child(node, "ParameterName")?.text().into_owned(),
            allowed_orderings,
            limit: value.ok_or_else(|| {
                element_error(codes::MISSING_ELEMENT, node, "has no value to compare with")
            })?,
        })
    }
}
