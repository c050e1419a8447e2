// The JSON that the workbench exchanges with its server, which is `crates/hextag/src/workbench`.
// `api/client.ts` has one function for each call.

import type { Contents, DesignatorSymbol, Placement, SymbolKind } from "../shared/pageTypes";

// Shared by many calls

export type Warning = string;

/** The body of any response whose status is not 200. */
export interface ErrorResponse {
  message: string;
  help?: string | null;
  /** The file, and the line if it is known. */
  place?: string | null;
}

export interface WarningsResponse {
  warnings?: Warning[];
}

export interface LedgerRequest {
  /** The ledger's path within the folder. */
  ledger: string;
}

/** The server refuses the request, with status 409, if the ledger is no longer at `version`. */
export interface VersionedRequest extends LedgerRequest {
  version: string;
}

/** Identifies one manufactured part. */
export interface SerialAndLot {
  serial: string;
  lot: string | null;
}

/** One manufactured part, one lot, or with neither field all parts. */
export type PartFilter = Partial<SerialAndLot>;

export type LengthUnit = "mm" | "in";

// Embedded in the workbench's HTML

export type MbcCode = [code: string, meaning: string];

export interface Settings {
  folder: string;
  maxUploadMegabytes: number;
  codes: Record<
    | "level"
    | "category"
    | "context"
    | "method"
    | "samplingLevel"
    | "defects"
    | "aql"
    | "variable"
    | "comparison",
    MbcCode[]
  >;
}

// progress

/** It is `null` when the job is not running. */
export type ProgressResponse = { doing: string; done: number; total: number } | null;

// upload, discard

export interface UploadRequest {
  /** A UUID that groups the files of one drop. */
  drop: string;
  name: string;
}

export interface UploadResponse {
  /** The path by which other calls refer to the file. */
  file: string;
}

export interface DiscardRequest {
  files: string[];
}

// parts, take

export interface PartSummary {
  ledger: string;
  title: string;
  revision: string | null;
  marking: string | null;
  /** The number of active characteristics. */
  characteristics: number;
  /** How many of the characteristics have never been released. */
  drafts: number;
  /** The number of annotations that were not read and are not yet resolved. */
  unread: number;
  isReleased: boolean;
  /** The time of the last change. */
  changed: string | null;
}

export interface PartListResponse extends WarningsResponse {
  parts: PartSummary[];
  /** The models in the folder that have no ledger. */
  models: string[];
}

export interface CreatePartsRequest {
  files: string[];
  /** The user has confirmed that this is not a revision of a part with the same number. */
  isSeparate: boolean;
}

export interface CreatePartsResponse extends WarningsResponse {
  ledgers?: string[];
  /** The part that the model may be a revision of. If it is set, nothing was created. */
  revises?: PartSummary;
  isNameTaken?: boolean;
}

// part, version

export interface UnreadAnnotation {
  annotation_id: string;
  name: string | null;
  line: number;
  reason: string;
  /** How the user resolved it, if they have. */
  settled?: string;
}

export interface ProductRequirement {
  id: string;
  text?: string;
}

export interface HistoryEvent {
  time: string;
  user: string | null;
  what: string;
  changes: string[];
}

export interface PartResponse extends PartSummary {
  version: string;
  /** The ledger's file name without its extensions. */
  stem: string;
  /** The model's hash. It is empty for a part that has only a drawing. */
  model: string;
  annotations: UnreadAnnotation[];
  requirements: ProductRequirement[];
  components: { key: string; ledger: string }[];
  /** The latest events, newest first. */
  history: HistoryEvent[];
  /** The total number of events. */
  events: number;
  /** Describes each event that Undo would take back. */
  undoable: string[];
}

export interface VersionResponse {
  version: string;
}

// findings

export type FindingSeverity = "error" | "warning" | "note";

export interface Finding {
  file: string;
  line: number;
  severity: FindingSeverity;
  code: string;
  clause: string;
  message: string;
  hint: string;
}

export interface FindingsResponse extends WarningsResponse {
  findings: Finding[];
}

// page

/** What the model is colored by: one part's verdicts, Ppk, or with neither field nothing. */
export interface Coloring {
  verdicts?: SerialAndLot;
  hasPpk?: boolean;
}

export interface PageRequest extends LedgerRequest, Coloring {
  /** The hash of the model that the open page shows, if a page is open. */
  shown?: string;
}

/** It has `contents` if the open page already shows the right model, and otherwise `document`. */
export interface PageResponse extends WarningsResponse {
  shown: string;
  contents?: Contents;
  document?: string;
}

// explain

export interface ExplainRequest {
  /** Augmentations in designator notation, such as `>CR:S> /CMM/`. */
  text: string;
  tag?: string;
}

export interface Criticality {
  level: string | null;
  category: string | null;
  caveat: string | null;
}

export interface VerificationPlan {
  context: string | null;
  alternative: boolean;
  method: string;
  detail: string | null;
  sampling: string | null;
}

export interface ExplainResponse {
  symbols: DesignatorSymbol[];
  meanings: [kind: string, symbol: string, meaning: string][];
  requirement_associations: string[];
  criticalities: Criticality[];
  verification_plans: VerificationPlan[];
  data_reporting: { text: string }[];
}

// edit, release, undo

export type AugmentationKind = Exclude<SymbolKind, "tag">;

export interface PickedFaces {
  ids: string[];
  /** The hash of the model that the ids belong to. */
  model: string;
}

export type LedgerEdit =
  | {
      kind: "set";
      tags: string[];
      text: string;
      /** Each characteristic keeps its augmentations of the other kinds. */
      replaced: AugmentationKind[];
      /** One for each source requirement. An empty text removes the link, and `null` keeps it. */
      links: (string | null)[];
    }
  | {
      kind: "add";
      text: string;
      faces: PickedFaces;
      /** Whether each face is an instance of its own. */
      isEach: boolean;
      unit: LengthUnit | null;
      isGeneral: boolean;
      document: string | null;
      clause: string | null;
      /** The ids of the unread annotations that the new characteristic resolves. */
      standsFor: string[];
    }
  | { kind: "attach"; tag: string; faces: PickedFaces; reason: string | null }
  | { kind: "dismiss"; annotations: string[]; reason: string }
  | ({ kind: "place" } & Placement)
  | { kind: "retire" | "restore"; tags: string[]; reason: string | null }
  | { kind: "import"; file: string; unit: LengthUnit | null; mayChange: boolean };

export interface EditRequest extends VersionedRequest {
  change: LedgerEdit;
}

export interface EditResponse extends WarningsResponse {
  /** After `add`, the new tag. */
  tag?: string;
  /** After `add`, how the text was interpreted. */
  read?: string;
}

export interface ReleaseRequest extends VersionedRequest {
  revision: string;
}

export interface ReleaseResponse extends WarningsResponse {
  /** The number of tags. */
  released: number;
}

// compare, revise

export interface RevisionInput {
  /** The new model, and the documents that it links to. */
  files: string[];
  same: [tag: string, annotationId: string][];
  removed: string[];
  /** Whether to retire every undecided characteristic, and give its candidates new tags. */
  isRestNew: boolean;
  isForced: boolean;
  /** The files' hashes, from the last `CompareResponse`. */
  compared: string[];
}

export interface CompareRequest extends VersionedRequest, RevisionInput {
  shown?: string;
}

export interface MatchCandidate {
  annotation_id: string;
  requirement: string;
  features: string[];
  reason: string;
}

export interface RevisionChange {
  outcome: string;
  tag: string;
  /** The component that it belongs to, in an assembly. */
  part: string | null;
  annotation_id: string | null;
  old: string | null;
  new: string | null;
  differences: string[];
  reason: string;
  measure_again: string[];
  candidates: MatchCandidate[];
}

export interface CompareResponse extends PageResponse {
  /** The title of the old revision. */
  old: string;
  /** The title of the new revision. */
  new: string;
  changes: RevisionChange[];
  notes: string[];
  parts: { key: string; ledger: string; undecided: number }[];
  undecided: number;
  unread: number;
  isOtherPart: boolean;
  hasResults: boolean;
  /** The hashes of the files that were compared. */
  compared: string[];
}

export type ReviseRequest = VersionedRequest & RevisionInput;

export interface ReviseResponse extends WarningsResponse {
  /** The id of the workbook of changes. */
  document?: string;
}

// results, measurements, entry, add-results, type-results, change-results

export type PartVerdict = "pass" | "fail" | "incomplete";

export interface InspectedPart extends SerialAndLot {
  verdict: PartVerdict;
  passed: number;
  failed: string[];
  undecided: string[];
  unmeasured: string[];
}

export interface UnmatchedName {
  name: string;
  reason: string;
  count: number;
  /** Where the name first occurs. */
  first: string;
}

export interface NameMapping {
  name: string;
  tag: string;
}

export interface ImportedFile {
  id: number;
  file: string;
  time: string;
  user: string | null;
  measurements: number;
}

export interface ResultsResponse {
  parts: InspectedPart[];
  unmatched: UnmatchedName[];
  mappings: NameMapping[];
  imports: ImportedFile[];
  /** The number of measurements whose file reports a different verdict. */
  disputed: number;
}

export type MeasurementsRequest = LedgerRequest & SerialAndLot;

export type MeasurementVerdict = "pass" | "fail" | "none";

export interface Measurement {
  tag: string | null;
  name: string;
  requirement: string | null;
  lower: string | null;
  upper: string | null;
  unit: string | null;
  result: string;
  verdict: MeasurementVerdict;
  /** The verdict that its file reports. */
  reported: string | null;
  /** Whether `reported` conflicts with `verdict`. */
  differs: boolean;
  /** Whether it goes into the part's verdict. */
  counts: boolean;
  reason: string | null;
}

export interface MeasurementsResponse {
  measurements: Measurement[];
}

export interface EntryRow {
  tag: string;
  uuid: string;
  requirement: string;
  limits: string;
  unit: string | null;
  features: string;
}

export interface EntryRowsResponse {
  rows: EntryRow[];
}

/** Values for files that do not state them. */
export interface ImportSettings {
  serial: string | null;
  lot: string | null;
  revision: string | null;
  unit: LengthUnit | null;
  decimal: "." | "," | null;
  isDayFirst: boolean | null;
}

export interface ImportResultsRequest extends LedgerRequest {
  files: string[];
  given: ImportSettings;
}

export type EnteredResult = [tag: string, uuid: string, result: string];

export interface EnterResultsRequest extends VersionedRequest {
  given: Record<"serial" | "lot" | "operator" | "device", string | null>;
  values: EnteredResult[];
}

export interface AddResultsResponse extends WarningsResponse {
  added: number;
  /** The number of measurements that were already stored. */
  known: number;
  unmatched: number;
  serials: string[];
}

export interface ResultsChange {
  /** The id of an imported file to remove. */
  import?: number;
  /** An empty tag removes the mapping. */
  mapping?: [name: string, tag: string];
}

export type ChangeResultsRequest = LedgerRequest & ResultsChange;

// keep-equipment

export interface EquipmentFilesRequest {
  /** An uploaded file to store in the folder. */
  file?: string;
}

export interface EquipmentFilesResponse {
  /** Where the uploaded file was stored. */
  file: string | null;
  files: string[];
}

// header, document

export type ReportForm = "as9102" | "ppap" | "y1445" | "record_of_assembly" | "matrix";

/** Each entry is a text field, or a list of rows such as the materials. */
export type ReportHeader = Record<string, string | Record<string, string>[]>;

export interface ReportHeaderRequest extends LedgerRequest {
  chosen: PartFilter;
}

export interface ReportHeaderResponse {
  header: ReportHeader;
}

export type PlainDocumentKind = "bill" | "export" | "page" | "sheet" | "measurements";

export type DocumentContent =
  | { kind: PlainDocumentKind }
  | {
      kind: "report";
      form: ReportForm;
      chosen: PartFilter;
      isPartial: boolean;
      listsBasic: boolean;
      paperwork: ReportHeader;
    }
  | {
      kind: "statistics";
      tag: string | null;
      lot: string | null;
      subgroup: number | null;
      isPooled: boolean;
    }
  | {
      kind: "plan";
      context: string;
      lotSize: number | null;
      resources: string | null;
      rules: string | null;
      proposes: boolean;
    };

export interface DocumentRequest extends LedgerRequest {
  what: DocumentContent;
  /** A file extension, such as `pdf`. */
  format: string;
  /** Whether it is for a preview and not for a download. */
  isShown: boolean;
}

export interface DocumentResponse extends WarningsResponse {
  /** The id to fetch it by. */
  document: string;
}
