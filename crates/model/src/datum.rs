//! Datum systems, after McCaleb's conceptual model (J. Res. NIST 104, 1999), whose sections are cited.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{Feature, Modifier};

/// What a letter names: features, or a set of targets (4.5, 4.6). A datum itself has no letter.
#[derive(Debug, Clone, Default)]
pub struct DatumFeature {
    /// How the model's file refers to it.
    pub id: String,
    pub letter: String,
    pub line: u32,
    /// A key for the part that it is on, if the file says. Each part has its own letters.
    pub owner: Option<String>,
    pub features: Vec<Arc<Feature>>,
    pub targets: Vec<TargetUse>,
    /// Whether the file ties it to no geometry and no target, as opposed to ones that are unreadable.
    pub is_bare: bool,
    /// Whether a frame, a dimension or anything else refers to it.
    pub is_cited: bool,
    /// The ids of the datum features that were merged into it, where the file gives one datum several.
    pub merged: Vec<String>,
}

/// A point, line or area. Several sets may share one (6.4).
#[derive(Debug)]
pub struct DatumTarget {
    pub id: String,
    pub label: String,
    pub feature: Option<Arc<Feature>>,
}

/// A target in a set. Its number belongs to that use, not to the target (4.13).
#[derive(Debug, Clone)]
pub struct TargetUse {
    pub number: Option<u32>,
    pub target: Arc<DatumTarget>,
}

impl TargetUse {
    /// The number that a target's `label` gives it in the set `letter`.
    ///
    /// Neither QIF nor STEP has a place for a number in each set, but a label can hold both: `C1,G2` (6.6).
    pub fn number_in(letter: &str, label: &str) -> Option<u32> {
        let mut rest = label;
        while let Some(start) = rest.find(|c: char| c.is_ascii_digit()) {
            let (before, from) = rest.split_at(start);
            let (digits, after) =
                from.split_at(from.find(|c: char| !c.is_ascii_digit()).unwrap_or(from.len()));
            let word = before.rsplit(|c: char| !c.is_alphabetic()).find(|word| !word.is_empty());
            let is_other_set = |word: &str| word.len() <= 2 && !letter.ends_with(word);
            if !word.is_some_and(is_other_set) {
                return digits.parse().ok();
            }
            rest = after;
        }
        None
    }
}

/// A datum feature in one datum system. Modifiers belong to that use (4.9, 4.18).
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct DatumFeatureUse {
    pub letter: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub modifiers: Vec<Modifier>,
}

/// A simple datum if one datum feature establishes it, a common datum if several do (4.3, 4.4).
#[derive(Debug, Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Datum {
    /// 1 for the primary datum. Precedence holds only within a system (4.17).
    pub precedence: u8,
    pub features: Vec<DatumFeatureUse>,
    /// Those that apply to a common datum as a whole.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub modifiers: Vec<Modifier>,
}

/// Datums in order of precedence (4.1).
pub type DatumSystem = Arc<[Datum]>;

impl Datum {
    /// In plain letters: `B(M)`, `A-B`.
    pub fn code(&self) -> String {
        self.write(|modifier| format!("({modifier})"))
    }

    /// As a feature control frame has it: `B Ⓜ`, `A-B`.
    pub fn symbols(&self) -> String {
        self.write(|modifier| match modifier {
            Modifier::Letters(letters) => format!(" [{letters}]"),
            _ => format!(" {}", modifier.symbol()),
        })
    }

    fn write(&self, modifier: impl Fn(&Modifier) -> String) -> String {
        let with = |text: String, modifiers: &[Modifier]| {
            text + &modifiers.iter().map(&modifier).collect::<String>()
        };
        let uses: Vec<_> =
            self.features.iter().map(|used| with(used.letter.clone(), &used.modifiers)).collect();
        if self.modifiers.is_empty() {
            uses.join("-")
        } else {
            with(format!("({})", uses.join("-")), &self.modifiers)
        }
    }
}
