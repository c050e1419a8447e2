//! Which measurements statistics are about, and how they are charted.

use std::num::NonZeroUsize;
use std::str::FromStr;

use hextag_diagnostic::Action;
use hextag_spc::{self as spc, SpcQuery};
use hextag_stats as stats;

use crate::codes;
use crate::error::Error;
use crate::inspection::stored_results::StoredResults;
use crate::inspection::values::Date;
use crate::values::public_enum;

public_enum! {
    /// A kind of control chart.
    ChartKind mirrors stats::ChartKind {
        /// Individual values and their moving range.
        Individuals = "individuals" => stats::ChartKind::Individuals,
        /// The means and ranges of subgroups.
        XbarR = "xbar-r" => stats::ChartKind::MeanAndRange,
        /// The means and standard deviations of subgroups.
        XbarS = "xbar-s" => stats::ChartKind::MeanAndStdDev,
        /// The fraction defective.
        P = "p" => stats::ChartKind::FractionDefective,
        /// The number of defectives.
        Np = "np" => stats::ChartKind::Defectives,
        /// The number of defects.
        C = "c" => stats::ChartKind::Defects,
        /// The defects per unit.
        U = "u" => stats::ChartKind::DefectsPerUnit,
    }
}

/// How parts are grouped for a control chart. It is parsed from a number, or from `lot`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Subgroups {
    /// This many consecutive parts make a subgroup. With 1, each part is charted alone.
    Size(NonZeroUsize),
    /// Each lot is a subgroup.
    ByLot,
}

impl Subgroups {
    pub(crate) fn to_spc(self) -> spc::Subgrouping {
        match self {
            Self::Size(NonZeroUsize::MIN) => spc::Subgrouping::Individuals,
            Self::Size(size) => spc::Subgrouping::FixedSize(size.get()),
            Self::ByLot => spc::Subgrouping::ByLot,
        }
    }
}

impl FromStr for Subgroups {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if text.eq_ignore_ascii_case("lot") {
            return Ok(Self::ByLot);
        }
        text.parse().map(Self::Size).map_err(|_| {
            Error::invalid_request(
                codes::INVALID_VALUE,
                format!("`{text}` is neither a number of parts nor `lot`"),
            )
        })
    }
}

/// How values are charted.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ChartOptions {
    /// The subgroups. By default, each part is charted alone.
    pub subgroups: Option<Subgroups>,
    /// The control chart. By default, the usual one for the subgroups.
    pub chart_kind: Option<ChartKind>,
    /// The confidence level of the intervals, from 50 to 99.999. By default, 95.
    pub confidence_percent: f64,
}

impl Default for ChartOptions {
    fn default() -> Self {
        Self { subgroups: None, chart_kind: None, confidence_percent: 95.0 }
    }
}

impl ChartOptions {
    pub(crate) fn analysis_options(&self) -> Result<stats::AnalysisOptions, Error> {
        if !(50.0..=99.999).contains(&self.confidence_percent) {
            let message = "the confidence level must be a percentage from 50 to 99.999";
            return Err(Error::invalid_request(codes::INVALID_VALUE, message));
        }
        let confidence = self.confidence_percent / 100.0;
        Ok(stats::AnalysisOptions {
            chart_kind: self.chart_kind.map(Into::into),
            confidence_level: confidence,
            ..stats::AnalysisOptions::default()
        })
    }
}

/// Which stored measurements statistics are about. By default, all of them.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct MeasurementFilter {
    /// Only these characteristics or instances.
    pub tags: Vec<String>,
    /// Only the parts with these serial numbers.
    pub serials: Vec<String>,
    /// Only the parts of these lots.
    pub lots: Vec<String>,
    /// Only parts that were measured on or after this day.
    pub from_date: Option<Date>,
    /// Only parts that were measured on or before this day.
    pub to_date: Option<Date>,
    /// Only what was measured against this revision.
    pub revision: Option<String>,
    /// Whether all the features of a pattern make one series.
    pub pools_patterns: bool,
}

impl StoredResults {
    pub fn spc_query(
        &self,
        filter: &MeasurementFilter,
        chart_options: &ChartOptions,
    ) -> Result<SpcQuery, Error> {
        let subgroups = chart_options.subgroups.map(Subgroups::to_spc).unwrap_or_default();
        let is_chart_of_means =
            matches!(chart_options.chart_kind, Some(ChartKind::XbarR | ChartKind::XbarS));
        if is_chart_of_means && subgroups == spc::Subgrouping::Individuals {
            return Err(Error::invalid_request(
                codes::CONFLICTING_OPTIONS,
                "an Xbar chart needs subgroups",
            )
            .with_advice("specify the subgroup size", [Action::SetSubgroupSize]));
        }
        Ok(SpcQuery {
            serials: filter.serials.clone(),
            lots: filter.lots.clone(),
            from_date: filter.from_date.map(|date| date.0),
            to_date: filter.to_date.map(|date| date.0),
            revision: filter.revision.clone(),
            instance_uuids: filter
                .tags
                .iter()
                .map(|tag| self.uuid_for_tag(tag))
                .collect::<Result<_, _>>()?,
            pools_instances: filter.pools_patterns,
            subgrouping: subgroups,
            analysis_options: chart_options.analysis_options()?,
        })
    }
}
