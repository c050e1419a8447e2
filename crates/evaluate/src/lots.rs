//! Tells apart the parts that share a serial number: sample 1 of one lot is not sample 1 of the next.

/// The inspections of one physical part.
#[derive(Debug, PartialEq)]
pub struct LotGroup<T> {
    pub lot: Option<String>,
    pub inspections: Vec<T>,
}

/// Splits the inspections of one serial number into parts, one for each lot.
///
/// If only one lot is named, inspections that name no lot belong to it. If several are named, those
/// inspections form a group of their own.
pub fn group_by_lot<T>(
    inspections: Vec<T>,
    lot_of: impl Fn(&T) -> Option<&str>,
) -> Vec<LotGroup<T>> {
    if inspections.is_empty() {
        return Vec::new();
    }
    let first_lot = inspections.iter().find_map(&lot_of);
    if inspections.iter().filter_map(&lot_of).all(|lot| is_same_lot(Some(lot), first_lot)) {
        return vec![LotGroup { lot: first_lot.map(String::from), inspections }];
    }
    let mut groups: Vec<LotGroup<T>> = Vec::new();
    for inspection in inspections {
        let lot = lot_of(&inspection);
        match groups.iter_mut().find(|group| is_same_lot(group.lot.as_deref(), lot)) {
            Some(group) => group.inspections.push(inspection),
            None => {
                groups.push(LotGroup { lot: lot.map(String::from), inspections: vec![inspection] })
            }
        }
    }
    groups
}

fn is_same_lot(a: Option<&str>, b: Option<&str>) -> bool {
    match (a, b) {
        (Some(a), Some(b)) => a.eq_ignore_ascii_case(b),
        _ => a == b,
    }
}
