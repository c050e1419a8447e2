//! `hextag outline`. The expected outcomes follow from QIF 8.4.4 and 8.9.4.

mod documents;
mod faults;
mod groups;
mod matching;

use serde_json::Value;

use self::documents::{plan, results};
use crate::support::{Folder, list};

/// An outline's JSON, with the exit code.
pub struct Walked(pub Value, pub i32);

impl Walked {
    pub fn run(folder: &Folder, args: &[&str]) -> Self {
        let run = folder.run(&[&["outline", "--format", "json"], args].concat());
        assert_ne!(run.code, 2, "{args:?}: {}", run.err);
        Self(serde_json::from_str(&run.out).unwrap(), run.code)
    }

    fn name(&self, item: &Value) -> &str {
        item.as_u64()
            .map_or("choice", |index| self.0["items"][index as usize]["name"].as_str().unwrap())
    }

    pub fn next(&self) -> Vec<&str> {
        let items = list(&self.0["next"]).iter().flat_map(|step| list(&step["items"]));
        items.map(|item| self.name(item)).collect()
    }

    /// Each name as many times as it is left out.
    pub fn left_out(&self) -> Vec<&str> {
        let repeated_name = |entry: &Value| {
            vec![self.name(&entry["item"]); entry["times"].as_u64().unwrap() as usize]
        };
        list(&self.0["left_out"]).iter().flat_map(repeated_name).collect()
    }

    pub fn unasked(&self) -> Vec<&str> {
        crate::support::texts(&self.0["not_asked_for"], "name")
    }

    pub fn ending(&self) -> (&str, i32) {
        (self.0["ending"].as_str().unwrap_or("no results"), self.1)
    }
}

/// Walks a plan with these steps against measurements of the items with these letters.
fn walk(steps: &str, measured: &str) -> Walked {
    let folder = Folder::with_model(plan(steps));
    folder.write("r.qif", results(measured));
    Walked::run(&folder, &["m.qif", "r.qif"])
}
