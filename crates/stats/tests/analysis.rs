//! Expected values come from SciPy and statsmodels, unless they are derived beside the test.

use hextag_stats::*;

const VALUES: [f64; 12] =
    [10.02, 9.97, 10.05, 10.01, 9.96, 10.00, 10.08, 9.99, 10.03, 9.94, 10.01, 10.13];
const LIMITS: SpecificationLimits = SpecificationLimits {
    lower: Some(9.8),
    upper: Some(10.2),
    target: Some(10.0),
    is_geometric: false,
};

#[track_caller]
fn assert_near<const N: usize>(actual: [f64; N], expected: [f64; N]) {
    assert!(
        actual
            .iter()
            .zip(expected)
            .all(|(actual, expected)| (actual - expected).abs() <= 2e-7 * expected.abs()),
        "{actual:?}"
    );
}

fn analyze(values: &[f64], subgroups: &[usize], chart: Option<ChartKind>) -> ProcessAnalysis {
    let data = AnalysisInput {
        origin: 0.0,
        values_less_origin: values.to_vec(),
        specification: LIMITS,
        subgroup_sizes: subgroups.to_vec(),
    };
    ProcessAnalysis::from_input(
        data,
        &AnalysisOptions { chart_kind: chart, ..AnalysisOptions::default() },
    )
}

#[test]
fn a_description_has_the_moments_and_their_intervals() {
    let description = DescriptiveStatistics::from_offsets(0.0, &VALUES).unwrap();
    assert_near(
        [
            description.mean,
            description.std_dev.unwrap(),
            description.skewness.unwrap(),
            description.excess_kurtosis.unwrap(),
            description.root_mean_square,
        ],
        [10.0158333, 0.0526494985, 0.79758305, 0.8054848, 10.01596018],
    );
    assert_near(description.mean_confidence_interval(0.95).unwrap(), [9.98238144, 10.04928523]);
    assert_near(description.std_dev_confidence_interval(0.95).unwrap(), [0.03729665, 0.08939243]);

    let large_sample =
        DescriptiveStatistics { value_count: 10_000, mean: 0.0, std_dev: Ok(1.0), ..description };
    assert_near(
        large_sample.std_dev_confidence_interval(0.95).unwrap().map(|bound| 9999.0 / bound.powi(2)),
        [10278.05632, 9723.732237],
    );
    assert_near([large_sample.mean_confidence_interval(0.95).unwrap()[1]], [0.01960201264]);
}

#[test]
fn normality_is_tested_in_each_range_of_the_statistic() {
    let cases: [(&[f64], _, _); 4] = [
        (&[0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0], 0.136766466, 0.960561489),
        (&VALUES, 0.250448596, 0.67774267),
        (&[1.0, 2.0, 2.0, 3.0, 3.0, 3.0, 4.0, 4.0, 5.0, 8.0], 0.479649143, 0.179560153),
        (
            &[1.0, 1.0, 1.0, 1.0, 1.0, 2.0, 2.0, 3.0, 5.0, 9.0, 20.0, 50.0],
            2.195972566,
            5.45876211e-6,
        ),
    ];
    for (values, statistic, p_value) in cases {
        let test = NormalityTest::from_values(values).unwrap();
        assert_near([test.a_squared, test.p_value], [statistic, p_value]);
        assert_eq!(test.rejects_normality(), p_value < 0.05);
    }
}

#[test]
fn performance_has_the_overall_sigma_and_capability_the_within() {
    let analysis = analyze(&VALUES, &[], None);
    let value_and_interval = |index: StatsResult<CapabilityIndex>| {
        index
            .map(|CapabilityIndex { value, confidence_interval: [low, high] }| [value, low, high])
            .unwrap()
    };
    assert_near(
        value_and_interval(analysis.performance.potential),
        [1.26623555, 0.74577534, 1.78747066],
    );
    assert_near(
        value_and_interval(analysis.performance.for_nearer_limit),
        [1.1659919, 0.64353593, 1.68844787],
    );
    assert_near(
        [analysis.expected_fraction_outside.unwrap(), analysis.qk_percent.unwrap()],
        [0.000255109687, 0.549787608],
    );
    // The moving ranges add up to 0.75.
    let within = 0.75 / 11.0 / 1.128;
    assert_near(
        [
            value_and_interval(analysis.capability.potential)[0],
            value_and_interval(analysis.cm)[0],
            value_and_interval(analysis.capability.for_lower_limit)[0],
        ],
        [0.4 / 6.0 / within, 0.4 / 8.0 / within, 0.21583333 / 3.0 / within],
    );
}

#[test]
fn means_have_their_limits_from_deviations_or_from_ranges() {
    let by_deviation = analyze(&VALUES, &[4, 4, 4], Some(ChartKind::MeanAndStdDev));
    let chart = by_deviation.chart.unwrap();
    assert_near(
        [
            chart.within_sigma.unwrap(),
            chart.location_track.control_limits_at(0)[1],
            chart.spread_track.unwrap().control_limits_at(0)[1],
        ],
        [0.058883118, 10.10415801, 0.122933192],
    );
    assert_near(
        by_deviation.acceptance_limits.unwrap().map(Option::unwrap),
        [9.8 + 1.5 * 0.058883118, 10.2 - 1.5 * 0.058883118],
    );

    // The ranges are 0.08 of three, 0.12 of four and 0.19 of five values.
    let chart = analyze(&VALUES, &[3, 4, 5], None).chart.unwrap();
    let sigma = (0.08 / 1.693 + 0.12 / 2.059 + 0.19 / 2.326) / 3.0;
    assert_near(
        [chart.within_sigma.unwrap(), chart.location_track.sigma_at(2)],
        [sigma, sigma / 5_f64.sqrt()],
    );
    assert!(
        chart.kind == ChartKind::MeanAndRange
            && chart.location_track.common_control_limits().is_err()
    );
}

#[test]
fn attribute_charts_have_binomial_or_poisson_limits() {
    let tallies = [4.0, 10.0, 16.0]
        .map(|count| AttributeSubgroup { size: 100.0, nonconforming_count: count });
    let limits = |kind| {
        ControlChart::from_attributes(kind, &tallies, &RunRules::default())
            .unwrap()
            .location_track
            .control_limits_at(0)
    };
    // At a rate of 0.1, the sigma of a count is 3 for defectives, and √10 for defects.
    let margin = 3.0 * 10_f64.sqrt();
    assert_near(limits(ChartKind::Defectives), [1.0, 19.0]);
    assert_near(limits(ChartKind::FractionDefective), [0.01, 0.19]);
    assert_near(limits(ChartKind::Defects), [10.0 - margin, 10.0 + margin]);
    assert_near(limits(ChartKind::DefectsPerUnit), [0.1 - margin / 100.0, 0.1 + margin / 100.0]);
}

/// Each pattern is in sigmas, and is followed by its mirror image. That keeps the mean count at
/// 100, whose sigma is 10.
#[test]
fn each_rule_signals_at_the_point_that_completes_its_pattern() {
    let alternating = |size: f64, count: usize| {
        (0..count).map(|index| if index % 2 == 0 { size } else { -size }).collect::<Vec<_>>()
    };
    let cases = [
        (RunRule::BeyondLimits, vec![2.9, 3.0, -3.1]),
        (RunRule::RunOnOneSide, vec![0.1, -0.1, -0.1, -0.1, -0.1, -0.1, -0.1, -0.1]),
        (RunRule::Trend, vec![-0.5, -0.5, -0.4, -0.3, -0.2, -0.1, 0.1]),
        (RunRule::Oscillation, alternating(0.5, 14)),
    ];
    for (rule, pattern) in cases {
        let mirrored = pattern.iter().copied().chain(pattern.iter().map(|z| -z));
        let tallies: Vec<_> = mirrored
            .map(|z| AttributeSubgroup {
                size: 1.0,
                nonconforming_count: (100.0 + 10.0 * z).round(),
            })
            .collect();
        let signals =
            ControlChart::from_attributes(ChartKind::Defects, &tallies, &RunRules::default())
                .unwrap()
                .location_track
                .signals;
        assert_eq!(
            signals.iter().find(|signal| signal.rule == rule).map(|signal| signal.point_index),
            Some(pattern.len() - 1),
            "{rule:?}"
        );
    }
    // Pairs 1.128 × √2 apart have means with a sigma of 1.
    let cases = [
        (RunRule::TwoOfThree, vec![2.1, -2.1, 0.0, 2.1, 0.0, 2.1]),
        (RunRule::FourOfFive, vec![1.1, 0.0, 1.1, 0.0, 1.1, 1.1, 1.1]),
        (RunRule::Stratification, [vec![1.1], alternating(0.9, 15)].concat()),
        (RunRule::Mixture, [vec![0.9], alternating(1.1, 8)].concat()),
    ];
    for (rule, pattern) in cases {
        let mirrored = pattern.iter().copied().chain(pattern.iter().map(|z| -z));
        let values: Vec<_> = mirrored
            .flat_map(|z| [-1.0, 1.0].map(|side| z + side * 1.128 / 2_f64.sqrt()))
            .collect();
        let signals = analyze(&values, &vec![2; values.len() / 2], None)
            .chart
            .unwrap()
            .location_track
            .signals;
        assert_eq!(
            signals.iter().find(|signal| signal.rule == rule).map(|signal| signal.point_index),
            Some(pattern.len() - 1),
            "{rule:?}"
        );
    }
}

#[test]
fn a_statistic_that_cannot_be_computed_has_a_reason_and_no_number() {
    let cases: [(&[f64], _); 4] = [
        (&[], StatsError::TooFewValues(5)),
        (&VALUES[..4], StatsError::TooFewValues(5)),
        (&[10.1; 30], StatsError::NoVariation),
        (&[1e308, -1e308, 1e308, -1e308, 1e308], StatsError::Overflow),
    ];
    for (values, error) in cases {
        let analysis = analyze(values, &[], None);
        assert_eq!(
            [
                analysis.performance.for_nearer_limit,
                analysis.performance.potential,
                analysis.capability.for_nearer_limit,
                analysis.cpm
            ],
            [Err(error); 4]
        );
        let debug_text = format!(
            "{:?}",
            (
                analysis.descriptive_statistics,
                analysis.normality,
                analysis.within_sigma,
                analysis.qk_percent,
                analysis.acceptance_limits,
                analysis.expected_fraction_outside
            )
        );
        assert!(!debug_text.contains("NaN") && !debug_text.contains("inf"), "{debug_text}");
    }
}
