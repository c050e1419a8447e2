//! A plan's criteria, and the QIF that a study writes.

use super::*;

/// Runs a study with a plan. Returns its status, and its criteria's reasons followed by its notes.
fn judge(table: &str, args: &str, kind: &str, content: &str) -> (String, String) {
    let folder = with_table(table);
    let plan = format!(
        "<QIFDocument xmlns=\"http://qifstandards.org/xsd/qif3\"><Statistics><StatisticalStudyPlans n=\"1\">\
         <{kind}StudyPlan id=\"1\">{content}</{kind}StudyPlan></StatisticalStudyPlans></Statistics></QIFDocument>"
    );
    folder.write("p.qif", plan);
    let run = folder.run(
        &["study", "--plan", "p.qif", "--format", "json"]
            .into_iter()
            .chain(args.split(' '))
            .collect::<Vec<_>>(),
    );
    if run.code == 2 {
        return ("refused".to_owned(), run.err);
    }
    let study: Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(run.code == 0, study["status"] == "pass", "{study}");
    (
        study["status"].as_str().unwrap().to_owned(),
        texts(&study["criteria"], "reason").join("; ") + &study["notes"].to_string(),
    )
}

#[track_caller]
fn assert_outcome((status, reason): (String, String), expected: &str, message: &str) {
    assert!(status == expected && reason.contains(message), "{status}: {reason}");
}

#[test]
fn a_threshold_has_exceptions_and_an_extreme() {
    // With an upper limit of 12, Ppk is 9 / 3√2 = 2.1213 for `a`, and 6 / 6√2 = 0.70711 for `b`.
    let table = "a,b\n1,2\n3,6\n2,4\n5,10\n4,8\n3,6\n";
    let half = "<NumberAllowedExceptions><Fraction>0.5</Fraction></NumberAllowedExceptions>";
    let judge = |samples, rest: &str| {
        let plan = format!(
            "<NumberOfSamples>{samples}</NumberOfSamples><PpkThreshold><Limit>1.33</Limit>{rest}</PpkThreshold>"
        );
        judge(table, "capability t.csv --upper 12", "Capability", &plan)
    };
    assert_outcome(judge(6, ""), "fail", "b has 0.70711");
    assert_outcome(judge(6, half), "pass", "1 of 2 may miss the limit");
    assert_outcome(judge(7, half), "fail", "a has 6");
    assert_outcome(
        judge(6, &format!("{half}<ExtremeLimit>1</ExtremeLimit>")),
        "fail",
        "extreme limit of 1",
    );
}

#[test]
fn control_methods_come_from_the_plan() {
    let out_of = |name, n| {
        format!("<{name}><Numerator>{n}</Numerator><Denominator>{n}</Denominator></{name}>")
    };
    let limit = |name, n| format!("<{name}><Limit>{n}</Limit></{name}>");
    // About a mean of 4.25: three rise, six are below, then four alternate below and above.
    let table = "1\n2\n3\n2\n3\n2\n9\n3\n9\n8.5\n";
    for (method, status) in [
        (limit("TrendGrouping", 3), "fail"),
        (limit("TrendGrouping", 4), "pass"),
        (limit("SkewGrouping", 6), "fail"),
        (limit("SkewGrouping", 7), "pass"),
        (limit("NumOutOfTolerance", 3), "fail"),
        (limit("NumOutOfTolerance", 4), "pass"),
        (out_of("Oscillation", 4), "fail"),
        (out_of("Oscillation", 5), "pass"),
        (limit("CpThreshold", 1), "undecided"),
    ] {
        let plan = format!(
            "<ControlMethods n=\"1\"><ControlMethod id=\"2\">{method}</ControlMethod></ControlMethods>"
        );
        assert_eq!(
            judge(table, "production t.csv --upper 8", "Production", &plan).0,
            status,
            "{method}"
        );
    }
}

#[test]
fn a_gages_limits_have_units() {
    let plan = "<MaximumAbsoluteTotalRandR n=\"1\"><LinearCriterion linearUnit=\"mm\"><Limit>0.06</Limit></LinearCriterion></MaximumAbsoluteTotalRandR>";
    assert_outcome(judge(GAUGE, "grr t.csv --unit mm", "GageRandR", plan), "pass", "0.049875");
    assert_outcome(judge(GAUGE, "grr t.csv --unit in", "GageRandR", plan), "fail", "1.2668");
    assert_outcome(judge(GAUGE, "grr t.csv", "GageRandR", plan), "undecided", "--unit");
    let plan = "<MaximumRelativeTotalRandR><Limit>0.1</Limit></MaximumRelativeTotalRandR><MeasurementDeviceIds/>";
    assert_outcome(judge(GAUGE, "grr t.csv --tolerance 2", "GageRandR", plan), "fail", "14.962");
    assert_outcome(
        judge(GAUGE, "grr t.csv --tolerance 4", "GageRandR", plan),
        "pass",
        "<MeasurementDeviceIds> on line 1: it is not applied",
    );
}

#[test]
fn a_first_article_may_have_some_slightly_out() {
    let table = "characteristic,lsl,usl,value\na,1,2,2\nb,1,2,2.1\n";
    let plan = |ratio, maximum| {
        format!("<InSpecRatio>{ratio}</InSpecRatio><RelativeMaximum>{maximum}</RelativeMaximum>")
    };
    for (ratio, maximum, status) in [(0.5, 0.6, "pass"), (0.51, 0.6, "fail"), (0.5, 0.55, "fail")] {
        assert_eq!(
            judge(table, "first-article t.csv", "FirstArticle", &plan(ratio, maximum)).0,
            status
        );
    }
    assert_eq!(with_table(table).study("first-article t.csv")["status"], "fail");
}

#[test]
fn a_plan_that_does_not_fit_is_refused() {
    assert_outcome(judge(VALUES, "bias t.csv", "Simple", ""), "refused", "for a simple study");
    assert_outcome(
        judge(VALUES, "simple t.csv", "Simple", "<NumberOfSamples>x</NumberOfSamples>"),
        "refused",
        "p.qif:1",
    );
    assert_outcome(
        judge(VALUES, "simple t.csv --subgroup 2", "Simple", "<SubgroupSize>3</SubgroupSize>"),
        "refused",
        "differs",
    );
}

#[test]
fn qif_lists_exclusions_and_omits_missing_statistics() {
    let folder = with_table("value,excluded\n1,\n99,dirt & chips\n3,\n");
    folder.study("simple t.csv --upper 5 -o s.qif");
    let qif: String = folder.read("s.qif").lines().map(str::trim).collect();
    for part in [
        "<Values>1 99 3</Values>",
        "<Index>2</Index>",
        "dirt &amp; chips",
        "<Average><Value>2</Value>",
        "<EffectiveNumber><Value>2</Value>",
    ] {
        assert!(qif.contains(part), "{part}: {qif}");
    }
    assert!(!qif.contains("<Ppk>"));
}
