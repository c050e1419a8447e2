//! An answer key: the callouts of one drawing, model-labelled from pictures of its pages.

use std::path::Path;

/// One printed value. `tests/keys/README.md` describes the columns.
pub struct KeyRow {
    pub sheet_number: u32,
    pub x: f64,
    pub y: f64,
    pub count: usize,
    pub kind: String,
    pub nominal: Option<f64>,
    pub upper: Option<f64>,
    pub lower: Option<f64>,
    pub zone: Option<f64>,
    pub datums: String,
    pub text: String,
}

impl KeyRow {
    /// What is a note is a judgement, and a datum symbol is no requirement.
    pub fn is_scored(&self) -> bool {
        !matches!(self.kind.as_str(), "note" | "datum" | "table")
    }
}

pub fn read_key(path: &Path) -> Vec<KeyRow> {
    let mut rows = Vec::new();
    for record in csv::Reader::from_path(path).unwrap().records() {
        let record = record.unwrap();
        let number = |column: usize| record[column].parse::<f64>().ok();
        rows.push(KeyRow {
            sheet_number: record[0].parse().unwrap(),
            x: number(1).unwrap(),
            y: number(2).unwrap(),
            count: record[3].parse().unwrap_or(1),
            kind: record[4].to_owned(),
            nominal: number(5),
            upper: number(6),
            lower: number(7),
            zone: number(8),
            datums: record[9].to_owned(),
            text: record[10].to_owned(),
        });
    }
    rows
}
