//! The outline of a plan as terminal text.

use std::io::{self, Write};

use hextag_diagnostic::{count_with_noun, replace_control_characters};
use hextag_plan::outline::{
    PartMeasurements, PlanStatus, ProgramStep, ProgramStepKind, SkippedWork, StepState,
};

use crate::outline::{ChildStep, PlanOutline};
use crate::phrases::join_displayed;

impl PlanOutline<'_> {
    pub fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        self.write_variables(out)?;
        self.write_step(&self.program.root_step, 0, out)?;
        self.write_progress(out)?;
        let Some(part_measurements) = self.part_measurements else { return Ok(()) };
        writeln!(out)?;
        write_line(out, 0, &self.summary_line(part_measurements))
    }

    fn write_variables(&self, out: &mut impl Write) -> io::Result<()> {
        for ((name, initial_value), current_value) in
            self.program.initial_variables.iter().zip(&self.progress.variable_values)
        {
            let suffix = match current_value {
                _ if self.part_measurements.is_none() => String::new(),
                Some(current_value) => format!(", and is now {current_value}"),
                None => ", and waits for a measurement".to_owned(),
            };
            write_line(out, 0, &format!("Variable {name} starts at {initial_value}{suffix}"))?;
        }
        Ok(())
    }

    fn write_step(&self, step: &ProgramStep, depth: usize, out: &mut impl Write) -> io::Result<()> {
        let number = step.sequence_number.map_or(String::new(), |number| format!("{number}. "));
        let predecessors = if step.predecessor_numbers.is_empty() {
            String::new()
        } else {
            format!(" (after {})", join_displayed(&step.predecessor_numbers, ", "))
        };
        let state = match self.progress.step_states[step.index] {
            StepState::Next => " [next]",
            _ if self.part_measurements.is_none() => "",
            StepState::NotRequired => " [not required]",
            StepState::Done => " [done]",
            StepState::Undecided => " [undecided]",
            StepState::ToDo => " [to do]",
            StepState::Waiting => " [waiting]",
            StepState::Halted => " [halted]",
        };
        write_line(
            out,
            depth,
            &format!("{number}{}{predecessors}{state}", self.step_heading(step)),
        )?;
        for note in &step.notes {
            write_line(out, depth + 1, &format!("{}: {}", note.label, note.text))?;
        }
        if let ProgramStepKind::Action(_, item_indexes) = &step.kind {
            for &item_index in item_indexes.iter() {
                write_line(out, depth + 1, &format!("- {}", self.describe_item(item_index)))?;
            }
        }
        for ChildStep { condition, step: child } in self.child_steps(step) {
            match condition {
                Some(condition) => {
                    write_line(out, depth + 1, &condition)?;
                    self.write_step(child, depth + 2, out)?;
                }
                None => self.write_step(child, depth + 1, out)?,
            }
        }
        Ok(())
    }

    /// Writes what comes next, what waits, what is missing and what is not in the plan.
    fn write_progress(&self, out: &mut impl Write) -> io::Result<()> {
        let progress = self.progress;
        let with_line_number =
            |step: &ProgramStep, text: String| format!("line {}: {text}", step.line_number);

        let mut next_lines = Vec::new();
        for (step, item_indexes) in &progress.next_steps {
            next_lines.push(with_line_number(step, self.step_heading(step)));
            next_lines.extend(
                item_indexes
                    .iter()
                    .map(|&item_index| format!("  - {}", self.describe_item(item_index))),
            );
        }
        let heading = if self.part_measurements.is_some() { "Next" } else { "First" };
        let suffix = if progress.next_steps.len() > 1 { ", any of" } else { "" };
        write_section(out, &format!("{heading}{suffix}"), next_lines)?;

        let waiting_lines = progress.waiting_steps.iter().map(|(step, query)| {
            with_line_number(step, format!("waits for {}", self.describe_awaited_value(query)))
        });
        write_section(out, "Waiting", waiting_lines)?;

        let omission_lines = progress
            .skipped_work
            .iter()
            .map(|omission| with_line_number(omission.step, self.describe_omission(omission)));
        write_section(out, "Missing", omission_lines)?;

        let unplanned_lines = progress.unplanned_measurements.iter().map(|measurement| {
            format!("{}: {}: {}", measurement.source_location, measurement.name, measurement.reason)
        });
        write_section(out, "Not in the plan", unplanned_lines)
    }

    fn summary_line(&self, part_measurements: &PartMeasurements) -> String {
        let progress = self.progress;
        let prefix = part_measurements
            .serial_number
            .as_ref()
            .map_or(String::new(), |serial| format!("Part {serial}: "));
        let ending = match progress.halted_at {
            Some(halt) => format!("halted on line {}", halt.line_number),
            None if progress.status == PlanStatus::Complete => "complete".to_owned(),
            None => "incomplete".to_owned(),
        };
        let items = self.program.items.iter().zip(&progress.used_measurement_counts);
        let done_count = items.filter(|(item, _)| !item.is_feature).map(|(_, count)| count).sum();
        format!(
            "{prefix}{} done, {} missing, {} not in the plan. The plan is {ending}.",
            count_with_noun(done_count, "measurement"),
            progress.skipped_work.iter().map(|omission| omission.skipped_count).sum::<usize>(),
            progress.unplanned_measurements.len()
        )
    }

    fn describe_item(&self, index: usize) -> String {
        let item = &self.program.items[index];
        match &item.callout {
            Some(requirement) => format!("{}: {requirement}", item.name),
            None => format!("feature {}", item.name),
        }
    }

    fn describe_omission(
        &self,
        SkippedWork { item_index, skipped_count: count, .. }: &SkippedWork,
    ) -> String {
        match (item_index, count) {
            (Some(item), 1) => self.describe_item(*item),
            (Some(item), _) => format!("{} ({count} times)", self.describe_item(*item)),
            (None, _) => format!("{} still to be chosen", count_with_noun(*count, "step")),
        }
    }
}

fn write_line(out: &mut impl Write, depth: usize, text: &str) -> io::Result<()> {
    writeln!(out, "{}{}", "  ".repeat(depth), replace_control_characters(text))
}

/// Writes nothing, not even the heading, if there are no lines.
fn write_section(
    out: &mut impl Write,
    heading: &str,
    lines: impl IntoIterator<Item = String>,
) -> io::Result<()> {
    for (index, text) in lines.into_iter().enumerate() {
        if index == 0 {
            writeln!(out, "\n{heading}:")?;
        }
        write_line(out, 1, &text)?;
    }
    Ok(())
}
