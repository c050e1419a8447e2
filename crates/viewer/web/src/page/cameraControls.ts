// Rotates, pans and zooms the view, by pointer and by keyboard.

import type { Vector3 } from "three";

import type { Point2 } from "../shared/pageTypes";
import { type Camera, ORBIT_PIXELS_PER_RADIAN } from "./camera";
import { trackDrag } from "../shared/dragging";

interface CameraControlCallbacks {
  onCameraMove: () => void;
  /** `hasModifier` is true if Shift, Ctrl or Command was held. */
  onClick: (position: Point2, hasModifier: boolean) => void;
  onFit: () => void;
}

const DIRECTION_BY_ARROW_KEY: Record<string, Point2> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const ZOOM_FACTOR_BY_KEY: Record<string, number> = { "+": 1.25, "=": 1.25, "-": 0.8 };
/** One press of an arrow key acts as a drag of this many pixels, which rotates by 15°. */
const ARROW_KEY_DRAG_PIXELS = (ORBIT_PIXELS_PER_RADIAN * Math.PI) / 12;
const WHEEL_PIXELS_PER_LINE = 30;

export function attachCameraControls(
  element: HTMLElement,
  camera: Camera,
  pivot: Vector3,
  { onCameraMove, onClick, onFit }: CameraControlCallbacks,
): void {
  function pointerPosition(event: MouseEvent): Point2 {
    const bounds = element.getBoundingClientRect();
    return [event.clientX - bounds.left, event.clientY - bounds.top];
  }

  function moveCamera(dx: number, dy: number, isPan: boolean): void {
    if (isPan) camera.pan(dx, dy);
    else if (dx || dy) camera.orbit(dx, dy, pivot);
    onCameraMove();
  }

  element.addEventListener("contextmenu", (event) => event.preventDefault());
  element.addEventListener("pointerdown", (press) => {
    const isMainButton = press.button === 0;
    trackDrag(
      press,
      (dx, dy) => moveCamera(dx, dy, !isMainButton || press.shiftKey),
      (wasClick) => {
        if (wasClick && isMainButton)
          onClick(pointerPosition(press), press.shiftKey || press.ctrlKey || press.metaKey);
      },
    );
  });
  element.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? WHEEL_PIXELS_PER_LINE : 1);
    camera.zoom(Math.exp(-Math.max(-100, Math.min(100, pixels)) / 500), pointerPosition(event));
    onCameraMove();
  });
  element.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const direction = DIRECTION_BY_ARROW_KEY[event.key];
    const zoomFactor = ZOOM_FACTOR_BY_KEY[event.key];
    if (direction)
      moveCamera(
        direction[0] * ARROW_KEY_DRAG_PIXELS,
        direction[1] * ARROW_KEY_DRAG_PIXELS,
        event.shiftKey,
      );
    else if (zoomFactor) camera.zoom(zoomFactor, [camera.width / 2, camera.height / 2]);
    else if (event.key.toLowerCase() === "f") onFit();
    else return;
    event.preventDefault();
    onCameraMove();
  });
}
