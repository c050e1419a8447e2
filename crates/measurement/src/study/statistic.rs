//! The statistics that studies report.

macro_rules! statistics {
    ($($variant:ident $name:literal $label:literal,)+) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Statistic { $($variant),+ }

        impl Statistic {
            /// The name of the statistic's field in JSON.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),+ }
            }

            pub fn label(self) -> &'static str {
                match self { $(Self::$variant => $label),+ }
            }
        }
    };
}

statistics! {
    TotalCount "total" "Total values",
    SampleCount "samples" "Samples",
    UsedValueCount "n" "Values used",
    PartCount "parts" "Parts",
    AppraiserCount "appraisers" "Appraisers",
    TrialCount "trials" "Trials",
    SubgroupCount "subgroups" "Subgroups",
    Mean "mean" "Mean",
    StdDev "std_dev" "Standard deviation",
    Min "min" "Minimum",
    Max "max" "Maximum",
    Range "range" "Range",
    Rms "rms" "Root mean square",
    Skewness "skewness" "Skewness",
    Kurtosis "kurtosis" "Excess kurtosis",
    NormalityP "normality_p" "Normality, p",
    ProcessVariation "process_variation" "Process variation",
    SigmaWithin "sigma_within" "Within sigma",
    CenterLine "centre" "Center line",
    Lcl "lcl" "Lower control limit",
    Ucl "ucl" "Upper control limit",
    MeanRange "mean_range" "Mean range",
    RangeLcl "range_lcl" "Lower control limit of ranges",
    RangeUcl "range_ucl" "Upper control limit of ranges",
    OutOfControlCount "out_of_control" "Points out of control",
    SpreadOutOfControlCount "spread_out_of_control" "Ranges or std devs out of control",
    FailedCount "failed" "Out of tolerance",
    BelowLimitCount "below" "Below the lower limit",
    AboveLimitCount "above" "Above the upper limit",
    Cp "cp" "Cp",
    Cpk "cpk" "Cpk",
    Pp "pp" "Pp",
    Ppk "ppk" "Ppk",
    Cm "cm" "Cm",
    Cmk "cmk" "Cmk",
    Cpm "cpm" "Cpm",
    WorstDeviation "worst_deviation" "Worst deviation",
    RelativeDeviation "relative_deviation" "Worst deviation / tolerance",
    MeanDifference "mean_difference" "Mean difference",
    WorstDifference "worst_difference" "Worst difference",
    RelativeDifference "relative_difference" "Worst difference / tolerance",
    Ev "ev" "Repeatability (EV)",
    Av "av" "Reproducibility (AV)",
    Interaction "interaction" "Interaction",
    Grr "grr" "Gage R&R",
    Pv "pv" "Part variation (PV)",
    Tv "tv" "Total variation (TV)",
    EvPercentOfTotal "ev_percent" "EV, % of total",
    AvPercentOfTotal "av_percent" "AV, % of total",
    InteractionPercentOfTotal "interaction_percent" "Interaction, % of total",
    GrrPercentOfTotal "grr_percent" "R&R, % of total",
    PvPercentOfTotal "pv_percent" "PV, % of total",
    TvPercentOfTotal "tv_percent" "TV, % of total",
    EvPercentOfTolerance "ev_percent_tolerance" "EV, % of tolerance",
    AvPercentOfTolerance "av_percent_tolerance" "AV, % of tolerance",
    InteractionPercentOfTolerance "interaction_percent_tolerance" "Interaction, % of tolerance",
    GrrPercentOfTolerance "grr_percent_tolerance" "R&R, % of tolerance",
    PvPercentOfTolerance "pv_percent_tolerance" "PV, % of tolerance",
    TvPercentOfTolerance "tv_percent_tolerance" "TV, % of tolerance",
    DistinctCategories "ndc" "Distinct categories",
    Bias "bias" "Bias",
    BiasPercentOfTolerance "bias_percent_tolerance" "Bias, % of tolerance",
    TStatistic "t" "t",
    DegreesOfFreedom "df" "Degrees of freedom",
    PValue "p_value" "p-value",
    IntervalLow "interval_lower" "Lower confidence limit",
    IntervalHigh "interval_upper" "Upper confidence limit",
    Slope "slope" "Slope",
    SlopeT "slope_t" "Slope, t",
    SlopeP "slope_p" "Slope, p",
    Intercept "intercept" "Intercept",
    InterceptT "intercept_t" "Intercept, t",
    InterceptP "intercept_p" "Intercept, p",
    RSquared "r_squared" "R²",
    ResidualStdDev "residual_std_dev" "Residual standard deviation",
    LackOfFitP "lack_of_fit_p" "Lack of fit, p",
    Linearity "linearity" "Linearity",
    LinearityPercent "linearity_percent" "Linearity, % of range",
}

impl Statistic {
    /// The sources of variation in a gage study. Each has its standard deviation, its percentage of
    /// the total variation and its percentage of the tolerance.
    pub const GAGE_VARIATIONS: [[Self; 3]; 6] = [
        [Self::Ev, Self::EvPercentOfTotal, Self::EvPercentOfTolerance],
        [Self::Av, Self::AvPercentOfTotal, Self::AvPercentOfTolerance],
        [Self::Interaction, Self::InteractionPercentOfTotal, Self::InteractionPercentOfTolerance],
        [Self::Grr, Self::GrrPercentOfTotal, Self::GrrPercentOfTolerance],
        [Self::Pv, Self::PvPercentOfTotal, Self::PvPercentOfTolerance],
        [Self::Tv, Self::TvPercentOfTotal, Self::TvPercentOfTolerance],
    ];

    pub fn is_count(self) -> bool {
        use Statistic::*;
        matches!(
            self,
            TotalCount
                | SampleCount
                | UsedValueCount
                | PartCount
                | AppraiserCount
                | TrialCount
                | SubgroupCount
                | OutOfControlCount
                | SpreadOutOfControlCount
                | FailedCount
                | BelowLimitCount
                | AboveLimitCount
                | DistinctCategories
                | DegreesOfFreedom
        )
    }
}
