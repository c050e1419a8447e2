//! Reading an imported file, with the user's settings and those that the ledger remembers.

use std::path::Path;

use hextag_diagnostic::Diagnostic;
use hextag_ledger::{Ledger, ListLayout};
use hextag_table::{RememberedLayout, ResolvedTable, TableContents, TableOptions};

use super::options::ImportOptions;
use crate::codes;
use crate::error::Error;
use crate::length_unit::most_used_length_unit;
use crate::table_layout::ColumnSetting;

/// Only a file that cannot be opened as a table is an error here. Any other is in the `contents`.
pub(super) fn resolve_file(
    bytes: Vec<u8>,
    path: &Path,
    ledger: &Ledger,
    options: &ImportOptions,
) -> Result<ResolvedTable, Error> {
    let unit = match &options.unit {
        Some(unit) => Some(unit.require_length()?),
        None => most_used_length_unit(ledger),
    };
    let resolved = if hextag_reqif::is_reqif(&bytes) {
        resolve_reqif(bytes, &options.column_settings)
    } else {
        let settings: Vec<_> =
            options.column_settings.iter().map(|setting| setting.0.clone()).collect();
        let table_options = TableOptions {
            default_unit: unit.as_ref(),
            column_settings: &settings,
            remembered_layouts: &remembered_layouts(ledger),
        };
        hextag_table::resolve_table(&bytes, &table_options)
    };
    resolved.map_err(|error| Error::invalid_file(path, error))
}

fn resolve_reqif(bytes: Vec<u8>, settings: &[ColumnSetting]) -> Result<ResolvedTable, Diagnostic> {
    let text_attribute = match settings {
        [] => None,
        [setting] if setting.role() == "requirement" => Some(setting.heading()),
        _ => {
            let message =
                "in ReqIF, only one attribute can be given a role, and that is `requirement`";
            return Err(Diagnostic::error(codes::INVALID_VALUE, message));
        }
    };
    let file = hextag_reqif::read_reqif(bytes, text_attribute)?;
    Ok(ResolvedTable {
        layouts: Vec::new(),
        settled_layouts: Vec::new(),
        warnings: file.warnings,
        contents: Ok(TableContents::ProductRequirements(file.requirements)),
    })
}

/// A layout with a setting that this version cannot use is left out whole, so its columns are asked about again.
fn remembered_layouts(ledger: &Ledger) -> Vec<RememberedLayout> {
    let roles = ImportOptions::column_roles();
    let parse = |text: &String| {
        let setting = text.parse::<ColumnSetting>().ok()?;
        roles.contains(&setting.role()).then_some(setting.0)
    };
    let layouts = ledger.list_layouts().into_iter().filter_map(|layout| {
        let settings = layout.column_settings.iter().map(parse).collect::<Option<_>>()?;
        Some(RememberedLayout { headings_key: layout.headings_key.clone(), settings })
    });
    layouts.collect()
}

pub(super) fn to_list_layout(layout: RememberedLayout) -> ListLayout {
    let settings = layout.settings.into_iter().map(|setting| ColumnSetting(setting).to_string());
    ListLayout { headings_key: layout.headings_key, column_settings: settings.collect() }
}
