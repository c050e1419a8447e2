//! The fields that several forms have: which part it is, its verdict, cautions and signatures.

use std::collections::HashSet;
use std::hash::Hash;

use hextag_measurement::{Inspected, PartVerdict};

use super::Report;
use super::outcome::Outcome;
use crate::count;
use crate::document::{Block, Cell, Item, Row, Tone};

const SIGNATURE_HEIGHT: f32 = 30.0;

pub(super) struct Identity<'a> {
    pub number: &'a str,
    pub name: &'a str,
    pub revision: &'a str,
}

impl<'a> Identity<'a> {
    pub fn of(part: &'a Inspected) -> Self {
        let (own, paper) = (&part.bill.part, &part.paperwork);
        let either = |own: &'a Option<String>, other| own.as_deref().unwrap_or(stated(other));
        Self {
            number: either(&own.number, &paper.part_number),
            name: either(&own.name, &paper.part_name),
            revision: either(&own.revision, &paper.part_revision),
        }
    }
}

/// What nobody has stated is left blank, to be filled in.
pub(super) fn stated(text: &Option<String>) -> &str {
    text.as_deref().unwrap_or_default()
}

/// Each text that is not empty, once, in the order in which they come.
pub(super) fn distinct<T: AsRef<str> + Clone + Eq + Hash>(
    texts: impl IntoIterator<Item = T>,
) -> Vec<T> {
    let mut seen = HashSet::new();
    texts.into_iter().filter(|it| !it.as_ref().is_empty() && seen.insert(it.clone())).collect()
}

/// With a capital.
pub(super) fn sentence(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// The day of an ISO 8601 time.
pub(super) fn day(time: &str) -> &str {
    time.split_once('T').map_or(time, |(day, _)| day)
}

/// `FAIL`, and the tone of a cell that says so.
pub(super) fn verdict(verdict: PartVerdict) -> (&'static str, Tone) {
    match verdict {
        PartVerdict::Pass => ("PASS", Tone::Strong),
        PartVerdict::Incomplete => ("INCOMPLETE", Tone::Warning),
        PartVerdict::Fail => ("FAIL", Tone::Alarm),
    }
}

/// `12 required: 9 pass, 1 fail, 2 not measured`.
pub(super) fn counts(part: &Inspected) -> String {
    let required: Vec<_> =
        part.lines.iter().filter(|line| line.is_required()).map(Outcome::of).collect();
    let number = |outcome| required.iter().filter(|&&own| own == outcome).count();
    let mut text = format!(
        "{} required: {} pass, {} fail",
        required.len(),
        number(Outcome::Pass),
        number(Outcome::Fail)
    );
    for (number, words) in
        [(number(Outcome::Unmeasured), "not measured"), (number(Outcome::Undecided), "undecided")]
    {
        if number > 0 {
            text += &format!(", {number} {words}");
        }
    }
    let others = part.lines.len() - required.len();
    if others > 0 {
        text += &format!("; {others} more for information");
    }
    if part.unmatched > 0 {
        text += &format!("; {} not matched to any row", count(part.unmatched, "measurement"));
    }
    text
}

impl Report<'_> {
    /// What qualifies a verdict, for the head of each page.
    fn provisos(&self) -> Vec<String> {
        let partial = self.is_partial.then(|| "Partial inspection".to_owned());
        let cautions = (!self.cautions.is_empty()).then(|| {
            format!("See {} where the report is signed", count(self.cautions.len(), "caution"))
        });
        partial.into_iter().chain(cautions).collect()
    }

    /// The part's verdict, its counts, and when and by whom it was inspected.
    pub(super) fn summary(&self, part: &Inspected) -> Row {
        let (word, tone) = verdict(part.verdict());
        let when = day(stated(&part.circumstances.time));
        let inspection = distinct([when, stated(&part.circumstances.operator)]).join(", ");
        let counts = [vec![counts(part)], self.provisos()].concat().join(". ");
        Row::new([
            (1.0, Cell::field("Inspection Result", word).toned(tone)),
            (5.0, Cell::field("Characteristics", counts)),
            (1.0, Cell::field("Lot", stated(&part.lot))),
            (1.0, Cell::field("Inspected", inspection)),
        ])
    }

    /// The worst verdict of `parts`, if there are any, and how many have each.
    pub(super) fn overall<'a>(
        &self,
        parts: impl Iterator<Item = &'a Inspected<'a>>,
        key: Option<&str>,
    ) -> Option<Row> {
        let mut verdicts: Vec<_> = parts.map(Inspected::verdict).collect();
        verdicts.sort();
        let (word, tone) = verdict(*verdicts.last()?);
        let each =
            verdicts.chunk_by(PartialEq::eq).map(|it| format!("{} {}", it.len(), it[0].name()));
        let counts =
            format!("{}: {}", count(verdicts.len(), "part"), each.collect::<Vec<_>>().join(", "));
        let counts = Cell::field("Parts", [vec![counts], self.provisos()].concat().join(". "));
        let cells = [(1.0, Cell::field("Inspection Result", word).toned(tone)), (4.0, counts)];
        Some(Row::new(cells.into_iter().chain(key.map(|key| (3.0, Cell::field("Key", key))))))
    }

    pub(super) fn caution_row(&self) -> Option<Row> {
        let items = self.cautions.iter().map(|caution| Item::Text(format!("• {caution}")));
        let cell = Cell { label: Some("Cautions".to_owned()), ..Cell::of(items) };
        (!self.cautions.is_empty()).then(|| Row::even([cell.toned(Tone::Warning)]))
    }

    /// The end of a form: `notes`, comments, and the cautions right above the signature.
    pub(super) fn closing(&self, parts: &[Inspected], notes: Vec<Row>) -> Block {
        let all = |field: fn(&hextag_measurement::Paperwork) -> &Option<String>| {
            distinct(parts.iter().map(|part| stated(field(&part.paperwork)))).join("\n")
        };
        let scope = self.is_partial.then(|| {
            Row::even([
                Cell::field("Partial Inspection: Baseline", all(|paper| &paper.baseline)),
                Cell::field("Reason", all(|paper| &paper.reason)),
            ])
        });
        let comments = Some(all(|paper| &paper.comments)).filter(|text| !text.is_empty());
        let comments = comments.map(|text| Row::even([Cell::field("Comments", text)]));
        let prepared = Cell::field("Prepared By", all(|paper| &paper.prepared_by));
        let blanks = ["Signature", "Title", "Date"].map(|label| Cell::field(label, ""));
        let signature = Row::even([prepared].into_iter().chain(blanks)).at_least(SIGNATURE_HEIGHT);
        let rows = notes.into_iter().chain(scope).chain(comments).chain(self.caution_row());
        Block::group(rows.chain([signature]))
    }
}

pub(super) fn signature(who: &str, date: &str) -> Row {
    Row::new([(3.0, Cell::field(who, "")), (1.0, Cell::field(date, ""))]).at_least(SIGNATURE_HEIGHT)
}
