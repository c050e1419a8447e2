//! Text on a sheet that is no requirement, and why.

use hextag_model::SheetRect;

#[derive(Debug, Clone, PartialEq)]
pub struct IgnoredText {
    pub sheet_number: u32,
    pub bounds: SheetRect,
    pub text: String,
    pub reason: IgnoredTextReason,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum IgnoredTextReason {
    Border,
    TitleBlock,
    PartsList,
    ItemBalloon,
    RevisionTable,
    ViewLabel,
    DatumSymbol,
    DatumTarget,
}
