// The state of the Characteristics tab: the 3D page or the drawing, the selection, and the
// open panel.

import { type Signal, signal } from "@preact/signals";
import { createContext } from "preact";
import { useContext } from "preact/hooks";

import type { HostedPage, RowCorrection, RowSelection } from "../../../shared/hosting";
import type { Row } from "../../../shared/pageTypes";
import * as api from "../../api/client";
import type { DropTarget } from "../../fileDrop";
import { formatList } from "../../format";
import { PageLoader } from "../../part/pageLoader";
import type { ModelColoring, PartSession } from "../../part/session";
import { confirmDiscard, runAndReportError } from "../../status/notices";
import type { Callout, SheetRect, UnreadAnnotation } from "../../wireTypes";
import { DrawingState } from "./drawing/drawingState";

const MAX_LISTED_TAGS = 6;

export type PanelRequest =
  | {
      kind:
        | "augmentations"
        | "attach"
        | "retire"
        | "unread"
        | "doubtful"
        | "tolerances"
        | "import"
        | "release";
    }
  | { kind: "correct" | "part" }
  | { kind: "review" | "join" | "split" | "renumber" | "drawing" }
  | { kind: "box"; sheet: number; bounds: SheetRect }
  | { kind: "size"; tag?: string }
  | { kind: "add"; annotations?: UnreadAnnotation[] };

export interface PanelState {
  hasUnsavedInput?: boolean;
  dropTarget?: DropTarget;
}

export class CharacteristicsEditor {
  readonly selection = signal<RowSelection>({ rows: [] });
  readonly openPanelRequest = signal<PanelRequest | undefined>(undefined);
  /**
   * The hash of the model in the frame. Ids of faces and annotations are valid for one model only.
   */
  readonly modelHash: Signal<string>;
  readonly drawing = new DrawingState();
  readonly pageLoader = new PageLoader({
    onSelect: (selection): void => {
      const [previousRow] = this.selection.peek().rows;
      this.selection.value = selection;
      const [row] = selection.rows;
      if (selection.rows.length > 1 || row?.uuid === previousRow?.uuid) return;
      const callout = this.drawing.view.findCallout(row?.uuid);
      if (callout && this.revealsSelection) this.drawing.view.reveal(callout);
    },
    onShadingChange: (shading): void => {
      this.drawing.shading.value = shading;
    },
    onKeyDown: (event): void => this.handleListKey?.(event),
    onMove: (placement): void => {
      void runAndReportError(() =>
        this.session.edit({ kind: "place", ...placement }, "Saved the new position."),
      );
    },
    onCorrect: async (correction): Promise<boolean> => {
      this.refusedCorrection = correction;
      await runAndReportError(() => this.correct({ ...correction, unit: null, isNote: false }));
      return !this.refusedCorrection;
    },
  });
  /** The open `Panel` keeps this up to date. */
  panelState: PanelState = {};
  /** What was last typed into a row and not saved. The panel continues with it. */
  refusedCorrection?: RowCorrection;
  /** Gets the keys that are pressed in the frame. */
  handleListKey?: (event: KeyboardEvent) => void;
  private revealsSelection = true;
  private loadedVersion = "";
  private loadedColoring?: ModelColoring;

  constructor(readonly session: PartSession) {
    this.modelHash = signal(session.part.peek().model);
  }

  get isColored(): boolean {
    return Object.keys(this.session.coloring.value).length > 0;
  }

  /** The callouts of the selected rows. A row that is retired, or is not on the drawing, has none. */
  get selectedCallouts(): Callout[] {
    const uuids = new Set(this.selection.value.rows.map((row) => row.uuid));
    return this.drawing.view.drawing.value?.callouts.filter(({ id }) => uuids.has(id)) ?? [];
  }

  async load(): Promise<void> {
    const { ledger } = this.session;
    const { version, model, isDrawing } = this.session.part.value;
    const coloring = this.session.coloring.value;
    // Adding results does not change the ledger's version, so a colored model is always reloaded.
    if (version === this.loadedVersion && coloring === this.loadedColoring && !this.isColored)
      return;
    await this.pageLoader.load((shownHash) =>
      api.getPage({ ledger, shown: shownHash, ...coloring }),
    );
    // The drawing comes second, so that the review never shows a callout with an outdated row.
    await this.drawing.load(ledger, isDrawing);
    // The page shows colors only while nothing is selected.
    if (coloring !== this.loadedColoring) this.pageLoader.page.value?.selectTag("");
    this.loadedVersion = version;
    this.loadedColoring = coloring;
    this.modelHash.value = model;
  }

  async correct(
    correction: RowCorrection & { unit: string | null; isNote: boolean },
  ): Promise<void> {
    await this.session.edit(
      { kind: "correct", ...correction },
      ({ read }) => `${correction.tag} requires ${read}.`,
    );
    this.refusedCorrection = undefined;
  }

  /** Selects a tag and leaves the sheet where it is, for a callout that the user has before them. */
  selectWithoutRevealing(tag: string): void {
    this.changeSelectionInPlace((page) => {
      page.checkRows([]);
      page.selectTag(tag);
    });
  }

  showCallout(callout: Callout): void {
    this.drawing.prefersModel.value = false;
    this.selectWithoutRevealing(callout.tag ?? "");
    this.drawing.view.reveal(callout);
  }

  /** A click with Ctrl adds a callout to the selection, or takes it out. */
  clickCallout(callout: Callout | undefined, { ctrlKey, metaKey, shiftKey }: MouseEvent): void {
    const isReviewing = this.openPanelRequest.peek()?.kind === "review";
    if (ctrlKey || metaKey || shiftKey) {
      if (!callout?.tag) return;
      const uuids = new Set(this.selection.peek().rows.map((row) => row.uuid));
      if (!uuids.delete(callout.id)) uuids.add(callout.id);
      this.changeSelectionInPlace((page) => {
        page.selectTag("");
        page.checkRows([...uuids]);
      });
    } else if (callout?.review && (isReviewing || !callout.tag)) {
      if (!this.mayLeavePanel()) return;
      this.drawing.reviewCallout(callout);
      if (!isReviewing) this.openPanel({ kind: "review" });
    } else {
      this.selectWithoutRevealing(callout?.tag ?? "");
    }
  }

  colorUncontrolledFaces(): Promise<void> {
    this.session.coloring.value = { hasUncontrolled: true };
    return this.load();
  }

  clearColors(): Promise<void> {
    this.session.coloring.value = {};
    return this.load();
  }

  openPanel(request: PanelRequest): void {
    // A drawing has one review for all that is unread or doubtful.
    const isForReview = request.kind === "unread" || request.kind === "doubtful";
    const hasReview = this.drawing.reviewQueue.peek().length > 0;
    this.openPanelRequest.value = isForReview && hasReview ? { kind: "review" } : request;
  }

  /** Asks the user if the open panel has unsaved input. */
  mayLeavePanel(): boolean {
    return !this.panelState.hasUnsavedInput || confirmDiscard();
  }

  confirmAndOpenPanel(request: PanelRequest): void {
    if (this.mayLeavePanel()) this.openPanel(request);
  }

  closePanel(): void {
    this.openPanelRequest.value = undefined;
  }

  private changeSelectionInPlace(change: (page: HostedPage) => void): void {
    const page = this.pageLoader.page.peek();
    this.revealsSelection = false;
    if (page) change(page);
    this.revealsSelection = true;
  }
}

export const EditorContext = createContext<CharacteristicsEditor | undefined>(undefined);

export function useEditor(): CharacteristicsEditor {
  const editor = useContext(EditorContext);
  if (!editor) throw new Error("useEditor needs a CharacteristicsTab around it");
  return editor;
}

export function formatTags(rows: Row[]): string {
  return formatList(
    rows.map((row) => row.name),
    MAX_LISTED_TAGS,
  );
}

export function formatAnnotation({ annotation_id: id, name }: UnreadAnnotation): string {
  return name ? `${id} “${name}”` : id;
}
