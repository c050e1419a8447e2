use std::fs;
use std::path::PathBuf;

use crate::{read, read_error};

fn corpus(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("HEXTAG_CORPUS").expect("HEXTAG_CORPUS is not set")).join(path)
}

#[test]
#[ignore = "needs the corpus"]
fn every_qdas_value_is_a_reading() {
    let files: Vec<_> =
        fs::read_dir(corpus("tables/qdas")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(files.len() >= 12);
    for path in files {
        let bytes = fs::read(&path).unwrap();
        let count = |line: &str| match line.get(..5) {
            Some("K0001" | "K0021") => 1,
            _ if line.starts_with(|c: char| c.is_ascii_digit()) => line.split('\u{F}').count(),
            _ => 0,
        };
        let expected: usize = String::from_utf8_lossy(&bytes).lines().map(count).sum();
        if expected == 0 {
            assert!(read_error(&bytes).holds_no_results, "{path:?}");
        } else {
            let actual: usize = read(&bytes)
                .inspections
                .iter()
                .map(|inspection| inspection.measurements.len())
                .sum();
            assert_eq!(actual, expected, "{path:?}");
        }
    }
}

/// The workbooks print each row's number of samples and its mean, to three places.
#[test]
#[ignore = "needs the corpus"]
fn checkmate_workbooks_give_single_measurements() {
    for (name, parts, instances, first_mean) in [
        ("plate_Origin_Nikon_Touch_MultiSPC-1", 20, 31, 0.073),
        ("box_Origin_Nikon_Touch_MultiSPC-0", 19, 47, 0.007),
    ] {
        let results =
            read(fs::read(corpus(&format!("tables/nist_mtc_crada_{name}.xlsx"))).unwrap());
        assert_eq!((results.inspections.len(), results.items.len()), (parts, instances));
        assert!(
            results.inspections.iter().all(|inspection| inspection.measurements.len() == instances)
        );
        assert!(
            results
                .items
                .iter()
                .all(|subject| subject.features.len() == 1 && subject.names.len() == 1)
        );
        let first_values = results
            .inspections
            .iter()
            .map(|inspection| inspection.measurements[0].value.as_ref().unwrap().to_f64());
        assert!((first_values.sum::<f64>() / parts as f64 - first_mean).abs() < 0.001);
    }
}
