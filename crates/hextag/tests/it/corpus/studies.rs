//! Published studies, third-party study plans, and schema validity.

use serde_json::Value;

use super::{assert_valid, corpus, files};
use crate::studies::{GAUGE, LINE, PAIRS, VALUES, assert_near, first, stored, with_table};
use crate::support::*;

fn text(name: &str) -> String {
    std::fs::read_to_string(corpus().join("stats").join(name)).unwrap()
}

fn run_study(name: &str, words: &str) -> Value {
    first(with_table(&text(name)).study(words))
}

/// Compares each pair in `fields`: a field of `found` and a field of `key`.
#[track_caller]
fn assert_matches_key(
    found: &Value,
    key: &Value,
    fields: &[(&str, &str)],
    relative_tolerance: f64,
) {
    let expected = |(ours, theirs): &(_, &str)| {
        (*ours, key.pointer(&format!("/{theirs}")).unwrap().as_f64().unwrap())
    };
    assert_near(found, &fields.iter().map(expected).collect::<Vec<_>>(), relative_tolerance);
}

#[test]
#[ignore = "needs the corpus"]
fn the_aiag_gauge_study_by_both_methods() {
    let key: Value = serde_json::from_str(&text("textbook_expected.json")).unwrap();
    let both =
        [("ev", "EV"), ("av", "AV"), ("grr", "GRR"), ("pv", "PV"), ("tv", "TV"), ("ndc", "ndc")];
    let ranges = run_study("aiag_msa4_grr.csv", "grr t.csv --method average-range");
    let shares = [
        ("ev_percent", "pct_EV"),
        ("av_percent", "pct_AV"),
        ("grr_percent", "pct_GRR"),
        ("pv_percent", "pct_PV"),
    ];
    assert_matches_key(&ranges, &key["aiag_average_range"], &[&both[..], &shares].concat(), 5e-4);
    let anova = run_study("aiag_msa4_grr.csv", "grr t.csv --method anova");
    let table = [
        ("anova/appraiser/ss", "SS_appraiser"),
        ("anova/part/ss", "SS_part"),
        ("anova/interaction/ss", "SS_interaction"),
        ("anova/equipment/ss", "SS_equipment"),
        ("anova/total/ss", "SS_total"),
        ("anova/appraiser/f", "F_appraiser"),
        ("anova/part/f", "F_part"),
        ("anova/interaction/f", "F_interaction"),
    ];
    assert_matches_key(&anova, &key["aiag_anova"], &[&both[..], &table].concat(), 1e-3);
    assert_eq!(anova["anova"]["interaction_pooled"], true);
}

#[test]
#[ignore = "needs the corpus"]
fn the_piston_rings_and_the_individuals_chart() {
    let rings = run_study(
        "pistonrings.txt",
        "capability t.csv --where trial=TRUE --lower 73.95 --upper 74.05",
    );
    let key = serde_json::from_str(&text("pistonrings_expected.json")).unwrap();
    assert_matches_key(
        &rings,
        &key,
        &[
            ("n", "n"),
            ("centre", "center"),
            ("sigma_within", "sigma"),
            ("lcl", "xbar_limits/0"),
            ("ucl", "xbar_limits/1"),
        ],
        1e-7,
    );
    assert_matches_key(
        &rings,
        &key,
        &[("cp", "Cp/0"), ("cpk", "Cp_k/0"), ("cpm", "Cpm/0"), ("intervals/cpk/0", "Cp_k/1")],
        4e-4,
    );
    let key: Value = serde_json::from_str(&text("textbook_expected.json")).unwrap();
    let chart = run_study("nist_6322_individuals.csv", "stability t.csv");
    assert_matches_key(
        &chart,
        &key["nist_6322"],
        &[("mean", "mean"), ("mean_range", "MRbar"), ("ucl", "UCL"), ("lcl", "LCL")],
        2e-5,
    );
}

/// The figures are those of statsmodels, and of the charts' formulas in pandas.
#[test]
#[ignore = "needs the corpus"]
fn linearity_and_counts() {
    let expected = [
        ("slope", -0.13166667),
        ("intercept", 0.73666667),
        ("slope_t", -12.042559),
        ("intercept_t", 10.157519),
        ("r_squared", 0.7143184),
        ("lack_of_fit_p", 0.3579478),
    ];
    assert_near(&run_study("msaLinearity.csv", "linearity t.csv"), &expected, 1e-6);
    let circuit = run_study("circuit.txt", "production t.csv --chart c --where trial=TRUE");
    assert_near(
        &circuit,
        &[("centre", 19.846154), ("lcl", 6.481447), ("ucl", 33.21086), ("out_of_control", 2.0)],
        1e-6,
    );
    let juice = run_study("orangejuice.txt", "production t.csv --chart p --where trial=TRUE");
    assert_near(
        &juice,
        &[("centre", 0.2313333), ("lcl", 0.05242755), ("ucl", 0.4102391), ("out_of_control", 2.0)],
        1e-6,
    );
}

#[test]
#[ignore = "needs the corpus"]
fn the_plans_of_qif_2_are_applied() {
    let mut applied = 0;
    for path in files(&corpus().join("qif"), "qif")
        .iter()
        .filter(|path| path.to_string_lossy().contains("mitutoyo_statistics"))
    {
        let plan = std::fs::read_to_string(path).unwrap();
        for (element, table, words, criterion) in [
            ("<CapabilityStudyPlan", VALUES, "capability t.csv --upper 6", "Cpk at least 1.33"),
            ("<ProductionStudyPlan", VALUES, "production t.csv --upper 6", "Cpk at least 1.33"),
            ("<GageRandRStudyPlan", GAUGE, "grr t.csv", "Parts at least 5"),
        ] {
            if plan.contains(element) {
                let folder = with_table(table);
                folder.write("p.qif", &plan);
                let study = folder.study(&format!("{words} --plan p.qif"));
                let failed =
                    |result: &Value| result["criterion"] == criterion && result["status"] == "fail";
                assert!(list(&study["criteria"]).iter().any(failed), "{}: {study}", path.display());
                applied += 1;
            }
        }
    }
    assert_eq!(applied, 8);
}

#[test]
#[ignore = "needs the corpus"]
fn every_kind_of_study_is_valid_qif() {
    let (folder, mut written) = (stored::gauged(), Vec::new());
    let gaps = "subgroup,angle (deg),excluded\n1,1e-30,\n1,,\n1,2,\n2,3e30,<dirt>\n2,3,\n2,4,\n";
    let mut sources = vec!["m.hextag.json".to_owned()];
    for (index, table) in
        [GAUGE, LINE, PAIRS, VALUES, gaps, "size,defects\n5,1\n6,3\n", "value\nn/a\n"]
            .into_iter()
            .enumerate()
    {
        folder.write(&format!("{index}.csv"), table);
        sources.push(format!(
            "{index}.csv --lower 0 --upper 4 --skip-missing{}",
            if index % 2 == 0 { "" } else { " --unit in" }
        ));
    }
    for kind in
        "simple first-article capability production process-difference grr bias linearity stability"
            .split(' ')
    {
        for source in &sources {
            let name = format!("{kind}-{}.qif", written.len());
            let reference = match source.as_bytes()[0] {
                b'3' if kind == "bias" => " --reference 2",
                b'5' => " --column defects",
                _ => "",
            };
            folder.study(&format!("{kind} {source}{reference} -o {name}"));
            written.push(folder.path(&name));
        }
    }
    assert_valid("3.0", &written);
}
