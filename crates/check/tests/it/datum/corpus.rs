//! What the rules find in NIST's models. `HEXTAG_CORPUS` names their folder.

use std::path::{Path, PathBuf};

use hextag_check::{CheckSettings, CheckedFile};

use crate::support::{CheckableStepFile, findings_in};

fn nist_models(folder: &Path) -> Vec<PathBuf> {
    let is_nist = |path: &Path| path.file_name().unwrap().to_string_lossy().starts_with("nist_");
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| match path.is_dir() {
            true => nist_models(&path),
            false => Vec::from_iter(is_nist(&path).then_some(path)),
        })
        .collect()
}

#[test]
#[ignore = "needs the corpus"]
fn the_nist_models_have_one_unused_datum() {
    let corpus = PathBuf::from(
        std::env::var_os("HEXTAG_CORPUS").expect("HEXTAG_CORPUS must name the corpus"),
    );
    let settings =
        CheckSettings { selected_codes: vec!["datum/".to_owned()], ..CheckSettings::default() };
    let paths = [nist_models(&corpus.join("qif")), nist_models(&corpus.join("step"))].concat();
    let mut summaries = Vec::new();
    assert!(paths.len() >= 24, "{} is not the whole corpus", corpus.display());
    for path in paths {
        let bytes = std::fs::read(&path).unwrap();
        let check_file = |file| findings_in(file, &settings, 0);
        let findings = if hextag_step::is_step(&bytes) {
            check_file(CheckedFile::NonQifModel(&CheckableStepFile(
                hextag_step::StepFile::from_bytes(bytes).unwrap(),
            )))
        } else {
            check_file(CheckedFile::Qif(
                &hextag_qif::QifSource::open_with_loader(&path, bytes, &|path| std::fs::read(path))
                    .unwrap(),
            ))
        };
        let name = path.file_name().unwrap().to_string_lossy();
        summaries.extend(
            findings
                .into_iter()
                .map(|finding| format!("{name} {} {}", finding.code, finding.value.unwrap())),
        );
    }
    summaries.sort();
    // CTC 03 has F on the large hole in its flange, and no frame has F. A remark on the drawing says
    // that this is meant: F is there only to place a coordinate system.
    assert_eq!(
        summaries,
        [
            "nist_ctc_03_asme1_ap242-e2.stp datum/unused-datum F",
            "nist_ctc_03_asme1_ap242.qif datum/unused-datum F",
            "nist_ctc_03_asme1_cr2040_rc.qif datum/unused-datum F",
        ]
    );
}
