//! The numbers and datums of a requirement, which every format of the bill of characteristics
//! lists.

use hextag_model::{Datum, Decimal, Requirement};

pub(crate) struct RequirementValues {
    pub nominal: Option<Decimal>,
    pub lower: Option<Decimal>,
    pub upper: Option<Decimal>,
    /// The size of a geometric tolerance's zone.
    pub tolerance: Option<Decimal>,
    pub datums: Vec<String>,
}

impl RequirementValues {
    pub fn from_requirement(requirement: &Requirement) -> Self {
        let dimension = requirement.dimension();
        let zone = requirement.zone();
        let (lower, upper) = dimension.map(|dimension| dimension.limits()).unwrap_or_default();
        Self {
            nominal: dimension.and_then(|dimension| dimension.nominal.clone()),
            lower,
            upper,
            tolerance: zone.map(|zone| zone.size.clone()),
            datums: zone
                .iter()
                .flat_map(|zone| zone.datums.iter())
                .map(Datum::to_plain_text)
                .collect(),
        }
    }
}
