//! Running the binary in a scratch folder, and writing small models.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use hextag_samples::QifSketch;
use serde_json::Value;
use tempfile::TempDir;

pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder with `m.qif` in it.
    pub fn with_model(content: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write("m.qif", content);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_hextag"));
        command.args(args).current_dir(self.0.path()).env("HEXTAG_CACHE", self.path(".cache"));
        command
    }

    pub fn run(&self, args: &[&str]) -> Run {
        let output = self.command(args).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            code: output.status.code().unwrap(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }

    pub fn ok(&self, args: &[&str]) -> Run {
        let run = self.run(args);
        assert_eq!(run.code, 0, "{args:?}: {}", run.err);
        run
    }

    /// The error of a command that must fail.
    pub fn error(&self, args: &[&str]) -> String {
        let run = self.run(args);
        assert_eq!((run.code, run.out.as_str()), (2, ""), "{args:?}: {}", run.err);
        run.err
    }

    pub fn json(&self, args: &[&str]) -> Value {
        serde_json::from_str(&self.ok(&[args, &["--format", "json"]].concat()).out).unwrap()
    }

    /// Tags `model`, and checks that its tagged file alone gives the same bill again.
    pub fn tag(&self, model: &str) -> Value {
        let bill = self.json(&["tag", model]);
        let tagged =
            format!("{}.tagged.qif", Path::new(model).file_stem().unwrap().to_str().unwrap());
        if self.path(&tagged).exists() {
            let again = self.json(&["tag", &tagged, "--out-dir", "afresh"]);
            assert_eq!(lasting(&again), lasting(&bill), "{model}");
        }
        bill
    }
}

/// The bill of a sketch, checked as [`Folder::tag`] does.
pub fn bill(sketch: &QifSketch) -> Value {
    Folder::with_model(sketch.to_qif()).tag("m.qif")
}

/// A copy of `value` without the fields of these names, at any depth.
pub fn without(value: &Value, names: &[&str]) -> Value {
    match value {
        Value::Array(items) => items.iter().map(|item| without(item, names)).collect(),
        Value::Object(fields) => {
            let kept_fields = fields.iter().filter(|(name, _)| !names.contains(&name.as_str()));
            kept_fields.map(|(name, field)| (name.clone(), without(field, names))).collect()
        }
        _ => value.clone(),
    }
}

/// A bill without what belongs to one particular file.
pub fn lasting(bill: &Value) -> Value {
    let mut bill =
        without(bill, &["annotation_id", "line", "name", "warnings", "reason", "feature_labels"]);
    // This doubt is a warning about the file's own geometry.
    for characteristic in
        bill.get_mut("characteristics").and_then(Value::as_array_mut).into_iter().flatten()
    {
        if characteristic["review_code"] == "requirement/size-mismatch" {
            (characteristic["review"], characteristic["review_code"]) = (Value::Null, Value::Null);
        }
    }
    bill
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

pub fn texts<'a>(items: &'a Value, field: &str) -> Vec<&'a str> {
    list(items).iter().map(|item| item[field].as_str().unwrap()).collect()
}

/// One field of each characteristic.
pub fn column<'a>(bill: &'a Value, field: &str) -> Vec<&'a str> {
    texts(&bill["characteristics"], field)
}

pub fn instances(bill: &Value) -> Vec<&Value> {
    list(&bill["characteristics"])
        .iter()
        .flat_map(|characteristic| list(&characteristic["instances"]))
        .collect()
}

/// Each instance as `PC001.2 Hole 3`.
pub fn placed(bill: &Value) -> Vec<String> {
    let line = |instance: &Value| {
        let words = [&instance["tag"]].into_iter().chain(list(&instance["features"]));
        words.map(|word| word.as_str().unwrap()).collect::<Vec<_>>().join(" ")
    };
    instances(bill).into_iter().map(line).collect()
}

pub fn ids(name: &str, ids: &[u32]) -> String {
    let members: String = ids.iter().map(|id| format!("<Id>{id}</Id>")).collect();
    if ids.is_empty() { members } else { format!("<{name} n=\"{}\">{members}</{name}>", ids.len()) }
}

pub fn offsets(upper: &str, lower: &str) -> String {
    format!(
        "<Tolerance><MaxValue>{upper}</MaxValue><MinValue>{lower}</MinValue><DefinedAsLimit>false</DefinedAsLimit></Tolerance>"
    )
}

pub fn balloon(label: &str, rest: &str) -> String {
    format!(
        "<CharacteristicDesignator><Designator>{label}</Designator>{rest}</CharacteristicDesignator>"
    )
}

pub trait Draw {
    /// Adds a nominal with this id, and a definition with the id before.
    fn add(self, kind: &str, id: u32, definition: &str, features: &[u32], nominal: &str) -> Self;
    fn item(self, kind: &str, id: u32, nominal: u32, features: &[u32], head: &str) -> Self;

    fn flatness(self, id: u32, features: &[u32], nominal: &str) -> Self
    where
        Self: Sized,
    {
        self.add("Flatness", id, "<ToleranceValue>0.1</ToleranceValue>", features, nominal)
    }

    fn diameter(self, id: u32, features: &[u32], head: &str) -> Self
    where
        Self: Sized,
    {
        self.add(
            "Diameter",
            id,
            &offsets("0.1", "-0.1"),
            features,
            &format!("{head}<TargetValue>8</TargetValue>"),
        )
    }
}

impl Draw for QifSketch {
    fn add(
        mut self,
        kind: &str,
        id: u32,
        definition: &str,
        features: &[u32],
        nominal: &str,
    ) -> Self {
        let (name, before, features) =
            (format!("{kind}Characteristic"), id - 1, ids("FeatureNominalIds", features));
        self.characteristic_definitions +=
            &format!("<{name}Definition id=\"{before}\">{definition}</{name}Definition>\n");
        self.characteristic_nominals += &format!(
            "<{name}Nominal id=\"{id}\"><CharacteristicDefinitionId>{before}</CharacteristicDefinitionId>{features}{nominal}</{name}Nominal>\n"
        );
        self
    }

    /// Each hole's feature item has the hole's id plus 1000.
    fn item(mut self, kind: &str, id: u32, nominal: u32, features: &[u32], head: &str) -> Self {
        for hole in features {
            if !self.feature_items.contains(&format!("id=\"{}\"", hole + 1000)) {
                self.feature_items += &format!(
                    "<CylinderFeatureItem id=\"{}\"><FeatureNominalId>{hole}</FeatureNominalId><FeatureName>H{hole}</FeatureName>\
                     <DeterminationMode><Checked/></DeterminationMode></CylinderFeatureItem>",
                    hole + 1000
                );
            }
        }
        let features =
            ids("FeatureItemIds", &features.iter().map(|hole| hole + 1000).collect::<Vec<_>>());
        self.characteristic_items += &format!(
            "<{kind}CharacteristicItem id=\"{id}\">{head}{features}<CharacteristicNominalId>{nominal}</CharacteristicNominalId></{kind}CharacteristicItem>\n"
        );
        self
    }
}

/// The number of the first line of `text` that has `part` in it.
pub fn line_of(text: &str, part: &str) -> usize {
    text.lines().position(|line| line.contains(part)).unwrap() + 1
}
