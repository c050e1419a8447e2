//! A plan as an outline, with one part's progress through it. This is the wording that the terminal
//! text and the JSON share.

use hextag_plan::expression::ExpressionQuery;
use hextag_plan::outline::{
    GroupOrder, PartMeasurements, PlanProgram, PlanProgress, ProgramStep, ProgramStepKind,
    StepAction,
};

pub struct PlanOutline<'a> {
    pub program: &'a PlanProgram,
    pub part_measurements: Option<&'a PartMeasurements>,
    pub progress: &'a PlanProgress<'a>,
}

/// A step inside another step.
pub(crate) struct ChildStep<'a> {
    /// The condition of the step's branch, such as `Else if …`, if its parent is a decision.
    pub condition: Option<String>,
    pub step: &'a ProgramStep,
}

pub(crate) struct StepKindNames {
    pub json_name: &'static str,
    pub label: &'static str,
}

pub(crate) fn step_kind_names(kind: &ProgramStepKind) -> StepKindNames {
    let (json_name, label) = match kind {
        ProgramStepKind::Action(StepAction::MeasureAll, _) => {
            ("measure_all", "Measure and evaluate everything")
        }
        ProgramStepKind::Action(StepAction::Measure, _) => ("measure", "Measure and evaluate"),
        ProgramStepKind::Action(StepAction::Evaluate, _) => ("evaluate", "Evaluate"),
        ProgramStepKind::Action(StepAction::MeasureFeatures, _) => {
            ("measure_features", "Measure features")
        }
        ProgramStepKind::Action(StepAction::MeasureMeasurands, _) => {
            ("measure_measurands", "Measure")
        }
        ProgramStepKind::Halt => ("halt", "Halt"),
        ProgramStepKind::SetVariable(..) => ("set", "Set"),
        ProgramStepKind::Group(GroupOrder::Ordered, _) => ("ordered", "In order"),
        ProgramStepKind::Group(GroupOrder::Unordered, _) => ("unordered", "In any order"),
        ProgramStepKind::Group(GroupOrder::PartiallyOrdered, _) => {
            ("partially_ordered", "Each after its predecessors")
        }
        ProgramStepKind::Group(GroupOrder::OneOf, _) => {
            ("one_of", "One of these, the lowest number preferred")
        }
        ProgramStepKind::Group(GroupOrder::PickSome(_), _) => ("pick_some", "Any"),
        ProgramStepKind::If(_) => ("if", "Decide"),
        ProgramStepKind::While(..) => ("while", "While"),
    };
    StepKindNames { json_name, label }
}

impl PlanOutline<'_> {
    pub(crate) fn step_heading(&self, step: &ProgramStep) -> String {
        let label = step_kind_names(&step.kind).label;
        let parameters = &self.program.parameters;
        match &step.kind {
            ProgramStepKind::SetVariable(variable, value) => {
                format!("{label} {variable} to {}", parameters.expression_text(value))
            }
            ProgramStepKind::Group(GroupOrder::PickSome(step_count), _) => {
                format!("{label} {step_count} of these")
            }
            ProgramStepKind::While(condition_expression, _) => {
                format!("{label} {}", parameters.expression_text(condition_expression))
            }
            _ => label.to_owned(),
        }
    }

    pub(crate) fn child_steps<'s>(&self, parent: &'s ProgramStep) -> Vec<ChildStep<'s>> {
        let ProgramStepKind::If(branches) = &parent.kind else {
            let children = parent.children().into_iter();
            return children.map(|step| ChildStep { condition: None, step }).collect();
        };
        let mut children = Vec::new();
        for (index, (condition_expression, step)) in branches.iter().enumerate() {
            let condition = match condition_expression.as_ref().map(|condition_expression| {
                self.program.parameters.expression_text(condition_expression)
            }) {
                Some(text) if index == 0 => format!("If {text}"),
                Some(text) => format!("Else if {text}"),
                None => "Else".to_owned(),
            };
            children.push(ChildStep { condition: Some(condition), step });
        }
        children
    }

    /// Describes the value that a waiting step needs.
    pub(crate) fn describe_awaited_value(&self, query: &ExpressionQuery) -> String {
        match self.program.parameters.get(query) {
            Some(parameter) => format!("the {}", parameter.description),
            None => format!("{query}, which depends on a measurement"),
        }
    }
}
