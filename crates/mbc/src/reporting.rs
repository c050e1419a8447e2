//! Data reporting requirements (MBC Annex I): `/MDR:X=15,X=30\`.

use std::fmt;
use std::str::FromStr;

use crate::code::{codes, parse_code};
use crate::cursor::Cursor;
use crate::text::is_quote;
use crate::{DesignatorString, StandardCode, SyntaxError};

codes! {
    RiskForm, "form of risk data", "10.9.4.6" {
        PriorityNumber = "RPN", "risk priority number";
        IntegrityLevel = "SIL", "safety integrity level";
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum DataReporting {
    /// Where to report measurements: a list separated by commas (MBC §10.9.4.5).
    Locations(DesignatorString),
    /// The result of a risk analysis (MBC §10.9.4.6).
    Risk { case: Option<DesignatorString>, form: RiskForm, data: DesignatorString },
}

fn is_reporting_data_char(c: char) -> bool {
    !matches!(c, '/' | '\\' | '<' | '>') && !is_quote(c)
}

fn is_risk_case_char(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.' | '#')
}

impl DataReporting {
    pub fn explain(&self) -> String {
        match self {
            Self::Locations(location_list) => {
                let locations: Vec<_> = location_list.as_str().split(',').map(str::trim).collect();
                format!("report measurements at {}", locations.join(" and "))
            }
            Self::Risk { case: Some(case), form, data } => {
                format!("{} {data} in {case}", form.meaning())
            }
            Self::Risk { case: None, form, data } => format!("{} {data}", form.meaning()),
        }
    }

    /// Whether data reporting comes next, rather than a verification plan: both open with `/`.
    pub(crate) fn is_next(cursor: &Cursor) -> bool {
        let are_locations_next =
            cursor.clone().try_consume(|lookahead| lookahead.eat_word("MDR") && lookahead.eat(':'));
        are_locations_next || parse_risk_heading(&mut cursor.clone()).is_ok()
    }

    pub(crate) fn parse(cursor: &mut Cursor) -> Result<Self, SyntaxError> {
        if cursor.try_consume(|lookahead| lookahead.eat_word("MDR") && lookahead.eat(':')) {
            return cursor
                .parse_string("the reporting locations", is_reporting_data_char)
                .map(Self::Locations);
        }
        let (case, form) = parse_risk_heading(cursor)?;
        cursor.expect(':', "and the risk data")?;
        Ok(Self::Risk {
            case,
            form,
            data: cursor.parse_string("the risk data", is_reporting_data_char)?,
        })
    }
}

/// Reads `[case -] RPN`, where an unquoted case may have dashes of its own.
fn parse_risk_heading(
    cursor: &mut Cursor,
) -> Result<(Option<DesignatorString>, RiskForm), SyntaxError> {
    let heading =
        cursor.clone().take_while(|c| is_risk_case_char(c) || c == '-' || c.is_whitespace());
    let case = if cursor.is_at_quote() {
        let case = cursor.parse_quoted("the case")?;
        cursor.expect('-', "after the case")?;
        Some(case)
    } else if let Some((case, _)) = heading.text.rsplit_once('-') {
        cursor.byte_offset = heading.start_offset + case.len() + 1;
        Some(DesignatorString::validate(case.split_whitespace().collect(), heading.span())?)
    } else {
        None
    };
    Ok((case, parse_code(&cursor.take_word())?))
}

impl fmt::Display for DataReporting {
    /// Writes the text inside the symbol.
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Locations(location_list) => {
                f.write_str("MDR:")?;
                location_list.write_quoted_if_needed(f, is_reporting_data_char)
            }
            Self::Risk { case, form, data } => {
                if let Some(case) = case {
                    case.write_quoted_if_needed(f, is_risk_case_char)?;
                    f.write_str("-")?;
                }
                write!(f, "{form}:")?;
                data.write_quoted_if_needed(f, is_reporting_data_char)
            }
        }
    }
}

impl FromStr for DataReporting {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Self, SyntaxError> {
        Cursor::parse_all(text, Self::parse)
    }
}

crate::impl_serde_as_string!(DataReporting);
