//! What a user says about results files.

use crate::codes;
use crate::error::Error;
use crate::inspection::values::{DateOrder, DecimalMark};
use crate::table_layout::ColumnSetting;
use crate::values::Unit;

/// Options for [`Project::add_results`](crate::Project::add_results).
///
/// The serial number, lot, unit, operator and device fill in only what a file does not state.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ImportSettings {
    /// The part's serial number.
    pub serial: Option<String>,
    /// The parts' lot.
    pub lot: Option<String>,
    /// The revision that the parts were measured against. By default, the file's, or else the ledger's.
    pub revision: Option<String>,
    /// The unit of the values. By default, that of each value's requirement.
    pub unit: Option<Unit>,
    /// Who measured.
    pub operator: Option<String>,
    /// The measuring device.
    pub device: Option<String>,
    /// The decimal mark of a table whose numbers could be read either way.
    pub decimal_mark: Option<DecimalMark>,
    /// The order of the dates in a table where they could be read either way.
    pub date_order: Option<DateOrder>,
    /// The one sheet of a workbook to read.
    pub sheet_name: Option<String>,
    /// Why the values replace failed ones. Reports print it beside both.
    pub reason: Option<String>,
    /// Whether to add a file even if both its part number and its content are another part's.
    pub allows_other_part: bool,
    /// The roles of some columns of a table. They are remembered for tables with the same headings.
    /// A file that was added before is read again with them, and replaces what was stored.
    pub column_settings: Vec<ColumnSetting>,
}

impl ImportSettings {
    /// The roles that [`Self::column_settings`] can give, the most common first.
    pub fn column_roles() -> Vec<&'static str> {
        hextag_table::result_role_names().collect()
    }

    pub(super) fn require_known_roles(&self) -> Result<(), Error> {
        let roles = Self::column_roles();
        match self.column_settings.iter().find(|setting| !roles.contains(&setting.role())) {
            Some(setting) => {
                let message = format!("`{}` is not a role of a column of results", setting.role());
                Err(Error::invalid_request(codes::INVALID_VALUE, message)
                    .with_advice(format!("use one of {}", roles.join(", ")), []))
            }
            None => Ok(()),
        }
    }

    /// Whether a user may expect these to change measurements that are stored already.
    pub(super) fn would_change_stored_values(&self) -> bool {
        self.unit.is_some() || self.lot.is_some() || self.revision.is_some()
    }
}
