//! The numbers of the K-fields that are read. For example, `K0001` holds a measured value.

pub(super) const VALUE: u16 = 1;
pub(super) const ATTRIBUTE: u16 = 2;
pub(super) const TIME: u16 = 4;
/// The numbers of entries in the catalog of events.
pub(super) const EVENTS: u16 = 5;
pub(super) const BATCH: u16 = 6;
pub(super) const OPERATOR: u16 = 8;
pub(super) const COMMENT: u16 = 9;
pub(super) const GAGE: u16 = 12;
/// The field for a part's ID, and a free field in which many plants put that ID.
pub(super) const SERIAL_NUMBERS: [u16; 2] = [14, 55];
/// The fields that a plant may use for any text.
pub(super) const FREE_FIELDS: std::ops::RangeInclusive<u16> = 53..=60;
/// The file gives the subgroup's size multiplied by 1000.
pub(super) const SUBGROUP_SIZE: u16 = 20;
pub(super) const DEFECTS: u16 = 21;
/// Every key below this one belongs to a measured value.
pub(super) const CHARACTERISTIC_COUNT: u16 = 100;

pub(super) const PART_NUMBER: u16 = 1001;
pub(super) const PART_NAME: u16 = 1002;
pub(super) const PART_REMARK: u16 = 1900;
pub(super) const REVISION: u16 = 1004;

pub(super) const CHARACTERISTIC_NUMBER: u16 = 2001;
/// The characteristic's description and its abbreviation.
pub(super) const CHARACTERISTIC_NAMES: [u16; 2] = [2002, 2003];
pub(super) const CHARACTERISTIC_TYPE: u16 = 2004;
/// The types 2 and 10 are positions with two and three axes.
pub(super) const GROUP_TYPE: u16 = 2008;
pub(super) const GROUP_NUMBER: u16 = 2030;
pub(super) const GROUP_MEMBERSHIP: u16 = 2031;
pub(super) const NOMINAL: u16 = 2101;
pub(super) const UNIT: u16 = 2142;
pub(super) const LOWER_LIMIT: LimitKeys =
    LimitKeys { limit: 2110, deviation: 2112, limit_type: 2120 };
pub(super) const UPPER_LIMIT: LimitKeys =
    LimitKeys { limit: 2111, deviation: 2113, limit_type: 2121 };

/// A name in the catalog of gages.
pub(super) const GAGE_NAME: u16 = 4073;
/// A name in the catalog of operators.
pub(super) const OPERATOR_NAME: u16 = 4093;

/// A text in the catalog of events.
pub(super) const EVENT_TEXT: u16 = 4223;

/// The fields of the tree of groups. The index of each is a node.
pub(super) const NODE_HAS_CHARACTERISTIC: u16 = 5102;
pub(super) const NODE_HAS_NODE: u16 = 5103;
pub(super) const NODE_IS_CHARACTERISTIC: u16 = 5112;

/// The fields that say what was measured, and so cannot change once there are values.
pub(super) const IDENTIFYING_KEYS: [u16; 9] = [
    PART_NUMBER,
    REVISION,
    CHARACTERISTIC_NUMBER,
    NOMINAL,
    UNIT,
    LOWER_LIMIT.limit,
    UPPER_LIMIT.limit,
    LOWER_LIMIT.deviation,
    UPPER_LIMIT.deviation,
];

/// The fields that describe one side of a tolerance.
pub(super) struct LimitKeys {
    pub limit: u16,
    /// The limit as a deviation from the nominal.
    pub deviation: u16,
    pub limit_type: u16,
}
