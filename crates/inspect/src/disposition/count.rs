//! Counting defectives against an acceptance plan.

use hextag_model::{Line, Verdict};
use hextag_stats::{LotPlan, SinglePlan};

use super::{Decision, Ruling};

/// What the lot's parts say of one characteristic.
#[derive(Debug, Clone, Default)]
pub struct Findings<'a> {
    /// How many parts have a verdict for every instance.
    pub measured: usize,
    /// The serial numbers of those with a failed instance, whether or not the rest were measured.
    pub nonconforming: Vec<&'a str>,
    /// Those with some result, but not a verdict for every instance.
    pub incomplete: Vec<&'a str>,
    /// How many of those have a result that could not be judged, and no failure.
    pub undecided: usize,
    /// Those whose result has a remark, as when a second measurement took the place of the first.
    pub remarks: Vec<(&'a str, &'a str)>,
}

impl<'a> Findings<'a> {
    pub(super) fn of(parts: &[(&'a str, &'a [Line])]) -> Self {
        let mut findings = Self::default();
        for &(serial, lines) in parts {
            let required = || lines.iter().filter(|line| line.is_required());
            if required().any(|line| line.verdict() == Verdict::Fail) {
                findings.nonconforming.push(serial);
            }
            if required().any(|line| line.verdict() == Verdict::None) {
                let is_begun = required().any(|line| !line.results.is_empty());
                findings.incomplete.extend(is_begun.then_some(serial));
                let is_open = required()
                    .any(|line| line.verdict() == Verdict::None && !line.results.is_empty());
                findings.undecided +=
                    usize::from(is_open && findings.nonconforming.last() != Some(&serial));
            } else if required().next().is_some() {
                findings.measured += 1;
            }
            findings
                .remarks
                .extend(required().find_map(|it| Some((serial, it.remark.as_deref()?))));
        }
        findings
    }

    /// How many more parts the sample needs.
    pub(super) fn lacking(&self, plan: &LotPlan) -> usize {
        (plan.numbers().sample_size as usize).saturating_sub(self.measured)
    }

    pub(super) fn rule(&self, plan: &LotPlan) -> Ruling {
        let numbers @ SinglePlan { sample_size, accept, reject } = plan.numbers();
        let (measured, defective) = (self.measured, self.nonconforming.len());
        let (decision, rule) = match self.lacking(plan) {
            _ if defective >= reject as usize => {
                (Decision::Rejected, format!("reject on {reject}"))
            }
            // Other parts must not take the place of sampled ones that may be defective.
            0 if defective + self.undecided >= reject as usize => (
                Decision::NeedsPerson,
                format!("{} more could not be judged, and may reject it", self.undecided),
            ),
            0 if defective > accept as usize => {
                let rule = format!("between {accept} and {reject}: return to normal inspection");
                (Decision::Accepted, rule)
            }
            0 => (Decision::Accepted, format!("accept on {accept}")),
            more => (Decision::Measure(more), format!("reject on {reject}")),
        };
        let counted = match measured > sample_size as usize {
            true => format!("{measured} measured for a sample of {sample_size}"),
            false => format!("{measured} of {sample_size} measured"),
        };
        let reason = format!("{counted}, {defective} defective; {rule}");
        // Nobody can tell afterwards which parts were the random sample.
        let caution = (measured > sample_size as usize && defective > 0).then(|| {
            format!(
                "the defectives of all {measured} parts count against the sample of {sample_size}"
            )
        });
        Ruling {
            numbers: Some(numbers),
            cautions: caution.into_iter().collect(),
            ..Ruling::new(decision, reason)
        }
    }
}
