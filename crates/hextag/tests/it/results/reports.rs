use hextag_samples::{flange_b, flange_results};
use parquet::file::reader::SerializedFileReader;
use parquet::record::RowAccessor;

use super::*;

/// The exit code, and the page.
fn page(folder: &Folder, flags: &[&str]) -> (i32, String) {
    let run = folder.run(&[&["report", LEDGER, "-o", "r.html"], flags].concat());
    assert!(run.code < 2, "{}", run.err);
    (run.code, folder.read("r.html"))
}

fn tags_in(page: &str) -> Vec<&'static str> {
    PASSING_VALUES
        .iter()
        .map(|(tag, _)| *tag)
        .chain(["PC006"])
        .filter(|tag| page.contains(&format!(">{tag}<")))
        .collect()
}

#[test]
fn every_form_is_written_in_every_format_and_exits_by_the_verdict() {
    let folder = flange();
    folder.add_file("r.qif", &flange_results(1001..1003), &[]);
    for form in ["as9102", "ppap", "y14.45", "roa", "matrix"] {
        for (name, start) in [("r.xlsx", "PK"), ("r.pdf", "%PDF")] {
            folder.ok(&["report", LEDGER, "--form", form, "--serial", "1001", "-o", name]);
            assert!(std::fs::read(folder.path(name)).unwrap().starts_with(start.as_bytes()));
        }
        let (code, page) = page(&folder, &["--form", form, "--serial", "1002"]);
        assert_eq!((code, tags_in(&page).len()), (1, 11), "{form}");
    }
    assert!(folder.error(&["report", LEDGER, "-o", "r.pdf"]).contains("--serial"));
}

#[test]
fn a_partial_report_has_only_what_the_revision_changed() {
    let folder = flange();
    folder.add_rows(&passing_rows("1"));
    assert!(
        folder
            .error(&["report", LEDGER, "--partial", "-o", "r.html"])
            .contains("never been revised")
    );
    folder.write("b.qif", flange_b());
    folder.done(&["revise", LEDGER, "b.qif"]);
    folder.add_rows("2,PC002,88.05\n2,PC006,0.1\n");
    for flags in [&["--partial"][..], &["--since", "A"]] {
        let (code, page) = page(&folder, &[&["--serial", "2"], flags].concat());
        assert_eq!((code, tags_in(&page)), (0, vec!["PC002", "PC006"]));
        assert!(page.contains("1A3456, revision A"));
    }
    assert_eq!(page(&folder, &["--serial", "2"]).0, 1);
}

#[test]
fn basic_dimensions_are_an_option_and_the_users_data_is_text() {
    let folder = flange();
    folder.ok(&["add", LEDGER, "123.45 BASIC"]);
    let serial = "<b>1'); DROP TABLE measurements;--";
    folder.add_rows(&passing_rows(serial));
    folder
        .write("order.toml", "purchase_order = 'PO-<i>77'\n[[material]]\nname = 'Steel 1.4301'\n");
    let (code, plain) = page(&folder, &["--data", "order.toml"]);
    assert!(
        code == 0 && !plain.contains("123.45") && page(&folder, &["--basic"]).1.contains("123.45")
    );
    assert!(
        ["PO-&lt;i&gt;77", "Steel 1.4301", "&lt;b&gt;1"].iter().all(|text| plain.contains(text))
    );
    folder.write("order.toml", "\npurchase_ordr = 'x'\n");
    assert!(
        folder
            .error(&["report", LEDGER, "--data", "order.toml", "-o", "r.html"])
            .contains("order.toml:2")
    );
}

#[test]
fn what_is_saved_reads_back_the_same() {
    let folder = flange();
    folder.add_file("r.qif", &flange_results(1001..1004), &[]);
    let fields = [
        "serial", "lot", "tag", "uuid", "value", "unit", "bonus", "verdict", "time", "device",
        "operator",
    ];
    let before = lines(&folder.results()["measurements"], &fields);
    for name in ["saved.qif", "saved.csv", "saved.parquet"] {
        folder.done(&["results", "list", LEDGER, "-o", name]);
    }
    for name in ["saved.qif", "saved.csv"] {
        std::fs::remove_file(folder.path("m.results.db")).unwrap();
        folder.done(&["results", "add", LEDGER, name]);
        assert_eq!(lines(&folder.results()["measurements"], &fields), before, "{name}");
    }
    let file =
        SerializedFileReader::new(std::fs::File::open(folder.path("saved.parquet")).unwrap())
            .unwrap();
    let rows: Vec<_> = file
        .into_iter()
        .map(|row| row.unwrap())
        .map(|row| (row.get_string(2).unwrap().clone(), row.get_double(7).unwrap()))
        .collect();
    let tag_and_value = |measurement: &Value| {
        (
            measurement["tag"].as_str().unwrap().to_owned(),
            measurement["value"].as_str().unwrap().parse().unwrap(),
        )
    };
    assert_eq!(
        rows,
        list(&folder.results()["measurements"]).iter().map(tag_and_value).collect::<Vec<_>>()
    );
}

#[test]
fn a_blank_sheet_is_filled_in_and_read_back() {
    let folder = flange();
    folder.ok(&["results", "sheet", LEDGER, "--serial", "007", "-o", "sheet.csv"]);
    let blank = folder.read("sheet.csv");
    let mut rows: Vec<Vec<String>> = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .from_reader(blank.as_bytes())
        .deserialize()
        .map(Result::unwrap)
        .collect();
    let column =
        rows.iter().find_map(|row| row.iter().position(|cell| cell.ends_with("007"))).unwrap();
    for row in &mut rows {
        if let Some((_, value)) = PASSING_VALUES.iter().find(|(tag, _)| row[0] == *tag) {
            row[column] = (*value).to_owned();
        }
    }
    let filled: String = rows.iter().map(|row| row.join("\t") + "\n").collect();
    assert_eq!(
        lines(&folder.add_file("filled.txt", &filled, &[])["parts"], &["serial", "verdict"]),
        ["007 pass"]
    );
    assert!(folder.error(&["results", "sheet", LEDGER, "-o", "sheet.csv"]).contains("already"));
}

#[test]
fn no_report_omits_a_known_failure_or_a_part_number_mismatch() {
    let folder = flange();
    folder.add_rows(&(passing_rows("1") + "1,PC004,16.9\n"));
    folder.add_file(
        "other.csv",
        &format!("Part number,9Z999\n\nserial,tag,value\n{}", passing_rows("2")),
        &[],
    );
    let (unmatched, other_part) =
        (page(&folder, &["--serial", "1"]), page(&folder, &["--serial", "2"]));
    assert!(
        unmatched.0 == 1
            && unmatched.1.contains("matches no tag, and has failed")
            && other_part.1.contains("9Z999")
    );

    folder.write("b.qif", flange_b());
    folder.done(&["revise", LEDGER, "b.qif"]);
    folder.add_rows("3,PC001,0.5\n3,PC002,88.05\n3,PC006,0.1\n");
    let (code, partial) = page(&folder, &["--serial", "3", "--partial"]);
    assert_eq!((code, tags_in(&partial)), (1, vec!["PC001", "PC002", "PC006"]));
}
