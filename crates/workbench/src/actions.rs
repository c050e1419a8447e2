//! The button, or else the sentence, for each action that advice can name.

use hextag_project::front::Action;
use serde::Serialize;

/// A field, panel or tab that a button leads to. `status/controls.ts` says where each one is.
#[derive(Clone, Copy, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
enum Control {
    SerialField,
    LotField,
    LotSizeField,
    UnitField,
    DecimalMarkField,
    DateOrderField,
    ReasonField,
    UncertaintyField,
    ColumnRoleField,
    OverruleField,
    ReplacementReasonField,
    SubgroupSizeField,
    AllowUpdateCheckbox,
    AllowOtherPartCheckbox,
    AllowResultsOfOtherPartCheckbox,
    AugmentationsPanel,
    NoteCheckbox,
    CorrectPanel,
    AddPanel,
    RetirePanel,
    UnreadPanel,
    DoubtfulPanel,
    ReviewPanel,
    DrawingPanel,
    RenumberPanel,
    TolerancesPanel,
    SizePanel,
    MaterialSideField,
    ImportPanel,
    CharacteristicsTab,
    RevisionTab,
    ResultsTab,
    ReportsTab,
    PartList,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct AdviceAction {
    /// The text of a button. Without a `control`, it is a sentence.
    label: String,
    control: Option<Control>,
    /// The characteristic to select first.
    tag: Option<String>,
}

/// `None` for an action that does not apply to anything that the workbench does.
fn button_or_sentence(action: &Action) -> Option<AdviceAction> {
    use Control::*;
    let button = |label: &str, control| {
        Some(AdviceAction { label: label.to_owned(), control: Some(control), tag: None })
    };
    let sentence =
        |text: &str| Some(AdviceAction { label: text.to_owned(), control: None, tag: None });
    let command =
        |command: &str| sentence(&format!("for this, run `hextag {command}` in a terminal"));
    match action {
        Action::SetSerial => button("Set the serial number", SerialField),
        Action::SetLot => button("Set the lot", LotField),
        Action::SetLotSize => button("Set the lot size", LotSizeField),
        Action::SelectRevision => command("results list --revision"),
        Action::SetUnit => button("Choose the unit", UnitField),
        Action::SetDecimalMark => button("Choose the decimal mark", DecimalMarkField),
        Action::SetDateOrder => button("Choose the date order", DateOrderField),
        Action::SetSheet => sentence("here, save each sheet as a file of its own, and import that"),
        Action::SetColumnRole { .. } => button("Say what the column is", ColumnRoleField),
        Action::Overrule => button("Overrule…", OverruleField),
        Action::SetReplacementReason { .. } => button("Enter the reason", ReplacementReasonField),
        Action::BindResults => button("Go to Results", ResultsTab),
        Action::AllowResultsOfOtherPart => {
            button("Import it anyway…", AllowResultsOfOtherPartCheckbox)
        }
        Action::SetReason => button("Enter a reason", ReasonField),
        Action::SetMaterialSide => button("Choose internal or external", MaterialSideField),
        Action::TieToSize { instance_tag, .. } => Some(AdviceAction {
            label: "Tie to a size…".to_owned(),
            control: Some(SizePanel),
            tag: Some(instance_tag.clone()),
        }),
        Action::SetUncertainty => button("Enter an uncertainty", UncertaintyField),
        Action::SetModelPath => button("Drop the model on the list of parts", PartList),
        Action::SetRequirementLink => button("Enter the link", AugmentationsPanel),
        Action::SetSubgroupSize => button("Set the subgroup size", SubgroupSizeField),
        Action::AllowUpdate => button("Allow overwriting…", AllowUpdateCheckbox),
        Action::AllowOtherPart => button("Treat it as a revision…", AllowOtherPartCheckbox),

        Action::TagModel => button("Go to the list of parts", PartList),
        Action::ListCharacteristics => button("Show the characteristics", CharacteristicsTab),
        Action::PickFaces => button("Add a characteristic…", AddPanel),
        Action::Revise => button("Go to Revision", RevisionTab),
        Action::Export => button("Go to the downloads", ReportsTab),
        Action::SetAugmentations => button("Edit criticality and plan", AugmentationsPanel),
        Action::Retire { tag } => Some(AdviceAction {
            label: format!("Retire {tag}…"),
            control: Some(RetirePanel),
            tag: Some(tag.clone()),
        }),
        Action::ConfirmRequirement { .. } => {
            button("Review the doubtful requirements", DoubtfulPanel)
        }
        Action::CorrectRequirement { tag } => Some(AdviceAction {
            label: format!("Correct {tag}…"),
            control: Some(CorrectPanel),
            tag: Some(tag.clone()),
        }),
        Action::CorrectToNote => button("Make it a note…", NoteCheckbox),
        Action::Restore => button("Show the characteristics", CharacteristicsTab),
        Action::AddRequirementForUnread | Action::DismissUnread | Action::ResolveUnread { .. } => {
            button("Review the annotations not read", UnreadPanel)
        }
        Action::SetGeneralTolerances => button("Set the general tolerances", TolerancesPanel),
        Action::ImportTable => button("Import a table", ImportPanel),
        Action::AddResults => button("Add results", ResultsTab),
        Action::ListResults => button("Show the results", ResultsTab),
        Action::ListImports | Action::UndoImport => button("Show the imported files", ResultsTab),
        Action::MapMeasurementName { .. } => button("Match the names", ResultsTab),

        Action::ReviewCallouts => button("Start the review", ReviewPanel),
        Action::AddCallout => {
            sentence("above the sheet, choose “Add a callout”, and drag a box around it")
        }
        Action::SetDrawingUnit => button("Choose the drawing’s unit", DrawingPanel),
        Action::AttachModel => button("Attach a model…", DrawingPanel),
        Action::Renumber => button("Renumber…", RenumberPanel),

        Action::MergeLedgers => command("merge"),

        Action::ListRules => command("check --list"),
        Action::InstallSchemas => command("schema install"),
        Action::JudgeLot => command("lot"),

        // The Revision tab already shows the comparison, with a button for each decision.
        Action::CompareRevisions | Action::MatchAnnotation { .. } | Action::MarkRemoved { .. } => {
            None
        }
        Action::SetOutputFolder
        | Action::AllowEmptyLedger
        | Action::ListFaces
        | Action::SelectRules
        | Action::SetSchemaPath
        | Action::SkipSchemaValidation
        | Action::SetMaxSteps
        | Action::SetDefaultPlan
        | Action::SetReferenceValue
        | Action::SetChart
        | Action::SetGageMethod
        | Action::SetProcessSigma
        | Action::SkipMissingValues
        | Action::SelectTag
        | Action::SelectColumn
        | Action::SelectRows
        | Action::ShowAll
        | Action::ShowJson
        | Action::ExplainDesignator => None,
    }
}

/// Several actions may share a button, which is then listed once.
pub fn buttons_and_sentences(actions: &[Action]) -> Vec<AdviceAction> {
    let mut page_actions: Vec<_> = actions.iter().filter_map(button_or_sentence).collect();
    page_actions.dedup_by(|a, b| a.label == b.label);
    page_actions
}
