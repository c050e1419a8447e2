//! Walks groups in which only some steps have to be done, and steps that may not be reached.

use std::cmp::Reverse;

use hextag_diagnostic::Diagnostic;
use hextag_plan::outline::{GroupOrder, ProgramStep, ProgramStepKind, StepState};

use super::{PlanWalker, StepOutcome};

pub(super) fn may_halt(step: &ProgramStep) -> bool {
    let mut has_halt = false;
    step.visit_all(&mut |nested_step| {
        has_halt |= matches!(nested_step.kind, ProgramStepKind::Halt)
    });
    has_halt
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
                if let ProgramStepKind::Action(action, items) = &nested_step.kind {
                    option.requested_count += items.len();
                    option.available_count +=
                        items.iter().filter(|&&item| self.queue.has_next(item, *action)).count();
                }
            });
            self.count_steps(step_count + option.requested_count)?;
            options.push(option);
        }
        // The sort is stable, so the plan's order of preference breaks a tie.
        options.sort_by_key(|option| {
            let is_incomplete =
                option.available_count == 0 || option.available_count < option.requested_count;
            (is_incomplete, Reverse(option.available_count))
        });
        // The results cannot show whether a step that measures nothing was done, so it counts as started.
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
        self.record_omission(group, None, wanted_count - taken_options.len());
        if is_ready {
            for option in untaken_options {
                self.offer(option.step)?;
            }
        }
        for option in untaken_options {
            self.mark_undecided(option.step)?;
        }
        Ok(outcome.max(StepOutcome::Open))
    }

    /// Proposes whatever may come first in a step that has not been started.
    fn offer(&mut self, step: &'a ProgramStep) -> Result<(), Diagnostic> {
        match &step.kind {
            ProgramStepKind::Action(_, items) => self.propose(step, items.to_vec()),
            ProgramStepKind::Halt | ProgramStepKind::SetVariable(..) => {
                self.propose(step, Vec::new())
            }
            ProgramStepKind::Group(order, steps) => {
                let count = if *order == GroupOrder::Ordered { 1 } else { steps.len() };
                for first in steps.iter().take(count).filter(|step| step.predecessors.is_empty()) {
                    self.offer(first)?;
                }
            }
            ProgramStepKind::If(branches) => {
                for (condition, body) in branches {
                    match self.evaluate_condition(step, condition.as_ref())? {
                        Some(true) => return self.offer(body),
                        Some(false) => {}
                        None => break,
                    }
                }
            }
            ProgramStepKind::While(condition, body) => {
                if self.evaluate_condition(step, Some(condition))? == Some(true) {
                    self.offer(body)?;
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
            self.mark(nested_step, StepState::Undecided);
            match &nested_step.kind {
                ProgramStepKind::Action(_, items) => {
                    step_count += items.len();
                    for &item in items.iter() {
                        self.queue.mark_uncertain(item);
                    }
                }
                ProgramStepKind::SetVariable(name, _) => {
                    self.value_by_variable.insert(name, None);
                }
                ProgramStepKind::Halt => self.is_certain = false,
                ProgramStepKind::Group(..)
                | ProgramStepKind::If(_)
                | ProgramStepKind::While(..) => {}
            }
        });
        self.count_steps(step_count)
    }
}
