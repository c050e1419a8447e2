//! Chooses which verification plans, instances and samples of a characteristic apply.
//!
//! Lot disposition and measurement planning share these rules, so that they agree.

use hextag_mbc::{
    CodeOrUserDefined, CriticalityLevel, DefectCategory, SamplingPlan, VerificationContext,
    VerificationPlan,
};
use hextag_model::{Characteristic, Instance, TagClass};

use crate::sampling::AcceptanceSample;

/// The plans for `context`, or else those that name no context (MBC §8.4.6, §8.4.7).
///
/// With `use_alternative`, the alternative plans among them are taken, if such plans exist.
pub fn applicable_plans<'a>(
    plans: &'a [VerificationPlan],
    context: &CodeOrUserDefined<VerificationContext>,
    use_alternative: bool,
) -> Vec<&'a VerificationPlan> {
    let priority = |plan: &VerificationPlan| {
        let fits_context =
            plan.context.as_ref().is_none_or(|plan_context| is_same_context(plan_context, context));
        let applies = fits_context && (use_alternative || !plan.is_alternative);
        applies.then_some((plan.context.is_some(), plan.is_alternative))
    };
    let Some(highest_priority) = plans.iter().filter_map(priority).max() else { return Vec::new() };
    plans.iter().filter(|plan| priority(plan) == Some(highest_priority)).collect()
}

fn is_same_context(
    a: &CodeOrUserDefined<VerificationContext>,
    b: &CodeOrUserDefined<VerificationContext>,
) -> bool {
    match (a, b) {
        (CodeOrUserDefined::UserDefined(a), CodeOrUserDefined::UserDefined(b)) => {
            a.to_string().eq_ignore_ascii_case(&b.to_string())
        }
        _ => a == b,
    }
}

/// The instances that have to be verified, each with its index in the characteristic.
pub fn required_instances(
    characteristic: &Characteristic,
) -> impl Iterator<Item = (usize, &Instance)> {
    characteristic.instances.iter().enumerate().filter(|(_, instance)| {
        characteristic.tag_class == TagClass::Product
            && characteristic.requirement_for(instance).needs_verification()
    })
}

/// Keeps the entries of an AQL list that are for the characteristic's defect category, or all
/// entries if no entry is for that category.
pub fn samples_for_criticality(
    mut samples: Vec<AcceptanceSample>,
    characteristic: &Characteristic,
) -> Vec<AcceptanceSample> {
    let Some(category) = defect_category(characteristic) else { return samples };
    let is_for_category = |sample: &AcceptanceSample| match &sample.mbc_plan {
        SamplingPlan::Aql(list) => list.iter().any(|aql| aql.defect_category == category),
        _ => false,
    };
    if samples.iter().any(is_for_category) {
        samples.retain(is_for_category);
    }
    samples
}

/// The defect category that is common to all of the characteristic's criticality levels.
fn defect_category(characteristic: &Characteristic) -> Option<DefectCategory> {
    let criticalities = characteristic.augmentations.criticalities.iter();
    let levels = criticalities.filter_map(|criticality| criticality.level());
    let mut categories = levels.map(|level| match level {
        CodeOrUserDefined::Listed(CriticalityLevel::Critical) => Some(DefectCategory::Critical),
        CodeOrUserDefined::Listed(CriticalityLevel::Major) => Some(DefectCategory::Major),
        CodeOrUserDefined::Listed(CriticalityLevel::Minor) => Some(DefectCategory::Minor),
        _ => None,
    });
    let first = categories.next()?;
    if categories.all(|category| category == first) { first } else { None }
}
