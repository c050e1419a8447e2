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
    GeneralTolerances,
    PartsList,
    ItemBalloon,
    RevisionTable,
    RevisionMark,
    NumberedSymbol,

    ViewLabel,
    ViewDetail,

    DatumSymbol,
    DatumTarget,
    Label,
    Heading,
    LegalNotice,
    Repeated,
}

impl IgnoredTextReason {
    /// The name that programs test.
    pub fn code(self) -> &'static str {
        self.code_and_description().0
    }

    pub fn description(self) -> &'static str {
        self.code_and_description().1
    }

    fn code_and_description(self) -> (&'static str, &'static str) {
        match self {
            Self::Border => ("border", "it is in the sheet's border"),
            Self::TitleBlock => ("title-block", "it is a field of the title block"),
            Self::GeneralTolerances => ("general-tolerances", "it gives the general tolerances"),
            Self::PartsList => ("parts-list", "it is in the parts list"),
            Self::ItemBalloon => ("item-balloon", "it is the number of an item"),
            Self::RevisionTable => ("revision-table", "it is in the revision table"),
            Self::RevisionMark => ("revision-mark", "it marks what a revision has changed"),
            Self::NumberedSymbol => {
                ("numbered-symbol", "it is a number in a symbol, and no note has that number")
            }
            Self::ViewLabel => ("view-label", "it is the label or the scale of a view"),
            Self::ViewDetail => ("view-detail", "it is lines of a view that only resemble text"),
            Self::DatumSymbol => ("datum-symbol", "it names a datum feature"),
            Self::DatumTarget => ("datum-target", "it is a datum target"),
            Self::Label => ("label", "it names a section, a detail, a hole or a point"),
            Self::Heading => ("heading", "it is the heading of notes or of a table"),
            Self::LegalNotice => ("legal-notice", "it is a notice of rights or of export control"),
            Self::Repeated => ("repeated", "it repeats what an earlier sheet says"),
        }
    }
}

/// Where the runs of text that have a digit or an unknown glyph have gone.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct NumberCounts {
    /// It is counted by itself, and equals the sum of the others.
    pub total: usize,
    pub in_characteristics: usize,
    pub ignored: usize,
    pub unread: usize,
}
