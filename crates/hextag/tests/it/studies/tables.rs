//! The forms that a study's table may have.

use super::*;

#[test]
fn every_table_layout_gives_the_same_gage_study() {
    let rows: Vec<Vec<_>> = GAUGE.lines().skip(1).map(|line| line.split(',').collect()).collect();
    let trials = [("A", 1), ("A", 2), ("B", 1), ("B", 2)];
    let (mut long, mut by_trial, mut sheet) = (
        String::from("Sample Operator Trial Measurement\n"),
        String::from("Gauge 7;;;\nPart;Appraiser;Trial 1;Trial 2\n"),
        String::from("Appraiser,Trial,1,2,3,4,Average\n"),
    );
    for (index, (appraiser, trial)) in trials.into_iter().enumerate() {
        let values: Vec<_> = rows.iter().map(|row| row[index + 1]).collect();
        sheet += &format!(
            "{},{trial},{},5\n",
            if trial == 1 { appraiser } else { "" },
            values.join(",")
        );
        for row in &rows {
            long += &format!(" {}  {appraiser} {trial} {}\n", row[0], row[index + 1]);
            if trial == 1 {
                by_trial +=
                    &format!("{};{appraiser};{};{}\n", row[0], row[index + 1], row[index + 2])
                        .replace('.', ",");
            }
        }
    }
    sheet += ",Range,1,1,1,1,1\n";
    let long_headings =
        GAUGE.replace("A1,A2,B1,B2", "Op 1 Trial 1,Op 1 Trial 2,Op 2 Trial 1,Op 2 Trial 2");
    for table in [long, by_trial, sheet, long_headings] {
        assert_near(
            &run_study(&table, "grr t.csv"),
            &[("grr", 0.04987484), ("pv", 0.21727479)],
            1e-6,
        );
    }
}

#[test]
fn subgroups_come_from_a_column_a_row_or_the_option() {
    for (table, flag) in [
        ("subgroup,bore\n1,1\n2,2\n1,3\n2,5\n3,4\n3,3\n", ""),
        ("sample,x1,x2\n1,1,3\n2,2,5\n3,4,3\n", ""),
        ("1 3\n2 5\n4 3\n", ""),
        (VALUES, " --subgroup 2"),
    ] {
        // The ranges are 2, 3 and 1.
        assert_near(
            &run_study(table, &format!("production t.csv{flag}")),
            &[("sigma_within", 2.0 / 1.128), ("subgroups", 3.0)],
            1e-9,
        );
    }
}

#[test]
fn named_columns_are_never_pooled() {
    let folder = with_table("serial,shift,bore 1 (mm),bore 2 (mm)\n1,a,1,10\n2,a,2,20\n3,b,6,60\n");
    assert_eq!(texts(&folder.study("simple t.csv")["characteristics"], "unit"), ["mm", "mm"]);
    assert_near(
        &first(folder.study("simple t.csv --column 4 --where shift=a")),
        &[("mean", 15.0)],
        0.0,
    );
}

#[test]
fn row_numbers_are_not_values() {
    for table in ["\"\",\"x\"\n\"1\",1.5\n\"2\",3.5\n", "observation,bore\n1,1.5\n2,3.5\n"] {
        assert_near(&run_study(table, "simple t.csv"), &[("mean", 2.5), ("n", 2.0)], 0.0);
    }
}

#[test]
fn a_workbook_reads_as_its_text_does() {
    let (folder, mut workbook) = (Folder::new(), rust_xlsxwriter::Workbook::new());
    workbook.add_worksheet().write(0, 0, "Cover").unwrap();
    let sheet = workbook.add_worksheet();
    for (row, line) in (1..).zip(GAUGE.lines()) {
        for (column, text) in (1..).zip(line.split(',')) {
            match text.parse::<f64>() {
                Ok(number) => sheet.write(row, column, number).unwrap(),
                Err(_) => sheet.write(row, column, text).unwrap(),
            };
        }
    }
    folder.write("t.xlsx", workbook.save_to_buffer().unwrap());
    assert_near(&first(folder.study("grr t.xlsx")), &[("grr", 0.04987484)], 1e-6);
}

#[test]
fn a_comma_is_a_decimal_mark_only_where_unambiguous() {
    assert_near(&run_study("Wert\n1,5\n2,5\n", "simple t.csv"), &[("mean", 2.0)], 0.0);
    assert_near(
        &run_study("1,500\n2,500\n", "simple t.csv --decimal comma"),
        &[("mean", 2.0)],
        0.0,
    );
}

#[test]
fn an_unreadable_table_is_refused_with_its_location() {
    for (table, flags, cause) in [
        ("value\n1\nabc\n", &[][..], "cell A3: `abc` is not a number"),
        ("value\n1\n1e400\n", &[], "cell A3: `1e400` is too large"),
        ("part,value\n1,2,5\n", &[], "cell C2: `5` is to the right of the last heading"),
        ("1,5\n2,5\n", &[], "--decimal"),
        ("usl,value\n3,1.5\n4,1.5\n", &[], "cell A3: `4` differs"),
        ("", &[], "empty"),
        ("value\n", &[], "no values"),
        (VALUES, &["--column", "bore"], "there is no column `bore`"),
        (VALUES, &["--lower", "2", "--upper", "1"], "not below"),
        (VALUES, &["--lot", "L1"], "apply only to a ledger"),
    ] {
        let error = with_table(table).error(&[&["study", "simple", "t.csv"], flags].concat());
        assert!(error.contains(cause), "{error}");
    }
}
