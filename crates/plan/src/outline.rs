//! A measurement plan read as a program (QIF 3.0 §8), the measurements of a part, and how far
//! those measurements get through the program.

use std::sync::Arc;

use hextag_mbc::Uuid;
use hextag_model::Decimal;
use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::expression::{Expression, ExpressionQuery, ExpressionValue, ParameterOwner};

pub struct PlanProgram {
    /// The name and initial value of each variable.
    pub initial_variables: Vec<(String, Decimal)>,
    pub items: Vec<PlanItem>,
    pub parameters: PlanParameterMap,
    pub root_step: ProgramStep,
    pub step_count: usize,
}

/// A characteristic item or a feature item.
#[derive(Serialize)]
pub struct PlanItem {
    pub name: String,
    pub is_feature: bool,
    #[serde(rename = "requirement")]
    pub callout: Option<String>,
    pub uuid: Option<Uuid>,
    /// The indexes of the feature items that are measured to evaluate this item.
    #[serde(skip)]
    pub feature_indexes: Vec<usize>,
}

pub struct ProgramStep {
    /// The step's index into the list of step states in a plan's progress.
    pub index: usize,
    /// The name of the XML element that the step was read from.
    pub element_name: String,
    pub line_number: u32,
    /// The number by which other steps name this step as a predecessor.
    pub sequence_number: Option<u32>,
    /// The numbers of the steps that must come before this one.
    pub predecessor_numbers: Vec<u32>,
    pub notes: Vec<StepNote>,
    pub kind: ProgramStepKind,
}

/// A method, device, instruction or purpose, in words.
#[derive(Serialize)]
pub struct StepNote {
    #[serde(rename = "kind")]
    pub label: &'static str,
    pub text: String,
}

/// What a step does.
pub enum ProgramStepKind {
    /// An action on the program's items with these indexes.
    Action(StepAction, Arc<[usize]>),
    Halt,
    SetVariable(String, Expression),
    /// A group of steps, sorted so that each comes after its predecessors and after the steps that
    /// the plan prefers.
    Group(GroupOrder, Vec<ProgramStep>),
    /// Each branch has a condition and a step. The last branch may have no condition.
    If(Vec<(Option<Expression>, ProgramStep)>),
    While(Expression, Box<ProgramStep>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StepAction {
    MeasureAll,
    Measure,
    Evaluate,
    MeasureFeatures,
    MeasureMeasurands,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GroupOrder {
    Ordered,
    Unordered,
    PartiallyOrdered,
    OneOf,
    PickSome(usize),
}

impl ProgramStep {
    pub fn children(&self) -> Vec<&Self> {
        match &self.kind {
            ProgramStepKind::Group(_, steps) => steps.iter().collect(),
            ProgramStepKind::If(branches) => branches.iter().map(|(_, step)| step).collect(),
            ProgramStepKind::While(_, body) => vec![body],
            ProgramStepKind::Action(..)
            | ProgramStepKind::Halt
            | ProgramStepKind::SetVariable(..) => Vec::new(),
        }
    }

    /// Calls `visit` with this step and with every step nested in it.
    pub fn visit_all<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        for child in self.children() {
            child.visit_all(visit);
        }
    }
}

pub struct PlanParameter {
    pub description: String,
    pub source: ParameterSource,
}

pub enum ParameterSource {
    Constant(ExpressionValue),
    /// One of the values of a measurement of the item.
    Measured {
        item_index: usize,
        value_index: usize,
    },
}

/// The meaning of each parameter query in a plan.
#[derive(Default)]
pub struct PlanParameterMap(FxHashMap<ParameterKey, PlanParameter>);

#[derive(PartialEq, Eq, Hash)]
struct ParameterKey {
    object_id: u32,
    linked_document_id: Option<u32>,
    path: String,
    is_token: bool,
}

impl PlanParameterMap {
    fn key(query: &ExpressionQuery) -> Option<ParameterKey> {
        match query {
            ExpressionQuery::Parameter {
                owner: ParameterOwner::Object { id, linked_document_id: link },
                path,
                is_token,
            } => Some(ParameterKey {
                object_id: *id,
                linked_document_id: *link,
                path: path.clone(),
                is_token: *is_token,
            }),
            _ => None,
        }
    }

    pub fn get(&self, query: &ExpressionQuery) -> Option<&PlanParameter> {
        self.0.get(&Self::key(query)?)
    }

    pub fn insert(&mut self, query: &ExpressionQuery, parameter: PlanParameter) {
        if let Some(key) = Self::key(query) {
            self.0.insert(key, parameter);
        }
    }

    pub fn expression_text(&self, expression: &Expression) -> String {
        expression.to_text(&|query| Some(self.get(query)?.description.clone()))
    }
}

/// The measurements of one part.
#[derive(Default)]
pub struct PartMeasurements {
    pub serial_number: Option<String>,
    /// For each of the program's items, its measurements in the order of the results.
    pub by_item: Vec<Vec<ItemMeasurement>>,
    /// The measurements that belong to none of the program's items.
    pub unplanned: Vec<UnplannedMeasurement>,
}

/// One measurement of one item.
pub struct ItemMeasurement {
    /// Where the measurement is, such as `results.qif:12`.
    pub source_location: String,
    /// Each value that the plan's expressions query, or the reason why the measurement lacks it.
    pub queried_values: Vec<Result<ExpressionValue, String>>,
}

/// A measurement that no step asks for.
#[derive(Clone, Serialize)]
pub struct UnplannedMeasurement {
    pub name: String,
    #[serde(rename = "place")]
    pub source_location: String,
    pub reason: String,
}

/// The state of a step. A step in a loop gets the highest of the states from all its passes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum StepState {
    #[serde(rename = "not_called_for")]
    NotRequired,
    Done,
    /// The step depends on a condition or a choice that is not yet decided.
    Undecided,
    ToDo,
    Waiting,
    Next,
    Halted,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum PlanStatus {
    Complete,
    Incomplete,
    Halted,
}

/// The progress through a program, given the measurements of one part.
pub struct PlanProgress<'a> {
    pub status: PlanStatus,
    pub halted_at: Option<&'a ProgramStep>,
    pub step_states: Vec<StepState>,
    /// For each item, how many of its measurements the steps have consumed.
    pub used_measurement_counts: Vec<usize>,
    /// Each step that may come next, with the indexes of the items that are still to be measured.
    pub next_steps: Vec<(&'a ProgramStep, Vec<usize>)>,
    /// Each step that cannot be evaluated yet, with the query whose value is missing.
    pub waiting_steps: Vec<(&'a ProgramStep, ExpressionQuery)>,
    pub skipped_work: Vec<SkippedWork<'a>>,
    pub unplanned_measurements: Vec<UnplannedMeasurement>,
    /// The values of the variables at the first unfinished step. A value is `None` if it depends on
    /// a missing measurement.
    pub variable_values: Vec<Option<Decimal>>,
}

/// Measurements of an item that were skipped or, with no item, skipped steps of a choice.
pub struct SkippedWork<'a> {
    pub step: &'a ProgramStep,
    pub item_index: Option<usize>,
    pub skipped_count: usize,
}
