//! Criticality classifications (MBC §6): `>CR:S.4>`.

use std::fmt;
use std::str::FromStr;

use crate::code::{codes, codes_with_meanings, unknown_code_error};
use crate::cursor::Cursor;
use crate::{CodeOrUserDefined, DesignatorString, StandardCode, SyntaxError};

codes! {
    CriticalityLevel, "criticality level", "6.4.5" {
        Critical = "CR", "Critical";
        Major = "MJ", "Major";
        Minor = "MN", "Minor";
        Key = "KY", "Key";
        Significant = "SG", "Significant";
    }
}

codes! {
    CriticalityCategory, "criticality category", "6.4.6" {
        Assembly = "A", "Assembly";
        Cosmetic = "C", "Cosmetic";
        Design = "D", "Design";
        Environmental = "E", "Environmental";
        Fit = "F", "Fit";
        Interface = "I", "Interface";
        Life = "L", "Life";
        Manufacture = "M", "Manufacture";
        Process = "P", "Process";
        Quality = "Q", "Quality";
        Regulatory = "R", "Regulatory";
        Safety = "S", "Safety";
        Test = "T", "Test";
        Service = "V", "Service";
        Structural = "W", "Structural";
        Material = "X", "Material";
        Performance = "Z", "Performance";
    }
}

/// A level, a category or both, with an optional caveat (MBC §6.4.2).
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Criticality {
    level: Option<CodeOrUserDefined<CriticalityLevel>>,
    category: Option<CodeOrUserDefined<CriticalityCategory>>,
    caveat: Option<DesignatorString>,
}

fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '-' | '_')
}

fn is_caveat_char(c: char) -> bool {
    is_name_char(c) || c == '.'
}

impl Criticality {
    /// Returns `None` if there is neither a level nor a category.
    pub fn new(
        level: Option<CodeOrUserDefined<CriticalityLevel>>,
        category: Option<CodeOrUserDefined<CriticalityCategory>>,
        caveat: Option<DesignatorString>,
    ) -> Option<Self> {
        (level.is_some() || category.is_some()).then_some(Self { level, category, caveat })
    }

    pub fn level(&self) -> Option<&CodeOrUserDefined<CriticalityLevel>> {
        self.level.as_ref()
    }

    pub fn category(&self) -> Option<&CodeOrUserDefined<CriticalityCategory>> {
        self.category.as_ref()
    }

    pub fn caveat(&self) -> Option<&DesignatorString> {
        self.caveat.as_ref()
    }

    pub fn explain(&self) -> String {
        let parts = [
            self.level.as_ref().map(|level| format!("level {}", level.meaning())),
            self.category.as_ref().map(|category| format!("category {}", category.meaning())),
            self.caveat.as_ref().map(|caveat| format!("caveat {caveat}")),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
    }

    pub(crate) fn parse(cursor: &mut Cursor) -> Result<Self, SyntaxError> {
        let level = parse_level(cursor)?;
        // MBC Table 8 joins a user-defined category with a period, not a colon.
        let follows_level = cursor.eat(':')
            || cursor.try_consume(|lookahead| {
                lookahead.eat('.')
                    && lookahead.clone().try_consume(|after_period| {
                        after_period.eat_word("U") && after_period.eat(':')
                    })
            });
        let category = if follows_level || level.is_none() {
            Some(parse_category(cursor, follows_level)?)
        } else {
            None
        };
        let caveat =
            cursor.eat('.').then(|| cursor.parse_string("a caveat", is_caveat_char)).transpose()?;
        Ok(Self { level, category, caveat })
    }
}

fn parse_level(
    cursor: &mut Cursor,
) -> Result<Option<CodeOrUserDefined<CriticalityLevel>>, SyntaxError> {
    if cursor.eat_word("UD") {
        cursor.expect(':', "and the name of the user-defined level")?;
        return Ok(Some(CodeOrUserDefined::UserDefined(
            cursor.parse_string("the level's name", is_name_char)?,
        )));
    }
    let level = CriticalityLevel::from_code(cursor.clone().take_word().text);
    if level.is_some() {
        cursor.take_word();
    }
    Ok(level.map(CodeOrUserDefined::Listed))
}

fn parse_category(
    cursor: &mut Cursor,
    follows_level: bool,
) -> Result<CodeOrUserDefined<CriticalityCategory>, SyntaxError> {
    let word = cursor.take_word();
    if word.is_code("U") {
        cursor.expect(':', "and the name of the user-defined category")?;
        return Ok(CodeOrUserDefined::UserDefined(
            cursor.parse_string("the category's name", is_name_char)?,
        ));
    }
    CriticalityCategory::from_code(word.text).map(CodeOrUserDefined::Listed).ok_or_else(|| {
        let levels =
            [codes_with_meanings::<CriticalityLevel>(), vec![("UD", "User-defined")]].concat();
        let categories =
            [codes_with_meanings::<CriticalityCategory>(), vec![("U", "User-defined")]].concat();
        if follows_level {
            unknown_code_error(
                &word,
                CriticalityCategory::DESCRIPTION,
                CriticalityCategory::CLAUSE,
                &categories,
            )
        } else if cursor.peek() == Some(':') {
            unknown_code_error(
                &word,
                CriticalityLevel::DESCRIPTION,
                CriticalityLevel::CLAUSE,
                &levels,
            )
        } else {
            unknown_code_error(
                &word,
                "criticality level or category",
                "6.4",
                &[levels, categories].concat(),
            )
        }
    })
}

impl fmt::Display for Criticality {
    /// Writes the text inside the symbol.
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.level {
            Some(CodeOrUserDefined::Listed(level)) => level.fmt(f)?,
            Some(CodeOrUserDefined::UserDefined(name)) => {
                f.write_str("UD:")?;
                name.write_quoted_if_needed(f, is_name_char)?;
            }
            None => {}
        }
        match (&self.level, &self.category) {
            (Some(CodeOrUserDefined::UserDefined(_)), Some(CodeOrUserDefined::UserDefined(_))) => {
                f.write_str(".")?
            }
            (Some(_), Some(_)) => f.write_str(":")?,
            _ => {}
        }
        match &self.category {
            Some(CodeOrUserDefined::Listed(category)) => category.fmt(f)?,
            Some(CodeOrUserDefined::UserDefined(name)) => {
                f.write_str("U:")?;
                name.write_quoted_if_needed(f, is_name_char)?;
            }
            None => {}
        }
        if let Some(caveat) = &self.caveat {
            f.write_str(".")?;
            caveat.write_quoted_if_needed(f, is_caveat_char)?;
        }
        Ok(())
    }
}

impl FromStr for Criticality {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Self, SyntaxError> {
        Cursor::parse_all(text, Self::parse)
    }
}

crate::impl_serde_as_string!(Criticality);
