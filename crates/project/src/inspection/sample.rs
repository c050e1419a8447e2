//! How many parts of a lot to inspect, and how many may be defective (MBC §8.4.8).

use std::num::NonZeroU32;

use hextag_diagnostic::{Diagnostic, count_with_noun};
use hextag_mbc::{VerificationMethod, VerificationPlan};
use hextag_spc::{self as spc, SamplingRequirement};
use hextag_stats::SingleSamplingPlan;

use super::values::InspectionSeverity;
use crate::codes;
use crate::designator::Designator;
use crate::error::Error;

/// What [`sample_sizes`] found.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SampleSizes {
    /// One entry for each verification plan, or for each AQL of a plan that lists several.
    pub plan_samples: Vec<PlanSample>,
    /// The warnings from parsing the plans.
    pub warnings: Vec<Diagnostic>,
}

/// What one sampling plan asks of a lot.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PlanSample {
    /// The sampling plan, such as `LAS:45,1`.
    pub sampling_plan: Option<String>,
    /// The code of its verification method.
    pub method_code: String,
    /// The code of the context that it applies to, if it names one.
    pub context_code: Option<String>,
    /// Whether it is an alternative plan.
    pub is_alternative: bool,
    /// How many parts to inspect, if the plan says.
    pub sample_size: Option<u32>,
    /// The sample, if a count of defectives decides.
    pub acceptance_sample: Option<AcceptanceSample>,
    /// Otherwise, what the plan needs, in words.
    pub what_is_needed: Option<String>,
    /// Whether a person must decide the sample.
    pub needs_manual_decision: bool,
}

/// The size of a sample, and its acceptance and rejection numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct AcceptanceNumbers {
    /// How many parts to inspect.
    pub sample_size: u32,
    /// The lot is accepted with this many defectives or fewer.
    pub accept_number: u32,
    /// The lot is rejected with this many defectives or more.
    pub reject_number: u32,
}

impl AcceptanceNumbers {
    pub(crate) fn new(plan: SingleSamplingPlan) -> Self {
        Self {
            sample_size: plan.sample_size,
            accept_number: plan.accept_number,
            reject_number: plan.reject_number,
        }
    }
}

/// A sample whose count of defectives decides on the lot. Its qualities are fractions defective, from 0 to 1.
#[derive(Debug, Clone)]
pub struct AcceptanceSample(spc::AcceptanceSample);

impl AcceptanceSample {
    /// Its size, and its acceptance and rejection numbers.
    pub fn acceptance_numbers(&self) -> AcceptanceNumbers {
        AcceptanceNumbers::new(self.0.plan.single_plan())
    }

    /// Whether every part of the lot is inspected.
    pub fn is_whole_lot(&self) -> bool {
        self.0.plan.inspects_whole_lot()
    }

    /// ANSI/ASQ Z1.4's code letter for the lot's size.
    pub fn code_letter(&self) -> Option<char> {
        self.0.code_letters.as_ref().map(|letters| letters.for_lot.letter())
    }

    /// The code letter whose plan is used. It differs where Z1.4's table has an arrow.
    pub fn plan_letter(&self) -> Option<char> {
        self.0.code_letters.as_ref().map(|letters| letters.used.letter())
    }

    /// The probability that a lot from a process of this quality is accepted.
    pub fn acceptance_probability(&self, fraction_defective: f64) -> f64 {
        self.0.plan.acceptance_probability(fraction_defective)
    }

    /// The probability that a lot with exactly this many defectives is accepted.
    pub fn lot_acceptance_probability(&self, defectives: u32) -> f64 {
        self.0.plan.lot_acceptance_probability(defectives)
    }

    /// The quality at which lots are accepted with this probability.
    pub fn fraction_defective_at(&self, acceptance_probability: f64) -> f64 {
        self.0.plan.quality_at_probability(acceptance_probability)
    }

    /// The limiting quality: lots of it are accepted 10% of the time.
    pub fn lql(&self) -> f64 {
        self.0.plan.limiting_quality_level()
    }

    /// The average outgoing quality at this incoming quality.
    pub fn aoq(&self, fraction_defective: f64) -> f64 {
        self.0.plan.aoq(fraction_defective)
    }

    /// The worst average outgoing quality.
    pub fn aoql(&self) -> f64 {
        self.0.plan.aoql()
    }
}

/// What a verification plan, its sampling plan alone, or a whole designator asks of a lot.
///
/// ```
/// let lot_size = 500.try_into()?;
/// let sizes = hextag::sample_sizes("AQL:GII,MD:2.5", lot_size, hextag::InspectionSeverity::Normal)?;
/// // Z1.4 gives a lot of 500 the code letter H at level II.
/// let numbers = sizes.plan_samples[0].acceptance_sample.as_ref().unwrap().acceptance_numbers();
/// assert_eq!((numbers.sample_size, numbers.accept_number, numbers.reject_number), (50, 3, 4));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn sample_sizes(
    plan: &str,
    lot_size: NonZeroU32,
    severity: InspectionSeverity,
) -> Result<SampleSizes, Error> {
    let mut warnings = Vec::new();
    let plans = parse_verification_plans(plan, &mut warnings)?;
    let entries =
        plans.iter().flat_map(|plan| samples_for_plan(plan, lot_size, severity)).collect();
    Ok(SampleSizes { plan_samples: entries, warnings })
}

fn samples_for_plan(
    plan: &VerificationPlan,
    lot_size: NonZeroU32,
    severity: InspectionSeverity,
) -> Vec<PlanSample> {
    let base_sample = PlanSample {
        sampling_plan: plan.sampling.as_ref().map(ToString::to_string),
        method_code: plan.method.to_string(),
        context_code: plan.context.as_ref().map(|context| context.code().to_string()),
        is_alternative: plan.is_alternative,
        sample_size: None,
        acceptance_sample: None,
        what_is_needed: None,
        needs_manual_decision: false,
    };
    let sample_that_needs =
        |needs: &str| PlanSample { what_is_needed: Some(needs.to_owned()), ..base_sample.clone() };
    let requirement = plan
        .sampling
        .as_ref()
        .map(|sampling| SamplingRequirement::for_lot(sampling, lot_size, severity.into()));
    let plan_sample = match requirement {
        _ if plan.method == VerificationMethod::NotRequired => {
            PlanSample { sample_size: Some(0), ..sample_that_needs("no verification") }
        }
        None => PlanSample {
            needs_manual_decision: true,
            ..sample_that_needs("a sampling plan, since only a method is specified")
        },
        Some(SamplingRequirement::ManualTask(task)) => PlanSample {
            needs_manual_decision: true,
            ..sample_that_needs(&format!("a person to {task}"))
        },
        Some(SamplingRequirement::LimitOnOtherPlan) => {
            sample_that_needs("an AQL, LAS or 100% plan for this limit to apply to")
        }
        Some(SamplingRequirement::MeasureValues(size)) => {
            let needs = format!(
                "the values of {}, from which the lot is judged",
                count_with_noun(size as usize, "part")
            );
            PlanSample { sample_size: Some(size), ..sample_that_needs(&needs) }
        }
        Some(SamplingRequirement::CountDefectives(samples)) => {
            let as_plan_sample = |sample: spc::AcceptanceSample| PlanSample {
                sampling_plan: Some(sample.mbc_plan.to_string()),
                sample_size: Some(sample.plan.single_plan().sample_size),
                acceptance_sample: Some(AcceptanceSample(sample)),
                ..base_sample.clone()
            };
            return samples.into_iter().map(as_plan_sample).collect();
        }
    };
    vec![plan_sample]
}

/// The plans in a designator, or one plan with or without its slashes and its method. There is at least one.
pub(crate) fn parse_verification_plans(
    text: &str,
    warnings: &mut Vec<Diagnostic>,
) -> Result<Vec<VerificationPlan>, Error> {
    let without_slashes = text.trim().trim_matches('/').trim();
    if is_sampling_plan(without_slashes) {
        let sampling =
            Some(without_slashes.parse().map_err(|error| Error::syntax(without_slashes, error))?);
        let method = VerificationMethod::UserDiscretion;
        return Ok(vec![VerificationPlan {
            context: None,
            is_alternative: false,
            method,
            method_detail: None,
            sampling,
        }]);
    }
    let plans = match text.parse() {
        Ok(plan) => vec![plan],
        Err(_) if text.contains('/') || without_slashes.starts_with(['<', '>']) => {
            let designator = Designator::parse(text)?;
            warnings.extend(designator.warnings);
            designator.parsed.augmentations.verification_plans
        }
        Err(error) => return Err(Error::syntax(text, error)),
    };
    if plans
        .iter()
        .all(|plan| plan.sampling.is_none() && plan.method != VerificationMethod::NotRequired)
    {
        return Err(Error::invalid_request(
            codes::INVALID_VALUE,
            format!("`{text}` has no sampling plan"),
        )
        .with_advice("add one, such as `/CMM:AQL:GII,MD:2.5/`, `LAS:45,1` or `100%`", []));
    }
    Ok(plans)
}

/// Whether `text` begins as a sampling plan does, and not with a context or a method.
fn is_sampling_plan(text: &str) -> bool {
    let first_word = text.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
    text[first_word.len()..].trim_start().starts_with('%')
        || ["AQL", "LAS", "RSP", "SCL", "USR"]
            .iter()
            .any(|code| code.eq_ignore_ascii_case(first_word))
}
