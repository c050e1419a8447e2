//! Failing cases that are whole files, and so need no test code.
//!
//! `tests/cases/FAMILY/NAME.qif` (or `.stp`) breaks the rule `FAMILY/NAME` once, and the folder's
//! `passing.qif` (or `.stp`) satisfies that rule. A `schema.xsd` in the folder is used to validate
//! them.

use std::fs;
use std::path::Path;

use hextag_check::{CheckSettings, all_rules};

use crate::support::{findings_with_settings, single_finding};

pub fn expect_findings(family: &str) {
    let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let schema = Some(cases.join(family).join("schema.xsd")).filter(|path| path.is_file());
    for rule in all_rules().filter(|rule| rule.code.starts_with(family)) {
        let settings = CheckSettings {
            selected_codes: vec![rule.code.to_owned()],
            schema_path: schema.clone(),
            always_apply_iso16792: true,
            ..CheckSettings::default()
        };
        let findings =
            |path: &Path| findings_with_settings(&fs::read_to_string(path).unwrap(), &settings);
        for extension in ["qif", "stp"] {
            let failing_path = cases.join(rule.code).with_extension(extension);
            if failing_path.is_file() {
                let passing_path = cases.join(family).join("passing").with_extension(extension);
                assert_eq!(findings(&passing_path), []);
                single_finding(findings(&failing_path));
            }
        }
    }
}
