// What the Characteristics tab knows of a part's drawing: its view, its tools and its review.

import { computed, signal } from "@preact/signals";

import type { Shading } from "../../../../shared/pageTypes";
import * as api from "../../../api/client";
import { DrawingView } from "../../../sheet/drawingView";
import { type Diagnostic, diagnosticFromError } from "../../../status/diagnostic";
import type { Callout } from "../../../wireTypes";

/** The reason that the history records for an edit that was made beside the enlarged callout. */
export const COMPARED_REASON = "compared with the drawing";

export class DrawingState {
  readonly view = new DrawingView();
  /** Why the part's drawing cannot be shown. */
  readonly error = signal<Diagnostic | undefined>(undefined);
  /** Whether the user has switched to the model that is attached to the drawing. */
  readonly prefersModel = signal(false);
  readonly isDrawingBoxes = signal(false);
  readonly showsIgnoredTexts = signal(false);
  readonly shading = signal<Shading | undefined>(undefined);
  /** The reason is kept, because one drawing often has several texts of a kind. */
  readonly dismissalReason = signal("not a requirement");

  /** What needs review or is unread, sheet by sheet. */
  readonly reviewQueue = computed(() => {
    const callouts = this.view.drawing.value?.callouts.filter(({ review }) => review) ?? [];
    return callouts.sort((a, b) => a.sheet - b.sheet);
  });
  private readonly reviewPlace = signal({ id: "", index: 0 });
  /** Once a callout is settled, the one that followed it takes its place. */
  readonly reviewedCallout = computed((): Callout | undefined => {
    const { id, index } = this.reviewPlace.value;
    const queue = this.reviewQueue.value;
    return queue.find((callout) => callout.id === id) ?? queue[index] ?? queue[0];
  });
  /** The open review step sets this. It returns whether the key was one of its own. */
  handleReviewKey?: (key: string) => boolean;

  get isShown(): boolean {
    const drawing = this.view.drawing.value;
    return !!drawing && !(this.prefersModel.value && drawing.modelName);
  }

  /** A drawing that cannot be opened does not keep the list from being shown. */
  async load(ledger: string, hasDrawing: boolean): Promise<void> {
    let drawing;
    try {
      drawing = hasDrawing ? await api.getDrawing({ ledger }) : undefined;
      this.error.value = undefined;
    } catch (error) {
      this.error.value = diagnosticFromError(error);
    }
    this.view.show(drawing, { ledger });
  }

  reviewCallout(callout: Callout | undefined): void {
    if (!callout) return;
    this.reviewPlace.value = { id: callout.id, index: this.reviewQueue.value.indexOf(callout) };
  }

  /** Both ends of the queue wrap around. */
  stepReview(step: 1 | -1): void {
    const queue = this.reviewQueue.value;
    const index = queue.findIndex((callout) => callout === this.reviewedCallout.value);
    this.reviewCallout(queue.at((index + step) % queue.length));
  }
}

/** For example, "Sheet 2, B3". */
export function formatPlace({ sheet, zone }: Callout): string {
  return zone ? `Sheet ${sheet}, ${zone}` : `Sheet ${sheet}`;
}
