//! Single sampling plans by attributes, and the protection that they give.

mod tables;

use std::num::NonZeroU32;

use statrs::function::beta::beta_reg;
use statrs::function::factorial::ln_binomial;

pub use tables::{AqlColumn, CodeLetter, InspectionLevel, InspectionSeverity};

/// The probability of acceptance at the limiting quality level.
const CONSUMERS_RISK: f64 = 0.10;
/// This many iterations narrow a search to the last digit of a double.
const SEARCH_ITERATION_COUNT: usize = 100;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct SingleSamplingPlan {
    pub sample_size: u32,
    pub accept_number: u32,
    /// This exceeds `accept_number + 1` only under reduced inspection, where a count between the two still
    /// accepts the lot.
    pub reject_number: u32,
}

/// A plan for lots of one size. A quality is a fraction defective, from 0 to 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct LotSamplingPlan {
    plan: SingleSamplingPlan,
    lot_size: NonZeroU32,
}

impl SingleSamplingPlan {
    pub fn new(sample_size: u32, accept_number: u32) -> Self {
        Self { sample_size, accept_number, reject_number: accept_number.saturating_add(1) }
    }

    /// Limits the sample to the lot's size, and makes sure that a wholly defective sample rejects
    /// the lot.
    pub fn for_lot(self, lot_size: NonZeroU32) -> LotSamplingPlan {
        let sample_size = self.sample_size.clamp(1, lot_size.get());
        let reject_number = self.reject_number.clamp(1, sample_size);
        LotSamplingPlan {
            plan: Self {
                sample_size,
                accept_number: self.accept_number.min(reject_number - 1),
                reject_number,
            },
            lot_size,
        }
    }
}

impl LotSamplingPlan {
    pub fn single_plan(&self) -> SingleSamplingPlan {
        self.plan
    }

    pub fn inspects_whole_lot(&self) -> bool {
        self.plan.sample_size == self.lot_size.get()
    }

    /// The probability of accepting a lot from a process of this quality, by the binomial distribution.
    pub fn acceptance_probability(&self, quality: f64) -> f64 {
        let SingleSamplingPlan { sample_size, reject_number, .. } = self.plan;
        let min_conforming = f64::from(sample_size - reject_number + 1);
        beta_reg(min_conforming, reject_number.into(), (1.0 - quality).clamp(0.0, 1.0))
    }

    /// The probability of accepting one lot with this many defectives, by the hypergeometric distribution.
    pub fn lot_acceptance_probability(&self, defective_count: u32) -> f64 {
        let [lot_size, sample_size, reject_number] =
            [self.lot_size.get(), self.plan.sample_size, self.plan.reject_number].map(u64::from);
        let lot_defectives = u64::from(defective_count).min(lot_size);
        // Counts further than this from the mean have no weight (Hoeffding's bound).
        let mean = sample_size * lot_defectives / lot_size;
        let margin = 5 * (sample_size.min(lot_defectives).isqrt() + 1);
        let min_sample_defectives = (sample_size + lot_defectives)
            .saturating_sub(lot_size)
            .max(mean.saturating_sub(margin));
        let probability = |sample_defectives: u64| {
            let ln_ways = ln_binomial(lot_defectives, sample_defectives)
                + ln_binomial(lot_size - lot_defectives, sample_size - sample_defectives);
            (ln_ways - ln_binomial(lot_size, sample_size)).exp()
        };
        let max_sample_defectives = lot_defectives.min(reject_number - 1).min(mean + margin);
        (min_sample_defectives..=max_sample_defectives)
            .map(probability)
            .fold(0.0, |sum, probability| sum + probability)
            .min(1.0)
    }

    /// The quality that is accepted with this probability.
    pub fn quality_at_probability(&self, probability: f64) -> f64 {
        let (mut low, mut high) = (0.0_f64, 1.0);
        for _ in 0..SEARCH_ITERATION_COUNT {
            let middle = low.midpoint(high);
            if self.acceptance_probability(middle) > probability {
                low = middle;
            } else {
                high = middle;
            }
        }
        low
    }

    /// The limiting quality level: the quality that is accepted with the consumer's risk of 10%.
    pub fn limiting_quality_level(&self) -> f64 {
        self.quality_at_probability(CONSUMERS_RISK)
    }

    /// The average outgoing quality, where rejected lots are sorted and defectives found are replaced.
    pub fn aoq(&self, quality: f64) -> f64 {
        let uninspected_fraction =
            1.0 - f64::from(self.plan.sample_size) / f64::from(self.lot_size.get());
        quality * self.acceptance_probability(quality) * uninspected_fraction
    }

    /// The average outgoing quality limit: the worst average outgoing quality of any incoming
    /// quality.
    pub fn aoql(&self) -> f64 {
        // The curve has one peak, which is before the limiting quality.
        let (mut low, mut high) = (0.0, self.quality_at_probability(CONSUMERS_RISK / 10.0));
        for _ in 0..SEARCH_ITERATION_COUNT {
            let third = (high - low) / 3.0;
            if self.aoq(low + third) < self.aoq(high - third) {
                low += third;
            } else {
                high -= third;
            }
        }
        self.aoq(low)
    }
}
