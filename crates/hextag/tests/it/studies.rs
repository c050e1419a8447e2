//! `hextag study`. Figures that are not worked out in a comment are from SciPy and statsmodels.

mod plans;
pub mod stored;
mod tables;

use serde_json::Value;

use crate::support::*;

/// Four parts, each twice by A and twice by B.
pub const GAUGE: &str = "part,A1,A2,B1,B2\n1,5.01,5.03,5.10,5.08\n2,5.22,5.20,5.19,5.21\n3,4.87,4.90,4.99,4.97\n4,5.40,5.41,5.46,5.49\n";
pub const LINE: &str =
    "reference,trial 1,trial 2,trial 3\n2,2.02,2.05,2.03\n4,4.01,3.99,4.02\n8,7.95,7.97,7.94\n";
pub const PAIRS: &str =
    "part,before,after\na,10.01,10.03\nb,10.02,10.06\nc,9.98,9.99\nd,10.00,10.05\n";
/// The mean is 3, the mean moving range 1.6 and the deviation √2.
pub const VALUES: &str = "value\n1\n3\n2\n5\n4\n3\n";

impl Folder {
    /// The JSON of `hextag study` with these space-separated arguments.
    pub fn study(&self, args: &str) -> Value {
        self.done(&["study"].into_iter().chain(args.split(' ')).collect::<Vec<_>>())
    }
}

pub fn with_table(table: &str) -> Folder {
    let folder = Folder::new();
    folder.write("t.csv", table);
    folder
}

pub fn first(study: Value) -> Value {
    study["characteristics"][0].clone()
}

fn run_study(table: &str, args: &str) -> Value {
    first(with_table(table).study(args))
}

#[track_caller]
pub fn assert_near(result: &Value, expected: &[(&str, f64)], relative_tolerance: f64) {
    for (path, expected) in expected {
        let number = result.pointer(&format!("/{path}")).and_then(Value::as_f64);
        let is_near = number
            .is_some_and(|value| (value - expected).abs() <= relative_tolerance * expected.abs());
        assert!(is_near, "{path} is {number:?}, not {expected}: {result}");
    }
}

#[test]
fn anova_keeps_an_interaction_or_pools_it() {
    let with_interaction = run_study(GAUGE, "grr t.csv --tolerance 2");
    let expected = [
        ("ev", 0.01561249),
        ("av", 0.03634327),
        ("interaction", 0.03037954),
        ("pv", 0.21727479),
        ("grr", 0.04987484),
        ("grr_percent_tolerance", 14.962453),
        ("ndc", 6.0),
        ("anova/interaction/p", 0.007017591),
        ("anova/part/f", 783.2735),
    ];
    assert_near(&with_interaction, &expected, 1e-6);
    let pooled = run_study(GAUGE, "gage-rr t.csv --alpha 0.001");
    assert_near(
        &pooled,
        &[("ev", 0.02733421), ("av", 0.03858285), ("pv", 0.21804573), ("interaction", 0.0)],
        1e-6,
    );
}

#[test]
fn ranges_use_the_manuals_constants() {
    // The mean range is 0.02125, the appraisers differ by 0.05625 and the parts by 0.5075.
    let (ev, between) = (0.02125 * 0.8862, 0.05625 / 2f64.sqrt());
    let expected =
        [("ev", ev), ("av", (between * between - ev * ev / 8.0).sqrt()), ("pv", 0.5075 * 0.4467)];
    assert_near(&run_study(GAUGE, "grr t.csv --method average-range"), &expected, 2e-4);
    // The mean range is 0.3, and d₂* for five ranges of two is 1.19105.
    let single_trial = run_study(
        "part,A,B\n1,1,1.2\n2,2,2.4\n3,3,3.3\n4,4.1,4\n5,5.5,5\n",
        "grr t.csv --process-sigma 2",
    );
    assert_near(&single_trial, &[("grr", 0.3 / 1.19105), ("grr_percent", 15.0 / 1.19105)], 1e-5);
    assert_eq!((&single_trial["method"], &single_trial["ev"]), (&"range".into(), &Value::Null));
}

#[test]
fn a_bias_keeps_its_digits_beside_a_large_value() {
    let table: String = [1, 3, 2, 4, 0, 3].map(|last| format!("1000000000.00{last}\n")).concat();
    let expected = [
        ("bias", 0.013 / 6.0),
        ("t", 3.60555127546399),
        ("p_value", 0.015452621285895),
        ("interval_lower", 0.000621939230639),
        ("interval_upper", 0.003711394102694),
    ];
    assert_near(&run_study(&table, "bias t.csv --reference 1000000000"), &expected, 1e-9);
}

#[test]
fn linearity_is_a_regression_of_bias() {
    let result = run_study(LINE, "linearity t.csv");
    let expected = [
        ("slope", -0.01333333),
        ("intercept", 0.06),
        ("slope_t", -7.0553368),
        ("intercept_t", 6.0),
        ("r_squared", 0.8767123),
        ("linearity", 0.08),
        ("lack_of_fit_p", 1.0),
        ("references/0/band/0", 0.01701588),
    ];
    assert_near(&result, &expected, 1e-6);
    assert_eq!(result["zero_in_band"], false);
}

#[test]
fn a_process_difference_is_paired() {
    let long = "part,stage,value\na,after,10.03\nb,before,10.02\na,before,10.01\nb,after,10.06\nc,pre,9.98\nc,post,9.99\nd,before,10\nd,after,10.05\n";
    for table in [PAIRS, long, "10.01\n10.03\n10.02\n10.06\n9.98\n9.99\n10\n10.05\n"] {
        let expected = [
            ("mean_difference", 0.03),
            ("worst_difference", 0.05),
            ("relative_difference", 0.25),
            ("p_value", 0.04620509),
        ];
        assert_near(&run_study(table, "process-difference t.csv --tolerance 0.2"), &expected, 1e-6);
    }
}

#[test]
fn capability_separates_within_and_overall_sigma() {
    let result = run_study(VALUES, "capability t.csv --lower -3 --upper 12");
    assert_near(
        &result,
        &[("cpk", 2.0 * 1.128 / 1.6), ("ppk", 2.0 / 2f64.sqrt()), ("pp", 2.5 / 2f64.sqrt())],
        1e-9,
    );
    assert!(run_study(VALUES, "stability t.csv --upper 12")["ppk"].is_null());
}

#[test]
fn counts_get_their_charts() {
    let table = "size,defectives\n100,10\n100,30\n100,20\n";
    for (chart, centre, sigma) in [
        ("p", 0.2, 0.04),
        ("np", 20.0, 4.0),
        ("c", 20.0, 20f64.sqrt()),
        ("u", 0.2, 0.002f64.sqrt()),
    ] {
        let result = run_study(table, &format!("production t.csv --chart {chart}"));
        assert_near(&result, &[("centre", centre), ("ucl", centre + 3.0 * sigma)], 1e-9);
    }
    assert_eq!(run_study(table, "production t.csv")["chart"]["kind"], "p");
}

#[test]
fn a_statistic_that_cannot_be_calculated_has_a_reason() {
    let huge = "value\n1e300\n-1e300\n1e300\n-1e300\n1e300\n";
    for (table, args, field, reason) in [
        (&*GAUGE.replace("5.19", ""), "grr t.csv", "grr", "cell D3 has no value"),
        (
            &GAUGE.replace("5.19", "n/a"),
            "grr t.csv --skip-missing",
            "grr",
            "unbalanced: part 2 by B has 1 value, but most have 2",
        ),
        (
            "part,trial,value\n1,1,1\n1,1,2\n",
            "grr t.csv",
            "grr",
            "cell C3 duplicates trial 1 of part 1",
        ),
        ("part,A1,A2\n1,1,1\n2,2,2\n", "grr t.csv", "grr", "values of each part are identical"),
        ("part,A1,A2\n1,1,2\n", "grr t.csv", "grr", "at least 2 parts"),
        ("part,A,B\n1,1,2\n2,3,5\n", "grr t.csv --method anova", "grr", "at least 2 trials"),
        ("value\n1\n2\n", "capability t.csv --upper 3", "ppk", "at least 5"),
        ("value\n1\n2\n\n3\n4\n5\n", "capability t.csv --upper 9", "ppk", "cell A4 has no value"),
        (VALUES, "capability t.csv", "ppk", "no limits"),
        (huge, "capability t.csv --upper 1", "ppk", "too large"),
        ("0.3\n0.3\n0.3\n", "bias t.csv --reference 0.1", "t", "do not vary"),
        (VALUES, "bias t.csv", "bias", "has no reference values"),
        ("ref,value\n1,1.1\n2,2.2\n3,3.3\n", "linearity t.csv", "slope_t", "do not vary"),
        (VALUES, "linearity t.csv --reference 3", "slope", "2 different reference values"),
        ("1\n2\n3\n", "process-difference t.csv", "mean_difference", "part 2 does not have"),
        ("defects\n1.5\n2\n", "production t.csv", "ucl", "1.5 is not a count"),
    ] {
        let folder = with_table(table);
        let result = first(folder.study(args));
        assert!(
            result[field].is_null()
                && result["reason"].as_str().is_some_and(|value| value.contains(reason)),
            "{args}: {result}"
        );
        let run = folder.run(&["study"].into_iter().chain(args.split(' ')).collect::<Vec<_>>());
        assert!(
            run.code == 1 && !run.out.contains("NaN") && !run.out.contains("inf"),
            "{}",
            run.out
        );
    }
}
