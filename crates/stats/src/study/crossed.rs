//! The measurements of a crossed gage study.

use crate::describe::mean;

/// Every appraiser has measured every part equally often.
#[derive(Debug, Clone, PartialEq)]
pub struct CrossedStudy {
    pub part_count: usize,
    pub appraiser_count: usize,
    pub trial_count: usize,
    /// The measured values, ordered by part, then by appraiser, then by trial.
    pub values: Vec<f64>,
}

impl CrossedStudy {
    /// The trials of each cell, which is a combination of a part and an appraiser.
    pub(super) fn trials_by_cell(&self) -> impl Iterator<Item = &[f64]> {
        self.values.chunks(self.trial_count)
    }

    pub(super) fn values_by_part(&self) -> impl Iterator<Item = &[f64]> {
        self.values.chunks(self.appraiser_count * self.trial_count)
    }

    pub(super) fn part_means(&self) -> Vec<f64> {
        self.values_by_part().map(mean).collect()
    }

    pub(super) fn appraiser_means(&self) -> Vec<f64> {
        let cell_means: Vec<_> = self.trials_by_cell().map(mean).collect();
        let appraiser_mean = |appraiser| {
            let means: Vec<_> =
                cell_means.iter().skip(appraiser).step_by(self.appraiser_count).copied().collect();
            mean(&means)
        };
        (0..self.appraiser_count).map(appraiser_mean).collect()
    }
}

/// The standard deviation that is due to each source of variation in a crossed study.
pub(super) struct ComponentSigmas {
    pub equipment: f64,
    pub appraiser: f64,
    pub interaction: f64,
    pub part: f64,
}
