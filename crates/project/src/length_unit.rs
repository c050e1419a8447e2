//! The unit that a typed or imported length has if it names none.

use hextag_ledger::Ledger;
use hextag_model::Unit;

use crate::error::Error;
use crate::values;

/// Inches or millimeters, whichever more of a ledger's characteristics have. A tie gives millimeters.
pub(crate) fn most_used_length_unit(ledger: &Ledger) -> Option<Unit> {
    let use_count = |unit: &Unit| {
        let has_unit = |characteristic: &&hextag_model::Characteristic| {
            characteristic.facets[0].requirement.unit() == Some(unit)
        };
        ledger.bill.active_characteristics().filter(has_unit).count()
    };
    let candidates = ["in", "mm"].into_iter().filter_map(Unit::from_name);
    candidates.filter(|unit| use_count(unit) > 0).max_by_key(use_count)
}

/// The unit that the user chose, or else that of the ledger's drawing or lengths, or else that of its model's shape.
pub(crate) fn length_unit_for(
    ledger: &Ledger,
    chosen: Option<&values::Unit>,
) -> Result<Unit, Error> {
    match (
        chosen,
        ledger.bill.drawing_settings.length_unit.clone().or_else(|| most_used_length_unit(ledger)),
    ) {
        (Some(unit), _) => unit.require_length(),
        (None, Some(unit)) => Ok(unit),
        (None, None) => {
            let name = if ledger.bill.shape_summary.is_in_inches { "in" } else { "mm" };
            Ok(name.parse::<values::Unit>()?.0)
        }
    }
}
