//! The outline of a plan as JSON.

use hextag_plan::outline::{ProgramStep, ProgramStepKind, SkippedWork, StepState};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::outline::{PlanOutline, step_kind_names};

#[derive(Serialize)]
struct StepJson<'a> {
    id: usize,
    kind: &'static str,
    line: u32,
    text: String,
    condition: Option<String>,
    number: Option<u32>,
    #[serde(rename = "after")]
    predecessors: Vec<u32>,
    state: &'a StepState,
    notes: Value,
    #[serde(rename = "items")]
    item_indexes: Vec<usize>,
    #[serde(rename = "steps")]
    child_steps: Vec<Self>,
}

fn step_json<'a>(
    outline: &'a PlanOutline,
    step: &ProgramStep,
    condition: Option<String>,
) -> StepJson<'a> {
    let children = outline.child_steps(step).into_iter();
    StepJson {
        id: step.index,
        kind: step_kind_names(&step.kind).json_name,
        line: step.line_number,
        text: outline.step_heading(step),
        condition,
        number: step.sequence_number,
        predecessors: step.predecessor_numbers.clone(),
        state: &outline.progress.step_states[step.index],
        notes: json!(step.notes),
        item_indexes: if let ProgramStepKind::Action(_, item_indexes) = &step.kind {
            item_indexes.to_vec()
        } else {
            Vec::new()
        },
        child_steps: children
            .map(|child| step_json(outline, child.step, child.condition))
            .collect(),
    }
}

impl Serialize for PlanOutline<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { program, part_measurements, progress } = self;
        let variables = program.initial_variables.iter().zip(&progress.variable_values);
        let variables = variables.map(
            |((name, initial_value), current_value)| json!({"name": name, "start": initial_value, "value": current_value}),
        );
        let next_steps = progress.next_steps.iter();
        let next_steps = next_steps
            .map(|(step, item_indexes)| json!({"step": step.index, "line": step.line_number, "items": item_indexes}));
        let waiting_steps = progress.waiting_steps.iter().map(|(step, query)| {
            json!({"step": step.index, "line": step.line_number, "for": self.describe_awaited_value(query)})
        });
        let omissions = progress.skipped_work.iter().map(|SkippedWork { step, item_index, skipped_count: count }| {
            json!({"step": step.index, "line": step.line_number, "item": item_index, "times": count})
        });
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("format_version", &1)?;
        map.serialize_entry(
            "serial",
            &part_measurements
                .and_then(|part_measurements| part_measurements.serial_number.as_ref()),
        )?;
        map.serialize_entry("ending", &part_measurements.map(|_| progress.status))?;
        map.serialize_entry("halt_line", &progress.halted_at.map(|halt| halt.line_number))?;
        map.serialize_entry("variables", &Value::from_iter(variables))?;
        map.serialize_entry("items", &program.items)?;
        map.serialize_entry("done", &progress.used_measurement_counts)?;
        map.serialize_entry("plan", &step_json(self, &program.root_step, None))?;
        map.serialize_entry("next", &Value::from_iter(next_steps))?;
        map.serialize_entry("waiting", &Value::from_iter(waiting_steps))?;
        map.serialize_entry("left_out", &Value::from_iter(omissions))?;
        map.serialize_entry("not_asked_for", &progress.unplanned_measurements)?;
        map.end()
    }
}
