//! The outline of a plan as JSON.

use hextag_plan::outline::{Omission, State, Step, Work};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::outline::{Outline, step_kind};

#[derive(Serialize)]
struct StepJson<'a> {
    id: usize,
    kind: &'static str,
    line: u32,
    text: String,
    condition: Option<String>,
    number: Option<u32>,
    after: Vec<u32>,
    state: &'a State,
    notes: Value,
    items: Vec<usize>,
    steps: Vec<Self>,
}

fn step_json<'a>(outline: &'a Outline, step: &Step, condition: Option<String>) -> StepJson<'a> {
    let children = outline.child_steps(step).into_iter();
    StepJson {
        id: step.index,
        kind: step_kind(&step.work).json_name,
        line: step.line,
        text: outline.step_heading(step),
        condition,
        number: step.number,
        after: step.after.clone(),
        state: &outline.progress.states[step.index],
        notes: json!(step.notes),
        items: if let Work::Action(_, items) = &step.work { items.to_vec() } else { Vec::new() },
        steps: children.map(|child| step_json(outline, child.step, child.condition)).collect(),
    }
}

impl Serialize for Outline<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { program, evidence, progress } = self;
        let variables = program.variables.iter().zip(&progress.variables);
        let variables = variables.map(
            |((name, initial), current)| json!({"name": name, "start": initial, "value": current}),
        );
        let next = progress.next.iter();
        let next = next
            .map(|(step, items)| json!({"step": step.index, "line": step.line, "items": items}));
        let waiting = progress.waiting.iter().map(|(step, question)| {
            json!({"step": step.index, "line": step.line, "for": self.describe_awaited(question)})
        });
        let omissions = progress.left_out.iter().map(|Omission { step, item, times }| {
            json!({"step": step.index, "line": step.line, "item": item, "times": times})
        });
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("format_version", &1)?;
        map.serialize_entry("serial", &evidence.and_then(|evidence| evidence.serial.as_ref()))?;
        map.serialize_entry("ending", &evidence.map(|_| progress.ending))?;
        map.serialize_entry("halt_line", &progress.halt.map(|halt| halt.line))?;
        map.serialize_entry("variables", &Value::from_iter(variables))?;
        map.serialize_entry("items", &program.items)?;
        map.serialize_entry("done", &progress.done)?;
        map.serialize_entry("plan", &step_json(self, &program.root, None))?;
        map.serialize_entry("next", &Value::from_iter(next))?;
        map.serialize_entry("waiting", &Value::from_iter(waiting))?;
        map.serialize_entry("left_out", &Value::from_iter(omissions))?;
        map.serialize_entry("not_asked_for", &progress.unasked)?;
        map.end()
    }
}
