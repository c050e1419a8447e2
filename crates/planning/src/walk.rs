//! Follows a plan, step by step, with the measurements of one part (QIF 3.0 §8.4.4, §8.9.4).
//!
//! The walk continues past a missing measurement, so that later measurements are credited and every
//! omission is found. A step is ready if all the steps that must precede it are done.

mod choice;
mod queue;

use hextag_diagnostic::{Action, Diagnostic};
use hextag_model::Decimal;
use hextag_plan::expression::{
    EvaluationError, EvaluationErrorKind, Expression, ExpressionQuery, ExpressionValue,
    QueryResolver,
};
use hextag_plan::outline::{
    GroupOrder, Omission, ParameterSource, PartMeasurements, PlanProgram, PlanProgress, PlanStatus,
    ProgramStep, ProgramStepKind, StepAction, StepState,
};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::codes;
use queue::MeasurementQueue;

/// Works out how far a part's measurements get through a plan.
///
/// `max_steps` limits the steps and items that are visited inside loops. Outside loops, the plan's
/// own length is the limit.
pub fn walk_plan<'a>(
    program: &'a PlanProgram,
    part_measurements: Option<&'a PartMeasurements>,
    max_steps: u64,
) -> Result<PlanProgress<'a>, Diagnostic> {
    let variables = program.variables.iter();
    let mut walker = PlanWalker {
        program,
        queue: MeasurementQueue::new(program, part_measurements),
        value_by_variable: variables
            .map(|(name, initial_value)| (name.as_str(), Some(initial_value.clone())))
            .collect(),
        progress: PlanProgress {
            status: PlanStatus::Complete,
            halted_at: None,
            step_states: vec![StepState::NotRequired; program.step_count],
            consumed_counts: Vec::new(),
            next_steps: Vec::new(),
            waiting_steps: Vec::new(),
            omissions: Vec::new(),
            unplanned: Vec::new(),
            variables: Vec::new(),
        },
        omission_index_by_step_and_item: FxHashMap::default(),
        is_certain: true,
        loops: Vec::new(),
        loop_step_count: 0,
        max_steps,
    };
    let outcome = walker.walk_step(&program.root, true)?;
    walker.record_variables();
    let PlanWalker { mut progress, queue, .. } = walker;
    if progress.halted_at.is_some() {
        // The steps that are still open did not have to come before the halt.
        progress.next_steps.clear();
        progress.waiting_steps.clear();
        progress.omissions.clear();
        for state in &mut progress.step_states {
            if !matches!(state, StepState::Done | StepState::Halted) {
                *state = StepState::NotRequired;
            }
        }
        progress.status = PlanStatus::Halted;
    } else if outcome != StepOutcome::Done {
        progress.status = PlanStatus::Incomplete;
    }
    if part_measurements.is_none() {
        progress.omissions.clear();
    }
    (progress.consumed_counts, progress.unplanned) = queue.finish();
    Ok(progress)
}

/// How far a step got. For a group, the greatest outcome of its steps counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum StepOutcome {
    Done,
    Open,
    /// A halt was met, or will be when the open steps are done.
    Stopped,
}

struct PlanWalker<'a> {
    program: &'a PlanProgram,
    queue: MeasurementQueue<'a>,
    /// A value is `None` while it waits for a measurement.
    value_by_variable: FxHashMap<&'a str, Option<Decimal>>,
    progress: PlanProgress<'a>,
    /// Indices into the omissions of `progress`, by the index of the step and of the item.
    omission_index_by_step_and_item: FxHashMap<(usize, Option<usize>), usize>,
    /// Whether the plan is sure to get here: no undecided branch on the way has a halt.
    is_certain: bool,
    loops: Vec<RunningLoop<'a>>,
    /// How many steps and items have been visited inside loops.
    loop_step_count: u64,
    max_steps: u64,
}

struct RunningLoop<'a> {
    step: &'a ProgramStep,
    passes: u64,
}

impl<'a> PlanWalker<'a> {
    fn walk_step(
        &mut self,
        step: &'a ProgramStep,
        is_ready: bool,
    ) -> Result<StepOutcome, Diagnostic> {
        self.count_steps(1)?;
        let outcome = match &step.kind {
            ProgramStepKind::Action(action, items) => {
                self.walk_action(step, *action, items, is_ready)?
            }
            ProgramStepKind::Halt => {
                if is_ready {
                    self.progress.halted_at.get_or_insert(step);
                    self.mark(step, StepState::Halted);
                }
                StepOutcome::Stopped
            }
            ProgramStepKind::SetVariable(name, expression) => {
                let value = self.evaluate(step, expression, |expression, resolver| {
                    expression.evaluate_number(resolver)
                })?;
                let outcome = if value.is_some() { StepOutcome::Done } else { StepOutcome::Open };
                self.value_by_variable.insert(name, value);
                outcome
            }
            ProgramStepKind::Group(GroupOrder::OneOf, steps) => {
                self.walk_choice(step, steps, 1, is_ready)?
            }
            ProgramStepKind::Group(GroupOrder::PickSome(wanted_count), steps) => {
                self.walk_choice(step, steps, *wanted_count, is_ready)?
            }
            ProgramStepKind::Group(order, steps) => self.walk_group(*order, steps, is_ready)?,
            ProgramStepKind::If(branches) => self.walk_if(step, branches, is_ready)?,
            ProgramStepKind::While(condition, body) => {
                self.walk_while(step, condition, body, is_ready)?
            }
        };
        let is_action_or_group =
            matches!(step.kind, ProgramStepKind::Action(..) | ProgramStepKind::Group(..));
        let state = match outcome {
            StepOutcome::Done if is_ready || is_action_or_group => StepState::Done,
            StepOutcome::Stopped if self.progress.halted_at.is_some() => StepState::Halted,
            _ if self.is_certain => StepState::ToDo,
            _ => StepState::Undecided,
        };
        self.mark(step, state);
        Ok(outcome)
    }

    fn walk_action(
        &mut self,
        step: &'a ProgramStep,
        action: StepAction,
        items: &[usize],
        is_ready: bool,
    ) -> Result<StepOutcome, Diagnostic> {
        self.count_steps(items.len())?;
        let missing_items: Vec<_> =
            items.iter().copied().filter(|&item| !self.queue.take_next(item, action)).collect();
        if missing_items.is_empty() {
            return Ok(StepOutcome::Done);
        }
        for &item in &missing_items {
            self.record_omission(step, Some(item), 1);
        }
        if is_ready {
            self.propose(step, missing_items);
        }
        Ok(StepOutcome::Open)
    }

    fn walk_group(
        &mut self,
        order: GroupOrder,
        steps: &'a [ProgramStep],
        is_ready: bool,
    ) -> Result<StepOutcome, Diagnostic> {
        let mut outcome = StepOutcome::Done;
        let was_certain = self.is_certain;
        let mut is_certain = was_certain;
        // Each entry is the worst outcome of a step and of all its predecessors.
        let mut outcome_by_step_number = FxHashMap::default();
        let mut uncertain_steps = FxHashSet::default();
        for step in steps {
            let preceding_outcome = if order == GroupOrder::Ordered {
                outcome
            } else {
                self.is_certain = was_certain
                    && !step.predecessors.iter().any(|number| uncertain_steps.contains(number));
                step.predecessors
                    .iter()
                    .filter_map(|number| outcome_by_step_number.get(number))
                    .copied()
                    .max()
                    .unwrap_or(StepOutcome::Done)
            };
            let step_outcome = match preceding_outcome {
                StepOutcome::Stopped => StepOutcome::Stopped,
                _ => preceding_outcome
                    .max(self.walk_step(step, is_ready && preceding_outcome == StepOutcome::Done)?),
            };
            if order == GroupOrder::PartiallyOrdered
                && let Some(number) = step.number
            {
                outcome_by_step_number.insert(number, step_outcome);
                if !self.is_certain {
                    uncertain_steps.insert(number);
                }
            }
            outcome = outcome.max(step_outcome);
            is_certain &= self.is_certain;
        }
        self.is_certain = is_certain;
        Ok(outcome)
    }

    fn walk_if(
        &mut self,
        step: &'a ProgramStep,
        branches: &'a [(Option<Expression>, ProgramStep)],
        is_ready: bool,
    ) -> Result<StepOutcome, Diagnostic> {
        for (index, (condition, body)) in branches.iter().enumerate() {
            match self.evaluate_condition(step, condition.as_ref())? {
                Some(true) => return self.walk_step(body, is_ready),
                Some(false) => {}
                None => {
                    for (_, body) in &branches[index..] {
                        self.mark_undecided(body)?;
                    }
                    return Ok(StepOutcome::Open);
                }
            }
        }
        Ok(StepOutcome::Done)
    }

    fn walk_while(
        &mut self,
        step: &'a ProgramStep,
        condition: &Expression,
        body: &'a ProgramStep,
        is_ready: bool,
    ) -> Result<StepOutcome, Diagnostic> {
        let mut outcome = StepOutcome::Done;
        let outer_pass_start = self.queue.pass_start;
        let depth = self.loops.len();
        self.loops.push(RunningLoop { step, passes: 0 });
        while outcome != StepOutcome::Stopped {
            match self.evaluate_condition(step, Some(condition))? {
                Some(true) => {
                    self.loops[depth].passes += 1;
                    self.queue.begin_pass();
                    outcome = outcome
                        .max(self.walk_step(body, is_ready && outcome == StepOutcome::Done)?);
                    // A loop that only a halt can end is followed only as far as there are results.
                    if !self.is_certain && outcome == StepOutcome::Open && choice::may_halt(body) {
                        self.mark_undecided(body)?;
                        break;
                    }
                }
                Some(false) => break,
                None => {
                    self.mark_undecided(body)?;
                    outcome = StepOutcome::Open;
                    break;
                }
            }
        }
        self.loops.pop();
        self.queue.pass_start = outer_pass_start;
        Ok(outcome)
    }

    /// `None` if the condition waits for a measurement. An `else` branch has no condition, and is true.
    fn evaluate_condition(
        &mut self,
        step: &'a ProgramStep,
        condition: Option<&Expression>,
    ) -> Result<Option<bool>, Diagnostic> {
        condition.map_or(Ok(Some(true)), |condition| {
            self.evaluate(step, condition, |condition, resolver| condition.evaluate_bool(resolver))
        })
    }

    /// `None` if the expression waits for a measurement.
    fn evaluate<T>(
        &mut self,
        step: &'a ProgramStep,
        expression: &Expression,
        evaluate_as: fn(&Expression, QueryResolver) -> Result<T, EvaluationError>,
    ) -> Result<Option<T>, Diagnostic> {
        let error = match evaluate_as(expression, &|query| self.resolve_query(query)?.ok()) {
            Ok(value) => return Ok(Some(value)),
            Err(error) => error,
        };
        let EvaluationError { element, line, cause: EvaluationErrorKind::UnknownValue(query) } =
            error
        else {
            if self.is_certain {
                return Err(error.into());
            }
            return Ok(None);
        };
        if let Some(Err(cause)) = self.resolve_query(&query) {
            let message = format!("<{element}> on line {line} has no value: {cause}");
            return Err(Diagnostic::error(codes::MISSING_VALUE, message).at_line(line));
        }
        self.record_variables();
        if self.progress.step_states[step.index] < StepState::Waiting {
            self.mark(step, StepState::Waiting);
            self.progress.waiting_steps.push((step, query));
        }
        Ok(None)
    }

    fn resolve_query(&self, query: &ExpressionQuery) -> Option<Result<ExpressionValue, String>> {
        if let ExpressionQuery::Variable(name) = query {
            return Some(Ok(ExpressionValue::Number(
                self.value_by_variable.get(name.as_str())?.clone()?,
            )));
        }
        match &self.program.parameters.get(query)?.source {
            ParameterSource::Constant(value) => Some(Ok(value.clone())),
            ParameterSource::Measured { item_index, value_index } => {
                self.queue.latest(*item_index)?.values.get(*value_index).cloned()
            }
        }
    }

    /// In a loop, a step is visited several times, and keeps the highest of its states.
    fn mark(&mut self, step: &ProgramStep, state: StepState) {
        let current = &mut self.progress.step_states[step.index];
        *current = state.max(*current);
    }

    fn propose(&mut self, step: &'a ProgramStep, items: Vec<usize>) {
        self.mark(step, StepState::Next);
        self.progress.next_steps.push((step, items));
    }

    fn record_omission(&mut self, step: &'a ProgramStep, item: Option<usize>, count: usize) {
        self.record_variables();
        if self.is_certain {
            let omissions = &mut self.progress.omissions;
            let index = *self
                .omission_index_by_step_and_item
                .entry((step.index, item))
                .or_insert_with(|| {
                    omissions.push(Omission { step, item_index: item, count: 0 });
                    omissions.len() - 1
                });
            omissions[index].count += count;
        }
    }

    /// Records the variables as they are where the walk first has to wait. Later calls do nothing.
    fn record_variables(&mut self) {
        if self.progress.variables.is_empty() {
            let names = self.program.variables.iter().map(|(name, _)| name.as_str());
            self.progress.variables =
                names.map(|name| self.value_by_variable[name].clone()).collect();
        }
    }

    /// Counts steps against `max_steps`. The error names the loop with the most passes.
    fn count_steps(&mut self, steps: usize) -> Result<(), Diagnostic> {
        let Some(RunningLoop { step, passes }) =
            self.loops.iter().max_by_key(|running_loop| running_loop.passes)
        else {
            return Ok(());
        };
        self.loop_step_count += steps as u64;
        if self.loop_step_count <= self.max_steps {
            return Ok(());
        }
        let message = format!(
            "<{}> on line {} has not ended after {passes} passes, and loops are limited to {} steps in total",
            step.element, step.line, self.max_steps
        );
        Err(Diagnostic::error(codes::TOO_MANY_STEPS, message)
            .at_line(step.line)
            .with_advice("if the loop does end, raise the limit", [Action::SetMaxSteps]))
    }
}
