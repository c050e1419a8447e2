//! A plan as an outline, with one part's progress through it. This is the wording that the terminal
//! text and the JSON share.

use hextag_plan::expression::{Question};
use hextag_plan::outline::{Evidence, Order, Program, Progress, Step, Verb, Work};

pub struct Outline<'a> {
    pub program: &'a Program,
    pub evidence: Option<&'a Evidence>,
    pub progress: &'a Progress<'a>,
}

/// A step inside another step.
pub(crate) struct ChildStep<'a> {
    /// The condition of the step's branch, such as `Else if …`, if its parent is a decision.
    pub condition: Option<String>,
    pub step: &'a Step,
}

pub(crate) struct StepKind {
    pub json_name: &'static str,
    pub label: &'static str,
}

pub(crate) fn step_kind(work: &Work) -> StepKind {
    let (json_name, label) = match work {
        Work::Action(Verb::MeasureAll, _) => ("measure_all", "Measure and evaluate everything"),
        Work::Action(Verb::Measure, _) => ("measure", "Measure and evaluate"),
        Work::Action(Verb::Evaluate, _) => ("evaluate", "Evaluate"),
        Work::Action(Verb::MeasureFeatures, _) => ("measure_features", "Measure features"),
        Work::Action(Verb::MeasureMeasurands, _) => ("measure_measurands", "Measure"),
        Work::Halt => ("halt", "Halt"),
        Work::Set(..) => ("set", "Set"),
        Work::Group(Order::Ordered, _) => ("ordered", "In order"),
        Work::Group(Order::Unordered, _) => ("unordered", "In any order"),
        Work::Group(Order::Partial, _) => ("partially_ordered", "Each after its predecessors"),
        Work::Group(Order::OneOf, _) => ("one_of", "One of these, the lowest number preferred"),
        Work::Group(Order::PickSome(_), _) => ("pick_some", "Any"),
        Work::If(_) => ("if", "Decide"),
        Work::While(..) => ("while", "While"),
    };
    StepKind { json_name, label }
}

impl Outline<'_> {
    pub(crate) fn step_heading(&self, step: &Step) -> String {
        let label = step_kind(&step.work).label;
        let parameters = &self.program.parameters;
        match &step.work {
            Work::Set(variable, value) => {
                format!("{label} {variable} to {}", parameters.written(value))
            }
            Work::Group(Order::PickSome(step_count), _) => format!("{label} {step_count} of these"),
            Work::While(test, _) => format!("{label} {}", parameters.written(test)),
            _ => label.to_owned(),
        }
    }

    pub(crate) fn child_steps<'s>(&self, parent: &'s Step) -> Vec<ChildStep<'s>> {
        let Work::If(branches) = &parent.work else {
            let children = parent.children().into_iter();
            return children.map(|step| ChildStep { condition: None, step }).collect();
        };
        let mut children = Vec::new();
        for (index, (test, step)) in branches.iter().enumerate() {
            let condition = match test.as_ref().map(|test| self.program.parameters.written(test)) {
                Some(test) if index == 0 => format!("If {test}"),
                Some(test) => format!("Else if {test}"),
                None => "Else".to_owned(),
            };
            children.push(ChildStep { condition: Some(condition), step });
        }
        children
    }

    /// Describes the value that a waiting step needs.
    pub(crate) fn describe_awaited(&self, question: &Question) -> String {
        match self.program.parameters.get(question) {
            Some(parameter) => format!("the {}", parameter.words),
            None => format!("{question}, which depends on a measurement"),
        }
    }
}
