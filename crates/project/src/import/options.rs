//! What a user says about a table that is imported.

use crate::table_layout::ColumnSetting;
use crate::values::Unit;

/// Options for [`Project::import_table`](crate::Project::import_table).
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ImportOptions {
    /// The unit of lengths that name none. By default, that of the ledger's lengths, or else millimeters.
    pub unit: Option<Unit>,
    /// The drawing that the balloons are on. By default, the table's file name.
    pub document: Option<String>,
    /// The part's number, whatever the ledger or the table says.
    pub part_number: Option<String>,
    /// The part's name, whatever the ledger or the table says.
    pub part_name: Option<String>,
    /// The part's revision, whatever the ledger or the table says.
    pub revision: Option<String>,
    /// Whether a balloon list may change the values of balloons from an earlier list.
    pub allows_update: bool,
    /// Whether to report what would change, and write nothing.
    pub is_dry_run: bool,
    /// What some of the table's columns are. The ledger remembers it for tables with the same headings.
    /// For ReqIF, the role `requirement` names the attribute that has the text.
    pub column_settings: Vec<ColumnSetting>,
}

impl ImportOptions {
    /// The roles that [`Self::column_settings`] can give.
    ///
    /// ```
    /// assert!(hextag::ImportOptions::column_roles().contains(&"upper-limit"));
    /// ```
    pub fn column_roles() -> Vec<&'static str> {
        hextag_table::list_role_names()
    }
}
