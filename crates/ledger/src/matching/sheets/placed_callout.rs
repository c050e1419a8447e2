//! The callouts of one revision of a drawing, reduced to what matching compares.

use std::hash::{Hash, Hasher};

use hextag_model::{CharacteristicKind, RequirementOrigin, SheetCallout, SheetPoint, SheetRect};
use rustc_hash::{FxHashMap, FxHasher};

use crate::control_kind::ControlKind;
use crate::matching::annotation::ComparedAnnotation;

/// A nominal with this many digits is unlikely to be on a drawing twice by chance.
const DISTINCTIVE_DIGIT_COUNT: usize = 3;

pub(super) struct PlacedCallout<'a> {
    pub annotation_index: usize,
    pub place: &'a SheetCallout,
    pub control_kind: ControlKind,
    /// Equal for callouts that differ at most in their tolerances, or in a note's number.
    pub value_hash: u64,
    pub requirement_hash: u64,
    pub nominal: Option<f64>,
    /// Whether it is a feature control frame.
    pub is_frame: bool,
    /// The words of a note in capitals, without the note's number. It is empty for other callouts.
    pub words: Vec<String>,
    /// Whether it says more than a short bare number, such as `5` or `R2`.
    pub is_distinctive: bool,
    /// Whether an earlier revision removed it. Its place is then on that revision's sheet.
    pub is_retired: bool,
}

impl<'a> PlacedCallout<'a> {
    fn from_annotation(
        annotation: &ComparedAnnotation<'a>,
        annotation_index: usize,
    ) -> Option<Self> {
        let place = annotation.first_facet().sheet_callout.as_deref()?;
        let requirement = annotation.requirement();
        let is_note = requirement.kind == CharacteristicKind::Note;
        let words = if is_note { note_words(&requirement.to_string()) } else { Vec::new() };
        let mut hasher = FxHasher::default();
        if is_note {
            words.hash(&mut hasher);
        } else if requirement.dimension().is_some() || requirement.zone().is_some() {
            annotation.hash_without_tolerances.hash(&mut hasher);
        } else {
            annotation.requirement_hash.hash(&mut hasher);
        }
        let dimension = requirement.dimension();
        let nominal = dimension.and_then(|dimension| dimension.nominal.as_ref());
        let is_distinctive = match (dimension, nominal) {
            (Some(dimension), Some(nominal)) => {
                let digits = nominal.without_trailing_zeros().to_string().replace('.', "");
                dimension.tolerance.is_some()
                    || annotation.instances.len() > 1
                    || digits.trim_matches('0').len() >= DISTINCTIVE_DIGIT_COUNT
            }
            _ => true,
        };
        Some(Self {
            annotation_index,
            place,
            control_kind: annotation.control_kind,
            value_hash: hasher.finish(),
            requirement_hash: annotation.requirement_hash,
            nominal: nominal.map(hextag_model::Decimal::to_f64),
            is_frame: requirement.zone().is_some(),
            words,
            is_distinctive,
            is_retired: annotation.characteristic.requirement_origin
                == RequirementOrigin::EarlierRevision,
        })
    }

    pub fn sheet_number(&self) -> u32 {
        self.place.sheet_number
    }

    pub fn center(&self) -> SheetPoint {
        self.place.bounds.center()
    }

    pub fn view_bounds(&self) -> Option<SheetRect> {
        self.place.view.as_ref().map(|view| view.bounds)
    }

    pub fn is_in_same_view_as(&self, other: &Self) -> bool {
        self.sheet_number() == other.sheet_number() && self.view_bounds() == other.view_bounds()
    }

    /// The distance between the two rectangles, which is 0 if they touch or overlap.
    pub fn gap_to(&self, other: &Self) -> f64 {
        let (a, b) = (self.place.bounds, other.place.bounds);
        let gap_x = (a.left - b.right).max(b.left - a.right).max(0.0);
        let gap_y = (a.top - b.bottom).max(b.top - a.bottom).max(0.0);
        gap_x.hypot(gap_y)
    }
}

/// Notes are renumbered when one is put in, so a leading `3.` or `b)` is left out.
fn note_words(text: &str) -> Vec<String> {
    let mut words: Vec<String> = text.split_whitespace().map(str::to_uppercase).collect();
    if words.len() > 1 && words[0].len() <= 4 && words[0].ends_with(['.', ')']) {
        words.remove(0);
    }
    words
}

pub(super) struct CalloutSet<'a> {
    pub callouts: Vec<PlacedCallout<'a>>,
    indexes_by_sheet: FxHashMap<u32, Vec<usize>>,
    indexes_by_value: FxHashMap<u64, Vec<usize>>,
}

impl<'a> CalloutSet<'a> {
    pub fn from_annotations(annotations: &[ComparedAnnotation<'a>]) -> Self {
        let mut set = Self {
            callouts: Vec::new(),
            indexes_by_sheet: FxHashMap::default(),
            indexes_by_value: FxHashMap::default(),
        };
        for (annotation_index, annotation) in annotations.iter().enumerate() {
            if let Some(callout) = PlacedCallout::from_annotation(annotation, annotation_index) {
                let index = set.callouts.len();
                set.indexes_by_sheet.entry(callout.sheet_number()).or_default().push(index);
                set.indexes_by_value.entry(callout.value_hash).or_default().push(index);
                set.callouts.push(callout);
            }
        }
        set
    }

    pub fn on_sheet(&self, sheet_number: u32) -> impl Iterator<Item = &PlacedCallout<'a>> {
        let indexes = self.indexes_by_sheet.get(&sheet_number).into_iter().flatten();
        indexes.map(|&index| &self.callouts[index])
    }

    pub fn with_value(&self, value_hash: u64) -> impl Iterator<Item = &PlacedCallout<'a>> {
        let indexes = self.indexes_by_value.get(&value_hash).into_iter().flatten();
        indexes.map(|&index| &self.callouts[index])
    }
}
