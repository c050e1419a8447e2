//! Equipment rules (QIF 3.0 §10.4.3): which device must, may or must not be used.

use std::cmp::Ordering;

use hextag_diagnostic::Diagnostic;

use super::queries::QueryEvaluator;
use super::{RuleCondition, RuleSet};
use crate::codes;
use crate::equipment::{Device, DevicePermission, ResourceRole, RuleInputs, WithRule, is_subclass};
use crate::expression::{
    EvaluationError, EvaluationErrorKind, Expression, ExpressionQuery, ParameterOwner,
    compare_with_tolerance,
};

#[derive(Debug, Clone)]
pub struct DeviceRule {
    /// The rule's name with its line, such as `rule1 (line 22)`.
    pub name: String,
    pub condition: RuleCondition,
    pub decisions: Vec<DeviceDecision>,
}

#[derive(Debug, Clone)]
pub struct DeviceDecision {
    pub permission: DevicePermission,
    pub selector: DeviceSelector,
    /// The line of the `Must`, `May` or `MustNot` element.
    pub line_number: u32,
}

/// The devices that a decision applies to.
#[derive(Debug, Clone)]
pub enum DeviceSelector {
    Class(String, Vec<ParameterConstraint>),
    /// A device id, with the device that has that id in the rules' document, if there is one.
    Id(u32, Option<Box<Device>>),
    MakeAndModel {
        manufacturer: String,
        model: String,
        serial: Option<String>,
    },
}

#[derive(Debug, Clone)]
pub struct ParameterConstraint {
    pub path: String,
    /// The orderings of the device's parameter against `limit` that satisfy the constraint.
    pub allowed_orderings: &'static [Ordering],
    pub limit: Expression,
}

/// A decision, with the rule that it belongs to.
#[derive(Clone, Copy)]
struct RuleDecision<'a> {
    rule: &'a DeviceRule,
    decision: &'a DeviceDecision,
}

impl RuleSet {
    /// Whether the rules require, allow or forbid `device`. Contradictory rules are an error.
    pub fn device_permission(
        &self,
        inputs: &RuleInputs,
        device: &Device,
    ) -> Result<WithRule<DevicePermission>, Diagnostic> {
        let evaluator = QueryEvaluator { rules: self, inputs, device: Some(device) };
        let mut decisions_requiring_device = Vec::new();
        let mut decisions_forbidding_device = Vec::new();
        let mut decisions_requiring_other = Vec::new();
        let mut most_desirable: Option<(f64, &str)> = None;
        let applies_to_device = |decision: &DeviceDecision| {
            decision.permission == DevicePermission::Must
                || decision.selector.matches_ignoring_constraints(device)
        };
        for rule in &self.device_rules {
            if !rule.decisions.iter().any(applies_to_device)
                || !rule.condition.is_met(&|query| evaluator.evaluate(query))?
            {
                continue;
            }
            let earlier_device_count = decisions_requiring_device.len();
            let earlier_other_count = decisions_requiring_other.len();
            for decision in rule.decisions.iter().filter(|decision| applies_to_device(decision)) {
                let rule_decision = RuleDecision { rule, decision };
                match (
                    decision.permission,
                    decision.selector.matches_with_constraints(device, &evaluator)?,
                ) {
                    (DevicePermission::Must, Some(true)) => {
                        decisions_requiring_device.push(rule_decision)
                    }
                    (DevicePermission::Must, Some(false))
                        if decision.selector.role() == device.role() =>
                    {
                        decisions_requiring_other.push(rule_decision);
                    }
                    (DevicePermission::MustNot, Some(true)) => {
                        decisions_forbidding_device.push(rule_decision)
                    }
                    (DevicePermission::May(desirability), Some(true))
                        if most_desirable.is_none_or(|(highest_desirability, _)| {
                            desirability > highest_desirability
                        }) =>
                    {
                        most_desirable = Some((desirability, &rule.name));
                    }
                    _ => {}
                }
            }
            // The `Must` decisions of one rule form a combination, such as a machine and its probe
            // head, so they do not compete with each other (QIF 3.0 §10.4.3.1).
            if decisions_requiring_device.len() > earlier_device_count {
                decisions_requiring_other.truncate(earlier_other_count);
            }
        }
        for &must_decision in &decisions_requiring_device {
            let required_selector = &must_decision.decision.selector;
            let conflict = (decisions_forbidding_device.iter())
                .find(|ban| !ban.decision.selector.forbids_only_part_of(required_selector))
                .or_else(|| {
                    decisions_requiring_other
                        .iter()
                        .find(|other| required_selector.excludes(&other.decision.selector, device))
                });
            if let Some(&conflict) = conflict {
                return Err(contradiction_error(must_decision, conflict, device));
            }
        }
        Ok(
            if let Some(ban) =
                decisions_forbidding_device.first().or(decisions_requiring_other.first())
            {
                WithRule::new(DevicePermission::MustNot, &ban.rule.name)
            } else if let Some(must_decision) = decisions_requiring_device.first() {
                WithRule::new(DevicePermission::Must, &must_decision.rule.name)
            } else if let Some((desirability, rule_name)) = most_desirable {
                WithRule::new(DevicePermission::May(desirability), rule_name)
            } else {
                WithRule::by_default(DevicePermission::Unspecified)
            },
        )
    }
}

fn contradiction_error(
    must_decision: RuleDecision,
    conflict: RuleDecision,
    device: &Device,
) -> Diagnostic {
    let (element, effect) = match conflict.decision.permission {
        DevicePermission::Must => ("Must", "requires another device"),
        _ => ("MustNot", "forbids it"),
    };
    let message = format!(
        "the rules contradict each other: <Must> on line {}, in {}, requires `{}`, \
         and <{element}> on line {}, in {}, {effect}",
        must_decision.decision.line_number,
        must_decision.rule.name,
        device.name,
        conflict.decision.line_number,
        conflict.rule.name
    );
    Diagnostic::error(codes::CONTRADICTORY_RULES, message)
        .at_line(must_decision.decision.line_number)
}

fn equals_ignoring_case(expected: &str, actual: Option<&str>) -> bool {
    actual.is_some_and(|actual| actual.eq_ignore_ascii_case(expected))
}

impl DeviceSelector {
    /// Whether the selector's class, id or make matches `device`. Constraints are ignored.
    fn matches_ignoring_constraints(&self, device: &Device) -> bool {
        match self {
            Self::Class(class, _) => device.belongs_to_class(class),
            // An id means nothing in another file, so the name must agree too.
            Self::Id(id, Some(named_device)) => {
                device.id.is_none_or(|device_id| device_id == *id)
                    && equals_ignoring_case(&named_device.name, Some(&device.name))
            }
            Self::Id(id, None) => device.id == Some(*id),
            Self::MakeAndModel { manufacturer, model, serial } => {
                equals_ignoring_case(manufacturer, device.manufacturer.as_deref())
                    && equals_ignoring_case(model, device.model_name.as_deref())
                    && serial.as_ref().is_none_or(|serial| {
                        equals_ignoring_case(serial, device.serial_number.as_deref())
                    })
            }
        }
    }

    /// Whether `device` matches and meets the constraints. A device that lacks a parameter fails
    /// its constraint.
    ///
    /// `None` if a constraint queries something else that is not known.
    fn matches_with_constraints(
        &self,
        device: &Device,
        evaluator: &QueryEvaluator,
    ) -> Result<Option<bool>, Diagnostic> {
        let mut is_selected = self.matches_ignoring_constraints(device);
        let Self::Class(_, constraints) = self else { return Ok(Some(is_selected)) };
        for ParameterConstraint { path, allowed_orderings, limit: limit_expression } in constraints
        {
            is_selected = match limit_expression.evaluate_number(&|query| evaluator.evaluate(query))
            {
                Ok(limit) => {
                    let meets_constraint = |actual_value| {
                        allowed_orderings.contains(&compare_with_tolerance(&actual_value, &limit))
                    };
                    is_selected && evaluator.device_parameter(path).is_some_and(meets_constraint)
                }
                Err(EvaluationError {
                    cause: EvaluationErrorKind::UnknownValue(query), ..
                }) => match query {
                    ExpressionQuery::Parameter { owner: ParameterOwner::Device(_), .. } => false,
                    _ => return Ok(None),
                },
                Err(error) => return Err(error.into()),
            };
        }
        Ok(Some(is_selected))
    }

    fn role(&self) -> ResourceRole {
        match self {
            Self::Class(class, _) => ResourceRole::from_class(class),
            Self::Id(_, Some(named_device)) => named_device.role(),
            _ => ResourceRole::Instrument,
        }
    }

    /// Whether forbidding these devices still leaves others that satisfy `required_selector`.
    fn forbids_only_part_of(&self, required_selector: &Self) -> bool {
        match (required_selector, self) {
            (
                Self::Class(required_class, required_constraints),
                Self::Class(banned_class, banned_constraints),
            ) => {
                !is_subclass(required_class, banned_class)
                    || required_constraints.is_empty() && !banned_constraints.is_empty()
            }
            (Self::Class(..), _) => true,
            (Self::MakeAndModel { serial: None, .. }, banned_selector) => {
                matches!(banned_selector, Self::Id(..) | Self::MakeAndModel { serial: Some(_), .. })
            }
            _ => false,
        }
    }

    /// Whether no device can match both this selector and `other`. `device` is a device that
    /// matches this selector, but not `other`.
    fn excludes(&self, other: &Self, device: &Device) -> bool {
        match (self, other) {
            (Self::Class(own_class, _), Self::Class(other_class, _)) => {
                !is_subclass(own_class, other_class) && !is_subclass(other_class, own_class)
            }
            (Self::Id(..), Self::Id(..)) => true,
            (Self::Id(..), Self::Class(class, _)) => !device.belongs_to_class(class),
            _ => false,
        }
    }
}
