import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import type { SheetRect } from "../wireTypes";
import type { DrawingView } from "./drawingView";
import { centerOf, inflate, sizeOf } from "./rectangles";
import { paintSheet, useSheetPicture } from "./sheetPictures";

/** The margin shows whether something beside the region belongs to it, such as a tolerance. */
const MARGIN_PER_SHORTER_SIDE = 0.9;
const MIN_MARGIN_POINTS = 6;
const MAX_MARGIN_POINTS = 14;
const OUTLINE_GAP_PIXELS = 4;

interface Props {
  view: DrawingView;
  sheet: number;
  bounds: SheetRect;
  /** In pixels. */
  width: number;
  height: number;
  /** Turns the picture clockwise, so that a vertical dimension reads from left to right. */
  isTurned?: boolean;
  /** Leaves out the surroundings and the outline, for a single character. */
  isTight?: boolean;
}

/** A piece of a sheet, as large as it fits, with an outline around `bounds`. */
export function EnlargedRegion(props: Props): JSX.Element {
  const { view, sheet, bounds, width, height, isTurned = false, isTight = false } = props;
  const picture = useSheetPicture(view, sheet);
  const canvasRef = useRef<HTMLCanvasElement>(null);

  useLayoutEffect(() => {
    const canvas = canvasRef.current;
    if (!picture || !canvas) return;
    const size: [number, number] = isTurned ? [height, width] : [width, height];
    const [regionWidth, regionHeight] = sizeOf(bounds);
    const surroundings = MARGIN_PER_SHORTER_SIDE * Math.min(regionWidth, regionHeight);
    const margin = isTight
      ? 0.15 * Math.max(regionWidth, regionHeight, 4)
      : Math.min(Math.max(surroundings, MIN_MARGIN_POINTS), MAX_MARGIN_POINTS);
    const [shownWidth, shownHeight] = sizeOf(inflate(bounds, margin));
    const scale = Math.min(size[0] / shownWidth, size[1] / shownHeight);
    const [centerX, centerY] = centerOf(bounds);
    const [x, y] = [size[0] / 2 - scale * centerX, size[1] / 2 - scale * centerY];
    paintSheet(canvas, size, picture, view.sheetSize(sheet), { scale, x, y });

    const context = canvas.getContext("2d");
    if (!context) return;
    if (isTight) {
      // The neighbors fade, so that it is clear which character is meant.
      const kept = inflate(bounds, 1 / scale);
      const [keptWidth, keptHeight] = sizeOf(kept);
      context.rect(0, 0, width, height);
      context.rect(scale * kept[0] + x, scale * kept[1] + y, scale * keptWidth, scale * keptHeight);
      context.fillStyle = "#ffffffd9";
      context.fill("evenodd");
      return;
    }
    const outline = inflate(bounds, OUTLINE_GAP_PIXELS / scale);
    const [outlineWidth, outlineHeight] = sizeOf(outline);
    context.strokeStyle = "#e69f00";
    context.lineWidth = 1.5;
    context.strokeRect(
      scale * outline[0] + x,
      scale * outline[1] + y,
      scale * outlineWidth,
      scale * outlineHeight,
    );
  }, [view, picture, sheet, bounds, width, height, isTurned, isTight]);

  return (
    <div class="enlarged" style={{ width: `${width}px`, height: `${height}px` }}>
      {picture && (
        <canvas
          ref={canvasRef}
          class={isTurned ? "turned" : undefined}
          role="img"
          aria-label="Enlarged from the drawing"
        />
      )}
    </div>
  );
}
