//! The things that advice can ask a user to do.

/// A setting to give or an operation to run. Each front (the command line or the workbench) has one
/// table with its wording for every action.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Action {
    // Settings of the operation that gave the diagnostic.
    SetSerial,
    SetLot,
    SetLotSize,
    /// Choose the revision whose parts are meant.
    SelectRevision,
    SetUnit,
    SetDecimalMark,
    SetDateOrder,
    SetSheet,
    /// Say what the column of a table with this heading is.
    SetColumnRole {
        heading: String,
    },
    SetReason,
    /// Say whether a feature of size is internal or external.
    SetMaterialSide,
    /// Give a guard band its uncertainty, as a figure or by an equipment list.
    SetUncertainty,
    /// Say where a ledger's model is now.
    SetModelPath,
    SetOutputFolder,
    /// Give a product requirement its link or its UUID (MBC §7.3).
    SetRequirementLink,
    /// Let a balloon list change the values that an earlier list gave.
    AllowUpdate,
    /// Start a ledger although the model has no requirements.
    AllowEmptyLedger,
    /// Accept a revision although it looks like another part.
    AllowOtherPart,
    /// Add a results file although it looks like another part's.
    AllowResultsOfOtherPart,
    SelectRules,
    SetSchemaPath,
    SkipSchemaValidation,
    /// Raise the limit on the steps that a plan's loops may take.
    SetMaxSteps,
    /// Give the verification plan for characteristics that have none.
    SetDefaultPlan,
    SetReferenceValue,
    SetSubgroupSize,
    SetChart,
    SetGageMethod,
    SetProcessSigma,
    SkipMissingValues,
    SelectTag,
    SelectColumn,
    SelectRows,
    /// List the items that the output only counted.
    ShowAll,
    ShowJson,

    // Decisions on a revision.
    MatchAnnotation {
        tag: String,
        annotation_id: String,
    },
    MarkRemoved {
        tag: String,
    },

    // Other operations.
    TagModel,
    ListCharacteristics,
    ListFaces,
    /// Add dimensions by picking their faces.
    PickFaces,
    Revise,
    CompareRevisions,
    MergeLedgers,
    Export,
    SetAugmentations,
    ExplainDesignator,
    Renumber,
    Retire {
        tag: String,
    },
    Restore,
    /// Correct what was read of a requirement.
    CorrectRequirement {
        tag: String,
    },
    /// Say that a correction is meant as a note, which has no limits.
    CorrectToNote,
    /// State that a doubtful requirement is what the designer meant.
    ConfirmRequirement {
        tag: String,
    },
    /// Compare the callouts that need review with their drawing, and confirm or correct them.
    ReviewCallouts,
    /// Add a callout by its place on a sheet.
    AddCallout,
    /// Say what unit a drawing's lengths are in.
    SetDrawingUnit,
    /// Show a model beside the drawing that a ledger was made from.
    AttachModel,
    /// Say which size gives a tolerance its bonus. `instance_tag` is an instance that needs it.
    TieToSize {
        tag: String,
        instance_tag: String,
    },
    /// Type the requirement that an unread annotation stands for.
    AddRequirementForUnread,
    DismissUnread,
    /// Add the requirement for this unread annotation, or dismiss it.
    ResolveUnread {
        annotation_id: String,
    },

    /// Give the general tolerances, which govern the dimensions that have none of their own.
    SetGeneralTolerances,
    ImportTable,
    ListRules,
    InstallSchemas,
    AddResults,
    ListResults,
    ListImports,
    /// Remove a results file from the store.
    UndoImport,
    /// Say which tag a results file's name for a measurement means.
    MapMeasurementName {
        name: String,
    },
    /// Set aside, with a reason, what keeps a part or a value from passing.
    Overrule,
    /// Say why the values of this import replace failed ones.
    SetReplacementReason {
        import_id: i64,
    },
    /// Bind stored results to a ledger that was renamed or made again.
    BindResults,
    JudgeLot,
}
