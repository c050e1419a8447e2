//! Which rules run, from a team's `hextag.toml` and from the caller.

use std::path::{Path, PathBuf};

use hextag_check::CheckSettings;
use hextag_diagnostic::Action;
use hextag_files::folder_of;
use serde::Deserialize;

use crate::codes;
use crate::error::Error;
use crate::project::Project;
use crate::toml_file::{BACKSLASH_ADVICE, parse_toml};

const CONFIG_FILE_NAME: &str = "hextag.toml";

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct ConfigFile {
    check: CheckSettings,
}

/// Options for [`Project::check`]. Rules are chosen by how their codes begin, such as `gdt/`.
#[derive(Debug, Clone, Default)]
pub struct CheckOptions {
    settings: CheckSettings,
}

impl CheckOptions {
    /// Runs every rule, with the installed schemas.
    pub fn new() -> Self {
        Self::default()
    }

    /// Runs only these rules, even if a team's settings ignore them.
    #[must_use]
    pub fn only_rules(mut self, prefixes: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let prefixes = trim_prefixes(prefixes);
        if !prefixes.is_empty() {
            let is_selected = |ignored_prefix: &String| {
                prefixes.iter().any(|prefix| prefix.starts_with(ignored_prefix))
            };
            self.settings.ignored_codes.retain(|ignored_prefix| !is_selected(ignored_prefix));
            self.settings.selected_codes = prefixes;
        }
        self
    }

    /// Skips these rules too.
    #[must_use]
    pub fn ignore_rules(mut self, prefixes: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        self.settings.ignored_codes.extend(trim_prefixes(prefixes));
        self
    }

    /// Validates against the QIF schemas in this folder, zip or `.xsd` file, instead of the installed ones.
    #[must_use]
    pub fn with_schema_path(mut self, path: impl Into<PathBuf>) -> Self {
        self.settings.schema_path = Some(path.into());
        self
    }

    /// Applies ISO 16792's documentation rules also to files that do not claim it.
    #[must_use]
    pub fn with_iso16792_rules(mut self) -> Self {
        self.settings.always_apply_iso16792 = true;
        self
    }

    /// Refuses a choice of rules that would check nothing, or has a misspelled code.
    pub(super) fn validated_settings(&self) -> Result<&CheckSettings, Error> {
        validate_rule_codes(&self.settings)?;
        if !self.settings.is_any_rule_selected("") {
            let message = "every selected rule is also ignored, so nothing would be checked";
            let advice =
                format!("change the selection, or `only` and `ignore` in {CONFIG_FILE_NAME}");
            return Err(Error::invalid_request(codes::INVALID_RULE_SELECTION, message)
                .with_advice(advice, [Action::SelectRules]));
        }
        Ok(&self.settings)
    }
}

impl Project {
    /// The options in a team's settings file.
    ///
    /// ```
    /// # let folder = hextag_samples::example_folder();
    /// # let project = hextag::Project::in_folder(&folder)?;
    /// std::fs::write(folder.path().join("hextag.toml"), "[check]\nonly = ['gdt/no-datum']")?;
    /// assert_eq!(project.read_check_options("hextag.toml")?.selected_rules()?.len(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read_check_options(&self, path: impl AsRef<Path>) -> Result<CheckOptions, Error> {
        let path = path.as_ref();
        let mut settings = parse_toml::<ConfigFile>(path, self.read_file(path)?)?.check;
        settings.trim_codes();
        validate_settings(&settings).map_err(|error| error.in_file(path))?;
        settings.schema_path = settings.schema_path.map(|schema| folder_of(path).join(schema));
        Ok(CheckOptions { settings })
    }

    /// The options in the nearest `hextag.toml` in or above `folder`, or else the defaults.
    pub fn find_check_options(&self, folder: impl AsRef<Path>) -> Result<CheckOptions, Error> {
        for ancestor in self.files().canonical_path(folder.as_ref()).ancestors() {
            let path = ancestor.join(CONFIG_FILE_NAME);
            if self.files().is_file(&path) {
                return self.read_check_options(path);
            }
        }
        Ok(CheckOptions::new())
    }
}

fn trim_prefixes(prefixes: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
    prefixes.into_iter().map(|prefix| prefix.as_ref().trim().to_owned()).collect()
}

fn validate_settings(settings: &CheckSettings) -> Result<(), Error> {
    // `"C:\temp"` is valid TOML, with a tab in it.
    if settings.schema_path.iter().any(|path| path.to_string_lossy().contains(char::is_control)) {
        let message = "the path in `schema` has a control character";
        return Err(
            Error::invalid_request(codes::INVALID_VALUE, message).with_advice(BACKSLASH_ADVICE, [])
        );
    }
    let [shortest, longest] = settings.qif.unit_vector_length_limits;
    if !(shortest..=longest).contains(&1.0) {
        let message = format!(
            "`unit-vector-length` is [{shortest}, {longest}], a range that does not include 1"
        );
        return Err(Error::invalid_request(codes::INVALID_VALUE, message)
            .with_advice("give the shortest length, then the longest, with 1 between them", []));
    }
    validate_rule_codes(settings)
}

fn validate_rule_codes(settings: &CheckSettings) -> Result<(), Error> {
    if settings.has_empty_code() {
        let message = "a rule code is empty, so it would match every rule";
        return Err(Error::invalid_request(codes::INVALID_RULE_SELECTION, message)
            .with_advice("remove it, or the comma before it", []));
    }
    if let Some((unknown_code, nearest_code)) = settings.find_unknown_code() {
        let message = format!("no rule has the code `{unknown_code}`");
        return Err(Error::invalid_request(codes::INVALID_RULE_SELECTION, message).with_advice(
            format!("did you mean {nearest_code}? See the list of rules"),
            [Action::ListRules],
        ));
    }
    Ok(())
}
