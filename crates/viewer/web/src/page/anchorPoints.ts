// Finds points where a leader can end. They must lie on the referenced faces or edges
// (ISO 16792 §7.3.5).
// A centroid is not suitable: the centroid of a ring, or of two parallel walls, lies on some other
// face.

import { Box3, type Matrix4, Triangle, Vector3 } from "three";

/** A face, or an edge if it has no triangles. */
export interface PlacedFaceOrEdge {
  points: number[];
  triangles: number[];
  placement: Matrix4;
}

const SAMPLED_TRIANGLE_COUNT = 24;

function trianglesOf({ points, triangles, placement }: PlacedFaceOrEdge): Triangle[] {
  const vertex = (index: number): Vector3 =>
    new Vector3().fromArray(points, 3 * (triangles[index] ?? 0)).applyMatrix4(placement);
  return Array.from(
    { length: triangles.length / 3 },
    (_, i) => new Triangle(vertex(3 * i), vertex(3 * i + 1), vertex(3 * i + 2)),
  );
}

/** Picks about `SAMPLED_TRIANGLE_COUNT` triangles, spread evenly by area. */
function sampleTriangles(facesAndEdges: PlacedFaceOrEdge[]): Triangle[] {
  const triangles = facesAndEdges.flatMap(trianglesOf);
  const areaPerSample =
    triangles.reduce((sum, triangle) => sum + triangle.getArea(), 0) / SAMPLED_TRIANGLE_COUNT;
  const samples: Triangle[] = [];
  let areaSoFar = areaPerSample / 2;
  for (const triangle of triangles) {
    const samplesBefore = Math.floor(areaSoFar / areaPerSample);
    areaSoFar += triangle.getArea();
    if (Math.floor(areaSoFar / areaPerSample) > samplesBefore) samples.push(triangle);
  }
  return samples;
}

function edgeMidpoint({ points, placement }: PlacedFaceOrEdge): Vector3 {
  const middleIndex = (points.length / 3 - 1) / 2;
  const pointBefore = new Vector3().fromArray(points, 3 * Math.floor(middleIndex));
  const pointAfter = new Vector3().fromArray(points, 3 * Math.ceil(middleIndex));
  return pointBefore.lerp(pointAfter, 0.5).applyMatrix4(placement);
}

/** The points that are most likely to be visible come first. Each is `clearance` above its face. */
export function findAnchorPoints(
  facesAndEdges: PlacedFaceOrEdge[],
  towardViewer: Vector3,
  clearance: number,
): Vector3[] {
  const triangles = sampleTriangles(facesAndEdges);
  if (!triangles.length)
    return facesAndEdges.filter(({ points }) => points.length).map(edgeMidpoint);

  const center = new Box3()
    .setFromPoints(triangles.flatMap(({ a, b, c }) => [a, b, c]))
    .getCenter(new Vector3());
  const candidates = triangles.map((triangle) => {
    const centroid = triangle.getMidpoint(new Vector3());
    const normal = triangle.getNormal(new Vector3());
    // Only the part of a deep hole that is near its opening can be seen.
    const nearestVertex = [triangle.a, triangle.b, triangle.c].reduce((a, b) =>
      b.dot(towardViewer) > a.dot(towardViewer) ? b : a,
    );
    const points = [centroid, nearestVertex.clone().lerp(centroid, 0.12)];
    for (const point of points) point.addScaledVector(normal, clearance);
    // Rounding lets the distance decide between triangles that face the viewer about equally.
    return {
      points,
      facing: Math.round(5 * normal.dot(towardViewer)),
      distance: centroid.distanceTo(center),
    };
  });
  candidates.sort((a, b) => b.facing - a.facing || a.distance - b.distance);
  return candidates
    .filter(({ facing }, index) => index === 0 || facing >= 0)
    .flatMap(({ points }) => points);
}
