// Gets the picture of a sheet into a component, and onto a canvas.

import { useEffect, useState } from "preact/hooks";

import { runAndReportError } from "../status/notices";
import type { DrawingView } from "./drawingView";
import type { SheetTransform } from "./sheetCamera";

/** Returns `undefined` while the picture of this very sheet is loading. */
export function useSheetPicture(
  view: DrawingView,
  sheetNumber: number,
): HTMLImageElement | undefined {
  const key = `${view.drawing.value?.hash} ${sheetNumber}`;
  const [loaded, setLoaded] = useState<{ key: string; picture: HTMLImageElement }>();
  useEffect(() => {
    let isCurrent = true;
    void runAndReportError(async () => {
      const picture = await view.picture(sheetNumber);
      if (isCurrent) setLoaded({ key, picture });
    });
    return (): void => {
      isCurrent = false;
    };
  }, [view, sheetNumber, key]);
  return loaded?.key === key ? loaded.picture : undefined;
}

/** `canvasSize` and `transform` are in CSS pixels. The canvas gets the screen's finer pixels. */
export function paintSheet(
  canvas: HTMLCanvasElement,
  canvasSize: [width: number, height: number],
  picture: HTMLImageElement,
  sheetSize: [width: number, height: number],
  { scale, x, y }: SheetTransform,
): void {
  const [width, height] = canvasSize;
  canvas.width = Math.max(Math.round(width * devicePixelRatio), 1);
  canvas.height = Math.max(Math.round(height * devicePixelRatio), 1);
  canvas.style.width = `${canvas.width / devicePixelRatio}px`;
  canvas.style.height = `${canvas.height / devicePixelRatio}px`;
  const context = canvas.getContext("2d");
  if (!context) return;
  const area = [x, y, scale * sheetSize[0], scale * sheetSize[1]] as const;
  context.scale(devicePixelRatio, devicePixelRatio);
  context.imageSmoothingQuality = "high";
  context.fillStyle = "#fff";
  context.fillRect(...area);
  context.drawImage(picture, ...area);
}
