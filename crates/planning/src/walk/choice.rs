//! Walks groups in which only some steps have to be done, and steps that may not be reached.

use std::cmp::Reverse;

use hextag_diagnostic::Diagnostic;
use hextag_plan::outline::{GroupOrder, ProgramStep, ProgramStepKind, StepState};

use super::{PlanWalker, StepOutcome};

pub(super) fn may_halt(step: &ProgramStep) -> bool {
    let mut contains_halt_step = false;
    step.visit_all(&mut |nested_step| {
        contains_halt_step |= matches!(nested_step.kind, ProgramStepKind::Halt)
    });
    contains_halt_step
}

/// One step of a group that offers a choice.
struct ChoiceOption<'a> {
    step: &'a ProgramStep,
    /// How many measurements the step asks for.
    requested_count: usize,
    /// How many of the requested measurements are in the results.
    available_count: usize,
}

impl<'a> PlanWalker<'a> {
    /// Takes the `wanted_count` steps that the results complete most fully. If too few have been
    /// started, the others are proposed as next steps.
    pub(super) fn walk_choice(
        &mut self,
        group: &'a ProgramStep,
        steps: &'a [ProgramStep],
        wanted_count: usize,
        is_ready: bool,
    ) -> Result<StepOutcome, Diagnostic> {
        let mut options = Vec::new();
        for step in steps {
            let mut option = ChoiceOption { step, requested_count: 0, available_count: 0 };
            let mut step_count = 0;
            step.visit_all(&mut |nested_step| {
                step_count += 1;
                if let ProgramStepKind::Action(action, item_indexes) = &nested_step.kind {
                    option.requested_count += item_indexes.len();
                    option.available_count += item_indexes
                        .iter()
                        .filter(|&&item_index| self.queue.has_next(item_index, *action))
                        .count();
                }
            });
            self.count_loop_steps(step_count + option.requested_count)?;
            options.push(option);
        }
        // The sort is stable, so the plan's order of preference breaks a tie.
        options.sort_by_key(|option| {
            let is_incomplete =
                option.available_count == 0 || option.available_count < option.requested_count;
            (is_incomplete, Reverse(option.available_count))
        });
        // The results cannot show whether a step that measures nothing was done, so it counts as
        // started.
        let started_options = options
            .iter()
            .take_while(|option| option.available_count > 0 || option.requested_count == 0);
        let (taken_options, untaken_options) =
            options.split_at(started_options.count().min(wanted_count));
        let mut outcome = StepOutcome::Done;
        for option in taken_options {
            outcome = outcome.max(self.walk_step(option.step, is_ready)?);
        }
        if taken_options.len() == wanted_count {
            return Ok(outcome);
        }
        self.record_skipped_work(group, None, wanted_count - taken_options.len());
        if is_ready {
            for option in untaken_options {
                self.add_first_steps_as_next(option.step)?;
            }
        }
        for option in untaken_options {
            self.mark_undecided(option.step)?;
        }
        Ok(outcome.max(StepOutcome::Unfinished))
    }

    /// Proposes whatever may come first in a step that has not been started.
    fn add_first_steps_as_next(&mut self, step: &'a ProgramStep) -> Result<(), Diagnostic> {
        match &step.kind {
            ProgramStepKind::Action(_, item_indexes) => {
                self.add_next_step(step, item_indexes.to_vec())
            }
            ProgramStepKind::Halt | ProgramStepKind::SetVariable(..) => {
                self.add_next_step(step, Vec::new())
            }
            ProgramStepKind::Group(order, steps) => {
                let count = if *order == GroupOrder::Ordered { 1 } else { steps.len() };
                for first in
                    steps.iter().take(count).filter(|step| step.predecessor_numbers.is_empty())
                {
                    self.add_first_steps_as_next(first)?;
                }
            }
            ProgramStepKind::If(branches) => {
                for (condition, body) in branches {
                    match self.evaluate_condition(step, condition.as_ref())? {
                        Some(true) => return self.add_first_steps_as_next(body),
                        Some(false) => {}
                        None => break,
                    }
                }
            }
            ProgramStepKind::While(condition, body) => {
                if self.evaluate_condition(step, Some(condition))? == Some(true) {
                    self.add_first_steps_as_next(body)?;
                }
            }
        }
        Ok(())
    }

    /// Forgets whatever `step` might change, since it is not known whether it is to be done.
    pub(super) fn mark_undecided(&mut self, step: &'a ProgramStep) -> Result<(), Diagnostic> {
        let mut step_count = 0;
        step.visit_all(&mut |nested_step| {
            step_count += 1;
            self.raise_step_state(nested_step, StepState::Undecided);
            match &nested_step.kind {
                ProgramStepKind::Action(_, item_indexes) => {
                    step_count += item_indexes.len();
                    for &item_index in item_indexes.iter() {
                        self.queue.mark_uncertain(item_index);
                    }
                }
                ProgramStepKind::SetVariable(name, _) => {
                    self.value_by_variable.insert(name, None);
                }
                ProgramStepKind::Halt => self.is_sure_to_be_reached = false,
                ProgramStepKind::Group(..)
                | ProgramStepKind::If(_)
                | ProgramStepKind::While(..) => {}
            }
        });
        self.count_loop_steps(step_count)
    }
}
