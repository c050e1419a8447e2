//! The analysis of variance of a crossed study.

use statrs::distribution::{ContinuousCDF, FisherSnedecor};

use super::MAX_ROUNDING_FRACTION;
use super::crossed::{ComponentSigmas, CrossedStudy};
use crate::describe::{mean, sum_of_squares};
use crate::error::{StatsResult, require_finite};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct AnovaEffect {
    pub degrees_of_freedom: usize,
    pub sum_of_squares: f64,
    /// The F ratio against the equipment's mean square, and its p-value.
    pub f_test: Option<(f64, f64)>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Anova {
    pub appraiser: AnovaEffect,
    pub part: AnovaEffect,
    pub interaction: AnovaEffect,
    pub equipment: AnovaEffect,
    pub total: AnovaEffect,
    /// Whether the interaction was too small to be significant, and so was pooled with the
    /// equipment.
    pub is_interaction_pooled: bool,
    pub pooling_alpha: f64,
}

impl AnovaEffect {
    pub fn mean_square(&self) -> Option<f64> {
        (self.degrees_of_freedom > 0).then(|| self.sum_of_squares / self.degrees_of_freedom as f64)
    }

    /// The F ratio of this effect's mean square to that of `error`, and its p-value.
    fn f_test_against(&self, error: Self) -> Option<(f64, f64)> {
        let f_ratio = require_finite(self.mean_square()? / error.mean_square()?).ok()?;
        let distribution =
            FisherSnedecor::new(self.degrees_of_freedom as f64, error.degrees_of_freedom as f64)
                .ok()?;
        Some((f_ratio, distribution.sf(f_ratio)))
    }
}

impl Anova {
    pub(super) fn from_study(study: &CrossedStudy, alpha: f64) -> StatsResult<Self> {
        let CrossedStudy { part_count, appraiser_count, trial_count, values } = study;
        let grand_mean = mean(values);
        let part_means = study.part_means();
        let appraiser_means = study.appraiser_means();
        let total_squares = require_finite(sum_of_squares(values, grand_mean))?;
        let untested_effect = |degrees_of_freedom, squares: f64| AnovaEffect {
            degrees_of_freedom,
            sum_of_squares: if squares > total_squares * MAX_ROUNDING_FRACTION {
                squares
            } else {
                0.0
            },
            f_test: None,
        };
        let equipment = untested_effect(
            part_count * appraiser_count * (trial_count - 1),
            study.trials_by_cell().map(|cell| sum_of_squares(cell, mean(cell))).sum(),
        );
        let tested_effect = |degrees_of_freedom, values_per_mean: usize, squares: f64| {
            let effect = untested_effect(degrees_of_freedom, values_per_mean as f64 * squares);
            AnovaEffect { f_test: effect.f_test_against(equipment), ..effect }
        };
        let interaction_squares = study.trials_by_cell().enumerate().map(|(index, cell)| {
            (mean(cell)
                - part_means[index / appraiser_count]
                - appraiser_means[index % appraiser_count]
                + grand_mean)
                .powi(2)
        });
        let interaction = tested_effect(
            (part_count - 1) * (appraiser_count - 1),
            *trial_count,
            interaction_squares.sum(),
        );
        Ok(Self {
            appraiser: tested_effect(
                appraiser_count - 1,
                part_count * trial_count,
                sum_of_squares(&appraiser_means, grand_mean),
            ),
            part: tested_effect(
                part_count - 1,
                appraiser_count * trial_count,
                sum_of_squares(&part_means, grand_mean),
            ),
            is_interaction_pooled: interaction
                .f_test
                .map_or(interaction.sum_of_squares == 0.0, |(_, p_value)| p_value > alpha),
            total: untested_effect(values.len() - 1, total_squares),
            interaction,
            equipment,
            pooling_alpha: alpha,
        })
    }

    /// A variance whose estimate is negative counts as 0.
    pub(super) fn component_sigmas(&self, study: &CrossedStudy) -> ComponentSigmas {
        let Self { equipment, interaction, .. } = *self;
        let mean_square = |effect: AnovaEffect| effect.mean_square().unwrap_or_default();
        let pooled_mean_square = (equipment.sum_of_squares + interaction.sum_of_squares)
            / (equipment.degrees_of_freedom + interaction.degrees_of_freedom) as f64;
        let equipment_mean_square =
            if self.is_interaction_pooled { pooled_mean_square } else { mean_square(equipment) };
        let interaction_mean_square =
            if self.is_interaction_pooled { pooled_mean_square } else { mean_square(interaction) };
        let sigma = |variance: f64| variance.max(0.0).sqrt();
        ComponentSigmas {
            equipment: sigma(equipment_mean_square),
            appraiser: sigma(
                (mean_square(self.appraiser) - interaction_mean_square)
                    / (study.part_count * study.trial_count) as f64,
            ),
            interaction: sigma(
                (interaction_mean_square - equipment_mean_square) / study.trial_count as f64,
            ),
            part: sigma(
                (mean_square(self.part) - interaction_mean_square)
                    / (study.appraiser_count * study.trial_count) as f64,
            ),
        }
    }

    pub fn named_effects(&self) -> [(&'static str, AnovaEffect); 5] {
        [
            ("appraiser", self.appraiser),
            ("part", self.part),
            ("interaction", self.interaction),
            ("equipment", self.equipment),
            ("total", self.total),
        ]
    }
}
