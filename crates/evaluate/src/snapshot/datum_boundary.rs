//! The boundary at which a frame references a datum feature (ASME Y14.5, section 7 of 2018).

use hextag_model::{Datum, Decimal, Modifier, Unit};

use super::find_material_condition;

#[derive(Debug, PartialEq)]
pub(super) enum DatumBoundary {
    /// The datum feature simulator closes on the feature, so the part cannot shift.
    RegardlessOfMaterial,
    /// MMB or LMB, as the feature's own tolerances give it.
    FromTolerances,
    /// A diameter that the frame states, as in `B Ⓜ [⌀87]`.
    Diameter(Decimal),
    /// A boundary at `[BSC]`, at a stated distance, or one that may translate.
    Other,
}

impl DatumBoundary {
    /// A stated diameter is given in `unit`.
    pub fn of(datum: &Datum, unit: &Unit) -> Self {
        let of_features = datum.feature_uses.iter().flat_map(|feature| &feature.modifiers);
        let modifiers: Vec<_> = of_features.chain(&datum.modifiers).cloned().collect();
        let boundary = match modifiers.iter().find_map(|modifier| stated_boundary(modifier, unit)) {
            Some(boundary) => boundary,
            None if find_material_condition(&modifiers).is_some() => Self::FromTolerances,
            None => return Self::RegardlessOfMaterial,
        };
        if modifiers.contains(&Modifier::Translation) { Self::Other } else { boundary }
    }
}

/// Every reader keeps what stands in square brackets as letters, such as `⌀87 mm` or `BSC`.
fn stated_boundary(modifier: &Modifier, unit: &Unit) -> Option<DatumBoundary> {
    let Modifier::Letters(letters) = modifier else { return None };
    let letters = letters.trim();
    if let Some(diameter) = letters.strip_prefix(['⌀', 'Ø']) {
        let diameter = parse_length(diameter.trim(), unit);
        return Some(diameter.map_or(DatumBoundary::Other, DatumBoundary::Diameter));
    }
    let is_boundary = ["BSC", "BASIC"].iter().any(|word| letters.eq_ignore_ascii_case(word))
        || letters.starts_with("S⌀")
        || letters.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    is_boundary.then_some(DatumBoundary::Other)
}

fn parse_length(text: &str, unit: &Unit) -> Option<Decimal> {
    let Some((number, unit_name)) = text.split_once(' ') else { return text.parse().ok() };
    Unit::from_name(unit_name)?.convert(&number.parse().ok()?, unit)
}
