import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { trackDrag } from "../../shared/dragging";
import type { Balloon, Callout, SheetPoint } from "../wireTypes";
import type { DrawingView } from "./drawingView";
import { centerOf, coversMuchOf, inflate, rectAttributes } from "./rectangles";

const BOX_MARGIN_POINTS = 1.5;

interface Props {
  view: DrawingView;
  callout: Callout;
  /** The color of the box around its text, as a value of `data-highlight` in the style sheet. */
  highlight?: string;
  /** The color of its balloon, likewise. */
  balloonHighlight?: string;
  isSelected: boolean;
  /** Shown while the pointer rests on it. */
  title: string;
  /** With these, its balloon can be dragged. */
  balloonHandlers?: {
    onClick: (event: PointerEvent) => void;
    onMove: (center: SheetPoint) => Promise<void>;
  };
  onDoubleClick?: () => void;
}

function BalloonShape({ balloon }: { balloon: Balloon }): JSX.Element {
  return (
    <>
      {balloon.parts.map(({ outline, text, textOrigin: [x, y], fontSize }, index) => (
        <g key={index} class={index ? "criticality" : "tag"}>
          <path d={outline} stroke-width={fontSize / 15} />
          <text x={x} y={y} font-size={fontSize}>
            {text}
          </text>
        </g>
      ))}
    </>
  );
}

/** A box over a callout's text, and its balloon. */
export function CalloutMark(props: Props): JSX.Element {
  const { view, callout, highlight, balloonHighlight, isSelected, title, balloonHandlers } = props;
  const { balloon, bounds } = callout;
  const dragOffset = useSignal<SheetPoint | undefined>(undefined);
  const sheetSize = view.sheetSize(callout.sheet);

  function handleBalloonPress(press: PointerEvent): void {
    if (!balloon || !balloonHandlers || press.button !== 0 || press.shiftKey) return;
    press.stopPropagation();
    const [startX, startY] = balloon.center;
    const margin = balloon.parts[0]?.fontSize ?? 1;
    const keepOnSheet = (coordinate: number, size: number): number =>
      Math.min(Math.max(coordinate, margin), size - margin);
    let [pointerX, pointerY] = balloon.center;
    let center: SheetPoint | undefined;
    trackDrag(
      press,
      (dx, dy) => {
        const { scale } = view.camera.transform.peek();
        pointerX += dx / scale;
        pointerY += dy / scale;
        center = [keepOnSheet(pointerX, sheetSize[0]), keepOnSheet(pointerY, sheetSize[1])];
        dragOffset.value = [center[0] - startX, center[1] - startY];
      },
      (wasClick) => {
        if (wasClick) balloonHandlers.onClick(press);
        // The balloon stays where it was dropped until the saved place has been loaded.
        else if (center)
          void balloonHandlers.onMove(center).then(() => (dragOffset.value = undefined));
      },
    );
  }

  const [dx, dy] = dragOffset.value ?? [0, 0];
  const leader =
    balloon && dragOffset.value
      ? [[balloon.center[0] + dx, balloon.center[1] + dy], centerOf(bounds)]
      : balloon?.leader;
  return (
    <g
      class={coversMuchOf(bounds, sheetSize) ? "callout large" : "callout"}
      data-callout={callout.id}
      data-tag={callout.tag ?? undefined}
      data-highlight={highlight}
      aria-current={isSelected}
      onDblClick={props.onDoubleClick}
    >
      <title>{title}</title>
      <rect {...rectAttributes(inflate(bounds, BOX_MARGIN_POINTS))} />
      {leader && <polyline class="balloon-leader" points={leader.join(" ")} />}
      {balloon && (
        <g
          class={balloonHandlers ? "balloon movable" : "balloon"}
          data-highlight={balloonHighlight}
          transform={`translate(${dx} ${dy})`}
          onPointerDown={handleBalloonPress}
        >
          <BalloonShape balloon={balloon} />
        </g>
      )}
    </g>
  );
}
