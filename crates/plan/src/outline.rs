//! A measurement plan read as a program (QIF 8), the measurements made for it, and the progress
//! through it.

use std::sync::Arc;

use hextag_mbc::Uuid;
use rustc_hash::FxHashMap;
use serde::Serialize;

use hextag_model::{Decimal};
use crate::expression::{Expression, Owner, Question, Value};

pub struct Program {
    /// The name and initial value of each variable.
    pub variables: Vec<(String, Decimal)>,
    pub items: Vec<Item>,
    pub parameters: Parameters,
    pub root: Step,
    pub step_count: usize,
}

/// A characteristic item or a feature item.
#[derive(Serialize)]
pub struct Item {
    pub name: String,
    pub is_feature: bool,
    pub requirement: Option<String>,
    pub uuid: Option<Uuid>,
    /// The indexes of the feature items that are measured to evaluate this item.
    #[serde(skip)]
    pub features: Vec<usize>,
}

pub struct Step {
    /// The step's index into the list of step states in a plan's progress.
    pub index: usize,
    pub element: String,
    pub line: u32,
    pub number: Option<u32>,
    /// The numbers of the steps that must come before this one.
    pub after: Vec<u32>,
    pub notes: Vec<Note>,
    pub work: Work,
}

/// A method, device, instruction or purpose, in words.
#[derive(Serialize)]
pub struct Note {
    pub kind: &'static str,
    pub text: String,
}

/// What a step does.
pub enum Work {
    /// An action on the program's items with these indexes.
    Action(Verb, Arc<[usize]>),
    Halt,
    Set(String, Expression),
    /// A group of steps, sorted so that each comes after its predecessors and after the steps that
    /// are preferred to it.
    Group(Order, Vec<Step>),
    /// Each branch has a condition and a step. The last branch may have no condition.
    If(Vec<(Option<Expression>, Step)>),
    While(Expression, Box<Step>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verb {
    MeasureAll,
    Measure,
    Evaluate,
    MeasureFeatures,
    MeasureMeasurands,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Ordered,
    Unordered,
    Partial,
    OneOf,
    PickSome(usize),
}

impl Step {
    pub fn children(&self) -> Vec<&Self> {
        match &self.work {
            Work::Group(_, steps) => steps.iter().collect(),
            Work::If(branches) => branches.iter().map(|(_, step)| step).collect(),
            Work::While(_, body) => vec![body],
            Work::Action(..) | Work::Halt | Work::Set(..) => Vec::new(),
        }
    }

    /// Calls `visit` with this step and with every step nested in it.
    pub fn each<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        for child in self.children() {
            child.each(visit);
        }
    }
}

pub struct Parameter {
    pub words: String,
    pub answer: Answer,
}

pub enum Answer {
    Fixed(Value),
    /// One of the values of a measurement of the item. The second field is the index among those
    /// values.
    Measured {
        item: usize,
        place: usize,
    },
}

/// The meaning of each parameter query in a plan.
#[derive(Default)]
pub struct Parameters(FxHashMap<ParameterKey, Parameter>);

#[derive(PartialEq, Eq, Hash)]
struct ParameterKey {
    object_id: u32,
    link: Option<u32>,
    path: String,
    is_token: bool,
}

impl Parameters {
    fn key(query: &Question) -> Option<ParameterKey> {
        match query {
            Question::Parameter { of: Owner::Object { id, link }, path, is_token } => {
                Some(ParameterKey {
                    object_id: *id,
                    link: *link,
                    path: path.clone(),
                    is_token: *is_token,
                })
            }
            _ => None,
        }
    }

    pub fn get(&self, query: &Question) -> Option<&Parameter> {
        self.0.get(&Self::key(query)?)
    }

    pub fn insert(&mut self, query: &Question, parameter: Parameter) {
        if let Some(key) = Self::key(query) {
            self.0.insert(key, parameter);
        }
    }

    pub fn written(&self, expression: &Expression) -> String {
        expression.written(&|query| Some(self.get(query)?.words.clone()))
    }
}

/// The measurements of one part.
#[derive(Default)]
pub struct Evidence {
    pub serial: Option<String>,
    /// For each of the program's items, its measurements in the order of the results.
    pub taken: Vec<Vec<Taken>>,
    pub strays: Vec<Stray>,
}

/// One measurement of one item.
pub struct Taken {
    /// Where the measurement is, such as `results.qif:12`.
    pub place: String,
    /// Each value that the plan's expressions query, or the reason why the measurement lacks it.
    pub values: Vec<Result<Value, String>>,
}

/// A measurement that no step asks for.
#[derive(Clone, Serialize)]
pub struct Stray {
    pub name: String,
    pub place: String,
    pub reason: String,
}

/// The state of a step. A step in a loop gets the highest of the states from all its passes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum State {
    NotCalledFor,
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
pub enum Ending {
    Complete,
    Incomplete,
    Halted,
}

/// The progress through a program, given the measurements of one part.
pub struct Progress<'a> {
    pub ending: Ending,
    pub halt: Option<&'a Step>,
    pub states: Vec<State>,
    /// For each item, how many of its measurements the steps have consumed.
    pub done: Vec<usize>,
    /// Each step that may come next, with the items that it still needs.
    pub next: Vec<(&'a Step, Vec<usize>)>,
    /// Each step that cannot be evaluated yet, with what it waits for.
    pub waiting: Vec<(&'a Step, Question)>,
    pub left_out: Vec<Omission<'a>>,
    pub unasked: Vec<Stray>,
    /// The values of the variables at the first unfinished step. `None` depends on a missing
    /// measurement.
    pub variables: Vec<Option<Decimal>>,
}

/// Work that was skipped: `count` measurements of an item or, with no item, `count` steps of a
/// choice.
pub struct Omission<'a> {
    pub step: &'a Step,
    pub item: Option<usize>,
    pub times: usize,
}
