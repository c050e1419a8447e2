/** A press that moves fewer pixels than this is a click. */
const DRAG_THRESHOLD = 4;

/** Follows the pointer from a press until it is released. */
export function trackDrag(
  press: PointerEvent,
  onMove: (dx: number, dy: number) => void,
  onEnd: (wasClick: boolean) => void,
): void {
  const listeners = new AbortController();
  let previous = press;
  let isDragging = false;

  function move(event: PointerEvent): void {
    if (event.pointerId !== press.pointerId) return;
    const dx = event.clientX - previous.clientX;
    const dy = event.clientY - previous.clientY;
    if (!isDragging && Math.hypot(dx, dy) < DRAG_THRESHOLD) return;
    onMove(dx, dy);
    previous = event;
    isDragging = true;
  }

  function end(event: PointerEvent): void {
    listeners.abort();
    onEnd(!isDragging && event.type === "pointerup");
  }

  addEventListener("pointermove", move, { signal: listeners.signal });
  addEventListener("pointerup", end, { signal: listeners.signal });
  addEventListener("pointercancel", end, { signal: listeners.signal });
}
