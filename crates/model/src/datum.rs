//! Datum systems, after McCaleb's conceptual model (J. Res. NIST 104, 1999), which the comments
//! cite as McCaleb.

use std::sync::Arc;

use crate::feature::Feature;
use crate::modifier::Modifier;

/// The features, or the set of targets, that a datum letter names (McCaleb §4.5, §4.6). A datum
/// itself has no letter.
#[derive(Debug, Clone, Default)]
pub struct DatumFeature {
    /// The datum feature's id in the model file.
    pub id: String,
    pub letter: String,
    pub line_number: u32,
    /// The key of the part that the datum feature is on, if the file says. Each part has its own
    /// letters.
    pub part_key: Option<String>,
    pub features: Vec<Arc<Feature>>,
    pub target_uses: Vec<DatumTargetUse>,
    /// Whether the file attaches the datum feature to no geometry and no target. It is false if the
    /// file attaches geometry or targets that cannot be read.
    pub is_unattached: bool,
    /// Whether a feature control frame, a dimension or anything else refers to the datum feature.
    pub is_referenced: bool,
    /// The ids of other datum features that were merged into this one, because the file gives one
    /// datum several datum features.
    pub merged_datum_feature_ids: Vec<String>,
}

/// A datum target point, line or area. Several target sets may share one target (McCaleb §6.4).
#[derive(Debug)]
pub struct DatumTarget {
    pub id: String,
    pub label: String,
    pub feature: Option<Arc<Feature>>,
}

/// A target as a member of one set. The number belongs to the membership, not to the target
/// (McCaleb §4.13).
#[derive(Debug, Clone)]
pub struct DatumTargetUse {
    pub number: Option<u32>,
    pub target: Arc<DatumTarget>,
}

impl DatumTargetUse {
    /// The number that a target's `label` gives it in the set `letter`.
    ///
    /// Neither QIF nor STEP has a place for a number in each set, but a label can hold both:
    /// `C1,G2` (McCaleb §6.6).
    pub fn number_from_label(letter: &str, label: &str) -> Option<u32> {
        let mut remaining_text = label;
        while let Some(start) = remaining_text.find(|c: char| c.is_ascii_digit()) {
            let (text_before, text_from_digits) = remaining_text.split_at(start);
            let (digits, text_after) = text_from_digits.split_at(
                text_from_digits
                    .find(|c: char| !c.is_ascii_digit())
                    .unwrap_or(text_from_digits.len()),
            );
            let set_letter = text_before
                .rsplit(|c: char| !c.is_alphabetic())
                .find(|set_letter| !set_letter.is_empty());
            let is_other_set =
                |set_letter: &str| set_letter.len() <= 2 && !letter.ends_with(set_letter);
            if !set_letter.is_some_and(is_other_set) {
                return digits.parse().ok();
            }
            remaining_text = text_after;
        }
        None
    }
}

/// A datum feature in one datum system. Modifiers belong to that use (McCaleb §4.9, §4.18).
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct DatumFeatureUse {
    pub letter: String,
    pub modifiers: Vec<Modifier>,
}

/// A simple datum if one datum feature establishes it, a common datum if several do
/// (McCaleb §4.3, §4.4).
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Datum {
    /// 1 for the primary datum. Precedence holds only within a system (McCaleb §4.17).
    pub precedence: u8,
    pub feature_uses: Vec<DatumFeatureUse>,
    /// The modifiers that apply to a common datum as a whole.
    pub modifiers: Vec<Modifier>,
}

/// Datums in order of precedence (McCaleb §4.1).
pub type DatumSystem = Arc<[Datum]>;

impl Datum {
    /// The datum in plain letters: `B(M)`, `A-B`.
    pub fn to_plain_text(&self) -> String {
        self.format_with(|modifier| format!("({modifier})"))
    }

    /// The datum as a feature control frame shows it: `B Ⓜ`, `A-B`.
    pub fn to_symbol_text(&self) -> String {
        self.format_with(|modifier| match modifier {
            Modifier::Letters(letters) => format!(" [{letters}]"),
            _ => format!(" {}", modifier.symbol()),
        })
    }

    fn format_with(&self, format_modifier: impl Fn(&Modifier) -> String) -> String {
        let with_modifiers = |text: String, modifiers: &[Modifier]| {
            text + &modifiers.iter().map(&format_modifier).collect::<String>()
        };
        let features: Vec<_> = self
            .feature_uses
            .iter()
            .map(|feature| with_modifiers(feature.letter.clone(), &feature.modifiers))
            .collect();
        if self.modifiers.is_empty() {
            features.join("-")
        } else {
            with_modifiers(format!("({})", features.join("-")), &self.modifiers)
        }
    }
}
