//! The flag or command for each action that advice can name.

use std::path::Path;

use hextag_project::front::{Action, has_ledger_name};

/// `file` is the file that the advice is about.
pub fn flag_or_command(action: &Action, file: Option<&Path>) -> Option<String> {
    let quote_path = |path: &Path| shell_quote(&path.to_string_lossy());
    let (ledger, model) = match file {
        Some(path) if has_ledger_name(path) => (quote_path(path), "MODEL".to_owned()),
        Some(path) => ("LEDGER".to_owned(), quote_path(path)),
        None => ("LEDGER".to_owned(), "MODEL".to_owned()),
    };
    let text = match action {
        Action::SetSerial => "--serial",
        Action::SetLot => "--lot",
        Action::SetLotSize => "--lot-size",
        Action::SelectRevision => "--revision",
        Action::SetUnit => "--unit",
        Action::SetDecimalMark => "--decimal point or --decimal comma",
        Action::SetDateOrder => "--dates dmy or --dates mdy",
        Action::SetSheet => "--sheet NAME",
        Action::SetColumnRole { heading } => {
            &format!("--column {}", shell_quote(&format!("{heading}=ROLE")))
        }
        Action::Overrule => {
            &format!("`hextag results overrule {ledger} [TAG] --serial S --reason WHY`")
        }
        Action::SetReplacementReason { import_id } => {
            &format!("`hextag results reason {ledger} {import_id} WHY`")
        }
        Action::BindResults => &format!("`hextag results bind {ledger}`"),
        Action::SetReason => "--reason",
        Action::SetMaterialSide => "--internal or --external",
        Action::TieToSize { tag, .. } => &format!(
            "`hextag correct {ledger} {tag} --size TAG --internal|--external --reason WHY`"
        ),
        Action::SetUncertainty => "--uncertainty [TAG=]U or --equipment FILE",
        Action::SetModelPath => "--model FILE",
        Action::SetOutputFolder => "--out-dir",
        Action::SetRequirementLink => "`hextag set` with --link or --requirement-uuid",
        Action::AllowUpdate => "`hextag import` with --update",
        Action::AllowOtherPart | Action::AllowResultsOfOtherPart => "--force",
        Action::AllowEmptyLedger => &format!("`hextag tag {model} --allow-empty`"),
        Action::ListFaces => &format!("`hextag faces {ledger}`"),
        Action::PickFaces => {
            &format!("`hextag faces {ledger}`, then `hextag propose {ledger} FACE`")
        }
        Action::SelectRules => "--only and --ignore",
        Action::SetSchemaPath => "--schema",
        Action::SkipSchemaValidation => "--ignore xsd/",
        Action::SetMaxSteps => "--max-steps",
        Action::SetDefaultPlan => "--default",
        Action::SetReferenceValue => "--reference",
        Action::SetSubgroupSize => "--subgroup",
        Action::SetChart => "--chart",
        Action::SetGageMethod => "--method",
        Action::SetProcessSigma => "--process-sigma",
        Action::SkipMissingValues => "--skip-missing",
        Action::SelectTag => "--tag",
        Action::SelectColumn => "--column",
        Action::SelectRows => "--where",
        Action::ShowAll => "--all",
        Action::ShowJson => "--format json",
        Action::MatchAnnotation { tag, annotation_id } => {
            // A shell takes `#` for the start of a comment.
            &format!("--same {tag}={}", annotation_id.trim_start_matches('#'))
        }
        Action::MarkRemoved { tag } => &format!("--removed {tag}"),
        Action::TagModel => &format!("`hextag tag {model}`"),
        Action::ListCharacteristics => &format!("`hextag boc {ledger}`"),
        Action::Revise => "`hextag revise`",
        Action::CompareRevisions => "`hextag diff`",
        Action::MergeLedgers => "`hextag merge BASE OURS THEIRS`",
        Action::Export => "`hextag export`",
        Action::SetAugmentations => "`hextag set`",
        Action::ExplainDesignator => "`hextag designator TEXT`",
        Action::Renumber => "`hextag renumber`",
        Action::Retire { tag } => &format!("`hextag retire {ledger} {tag} --reason WHY`"),
        Action::ConfirmRequirement { tag } => {
            &format!("`hextag correct {ledger} {tag} --confirm --reason WHY`")
        }
        Action::CorrectRequirement { tag } => {
            &format!("`hextag correct {ledger} {tag} TEXT --reason WHY`")
        }
        Action::ReviewCallouts => &format!(
            "`hextag drawing list {ledger} --review`, then `hextag correct {ledger} TAG --confirm --reason WHY`"
        ),
        Action::AddCallout => {
            &format!("`hextag drawing add {ledger} TEXT --box LEFT,TOP,RIGHT,BOTTOM`")
        }
        Action::SetDrawingUnit if ledger == "LEDGER" => {
            &format!("`hextag tag {model} --unit mm|in`")
        }
        Action::SetDrawingUnit => &format!("`hextag drawing unit {ledger} mm|in --reason WHY`"),
        Action::AttachModel => &format!("`hextag drawing model {ledger} MODEL`"),
        Action::CorrectToNote => "--note",
        Action::Restore => "`hextag restore`",
        Action::AddRequirementForUnread => &format!("`hextag add {ledger} TEXT --for ID`"),
        Action::DismissUnread => &format!("`hextag dismiss {ledger} ID --reason WHY`"),
        Action::ResolveUnread { annotation_id } => {
            let id = shell_quote(annotation_id);
            &format!(
                "`hextag add {ledger} TEXT --for {id}`; `hextag dismiss {ledger} {id} --reason WHY`"
            )
        }
        Action::SetGeneralTolerances => &format!("`hextag tolerances {ledger} TEXT`"),
        Action::ImportTable => "`hextag import`",
        Action::ListRules => "`hextag check --list`",
        Action::InstallSchemas => "`hextag schema install DIR|ZIP`",
        Action::AddResults => &format!("`hextag results add {ledger} FILE`"),
        Action::ListResults => &format!("`hextag results list {ledger}`"),
        Action::ListImports => &format!("`hextag results imports {ledger}`"),
        Action::UndoImport => &format!("`hextag results undo {ledger} FILE`"),
        Action::MapMeasurementName { name } => &format!(
            "`hextag results map {ledger} {}`, where TAG may be `ignore`",
            shell_quote(&format!("{name}=TAG"))
        ),
        Action::JudgeLot => "`hextag lot`",
    };
    Some(text.to_owned())
}

/// `text` as one word for a POSIX shell.
pub fn shell_quote(text: &str) -> String {
    if text.chars().all(|c| c.is_alphanumeric() || "._-/".contains(c)) {
        text.to_owned()
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}
