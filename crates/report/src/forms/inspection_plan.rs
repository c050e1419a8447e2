//! The inspection plan that goes to the bench: the work in its order, and how each feature is probed.

use std::io::{self, Write};

use hextag_plan::planned::{Equipment, Plan, Probed, Step};

use super::fields::{distinct, signature, stated};
use super::{callouts, marking, paper, results};
use crate::document::{Block, Cell, Document, Item, Medium, Row, Section, Tone};
use crate::planned::{plan_doubts, probing_rules, reasons, refusals, some_of};

#[derive(Debug, Clone, Copy)]
pub struct InspectionPlan<'a> {
    pub plan: &'a Plan<'a>,
    /// What a reader must know of the whole.
    pub cautions: &'a [String],
}

impl InspectionPlan<'_> {
    pub fn write(&self, medium: Medium, out: &mut dyn Write) -> io::Result<()> {
        let (plan, part) = (self.plan, &self.plan.bill.part);
        let section = |name: &str, title: &str, blocks| Section {
            name: name.to_owned(),
            title: title.to_owned(),
            head: vec![self.head()],
            blocks,
        };
        let mut sections = vec![section("Plan", "Inspection Plan", self.work())];
        if !plan.features.is_empty() {
            sections.push(section("Probing", "Inspection Plan: Probing", vec![self.probing()]));
        }
        Document {
            title: distinct(["Inspection plan", stated(&part.number), stated(&part.name)])
                .join(", "),
            marking: marking([plan.bill].into_iter()),
            paper: paper(plan.steps.iter().map(Step::requirement)),
            sections,
        }
        .write(medium, out)
    }

    fn head(&self) -> Row {
        let (part, occasion) = (&self.plan.bill.part, self.plan.occasion);
        let lot = occasion.lot_size.map_or(String::new(), |size| size.to_string());
        let lacking = self.plan.unmeasurable().count();
        let tally = format!("{lacking} of {}", self.plan.steps.len());
        let alarm = Cell::field("No Device Can Measure", tally).toned(Tone::Alarm);
        let fields = [
            (2.0, Cell::field("Part Number", stated(&part.number))),
            (2.0, Cell::field("Part Name", stated(&part.name))),
            (1.0, Cell::field("Revision", stated(&part.revision))),
            (1.5, Cell::field("Context", occasion.context.meaning())),
            (1.0, Cell::field("Lot Size", lot)),
            (1.5, Cell::field("Planned For", occasion.day.as_str())),
        ];
        Row::new(fields.into_iter().chain((lacking > 0).then_some((1.5, alarm))))
    }

    fn work(&self) -> Vec<Block> {
        let plan = self.plan;
        let datums = plan.datums.iter().map(|datum| {
            match datum.target_list().unwrap_or_else(|| {
                some_of(datum.features.iter().map(|&i| &plan.features[i].feature.name))
            }) {
                names if names.is_empty() => datum.letter.to_owned(),
                names => format!("{}: {names}", datum.letter),
            }
        });
        let field = |label, lines: Vec<String>, between, tone| {
            (!lines.is_empty())
                .then(|| Row::even([Cell::field(label, lines.join(between)).toned(tone)]))
        };
        let datums =
            field("Establish the Datums in This Order", datums.collect(), ";  ", Tone::Plain);
        let columns = [
            ("Op.", 22.0),
            ("Tag", 68.0),
            ("Requirement", 130.0),
            ("Limits", 90.0),
            ("Feature", 80.0),
            ("Method", 48.0),
            ("Device", 90.0),
            ("Parts", 70.0),
            ("Decided by", 160.0),
        ];
        let operations = (1..).zip(plan.operations());
        let rows = operations.flat_map(|(n, all)| all.iter().map(move |step| self.line(n, step)));
        let waived = plan.waived.iter().map(|it| it.tag.to_string()).collect();
        let cautions = self.cautions.iter().cloned().chain(plan_doubts(plan)).collect();
        let closing = [
            field("Not to Be Verified (NVMR)", waived, ", ", Tone::Plain),
            field("Cautions", cautions, "\n", Tone::Doubtful),
            Some(signature("Approved By", "Date")),
        ];
        let rest = [Block::table(&columns, rows), Block::group(closing.into_iter().flatten())];
        datums.map(|row| Block::group([row])).into_iter().chain(rest).collect()
    }

    fn line(&self, operation: u32, step: &Step) -> Vec<Cell> {
        let (plan, requirement) = (self.plan, step.requirement());
        let note = |text: Option<String>| Item::Note(text.unwrap_or_default());
        let kind = Item::Note(callouts::kind_name(requirement));
        let features = Item::Text(some_of(step.instance.features.iter().map(|it| &it.name)));
        let datum = note(step.datum.map(|index| format!("Datum {}", plan.datums[index].letter)));
        let mut why = vec![reasons(step)];
        let device = match plan.device(step) {
            Some(device) => {
                Cell::of([Item::Text(device.name.clone()), note(device.serial.clone())])
                    .toned(if step.doubts.is_empty() { Tone::Plain } else { Tone::Doubtful })
            }
            None if step.equipment == Equipment::Lacking => {
                why.extend(refusals(plan, step));
                Cell::text("NO DEVICE").toned(Tone::Alarm)
            }
            None => Cell::default(),
        };
        let sample = [figure(step.sample.value.to_string()), Item::Note(step.sample.rule.clone())];
        vec![
            Cell::of([figure(operation.to_string())]).centred(),
            Cell::of(callouts::tag(step.tag())).centred(),
            Cell::of(callouts::callout(requirement).into_iter().chain([kind])),
            results::planned_limits(requirement),
            Cell::of([features, datum]),
            Cell::of([Item::Text(step.method.value.to_string()), note(step.detail.clone())])
                .centred(),
            device,
            Cell::of(sample).centred(),
            Cell::of(why.into_iter().map(Item::Note)),
        ]
    }

    fn probing(&self) -> Block {
        let columns = [
            ("Feature", 130.0),
            ("Area, mm²", 60.0),
            ("Length, mm", 60.0),
            ("Points", 40.0),
            ("Strategy", 110.0),
            ("Algorithm", 110.0),
            ("Decided by", 220.0),
        ];
        let row = |probed: &Probed| {
            let Probed { feature, extent, probing } = probed;
            let number = |text: Option<String>| Cell::of(text.map(figure)).centred();
            let size = |size: Option<f64>| number(size.map(|size| format!("{size:.1}")));
            let [strategies, algorithms] = [&probing.strategies, &probing.algorithms]
                .map(|all| Cell::of(all.iter().map(|it| Item::Text(it.value.clone()))));
            let why = [probing_rules(probed)].into_iter().chain(probing.doubts.iter().cloned());
            vec![
                Cell::text(feature.name.as_str()),
                size(extent.area),
                size(extent.length),
                number(probing.points.as_ref().map(|it| it.value.to_string())),
                strategies,
                algorithms,
                Cell::of(why.map(Item::Note)),
            ]
        };
        Block::table(&columns, self.plan.features.iter().map(row))
    }
}

/// A number in a workbook, where it is one.
fn figure(text: String) -> Item {
    text.parse().map_or(Item::Text(text), |number| Item::Number(number, ""))
}
