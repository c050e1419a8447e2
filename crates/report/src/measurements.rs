//! Measurements as rows: JSON, CSV and the terminal. The JSON fields are a contract.

use std::io::{self, Write};

use hextag_model::{Decimal};
use hextag_measurement::{Verdict};
use serde::Serialize;

use crate::columns::Cell;
use crate::csv::write_rows;
use crate::terminal::Table;

/// One measurement. Its numbers are in `unit`, which is its requirement's if it is matched.
#[derive(Debug, Clone, Default, Serialize)]
pub struct MeasurementRow {
    pub serial: String,
    pub lot: Option<String>,
    pub tag: Option<String>,
    pub uuid: Option<String>,
    /// What its file calls it.
    pub name: String,
    pub features: Vec<String>,
    pub requirement: Option<String>,
    pub value: Option<Decimal>,
    pub min: Option<Decimal>,
    pub max: Option<Decimal>,
    pub unit: Option<String>,
    /// What `value` is held to, with any bonus.
    pub lower: Option<Decimal>,
    pub upper: Option<Decimal>,
    pub bonus: Option<Decimal>,
    /// For people.
    pub result: String,
    pub verdict: Verdict,
    pub reported: Option<&'static str>,
    pub differs: bool,
    pub counts: bool,
    /// Why it has no verdict or no match, or what its verdict rests on.
    pub reason: Option<String>,
    pub revision: Option<String>,
    pub time: Option<String>,
    pub device: Option<String>,
    pub operator: Option<String>,
    pub file: String,
    pub place: String,
    pub import: i64,
}

pub(crate) enum Field<'a> {
    Text(Option<&'a str>),
    Number(Option<&'a Decimal>),
    Flag(bool),
}

type Getter = fn(&MeasurementRow) -> Field;

/// The columns of CSV and Parquet.
pub(crate) const FIELDS: [(&str, Getter); 24] = {
    use Field::{Flag, Number, Text};
    [
        ("serial", |row| Text(Some(&row.serial))),
        ("lot", |row| Text(row.lot.as_deref())),
        ("tag", |row| Text(row.tag.as_deref())),
        ("uuid", |row| Text(row.uuid.as_deref())),
        ("name", |row| Text(Some(&row.name))),
        ("feature", |row| Text(row.features.first().map(String::as_str))),
        ("requirement", |row| Text(row.requirement.as_deref())),
        ("value", |row| Number(row.value.as_ref())),
        ("min", |row| Number(row.min.as_ref())),
        ("max", |row| Number(row.max.as_ref())),
        ("unit", |row| Text(row.unit.as_deref())),
        ("lower", |row| Number(row.lower.as_ref())),
        ("upper", |row| Number(row.upper.as_ref())),
        ("bonus", |row| Number(row.bonus.as_ref())),
        ("verdict", |row| Text(Some(row.verdict.name()))),
        ("reported", |row| Text(row.reported)),
        ("counts", |row| Flag(row.counts)),
        ("reason", |row| Text(row.reason.as_deref())),
        ("revision", |row| Text(row.revision.as_deref())),
        ("time", |row| Text(row.time.as_deref())),
        ("device", |row| Text(row.device.as_deref())),
        ("operator", |row| Text(row.operator.as_deref())),
        ("file", |row| Text(Some(&row.file))),
        ("place", |row| Text(Some(&row.place))),
    ]
};

pub fn write_measurements_csv(
    rows: impl Iterator<Item = MeasurementRow>,
    out: impl Write,
) -> io::Result<()> {
    let cells = |row: MeasurementRow| {
        FIELDS.map(|(_, field)| match field(&row) {
            Field::Text(text) => Cell::Text(text.unwrap_or_default().to_owned()),
            Field::Number(number) => Cell::Number(number.cloned()),
            Field::Flag(flag) => Cell::Text(flag.to_string()),
        })
    };
    write_rows(&FIELDS.map(|(name, _)| (name, 0)), rows.map(cells), out)
}

impl MeasurementRow {
    fn limits(&self) -> String {
        match [&self.lower, &self.upper].map(|limit| limit.as_ref().map(Decimal::tidied)) {
            [Some(lower), Some(upper)] => format!("{lower} to {upper}"),
            [Some(lower), None] => format!("≥ {lower}"),
            [None, upper] => upper.map_or(String::new(), |upper| format!("≤ {upper}")),
        }
    }

    fn notes(&self) -> String {
        let theirs = self
            .reported
            .filter(|_| self.differs || self.verdict == Verdict::None)
            .map(|theirs| format!("its file says {theirs}"));
        let notes =
            [(!self.counts).then(|| "does not count".to_owned()), self.reason.clone(), theirs];
        notes.into_iter().flatten().collect::<Vec<_>>().join("; ")
    }
}

/// With `is_history`, the revision and time of each too.
pub fn write_measurements(
    rows: &[MeasurementRow],
    is_history: bool,
    out: &mut impl Write,
) -> io::Result<()> {
    let row = |row: &MeasurementRow| {
        let [revision, time] = [&row.revision, &row.time]
            .map(|text| text.clone().filter(|_| is_history).unwrap_or_default());
        let unit = row
            .unit
            .as_deref()
            .filter(|_| row.value.is_some() || row.max.is_some())
            .unwrap_or_default();
        let verdict = if row.verdict == Verdict::Fail { "FAIL" } else { row.verdict.name() };
        [
            row.serial.clone(),
            revision,
            time,
            row.tag.clone().unwrap_or_default(),
            format!("{} {unit}", row.result),
            row.limits(),
            verdict.to_owned(),
            row.notes(),
        ]
    };
    let headings = ["Serial", "Revision", "Time", "Tag", "Result", "Limits", "Verdict", "Notes"];
    Table { headings, rows: rows.iter().map(row).collect() }.write(out)
}
