//! How the store keeps what a user has settled about the columns of a table.

use hextag_table::RememberedLayout;

use super::ImportSettings;
use crate::table_layout::ColumnSetting;

/// The store has a JSON list of texts such as `CMM=value:in`.
pub(super) fn encode_layout(layout: &RememberedLayout) -> (String, String) {
    let texts = layout.settings.iter().map(|setting| ColumnSetting(setting.clone()).to_string());
    (layout.headings_key.clone(), serde_json::Value::from_iter(texts).to_string())
}

/// A layout with a setting that this version cannot use is left out whole, so its columns are asked about again.
pub(super) fn decode_layout(
    (headings_key, settings_json): (String, String),
) -> Option<RememberedLayout> {
    let roles = ImportSettings::column_roles();
    let texts: Vec<String> = serde_json::from_str(&settings_json).ok()?;
    let settings = texts.iter().map(|text| {
        let setting = text.parse::<ColumnSetting>().ok()?;
        roles.contains(&setting.role()).then_some(setting.0)
    });
    Some(RememberedLayout { headings_key, settings: settings.collect::<Option<_>>()? })
}
