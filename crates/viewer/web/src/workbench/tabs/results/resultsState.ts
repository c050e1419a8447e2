// The state and the actions of the Results tab.

import { signal } from "@preact/signals";

import * as api from "../../api/client";
import { withUploads } from "../../api/files";
import type { PendingList } from "../../components/ListColumnsForm";
import { hasUnsureColumn } from "../../components/TableLayoutPreview";
import { formatCount } from "../../format";
import type { PartSession } from "../../part/session";
import { type Diagnostic, diagnosticFromError } from "../../status/diagnostic";
import { showSuccess } from "../../status/notices";
import type {
  AddResultsResponse,
  ChangeResultsRequest,
  InspectedPart,
  Measurement,
  ResultsResponse,
  SerialAndLot,
} from "../../wireTypes";
import { ImportSettingsDraft } from "./importSettingsDraft";
import { TypedResultsDraft } from "./typedResultsDraft";

type ResultsChange = Omit<ChangeResultsRequest, "ledger">;

/** The errors that binding the results to the ledger can settle. */
const BINDING_ERROR_CODES = ["results/store-of-other-ledger", "results/store-left-behind"];

/** What the right half of the tab shows. */
export type DetailPane =
  | { kind: "noResults" }
  | {
      kind: "measurements";
      part: InspectedPart;
      measurements: Measurement[];
      reasons: Diagnostic[];
    }
  | { kind: "entry"; typedResults: TypedResultsDraft };

export class ResultsState {
  readonly overview = signal<ResultsResponse | undefined>(undefined);
  readonly detailPane = signal<DetailPane | undefined>(undefined);
  readonly bindingProblem = signal<Diagnostic | undefined>(undefined);
  readonly importSettings = signal(new ImportSettingsDraft());
  readonly areImportSettingsOpen = signal(false);
  /** A table that waits for the user to say what its columns are. */
  readonly pendingTable = signal<PendingList | undefined>(undefined);
  readonly alwaysPreviewsTable = signal(false);
  private selectedPart?: SerialAndLot;
  /** It is set while the user types results, until they are saved or canceled. */
  private typedResults?: TypedResultsDraft;

  constructor(private readonly session: PartSession) {}

  get hasUnsavedInput(): boolean {
    return !!this.typedResults?.resultByInstanceUuid.size;
  }

  async load(): Promise<void> {
    const overview = await api
      .getResults({ ledger: this.session.ledger })
      .catch((error: unknown) => {
        const diagnostic = diagnosticFromError(error);
        if (!BINDING_ERROR_CODES.includes(diagnostic.code ?? "")) throw error;
        this.bindingProblem.value = diagnostic;
      });
    if (!overview) return;
    this.bindingProblem.value = undefined;
    this.overview.value = overview;
    if (this.typedResults) return this.typedResults.loadRows();
    const { parts } = overview;
    const previousSelection = this.selectedPart;
    const selectedPart = parts.find(
      ({ serial, lot }) =>
        serial === previousSelection?.serial &&
        (lot === previousSelection.lot || !previousSelection.lot),
    );
    await this.showMeasurements(
      selectedPart ?? parts.find(({ verdict }) => verdict === "fail") ?? parts[0],
    );
  }

  async selectPart(part: InspectedPart): Promise<void> {
    if (this.hasUnsavedInput)
      throw new Error("Save or cancel the results that you are entering first.");
    await this.showMeasurements(part);
  }

  /** `columns` is absent until the user has seen the preview. */
  importFiles(files: File[], columns?: string[]): Promise<void> {
    const settings = { ...this.importSettings.value.toSettings(), columns };
    return withUploads(files, async (paths) => {
      const request = { ledger: this.session.ledger, files: paths, given: settings };
      if (!columns && files.length === 1) {
        const preview = await api.getResultsLayouts(request);
        const isWanted = this.alwaysPreviewsTable.value && preview.layouts.length > 0;
        if (isWanted || hasUnsureColumn(preview.layouts)) {
          this.pendingTable.value = { ...preview, files };
          this.session.goToTab("results");
          return;
        }
      }
      const response = await api.importResults(request).catch((error: unknown) => {
        this.areImportSettingsOpen.value = true;
        throw error;
      });
      this.pendingTable.value = undefined;
      // The settings were meant for these files, and may be wrong for the next ones.
      this.importSettings.value = new ImportSettingsDraft();
      this.session.goToTab("results");
      await this.reportAddedResults(response);
    });
  }

  async startEntry(): Promise<void> {
    if (this.typedResults) return;
    const typedResults = new TypedResultsDraft(this.session);
    await typedResults.loadRows();
    this.typedResults = typedResults;
    this.detailPane.value = { kind: "entry", typedResults };
  }

  async saveEntry(typedResults: TypedResultsDraft): Promise<void> {
    const response = await typedResults.save();
    this.typedResults = undefined;
    await this.reportAddedResults(response, typedResults.warnings.value);
  }

  cancelEntry(): Promise<void> {
    this.typedResults = undefined;
    return this.load();
  }

  async applyChange(change: ResultsChange, successMessage: string): Promise<void> {
    const { diagnostics } = await api.changeResults({ ledger: this.session.ledger, ...change });
    await this.session.reloadPart();
    await this.load();
    showSuccess(successMessage, diagnostics);
  }

  private async reportAddedResults(
    response: AddResultsResponse,
    entryWarnings: Diagnostic[] = [],
  ): Promise<void> {
    const {
      added: addedCount,
      known: duplicateCount,
      unmatched: unmatchedCount,
      serials,
      diagnostics,
    } = response;
    if (serials.length === 1) this.selectedPart = { serial: serials[0] ?? "", lot: null };
    await this.session.reloadPart();
    await this.load();
    const sentences = [`Added ${formatCount(addedCount, "measurement")}.`];
    if (duplicateCount) sentences.push(`Skipped ${formatCount(duplicateCount, "duplicate")}.`);
    if (unmatchedCount) sentences.push(`${unmatchedCount} did not match any characteristic.`);
    showSuccess(sentences.join(" "), [...entryWarnings, ...diagnostics]);
  }

  private async showMeasurements(part: InspectedPart | undefined): Promise<void> {
    this.selectedPart = part;
    this.typedResults = undefined;
    if (!part) {
      this.detailPane.value = { kind: "noResults" };
      return;
    }
    const { measurements, reasons } = await api.getMeasurements({
      ledger: this.session.ledger,
      serial: part.serial,
      lot: part.lot,
    });
    // The user may have moved on while the measurements were loading.
    if (this.selectedPart !== part || this.typedResults) return;
    this.detailPane.value = { kind: "measurements", part, measurements, reasons };
  }
}
