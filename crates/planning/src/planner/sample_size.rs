//! Decides on how many parts of a lot a step is carried out.

use std::num::NonZeroU32;

use hextag_mbc::{
    Aql, AqlLimit, CodeOrUserDefined, CriticalityLevel, DefectCategory, SamplingLevel,
    SamplingPlan, VerificationContext, VerificationPlan,
};
use hextag_model::Characteristic;
use hextag_plan::planned::{SampleSize, WithReason};
use hextag_spc::{SamplingRequirement, samples_for_criticality};

use super::Planner;

impl Planner<'_> {
    /// The sample that satisfies all of `plans`.
    pub(super) fn sample_size(
        &self,
        characteristic: &Characteristic,
        plans: &[VerificationPlan],
    ) -> WithReason<SampleSize> {
        let lot_size = self.settings.lot_size.map(NonZeroU32::get);
        let sampling_plans = plans.iter().filter_map(|plan| plan.sampling.as_ref());
        let samples =
            sampling_plans.filter_map(|sampling| self.sample_size_for(characteristic, sampling));
        // The whole lot outranks a sample of unknown size, which outranks any smaller sample.
        let largest_sample = samples.max_by_key(|sample| match sample.value {
            SampleSize::WholeLot => (2, 0),
            SampleSize::PartCount(size) if Some(size) == lot_size => (2, 0),
            SampleSize::Undetermined => (1, 0),
            SampleSize::PartCount(size) => (0, size),
        });
        largest_sample.unwrap_or_else(|| WithReason {
            value: lot_size.map_or(SampleSize::WholeLot, SampleSize::PartCount),
            reason: "every part, since there is no sampling plan".to_owned(),
        })
    }

    /// `None` if the plan needs no sample of its own.
    fn sample_size_for(
        &self,
        characteristic: &Characteristic,
        sampling: &SamplingPlan,
    ) -> Option<WithReason<SampleSize>> {
        let lot_size = match (self.settings.lot_size, sampling) {
            (Some(lot_size), _) => lot_size,
            (None, SamplingPlan::EveryPart) => {
                return Some(WithReason {
                    value: SampleSize::WholeLot,
                    reason: sampling.to_string(),
                });
            }
            (None, SamplingPlan::Aql(_)) => {
                let reason = format!("{sampling} needs the lot size");
                return Some(WithReason { value: SampleSize::Undetermined, reason });
            }
            (None, _) => NonZeroU32::MAX,
        };
        let requirement =
            match SamplingRequirement::for_lot(sampling, lot_size, self.inspection_severity) {
                SamplingRequirement::ManualTask(task) => {
                    return Some(WithReason { value: SampleSize::Undetermined, reason: task });
                }
                SamplingRequirement::CountDefectives(samples) => {
                    SamplingRequirement::CountDefectives(samples_for_criticality(
                        samples,
                        characteristic,
                    ))
                }
                requirement => requirement,
            };
        Some(WithReason {
            value: SampleSize::PartCount(requirement.sample_size()?),
            reason: sampling.to_string(),
        })
    }
}

fn has_criticality_level(characteristic: &Characteristic, levels: &[CriticalityLevel]) -> bool {
    characteristic.augmentations.criticalities.iter().any(|criticality| {
        matches!(criticality.level(), Some(CodeOrUserDefined::Listed(level)) if levels.contains(level))
    })
}

pub(super) fn is_critical_or_key(characteristic: &Characteristic) -> bool {
    has_criticality_level(characteristic, &[CriticalityLevel::Critical, CriticalityLevel::Key])
}

/// No standard ties a sample to a criticality, so these plans are only a starting point.
pub(super) fn propose_sampling(
    characteristic: &Characteristic,
    verification_context: &CodeOrUserDefined<VerificationContext>,
) -> WithReason<SamplingPlan> {
    let aql = |defect_category, limit| {
        SamplingPlan::Aql(vec![Aql { level: SamplingLevel::General2, defect_category, limit }])
    };
    let (sampling, reason) =
        if *verification_context == CodeOrUserDefined::Listed(VerificationContext::FirstArticle) {
            (SamplingPlan::EveryPart, "it is for a first article")
        } else if is_critical_or_key(characteristic) {
            (SamplingPlan::EveryPart, "it is critical or key")
        } else if has_criticality_level(
            characteristic,
            &[CriticalityLevel::Major, CriticalityLevel::Significant],
        ) {
            (aql(DefectCategory::Major, AqlLimit::Percent1_0), "it is major or significant")
        } else if has_criticality_level(characteristic, &[CriticalityLevel::Minor]) {
            (aql(DefectCategory::Minor, AqlLimit::Percent4_0), "it is minor")
        } else {
            (aql(DefectCategory::Major, AqlLimit::Percent2_5), "it has no listed criticality level")
        };
    WithReason { reason: format!("{sampling}: {reason}"), value: sampling }
}
