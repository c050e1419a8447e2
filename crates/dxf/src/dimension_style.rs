//! The settings that format one dimension: its own overrides, then its style.

use crate::document::Document;
use crate::record::{Group, Record};

/// Each setting, by the group code that a DIMSTYLE has for it. The comments give AutoCAD's names.
#[derive(Clone, Copy)]
pub(crate) enum Setting {
    /// DIMPOST
    PrefixAndSuffix = 3,
    /// DIMSCALE
    OverallScale = 40,
    /// DIMASZ
    ArrowSize = 41,
    /// DIMRND
    RoundingStep = 45,
    /// DIMTP
    PlusTolerance = 47,
    /// DIMTM
    MinusTolerance = 48,
    /// DIMTOL
    ShowsTolerance = 71,
    /// DIMLIM
    ShowsLimits = 72,
    /// DIMZIN
    ZeroSuppression = 78,
    /// DIMAZIN
    AngleZeroSuppression = 79,
    /// DIMTXT
    TextHeight = 140,
    /// DIMLFAC
    LengthFactor = 144,
    /// DIMGAP, which is negative for a basic dimension
    TextGap = 147,
    /// DIMADEC
    AngleDecimals = 179,
    /// DIMDEC
    Decimals = 271,
    /// DIMTDEC
    ToleranceDecimals = 272,
    /// DIMAUNIT
    AngleFormat = 275,
    /// DIMLUNIT
    LengthFormat = 277,
}

pub(crate) struct DimensionStyle<'a> {
    overrides: Vec<Group<'a>>,
    style: Option<&'a Record<'a>>,
}

impl<'a> DimensionStyle<'a> {
    pub fn of_entity(record: &Record<'a>, document: &Document<'a>) -> Self {
        // Overrides are extended data: after `DSTYLE` and a brace, each setting's code and its value.
        let is_marker = |group: &Group| group.code == 1000 && group.value.trim() == "DSTYLE";
        let start = record.groups.iter().position(is_marker).map_or(usize::MAX, |index| index + 2);
        let mut overrides = Vec::new();
        for pair in record.groups.get(start..).unwrap_or_default().chunks_exact(2) {
            let Some(code) = pair[0].number().filter(|_| pair[0].code == 1070) else { break };
            overrides.push(Group { code: code as i32, value: pair[1].value });
        }
        let style = document.table_entry("DIMSTYLE", record.name(3));
        Self {
            overrides,
            style: style.or_else(|| document.table_entry("DIMSTYLE", "STANDARD".into())),
        }
    }

    fn group(&self, setting: Setting) -> Option<Group<'a>> {
        let overriding_group = self.overrides.iter().find(|group| group.code == setting as i32);
        overriding_group.copied().or_else(|| self.style?.groups_with(setting as i32).next())
    }

    pub fn text(&self, setting: Setting) -> &'a str {
        self.group(setting).map_or("", |group| group.value)
    }

    pub fn number(&self, setting: Setting) -> Option<f64> {
        self.group(setting)?.number()
    }

    pub fn integer(&self, setting: Setting) -> Option<i64> {
        self.number(setting).map(|number| number as i64)
    }

    pub fn is_on(&self, setting: Setting) -> bool {
        self.integer(setting).is_some_and(|value| value != 0)
    }

    /// The text's height or an arrow's length, in drawing units.
    pub fn size(&self, setting: Setting) -> f64 {
        let positive = |setting| self.number(setting).filter(|number| *number > 0.0);
        positive(setting).unwrap_or(0.18) * positive(Setting::OverallScale).unwrap_or(1.0)
    }
}
