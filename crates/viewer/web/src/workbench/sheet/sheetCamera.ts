// Which part of a sheet is on the screen, and how large.

import { signal } from "@preact/signals";

import type { SheetPoint, SheetRect } from "../wireTypes";
import { centerOf, sizeOf } from "./rectangles";

const FIT_MARGIN_PIXELS = 12;
/** At this many pixels to the point, the smallest text of a drawing fills the screen. */
const MAX_SCALE = 40;
const MIN_FRACTION_OF_FIT = 0.5;
/** Panning always leaves this much of the sheet on the screen. */
const MIN_VISIBLE_PIXELS = 80;
/** A callout whose shorter side is smaller than this is hard to read. */
const LEGIBLE_PIXELS = 11;
const REVEALED_PIXELS = 18;

/** A point of the sheet is shown at `scale` times its coordinates, plus `x` and `y`, in pixels. */
export interface SheetTransform {
  scale: number;
  x: number;
  y: number;
}

type Size = [width: number, height: number];

export class SheetCamera {
  readonly transform = signal<SheetTransform>({ scale: 1, x: 0, y: 0 });
  readonly viewportSize = signal<Size>([0, 0]);
  private sheetSize: Size = [1, 1];
  /** Until the user moves it, the sheet keeps filling a viewport that changes its size. */
  private isFitted = true;
  /** What was last revealed stays in view when a panel opens, until the user moves the sheet. */
  private revealedBounds?: SheetRect;

  showSheet(size: Size): void {
    this.sheetSize = size;
    this.fit();
  }

  /** `leftShift` is how far the viewport's left edge has moved. The sheet does not move with it. */
  resize(size: Size, leftShift: number): void {
    this.viewportSize.value = size;
    const { revealedBounds } = this;
    const { scale, x, y } = this.transform.peek();
    if (this.isFitted) this.fit();
    else this.setTransform({ scale, x: x - leftShift, y });
    if (revealedBounds) this.reveal(revealedBounds);
  }

  fit(): void {
    this.centerOn(centerOf([0, 0, ...this.sheetSize]), this.fitScale());
    this.isFitted = true;
    this.revealedBounds = undefined;
  }

  panBy(dx: number, dy: number): void {
    const { scale, x, y } = this.transform.peek();
    this.revealedBounds = undefined;
    this.setTransform({ scale, x: x + dx, y: y + dy });
  }

  /** The pixel at `fixedPixel` stays where it is. By default, that is the middle. */
  zoomBy(factor: number, fixedPixel?: [number, number]): void {
    const [pixelX, pixelY] = fixedPixel ?? centerOf([0, 0, ...this.viewportSize.peek()]);
    const [sheetX, sheetY] = this.toSheetPoint([pixelX, pixelY]);
    const minScale = MIN_FRACTION_OF_FIT * this.fitScale();
    const scale = Math.min(Math.max(this.transform.peek().scale * factor, minScale), MAX_SCALE);
    this.revealedBounds = undefined;
    this.setTransform({ scale, x: pixelX - scale * sheetX, y: pixelY - scale * sheetY });
  }

  /** Moves the sheet only if `bounds` is out of view or too small to read. */
  reveal(bounds: SheetRect): void {
    this.revealedBounds = bounds;
    const [viewportWidth, viewportHeight] = this.viewportSize.peek();
    if (!viewportWidth) return;
    const { scale, x, y } = this.transform.peek();
    const [width, height] = sizeOf(bounds);
    const [left, top, right, bottom] = bounds;
    const shorterSide = Math.max(Math.min(width, height), 1);
    const isInView =
      scale * left + x >= 0 &&
      scale * top + y >= 0 &&
      scale * right + x <= viewportWidth &&
      scale * bottom + y <= viewportHeight;
    const isLegible = scale * shorterSide >= LEGIBLE_PIXELS;
    if (isInView && isLegible) return;
    const maxScale = 0.9 * Math.min(viewportWidth / width, viewportHeight / height, MAX_SCALE);
    const wantedScale = isLegible ? scale : REVEALED_PIXELS / shorterSide;
    this.centerOn(centerOf(bounds), Math.min(wantedScale, maxScale));
  }

  toSheetPoint([pixelX, pixelY]: [number, number]): SheetPoint {
    const { scale, x, y } = this.transform.peek();
    return [(pixelX - x) / scale, (pixelY - y) / scale];
  }

  private fitScale(): number {
    const [width, height] = this.viewportSize.peek();
    const scaleFor = (pixels: number, points: number): number =>
      Math.max(pixels - 2 * FIT_MARGIN_PIXELS, 1) / points;
    return Math.min(scaleFor(width, this.sheetSize[0]), scaleFor(height, this.sheetSize[1]));
  }

  private centerOn([sheetX, sheetY]: SheetPoint, scale: number): void {
    const [width, height] = this.viewportSize.peek();
    this.setTransform({ scale, x: width / 2 - scale * sheetX, y: height / 2 - scale * sheetY });
  }

  private setTransform({ scale, x, y }: SheetTransform): void {
    const [width, height] = this.viewportSize.peek();
    const keepVisible = (offset: number, points: number, pixels: number): number =>
      Math.min(Math.max(offset, MIN_VISIBLE_PIXELS - scale * points), pixels - MIN_VISIBLE_PIXELS);
    this.isFitted = false;
    this.transform.value = {
      scale,
      x: keepVisible(x, this.sheetSize[0], width),
      y: keepVisible(y, this.sheetSize[1], height),
    };
  }
}
