// Generated from Rust. To update it, run `HEXTAG_UPDATE=1 cargo test -p hextag-workbench`.
// The JSON that the workbench exchanges with its server. `api/client.ts` makes the calls.

import type { Contents, DesignatorSymbol } from "../shared/pageTypes";

export type AddResultsResponse = { added: number,
/**
 * The number of measurements that were already stored.
 */
known: number, unmatched: number, serials: Array<string>, diagnostics: Array<Diagnostic>,
/**
 * Each of the diagnostics as one line of text.
 */
warnings: Array<string>, };

export type AdviceAction = {
/**
 * The text of a button. Without a `control`, it is a sentence.
 */
label: string, control: Control | null,
/**
 * The characteristic to select first.
 */
tag: string | null, };

export type AugmentationKind = "requirement" | "criticality" | "verification-plan" | "data-reporting";

export type Balloon = { center: SheetPoint,
/**
 * The tag's shape, and then that of its criticality.
 */
parts: Array<BalloonPart>, leader: [SheetPoint, SheetPoint] | null, };

export type BalloonPart = {
/**
 * An SVG path.
 */
outline: string, text: string, textOrigin: SheetPoint, fontSize: number, };

export type BoxReading = { text: string | null,
/**
 * Why the text is not sure.
 */
review: string | null, diagnostics: Array<Diagnostic>,
/**
 * Each of the diagnostics as one line of text.
 */
warnings: Array<string>, };

export type BoxRequest = { ledger: FolderPath, sheet: number, bounds: SheetRect, };

/**
 * A characteristic, text that was not read, or a candidate for an undecided tag.
 */
export type Callout = {
/**
 * A characteristic's UUID, or else the id of the annotation.
 */
id: string,
/**
 * Only a characteristic has one.
 */
tag: string | null, sheet: number, zone: string | null, bounds: SheetRect, text: string,
/**
 * Why it needs review, or why it was not read.
 */
review: string | null, balloon: Balloon | null, };

export type ChangeResultsRequest = { ledger: FolderPath,
/**
 * The id of an imported file to remove.
 */
import?: number,
/**
 * A measurement's name in a file, and the tag that it means or `ignore`. An empty tag removes the mapping.
 */
mapping?: [string, string], overrule?: OverruleChange,
/**
 * The id of an imported file, and why its values replace failed ones.
 */
reason?: [number, string],
/**
 * Whether to bind the results to a ledger that was renamed or made again.
 */
bind?: boolean, };

export type ColumnLayout = { letter: string, heading: string, role: string | null, unit: string | null, isSure: boolean,
/**
 * The column's cells in the first rows.
 */
cells: Array<string>, };

export type CompareRequest = {
/**
 * `shown` of the last response, if that page is still open.
 */
shown?: string, ledger: FolderPath, version: string,
/**
 * The new model, and the documents that it links to.
 */
files: Array<FolderPath>,
/**
 * Each is a tag and the id of the annotation that it has become.
 */
same: Array<[string, string]>, removed: Array<string>,
/**
 * Whether to retire every undecided characteristic, and give its candidates new tags.
 */
isRestNew: boolean,
/**
 * The user has confirmed that a model which looks like a different part is a revision.
 */
isForced: boolean,
/**
 * The files' hashes, from the last `CompareResponse`.
 */
compared: Array<string>, };

export type CompareResponse = {
/**
 * It is `null` if the new revision is a model.
 */
drawing: DrawingContents | null,
/**
 * The title of the old revision.
 */
old: string,
/**
 * The title of the new revision.
 */
new: string, changes: Array<RevisionChange>, notes: Array<string>, parts: Array<ComponentRevision>, undecided: number, unread: number, isOtherPart: boolean, hasResults: boolean,
/**
 * The hashes of the files that were compared.
 */
compared: Array<string>,
/**
 * The hash of the model, or `none` if the page has no shape.
 */
shown: string, contents?: Contents,
/**
 * The id to fetch the whole page by.
 */
document?: string, };

export type ComponentLedger = { key: string, ledger: string, };

export type ComponentRevision = { key: string, ledger: string | null, undecided: number, };

/**
 * A field, panel or tab that a button leads to. `status/controls.ts` says where each one is.
 */
export type Control = "serialField" | "lotField" | "lotSizeField" | "unitField" | "decimalMarkField" | "dateOrderField" | "reasonField" | "uncertaintyField" | "columnRoleField" | "overruleField" | "replacementReasonField" | "subgroupSizeField" | "allowUpdateCheckbox" | "allowOtherPartCheckbox" | "allowResultsOfOtherPartCheckbox" | "augmentationsPanel" | "noteCheckbox" | "correctPanel" | "addPanel" | "retirePanel" | "unreadPanel" | "doubtfulPanel" | "reviewPanel" | "drawingPanel" | "renumberPanel" | "tolerancesPanel" | "sizePanel" | "materialSideField" | "importPanel" | "characteristicsTab" | "revisionTab" | "resultsTab" | "reportsTab" | "partList";

export type CreatePartsRequest = { files: Array<FolderPath>,
/**
 * The user has confirmed that this is not a revision of a part with the same number.
 */
isSeparate: boolean,
/**
 * For a balloon list, the roles of some columns, each as `HEADING=ROLE`.
 */
columns?: Array<string>, };

export type CreatePartsResponse = { ledgers: Array<string>,
/**
 * The part that the model may be a revision of. If it is set, nothing was created.
 */
revises?: PartSummary,
/**
 * Whether that part's ledger has the name that this model's would get.
 */
isNameTaken: boolean, diagnostics: Array<Diagnostic>,
/**
 * Each of the diagnostics as one line of text.
 */
warnings: Array<string>, };

export type Criticality = { level: string | null, category: string | null, caveat: string | null, };

export type DataReporting = { text: string, };

export type DecimalMark = "." | ",";

export type DecisionRule = { kind: DecisionRuleKind, uncertainties: Array<string>,
/**
 * The file name of the equipment list.
 */
equipment: string | null, description: string, };

export type DecisionRuleKind = "simple" | "rounding" | "guard-band";

/**
 * An error, a warning or a finding. It is also the body of a response that reports an error.
 */
export type Diagnostic = { code: string, severity: "error" | "warning" | "note", message: string,
/**
 * The file, and the line if it is known.
 */
place: string | null,
/**
 * The advice: what the user can do about it.
 */
help: string | null, actions: Array<AdviceAction>, };

export type DiscardRequest = { files: Array<FolderPath>, };

export type DiscardResponse = Record<symbol, never>;

export type DocumentContent = { "kind": "bill" } | { "kind": "export" } | { "kind": "ballooned_drawing", hasCircles: boolean,
/**
 * The part whose verdicts color the balloons.
 */
part: SerialAndLot | null, } | { "kind": "page" } | { "kind": "sheet" } | { "kind": "measurements" } | { "kind": "report" } & ReportContent | { "kind": "statistics" } & StatisticsContent | { "kind": "plan" } & PlanContent;

export type DocumentRequest = { ledger: FolderPath, what: DocumentContent,
/**
 * A file extension, such as `pdf`.
 */
format: string,
/**
 * Whether it is for a preview and not for a download.
 */
isShown: boolean, };

export type DocumentResponse = {
/**
 * The id to fetch it by.
 */
document: string, diagnostics: Array<Diagnostic>,
/**
 * Each of the diagnostics as one line of text.
 */
warnings: Array<string>, };

export type DoubtfulRequirement = { tag: string, requirement: string, reason: string, };

export type DrawingContents = {
/**
 * The hash of the drawing's file.
 */
hash: string,
/**
 * The width and the height of each sheet, in points.
 */
sheetSizes: Array<[number, number]>, callouts: Array<Callout>, ignoredTexts: Array<IgnoredText>, isUnitUnknown: boolean,
/**
 * The file name of the model that is attached to the drawing.
 */
modelName: string | null, };

export type DrawingEdit = { "action": "add_callout", sheet: number, bounds: SheetRect, text: string, unit: string | null,
/**
 * The unread text that it stands for. Without one, it stands for all that is in its box.
 */
unreadId: string | null, } | { "action": "move_balloon", tag: string, center: SheetPoint, } | { "action": "remove_callouts", tags: Array<string>, reason: string | null, } | { "action": "join_callouts", tags: Array<string>, text: string, reason: string | null, } | { "action": "split_callout", tag: string, texts: Array<string>, reason: string | null, } | { "action": "renumber_all" } | { "action": "correct_glyph", shapeId: string, character: string, reason: string, } | { "action": "set_unit", unit: string, reason: string, } | { "action": "attach_model", files: Array<FolderPath>, };

export type DrawingSource = { "ledger": FolderPath } | { "file": FolderPath };

export type EditRequest = { change: LedgerEdit, ledger: FolderPath, version: string, };

export type EditResponse = {
/**
 * The new tag, or the first of several.
 */
tag?: string,
/**
 * After an edit with a text, how the text was interpreted.
 */
read?: string, diagnostics: Array<Diagnostic>,
/**
 * Each of the diagnostics as one line of text.
 */
warnings: Array<string>, };

export type EnterResultsRequest = { given: Traceability, values: Array<EnteredResult>,
/**
 * Why the values replace failed ones.
 */
reason?: string, ledger: FolderPath, version: string, };

/**
 * An instance's tag, its UUID, and its result as typed.
 */
export type EnteredResult = [string, string, string];

/**
 * An instance that must be verified.
 */
export type EntryRow = { tag: string, uuid: string, requirement: string, limits: string, unit: string | null, features: string, };

export type EntryRowsResponse = { rows: Array<EntryRow>, };

export type EquipmentFilesRequest = {
/**
 * An uploaded file to store in the folder.
 */
file?: FolderPath, };

export type EquipmentFilesResponse = {
/**
 * Where the uploaded file was stored.
 */
file: string | null, files: Array<string>, };

export type ExplainRequest = {
/**
 * Augmentations in designator notation, such as `>CR:S> /CMM/`.
 */
text: string,
/**
 * The tag to draw among them.
 */
tag?: string, };

export type ExplainResponse = { symbols: DesignatorSymbol[],
/**
 * The kind, the text and the meaning of each augmentation.
 */
meanings: Array<[string, string, string]>, requirement_associations: Array<string>, criticalities: Array<Criticality>, verification_plans: Array<VerificationPlan>, data_reporting: Array<DataReporting>, };

export type FeatureSide = "internal" | "external";

export type Finding = { file: string | null, line: number | null, column: number | null,
/**
 * The standard and its clause.
 */
clause: string,
/**
 * The offending value.
 */
value: string | null,
/**
 * The same as `help`.
 */
hint: string, code: string, severity: "error" | "warning" | "note", message: string,
/**
 * The file, and the line if it is known.
 */
place: string | null,
/**
 * The advice: what the user can do about it.
 */
help: string | null, actions: Array<AdviceAction>, };

export type FindingsResponse = { findings: Array<Finding>, diagnostics: Array<Diagnostic>,
/**
 * Each of the diagnostics as one line of text.
 */
warnings: Array<string>, };

/**
 * A path within the served folder, with `/` between its names.
 */
export type FolderPath = string;

/**
 * A character that was recognized by its shape.
 */
export type GlyphShape = { shapeId: string, character: string | null, isUncertain: boolean, bounds: SheetRect,
/**
 * How often the drawing has this shape.
 */
count: number, };

export type GlyphShapesResponse = { glyphs: Array<GlyphShape>, };

export type HistoryEvent = { time: string, user: string | null, what: string, changes: Array<string>, };

export type IgnoredText = { sheet: number, bounds: SheetRect, text: string, reason: string, };

export type ImportLayoutsRequest = {
/**
 * It is absent for a list that starts a new part.
 */
ledger?: FolderPath, file: FolderPath, };

export type ImportResultsRequest = { ledger: FolderPath, files: Array<FolderPath>, given: ImportSettings, };

/**
 * Values for files that do not state them.
 */
export type ImportSettings = { serial: string | null, lot: string | null, revision: string | null, unit: string | null, operator?: string, device?: string, decimal: DecimalMark | null, isDayFirst: boolean | null,
/**
 * Why the values replace failed ones.
 */
reason?: string, allowsOtherPart?: boolean,
/**
 * The roles of some columns, each as `HEADING=ROLE`.
 */
columns?: Array<string>, };

export type ImportedFile = { id: number, file: string, sha256: string, time: string, user: string | null, measurements: number, undone: string | null,
/**
 * Why its values replace failed ones.
 */
reason: string | null,
/**
 * Whether its values replace failed ones, and no reason was given.
 */
needsReason: boolean, };

export type InspectedPart = { serial: string, lot: string | null, revision: string | null, verdict: PartVerdict, passed: number, failed: Array<string>, undecided: Array<string>, unmeasured: Array<string>, holds: Array<PartHold>,
/**
 * The tags that only their results file keeps from passing.
 */
held: Array<string>, overrules: Array<PartOverrule>, };

export type JobProgress = { doing: string, done: number,
/**
 * It is 0 if the amount of work is unknown.
 */
total: number, };

export type LayoutsResponse = { layouts: Array<TableLayout>,
/**
 * The roles that a column can be given.
 */
roles: Array<string>, };

export type LedgerEdit = { "kind": "set", tags: Array<string>, text: string,
/**
 * Each characteristic keeps its augmentations of the other kinds.
 */
replaced: Array<AugmentationKind>,
/**
 * One for each source requirement. An empty text removes the link, and `null` keeps it.
 */
links: Array<string | null>, } | { "kind": "add" } & NewCharacteristic | { "kind": "attach", tag: string, faces: PickedFaces, reason: string | null, } | { "kind": "dismiss", annotations: Array<string>, reason: string, } | { "kind": "confirm", tags: Array<string>, reason: string, } | { "kind": "correct", tag: string, text: string, unit: string | null, isNote: boolean, reason: string, } | { "kind": "revert", tag: string, reason: string, } | { "kind": "correct_part", number: string | null, name: string | null, revision: string | null, isRevert: boolean, reason: string, } | { "kind": "tie_to_size", tag: string,
/**
 * `null` removes the tie.
 */
size: string | null,
/**
 * `null` leaves it to the model.
 */
side: FeatureSide | null, reason: string, } | { "kind": "decision_rule", rule: DecisionRuleKind, uncertainties: Array<string>, equipment: FolderPath | null, reason: string | null, } | { "kind": "general_tolerances", setting: ToleranceSetting, reason: string | null, } | { "kind": "place", uuid: string, annotation_id: string, label: [number, number], tag?: [number, number], } | { "kind": "retire", tags: Array<string>, reason: string | null, } | { "kind": "restore", tags: Array<string>, reason: string | null, } | { "kind": "renumber", tag: string, newTag: string, reason: string | null, } | { "kind": "drawing", edit: DrawingEdit, } | { "kind": "import", file: FolderPath, unit: string | null, mayChange: boolean,
/**
 * The roles of some columns, each as `HEADING=ROLE`.
 */
columns: Array<string>, };

export type LedgerRequest = { ledger: FolderPath, };

export type MatchCandidate = { annotation_id: string, requirement: string, features: Array<string>, reason: string,
/**
 * The option of `hextag revise` that chooses it.
 */
flag: string, };

/**
 * One of MBC's codes, and its meaning.
 */
export type MbcCode = [string, string];

export type MbcCodes = { level: Array<MbcCode>, category: Array<MbcCode>, context: Array<MbcCode>, method: Array<MbcCode>, samplingLevel: Array<MbcCode>, defects: Array<MbcCode>, aql: Array<MbcCode>, variable: Array<MbcCode>, comparison: Array<MbcCode>, };

export type Measurement = { tag: string | null, name: string, requirement: string | null, feature_labels: Array<string>, lower: string | null, upper: string | null, unit: string | null, result: string, verdict: MeasurementVerdict,
/**
 * The verdict that its file reports.
 */
reported: string | null,
/**
 * Whether `reported` conflicts with `verdict`.
 */
differs: boolean,
/**
 * Whether it goes into the part's verdict.
 */
counts: boolean, reason: string | null, };

export type MeasurementVerdict = "pass" | "fail" | "none";

export type MeasurementsRequest = { ledger: FolderPath, serial: string, lot: string | null, };

export type MeasurementsResponse = { measurements: Array<Measurement>,
/**
 * The part's holds, and why its values have no verdict.
 */
reasons: Array<Diagnostic>, };

export type MergeRequest = {
/**
 * The ledger as it was before the two copies were edited.
 */
base: FolderPath, theirs: FolderPath, ledger: FolderPath, version: string, };

export type MergeResponse = { isWritten: boolean,
/**
 * Each is an old tag and a new one.
 */
renumbered: Array<[string, string]>, conflicts: Warnings, warnings: Warnings, };

export type NameMapping = { name: string, tag: string, };

export type NewCharacteristic = { text: string, faces: PickedFaces,
/**
 * Whether each face is an instance of its own.
 */
isEach: boolean,
/**
 * The kind of the proposed dimension that the text was started from.
 */
proposal: string | null, unit: string | null, isGeneral: boolean, document: string | null, clause: string | null,
/**
 * The ids of the unread annotations that it resolves.
 */
standsFor: Array<string>, };

export type OverruleChange = { serial: string, lot: string | null,
/**
 * It is `null` for the part's holds.
 */
tag: string | null,
/**
 * `null` removes the overrule.
 */
reason: string | null, };

export type PageRequest = { ledger: FolderPath,
/**
 * `shown` of the last response, if that page is still open.
 */
shown?: string, verdicts?: PartFilter, hasPpk?: boolean, hasUncontrolled?: boolean, };

/**
 * It has `contents` if the open page already shows the right model, and otherwise `document`.
 */
export type PageResponse = {
/**
 * The hash of the model, or `none` if the page has no shape.
 */
shown: string, contents?: Contents,
/**
 * The id to fetch the whole page by.
 */
document?: string, };

/**
 * One manufactured part, one lot, or with neither field all parts.
 */
export type PartFilter = { serial?: string, lot?: string | null,
/**
 * The parts as they stood at this revision.
 */
revision?: string, };

export type PartHold = { message: string, };

export type PartListRequest = Record<symbol, never>;

export type PartListResponse = { parts: Array<PartSummary>,
/**
 * The models and drawings in the folder that have no ledger.
 */
models: Array<string>, diagnostics: Array<Diagnostic>,
/**
 * Each of the diagnostics as one line of text.
 */
warnings: Array<string>, };

export type PartOverrule = {
/**
 * It is `null` for the part's holds.
 */
tag: string | null, reason: string, time: string, user: string | null, };

export type PartResponse = { version: string,
/**
 * The ledger's file name without its extensions.
 */
stem: string,
/**
 * The part number.
 */
number: string | null,
/**
 * The part name.
 */
name: string | null,
/**
 * What the source says of each corrected field of the part.
 */
partCorrections: Array<string>,
/**
 * The hash of the model or the drawing. It is empty for a part that has only a balloon list.
 */
model: string, annotations: Array<UnreadAnnotation>, doubtful: Array<DoubtfulRequirement>, decisionRule: DecisionRule, requirements: Array<ProductRequirement>, components: Array<ComponentLedger>,
/**
 * The latest events, newest first.
 */
history: Array<HistoryEvent>,
/**
 * The total number of events.
 */
events: number,
/**
 * Describes each event that Undo would take back.
 */
undoable: Array<string>,
/**
 * Describes each event that Redo would bring back.
 */
redoable: Array<string>,
/**
 * It changes with every edit of the results.
 */
resultsVersion: number, ledger: string, title: string, revision: string | null, marking: string | null,
/**
 * The number of active characteristics.
 */
characteristics: number,
/**
 * How many of the characteristics have never been released.
 */
drafts: number,
/**
 * The number of annotations that were not read and are not yet resolved.
 */
unread: number,
/**
 * The number of callouts that a person must still compare with the drawing.
 */
toReview: number,
/**
 * Whether it was made from a drawing.
 */
isDrawing: boolean, isReleased: boolean,
/**
 * The time of the last change.
 */
changed: string | null, };

export type PartSummary = { ledger: string, title: string, revision: string | null, marking: string | null,
/**
 * The number of active characteristics.
 */
characteristics: number,
/**
 * How many of the characteristics have never been released.
 */
drafts: number,
/**
 * The number of annotations that were not read and are not yet resolved.
 */
unread: number,
/**
 * The number of callouts that a person must still compare with the drawing.
 */
toReview: number,
/**
 * Whether it was made from a drawing.
 */
isDrawing: boolean, isReleased: boolean,
/**
 * The time of the last change.
 */
changed: string | null, };

export type PartVerdict = "pass" | "fail" | "incomplete";

export type PickedFaces = { ids: Array<string>,
/**
 * The hash of the model that the ids belong to.
 */
model: string, };

export type PlanContent = { context: string, lotSize: number | null, resources: FolderPath | null, rules: FolderPath | null, proposes: boolean, };

export type ProductRequirement = { id: string, text?: string, link?: string, uuid?: string, };

export type Proposal = { kind: string, unit: string,
/**
 * The callout for the picked instance alone.
 */
callout: string,
/**
 * The callout with the count of its pattern.
 */
patternCallout: string,
/**
 * The faces of the whole pattern.
 */
patternFaceIds: Array<string>, };

export type ProposalsRequest = { ledger: FolderPath, faceIds: Array<string>, unit: string | null, };

export type ProposalsResponse = {
/**
 * It is empty if the faces have no dimension.
 */
proposals: Array<Proposal>, };

export type ReleaseRequest = { revision: string, ledger: FolderPath, version: string, };

export type ReleaseResponse = {
/**
 * The number of tags, including those of an assembly's components.
 */
released: number, diagnostics: Array<Diagnostic>,
/**
 * Each of the diagnostics as one line of text.
 */
warnings: Array<string>, };

export type ReportContent = { form: string, chosen: PartFilter, isPartial: boolean, listsBasic: boolean, groupsFaces: boolean, paperwork: ReportHeader, };

/**
 * Each entry is a text field, or a list of rows such as the materials.
 */
export type ReportHeader = Record<string, string | Record<string, string>[]>;

export type ReportHeaderRequest = { ledger: FolderPath, chosen: PartFilter, };

export type ReportHeaderResponse = { header: ReportHeader, };

export type ResultsResponse = { parts: Array<InspectedPart>, unmatched: Array<UnmatchedName>, mappings: Array<NameMapping>, imports: Array<ImportedFile>,
/**
 * The number of measurements whose file reports a different verdict.
 */
disputed: number, diagnostics: Array<Diagnostic>,
/**
 * Each of the diagnostics as one line of text.
 */
warnings: Array<string>, };

export type ReviseRequest = { ledger: FolderPath, version: string,
/**
 * The new model, and the documents that it links to.
 */
files: Array<FolderPath>,
/**
 * Each is a tag and the id of the annotation that it has become.
 */
same: Array<[string, string]>, removed: Array<string>,
/**
 * Whether to retire every undecided characteristic, and give its candidates new tags.
 */
isRestNew: boolean,
/**
 * The user has confirmed that a model which looks like a different part is a revision.
 */
isForced: boolean,
/**
 * The files' hashes, from the last `CompareResponse`.
 */
compared: Array<string>, };

export type ReviseResponse = {
/**
 * The id of the workbook of changes.
 */
document?: string, diagnostics: Array<Diagnostic>,
/**
 * Each of the diagnostics as one line of text.
 */
warnings: Array<string>, };

export type RevisionChange = { outcome: string, tag: string, uuid: string,
/**
 * The component that it belongs to, in an assembly.
 */
part: string | null, annotation_id: string | null, old: string | null, new: string | null, differences: Array<string>, reason: string, measure_again: Array<string>, candidates: Array<MatchCandidate>,
/**
 * The ids of the unread annotations that it may have become.
 */
unread: Array<string>, };

/**
 * Identifies one manufactured part.
 */
export type SerialAndLot = { serial: string, lot: string | null, };

export type SerialsResponse = { parts: Array<SerialAndLot>,
/**
 * The names of the ledger's revisions, oldest first.
 */
revisions: Array<string>, };

export type Settings = {
/**
 * It is only shown.
 */
folder: string, maxUploadMegabytes: number, drawingFileEndings: Array<string>, codes: MbcCodes, };

export type SheetPictureRequest = { source: DrawingSource, sheet: number, };

export type SheetPictureResponse = {
/**
 * It comes from a user's file, so it has no address of its own that a browser could open.
 */
svg: string, };

/**
 * In points from the top left of a sheet.
 */
export type SheetPoint = [number, number];

/**
 * Left, top, right and bottom, in points from the top left of a sheet.
 */
export type SheetRect = [number, number, number, number];

export type StatisticsContent = { tag: string | null, lot: string | null, subgroup: number | null, isPooled: boolean, };

export type TableLayout = { sheet: string | null, columns: Array<ColumnLayout>, };

export type ToleranceRow = { tag: string, requirement: string,
/**
 * In a preview, the limits that it has now.
 */
oldLimits: string | null, limits: string, rule: string | null, };

export type ToleranceSetting = {
/**
 * `null` puts the source's general tolerances in effect again.
 */
text: string | null, unit: string | null, };

export type TolerancesRequest = { ledger: FolderPath,
/**
 * A setting to try out. It is not saved.
 */
preview: ToleranceSetting | null, };

export type TolerancesResponse = { setting: string | null, statements: Array<string>, unit: string | null, rules: Array<string>, geometricTolerances: Array<string>,
/**
 * In a preview, only the rows that change.
 */
rows: Array<ToleranceRow>,
/**
 * How many dimensions have no limits.
 */
ungovernedCount: number, otherEdits: Array<string>, diagnostics: Array<Diagnostic>,
/**
 * Each of the diagnostics as one line of text.
 */
warnings: Array<string>, };

export type Traceability = { serial: string | null, lot: string | null, operator: string | null, device: string | null, };

export type UndoRequest = {
/**
 * The server refuses the request, with status 409, if the results are at another version.
 */
resultsVersion?: number, ledger: FolderPath, version: string, };

export type UnmatchedName = { name: string, reason: string, count: number,
/**
 * Where the name first occurs.
 */
first: string, };

export type UnreadAnnotation = { annotation_id: string, name: string | null, line: number, code: string, reason: string,
/**
 * Whether it comes from another file than the current model.
 */
is_carried: boolean,
/**
 * How the user resolved it, if they have.
 */
settled?: string, };

export type UploadRequest = {
/**
 * A UUID that groups the files of one drop.
 */
drop: string, name: string, };

export type UploadResponse = {
/**
 * The path by which calls refer to the file.
 */
file: string, };

export type VerificationPlan = { context: string | null, alternative: boolean, method: string, detail: string | null, sampling: string | null, };

export type VersionResponse = { version: string, };

/**
 * The server refuses the request, with status 409, if the ledger is no longer at `version`.
 */
export type VersionedRequest = { ledger: FolderPath, version: string, };

/**
 * The warnings of a call that succeeded.
 */
export type Warnings = { diagnostics: Array<Diagnostic>,
/**
 * Each of the diagnostics as one line of text.
 */
warnings: Array<string>, };
