//! Which rules run, and with what parameters: the `[check]` table of `hextag.toml`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use hextag_diagnostic::Severity;
use serde::Deserialize;

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct CheckSettings {
    /// The codes, or prefixes of codes, of the rules to run. If it is empty, all rules run.
    #[serde(rename = "only")]
    pub selected_codes: Vec<String>,
    /// The codes, or prefixes of codes, of the rules to skip.
    #[serde(rename = "ignore")]
    pub ignored_codes: Vec<String>,
    /// Overrides of the rules' severities, by code or prefix of codes.
    #[serde(rename = "severity", deserialize_with = "deserialize_severities")]
    pub severity_by_code: BTreeMap<String, Severity>,
    /// The folder, zip or `.xsd` file of the schemas to validate against.
    #[serde(rename = "schema")]
    pub schema_path: Option<PathBuf>,
    /// Whether ISO 16792's documentation rules apply to a file that does not cite that standard.
    #[serde(rename = "iso16792")]
    pub always_apply_iso16792: bool,
    pub qif: QifCheckSettings,
}

/// The parameters of the checks in QIF 3.0 §5.4.1.
#[derive(Debug, Clone, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct QifCheckSettings {
    pub check_format: bool,
    pub check_quality: bool,
    pub check_semantic: bool,
    pub check_linked_documents: bool,
    pub check_feature_topology: bool,
    pub max_recursion_level: usize,
    pub max_degree: usize,
    pub max_segments: usize,
    /// The minimum and maximum length of a unit vector.
    #[serde(rename = "unit-vector-length")]
    pub unit_vector_length_limits: [f64; 2],
}

impl Default for QifCheckSettings {
    fn default() -> Self {
        Self {
            check_format: true,
            check_quality: true,
            check_semantic: true,
            check_linked_documents: true,
            check_feature_topology: false,
            max_recursion_level: 8,
            max_degree: 8,
            max_segments: 200,
            unit_vector_length_limits: [0.999_999_99, 1.000_000_01],
        }
    }
}

impl CheckSettings {
    /// Drops the spaces around codes, as in `mbc/, gdt/`.
    pub fn trim_codes(&mut self) {
        for code in self.selected_codes.iter_mut().chain(&mut self.ignored_codes) {
            *code = code.trim().to_owned();
        }
        let severities = std::mem::take(&mut self.severity_by_code).into_iter();
        self.severity_by_code =
            severities.map(|(code, severity)| (code.trim().to_owned(), severity)).collect();
    }

    /// Whether any code is empty. An empty prefix would match every rule.
    pub fn has_empty_code(&self) -> bool {
        self.mentioned_codes().any(String::is_empty)
    }

    pub(crate) fn mentioned_codes(&self) -> impl Iterator<Item = &String> {
        self.selected_codes.iter().chain(&self.ignored_codes).chain(self.severity_by_code.keys())
    }
}

fn deserialize_severities<'de, D: serde::Deserializer<'de>>(
    deserializer: D,
) -> Result<BTreeMap<String, Severity>, D::Error> {
    #[derive(Deserialize)]
    #[serde(rename_all = "snake_case")]
    enum SeverityName {
        Error,
        Warning,
        Note,
    }
    let mut severity_by_prefix = BTreeMap::new();
    for (prefix, name) in BTreeMap::deserialize(deserializer)? {
        severity_by_prefix.insert(
            prefix,
            match name {
                SeverityName::Error => Severity::Error,
                SeverityName::Warning => Severity::Warning,
                SeverityName::Note => Severity::Note,
            },
        );
    }
    Ok(severity_by_prefix)
}
