// Points and boxes.

import { Vector3 } from "three";

import type { Point2, Point3 } from "../shared/pageTypes";

/** A rectangle, in coordinates whose y axis runs down. */
export type Box = [left: number, top: number, right: number, bottom: number];

export function toVector(point: Point3): Vector3 {
  return new Vector3(...point);
}

export function boundingBox(points: Point2[]): Box {
  const grow = ([left, top, right, bottom]: Box, [x, y]: Point2): Box => [
    Math.min(left, x),
    Math.min(top, y),
    Math.max(right, x),
    Math.max(bottom, y),
  ];
  return points.reduce(grow, [Infinity, Infinity, -Infinity, -Infinity]);
}

export function boxCorners([left, top, right, bottom]: Box): Point2[] {
  return [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
  ];
}

export function nearestPointInBox([x, y]: Point2, [left, top, right, bottom]: Box): Point2 {
  return [Math.min(Math.max(x, left), right), Math.min(Math.max(y, top), bottom)];
}
