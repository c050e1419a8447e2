//! Gage repeatability and reproducibility (R&R).

use super::anova::Anova;
use super::crossed::{ComponentSigmas, CrossedStudy};
use super::range_constants::{d2_star, range_moments};
use crate::describe::{mean, range};
use crate::error::{StatsError, StatsResult, require_finite};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum GageMethod {
    Range,
    AverageAndRange,
    Anova,
}

/// The result of a gage R&R study. Each variation is given as one standard deviation.
#[derive(Debug, Clone, PartialEq)]
pub struct GageVariation {
    pub method: GageMethod,
    pub equipment_sigma: StatsResult,
    pub appraiser_sigma: StatsResult,
    pub interaction_sigma: StatsResult,
    /// The gage R&R: equipment, appraiser and interaction together.
    pub gage_rr_sigma: f64,
    pub part_sigma: StatsResult,
    pub total_sigma: StatsResult,
    pub anova: Option<Anova>,
    /// The part and the appraiser of each set of trials whose range is above its control limit.
    pub out_of_control_ranges: Vec<(usize, usize)>,
}

impl GageMethod {
    pub const ALL: [Self; 3] = [Self::Range, Self::AverageAndRange, Self::Anova];

    pub fn name(self) -> &'static str {
        ["range", "average-range", "anova"][self as usize]
    }
}

fn check_study(study: &CrossedStudy, method: GageMethod) -> StatsResult<()> {
    let values_per_part = study.appraiser_count * study.trial_count;
    let problem = if study.values.len() != study.part_count * values_per_part {
        StatsError::Unbalanced
    } else if study.part_count < 2 {
        StatsError::TooFewParts
    } else if values_per_part < 2 {
        StatsError::NoRepeats
    } else if method != GageMethod::Range && study.trial_count < 2 {
        StatsError::TooFewTrials
    } else if study.values_by_part().all(|values| range(values) == 0.0) {
        StatsError::NoVariationWithinParts
    } else {
        return Ok(());
    };
    Err(problem)
}

/// The average and range method, which cannot estimate the interaction.
fn components_from_ranges(study: &CrossedStudy, equipment: f64) -> ComponentSigmas {
    let sigma_of_means = |means: Vec<f64>| match means.len() {
        1 => 0.0,
        size => range(&means) / d2_star(size, 1),
    };
    let appraiser_variance = sigma_of_means(study.appraiser_means()).powi(2)
        - equipment.powi(2) / (study.part_count * study.trial_count) as f64;
    ComponentSigmas {
        equipment,
        appraiser: appraiser_variance.max(0.0).sqrt(),
        interaction: 0.0,
        part: sigma_of_means(study.part_means()),
    }
}

impl GageVariation {
    /// An interaction whose p-value is above `alpha` is pooled.
    pub fn from_study(study: &CrossedStudy, method: GageMethod, alpha: f64) -> StatsResult<Self> {
        check_study(study, method)?;
        let CrossedStudy { part_count, appraiser_count, trial_count, .. } = *study;
        let not_separable = Err(StatsError::NotSeparable);
        if method == GageMethod::Range {
            let ranges: Vec<_> = study.values_by_part().map(range).collect();
            return Ok(Self {
                method,
                equipment_sigma: not_separable,
                appraiser_sigma: not_separable,
                interaction_sigma: not_separable,
                gage_rr_sigma: require_finite(
                    mean(&ranges) / d2_star(appraiser_count * trial_count, part_count),
                )?,
                part_sigma: not_separable,
                total_sigma: not_separable,
                anova: None,
                out_of_control_ranges: Vec::new(),
            });
        }
        let ranges: Vec<_> = study.trials_by_cell().map(range).collect();
        let (d2, d3) = range_moments(trial_count);
        let mean_range = mean(&ranges);
        let anova =
            (method == GageMethod::Anova).then(|| Anova::from_study(study, alpha)).transpose()?;
        let ComponentSigmas { equipment, appraiser, interaction, part } = match anova {
            Some(anova) => anova.component_sigmas(study),
            None => components_from_ranges(study, mean_range / d2),
        };
        let gage_rr = require_finite(equipment.hypot(appraiser).hypot(interaction))?;
        if gage_rr == 0.0 {
            return Err(StatsError::NoVariationByMethod);
        }
        let if_several_appraisers = |sigma: StatsResult| match appraiser_count {
            1 => Err(StatsError::TooFewAppraisers),
            _ => sigma,
        };
        let upper_range_limit = mean_range * (1.0 + 3.0 * d3 / d2);
        let wide_cells = (0..ranges.len()).filter(|&cell| ranges[cell] > upper_range_limit);
        Ok(Self {
            method,
            equipment_sigma: Ok(equipment),
            appraiser_sigma: if_several_appraisers(Ok(appraiser)),
            interaction_sigma: if_several_appraisers(
                anova.map_or(not_separable, |_| Ok(interaction)),
            ),
            gage_rr_sigma: gage_rr,
            part_sigma: require_finite(part),
            total_sigma: require_finite(gage_rr.hypot(part)),
            anova,
            out_of_control_ranges: wide_cells
                .map(|cell| (cell / appraiser_count, cell % appraiser_count))
                .collect(),
        })
    }

    /// Takes the known standard deviation of the process as the total, in place of the variation of
    /// the study's parts.
    pub fn with_process_sigma(self, sigma: f64) -> Self {
        let part = require_finite((sigma.powi(2) - self.gage_rr_sigma.powi(2)).sqrt())
            .or(Err(StatsError::GageExceedsProcess));
        Self { part_sigma: part, total_sigma: Ok(sigma), ..self }
    }

    pub fn distinct_category_count(&self) -> StatsResult {
        require_finite((1.41 * self.part_sigma? / self.gage_rr_sigma).floor().max(1.0))
    }
}
