//! The codes of diagnostics about tables. `docs/diagnostics.md` is generated from this file.

use hextag_diagnostic::Code;

/// A workbook is damaged, has a password, or is in the old .xls format.
pub const UNREADABLE_WORKBOOK: Code = Code::new("table/unreadable-workbook");
/// A file that should be a table is of another kind.
pub const NOT_A_TABLE: Code = Code::new("table/not-a-table");
/// A cell of a CSV file opens a quote and never closes it.
pub const UNCLOSED_QUOTE: Code = Code::new("table/unclosed-quote");
/// A row of a CSV file has more cells than the header row.
pub const TOO_MANY_CELLS_IN_ROW: Code = Code::new("table/too-many-cells-in-row");
/// A table has no rows of data.
pub const EMPTY: Code = Code::new("table/empty");
/// No row of a table has the headings that are needed.
pub const NO_HEADER: Code = Code::new("table/no-header");
/// A table lacks a column that is needed or that was asked for.
pub const MISSING_COLUMN: Code = Code::new("table/missing-column");
/// Two columns of a table hold the same thing.
pub const DUPLICATE_COLUMN: Code = Code::new("table/duplicate-column");
/// A workbook has no visible sheet with the name that was given.
pub const UNKNOWN_SHEET: Code = Code::new("table/unknown-sheet");
/// A cell holds a formula error, such as `#REF!`.
pub const FORMULA_ERROR: Code = Code::new("table/formula-error");
/// A spreadsheet has turned a balloon number, an id or a value into a date.
pub const BECAME_DATE: Code = Code::new("table/became-date");
/// A cell does not hold the number that its column needs.
pub const INVALID_NUMBER: Code = Code::new("table/invalid-number");
/// A cell does not hold a date or a time.
pub const INVALID_DATE: Code = Code::new("table/invalid-date");
/// A cell does not hold the tag, UUID, code or specification that its column needs.
pub const INVALID_VALUE: Code = Code::new("table/invalid-value");
/// A comma or a point in a number may be a decimal mark or a separator.
pub const AMBIGUOUS_DECIMAL_MARK: Code = Code::new("table/ambiguous-decimal-mark");
/// A date may have the day or the month first.
pub const AMBIGUOUS_DATE_ORDER: Code = Code::new("table/ambiguous-date-order");
/// A length has no unit.
pub const MISSING_UNIT: Code = Code::new("table/missing-unit");
/// A unit is not one that hextag can convert, or does not suit its value.
pub const UNKNOWN_UNIT: Code = Code::new("table/unknown-unit");
/// A row has data, but no balloon number, tag, id or name.
pub const MISSING_ID: Code = Code::new("table/missing-id");
/// Two different rows have the same balloon number, id or UUID.
pub const DUPLICATE_ID: Code = Code::new("table/duplicate-id");
/// Two cells that describe the same thing contradict each other.
pub const CONTRADICTION: Code = Code::new("table/contradiction");

/// A column of a balloon list could change a requirement, and has no sure role.
pub const UNSURE_COLUMN: Code = Code::new("table/unsure-column");
/// A column was given a role that this kind of table does not have.
pub const UNKNOWN_ROLE: Code = Code::new("table/unknown-role");
/// A row of a balloon list is struck out, or is marked as deleted.
pub const DELETED_ROW: Code = Code::new("table/deleted-row");
/// A row of a balloon list has a limit or a modifier that could not be made a part of its requirement.
pub const UNCLEAR_ROW: Code = Code::new("table/unclear-row");
/// A row, a column or a sheet of a study's table may or may not hold measurements.
pub const UNCLEAR_STUDY_VALUES: Code = Code::new("table/unclear-study-values");
/// A tolerance in a balloon list can be read in more than one way.
pub const AMBIGUOUS_TOLERANCE: Code = Code::new("table/ambiguous-tolerance");
/// A tolerance or a limit in a balloon list cannot be read, or the lower one is above the upper one.
pub const INVALID_TOLERANCE: Code = Code::new("table/invalid-tolerance");
/// A balloon has no requirement, so it gets no tag.
pub const NO_REQUIREMENT: Code = Code::new("table/no-requirement");
/// A negative requirement may be a reference dimension whose parentheses a spreadsheet removed.
pub const POSSIBLE_REFERENCE_DIMENSION: Code = Code::new("table/possible-reference-dimension");
/// A criticality or a verification method is not one of MBC's, and is kept as user-defined.
pub const USER_DEFINED_VALUE: Code = Code::new("table/user-defined-value");
/// A balloon's rows do not match its number of instances.
pub const INSTANCE_COUNT_DIFFERS: Code = Code::new("table/instance-count-differs");
/// Some numbers in a table are not used as limits.
pub const VALUES_NOT_USED: Code = Code::new("table/values-not-used");

/// A file that was read for measurements is another kind of file, or has none filled in.
pub const NO_RESULTS: Code = Code::new("table/no-results");
/// A sheet of results also has a table that holds no results.
pub const MIXED_TABLES: Code = Code::new("table/mixed-tables");
/// A table has results for several parts, and some have no serial number.
pub const MISSING_SERIAL: Code = Code::new("table/missing-serial");
/// A sheet, a column or a row of a table was skipped.
pub const NOT_READ: Code = Code::new("table/not-read");
/// The headings do not say what some columns hold, so hextag chose how to read them.
pub const ASSUMED_LAYOUT: Code = Code::new("table/assumed-layout");
/// No row of a table matches the row filter.
pub const NO_MATCHING_ROWS: Code = Code::new("table/no-matching-rows");
