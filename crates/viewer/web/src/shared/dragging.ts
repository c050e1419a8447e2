/** A press that moves fewer pixels than this is a click. */
const MIN_DRAG_PIXELS = 4;

/** Follows the pointer from a press until it is released. */
export function trackDrag(
  press: PointerEvent,
  onMove: (dx: number, dy: number) => void,
  onEnd: (wasClick: boolean) => void,
): void {
  const listenerController = new AbortController();
  let previousEvent = press;
  let isDragging = false;

  function handleMove(event: PointerEvent): void {
    if (event.pointerId !== press.pointerId) return;
    const dx = event.clientX - previousEvent.clientX;
    const dy = event.clientY - previousEvent.clientY;
    if (!isDragging && Math.hypot(dx, dy) < MIN_DRAG_PIXELS) return;
    onMove(dx, dy);
    previousEvent = event;
    isDragging = true;
  }

  function handleEnd(event: PointerEvent): void {
    listenerController.abort();
    onEnd(!isDragging && event.type === "pointerup");
  }

  addEventListener("pointermove", handleMove, { signal: listenerController.signal });
  addEventListener("pointerup", handleEnd, { signal: listenerController.signal });
  addEventListener("pointercancel", handleEnd, { signal: listenerController.signal });
}
