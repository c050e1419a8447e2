import type { JSX } from "preact";
import { useMemo } from "preact/hooks";

import { CalloutMark } from "../../sheet/CalloutMark";
import { SheetTabs } from "../../sheet/SheetControls";
import { SheetViewport } from "../../sheet/SheetViewport";
import type { Callout, RevisionChange } from "../../wireTypes";
import type { RevisionReview } from "./revisionReview";

interface Props {
  side: "old" | "new";
  review: RevisionReview;
}

/** A candidate is no characteristic yet, so its callout has its annotation's id. */
function indexChanges(changes: RevisionChange[]): Map<string, RevisionChange> {
  const changeByCalloutId = new Map<string, RevisionChange>();
  for (const change of changes) {
    changeByCalloutId.set(change.uuid, change);
    for (const { annotation_id: id } of change.candidates) changeByCalloutId.set(id, change);
  }
  return changeByCalloutId;
}

/** One revision's sheet, with what has changed marked on it. It moves along with the other's. */
export function RevisionSheet({ side, review }: Props): JSX.Element {
  const { oldDrawing, newDrawing } = review;
  const [view, otherView] = side === "old" ? [oldDrawing, newDrawing] : [newDrawing, oldDrawing];
  const changes = review.comparison.value?.changes;
  const changeByCalloutId = useMemo(() => indexChanges(changes ?? []), [changes]);

  function highlightFor({ id, tag, review: reason }: Callout): string | undefined {
    const outcome = changeByCalloutId.get(id)?.outcome;
    if (outcome) return outcome === "unchanged" ? undefined : outcome;
    return side === "new" && !tag && reason ? "unread" : undefined;
  }

  function describe({ id, tag, text }: Callout): string {
    const change = changeByCalloutId.get(id);
    if (!change) return tag ? `${tag}: ${text}` : `Not read: ${text}`;
    if (!tag) return `This may be ${change.tag}: ${text}`;
    return [`${tag}, ${change.outcome}: ${text}`, ...change.differences].join("\n");
  }

  function showChange(calloutId = ""): void {
    const change = changeByCalloutId.get(calloutId);
    const isCandidate = change && calloutId !== change.uuid;
    review.showChange(change, isCandidate ? calloutId : undefined, view);
  }

  return (
    <div class="sheet-pane">
      <SheetViewport
        label={`The ${side} drawing`}
        view={view}
        linkedView={otherView}
        onClick={showChange}
      >
        {view.shownCallouts().map((callout) => (
          <CalloutMark
            key={callout.id}
            view={view}
            callout={callout}
            highlight={highlightFor(callout)}
            balloonHighlight={highlightFor(callout)}
            isSelected={review.shownCalloutIds.value.includes(callout.id)}
            title={describe(callout)}
          />
        ))}
      </SheetViewport>
      <SheetTabs
        view={view}
        linkedView={otherView}
        needsAttention={(callout) => !!highlightFor(callout)}
      />
    </div>
  );
}
