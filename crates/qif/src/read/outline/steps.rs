//! Actions and groups (QIF 3.0 §8.4.3, §8.4.4, §8.9.4). The parser's limit on depth bounds the
//! recursion.

use std::collections::BTreeSet;

use hextag_diagnostic::{Diagnostic, count_with_noun};
use hextag_plan::expression::Expression;
use hextag_plan::outline::{GroupOrder, ProgramStep, ProgramStepKind, StepAction, StepNote};
use hextag_xml::Node;
use rustc_hash::FxHashMap;

use super::ProgramBuilder;
use crate::codes;
use crate::elements::{element_error, required_child};
use crate::files::ObjectList;
use crate::read::expression::read_expression;

/// The children that are neither an expression nor a plan element.
const METADATA_ELEMENTS: [&str; 5] = [
    "WorkInstructionIds",
    "Attributes",
    "MeasureActionGroupFunction",
    "SequenceNumber",
    "VariableName",
];

impl<'a> ProgramBuilder<'a, '_> {
    pub(super) fn read_step(&mut self, node: Node<'a>) -> Result<ProgramStep, Diagnostic> {
        let index = self.step_count;
        self.step_count += 1;
        let mut notes = self.step_notes(node);
        let name = node.name();
        let step_kind = match name.strip_suffix("PlanRoot").or(name.strip_suffix("ActionGroup")) {
            Some("If") => self.read_branches(node)?,
            Some("While") => {
                let [condition, body] = non_metadata_children(node)?;
                ProgramStepKind::While(
                    self.read_plan_expression(condition)?,
                    self.read_step(body)?.into(),
                )
            }
            Some(group_type) => self.read_group(node, group_type)?,
            None => self.read_action(node, &mut notes)?,
        };
        let element = name.to_owned();
        let line = node.line();
        Ok(ProgramStep {
            index,
            element_name: element,
            line_number: line,
            sequence_number: None,
            predecessor_numbers: Vec::new(),
            notes,
            kind: step_kind,
        })
    }

    fn read_action(
        &mut self,
        node: Node<'a>,
        notes: &mut Vec<StepNote>,
    ) -> Result<ProgramStepKind, Diagnostic> {
        let characteristics = ("CharacteristicItemIds", ObjectList::CharacteristicItem);
        let (action, (list_name, object_list)) = match node.name() {
            "MeasureEvaluateSpecified" => (StepAction::Measure, characteristics),
            "EvaluateSpecifiedCharacteristics" => (StepAction::Evaluate, characteristics),
            "MeasureSpecifiedFeatures" => {
                (StepAction::MeasureFeatures, ("FeatureItemIds", ObjectList::FeatureItem))
            }
            "MeasureEvaluateAll" => {
                return Ok(ProgramStepKind::Action(
                    StepAction::MeasureAll,
                    self.items.add_all_characteristic_items(node)?,
                ));
            }
            "MeasureSpecifiedMeasurands" => return self.read_measurands(node, notes),
            "Halt" => return Ok(ProgramStepKind::Halt),
            "VariableSet" => {
                let name = required_child(node, "VariableName")?.text().into_owned();
                if !self.variable_names.contains(&name) {
                    return Err(element_error(
                        codes::INVALID_EXPRESSION,
                        node,
                        format_args!("sets `{name}`, which is not declared"),
                    ));
                }
                let [value] = non_metadata_children(node)?;
                return Ok(ProgramStepKind::SetVariable(name, self.read_plan_expression(value)?));
            }
            _ => {
                return Err(element_error(
                    codes::UNEXPECTED_ELEMENT,
                    node,
                    "is not a plan element that QIF defines",
                ));
            }
        };
        let add_item = |id| Ok(self.items.add(self.files.resolve(id, object_list)?));
        let item_indexes = required_child(node, list_name)?
            .children()
            .map(add_item)
            .collect::<Result<_, Diagnostic>>()?;
        Ok(ProgramStepKind::Action(action, item_indexes))
    }

    fn read_measurands(
        &mut self,
        node: Node<'a>,
        notes: &mut Vec<StepNote>,
    ) -> Result<ProgramStepKind, Diagnostic> {
        let mut item_indexes = Vec::new();
        for id in required_child(node, "MeasurandIds")?.children() {
            let measurand = self.object_finder.resolve(id, "Measurands")?;
            if let Some(item) = measurand.child("CharacteristicItemId") {
                item_indexes.push(
                    self.items.add(self.files.resolve(item, ObjectList::CharacteristicItem)?),
                );
                continue;
            }
            let (label, feature_item_indexes) = self
                .items
                .add_datum_items(measurand)
                .map_err(|error| error.at_line(measurand.line()))?;
            if feature_item_indexes.is_empty() {
                let message = format!(
                    "datum {label} has no feature item, so the results cannot show whether it was measured"
                );
                self.warnings.push(
                    Diagnostic::warning(codes::DATUM_WITHOUT_FEATURES, message).at_line(id.line()),
                );
            }
            notes.push(StepNote { label: "establish", text: format!("datum {label}") });
            item_indexes.extend(feature_item_indexes);
        }
        Ok(ProgramStepKind::Action(StepAction::MeasureMeasurands, item_indexes.into()))
    }

    fn read_plan_expression(&mut self, node: Node<'a>) -> Result<Expression, Diagnostic> {
        let expression = read_expression(node)?.ok_or_else(|| {
            element_error(codes::INVALID_EXPRESSION, node, "is not an expression that QIF defines")
        })?;
        for (query_expression, query) in expression.queries() {
            self.register_query(query_expression, query)?;
        }
        Ok(expression)
    }

    fn read_branches(&mut self, node: Node<'a>) -> Result<ProgramStepKind, Diagnostic> {
        required_child(node, "If")?;
        let mut branches = Vec::new();
        for branch in node.children().filter(|branch| !METADATA_ELEMENTS.contains(&branch.name())) {
            branches.push(if branch.name() == "ElseDo" {
                let [step] = non_metadata_children(branch)?;
                (None, self.read_step(step)?)
            } else {
                let [condition, step] = non_metadata_children(branch)?;
                (Some(self.read_plan_expression(condition)?), self.read_step(step)?)
            });
        }
        Ok(ProgramStepKind::If(branches))
    }

    fn read_group(
        &mut self,
        node: Node<'a>,
        group_type: &str,
    ) -> Result<ProgramStepKind, Diagnostic> {
        let order = match group_type {
            "Ordered" => GroupOrder::Ordered,
            "Unordered" => GroupOrder::Unordered,
            "PartiallyOrdered" => return self.read_partially_ordered_group(node),
            "OneOf" => GroupOrder::OneOf,
            "PickSome" => GroupOrder::PickSome(parse_positive_integer(required_child(
                node,
                "NumberOfSteps",
            )?)? as usize),
            _ => {
                return Err(element_error(
                    codes::UNEXPECTED_ELEMENT,
                    node,
                    "is not a group that QIF defines",
                ));
            }
        };
        let mut steps = Vec::new();
        for member in required_child(node, "Steps")?.children() {
            let is_numbered =
                member.name() == "NumberedPlanElement" || order == GroupOrder::Ordered;
            steps.push(if is_numbered {
                self.read_numbered_step(member)?
            } else {
                self.read_step(member)?
            });
        }
        steps.sort_by_key(|step| step.sequence_number);
        let required_count = match order {
            GroupOrder::Ordered => {
                // This only checks that no two steps have the same number.
                index_by_sequence_number(node, &steps)?;
                0
            }
            GroupOrder::OneOf => 1,
            GroupOrder::PickSome(required_count) => required_count,
            _ => 0,
        };
        if required_count > steps.len() {
            return Err(element_error(
                codes::INVALID_STEP_GROUP,
                node,
                format_args!(
                    "asks for {required_count} of only {}",
                    count_with_noun(steps.len(), "step")
                ),
            ));
        }
        Ok(ProgramStepKind::Group(order, steps))
    }

    fn read_numbered_step(&mut self, node: Node<'a>) -> Result<ProgramStep, Diagnostic> {
        let number = parse_positive_integer(required_child(node, "SequenceNumber")?)?;
        let [step] = non_metadata_children(node)?;
        Ok(ProgramStep { sequence_number: Some(number), ..self.read_step(step)? })
    }

    /// Sorts the steps so that each follows its predecessors, and otherwise by their numbers.
    fn read_partially_ordered_group(
        &mut self,
        node: Node<'a>,
    ) -> Result<ProgramStepKind, Diagnostic> {
        let members: Vec<_> = required_child(node, "StepsWithPredecessors")?.children().collect();
        let mut steps = Vec::new();
        for &member in &members {
            let predecessors = member
                .children_at("Predecessors")
                .map(parse_positive_integer)
                .collect::<Result<_, _>>()?;
            steps.push(ProgramStep {
                predecessor_numbers: predecessors,
                ..self.read_numbered_step(required_child(member, "Step")?)?
            });
        }
        let index_by_number = index_by_sequence_number(node, &steps)?;
        let mut successors = vec![Vec::new(); steps.len()];
        for (index, member) in members.iter().enumerate() {
            for (predecessor_element, number) in
                member.children_at("Predecessors").zip(&steps[index].predecessor_numbers)
            {
                let unknown_step = || {
                    element_error(
                        codes::INVALID_STEP_GROUP,
                        predecessor_element,
                        format_args!("names step {number}, which is not in its group"),
                    )
                };
                successors[*index_by_number.get(number).ok_or_else(unknown_step)?].push(index);
            }
        }
        let mut pending_counts: Vec<_> =
            steps.iter().map(|step| step.predecessor_numbers.len()).collect();
        let ready_steps = (0..steps.len()).filter(|&index| pending_counts[index] == 0);
        let mut ready_steps: BTreeSet<_> =
            ready_steps.map(|index| (steps[index].sequence_number, index)).collect();
        let mut rank_by_number = FxHashMap::default();
        while let Some((number, index)) = ready_steps.pop_first() {
            rank_by_number.insert(number, rank_by_number.len());
            for &successor in &successors[index] {
                pending_counts[successor] -= 1;
                if pending_counts[successor] == 0 {
                    ready_steps.insert((steps[successor].sequence_number, successor));
                }
            }
        }
        if let Some(start) = pending_counts.iter().position(|&pending| pending > 0) {
            let pending_predecessor = |&index: &usize| {
                steps[index]
                    .predecessor_numbers
                    .iter()
                    .map(|number| index_by_number[number])
                    .find(|&index| pending_counts[index] > 0)
            };
            let cycle = first_cycle(std::iter::successors(Some(start), pending_predecessor));
            let numbers =
                cycle.iter().filter_map(|&index| Some(steps[index].sequence_number?.to_string()));
            let numbers = numbers.collect::<Vec<_>>().join(" after ");
            let problem = format!("is in a cycle of predecessors: step {numbers}");
            return Err(element_error(codes::INVALID_STEP_GROUP, members[cycle[0]], problem));
        }
        steps.sort_by_key(|step| rank_by_number[&step.sequence_number]);
        Ok(ProgramStepKind::Group(GroupOrder::PartiallyOrdered, steps))
    }
}

/// The first loop in `path`, from an index to its second visit, both included.
fn first_cycle(path: impl Iterator<Item = usize>) -> Vec<usize> {
    let (mut position_by_index, mut visited_indexes) = (FxHashMap::default(), Vec::new());
    for index in path {
        visited_indexes.push(index);
        if let Some(first) = position_by_index.insert(index, visited_indexes.len() - 1) {
            return visited_indexes.split_off(first);
        }
    }
    visited_indexes
}

/// The index of the step with each sequence number. It is an error if two have the same number.
fn index_by_sequence_number(
    group: Node,
    steps: &[ProgramStep],
) -> Result<FxHashMap<u32, usize>, Diagnostic> {
    let mut index_by_number = FxHashMap::default();
    for (index, number) in
        steps.iter().enumerate().filter_map(|(index, step)| Some((index, step.sequence_number?)))
    {
        if let Some(other) = index_by_number.insert(number, index) {
            let lines =
                format!("lines {} and {}", steps[other].line_number, steps[index].line_number);
            return Err(element_error(
                codes::INVALID_STEP_GROUP,
                group,
                format_args!("has two steps numbered {number}, on {lines}"),
            ));
        }
    }
    Ok(index_by_number)
}

fn parse_positive_integer(node: Node) -> Result<u32, Diagnostic> {
    let number = node.text().parse().ok().filter(|&number| number > 0);
    number.ok_or_else(|| {
        element_error(codes::INVALID_VALUE, node, "is not a whole number above zero")
    })
}

/// The `N` children that are expressions or plan elements.
fn non_metadata_children<const N: usize>(node: Node<'_>) -> Result<[Node<'_>; N], Diagnostic> {
    let children: Vec<_> =
        node.children().filter(|child| !METADATA_ELEMENTS.contains(&child.name())).collect();
    children.try_into().map_err(|children: Vec<_>| {
        element_error(
            codes::INVALID_EXPRESSION,
            node,
            format_args!("has {} expressions or plan elements, but needs {N}", children.len()),
        )
    })
}
