//! Looks up units by the names that tables and Q-DAS files use for them.

use hextag_model::{Decimal, QuantityKind, Unit};

/// A unit conversion that gives a repeating decimal is rounded to this many places.
pub const CONVERSION_DECIMAL_PLACES: u32 = 12;

/// Looks a unit up in any case. The inch mark and the German names are accepted too.
pub fn find_known_unit(name: &str) -> Option<Unit> {
    Unit::from_name(match &*name.to_lowercase() {
        "\"" | "″" | "zoll" => "in",
        "grad" | "º" => "deg",
        name => name.trim_end_matches('.'),
    })
}

/// A unit such as `Nm`, which keeps its name and is never converted.
pub fn custom_unit(name: &str) -> Unit {
    Unit::custom(name, QuantityKind::Other, Decimal::new(1, 0), Decimal::default())
}

/// Returns [`find_known_unit`] if the name is recognized, and otherwise [`custom_unit`].
pub fn known_or_custom_unit(name: &str) -> Unit {
    find_known_unit(name).unwrap_or_else(|| custom_unit(name))
}
