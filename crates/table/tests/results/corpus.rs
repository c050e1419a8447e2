use std::fs;
use std::path::PathBuf;

use crate::read;

fn corpus(path: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("HEXTAG_CORPUS").expect("HEXTAG_CORPUS is not set")).join(path)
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
        assert!(results.items.iter().all(|item| item.features.len() == 1 && item.names.len() == 1));
        let first_values = results
            .inspections
            .iter()
            .map(|inspection| inspection.measurements[0].value.as_ref().unwrap().to_f64());
        assert!((first_values.sum::<f64>() / parts as f64 - first_mean).abs() < 0.001);
    }
}
