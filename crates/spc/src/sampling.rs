//! What an MBC sampling plan requires of a lot (MBC §8.4.8).

use std::num::NonZeroU32;

use hextag_mbc::{
    Aql, CodeOrUserDefined, ControlVariable, SamplingLevel, SamplingPlan, StandardCode,
};
use hextag_measurement::MIN_RELIABLE_SAMPLE_SIZE;
use hextag_stats::{
    AqlColumn, CodeLetter, InspectionLevel, InspectionSeverity, LotSamplingPlan, SingleSamplingPlan,
};

/// A sample whose count of defective parts decides whether the lot is accepted.
#[derive(Debug, Clone, PartialEq)]
pub struct AcceptanceSample {
    /// The plan that the sample comes from. For an AQL list, it has only the one entry.
    pub mbc_plan: SamplingPlan,
    pub plan: LotSamplingPlan,
    /// `None` unless the plan is an AQL.
    pub code_letters: Option<CodeLetters>,
}

/// The sample size code letters of ANSI/ASQ Z1.4.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CodeLetters {
    /// The letter for the lot's size and the inspection level.
    pub for_lot: CodeLetter,
    /// The letter whose plan is used. It differs where the table has an arrow.
    pub used: CodeLetter,
}

#[derive(Debug, Clone, PartialEq)]
pub enum SamplingRequirement {
    /// One sample for each entry of an AQL list, or a single sample for any other plan.
    CountDefectives(Vec<AcceptanceSample>),
    /// A statistic such as Cpk decides, calculated from at least this many values.
    MeasureValues(u32),
    /// A limit on the AOQ, AOQL or LQL of the same characteristic's acceptance plan. It needs no
    /// separate sample.
    LimitOnOtherPlan,
    /// A task that a person has to do.
    ManualTask(String),
}

impl SamplingRequirement {
    pub fn for_lot(
        mbc_plan: &SamplingPlan,
        lot_size: NonZeroU32,
        severity: InspectionSeverity,
    ) -> Self {
        let single_sample = |sample_size, acceptance_number| {
            let plan = SingleSamplingPlan::new(sample_size, acceptance_number).for_lot(lot_size);
            let sample = AcceptanceSample { mbc_plan: mbc_plan.clone(), plan, code_letters: None };
            Self::CountDefectives(vec![sample])
        };
        match mbc_plan {
            SamplingPlan::EveryPart => single_sample(lot_size.get(), 0),
            SamplingPlan::LotAcceptance { sample_size, allowed_defects } => {
                single_sample(sample_size.get(), *allowed_defects)
            }
            SamplingPlan::Aql(aql_list) => Self::CountDefectives(
                aql_list.iter().map(|aql| sample_for_aql(*aql, lot_size, severity)).collect(),
            ),
            SamplingPlan::Referenced(document) => {
                Self::ManualTask(format!("look up the plan in \"{document}\""))
            }
            SamplingPlan::UserDefined(plan) => {
                Self::ManualTask(format!("apply the plan \"{plan}\""))
            }
            SamplingPlan::StatisticalControl(limit) => match &limit.variable {
                CodeOrUserDefined::UserDefined(name) => {
                    Self::ManualTask(format!("calculate \"{name}\""))
                }
                CodeOrUserDefined::Listed(
                    ControlVariable::Aoq | ControlVariable::Aoql | ControlVariable::Lql,
                ) => Self::LimitOnOtherPlan,
                CodeOrUserDefined::Listed(_) => {
                    Self::MeasureValues(lot_size.get().min(MIN_RELIABLE_SAMPLE_SIZE as u32))
                }
            },
        }
    }

    /// How many parts are enough for the whole requirement, if it states a number.
    pub fn sample_size(&self) -> Option<u32> {
        match self {
            Self::CountDefectives(samples) => {
                samples.iter().map(|sample| sample.plan.single_plan().sample_size).max()
            }
            Self::MeasureValues(count) => Some(*count),
            Self::LimitOnOtherPlan | Self::ManualTask(_) => None,
        }
    }
}

fn sample_for_aql(
    aql: Aql,
    lot_size: NonZeroU32,
    severity: InspectionSeverity,
) -> AcceptanceSample {
    // MBC §8.4.8.2.1 calls GI reduced and GIII tightened, but in Z1.4 they are levels.
    let level = match aql.level {
        SamplingLevel::General1 => InspectionLevel::I,
        SamplingLevel::General2 => InspectionLevel::II,
        SamplingLevel::General3 => InspectionLevel::III,
        SamplingLevel::Special1 => InspectionLevel::S1,
        SamplingLevel::Special2 => InspectionLevel::S2,
        SamplingLevel::Special3 => InspectionLevel::S3,
        SamplingLevel::Special4 => InspectionLevel::S4,
    };
    let lot_letter = CodeLetter::for_lot(lot_size, level);
    let (used_letter, plan) = match aql.limit.code().parse().ok().and_then(AqlColumn::from_percent)
    {
        Some(column) => lot_letter.find_plan(column, severity),
        // Among MBC's limits, only 0.0 has no column in the table.
        None => (lot_letter, SingleSamplingPlan::new(lot_letter.sample_size(), 0)),
    };
    AcceptanceSample {
        mbc_plan: SamplingPlan::Aql(vec![aql]),
        plan: plan.for_lot(lot_size),
        code_letters: Some(CodeLetters { for_lot: lot_letter, used: used_letter }),
    }
}
