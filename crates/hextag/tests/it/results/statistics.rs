use hextag_samples::{flange_b, flange_results};

use super::*;

fn series(folder: &Folder, flags: &[&str]) -> Vec<Value> {
    list(&folder.json(&[&["stats", LEDGER], flags].concat())["instances"]).to_vec()
}

#[track_caller]
fn assert_near(actual: &Value, expected: f64) {
    assert!(
        (actual.as_f64().unwrap() - expected).abs() <= 1e-11 * expected.abs(),
        "{actual} is not {expected}"
    );
}

fn rows(tag: &str, values: &[&str]) -> String {
    (1..).zip(values).map(|(serial, value)| format!("{serial},{tag},{value}\n")).collect()
}

/// Five evenly spaced values have a deviation of √2.5 steps, and a moving range of one step.
#[test]
fn each_instance_has_its_own_indices_and_a_zone_is_one_sided() {
    let folder = flange();
    let holes = rows("PC004.1", &["16.02", "16.04", "16.06", "16.08", "16.1"])
        + &rows("PC004.2", &["16.2"; 5]);
    folder.add_rows(&(holes + &rows("PC001", &["0.01", "0.02", "0.03", "0.04", "0.05"])));
    let ([flatness, hole, constant], steps) =
        (<[Value; 3]>::try_from(series(&folder, &[])).unwrap(), 2.5_f64.sqrt());
    for (field, expected) in [
        ("mean", 16.06),
        ("std_dev", 0.02 * steps),
        ("pp", 0.4 / 0.12 / steps),
        ("ppk", 0.16 / 0.06 / steps),
        ("cp", 0.4 / 0.12 * 1.128),
        ("cpk", 0.16 / 0.06 * 1.128),
    ] {
        assert_near(&hole[field], expected);
    }
    assert_near(&flatness["ppk"], 0.09 / 0.03 / steps);
    assert!(
        [&flatness["pp"], &flatness["cp"], &constant["ppk"]].iter().all(|index| index.is_null())
    );
    assert!(
        constant["std_dev"] == 0.0
            && constant["reasons"]["ppk"].as_str().unwrap().contains("do not vary")
    );
    assert_eq!(
        lines(&series(&folder, &["--pool", "--tag", "PC004"]).into(), &["tag", "n", "features"]),
        [r#"PC004 10 ["Hole 1","Hole 2"]"#]
    );
}

#[test]
fn with_bonus_the_index_uses_the_fraction_of_the_tolerance() {
    let folder = flange();
    // The zones are 1.5, 1.6, 1.7, 1.8 and 1.4, and the fractions 0.1 to 0.5.
    folder.add_rows(
        &(rows("PC004.1", &["16", "16.1", "16.2", "16.3", "15.9"])
            + &rows("PC005.1", &["0.15", "0.32", "0.51", "0.72", "0.7"])),
    );
    let position = &series(&folder, &["--tag", "PC005.1"])[0];
    assert_near(&position["ppk"], 0.7 / 0.3 / 2.5_f64.sqrt());
    assert_near(&position["mean"], 0.48);
}

#[test]
fn a_large_value_with_a_tiny_spread_keeps_its_digits() {
    let folder = flange();
    folder.ok(&["add", LEDGER, "1000000 ±0.01", "--tag", "PC010"]);
    folder.add_rows(&rows(
        "PC010",
        &["1000000.001", "1000000.002", "1000000.003", "1000000.004", "1000000.005"],
    ));
    assert_near(&series(&folder, &[])[0]["std_dev"], 0.001 * 2.5_f64.sqrt());
}

#[test]
fn quick_and_full_judging_give_the_same_series() {
    let folder = flange();
    folder.add_file("r.qif", &flange_results(1001..1061), &[]);
    let results = folder.results();
    for instance in series(&folder, &[]) {
        let measurements =
            list(&results["measurements"]).iter().filter(|row| row["tag"] == instance["tag"]);
        let number =
            |row: &Value, field: &str| row[field].as_str().unwrap().parse::<f64>().unwrap();
        let values: Vec<_> = measurements
            .clone()
            .map(|row| {
                number(row, "value")
                    / if row["bonus"].is_null() { 1.0 } else { number(row, "upper") }
            })
            .collect();
        assert_near(&instance["centre"], values.iter().sum::<f64>() / 60.0);
        assert_eq!(
            [&instance["n"], &instance["failed"]],
            [60, measurements.filter(|row| row["verdict"] == "fail").count()]
        );
    }
}

#[test]
fn a_new_tolerance_splits_a_series_and_filters_narrow_it() {
    let folder = flange();
    let headings = "serial,lot,date,PC001,PC002\n";
    folder.add_file("a.csv", &format!("{headings}1,L1,2026-03-01,0.01,88.01\n2,L1,2026-03-02,0.02,88.02\n3,L2,2026-03-03,0.03,88.03\n"), &[]);
    folder.write("b.qif", flange_b());
    folder.done(&["revise", LEDGER, "b.qif"]);
    folder.add_file("b.csv", &format!("{headings}4,L2,2026-03-04,0.04,88.04\n"), &[]);
    let counts = |flags: &[&str]| lines(&series(&folder, flags).into(), &["tag", "n", "current"]);
    assert_eq!(counts(&[]), ["PC001 4 true", "PC002 3 false", "PC002 1 true"]);
    assert_eq!(counts(&["--lot", "L1"]), ["PC001 2 true", "PC002 2 false"]);
    assert_eq!(counts(&["--revision", "B"]), ["PC001 1 true", "PC002 1 true"]);
    assert_eq!(
        counts(&["--from", "2026-03-02", "--to", "2026-03-03"]),
        ["PC001 2 true", "PC002 2 false"]
    );
    assert!(folder.error(&["stats", LEDGER, "--lot", "L9"]).contains("no stored measurement"));
}

#[test]
fn superseded_values_are_skipped_and_an_exclusion_keeps_its_reason() {
    let folder = flange();
    folder.add_rows(
        &(rows("PC001", &["0.01", "0.5", "0.9"]) + &rows("PC002", &["88.01", "88.02", "88.03"])),
    );
    folder.add_file("again.csv", "serial,tag,value\n2,PC001,0.03\n", &[]);
    folder.ok(&[
        "results",
        "exclude",
        LEDGER,
        "PC001",
        "--serial",
        "3",
        "--reason",
        "swarf under the part",
    ]);
    let actual = series(&folder, &[]);
    assert_eq!(lines(&actual.clone().into(), &["n", "total", "failed"]), ["2 3 0", "3 3 0"]);
    assert_near(&actual[0]["mean"], 0.02);
    assert_eq!(
        lines(&actual[0]["excluded"], &["serial", "value", "reason"]),
        ["3 0.9 swarf under the part"]
    );
    assert_eq!(folder.results()["parts"][2]["verdict"], "fail");
    folder.ok(&["results", "exclude", LEDGER, "PC001", "--serial", "3", "--undo"]);
    assert_eq!(lines(&series(&folder, &[]).into(), &["n", "above"]), ["3 1", "3 0"]);
}

#[test]
fn passes_and_fails_have_a_p_chart_by_lot_and_parts_a_chart_of_defects() {
    let folder = flange();
    let row = |serial: u32| {
        format!(
            "{serial},L{},{},{}\n",
            serial / 4,
            if serial < 2 { "NOK" } else { "OK" },
            if serial == 0 { 89 } else { 88 }
        )
    };
    folder.add_file(
        "a.csv",
        &format!("serial,lot,PC001,PC002\n{}", (0..8).map(row).collect::<String>()),
        &[],
    );
    let gage = &series(&folder, &[])[0];
    assert_eq!(
        [&gage["chart"]["kind"], &gage["failed"], &gage["ppk"]],
        [&"p".into(), &2.into(), &Value::Null]
    );
    assert_near(&gage["chart"]["ucl"], 0.25 + 3.0 * (0.25 * 0.75 / 4.0_f64).sqrt());
    assert_near(
        &folder.json(&["stats", LEDGER, "--chart", "u"])["chart_of_parts"]["centre"],
        3.0 / 8.0,
    );
}

#[test]
fn interleaved_lots_are_one_subgroup_each_and_leftover_values_are_reported() {
    let folder = flange();
    let row = |serial: u32| format!("{serial},L{},0.0{serial}\n", serial % 2);
    folder.add_file(
        "a.csv",
        &format!("serial,lot,PC001\n{}", (1..=7).map(row).collect::<String>()),
        &[],
    );
    // The ranges are 0.06 of four values, and 0.04 of three.
    assert_near(
        &series(&folder, &["--subgroup", "lot"])[0]["sigma_within"],
        (0.06 / 2.059 + 0.04 / 1.693) / 2.0,
    );
    assert!(
        series(&folder, &["--subgroup", "3"])[0]["cautions"]
            .to_string()
            .contains("1 not charted (in no subgroup)")
    );
}

#[test]
fn no_lot_or_first_article_is_accepted_over_what_may_have_failed() {
    let lot = |folder: &Folder, size: &str, plan: &str| {
        folder.run(&["lot", LEDGER, "--lot", "L1", "--lot-size", size, "--default", plan]).code
    };
    let add = |folder: &Folder, name: &str, rows: String, lot: &str| {
        folder.add_file(name, &format!("serial,tag,value\n{rows}"), &["--lot", lot])
    };
    let folder = flange();
    add(&folder, "a.csv", passing_rows("s1") + &passing_rows("s2"), "L1");
    add(&folder, "b.csv", passing_rows("S1").replace("0.05", "0.06"), "L1");
    assert_eq!([lot(&folder, "2", "100%"), lot(&folder, "3", "100%")], [0, 1]);
    // Only datum shift could bring 1.7 within 1.6.
    add(&folder, "c.csv", passing_rows("s3").replace("PC005.1,0.4", "PC005.1,1.7"), "L1");
    assert_eq!([lot(&folder, "50", "LAS:2,1"), lot(&folder, "50", "LAS:2,0")], [0, 1]);
    add(&folder, "d.csv", passing_rows("s1"), "L2");
    folder.add_rows("s1,PC001,0.5\n");
    assert_eq!(lot(&folder, "50", "LAS:2,1"), 1);

    let folder = flange();
    folder.add_rows(&(passing_rows("1") + &passing_rows("2").replace("0.05", "0.5")));
    folder.ok(&["results", "exclude", LEDGER, "--serial", "2", "--reason", "set-up part"]);
    assert_eq!(folder.run(&["study", "first-article", LEDGER]).code, 1);
}

#[test]
fn a_studys_table_loses_no_column_or_row_and_pools_no_features() {
    let folder = Folder::new();
    for table in [
        "part,bore,size\n1,9,5\n",
        "characteristic,lower,upper,value\nBore,8,17,9\nTotal,8,17,5\n",
        "value,excluded\n9,nein\n5,nein\n",
    ] {
        folder.write("t.csv", table);
        assert_eq!(
            folder.run(&["study", "first-article", "t.csv", "--lower", "8", "--upper", "17"]).code,
            1,
            "{table}"
        );
    }
    folder.write(
        "t.csv",
        "tag,feature,value\nPC4,Hole 1,1\nPC4,Hole 2,5\nPC4,Hole 1,2\nPC4,Hole 2,6\n",
    );
    let output = folder.run(&["study", "simple", "t.csv"]).out;
    assert!(output.contains("PC4 Hole 1") && output.contains("PC4 Hole 2"), "{output}");
}
