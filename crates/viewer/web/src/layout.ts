// Where each tag goes: in line with its annotation if it can, and clear of the others and of the part (MBC 4.2.3).

import type { Annotation } from "./annotation";
import { bounds, type Box } from "./camera";
import type { Pair } from "./data";

/** Costs, in text heights of distance from the label. */
const ON_ANNOTATION = 4000;
const ON_PART = 1000;
const BY_ANOTHER = 5;
const ON_LINE = 2.5;
const OUT_OF_LINE = 1.5;
/** How far from its label a tag is tried, in text heights. */
const STEPS = [0.5, 1.6, 2.8, 4, 5.5, 7, 9, 11, 14, 17, 21, 25, 30, 36, 43, 51, 60, 72, 86, 104];

interface Shape {
  points: Pair[];
  box: Box;
}

function shape(points: Pair[]): Shape {
  return { points, box: bounds(points) };
}

/** Of two convex shapes, by looking for a line between them. */
function overlap(a: Shape, b: Shape): boolean {
  if (a.box[0] > b.box[2] || b.box[0] > a.box[2] || a.box[1] > b.box[3] || b.box[1] > a.box[3]) return false;
  return [a, b].every(({ points }) =>
    points.slice(1, 3).every(([x, y], at) => {
      const [fromX, fromY] = points[at] ?? [x, y];
      const [own = [], other = []] = [a, b].map((one) => one.points.map((point) => point[0] * (y - fromY) - point[1] * (x - fromX)));
      return Math.min(...own) <= Math.max(...other) && Math.min(...other) <= Math.max(...own);
    }),
  );
}

/** Whether the picture of the part has anything within a parallelogram. */
function coversPart([a, b, , d]: Pair[], part: ImageData): boolean {
  if (!a || !b || !d) return false;
  const [across = 1, down = 1] = [b, d].map(([x, y]) => Math.min(Math.ceil(Math.hypot(x - a[0], y - a[1]) / 2), 200));
  for (let i = 0; i <= across; i++) {
    for (let j = 0; j <= down; j++) {
      const x = Math.round(a[0] + ((b[0] - a[0]) * i) / across + ((d[0] - a[0]) * j) / down);
      const y = Math.round(a[1] + ((b[1] - a[1]) * i) / across + ((d[1] - a[1]) * j) / down);
      if (x >= 0 && x < part.width && (part.data[4 * (y * part.width + x) + 3] ?? 0) > 0) return true;
    }
  }
  return false;
}

/** Places for a block of tags, each with its cost, the cheapest first. */
function places({ box: [left, top, right, bottom], textHeight }: Annotation, [width, height]: Pair): [Pair, number][] {
  const level = (top + bottom - height) / 2;
  const found = STEPS.flatMap((step): [Pair, number][] => {
    const gap = step * textHeight;
    const [after, before, above, below] = [right + gap, left - gap - width, top - gap - height, bottom + gap];
    const inLine = [level, top, bottom - height].flatMap((y, at): [Pair, number][] => [[[after, y], step + at / 4], [[before, y], step + at / 4 + 0.1]]);
    const aside = [left, right - width, (left + right - width) / 2, after, before].flatMap((x, at): [Pair, number][] =>
      [above, below].map((y) => [[x, y], step * (at > 2 ? 1.4 : 1) + OUT_OF_LINE + at / 10]),
    );
    return [...inLine, ...aside];
  });
  return found.sort((a, b) => a[1] - b[1]);
}

/** Places the tags of `annotations`, as they were last drawn. `part` is the picture of the part alone. */
export function placeTags(annotations: Annotation[], part: ImageData): void {
  const legible = annotations.filter((annotation) => annotation.isLegible);
  const labels = new Map(legible.map((annotation) => [annotation, shape(annotation.onScreen(annotation.box))]));
  const taken = [...labels.values()];
  const lines = legible.flatMap(({ leaders }) => leaders.flatMap((line) => line.slice(1).map((point, at) => shape([line[at] ?? point, point]))));
  const tagged = annotations.filter(({ tags }) => tags.length).sort((a, b) => Number(!a.pinned) - Number(!b.pinned));
  for (const annotation of tagged) {
    const [{ size }, { textHeight, box, pinned }] = [annotation.block(), annotation];
    const around = ([x, y]: Pair, across: number, down: number): Shape => shape(annotation.onScreen([x - across, y - down, x + size[0] + across, y + size[1] + down]));
    const others = [...labels].flatMap(([owner, label]) => (owner === annotation ? [] : [label]));
    let best = { at: [box[2], box[1]] as Pair, cost: Infinity, covered: shape([]) };
    for (const [at, distance] of pinned ? [[pinned, 0] as const] : places(annotation, size)) {
      if (distance >= best.cost) break;
      const covered = around(at, textHeight / 7, textHeight / 7);
      let cost = distance;
      if (annotation.isLegible) {
        cost += ON_ANNOTATION * taken.filter((other) => overlap(covered, other)).length;
        if (cost < best.cost && coversPart(covered.points, part)) cost += ON_PART;
        if (cost < best.cost) cost += ON_LINE * Math.min(lines.filter((line) => overlap(covered, line)).length, 3);
        // In line with another label and close to it, a tag would be read as that one's.
        const reach = around(at, 2 * textHeight, -textHeight / 2);
        if (cost < best.cost && others.some((other) => overlap(reach, other))) cost += BY_ANOTHER;
      }
      if (cost < best.cost) best = { at, cost, covered };
    }
    annotation.setTags(best.at);
    if (annotation.isLegible) taken.push(best.covered);
  }
}
