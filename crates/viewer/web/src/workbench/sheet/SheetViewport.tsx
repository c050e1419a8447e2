import { useComputed, useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import { trackDrag } from "../../shared/dragging";
import type { SheetRect } from "../wireTypes";
import type { DrawingView } from "./drawingView";
import { rectAttributes, rectangleBetween, sizeOf } from "./rectangles";
import type { SheetCamera } from "./sheetCamera";
import { SheetCanvas } from "./SheetCanvas";

export const ZOOM_STEP = 1.4;
const PAN_STEP_PIXELS = 80;
const WHEEL_PIXELS_PER_DOUBLING = 300;
/** A touchpad reports a pinch as small turns of the wheel with the Ctrl key. */
const PINCH_PIXELS_PER_DOUBLING = 70;
const WHEEL_PIXELS_PER_LINE = 33;
const MIN_BOX_PIXELS = 4;

const CAMERA_MOVE_BY_KEY: Record<string, (camera: SheetCamera) => void> = {
  "+": (camera) => camera.zoomBy(ZOOM_STEP),
  "=": (camera) => camera.zoomBy(ZOOM_STEP),
  "-": (camera) => camera.zoomBy(1 / ZOOM_STEP),
  "0": (camera) => camera.fit(),
  ArrowLeft: (camera) => camera.panBy(PAN_STEP_PIXELS, 0),
  ArrowRight: (camera) => camera.panBy(-PAN_STEP_PIXELS, 0),
  ArrowUp: (camera) => camera.panBy(0, PAN_STEP_PIXELS),
  ArrowDown: (camera) => camera.panBy(0, -PAN_STEP_PIXELS),
};

interface Props {
  label: string;
  view: DrawingView;
  /** It pans and zooms along with `view`. */
  linkedView?: DrawingView;
  /** Whether a plain drag draws a box. With the Shift key, it always does. */
  isDrawingBoxes?: boolean;
  onBox?: (bounds: SheetRect) => void;
  /** `calloutId` is undefined for a click on the bare sheet. */
  onClick: (calloutId: string | undefined, event: PointerEvent) => void;
  /** SVG elements in the sheet's coordinates. One with `data-callout` can be clicked. */
  children: ComponentChildren;
}

/** The open sheet, which can be panned and zoomed, with marks over it. */
export function SheetViewport(props: Props): JSX.Element {
  const { label, view, linkedView, isDrawingBoxes = false, onBox, onClick, children } = props;
  const { camera } = view;
  const cameras = linkedView ? [camera, linkedView.camera] : [camera];
  const viewportRef = useRef<HTMLDivElement>(null);
  const draggedBox = useSignal<SheetRect | undefined>(undefined);
  // Only this attribute changes while the sheet moves. No component renders again.
  const svgTransform = useComputed(() => {
    const { scale, x, y } = camera.transform.value;
    return `translate(${x} ${y}) scale(${scale})`;
  });

  useLayoutEffect(() => {
    const viewport = viewportRef.current;
    if (!viewport) return;
    let previousLeft: number | undefined;
    const observer = new ResizeObserver(() => {
      const { left, width, height } = viewport.getBoundingClientRect();
      if (!width) return;
      camera.resize([width, height], left - (previousLeft ?? left));
      previousLeft = left;
    });
    observer.observe(viewport);
    return (): void => observer.disconnect();
  }, [camera]);

  function pixelOf(event: MouseEvent): [number, number] {
    const { left = 0, top = 0 } = viewportRef.current?.getBoundingClientRect() ?? {};
    return [event.clientX - left, event.clientY - top];
  }

  function handleWheel(event: WheelEvent): void {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? WHEEL_PIXELS_PER_LINE : 1);
    const isPinch = event.ctrlKey && Math.abs(pixels) < 50;
    const doublings = -pixels / (isPinch ? PINCH_PIXELS_PER_DOUBLING : WHEEL_PIXELS_PER_DOUBLING);
    for (const movedCamera of cameras) movedCamera.zoomBy(2 ** doublings, pixelOf(event));
  }

  function handleKeyDown(event: KeyboardEvent): void {
    const move = CAMERA_MOVE_BY_KEY[event.key];
    if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    for (const movedCamera of cameras) move(movedCamera);
  }

  function handlePress(press: PointerEvent): void {
    const isMainButton = press.button === 0;
    const drawsBox = isMainButton && !!onBox && (isDrawingBoxes || press.shiftKey);
    const mark = (press.target as Element).closest<SVGElement>("[data-callout]");
    const [width, height] = view.sheetSize(view.sheetNumber.peek());
    const pointOnSheet = (pixel: [number, number]): [number, number] => {
      const [x, y] = camera.toSheetPoint(pixel);
      return [Math.min(Math.max(x, 0), width), Math.min(Math.max(y, 0), height)];
    };
    let pixel = pixelOf(press);
    const start = pointOnSheet(pixel);
    trackDrag(
      press,
      (dx, dy) => {
        pixel = [pixel[0] + dx, pixel[1] + dy];
        if (drawsBox) draggedBox.value = rectangleBetween(start, pointOnSheet(pixel));
        else for (const movedCamera of cameras) movedCamera.panBy(dx, dy);
      },
      (wasClick) => {
        const box = draggedBox.peek();
        draggedBox.value = undefined;
        if (wasClick && isMainButton) onClick(mark?.dataset.callout, press);
        else if (box && Math.min(...sizeOf(box)) * camera.transform.peek().scale >= MIN_BOX_PIXELS)
          onBox?.(box);
      },
    );
  }

  return (
    <div
      ref={viewportRef}
      class={isDrawingBoxes ? "sheet-viewport drawing-boxes" : "sheet-viewport"}
      role="group"
      aria-label={label}
      tabIndex={0}
      onWheel={handleWheel}
      onKeyDown={handleKeyDown}
      onPointerDown={handlePress}
      onContextMenu={(event) => event.preventDefault()}
    >
      <SheetCanvas view={view} />
      <svg class="sheet-marks">
        <g transform={svgTransform}>
          {children}
          {draggedBox.value && <rect class="dragged-box" {...rectAttributes(draggedBox.value)} />}
        </g>
      </svg>
    </div>
  );
}
