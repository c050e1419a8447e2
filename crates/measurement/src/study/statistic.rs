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
    Total "total" "Total values",
    Samples "samples" "Samples",
    Used "n" "Values used",
    Parts "parts" "Parts",
    Appraisers "appraisers" "Appraisers",
    Trials "trials" "Trials",
    Subgroups "subgroups" "Subgroups",
    Mean "mean" "Mean",
    StdDev "std_dev" "Standard deviation",
    Min "min" "Minimum",
    Max "max" "Maximum",
    Range "range" "Range",
    Rms "rms" "Root mean square",
    Skewness "skewness" "Skewness",
    Kurtosis "kurtosis" "Excess kurtosis",
    Normality "normality_p" "Normality, p",
    ProcessVariation "process_variation" "Process variation",
    SigmaWithin "sigma_within" "Within sigma",
    CenterLine "centre" "Center line",
    Lcl "lcl" "Lower control limit",
    Ucl "ucl" "Upper control limit",
    MeanRange "mean_range" "Mean range",
    RangeLcl "range_lcl" "Lower control limit of ranges",
    RangeUcl "range_ucl" "Upper control limit of ranges",
    OutOfControl "out_of_control" "Points out of control",
    SpreadOutOfControl "spread_out_of_control" "Ranges or std devs out of control",
    Failed "failed" "Out of tolerance",
    Below "below" "Below the lower limit",
    Above "above" "Above the upper limit",
    Cp "cp" "Cp",
    Cpk "cpk" "Cpk",
    Pp "pp" "Pp",
    Ppk "ppk" "Ppk",
    Cm "cm" "Cm",
    Cmk "cmk" "Cmk",
    Cpm "cpm" "Cpm",
    Deviation "worst_deviation" "Worst deviation",
    RelativeDeviation "relative_deviation" "Worst deviation / tolerance",
    Difference "mean_difference" "Mean difference",
    WorstDifference "worst_difference" "Worst difference",
    RelativeDifference "relative_difference" "Worst difference / tolerance",
    Ev "ev" "Repeatability (EV)",
    Av "av" "Reproducibility (AV)",
    Interaction "interaction" "Interaction",
    Grr "grr" "Gage R&R",
    Pv "pv" "Part variation (PV)",
    Tv "tv" "Total variation (TV)",
    EvOfTotal "ev_percent" "EV, % of total",
    AvOfTotal "av_percent" "AV, % of total",
    InteractionOfTotal "interaction_percent" "Interaction, % of total",
    GrrOfTotal "grr_percent" "R&R, % of total",
    PvOfTotal "pv_percent" "PV, % of total",
    TvOfTotal "tv_percent" "TV, % of total",
    EvOfTolerance "ev_percent_tolerance" "EV, % of tolerance",
    AvOfTolerance "av_percent_tolerance" "AV, % of tolerance",
    InteractionOfTolerance "interaction_percent_tolerance" "Interaction, % of tolerance",
    GrrOfTolerance "grr_percent_tolerance" "R&R, % of tolerance",
    PvOfTolerance "pv_percent_tolerance" "PV, % of tolerance",
    TvOfTolerance "tv_percent_tolerance" "TV, % of tolerance",
    DistinctCategories "ndc" "Distinct categories",
    Bias "bias" "Bias",
    BiasOfTolerance "bias_percent_tolerance" "Bias, % of tolerance",
    T "t" "t",
    DegreesOfFreedom "df" "Degrees of freedom",
    P "p_value" "p-value",
    IntervalLow "interval_lower" "Lower confidence limit",
    IntervalHigh "interval_upper" "Upper confidence limit",
    Slope "slope" "Slope",
    SlopeT "slope_t" "Slope, t",
    SlopeP "slope_p" "Slope, p",
    Intercept "intercept" "Intercept",
    InterceptT "intercept_t" "Intercept, t",
    InterceptP "intercept_p" "Intercept, p",
    RSquared "r_squared" "R²",
    Residual "residual_std_dev" "Residual standard deviation",
    LackOfFit "lack_of_fit_p" "Lack of fit, p",
    Linearity "linearity" "Linearity",
    LinearityPercent "linearity_percent" "Linearity, % of range",
}

impl Statistic {
    /// The sources of variation in a gage study. Each has its standard deviation, its percentage of
    /// the total variation and its percentage of the tolerance.
    pub const GAGE_VARIATIONS: [[Self; 3]; 6] = [
        [Self::Ev, Self::EvOfTotal, Self::EvOfTolerance],
        [Self::Av, Self::AvOfTotal, Self::AvOfTolerance],
        [Self::Interaction, Self::InteractionOfTotal, Self::InteractionOfTolerance],
        [Self::Grr, Self::GrrOfTotal, Self::GrrOfTolerance],
        [Self::Pv, Self::PvOfTotal, Self::PvOfTolerance],
        [Self::Tv, Self::TvOfTotal, Self::TvOfTolerance],
    ];

    pub fn is_count(self) -> bool {
        use Statistic::*;
        matches!(
            self,
            Total
                | Samples
                | Used
                | Parts
                | Appraisers
                | Trials
                | Subgroups
                | OutOfControl
                | SpreadOutOfControl
                | Failed
                | Below
                | Above
                | DistinctCategories
                | DegreesOfFreedom
        )
    }
}
