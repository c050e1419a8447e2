//! Walks groups in which only some steps have to be done, and steps that may not be reached.

use std::cmp::Reverse;

use hextag_diagnostic::Diagnostic;
use hextag_plan::outline::{GroupOrder, ProgramStep, ProgramStepKind, StepState};

use super::{PlanWalker, StepOutcome};

pub(super) fn may_halt(step: &ProgramStep) -> bool {
    let mut has_halt = false;
    step.visit_all(&mut |inner| has_halt |= matches!(inner.kind, ProgramStepKind::Halt));
    has_halt
}

/// One step of a group that offers a choice.
struct ChoiceOption<'a> {
    step: &'a ProgramStep,
    /// How many measurements the step asks for, and how many of those the results have.
    requested: usize,
    available: usize,
}

impl<'a> PlanWalker<'a> {
    /// Takes the `wanted` steps that the results complete most fully. If too few have been started,
    /// the others are proposed as next steps.
    pub(super) fn walk_choice(
        &mut self,
        group: &'a ProgramStep,
        steps: &'a [ProgramStep],
        wanted: usize,
        is_ready: bool,
    ) -> Result<StepOutcome, Diagnostic> {
        let mut options = Vec::new();
        for step in steps {
            let mut option = ChoiceOption { step, requested: 0, available: 0 };
            let mut step_count = 0;
            step.visit_all(&mut |inner| {
                step_count += 1;
                if let ProgramStepKind::Action(action, items) = &inner.kind {
                    option.requested += items.len();
                    option.available +=
                        items.iter().filter(|&&item| self.queue.has_next(item, *action)).count();
                }
            });
            self.count_steps(step_count + option.requested)?;
            options.push(option);
        }
        // The sort is stable, so the plan's order of preference breaks a tie.
        options.sort_by_key(|option| {
            let is_incomplete = option.available == 0 || option.available < option.requested;
            (is_incomplete, Reverse(option.available))
        });
        // The results cannot show whether a step that measures nothing was done, so it counts as started.
        let started =
            options.iter().take_while(|option| option.available > 0 || option.requested == 0);
        let (taken, untaken) = options.split_at(started.count().min(wanted));
        let mut outcome = StepOutcome::Done;
        for option in taken {
            outcome = outcome.max(self.walk_step(option.step, is_ready)?);
        }
        if taken.len() == wanted {
            return Ok(outcome);
        }
        self.record_omission(group, None, wanted - taken.len());
        if is_ready {
            for option in untaken {
                self.offer(option.step)?;
            }
        }
        for option in untaken {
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
        step.visit_all(&mut |inner| {
            step_count += 1;
            self.mark(inner, StepState::Undecided);
            match &inner.kind {
                ProgramStepKind::Action(_, items) => {
                    step_count += items.len();
                    for &item in items.iter() {
                        self.queue.mark_uncertain(item);
                    }
                }
                ProgramStepKind::SetVariable(name, _) => {
                    self.variables.insert(name, None);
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
