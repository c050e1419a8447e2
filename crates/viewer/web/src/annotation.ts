// One annotation on its plane, with its tags, drawn over the part.

import { type Matrix4, Vector3 } from "three";

import { bounds, type Box, type Camera, corners, vector } from "./camera";
import type { Drawing, Pair, Place, Row, SymbolKind } from "./data";
import { STRIP_HEIGHT, strip } from "./designator";
import { svg } from "./dom";
import { drawLabel, filling, labelBox, pathOf } from "./label";
import { CAPITAL, lettering } from "./lettering";

/** A plane is edge on, and cannot be read, below this cosine. */
const EDGE_ON = 0.15;

/** Up to this many tags stand in one column, each by its own row of a frame. */
const MAX_STACKED = 4;

export interface Tag {
  row: Row;
  element: SVGGElement;
  /** With every augmentation, in millimetres. */
  size: Pair;
  /** Its top left corner, as the label's points are. */
  at: Pair;
}

export class Annotation {
  readonly element: SVGGElement;
  readonly tags: Tag[];
  readonly box: Box;
  readonly right: Vector3;
  readonly up: Vector3;
  /** From the label's points to the screen, as last drawn. */
  matrix = new DOMMatrix();
  /** Its leaders on the screen, as last drawn. */
  leaders: Pair[][] = [];
  isLegible = true;
  /** Where someone has put the top left corner of its tags, as the label's points are. */
  pinned?: Pair;
  private readonly origin: Vector3;
  private readonly moved = new Vector3();
  private readonly label: SVGGElement;
  private readonly lines = svg("path", { class: "stroke leader" });
  private readonly heads = svg("path", { class: "fill" });
  private readonly ties = svg("path", { class: "tie" });
  /** Each point of its lines and of its arrowheads, and whether it goes with the label. */
  private readonly strokes: [Vector3, boolean][][][];

  /** `textHeight` is that of its tags' capitals, in millimetres. */
  constructor(readonly drawing: Drawing, readonly rows: Row[], placement: Matrix4, readonly textHeight: number) {
    this.origin = vector(drawing.plane.origin).applyMatrix4(placement);
    this.right = vector(drawing.plane.right).transformDirection(placement);
    this.up = vector(drawing.plane.up).transformDirection(placement);
    const local = (point: Vector3): Pair => [point.clone().sub(this.origin).dot(this.right), -point.clone().sub(this.origin).dot(this.up)];
    const [x, y] = local(vector(drawing.lines[0]?.[0] ?? drawing.plane.origin).applyMatrix4(placement));
    const [left, top, right, bottom] = (this.box = labelBox(drawing.label) ?? [x, y, x, y]);
    const touches = ([u, v]: Pair): boolean => Math.max(left - u, u - right, top - v, v - bottom) < 1.2 * textHeight;
    this.strokes = [drawing.lines, drawing.triangles].map((lines) =>
      lines.map((line) => line.map((point) => vector(point).applyMatrix4(placement)).map((point) => [point, lines === drawing.lines && touches(local(point))])),
    );
    const unit = textHeight / CAPITAL;
    // Rows that say the same have no order in the picture.
    const ordered = rows.every((row) => row.requirement === rows[0]?.requirement) ? rows.toSorted((a, b) => a.name.localeCompare(b.name, "en", { numeric: true })) : rows;
    this.tags = ordered.map((row) => ({ row, element: svg("g", { class: "designator", "data-tag": row.name }), size: [strip(row.symbols).width * unit, STRIP_HEIGHT * unit], at: [right, top] }));
    const backing = svg("rect", { class: "backing", x: left, y: top, width: right - left, height: bottom - top });
    this.label = svg("g", {}, [backing, ...drawLabel(drawing.label), this.ties, ...this.tags.map((tag) => tag.element)]);
    const name = drawing.annotations[0] ?? drawing.targets[0] ?? drawing.datums[0] ?? null;
    this.element = svg("g", { class: "annotation", "data-id": name }, [this.lines, this.heads, this.label]);
  }

  get normal(): Vector3 {
    return this.right.clone().cross(this.up);
  }

  /** The corners of a box on its plane, on the screen. */
  onScreen(box: Box): Pair[] {
    const { a, b, c, d, e, f } = this.matrix;
    return corners(box).map(([x, y]) => [a * x + c * y + e, b * x + d * y + f]);
  }

  /** Its tags keep their order, as one block. This is the block's size, and each tag's place in it when that is after or before the label. */
  block(): { size: Pair; offsets: (isBefore: boolean) => Pair[] } {
    const { tags, box: [, top, , bottom] } = this;
    const [width, height] = [tags.reduce((most, tag) => Math.max(most, tag.size[0]), 0), tags[0]?.size[1] ?? 0];
    const columns = tags.length > MAX_STACKED ? Math.ceil(Math.sqrt((tags.length * height) / width)) : 1;
    const levels = Math.ceil(tags.length / columns);
    const [across, down] = [width + 0.2 * height, Math.max(columns === 1 ? (bottom - top) / levels : 0, 1.2 * height)];
    return {
      size: [(columns - 1) * across + width, (levels - 1) * down + height],
      offsets: (isBefore) => tags.map((tag, at) => [(at % columns) * across + (isBefore ? width - tag.size[0] : 0), Math.floor(at / columns) * down]),
    };
  }

  tagBox({ at: [x, y], size: [width, height] }: Tag): Box {
    return [x, y, x + width, y + height];
  }

  /** Puts the top left corner of its block of tags here. */
  setTags([x, y]: Pair): void {
    const { size, offsets } = this.block();
    const within = offsets(x + size[0] <= this.box[0]);
    this.tags.forEach((tag, at) => (tag.at = [x + (within[at]?.[0] ?? 0), y + (within[at]?.[1] ?? 0)]));
  }

  get place(): Pick<Place, "label" | "tag"> {
    const [left, top] = this.box;
    return { label: [this.moved.dot(this.right), this.moved.dot(this.up)], tag: this.pinned && [this.pinned[0] - left, top - this.pinned[1]] };
  }

  set place({ label, tag }: Pick<Place, "label" | "tag">) {
    this.moved.copy(this.right).multiplyScalar(label[0]).addScaledVector(this.up, label[1]);
    this.pinned = tag && [this.box[0] + tag[0], this.box[1] - tag[1]];
  }

  /** Slides its tags alone. */
  dragTags(dx: number, dy: number): void {
    const { x, y } = this.matrix.inverse().transformPoint({ x: dx, y: dy, w: 0 });
    const [left, top] = bounds(this.tags.map((tag) => tag.at));
    if (Number.isFinite(x + y)) this.setTags((this.pinned = [left + x, top + y]));
  }

  /** Slides the label along its plane, as far as it takes to follow the pointer. */
  drag(camera: Camera, dx: number, dy: number): void {
    const { x, y } = new DOMMatrix([...camera.along(this.right), ...camera.along(this.up), 0, 0]).inverse().transformPoint({ x: dx, y: dy });
    if (Number.isFinite(x + y)) this.moved.addScaledVector(this.right, x).addScaledVector(this.up, y);
  }

  drawTags(isShown: (kind: SymbolKind) => boolean, hasUuids: boolean): void {
    const [[left, top, right, bottom], unit] = [this.box, this.textHeight / CAPITAL];
    const clamp = ([x, y]: Pair, box: Box): Pair => [Math.min(Math.max(x, box[0]), box[2]), Math.min(Math.max(y, box[1]), box[3])];
    const ties: [Pair, Pair][] = [];
    for (const tag of this.tags) {
      const { parts, width } = strip(isShown("tag") ? tag.row.symbols.filter(([kind]) => isShown(kind)) : []);
      const uuid = svg("g", { class: "uuid" }, [lettering(tag.row.uuid, `translate(0 ${STRIP_HEIGHT + 9}) scale(0.6)`)]);
      // What is left of a tag before its label keeps to the label.
      const x = tag.at[0] + (tag.at[0] + tag.size[0] <= left ? tag.size[0] - width * unit : 0);
      tag.element.replaceChildren(...parts, ...(hasUuids && parts.length ? [uuid] : []));
      tag.element.setAttribute("transform", `translate(${x} ${tag.at[1]}) scale(${unit})`);
      const near = clamp([(left + right) / 2, (top + bottom) / 2], [x, tag.at[1], x + width * unit, tag.at[1] + tag.size[1]]);
      const far = clamp(near, this.box);
      if (parts.length) ties.push([near, far]);
    }
    // One tie does for the block, from the tag that is nearest.
    const span = ([from, to]: [Pair, Pair]): number => Math.hypot(from[0] - to[0], from[1] - to[1]);
    this.ties.setAttribute("d", pathOf(ties.sort((a, b) => span(a) - span(b)).slice(0, 1).filter((tie) => span(tie) > 1.5 * this.textHeight)));
  }

  draw(camera: Camera): void {
    const [x, y] = [(this.box[0] + this.box[2]) / 2, (this.box[1] + this.box[3]) / 2];
    const middle = camera.project(this.origin.clone().add(this.moved).addScaledVector(this.right, x).addScaledVector(this.up, -y));
    const [right, down] = [camera.along(this.right), camera.along(this.up.clone().negate())];
    const facing = (right[0] * down[1] - right[1] * down[0]) / camera.scale ** 2;
    // Text reads left to right or upwards, and never as in a mirror. The label keeps its place.
    const along = (Math.abs(right[0]) > 0.02 * Math.abs(right[1]) ? right[0] : -right[1]) < 0 ? -1 : 1;
    const across = facing < 0 ? -along : along;
    this.matrix = new DOMMatrix([along * right[0], along * right[1], across * down[0], across * down[1], ...middle]).translate(-x, -y);
    this.isLegible = Math.abs(facing) > EDGE_ON;
    const project = (lines: [Vector3, boolean][][] = []): Pair[][] =>
      lines.map((line) => line.map(([point, follows]) => camera.project(follows ? point.clone().add(this.moved) : point)));
    this.leaders = project(this.strokes[0]);
    this.label.setAttribute("transform", this.matrix.toString());
    this.lines.setAttribute("d", pathOf(this.leaders));
    this.heads.setAttribute("d", filling(project(this.strokes[1])));
    this.element.classList.toggle("edge-on", !this.isLegible);
  }
}
