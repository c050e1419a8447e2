// The values of one face, and the distance or angle between two. They come from the exact geometry,
// not from the mesh.

import { Box3, Quaternion, Vector3 } from "three";

import type { Attribute, Face } from "../shared/pageTypes";
import { pageContents } from "./embeddedData";
import { toVector } from "./geometry";
import type { PlacedFace } from "./partModel";

/** Two directions within this many radians are parallel. */
const PARALLEL_TOLERANCE_RADIANS = 1e-6;

interface FaceGeometry {
  /** A point on its plane or axis, near the middle of the face, or its center. */
  point?: Vector3;
  /** Its normal or its axis. */
  axis?: Vector3;
  isFlat: boolean;
}

function formatNumber(value: number, maxDecimals: number): string {
  return String(+value.toFixed(maxDecimals));
}

function formatLengths(...millimeters: number[]): string {
  if (pageContents.isInch)
    return `${millimeters.map((value) => formatNumber(value / 25.4, 5)).join(", ")} in`;
  return `${millimeters.map((value) => formatNumber(value, 4)).join(", ")} mm`;
}

/** The vector from `origin` to the center of the face's bounding box. */
function offsetToMiddle(face: Face, origin: Vector3, axis: Vector3): Vector3 {
  // The box is aligned with the axis. Otherwise the box of a slanted face would be off center.
  const rotation = new Quaternion().setFromUnitVectors(axis, new Vector3(0, 0, 1));
  const vertices = Array.from({ length: face.positions.length / 3 }, (_, i) =>
    new Vector3()
      .fromArray(face.positions, 3 * i)
      .sub(origin)
      .applyQuaternion(rotation),
  );
  return new Box3()
    .setFromPoints(vertices)
    .getCenter(new Vector3())
    .applyQuaternion(rotation.invert());
}

function exactGeometryOf({ face, placement }: PlacedFace): FaceGeometry {
  const isFlat = face.surface === "plane";
  const point = face.origin ? toVector(face.origin) : undefined;
  const axis = face.axis && face.surface !== "sphere" ? toVector(face.axis) : undefined;
  if (point && axis && face.positions.length && face.surface !== "torus") {
    const offset = offsetToMiddle(face, point, axis);
    point.add(isFlat ? offset.projectOnPlane(axis) : offset.projectOnVector(axis));
  }
  return {
    point: point?.applyMatrix4(placement),
    axis: axis?.transformDirection(placement),
    isFlat,
  };
}

export function measureFace(placedFace: PlacedFace): Attribute[] {
  const { surface, diameter, halfAngle } = placedFace.face;
  const { point, axis, isFlat } = exactGeometryOf(placedFace);
  const attributes: Attribute[] = [["Surface", surface]];
  if (diameter !== null)
    attributes.push([surface === "torus" ? "Tube diameter" : "Diameter", formatLengths(diameter)]);
  if (halfAngle !== null) attributes.push(["Included angle", `${formatNumber(2 * halfAngle, 4)}°`]);
  if (point)
    attributes.push([isFlat ? "Point on plane" : "Position", formatLengths(...point.toArray())]);
  if (axis)
    attributes.push([
      isFlat ? "Normal" : "Axis",
      axis
        .toArray()
        .map((value) => formatNumber(value, 6))
        .join(", "),
    ]);
  return attributes;
}

/** An acute angle is followed by its supplement: "30° (150°)". */
function formatAngle(radians: number): string {
  const degrees = (radians * 180) / Math.PI;
  const supplement = degrees < 89.9999 ? ` (${formatNumber(180 - degrees, 4)}°)` : "";
  return `${formatNumber(degrees, 4)}°${supplement}`;
}

export function measureBetweenFaces(firstFace: PlacedFace, secondFace: PlacedFace): Attribute[] {
  const first = exactGeometryOf(firstFace);
  const second = exactGeometryOf(secondFace);
  // If either face is flat, `a` is flat.
  const [a, b] = second.isFlat ? [second, first] : [first, second];
  if (!a.point || !b.point)
    return [["Distance", "Not available, because one of the faces has no plane, axis or center"]];

  const offset = b.point.clone().sub(a.point);
  if (a.axis && b.axis) {
    const commonNormal = a.axis.clone().cross(b.axis);
    const angleBetweenAxes = Math.atan2(commonNormal.length(), Math.abs(a.axis.dot(b.axis)));
    // An axis is parallel to a plane when it is perpendicular to the plane's normal.
    const angle = a.isFlat === b.isFlat ? angleBetweenAxes : Math.PI / 2 - angleBetweenAxes;
    if (angle > PARALLEL_TOLERANCE_RADIANS) {
      const attributes: Attribute[] = [["Angle", formatAngle(angle)]];
      if (!a.isFlat)
        attributes.push([
          "Shortest distance between axes",
          formatLengths(Math.abs(offset.dot(commonNormal.normalize()))),
        ]);
      return attributes;
    }
  }
  const axis = a.axis ?? b.axis;
  if (a.isFlat && axis)
    return [
      [
        b.isFlat ? "Distance" : "Distance to axis or center",
        formatLengths(Math.abs(offset.dot(axis))),
      ],
    ];
  return [
    [
      "Distance between axes or centers",
      formatLengths((axis ? offset.projectOnPlane(axis) : offset).length()),
    ],
  ];
}
