//! Accepting or rejecting a lot, by each characteristic's own verification plans.

use std::num::NonZeroU32;
use std::path::Path;

use hextag_diagnostic::{Action, Diagnostic, count_with_noun};
use hextag_model::natural_sort_key;
use hextag_spc::{self as spc, LotCriteria, SpcQuery};

use super::lot_bill::LotBill;
use super::sample::{AcceptanceNumbers, parse_verification_plans};
use super::selection::PartSelection;
use super::values::{InspectionContext, InspectionSeverity};
use crate::codes;
use crate::error::Error;
use crate::project::Project;

/// Options for [`Project::judge_lot`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LotOptions {
    /// How many parts the whole lot has.
    pub lot_size: NonZeroU32,
    /// The context whose plans apply.
    pub inspection_context: InspectionContext,
    /// Which of ANSI/ASQ Z1.4's tables an AQL is looked up in.
    pub severity: InspectionSeverity,
    /// Whether the alternative plans are used, where there are any.
    pub uses_alternative_plans: bool,
    /// The plan for characteristics that have no sampling plan, such as `AQL:GII,MD:2.5`.
    pub default_plan: Option<String>,
    /// For control limits, how many consecutive parts make a subgroup. By default, each part alone.
    pub subgroup_size: Option<u32>,
}

impl LotOptions {
    /// Normal inspection of a production lot of this size.
    pub fn new(lot_size: NonZeroU32) -> Self {
        Self {
            lot_size,
            inspection_context: InspectionContext::default(),
            severity: InspectionSeverity::Normal,
            uses_alternative_plans: false,
            default_plan: None,
            subgroup_size: None,
        }
    }
}

/// What a plan, a characteristic or all of them together say about a lot.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum LotDecision {
    /// No verification is required.
    NotRequired,
    /// The lot is accepted.
    Accepted,
    /// This many more parts must be measured.
    MeasureMore(usize),
    /// A person must decide.
    NeedsReview,
    /// The lot is rejected.
    Rejected,
}

impl LotDecision {
    /// Its stable name, as in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::NotRequired => spc::LotDecision::NotRequired,
            Self::Accepted => spc::LotDecision::Accepted,
            Self::MeasureMore(count) => spc::LotDecision::MeasureMore(count),
            Self::NeedsReview => spc::LotDecision::NeedsReview,
            Self::Rejected => spc::LotDecision::Rejected,
        }
        .name()
    }

    fn new(decision: spc::LotDecision) -> Self {
        match decision {
            spc::LotDecision::NotRequired => Self::NotRequired,
            spc::LotDecision::Accepted => Self::Accepted,
            spc::LotDecision::MeasureMore(count) => Self::MeasureMore(count),
            spc::LotDecision::NeedsReview => Self::NeedsReview,
            spc::LotDecision::Rejected => Self::Rejected,
        }
    }
}

/// The result of [`Project::judge_lot`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct LotDisposition {
    /// The decision on the lot.
    pub decision: LotDecision,
    /// How many of its parts have results.
    pub measured_part_count: usize,
    /// The serial numbers of the parts that do not conform.
    pub nonconforming_serials: Vec<String>,
    /// What each characteristic says.
    pub characteristics: Vec<CharacteristicDisposition>,
    /// What keeps the lot from being accepted, apart from its characteristics.
    pub hold_reasons: Vec<String>,
    /// What else a reader of the decision must know.
    pub remarks: Vec<String>,
    /// Warnings and notes about the options.
    pub diagnostics: Vec<Diagnostic>,
}

/// What one characteristic says about a lot.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct CharacteristicDisposition {
    /// Its tag.
    pub tag: String,
    /// Its UUID.
    pub uuid: String,
    /// The most serious decision of its plans.
    pub decision: LotDecision,
    /// The reason for that decision.
    pub reason: String,
    /// How many parts have a verdict for it.
    pub measured_part_count: usize,
    /// The serial numbers of the parts that fail it.
    pub nonconforming_serials: Vec<String>,
    /// The serial numbers of the parts that are not counted, for lack of a verdict.
    pub incomplete_serials: Vec<String>,
    /// Each is a serial number and a remark on that part's measurement.
    pub part_remarks: Vec<(String, String)>,
    /// What each of its plans says.
    pub plan_decisions: Vec<PlanDecision>,
}

/// What one sampling plan says about a lot.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct PlanDecision {
    /// The sampling plan, such as `LAS:45,1`. `None` if the characteristic has none.
    pub sampling_plan: Option<String>,
    /// Whether it is the options' default plan.
    pub is_default: bool,
    /// Its decision.
    pub decision: LotDecision,
    /// The reason for that decision.
    pub reason: String,
    /// The sample and its numbers, if a count of defectives decides.
    pub acceptance_numbers: Option<AcceptanceNumbers>,
    /// The statistic, if a control limit decides.
    pub statistic: Option<f64>,
    /// What else a reader of the decision must know.
    pub remarks: Vec<String>,
}

impl Project {
    /// Accepts or rejects a lot from its stored results.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// # project.tag("flange.qif", &hextag::TagOptions::new())?;
    /// # project.add_results("flange.hextag.json", &["flange-results.qif"], &Default::default())?;
    /// let mut options = hextag::LotOptions::new(3.try_into()?);
    /// options.default_plan = Some("100%".into());
    /// let disposition = project.judge_lot("flange.hextag.json", "L20", &options)?;
    /// assert_eq!(disposition.decision, hextag::LotDecision::Rejected);
    /// assert_eq!(disposition.nonconforming_serials, ["1002"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn judge_lot(
        &self,
        ledger: impl AsRef<Path>,
        lot: &str,
        options: &LotOptions,
    ) -> Result<LotDisposition, Error> {
        let mut diagnostics = Vec::new();
        let default_plans = match &options.default_plan {
            Some(text) => parse_verification_plans(text, &mut diagnostics)?,
            None => Vec::new(),
        };
        let results = self.open_results(ledger.as_ref())?;
        let parts = results.evaluated_parts(&PartSelection::lot(lot).to_part_filter())?;
        let lot_size = options.lot_size;
        if parts.len() > lot_size.get() as usize {
            let message = format!(
                "lot {lot} has results for {}, so its size cannot be {lot_size}",
                count_with_noun(parts.len(), "part")
            );
            return Err(Error::invalid_request(codes::INVALID_VALUE, message).with_advice(
                "specify the size of the whole lot, not of the sample",
                [Action::SetLotSize],
            ));
        }
        let subgroups = match options.subgroup_size {
            Some(size @ 2..) => spc::Subgrouping::FixedSize(size as usize),
            _ => spc::Subgrouping::Individuals,
        };
        let query =
            SpcQuery { lots: vec![lot.to_owned()], subgrouping: subgroups, ..SpcQuery::default() };
        let lot_bill = LotBill::new(&parts, results.ledger());
        let statistics = results.with_store(|store| query.run(store, lot_bill.revision.ledger))?;
        let criteria = LotCriteria {
            lot_size,
            verification_context: options.inspection_context.0.clone(),
            severity: options.severity.into(),
            uses_alternative_plans: options.uses_alternative_plans,
            default_plans,
        };
        let mut disposition = criteria.decide(&lot_bill.bill, &parts, &statistics);
        disposition.hold_reasons.extend(lot_bill.hold_reason.clone());
        Ok(LotDisposition::new(&disposition, parts.len(), diagnostics))
    }
}

fn to_strings(values: &[impl ToString]) -> Vec<String> {
    values.iter().map(ToString::to_string).collect()
}

impl LotDisposition {
    fn new(
        disposition: &spc::LotDisposition,
        measured_part_count: usize,
        mut diagnostics: Vec<Diagnostic>,
    ) -> Self {
        let characteristics: Vec<_> =
            disposition.characteristics.iter().map(CharacteristicDisposition::new).collect();
        let mut nonconforming: Vec<_> = characteristics
            .iter()
            .flat_map(|characteristic| characteristic.nonconforming_serials.clone())
            .collect();
        nonconforming.sort_by_cached_key(|serial| (natural_sort_key(serial), serial.clone()));
        nonconforming.dedup();
        let mut plans =
            characteristics.iter().flat_map(|characteristic| &characteristic.plan_decisions);
        if plans
            .any(|plan| plan.sampling_plan.is_none() && plan.decision == LotDecision::NeedsReview)
        {
            diagnostics.push(
                Diagnostic::note(
                    codes::NO_SAMPLING_PLAN,
                    "some characteristics have no sampling plan",
                )
                .with_advice(
                    "give each its plan, or specify a default plan",
                    [Action::SetAugmentations, Action::SetDefaultPlan],
                ),
            );
        }
        Self {
            decision: LotDecision::new(disposition.decision()),
            measured_part_count,
            nonconforming_serials: nonconforming,
            characteristics,
            hold_reasons: to_strings(&disposition.hold_reasons),
            remarks: to_strings(&disposition.warnings),
            diagnostics,
        }
    }
}

impl CharacteristicDisposition {
    fn new(disposition: &spc::CharacteristicDisposition) -> Self {
        let findings = &disposition.findings;
        let deciding_plan = disposition.deciding_plan();
        Self {
            tag: disposition.characteristic.tag.to_string(),
            uuid: disposition.characteristic.uuid.to_string(),
            decision: LotDecision::new(deciding_plan.decision),
            reason: deciding_plan.reason.to_string(),
            measured_part_count: findings.measured_part_count,
            nonconforming_serials: to_strings(&findings.nonconforming_serials),
            incomplete_serials: to_strings(&findings.incomplete_serials),
            part_remarks: findings
                .remarks
                .iter()
                .map(|(serial, remark)| (serial.to_string(), remark.to_string()))
                .collect(),
            plan_decisions: disposition.decisions.iter().map(PlanDecision::new).collect(),
        }
    }
}

impl PlanDecision {
    fn new(plan: &spc::PlanDecision) -> Self {
        Self {
            sampling_plan: plan.plan.as_ref().map(ToString::to_string),
            is_default: plan.is_default_plan,
            decision: LotDecision::new(plan.decision),
            reason: plan.reason.to_string(),
            acceptance_numbers: plan.acceptance_plan.map(AcceptanceNumbers::new),
            statistic: plan.statistic_value,
            remarks: to_strings(&plan.warnings),
        }
    }
}
