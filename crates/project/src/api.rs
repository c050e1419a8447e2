//! The promised API. The `hextag` package exports everything here, so nothing may ever be removed from it.

pub use hextag_diagnostic::{Diagnostic, Message, Severity};

pub use crate::bill::Bill;
pub use crate::changes::{Change, ChangeOutcome, Changes};
pub use crate::characteristic::{Characteristic, Instance, TagClass, TagState, ToleranceSource};
#[cfg(feature = "check")]
pub use crate::check::{
    finding::Finding,
    options::CheckOptions,
    report::CheckReport,
    rules::Rule,
    schemas::{SchemaSet, install_schemas, installed_schemas},
};
pub use crate::designator::{Designator, Symbol, SymbolKind};
pub use crate::doubts::DoubtfulRequirement;
pub use crate::drawing::{
    add_callout::NewCallout,
    area::SheetArea,
    ballooned_pdf::BalloonShape,
    callouts::{Callout, Review, UnreadCallout},
    edited::EditedDrawing,
    open::{AreaReading, Drawing, GlyphShape, IgnoredText, SheetSize},
};
pub use crate::edit::add::{AddedCharacteristic, NewRequirement};
pub use crate::edit::confirm_many::{ConfirmSelection, ConfirmedRequirements};
pub use crate::edit::correct::{CorrectedRequirement, Correction};
pub use crate::edit::correct_part::{EditedPart, PartCorrection};
pub use crate::edit::dismiss::{DismissedAnnotations, UnreadSelection};
pub use crate::edit::edited::EditedCharacteristic;
pub use crate::edit::set::AugmentationOptions;
pub use crate::edit::tie_to_size::MaterialSide;
pub use crate::error::{Error, ErrorKind};
pub use crate::export::{ExportOptions, ExportedFile};
pub use crate::face_list::{Face, FaceList};
pub use crate::general_tolerances::{
    GeneralToleranceChange, GeneralToleranceOptions, GeneralToleranceRow, GeneralTolerances,
};
pub use crate::history::HistoryEvent;
pub use crate::import::{ImportOptions, ImportedTable};
#[cfg(feature = "inspection")]
pub use crate::inspection::{
    add_results::{AddedFile, AddedResults, ImportSettings},
    binding::BoundResults,
    decision_rule::{DecisionRule, DecisionRuleChange, DecisionRuleKind, DecisionRuleOptions},
    equipment::{CalibrationStatus, Device, EquipmentList},
    exclusions::Exclusion,
    imports::{ResultsImport, UndoneResults},
    lot::{CharacteristicDisposition, LotDecision, LotDisposition, LotOptions, PlanDecision},
    mappings::{MappedNames, NameMapping},
    measurement::Measurement,
    outline::{OutlineOptions, PlanOutline, PlanStatus},
    overrules::Overrule,
    plan::{MeasurementPlan, PlanOptions, PlanStep},
    report::{Baseline, InspectionReport, ReportForm, ReportHeader, ReportOptions, ReportedPart},
    sample::{AcceptanceNumbers, AcceptanceSample, PlanSample, SampleSizes, sample_sizes},
    selection::PartSelection,
    statistics::{
        ChartKind, ChartOptions, MeasurementFilter, ProcessStatistics, SeriesSummary, Subgroups,
    },
    study::{
        GageMethod, StudiedCharacteristic, Study, StudyKind, StudyOptions, StudyStatus,
        StudyTableOptions,
    },
    summary::{PartSummary, ResultsSummary, UnmatchedGroup},
    values::{
        Date, DateOrder, DecimalMark, InspectionContext, InspectionSeverity, PartVerdict, Verdict,
    },
};
pub use crate::merge::{MergeSummary, RenumberedTag};
pub use crate::project::{Progress, ProgressStage, Project};
pub use crate::proposals::{ProposalKind, ProposedDimension, ProposedInstance};
pub use crate::query::{GapReason, NumberGap, TagMatch};
pub use crate::release::{ReleaseSummary, ReleasedPart};
pub use crate::revise::ReviseOptions;
pub use crate::table_layout::{ColumnLayout, ColumnSetting, RoleSource, TableLayout};
pub use crate::tag::{FeatureNumbering, TagOptions, Tagged};
pub use crate::trace::{TraceMatrix, TracedRequirement};
pub use crate::values::{Decimal, Unit};
#[cfg(feature = "view")]
pub use crate::view::{ViewOptions, WrittenPage};
