//! What the rules find in NIST's test models with the default settings. The explanations are a
//! language model's reading of each file's text and of NIST's drawing.

use std::path::PathBuf;

use crate::support::*;

const FOLDERS: [&str; 5] =
    ["qif/2.0", "qif/3.0/NISTmodels", "qif/3.0/more", "step/nist", "step/nist-older"];

const CTC_05: &str = "nist_ctc_05_asme1_ap242-e1.stp";
/// The file, the rule and the offending value.
const EXPECTED_FINDINGS: &[(&str, &str, &str)] = &[
    // The QIF 2.0 file and its 3.0 copy have the drawing's 60° as a bare 60, and no unit of angle.
    // So it is 60 radians, on two faces that are 120° apart.
    ("nist_ctc_01_asme1_ct5210_rd.QIF", "no-unit", "angle"),
    ("nist_ctc_01_asme1_ct5210_rd.QIF", "dimension-conflict", "2.09439510239 rad"),
    ("nist_ctc_01_asme1_ct5210_rd.QIF", "no-unit", "angle"),
    ("nist_ctc_01_asme1_ct5210_rd.QIF", "dimension-conflict", "2.094 rad"),
    // Its exporter cites ISO 16792 (#1170), so it alone is held to the documentation rules.
    // The hatching of two datum target areas is associated with nothing, not even its target.
    (CTC_05, "untied", "#287"),
    (CTC_05, "untied", "#288"),
    (CTC_05, "identifier", "NIST PMI CTC 05 ASME1"),
    // Its header is blank but for a name and a time, and it has no approval, person or
    // organization.
    (CTC_05, "management-data", "revision history"),
    (CTC_05, "management-data", "application and version"),
    (CTC_05, "management-data", "legal owner"),
    (CTC_05, "management-data", "originator"),
    (CTC_05, "management-data", "approval"),
    (CTC_05, "management-data", "approval date"),
    (CTC_05, "no-classification-code", ""),
    // The drawing's counterbore depths, .50 and .56. Each is written as a distance between the
    // floors of two counterbores, which are coplanar, and not from the face that they are cut in.
    ("nist_ftc_06_asme1_ap242-e2.stp", "dimension-conflict", "0 in"),
    ("nist_ftc_06_asme1_ap242-e2.stp", "dimension-conflict", "0 in"),
    // The drawing and the faces have 1.93. The dimension has 1.925 to two places, which is not the
    // model's value, and which a reader that rounds a half to even takes as 1.92.
    ("nist_ftc_11_asme1_ap242-e2.stp", "size-conflict", "1.93 mm"),
];

#[test]
#[ignore = "needs the corpus"]
fn the_nist_models_have_only_these_faults() {
    let corpus = PathBuf::from(
        std::env::var_os("HEXTAG_CORPUS").expect("HEXTAG_CORPUS must name the corpus"),
    );
    let mut reported_findings = Vec::new();
    for folder in FOLDERS {
        let entries = std::fs::read_dir(corpus.join(folder)).expect(folder);
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        for name in names.into_iter().filter(|name| name.starts_with("nist_")) {
            let bytes = std::fs::read(corpus.join(folder).join(&name)).unwrap();
            for finding in findings(&String::from_utf8_lossy(&bytes), "iso16792/") {
                let rule = finding.code.trim_start_matches("iso16792/");
                reported_findings.push((name.clone(), rule, finding.value.unwrap_or_default()));
            }
        }
    }
    let reported_findings: Vec<_> =
        reported_findings.iter().map(|(name, rule, value)| (&**name, *rule, &**value)).collect();
    assert_eq!(reported_findings, EXPECTED_FINDINGS);
}
