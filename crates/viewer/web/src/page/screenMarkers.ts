// Draws what always faces the viewer: instance tags, the axes, and the outlines of cutting planes.

import { Vector3 } from "three";

import { DESIGNATOR_HEIGHT, drawDesignator } from "../shared/designator";
import { svg } from "../shared/dom";
import type { Instance, Plane, Point2 } from "../shared/pageTypes";
import type { Camera } from "./camera";
import { type Box, toVector } from "./geometry";
import { svgPathData } from "./label";
import { gradeOf } from "./shading";

const INSTANCE_TAG_SCALE = 0.8;
/** An instance tag that overlaps another moves down by its height, at most this many times. */
const MAX_TAG_SHIFT_COUNT = 8;

export interface InstanceMarker {
  instance: Instance;
  point: Vector3;
  /** Whether its point is behind the part, cut away, or not on a face. */
  isObscured: boolean;
  isHighlighted: boolean;
}

export function drawInstanceTags(camera: Camera, markers: InstanceMarker[]): SVGElement[] {
  const occupiedBoxes: Box[] = [];
  const height = DESIGNATOR_HEIGHT * INSTANCE_TAG_SCALE;
  return markers.map(({ instance, point, isObscured, isHighlighted }) => {
    const [x, y] = camera.project(point);
    const designator = drawDesignator([["tag", instance.tag]]);
    const left = x + 16;
    const right = left + designator.width * INSTANCE_TAG_SCALE;
    let top = y - height - 12;
    const overlapsTag = (box: Box): boolean =>
      box[0] < right && left < box[2] && box[1] < top + height && top < box[3];
    for (
      let shiftCount = 0;
      shiftCount < MAX_TAG_SHIFT_COUNT && occupiedBoxes.some(overlapsTag);
      shiftCount++
    )
      top += height + 2;
    occupiedBoxes.push([left, top, right, top + height]);
    const attributes = {
      class: isObscured ? "instance behind" : "instance",
      "data-tag": instance.tag,
      "data-highlight": gradeOf(instance) ?? (isHighlighted ? "selected" : null),
    };
    return svg("g", attributes, [
      svg("path", {
        class: "stroke",
        d: svgPathData([
          [
            [x, y],
            [left, top + height / 2],
          ],
        ]),
      }),
      svg("circle", { class: "fill", cx: x, cy: y, r: 2.6 }),
      svg(
        "g",
        { transform: `translate(${left} ${top}) scale(${INSTANCE_TAG_SCALE})` },
        designator.elements,
      ),
    ]);
  });
}

export function drawAxes(camera: Camera): SVGElement {
  const letterPositions: Point2[] = [];
  const axes = ["X", "Y", "Z"].map((letter, index) => {
    const [x, y] = camera.projectDirection(
      new Vector3().setComponent(index, 32 / camera.pixelsPerMillimeter),
    );
    // An axis that points at the viewer has its letter beside the origin.
    const [preferredX, letterY] = Math.hypot(x, y) < 8 ? [-9, 9] : [1.3 * x, 1.3 * y];
    const isTaken = letterPositions.some(
      ([otherX, otherY]) => Math.hypot(otherX - preferredX, otherY - letterY) < 10,
    );
    const letterX = isTaken ? preferredX + 12 : preferredX;
    letterPositions.push([letterX, letterY]);
    return svg("g", { class: `axis ${letter}` }, [
      svg("path", { d: `M0 0L${x} ${y}` }),
      svg("text", { x: letterX, y: letterY + 4 }, [letter]),
    ]);
  });
  return svg("g", { transform: `translate(58 ${camera.height - 58})` }, axes);
}

/** The range of `points` along an axis, with a margin of 5% at each end. */
function paddedRange(
  points: Vector3[],
  origin: Vector3,
  axis: Vector3,
): [min: number, max: number] {
  let min = Infinity;
  let max = -Infinity;
  for (const point of points) {
    const distance = point.clone().sub(origin).dot(axis);
    min = Math.min(min, distance);
    max = Math.max(max, distance);
  }
  const margin = (max - min) / 20;
  return [min - margin, max + margin];
}

/**
 * Draws the plane's outline around the part, with an arrow in the viewing direction
 * (ISO 16792 §5.6 b).
 */
export function drawCuttingPlane(
  camera: Camera,
  plane: Plane,
  name: string,
  partPoints: Vector3[],
): SVGElement {
  const origin = toVector(plane.origin);
  const right = toVector(plane.right);
  const up = toVector(plane.up);
  const [minU, maxU] = paddedRange(partPoints, origin, right);
  const [minV, maxV] = paddedRange(partPoints, origin, up);
  const toScreen = (u: number, v: number): Point2 =>
    camera.project(origin.clone().addScaledVector(right, u).addScaledVector(up, v));
  const [x, y] = toScreen(minU, maxV);
  const outline: Point2[] = [
    toScreen(minU, minV),
    toScreen(maxU, minV),
    toScreen(maxU, maxV),
    [x, y],
  ];

  const [dx, dy] = camera.projectDirection(
    right
      .clone()
      .cross(up)
      .setLength(28 / camera.pixelsPerMillimeter),
  );
  const shaft: Point2[] = [
    [x + dx, y + dy],
    [x, y],
  ];
  const arrowhead: Point2[] = [
    [x + 0.3 * dx - 0.12 * dy, y + 0.3 * dy + 0.12 * dx],
    [x, y],
    [x + 0.3 * dx + 0.12 * dy, y + 0.3 * dy - 0.12 * dx],
  ];
  return svg("g", { class: "cutting-plane" }, [
    svg("path", { class: "outline", d: svgPathData([outline], { isClosed: true }) }),
    svg("path", { d: svgPathData([shaft, arrowhead]) }),
    svg("text", { x: x + 4, y: y - 6 }, [name]),
  ]);
}
