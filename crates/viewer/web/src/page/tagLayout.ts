// Places each tag in line with its annotation if possible, and clear of other annotations and of
// the part (MBC §4.2.3).

import type { Point2 } from "../shared/pageTypes";
import type { Annotation } from "./annotation";
import { boundingBox, type Box } from "./geometry";

// The costs of a position. One text height of distance from the label costs 1.
const COST_COVERS_ANNOTATION = 4000;
const COST_COVERS_PART = 1000;
const COST_BESIDE_OTHER_LABEL = 5;
const COST_COVERS_LEADER = 2.5;
const COST_OUT_OF_LINE = 1.5;
const MAX_COUNTED_LEADERS = 3;

/** The distances from the label that are tried, in text heights. */
const DISTANCES_IN_TEXT_HEIGHTS = [
  0.5, 1.6, 2.8, 4, 5.5, 7, 9, 11, 14, 17, 21, 25, 30, 36, 43, 51, 60, 72, 86, 104,
];

/** A parallelogram or a line segment on the screen. */
interface ScreenShape {
  points: Point2[];
  box: Box;
}

interface CandidatePosition {
  /** The top left corner of the tags, in label coordinates. */
  position: Point2;
  cost: number;
}

interface Obstacles {
  /** All labels, and the tags that have been placed so far. */
  occupiedShapes: ScreenShape[];
  leaders: ScreenShape[];
  /** The labels of the other annotations. */
  otherLabels: ScreenShape[];
  partImage: ImageData;
}

function toScreenShape(points: Point2[]): ScreenShape {
  return { points, box: boundingBox(points) };
}

/**
 * Whether some line parallel to the side from `start` to `end` has `a` and `b` on opposite sides.
 */
function areSeparatedAlong(start: Point2, end: Point2, a: ScreenShape, b: ScreenShape): boolean {
  const offsetAcross = ([x, y]: Point2): number =>
    x * (end[1] - start[1]) - y * (end[0] - start[0]);
  const offsetsA = a.points.map(offsetAcross);
  const offsetsB = b.points.map(offsetAcross);
  return !(
    Math.min(...offsetsA) <= Math.max(...offsetsB) && Math.min(...offsetsB) <= Math.max(...offsetsA)
  );
}

/** Uses the separating axis test. Two sides are enough, because the others are parallel to them. */
function overlaps(a: ScreenShape, b: ScreenShape): boolean {
  if (a.box[0] > b.box[2] || b.box[0] > a.box[2] || a.box[1] > b.box[3] || b.box[1] > a.box[3])
    return false;
  for (const {
    points: [first, second, third],
  } of [a, b]) {
    if (first && second && areSeparatedAlong(first, second, a, b)) return false;
    if (second && third && areSeparatedAlong(second, third, a, b)) return false;
  }
  return true;
}

/** Whether any pixel of the part lies within a parallelogram. It samples every second pixel. */
function coversPart([a, b, , d]: Point2[], partImage: ImageData): boolean {
  if (!a || !b || !d) return false;
  const stepsTo = ([x, y]: Point2): number =>
    Math.min(Math.ceil(Math.hypot(x - a[0], y - a[1]) / 2), 200);
  const stepsAcross = stepsTo(b);
  const stepsDown = stepsTo(d);
  for (let i = 0; i <= stepsAcross; i++) {
    for (let j = 0; j <= stepsDown; j++) {
      const x = Math.round(
        a[0] + ((b[0] - a[0]) * i) / stepsAcross + ((d[0] - a[0]) * j) / stepsDown,
      );
      const y = Math.round(
        a[1] + ((b[1] - a[1]) * i) / stepsAcross + ((d[1] - a[1]) * j) / stepsDown,
      );
      const alpha = partImage.data[4 * (y * partImage.width + x) + 3] ?? 0;
      if (x >= 0 && x < partImage.width && alpha > 0) return true;
    }
  }
  return false;
}

/** Positions around the label for tags of this size, cheapest first. The costs ignore obstacles. */
function candidatesAround(
  { labelBounds: [left, top, right, bottom], tagTextHeight }: Annotation,
  [width, height]: Point2,
): CandidatePosition[] {
  const candidates: CandidatePosition[] = [];
  for (const distance of DISTANCES_IN_TEXT_HEIGHTS) {
    const gap = distance * tagTextHeight;
    const xAfter = right + gap;
    const xBefore = left - gap - width;
    // In line with the label: centered on it, or level with its top or its bottom.
    for (const [rank, y] of [(top + bottom - height) / 2, top, bottom - height].entries()) {
      const cost = distance + rank / 4;
      candidates.push(
        { position: [xAfter, y], cost },
        { position: [xBefore, y], cost: cost + 0.1 },
      );
    }
    // Above or below the label. The last two are off its corners, and so are farther away.
    for (const [rank, x] of [
      left,
      right - width,
      (left + right - width) / 2,
      xAfter,
      xBefore,
    ].entries()) {
      const cost = distance * (rank > 2 ? 1.4 : 1) + COST_OUT_OF_LINE + rank / 10;
      candidates.push(
        { position: [x, top - gap - height], cost },
        { position: [x, bottom + gap], cost },
      );
    }
  }
  return candidates.sort((a, b) => a.cost - b.cost);
}

/** Returns the cheapest position, with the shape that the tags cover there. */
function bestPosition(
  annotation: Annotation,
  obstacles: Obstacles,
): CandidatePosition & { coveredShape: ScreenShape } {
  const { tagTextHeight, labelBounds, pinnedTagPosition } = annotation;
  const { size } = annotation.computeTagGrid();
  const shapeAt = ([x, y]: Point2, marginX: number, marginY: number): ScreenShape =>
    toScreenShape(
      annotation.screenCorners([
        x - marginX,
        y - marginY,
        x + size[0] + marginX,
        y + size[1] + marginY,
      ]),
    );
  const candidates = pinnedTagPosition
    ? [{ position: pinnedTagPosition, cost: 0 }]
    : candidatesAround(annotation, size);

  let best = {
    position: [labelBounds[2], labelBounds[1]] as Point2,
    cost: Infinity,
    coveredShape: toScreenShape([]),
  };
  for (const { position, cost: baseCost } of candidates) {
    if (baseCost >= best.cost) break;
    const coveredShape = shapeAt(position, tagTextHeight / 7, tagTextHeight / 7);
    let cost = baseCost;
    if (annotation.isLegible) {
      // Each test is skipped once the position can no longer be the best.
      cost +=
        COST_COVERS_ANNOTATION *
        obstacles.occupiedShapes.filter((other) => overlaps(coveredShape, other)).length;
      if (cost < best.cost && coversPart(coveredShape.points, obstacles.partImage))
        cost += COST_COVERS_PART;
      if (cost < best.cost) {
        const leaderCount = obstacles.leaders.filter((leader) =>
          overlaps(coveredShape, leader),
        ).length;
        cost += COST_COVERS_LEADER * Math.min(leaderCount, MAX_COUNTED_LEADERS);
      }
      // A tag that is in line with another label and close to it would be read as that label's tag.
      const neighborhood = shapeAt(position, 2 * tagTextHeight, -tagTextHeight / 2);
      if (cost < best.cost && obstacles.otherLabels.some((label) => overlaps(neighborhood, label)))
        cost += COST_BESIDE_OTHER_LABEL;
    }
    if (cost < best.cost) best = { position, cost, coveredShape };
  }
  return best;
}

function segmentsOf(polyline: Point2[]): ScreenShape[] {
  return polyline.slice(1).map((end, index) => toScreenShape([polyline[index] ?? end, end]));
}

/**
 * Places the tags around the positions at which the annotations were last drawn. `partImage` shows
 * the part alone, without annotations.
 */
export function placeTags(annotations: Annotation[], partImage: ImageData): void {
  const legibleAnnotations = annotations.filter((annotation) => annotation.isLegible);
  const labels = legibleAnnotations.map((annotation) =>
    toScreenShape(annotation.screenCorners(annotation.labelBounds)),
  );
  const occupiedShapes = [...labels];
  const leaders = legibleAnnotations.flatMap((annotation) =>
    annotation.screenLeaders.flatMap(segmentsOf),
  );
  // Tags that a user has placed go first, so that the others avoid them.
  const taggedAnnotations = annotations
    .filter(({ tags }) => tags.length)
    .sort((a, b) => Number(!a.pinnedTagPosition) - Number(!b.pinnedTagPosition));
  for (const annotation of taggedAnnotations) {
    const otherLabels = labels.filter((_, index) => legibleAnnotations[index] !== annotation);
    const { position, coveredShape } = bestPosition(annotation, {
      occupiedShapes,
      leaders,
      otherLabels,
      partImage,
    });
    annotation.moveTagsTo(position);
    if (annotation.isLegible) occupiedShapes.push(coveredShape);
  }
}
