//! How a measured value is compared with its limits (ISO/IEC 17025 calls this the decision rule).

use hextag_diagnostic::count_with_noun;
use hextag_mbc::Uuid;

use crate::bill::Bill;
use crate::decimal::Decimal;
use crate::unit::Quantity;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum DecisionRuleKind {
    /// The unrounded value is compared with the limits. ASTM E29 calls this the absolute method.
    #[default]
    Simple,
    /// The rounding method of ASTM E29.
    Rounding,
    /// A value must be inside its limits by its uncertainty to pass, and outside by more than that
    /// to fail (ISO 14253-1).
    GuardBand,
}

impl DecisionRuleKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Simple => "simple",
            Self::Rounding => "rounding",
            Self::GuardBand => "guard-band",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Simple => "simple acceptance",
            Self::Rounding => "rounding (ASTM E29)",
            Self::GuardBand => "guard band (ISO 14253-1)",
        }
    }

    /// The rule as a report states it.
    pub fn statement(self) -> &'static str {
        match self {
            Self::Simple => {
                "Simple acceptance: unrounded values are compared with the limits, with no guard band."
            }
            Self::Rounding => {
                "Rounding method of ASTM E29: values are rounded, half to even, to the decimal \
                 places of their limits before they are compared."
            }
            Self::GuardBand => {
                "Guard band by ISO 14253-1: a value that is nearer to a limit than its measurement \
                 uncertainty, on either side, is undecided."
            }
        }
    }
}

/// A part's decision rule. Only a guard band has uncertainties, and they are expanded ones.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct DecisionRule {
    pub kind: DecisionRuleKind,
    pub stated_uncertainties: Vec<StatedUncertainty>,
    /// The name of the equipment list that `devices` were copied from.
    pub equipment_file: Option<String>,
    pub devices: Vec<DeviceUncertainty>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct StatedUncertainty {
    /// `None` for a figure that applies to the whole part.
    pub characteristic_uuid: Option<Uuid>,
    pub uncertainty: Quantity,
}

/// A device's maximum permissible error for a length, which stands in for its uncertainty.
#[derive(Debug, Clone, PartialEq)]
pub struct DeviceUncertainty {
    pub name: String,
    pub serial_number: Option<String>,
    pub base_mm: Decimal,
    pub per_length: Decimal,
    pub max_mm: Option<Decimal>,
}

impl DeviceUncertainty {
    pub fn for_length_mm(&self, length_mm: &Decimal) -> Decimal {
        let uncertainty = &self.base_mm + &(&self.per_length * length_mm);
        self.max_mm.iter().cloned().fold(uncertainty, Ord::min)
    }
}

impl StatedUncertainty {
    /// As a user types it: `0.004 mm`, or `PC002=0.002 mm`.
    pub fn to_text(&self, bill: &Bill) -> String {
        let Quantity { value, unit } = &self.uncertainty;
        let Some(uuid) = self.characteristic_uuid else { return format!("{value} {unit}") };
        match bill.characteristics.iter().find(|other| other.has_or_had_uuid(uuid)) {
            Some(characteristic) => format!("{}={value} {unit}", characteristic.tag),
            None => format!("{uuid}={value} {unit}"),
        }
    }
}

impl DecisionRule {
    /// The rule with its uncertainties, on one line.
    pub fn describe(&self, bill: &Bill) -> String {
        let mut sources: Vec<_> =
            self.stated_uncertainties.iter().map(|stated| stated.to_text(bill)).collect();
        if let Some(file) = &self.equipment_file {
            sources.push(format!("{} of {file}", count_with_noun(self.devices.len(), "device")));
        }
        if sources.is_empty() {
            return self.kind.title().to_owned();
        }
        format!("{} with uncertainty {}", self.kind.title(), sources.join(", "))
    }
}
