// Rectangles on a sheet, in points from its top left corner.

import type { SheetPoint, SheetRect } from "../wireTypes";

export function rectangleBetween([x0, y0]: SheetPoint, [x1, y1]: SheetPoint): SheetRect {
  return [Math.min(x0, x1), Math.min(y0, y1), Math.max(x0, x1), Math.max(y0, y1)];
}

export function inflate([left, top, right, bottom]: SheetRect, margin: number): SheetRect {
  return [left - margin, top - margin, right + margin, bottom + margin];
}

export function union(a: SheetRect, b: SheetRect): SheetRect {
  return [Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])];
}

export function sizeOf([left, top, right, bottom]: SheetRect): [width: number, height: number] {
  return [right - left, bottom - top];
}

export function centerOf([left, top, right, bottom]: SheetRect): SheetPoint {
  return [(left + right) / 2, (top + bottom) / 2];
}

/** The attributes of an SVG `rect`. */
export function rectAttributes(
  rectangle: SheetRect,
): Record<"x" | "y" | "width" | "height", number> {
  const [width, height] = sizeOf(rectangle);
  return { x: rectangle[0], y: rectangle[1], width, height };
}

export function areaOf(rectangle: SheetRect): number {
  const [width, height] = sizeOf(rectangle);
  return width * height;
}

export function containsPoint([left, top, right, bottom]: SheetRect, [x, y]: SheetPoint): boolean {
  return left <= x && x <= right && top <= y && y <= bottom;
}

/** Such a region is no single callout, but a scan or a view that could not be read. */
export function coversMuchOf(rectangle: SheetRect, [width, height]: [number, number]): boolean {
  return areaOf(rectangle) > 0.25 * width * height;
}
