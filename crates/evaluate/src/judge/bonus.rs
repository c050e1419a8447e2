//! Bonus tolerance: how far a feature's size is from MMC or LMC (ASME Y14.5 §5.8, ISO 2692).
//!
//! Missing information makes the bonus a range. There is a verdict only if the whole range agrees.

use hextag_measurement::{BonusUncertainty, MeasurementDetails, VerdictNote};
use hextag_model::{Decimal, MaterialSide, Modifier, ToleranceZone};

use super::{MeasuredSize, SizeLookup, is_at_lower_limit};
use crate::snapshot::{BonusSizeDimension, RequirementSnapshot};

pub(super) struct BonusRange {
    pub min: Decimal,
    /// `None` if the bonus has no upper bound.
    pub max: Option<Decimal>,
    /// A note that says where the bonus comes from.
    pub source_note: Option<VerdictNote>,
    /// The reason to give if the range is too wide for a verdict.
    pub uncertainty: BonusUncertainty,
}

impl BonusRange {
    fn unknown(max: Option<Decimal>, uncertainty: BonusUncertainty) -> Self {
        Self { min: Decimal::default(), max, source_note: None, uncertainty }
    }

    /// The smallest range that contains both ranges.
    fn union(self, other: Self) -> Self {
        Self {
            min: self.min.min(other.min),
            max: self.max.zip(other.max).map(|(a, b)| a.max(b)),
            ..self
        }
    }

    fn is_exact(&self) -> bool {
        self.max.as_ref() == Some(&self.min)
    }

    fn contains(&self, bonus: &Decimal) -> bool {
        self.min <= *bonus && self.max.as_ref().is_none_or(|max| bonus <= max)
    }
}

pub(super) fn bonus_range(
    details: &MeasurementDetails,
    snapshot: &RequirementSnapshot,
    material_condition: &Modifier,
    zone: &ToleranceZone,
    find_size: SizeLookup,
) -> BonusRange {
    // The file may give the feature's size beside the measurement. That size is used only if the
    // feature has one size dimension, since the file does not say which dimension it means.
    let reported_size = match (&details.feature_size, &snapshot.bonus_sizes[..]) {
        (Some(size), [_]) => Some(MeasuredSize { smallest: size.clone(), largest: size.clone() }),
        _ => None,
    };
    let mut ranges = snapshot.bonus_sizes.iter().map(|size| {
        let measured_size = find_size(size, &zone.unit).or_else(|| reported_size.clone());
        bonus_from_size(size, measured_size, snapshot.material_side, material_condition)
    });
    let mut bonus =
        ranges.next().unwrap_or_else(|| BonusRange::unknown(None, BonusUncertainty::NoSize));
    for range in ranges {
        bonus = bonus.union(range);
        bonus.uncertainty = BonusUncertainty::SeveralSizes;
    }
    // Of two bonuses the smaller counts. The file's may come from the mating envelope, which a size only approximates.
    if let Some(reported_bonus) = &details.bonus
        && (*reported_bonus < bonus.min || !bonus.is_exact() && bonus.contains(reported_bonus))
    {
        bonus.min = reported_bonus.clone().max(Decimal::default());
        bonus.max = Some(bonus.min.clone());
        bonus.source_note = Some(VerdictNote::BonusFromFile);
    }
    if let Some(maximum) = &zone.max_size
        && let Some(max_zone) = maximum.unit.convert_difference(&maximum.value, &zone.unit)
    {
        let max_bonus = (&max_zone - &zone.size).max(Decimal::default());
        bonus.min = bonus.min.min(max_bonus.clone());
        bonus.max = Some(match bonus.max {
            Some(max) => max.min(max_bonus),
            None => max_bonus,
        });
    }
    bonus
}

fn bonus_from_size(
    size: &BonusSizeDimension,
    measured_size: Option<MeasuredSize>,
    side: Option<MaterialSide>,
    material_condition: &Modifier,
) -> BonusRange {
    let size_tolerance =
        size.upper.as_ref().zip(size.lower.as_ref()).map(|(upper, lower)| upper - lower);
    let Some(MeasuredSize { smallest, largest }) = measured_size else {
        let reason = BonusUncertainty::SizeNotMeasured { size_tag: size.tag.clone() };
        return BonusRange::unknown(size_tolerance, reason);
    };
    let bonus_for_side = |side| {
        let departure = if is_at_lower_limit(side, material_condition) {
            size.lower.as_ref().map(|lower| &smallest - lower)
        } else {
            size.upper.as_ref().map(|upper| upper - &largest)
        };
        let Some(departure) = departure else {
            let reason = BonusUncertainty::NoLimitAtCondition { size_tag: size.tag.clone() };
            return BonusRange::unknown(size_tolerance.clone(), reason);
        };
        // A size outside its limits earns the same bonus as a size at the nearer limit.
        let capped_departure = match &size_tolerance {
            Some(tolerance) => tolerance.clone().min(departure),
            None => departure,
        };
        let bonus = capped_departure.max(Decimal::default());
        BonusRange {
            min: bonus.clone(),
            max: Some(bonus),
            source_note: Some(VerdictNote::BonusFromSize { size_tag: size.tag.clone() }),
            uncertainty: BonusUncertainty::MaterialSideUnknown,
        }
    };
    match side {
        Some(side) => bonus_for_side(side),
        None => {
            bonus_for_side(MaterialSide::Internal).union(bonus_for_side(MaterialSide::External))
        }
    }
}
