//! Gage repeatability and reproducibility (R&R).

use super::anova::Anova;
use super::crossed::{Crossed, VariationComponents};
use super::range_constants::{d2_star, range_moments};
use crate::describe::{mean, range};
use crate::error::{Figure, Lack, require_finite};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum GaugeMethod {
    Range,
    AverageAndRange,
    Anova,
}

/// The result of a gage R&R study. Each variation is given as one standard deviation.
#[derive(Debug, Clone, PartialEq)]
pub struct Gauge {
    pub method: GaugeMethod,
    pub equipment: Figure,
    pub appraiser: Figure,
    pub interaction: Figure,
    /// The gage R&R: equipment, appraiser and interaction together.
    pub combined: f64,
    pub part: Figure,
    pub total: Figure,
    pub anova: Option<Anova>,
    /// The part and the appraiser of each set of trials whose range is above its control limit.
    pub wide_ranges: Vec<(usize, usize)>,
}

impl GaugeMethod {
    pub const ALL: [Self; 3] = [Self::Range, Self::AverageAndRange, Self::Anova];

    pub fn name(self) -> &'static str {
        ["range", "average-range", "anova"][self as usize]
    }
}

fn check_study(study: &Crossed, method: GaugeMethod) -> Figure<()> {
    let values_per_part = study.appraisers * study.trials;
    let problem = if study.values.len() != study.parts * values_per_part {
        "the study is unbalanced"
    } else if study.parts < 2 {
        "it needs at least 2 parts"
    } else if values_per_part < 2 {
        "it needs each part measured at least twice"
    } else if method != GaugeMethod::Range && study.trials < 2 {
        "this method needs at least 2 trials; the range method needs only one"
    } else if study.values_by_part().all(|values| range(values) == 0.0) {
        "the values of each part do not vary: the gauge may be too coarse"
    } else {
        return Ok(());
    };
    Err(Lack::Other(problem))
}

/// The average and range method, which cannot estimate the interaction.
fn components_from_ranges(study: &Crossed, equipment: f64) -> VariationComponents {
    let sigma_of_means = |means: Vec<f64>| match means.len() {
        1 => 0.0,
        size => range(&means) / d2_star(size, 1),
    };
    let appraiser_variance = sigma_of_means(study.appraiser_means()).powi(2)
        - equipment.powi(2) / (study.parts * study.trials) as f64;
    VariationComponents {
        equipment,
        appraiser: appraiser_variance.max(0.0).sqrt(),
        interaction: 0.0,
        part: sigma_of_means(study.part_means()),
    }
}

impl Gauge {
    /// An interaction whose p-value is above `alpha` is pooled.
    pub fn of(study: &Crossed, method: GaugeMethod, alpha: f64) -> Figure<Self> {
        check_study(study, method)?;
        let Crossed { parts, appraisers, trials, .. } = *study;
        let not_separable = Err(Lack::Other("this method does not tell it apart"));
        if method == GaugeMethod::Range {
            let ranges: Vec<_> = study.values_by_part().map(range).collect();
            return Ok(Self {
                method,
                equipment: not_separable,
                appraiser: not_separable,
                interaction: not_separable,
                combined: require_finite(mean(&ranges) / d2_star(appraisers * trials, parts))?,
                part: not_separable,
                total: not_separable,
                anova: None,
                wide_ranges: Vec::new(),
            });
        }
        let ranges: Vec<_> = study.cells().map(range).collect();
        let (d2, d3) = range_moments(trials);
        let mean_range = mean(&ranges);
        let anova =
            (method == GaugeMethod::Anova).then(|| Anova::from_study(study, alpha)).transpose()?;
        let VariationComponents { equipment, appraiser, interaction, part } = match anova {
            Some(anova) => anova.components(study),
            None => components_from_ranges(study, mean_range / d2),
        };
        let combined = require_finite(equipment.hypot(appraiser).hypot(interaction))?;
        if combined == 0.0 {
            return Err(Lack::Other("this method sees no variation in these values: try ANOVA"));
        }
        let if_several_appraisers = |sigma: Figure| match appraisers {
            1 => Err(Lack::Other("it needs at least 2 appraisers")),
            _ => sigma,
        };
        let upper_range_limit = mean_range * (1.0 + 3.0 * d3 / d2);
        let wide_cells = (0..ranges.len()).filter(|&cell| ranges[cell] > upper_range_limit);
        Ok(Self {
            method,
            equipment: Ok(equipment),
            appraiser: if_several_appraisers(Ok(appraiser)),
            interaction: if_several_appraisers(anova.map_or(not_separable, |_| Ok(interaction))),
            combined,
            part: require_finite(part),
            total: require_finite(combined.hypot(part)),
            anova,
            wide_ranges: wide_cells.map(|cell| (cell / appraisers, cell % appraisers)).collect(),
        })
    }

    /// Takes the known standard deviation of the process as the total, in place of what the study's
    /// parts show.
    pub fn within_process(self, sigma: f64) -> Self {
        let part = require_finite((sigma.powi(2) - self.combined.powi(2)).sqrt())
            .or(Err(Lack::Other("the gauge varies more than the process is said to")));
        Self { part, total: Ok(sigma), ..self }
    }

    /// The number of distinct categories.
    pub fn categories(&self) -> Figure {
        require_finite((1.41 * self.part? / self.combined).floor().max(1.0))
    }
}
