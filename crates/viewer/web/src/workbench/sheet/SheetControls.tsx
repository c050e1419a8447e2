import type { JSX } from "preact";

import { moveBetweenTabs } from "../../shared/tabKeys";
import { Badge } from "../components/Badge";
import { Button } from "../components/Button";
import type { Callout } from "../wireTypes";
import type { DrawingView } from "./drawingView";
import { ZOOM_STEP } from "./SheetViewport";

interface SheetTabsProps {
  view: DrawingView;
  /** It opens the same sheet, if it has one of that number. */
  linkedView?: DrawingView;
  /** Each tab says how many of its sheet's callouts need attention. */
  needsAttention: (callout: Callout) => boolean;
}

/** A drawing with one sheet has no tabs. */
export function SheetTabs({
  view,
  linkedView,
  needsAttention,
}: SheetTabsProps): JSX.Element | null {
  const { sheetSizes = [], callouts = [] } = view.drawing.value ?? {};
  if (sheetSizes.length < 2) return null;
  const countBySheet = new Map<number, number>();
  for (const { sheet } of callouts.filter(needsAttention))
    countBySheet.set(sheet, (countBySheet.get(sheet) ?? 0) + 1);

  function openSheet(sheetNumber: number): void {
    view.openSheet(sheetNumber);
    if (sheetNumber <= (linkedView?.drawing.value?.sheetSizes.length ?? 0))
      linkedView?.openSheet(sheetNumber);
  }

  return (
    <div class="tabs sheet-tabs" role="tablist" aria-label="Sheets" onKeyDown={moveBetweenTabs}>
      {sheetSizes.map((_, index) => (
        <button
          key={index}
          type="button"
          role="tab"
          aria-selected={index + 1 === view.sheetNumber.value}
          onClick={() => openSheet(index + 1)}
        >
          Sheet {index + 1}
          {countBySheet.has(index + 1) && <Badge color="open">{countBySheet.get(index + 1)}</Badge>}
        </button>
      ))}
    </div>
  );
}

export function ZoomButtons({ views }: { views: DrawingView[] }): JSX.Element {
  const zoomBy = (factor: number): void => views.forEach(({ camera }) => camera.zoomBy(factor));
  return (
    <span class="button-group">
      <Button aria-label="Zoom out" title="Zoom out (−)" onClick={() => zoomBy(1 / ZOOM_STEP)}>
        −
      </Button>
      <Button aria-label="Zoom in" title="Zoom in (+)" onClick={() => zoomBy(ZOOM_STEP)}>
        +
      </Button>
      <Button
        title="Show the whole sheet (0)"
        onClick={() => views.forEach(({ camera }) => camera.fit())}
      >
        Fit
      </Button>
    </span>
  );
}
