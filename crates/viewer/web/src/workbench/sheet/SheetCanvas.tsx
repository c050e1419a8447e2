import { effect } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import type { DrawingView } from "./drawingView";
import type { SheetTransform } from "./sheetCamera";
import { paintSheet, useSheetPicture } from "./sheetPictures";

const OVERVIEW_PIXELS = 1600;
/** The sheet is drawn again once it has been still for this long. */
const REPAINT_DELAY_MILLISECONDS = 90;

/** Moves a canvas that was painted for one transform, so that it fits another. */
function placeCanvas(canvas: HTMLElement, painted: SheetTransform, shown: SheetTransform): void {
  const ratio = shown.scale / painted.scale;
  const [x, y] = [shown.x - ratio * painted.x, shown.y - ratio * painted.y];
  canvas.style.transform = `translate(${x}px, ${y}px) scale(${ratio})`;
}

/**
 * The picture of the open sheet. Drawing all its lines is too slow for every frame, so while it moves,
 * the last sharp picture is only shifted and scaled, over a coarse picture of the whole sheet.
 */
export function SheetCanvas({ view }: { view: DrawingView }): JSX.Element {
  const sheetNumber = view.sheetNumber.value;
  const picture = useSheetPicture(view, sheetNumber);
  const overviewRef = useRef<HTMLCanvasElement>(null);
  const detailRef = useRef<HTMLCanvasElement>(null);

  useLayoutEffect(() => {
    const [overview, detail] = [overviewRef.current, detailRef.current];
    if (!picture || !overview || !detail) return;
    const { transform, viewportSize } = view.camera;
    const sheetSize = view.sheetSize(sheetNumber);
    const scale = OVERVIEW_PIXELS / Math.max(...sheetSize);
    const overviewTransform = { scale, x: 0, y: 0 };
    const overviewSize: [number, number] = [scale * sheetSize[0], scale * sheetSize[1]];
    paintSheet(overview, overviewSize, picture, sheetSize, overviewTransform);

    let detailTransform = transform.peek();
    const paintDetail = (): void => {
      detailTransform = transform.peek();
      paintSheet(detail, viewportSize.peek(), picture, sheetSize, detailTransform);
      placeCanvas(detail, detailTransform, detailTransform);
    };
    paintDetail();
    return effect(() => {
      placeCanvas(overview, overviewTransform, transform.value);
      placeCanvas(detail, detailTransform, transform.value);
      if (transform.value === detailTransform) return;
      const timer = setTimeout(paintDetail, REPAINT_DELAY_MILLISECONDS);
      return (): void => clearTimeout(timer);
    });
  }, [view, picture, sheetNumber]);

  return (
    <div class="sheet-picture" hidden={!picture}>
      <canvas ref={overviewRef} />
      <canvas ref={detailRef} />
    </div>
  );
}
