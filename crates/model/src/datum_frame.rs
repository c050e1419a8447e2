//! Datum systems exactly as a file defines them, including their errors, for the rules to
//! examine.
//!
//! A requirement holds the normalized [`DatumSystem`](crate::datum::DatumSystem) instead. The
//! comments cite McCaleb's conceptual model (J. Res. NIST 104, 1999).

use std::fmt;
use std::sync::Arc;

use crate::datum::{Datum, DatumFeatureUse};
use crate::feature::Feature;

/// The definition of a datum system, which any number of requirements may share (McCaleb §4.14).
#[derive(Debug, Clone)]
pub struct DatumFrame {
    /// The frame's id in the model file.
    pub id: String,
    pub line_number: u32,
    /// The compartments, in the order of the file.
    pub compartments: Vec<DatumCompartment>,
    pub referenced_by: DatumFrameUsage,
}

/// The kind of object that refers to a frame. If several kinds refer to it, the variant that is
/// listed last applies, because it is the most restrictive (McCaleb §4.20).
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum DatumFrameUsage {
    #[default]
    Unused,
    /// A coordinate system, or a step of a plan.
    Setup,
    Tolerance,
    Dimension,
}

/// One datum in a frame (McCaleb §4.8).
#[derive(Debug, Clone)]
pub struct DatumCompartment {
    /// 1 for the primary datum, if the file gives a rank that can be understood.
    pub precedence: Option<u8>,
    /// Whether the file declares a common datum, regardless of the number of members.
    pub is_common: bool,
    pub members: Vec<CompartmentMember>,
}

/// A letter in a compartment, with its own modifiers and those of its common datum.
#[derive(Debug, Clone)]
pub struct CompartmentMember {
    pub feature_use: DatumFeatureUse,
    pub datum_lookup: DatumLookup,
    /// In an assembly, the path to the occurrence of the part that is meant.
    pub assembly_path: Option<String>,
}

/// What a letter in a compartment refers to.
#[derive(Debug, Clone)]
pub enum DatumLookup {
    /// The [`DatumFeature`](crate::datum::DatumFeature) with this id.
    DatumFeature(String),
    /// A feature that serves as a datum without a letter.
    Feature(Arc<Feature>),
    /// The reference is broken. The string says why.
    Missing(String),
    /// The reference cannot be resolved, for example because it is into a document that is not
    /// available.
    Unknown,
}

/// A datum, datum feature or target that the file defines but never uses.
#[derive(Debug, Clone)]
pub struct UnusedDatumObject {
    pub kind: UnusedDatumKind,
    pub id: String,
    pub line_number: u32,
    /// The object's label, or its id if it has no label.
    pub name: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum UnusedDatumKind {
    /// A common datum that is in no datum system (McCaleb §4.4).
    CommonDatum,
    /// A datum feature that establishes no datum (McCaleb §4.5).
    DatumFeature,
    /// A datum feature with no letter, where the format has no other way to name it (McCaleb §4.5).
    UnletteredDatumFeature,
    /// A target that is in no target set (McCaleb §4.7).
    Target,
}

impl CompartmentMember {
    pub fn new(letter: impl Into<String>, resolution: DatumLookup) -> Self {
        let feature_use = DatumFeatureUse { letter: letter.into(), modifiers: Vec::new() };
        Self { feature_use, datum_lookup: resolution, assembly_path: None }
    }
}

impl DatumFrame {
    pub fn members(&self) -> impl Iterator<Item = &CompartmentMember> {
        self.compartments.iter().flat_map(|compartment| &compartment.members)
    }
}

/// Builds a compartment for a source that keeps only the normalized datum system.
impl From<&Datum> for DatumCompartment {
    fn from(datum: &Datum) -> Self {
        let member = |feature_use: &DatumFeatureUse| {
            let mut member = CompartmentMember::new(&feature_use.letter, DatumLookup::Unknown);
            member.feature_use.modifiers = [&feature_use.modifiers[..], &datum.modifiers].concat();
            member
        };
        Self {
            precedence: Some(datum.precedence),
            is_common: datum.feature_uses.len() > 1,
            members: datum.feature_uses.iter().map(member).collect(),
        }
    }
}

/// Writes `A Ⓜ-B`, with `?` where there is no letter.
impl fmt::Display for DatumCompartment {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut features: Vec<_> =
            self.members.iter().map(|member| member.feature_use.clone()).collect();
        for feature_use in features.iter_mut().filter(|feature_use| feature_use.letter.is_empty()) {
            feature_use.letter.push('?');
        }
        let symbols =
            Datum { precedence: 0, feature_uses: features, modifiers: Vec::new() }.to_symbol_text();
        f.write_str(if symbols.is_empty() { "?" } else { &symbols })
    }
}

/// Writes `A | B Ⓜ | C`, in order of precedence.
impl fmt::Display for DatumFrame {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut sorted_compartments: Vec<_> = self.compartments.iter().collect();
        sorted_compartments.sort_by_key(|compartment| compartment.precedence.unwrap_or(u8::MAX));
        f.write_str(
            &sorted_compartments.iter().map(ToString::to_string).collect::<Vec<_>>().join(" | "),
        )
    }
}
