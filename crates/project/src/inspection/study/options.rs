//! The options of a study.

use std::path::PathBuf;

use hextag_diagnostic::Action;
use hextag_measurement::study as model;
use hextag_stats as stats;

use crate::codes;
use crate::error::Error;
use crate::inspection::statistics::{ChartOptions, MeasurementFilter};
use crate::inspection::values::DecimalMark;
use crate::values::{Decimal, Unit, public_enum};

public_enum! {
    /// One of QIF's nine statistical studies (QIF 3.0 §12.5.2).
    StudyKind mirrors model::StudyKind {
        /// Descriptive statistics only.
        Simple = "simple" => model::StudyKind::Simple,
        /// Whether every characteristic of the first parts conforms.
        FirstArticle = "first-article" => model::StudyKind::FirstArticle,
        /// Whether a process is capable.
        Capability = "capability" => model::StudyKind::Capability,
        /// Whether a running process stays in control.
        Production = "production" => model::StudyKind::Production,
        /// How the same parts differ before and after a process.
        ProcessDifference = "process-difference" => model::StudyKind::ProcessDifference,
        /// A gage's repeatability and reproducibility.
        GageRr = "gauge-rr" => model::StudyKind::GageRr,
        /// How far a gage reads from a reference value.
        Bias = "bias" => model::StudyKind::Bias,
        /// How a gage's bias changes over its range.
        Linearity = "linearity" => model::StudyKind::Linearity,
        /// How a gage's readings change over time.
        Stability = "stability" => model::StudyKind::Stability,
    }
}

public_enum! {
    /// The method of a gage R&R study.
    GageMethod mirrors stats::GageMethod {
        /// The range method, for one trial of each part.
        Range = "range" => stats::GageMethod::Range,
        /// The average and range method.
        AverageAndRange = "average-range" => stats::GageMethod::AverageAndRange,
        /// Analysis of variance.
        Anova = "anova" => stats::GageMethod::Anova,
    }
}

/// Options for [`Project::study`](crate::Project::study).
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct StudyOptions {
    /// The kind of study.
    pub kind: StudyKind,
    /// A QIF study plan, whose criteria decide pass or fail.
    pub plan_path: Option<PathBuf>,
    /// The method of a gage R&R study. By default ANOVA, or the range method if there is one trial.
    pub gage_method: Option<GageMethod>,
    /// ANOVA pools an interaction whose p-value is above this. By default, 0.05.
    pub alpha: f64,
    /// A process's known standard deviation, as a gage study's total variation.
    pub process_sigma: Option<Decimal>,
    /// Whether empty cells are listed as exclusions, so that the rest can be studied.
    pub skips_missing_values: bool,
    /// How the values are charted.
    pub chart_options: ChartOptions,
    /// For bias and linearity, the true values: each of the named part, or with `None` of all parts.
    pub reference_values: Vec<(Option<String>, Decimal)>,
    /// The whole width of the tolerance, where no limits give it.
    pub tolerance_width: Option<Decimal>,
    /// For a table: where its values are, and their limits.
    pub table_options: StudyTableOptions,
    /// For a ledger: which of its stored measurements are studied.
    pub filter: MeasurementFilter,
}

/// Where a study's values are in a table, and their limits.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct StudyTableOptions {
    /// The columns of values, by heading or number.
    pub value_columns: Vec<String>,
    /// Each is a column's heading and a text. Only the rows that have all these texts are studied.
    pub row_conditions: Vec<(String, String)>,
    /// The lower limit.
    pub lower_limit: Option<Decimal>,
    /// The upper limit.
    pub upper_limit: Option<Decimal>,
    /// The nominal value. By default, the middle of the limits.
    pub target: Option<Decimal>,
    /// The unit of the values.
    pub unit: Option<Unit>,
    /// The decimal mark of a table whose numbers could be read either way.
    pub decimal_mark: Option<DecimalMark>,
}

impl StudyOptions {
    /// A study of this kind, on all the values.
    pub fn new(kind: StudyKind) -> Self {
        Self {
            kind,
            plan_path: None,
            gage_method: None,
            alpha: 0.05,
            process_sigma: None,
            skips_missing_values: false,
            chart_options: ChartOptions::default(),
            reference_values: Vec::new(),
            tolerance_width: None,
            table_options: StudyTableOptions::default(),
            filter: MeasurementFilter::default(),
        }
    }

    pub(super) fn validate(&self) -> Result<(), Error> {
        if !(0.0..=1.0).contains(&self.alpha) {
            return Err(Error::invalid_request(
                codes::INVALID_VALUE,
                "alpha must be a number from 0 to 1",
            ));
        }
        for (name, number) in
            [("tolerance", &self.tolerance_width), ("process sigma", &self.process_sigma)]
        {
            if number.as_ref().is_some_and(|number| number.to_f64() <= 0.0) {
                return Err(Error::invalid_request(
                    codes::INVALID_VALUE,
                    format!("the {name} must be a number above 0"),
                ));
            }
        }
        let not_applicable = |message: String, actions: &[Action]| {
            Err(Error::invalid_request(codes::CONFLICTING_OPTIONS, message)
                .with_advice("remove this setting", actions.to_vec()))
        };
        if self.kind != StudyKind::GageRr
            && (self.gage_method.is_some() || self.process_sigma.is_some())
        {
            let message = "a method and a process sigma are only for a gage R&R study".to_owned();
            return not_applicable(message, &[Action::SetGageMethod, Action::SetProcessSigma]);
        }
        let has_chart_options =
            self.chart_options.chart_kind.is_some() || self.chart_options.subgroups.is_some();
        if has_chart_options && !model::StudyKind::from(self.kind).has_chart() {
            let message = format!("a {} study has no chart and no subgroups", self.kind.name());
            return not_applicable(message, &[Action::SetChart, Action::SetSubgroupSize]);
        }
        if !self.reference_values.is_empty()
            && !matches!(self.kind, StudyKind::Bias | StudyKind::Linearity)
        {
            let message = "a reference value is only for a bias or a linearity study".to_owned();
            return not_applicable(message, &[Action::SetReferenceValue]);
        }
        Ok(())
    }
}
