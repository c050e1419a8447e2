//! A plan as an outline, and how far one part has come through it.

use std::io::{self, Write};

use hextag_plan::expression::{Question};
use hextag_plan::outline::{Ending, Evidence, Omission, Order, Program, Progress, State, Step, Verb, Work};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::terminal::{count, printable};

pub struct Outline<'a> {
    pub program: &'a Program,
    pub evidence: Option<&'a Evidence>,
    pub progress: &'a Progress<'a>,
}

/// The JSON's word for a step, and the text's.
fn name(work: &Work) -> (&'static str, &'static str) {
    match work {
        Work::Action(Verb::MeasureAll, _) => ("measure_all", "Measure and evaluate everything"),
        Work::Action(Verb::Measure, _) => ("measure", "Measure and evaluate"),
        Work::Action(Verb::Evaluate, _) => ("evaluate", "Evaluate"),
        Work::Action(Verb::MeasureFeatures, _) => ("measure_features", "Measure features"),
        Work::Action(Verb::MeasureMeasurands, _) => ("measure_measurands", "Measure"),
        Work::Halt => ("halt", "Halt"),
        Work::Set(..) => ("set", "Set"),
        Work::Group(Order::Ordered, _) => ("ordered", "In order"),
        Work::Group(Order::Unordered, _) => ("unordered", "In any order"),
        Work::Group(Order::Partial, _) => ("partially_ordered", "Each after its predecessors"),
        Work::Group(Order::OneOf, _) => ("one_of", "One of these, the lowest number preferred"),
        Work::Group(Order::PickSome(_), _) => ("pick_some", "Any"),
        Work::If(_) => ("if", "Decide"),
        Work::While(..) => ("while", "While"),
    }
}

impl Outline<'_> {
    fn heading(&self, step: &Step) -> String {
        let (name, parameters) = (name(&step.work).1, &self.program.parameters);
        match &step.work {
            Work::Set(variable, value) => {
                format!("{name} {variable} to {}", parameters.written(value))
            }
            Work::Group(Order::PickSome(wanted), _) => format!("{name} {wanted} of these"),
            Work::While(test, _) => format!("{name} {}", parameters.written(test)),
            _ => name.to_owned(),
        }
    }

    /// The steps inside `step`, each with the condition of its branch.
    fn inside<'s>(&self, step: &'s Step) -> Vec<(Option<String>, &'s Step)> {
        let Work::If(branches) = &step.work else {
            return step.children().into_iter().map(|child| (None, child)).collect();
        };
        let each = branches.iter().enumerate().map(|(at, (test, body))| {
            let words = match (at, test.as_ref().map(|test| self.program.parameters.written(test)))
            {
                (0, Some(test)) => format!("If {test}"),
                (_, Some(test)) => format!("Else if {test}"),
                (_, None) => "Else".to_owned(),
            };
            (Some(words), body)
        });
        each.collect()
    }

    fn item(&self, item: usize) -> String {
        let item = &self.program.items[item];
        match &item.requirement {
            Some(requirement) => format!("{}: {requirement}", item.name),
            None => format!("feature {}", item.name),
        }
    }

    fn awaited(&self, question: &Question) -> String {
        match self.program.parameters.get(question) {
            Some(parameter) => format!("the {}", parameter.words),
            None => format!("{question}, which depends on a measurement"),
        }
    }

    fn omission(&self, Omission { item, times, .. }: &Omission) -> String {
        match (item, times) {
            (Some(item), 1) => self.item(*item),
            (Some(item), _) => format!("{} ({times} times)", self.item(*item)),
            (None, _) => format!("{} of a choice", count(*times, "step")),
        }
    }

    fn write_step(&self, step: &Step, depth: usize, out: &mut impl Write) -> io::Result<()> {
        let number = step.number.map_or(String::new(), |number| format!("{number}. "));
        let after: Vec<_> = step.after.iter().map(u32::to_string).collect();
        let after =
            if after.is_empty() { String::new() } else { format!(" (after {})", after.join(", ")) };
        let state = match self.progress.states[step.index] {
            State::Next => " [next]",
            _ if self.evidence.is_none() => "",
            State::NotCalledFor => " [not called for]",
            State::Done => " [done]",
            State::Undecided => " [undecided]",
            State::ToDo => " [to do]",
            State::Waiting => " [waiting]",
            State::Halted => " [halted]",
        };
        line(out, depth, &format!("{number}{}{after}{state}", self.heading(step)))?;
        for note in &step.notes {
            line(out, depth + 1, &format!("{}: {}", note.kind, note.text))?;
        }
        if let Work::Action(_, items) = &step.work {
            items
                .iter()
                .try_for_each(|&item| line(out, depth + 1, &format!("- {}", self.item(item))))?;
        }
        for (condition, child) in self.inside(step) {
            condition.iter().try_for_each(|condition| line(out, depth + 1, condition))?;
            self.write_step(child, depth + 1 + usize::from(condition.is_some()), out)?;
        }
        Ok(())
    }

    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let progress = self.progress;
        for ((name, first), now) in self.program.variables.iter().zip(&progress.variables) {
            let now = match now {
                _ if self.evidence.is_none() => String::new(),
                Some(now) => format!(", and is now {now}"),
                None => ", and waits for a measurement".to_owned(),
            };
            line(out, 0, &format!("Variable {name} starts at {first}{now}"))?;
        }
        self.write_step(&self.program.root, 0, out)?;
        let at = |step: &Step, text: String| format!("line {}: {text}", step.line);
        let next = progress.next.iter().flat_map(|(step, items)| {
            let heading = at(step, self.heading(step));
            let each: Vec<_> =
                items.iter().map(|&item| format!("  - {}", self.item(item))).collect();
            [heading].into_iter().chain(each)
        });
        let first = if self.evidence.is_some() { "Next" } else { "First" };
        let any = if progress.next.len() > 1 { ", any of" } else { "" };
        section(out, &format!("{first}{any}"), next)?;
        let waiting = progress.waiting.iter();
        let waiting =
            waiting.map(|(step, what)| at(step, format!("waits for {}", self.awaited(what))));
        section(out, "Waiting", waiting)?;
        let left_out = progress.left_out.iter().map(|one| at(one.step, self.omission(one)));
        section(out, "Left out", left_out)?;
        let unasked = progress.unasked.iter();
        let unasked = unasked.map(|one| format!("{}: {}: {}", one.place, one.name, one.reason));
        section(out, "Not asked for", unasked)?;

        let Some(evidence) = self.evidence else { return Ok(()) };
        let part =
            evidence.serial.as_ref().map_or(String::new(), |serial| format!("Part {serial}: "));
        let ending = match progress.halt {
            Some(halt) => format!("halted on line {}", halt.line),
            None if progress.ending == Ending::Complete => "complete".to_owned(),
            None => "incomplete".to_owned(),
        };
        let items = self.program.items.iter().zip(&progress.done);
        let done = items.filter(|(item, _)| !item.is_feature).map(|(_, done)| done).sum();
        writeln!(out)?;
        let summary = format!(
            "{part}{} done, {} left out, {} not asked for. The plan is {ending}.",
            count(done, "measurement"),
            progress.left_out.iter().map(|one| one.times).sum::<usize>(),
            progress.unasked.len()
        );
        line(out, 0, &summary)
    }

    fn step_json(&self, step: &Step, condition: Option<String>) -> StepJson<'_> {
        let inside = self.inside(step).into_iter();
        StepJson {
            id: step.index,
            kind: name(&step.work).0,
            line: step.line,
            text: self.heading(step),
            condition,
            number: step.number,
            after: step.after.clone(),
            state: &self.progress.states[step.index],
            notes: json!(step.notes),
            items: if let Work::Action(_, items) = &step.work {
                items.to_vec()
            } else {
                Vec::new()
            },
            steps: inside.map(|(condition, child)| self.step_json(child, condition)).collect(),
        }
    }
}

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

impl Serialize for Outline<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        use serde::ser::SerializeMap;

        let Self { program, evidence, progress } = self;
        let variables = program.variables.iter().zip(&progress.variables);
        let variables = variables
            .map(|((name, first), now)| json!({"name": name, "start": first, "value": now}));
        let next = progress.next.iter();
        let next = next
            .map(|(step, items)| json!({"step": step.index, "line": step.line, "items": items}));
        let waiting = progress.waiting.iter().map(|(step, what)| {
            json!({"step": step.index, "line": step.line, "for": self.awaited(what)})
        });
        let left_out = progress.left_out.iter().map(|Omission { step, item, times }| {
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
        map.serialize_entry("plan", &self.step_json(&program.root, None))?;
        map.serialize_entry("next", &Value::from_iter(next))?;
        map.serialize_entry("waiting", &Value::from_iter(waiting))?;
        map.serialize_entry("left_out", &Value::from_iter(left_out))?;
        map.serialize_entry("not_asked_for", &progress.unasked)?;
        map.end()
    }
}

fn line(out: &mut impl Write, depth: usize, text: &str) -> io::Result<()> {
    writeln!(out, "{}{}", "  ".repeat(depth), printable(text))
}

fn section(
    out: &mut impl Write,
    title: &str,
    lines: impl Iterator<Item = String>,
) -> io::Result<()> {
    for (at, text) in lines.enumerate() {
        if at == 0 {
            writeln!(out, "\n{title}:")?;
        }
        line(out, 1, &text)?;
    }
    Ok(())
}
