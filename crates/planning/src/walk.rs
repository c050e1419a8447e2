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
    GroupOrder, ParameterSource, PartMeasurements, PlanProgram, PlanProgress, PlanStatus,
    ProgramStep, ProgramStepKind, SkippedWork, StepAction, StepState,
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
    let variables = program.initial_variables.iter();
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
            used_measurement_counts: Vec::new(),
            next_steps: Vec::new(),
            waiting_steps: Vec::new(),
            skipped_work: Vec::new(),
            unplanned_measurements: Vec::new(),
            variable_values: Vec::new(),
        },
        skipped_index_by_step_and_item: FxHashMap::default(),
        is_sure_to_be_reached: true,
        running_loops: Vec::new(),
        loop_step_count: 0,
        max_steps,
    };
    let outcome = walker.walk_step(&program.root_step, true)?;
    walker.record_variables();
    let PlanWalker { mut progress, queue, .. } = walker;
    if progress.halted_at.is_some() {
        // The steps that are still unfinished did not have to come before the halt.
        progress.next_steps.clear();
        progress.waiting_steps.clear();
        progress.skipped_work.clear();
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
        progress.skipped_work.clear();
    }
    (progress.used_measurement_counts, progress.unplanned_measurements) = queue.finish();
    Ok(progress)
}

/// How far a step got. For a group, the greatest outcome of its steps counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum StepOutcome {
    Done,
    Unfinished,
    /// A halt was met, or will be when the unfinished steps are done.
    Stopped,
}

struct PlanWalker<'a> {
    program: &'a PlanProgram,
    queue: MeasurementQueue<'a>,
    /// A value is `None` while it waits for a measurement.
    value_by_variable: FxHashMap<&'a str, Option<Decimal>>,
    progress: PlanProgress<'a>,
    /// Indexes into the skipped work of `progress`, by the index of the step and of the item.
    skipped_index_by_step_and_item: FxHashMap<(usize, Option<usize>), usize>,
    /// Whether the plan is sure to get here: no undecided branch on the way has a halt.
    is_sure_to_be_reached: bool,
    running_loops: Vec<RunningLoop<'a>>,
    /// How many steps and items have been visited inside loops.
    loop_step_count: u64,
    max_steps: u64,
}

struct RunningLoop<'a> {
    step: &'a ProgramStep,
    pass_count: u64,
}

impl<'a> PlanWalker<'a> {
    fn walk_step(
        &mut self,
        step: &'a ProgramStep,
        is_ready: bool,
    ) -> Result<StepOutcome, Diagnostic> {
        self.count_loop_steps(1)?;
        let outcome = match &step.kind {
            ProgramStepKind::Action(action, item_indexes) => {
                self.walk_action(step, *action, item_indexes, is_ready)?
            }
            ProgramStepKind::Halt => {
                if is_ready {
                    self.progress.halted_at.get_or_insert(step);
                    self.raise_step_state(step, StepState::Halted);
                }
                StepOutcome::Stopped
            }
            ProgramStepKind::SetVariable(name, expression) => {
                let value = self.evaluate(step, expression, |expression, resolver| {
                    expression.evaluate_number(resolver)
                })?;
                let outcome =
                    if value.is_some() { StepOutcome::Done } else { StepOutcome::Unfinished };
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
            _ if self.is_sure_to_be_reached => StepState::ToDo,
            _ => StepState::Undecided,
        };
        self.raise_step_state(step, state);
        Ok(outcome)
    }

    fn walk_action(
        &mut self,
        step: &'a ProgramStep,
        action: StepAction,
        item_indexes: &[usize],
        is_ready: bool,
    ) -> Result<StepOutcome, Diagnostic> {
        self.count_loop_steps(item_indexes.len())?;
        let missing_item_indexes: Vec<_> = item_indexes
            .iter()
            .copied()
            .filter(|&item_index| !self.queue.take_next(item_index, action))
            .collect();
        if missing_item_indexes.is_empty() {
            return Ok(StepOutcome::Done);
        }
        for &item_index in &missing_item_indexes {
            self.record_skipped_work(step, Some(item_index), 1);
        }
        if is_ready {
            self.add_next_step(step, missing_item_indexes);
        }
        Ok(StepOutcome::Unfinished)
    }

    fn walk_group(
        &mut self,
        order: GroupOrder,
        steps: &'a [ProgramStep],
        is_ready: bool,
    ) -> Result<StepOutcome, Diagnostic> {
        let mut outcome = StepOutcome::Done;
        let was_sure_to_be_reached = self.is_sure_to_be_reached;
        let mut is_sure_to_be_reached = was_sure_to_be_reached;
        // Each entry is the worst outcome of a step and of all its predecessors.
        let mut outcome_by_step_number = FxHashMap::default();
        let mut uncertain_steps = FxHashSet::default();
        for step in steps {
            let preceding_outcome = if order == GroupOrder::Ordered {
                outcome
            } else {
                self.is_sure_to_be_reached = was_sure_to_be_reached
                    && !step
                        .predecessor_numbers
                        .iter()
                        .any(|number| uncertain_steps.contains(number));
                step.predecessor_numbers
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
                && let Some(number) = step.sequence_number
            {
                outcome_by_step_number.insert(number, step_outcome);
                if !self.is_sure_to_be_reached {
                    uncertain_steps.insert(number);
                }
            }
            outcome = outcome.max(step_outcome);
            is_sure_to_be_reached &= self.is_sure_to_be_reached;
        }
        self.is_sure_to_be_reached = is_sure_to_be_reached;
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
                    return Ok(StepOutcome::Unfinished);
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
        let depth = self.running_loops.len();
        self.running_loops.push(RunningLoop { step, pass_count: 0 });
        while outcome != StepOutcome::Stopped {
            match self.evaluate_condition(step, Some(condition))? {
                Some(true) => {
                    self.running_loops[depth].pass_count += 1;
                    self.queue.begin_pass();
                    outcome = outcome
                        .max(self.walk_step(body, is_ready && outcome == StepOutcome::Done)?);
                    // A loop that only a halt can end is followed only as far as there are results.
                    if !self.is_sure_to_be_reached
                        && outcome == StepOutcome::Unfinished
                        && choice::may_halt(body)
                    {
                        self.mark_undecided(body)?;
                        break;
                    }
                }
                Some(false) => break,
                None => {
                    self.mark_undecided(body)?;
                    outcome = StepOutcome::Unfinished;
                    break;
                }
            }
        }
        self.running_loops.pop();
        self.queue.pass_start = outer_pass_start;
        Ok(outcome)
    }

    /// `None` if the condition waits for a measurement. An `else` branch has no condition, and is
    /// true.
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
        let EvaluationError {
            element,
            line_number: line,
            cause: EvaluationErrorKind::UnknownValue(query),
        } = error
        else {
            if self.is_sure_to_be_reached {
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
            self.raise_step_state(step, StepState::Waiting);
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
            ParameterSource::Measured { item_index, value_index } => self
                .queue
                .latest_measurement(*item_index)?
                .queried_values
                .get(*value_index)
                .cloned(),
        }
    }

    /// In a loop, a step is visited several times, and keeps the highest of its states.
    fn raise_step_state(&mut self, step: &ProgramStep, state: StepState) {
        let current = &mut self.progress.step_states[step.index];
        *current = state.max(*current);
    }

    fn add_next_step(&mut self, step: &'a ProgramStep, item_indexes: Vec<usize>) {
        self.raise_step_state(step, StepState::Next);
        self.progress.next_steps.push((step, item_indexes));
    }

    fn record_skipped_work(
        &mut self,
        step: &'a ProgramStep,
        item_index: Option<usize>,
        count: usize,
    ) {
        self.record_variables();
        if self.is_sure_to_be_reached {
            let omissions = &mut self.progress.skipped_work;
            let index = *self
                .skipped_index_by_step_and_item
                .entry((step.index, item_index))
                .or_insert_with(|| {
                    omissions.push(SkippedWork { step, item_index, skipped_count: 0 });
                    omissions.len() - 1
                });
            omissions[index].skipped_count += count;
        }
    }

    /// Records the variables as they are where the walk first has to wait. Later calls do nothing.
    fn record_variables(&mut self) {
        if self.progress.variable_values.is_empty() {
            let names = self.program.initial_variables.iter().map(|(name, _)| name.as_str());
            self.progress.variable_values =
                names.map(|name| self.value_by_variable[name].clone()).collect();
        }
    }

    /// Counts steps against `max_steps`. The error names the loop with the most passes.
    fn count_loop_steps(&mut self, step_count: usize) -> Result<(), Diagnostic> {
        let Some(RunningLoop { step, pass_count }) =
            self.running_loops.iter().max_by_key(|running_loop| running_loop.pass_count)
        else {
            return Ok(());
        };
        self.loop_step_count += step_count as u64;
        if self.loop_step_count <= self.max_steps {
            return Ok(());
        }
        let message = format!(
            "<{}> on line {} has not ended after {pass_count} passes, and loops are limited to {} steps in total",
            step.element_name, step.line_number, self.max_steps
        );
        Err(Diagnostic::error(codes::TOO_MANY_STEPS, message)
            .at_line(step.line_number)
            .with_advice("if the loop does end, raise the limit", [Action::SetMaxSteps]))
    }
}
