//! How the columns of a table are read, and what a user says about them.

use std::fmt;
use std::io::{self, Write};
use std::str::FromStr;

use hextag_report::TextTable;
use hextag_table as table;
use serde::Serialize;

use crate::codes;
use crate::error::Error;
use crate::render::{ToJson, WriteText, to_json_string};
use crate::values::{Unit, public_enum};

/// How many of a column's cells its line of text shows.
const PRINTED_CELL_COUNT: usize = 3;

/// The role that a user gives to one column of a table, written as `HEADING=ROLE` or `HEADING=ROLE:UNIT`.
///
/// A column's letter can stand for its heading. The role `ignore` leaves the column out. Which other
/// roles there are depends on the kind of table.
///
/// ```
/// let setting: hextag::ColumnSetting = "Design val.=nominal:inch".parse()?;
/// assert_eq!((setting.heading(), setting.role()), ("Design val.", "nominal"));
/// assert_eq!(setting.to_string(), "Design val.=nominal:in");
/// # Ok::<(), hextag::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct ColumnSetting(pub(crate) table::ColumnSetting);

impl ColumnSetting {
    /// The column's heading, or its letter.
    pub fn heading(&self) -> &str {
        &self.0.heading
    }

    /// The role's name, such as `nominal`.
    pub fn role(&self) -> &str {
        &self.0.role
    }

    /// The unit of the column's numbers.
    pub fn unit(&self) -> Option<Unit> {
        self.0.unit.clone().map(Unit)
    }
}

impl FromStr for ColumnSetting {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        // A heading may have an equals sign, and a role never has.
        let (heading, role_and_unit) = text.rsplit_once('=').unwrap_or_default();
        let (role, unit) = match role_and_unit.split_once(':') {
            Some((role, unit)) => (role, Some(unit.trim().parse::<Unit>()?.0)),
            None => (role_and_unit, None),
        };
        let (heading, role) = (heading.trim(), role.trim());
        if heading.is_empty() || role.is_empty() {
            let message = format!("`{text}` is not a heading and a role, such as `Remarks=ignore`");
            return Err(Error::invalid_request(codes::INVALID_VALUE, message));
        }
        let role = role.to_lowercase().replace([' ', '_'], "-");
        Ok(Self(table::ColumnSetting { heading: heading.to_owned(), role, unit }))
    }
}

impl fmt::Display for ColumnSetting {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}={}", self.0.heading, self.0.role)?;
        self.0.unit.iter().try_for_each(|unit| write!(f, ":{}", unit.name()))
    }
}

public_enum! {
    /// What a column's role rests on.
    RoleSource mirrors table::RoleSource {
        /// The column's heading.
        Heading = "heading" => table::RoleSource::Heading,
        /// The column's values.
        Values = "values" => table::RoleSource::Values,
        /// The values suggest the role, and a person must confirm it.
        Assumed = "assumed" => table::RoleSource::Assumed,
        /// A [`ColumnSetting`], given now or remembered.
        User = "user" => table::RoleSource::User,
    }
}

/// How one table of a file is read.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct TableLayout {
    /// The name of its sheet, if the file is a workbook.
    pub sheet_name: Option<String>,
    /// The number of its first row of headings, from 1.
    pub header_row_number: u32,
    /// Each column that has a heading or a cell.
    pub columns: Vec<ColumnLayout>,
}

/// How one column of a table is read.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ColumnLayout {
    /// Its letter in a spreadsheet.
    pub letter: String,
    /// Its heading, which is empty if it has none.
    pub heading: String,
    /// The name of its role, or `None` if none was found.
    pub role: Option<&'static str>,
    /// The unit of its numbers, if the column has one of its own.
    pub unit: Option<Unit>,
    /// What the role rests on.
    pub role_source: RoleSource,
    /// Its cells in the first rows. An empty cell is an empty text.
    pub sample_cells: Vec<String>,
}

impl TableLayout {
    pub(crate) fn new(layout: table::TableLayout) -> Self {
        let columns = layout.columns.into_iter().map(|column| ColumnLayout {
            letter: column.letter,
            heading: column.heading,
            role: column.role,
            unit: column.unit.map(Unit),
            role_source: column.role_source.into(),
            sample_cells: column.sample_cells,
        });
        Self {
            sheet_name: layout.sheet_name,
            header_row_number: layout.header_row_number,
            columns: columns.collect(),
        }
    }

    /// The layout as JSON.
    pub fn to_json(&self) -> String {
        to_json_string(self)
    }
}

impl ColumnLayout {
    /// Whether the column has a role that nobody needs to confirm.
    pub fn is_sure(&self) -> bool {
        self.role.is_some() && self.role_source != RoleSource::Assumed
    }
}

#[derive(Serialize)]
struct TableLayoutJson<'a> {
    sheet: Option<&'a str>,
    header_row: u32,
    columns: Vec<ColumnLayoutJson<'a>>,
}

#[derive(Serialize)]
struct ColumnLayoutJson<'a> {
    letter: &'a str,
    heading: &'a str,
    role: Option<&'static str>,
    unit: Option<&'a str>,
    source: Option<&'static str>,
    sure: bool,
    cells: &'a [String],
}

impl ToJson for TableLayout {
    fn as_json(&self) -> impl Serialize {
        let columns = self.columns.iter().map(|column| ColumnLayoutJson {
            letter: &column.letter,
            heading: &column.heading,
            role: column.role,
            unit: column.unit.as_ref().map(Unit::name),
            source: column.role.map(|_| column.role_source.name()),
            sure: column.is_sure(),
            cells: &column.sample_cells,
        });
        TableLayoutJson {
            sheet: self.sheet_name.as_deref(),
            header_row: self.header_row_number,
            columns: columns.collect(),
        }
    }
}

impl WriteText for TableLayout {
    fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        match &self.sheet_name {
            Some(name) => {
                let name = hextag_diagnostic::replace_control_characters(name);
                writeln!(out, "Sheet {name}, with headings in row {}", self.header_row_number)?;
            }
            None => writeln!(out, "Headings in row {}", self.header_row_number)?,
        }
        let mut rows = Vec::new();
        for column in &self.columns {
            let basis = match (column.role, column.role_source) {
                (None, _) => "",
                (_, RoleSource::Heading) => "its heading",
                (_, RoleSource::Values) => "its values",
                (_, RoleSource::Assumed) => "a guess: confirm it",
                (_, RoleSource::User) => "a setting",
            };
            let cells = column.sample_cells.iter().filter(|cell| !cell.is_empty());
            let cells: Vec<_> = cells.take(PRINTED_CELL_COUNT).map(String::as_str).collect();
            rows.push([
                column.letter.clone(),
                column.heading.clone(),
                column.role.unwrap_or("NOT SURE").to_owned(),
                column.unit.as_ref().map(Unit::to_string).unwrap_or_default(),
                basis.to_owned(),
                cells.join(" | "),
            ]);
        }
        let headings = ["Column", "Heading", "Role", "Unit", "Based on", "First cells"];
        TextTable { headings, rows }.write(out)
    }
}

/// Each layout is followed by an empty line.
impl WriteText for [TableLayout] {
    fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        for layout in self {
            layout.write_text(out)?;
            writeln!(out)?;
        }
        Ok(())
    }
}
