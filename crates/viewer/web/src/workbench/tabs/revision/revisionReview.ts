// The state and the actions of the Revision tab.

import { signal } from "@preact/signals";

import * as api from "../../api/client";
import { discardUploads, downloadDocument, uploadFiles } from "../../api/files";
import { PageLoader } from "../../part/pageLoader";
import { takeRevisionFiles } from "../../part/revisionHandover";
import type { PartSession } from "../../part/session";
import { DrawingView } from "../../sheet/drawingView";
import { showSuccess } from "../../status/notices";
import type {
  CompareResponse,
  ReviseRequest,
  RevisionChange,
  VersionedRequest,
} from "../../wireTypes";

type RevisionInput = Omit<ReviseRequest, keyof VersionedRequest>;

/** The user's decision on an undecided tag. */
export type Decision = { kind: "same"; annotationId: string } | { kind: "removed" };

/** The order in which changes are listed and counted. */
export const OUTCOME_ORDER = [
  "undecided",
  "changed",
  "moved",
  "unknown",
  "added",
  "restored",
  "removed",
  "unchanged",
];

/** A comparison, with the user's choices as they were when it was made. */
export interface Comparison extends CompareResponse {
  fileNames: string[];
  decidedTags: Set<string>;
  retiresUndecided: boolean;
}

/** In an assembly, the part number comes first: `1A3456; PC002`. */
export function qualifiedTag({ part, tag }: RevisionChange): string {
  return part === null ? tag : `${part}; ${tag}`;
}

export class RevisionReview {
  readonly oldPage = new PageLoader();
  readonly newPage = new PageLoader();
  readonly oldDrawing = new DrawingView();
  readonly newDrawing = new DrawingView();
  /** The callouts of the change that is shown on the two drawings. */
  readonly shownCalloutIds = signal<string[]>([]);
  readonly isComparing = signal(false);
  /** It is undefined while the first comparison of the files is loading. */
  readonly comparison = signal<Comparison | undefined>(undefined);
  /** The folder's untagged models. It is undefined until they have been listed. */
  readonly folderModels = signal<string[] | undefined>(undefined);
  /** The user has confirmed that a model which looks like a different part is a revision. */
  readonly allowsOtherPart = signal(false);
  private paths: string[] = [];
  private readonly decisionByTag = new Map<string, Decision>();
  private retiresUndecided = false;
  private comparedFileHashes: string[] = [];
  private comparedLedgerVersion = "";

  constructor(private readonly session: PartSession) {}

  get hasUnsavedInput(): boolean {
    return this.decisionByTag.size > 0;
  }

  async load(): Promise<void> {
    const handedOverPaths = takeRevisionFiles();
    if (handedOverPaths.length) this.paths = handedOverPaths;
    if (!this.paths.length) return this.showFileChooser();
    if (this.comparedLedgerVersion === this.session.part.value.version) return;
    try {
      await this.compareAfresh();
    } catch (error) {
      await this.cancel();
      throw error;
    }
  }

  /** Forgets the files and every decision. */
  reset(): void {
    discardUploads(this.paths);
    this.paths = [];
    this.comparedLedgerVersion = "";
    this.retiresUndecided = false;
    this.allowsOtherPart.value = false;
    this.decisionByTag.clear();
  }

  cancel(): Promise<void> {
    this.reset();
    return this.showFileChooser();
  }

  async startWithUploads(files: File[]): Promise<void> {
    await this.start(await uploadFiles(files));
  }

  async start(paths: string[]): Promise<void> {
    this.reset();
    this.paths = paths;
    if (this.session.activeTab.value === "revision") await this.load();
    else this.session.goToTab("revision");
  }

  /** Without `decision`, the tag becomes undecided again. */
  async decide(tag: string, decision?: Decision): Promise<void> {
    const previousDecision = this.decisionByTag.get(tag);
    this.setDecision(tag, decision);
    try {
      await this.compare();
    } catch (error) {
      this.setDecision(tag, previousDecision);
      await this.session.reload();
      throw error;
    }
  }

  toggleRetireUndecided(): Promise<void> {
    this.retiresUndecided = !this.retiresUndecided;
    return this.compare();
  }

  /**
   * Selects a change in both revisions. `candidateId` chooses among the annotations that an undecided
   * tag may have become. `clickedView` already shows it, and so stays where it is.
   */
  showChange(change?: RevisionChange, candidateId?: string, clickedView?: DrawingView): void {
    const newAnnotationId =
      candidateId ?? change?.annotation_id ?? change?.candidates[0]?.annotation_id ?? "";
    const isInOldRevision = change && change.outcome !== "added";
    this.oldPage.page.value?.selectTag(isInOldRevision ? qualifiedTag(change) : "");
    this.newPage.page.value?.selectAnnotation(newAnnotationId);

    const isUndecided = change?.outcome === "undecided";
    const [oldId = "", newId = ""] = [change?.uuid, isUndecided ? newAnnotationId : change?.uuid];
    this.shownCalloutIds.value = [oldId, newId];
    const oldCallout = this.oldDrawing.findCallout(oldId);
    const newCallout = this.newDrawing.findCallout(newId);
    // What only one revision has is looked for at the same place on the other.
    for (const [view, callout] of [
      [this.oldDrawing, oldCallout ?? newCallout],
      [this.newDrawing, newCallout ?? oldCallout],
    ] as const) {
      const sheetCount = view.drawing.value?.sheetSizes.length ?? 0;
      if (callout && callout.sheet <= sheetCount && view !== clickedView) view.reveal(callout);
    }
  }

  async accept(): Promise<void> {
    const input = this.revisionInput();
    // Accepting changes the ledger and so reloads this tab, which must not compare the files again.
    this.paths = [];
    let response;
    try {
      response = await this.session.sendWithLedgerVersion((versionedLedger) =>
        api.acceptRevision({ ...versionedLedger, ...input }),
      );
    } catch (error) {
      this.paths = input.files;
      await this.compareAfresh();
      throw error;
    }
    discardUploads(input.files);
    this.reset();

    const { title, stem } = this.session.part.value;
    const workbookId = response.document;
    const download = workbookId
      ? {
          label: "Download the list of changes and what to measure again",
          onClick: (): void => downloadDocument(workbookId, `${stem}-changes.xlsx`),
        }
      : undefined;
    showSuccess(`Updated to ${title}.`, response.diagnostics, download);
    this.session.goToTab("characteristics");
  }

  /** The old drawing may be gone. The list of changes needs only its ledger. */
  private async loadOldDrawing(isDrawing: boolean): Promise<void> {
    const { ledger } = this.session;
    const drawing = isDrawing ? await api.getDrawing({ ledger }).catch(() => undefined) : undefined;
    this.oldDrawing.show(drawing, { ledger });
    this.shownCalloutIds.value = [];
  }

  private setDecision(tag: string, decision: Decision | undefined): void {
    if (decision) this.decisionByTag.set(tag, decision);
    else this.decisionByTag.delete(tag);
  }

  private async showFileChooser(): Promise<void> {
    const { models } = await api.listParts();
    // Files may have been dropped while the folder was being listed.
    if (this.paths.length) return;
    this.folderModels.value = models;
    this.isComparing.value = false;
  }

  private revisionInput(): RevisionInput {
    const same: RevisionInput["same"] = [];
    const removed: string[] = [];
    for (const [tag, decision] of this.decisionByTag) {
      if (decision.kind === "same") same.push([tag, decision.annotationId]);
      else removed.push(tag);
    }
    return {
      files: this.paths,
      same,
      removed,
      isRestNew: this.retiresUndecided,
      isForced: this.allowsOtherPart.value,
      compared: this.comparedFileHashes,
    };
  }

  /**
   * Clears the list of changes and reloads both models, after the files or the ledger have changed.
   */
  private compareAfresh(): Promise<void> {
    this.comparison.value = undefined;
    return this.compare({ loadsOldModel: true });
  }

  private async compare({ loadsOldModel = false } = {}): Promise<void> {
    const { ledger } = this.session;
    const { version, isDrawing } = this.session.part.value;
    this.isComparing.value = true;
    const files = this.paths;
    const [response] = await Promise.all([
      this.newPage.load((shownHash) =>
        api.compareRevision({ ledger, version, shown: shownHash, ...this.revisionInput() }),
      ),
      loadsOldModel && this.oldPage.load((shownHash) => api.getPage({ ledger, shown: shownHash })),
      loadsOldModel && this.loadOldDrawing(isDrawing),
    ]);
    this.newDrawing.show(response.drawing ?? undefined, { file: files[0] ?? "" });
    const haveFilesChanged = String(response.compared) !== String(this.comparedFileHashes);
    this.comparedLedgerVersion = version;
    this.comparedFileHashes = response.compared;
    // Decisions refer to annotations by id, and a changed file has different ids.
    if (haveFilesChanged && this.decisionByTag.size > 0) {
      this.decisionByTag.clear();
      return this.compare();
    }
    this.comparison.value = {
      ...response,
      fileNames: this.paths.map((path) => path.split("/").at(-1) ?? path),
      decidedTags: new Set(this.decisionByTag.keys()),
      retiresUndecided: this.retiresUndecided,
    };
  }
}
