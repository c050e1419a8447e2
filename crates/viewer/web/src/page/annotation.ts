// One annotation with its tags, drawn as SVG over the part.
// "Label coordinates" are millimeters on the annotation's plane, with y running down.

import { type Matrix4, Vector3 } from "three";

import { DESIGNATOR_HEIGHT, drawDesignator } from "../shared/designator";
import { svg } from "../shared/dom";
import { CAPITAL_HEIGHT, drawText } from "../shared/lettering";
import type {
  AnnotationGraphic,
  Placement,
  Point2,
  Point3,
  Row,
  SymbolKind,
} from "../shared/pageTypes";
import type { Camera } from "./camera";
import { boundingBox, type Box, boxCorners, nearestPointInBox, toVector } from "./geometry";
import { drawLabel, filledSvgPathData, labelBox, svgPathData } from "./label";

/**
 * If the cosine between a plane's normal and the line of sight is below this, its text cannot be
 * read.
 */
const MIN_LEGIBLE_COSINE = 0.15;

/** Up to this many tags form one column, so that each can stand beside its own row of a frame. */
const MAX_TAGS_IN_ONE_COLUMN = 4;

export interface DrawnTag {
  row: Row;
  element: SVGGElement;
  /** Its size with every augmentation shown, in millimeters. */
  size: Point2;
  /** Its top left corner, in label coordinates. */
  position: Point2;
}

export type PlacementOffsets = Pick<Placement, "label" | "tag">;

interface LinePoint {
  point: Vector3;
  /** Whether it moves when the label is dragged. */
  followsLabel: boolean;
}

export function tagBox({ position: [x, y], size: [width, height] }: DrawnTag): Box {
  return [x, y, x + width, y + height];
}

function segmentLength([from, to]: [Point2, Point2]): number {
  return Math.hypot(from[0] - to[0], from[1] - to[1]);
}

export class Annotation {
  readonly element: SVGGElement;
  readonly tags: DrawnTag[];
  /** The label's bounds, in label coordinates. */
  readonly labelBounds: Box;
  readonly right: Vector3;
  readonly up: Vector3;
  /** Its leaders on the screen, as last drawn. */
  screenLeaders: Point2[][] = [];
  /** It is false while its plane is seen edge-on. */
  isLegible = true;
  /** Where a user has put the top left corner of its tags, in label coordinates. */
  pinnedTagPosition?: Point2;
  /** Maps label coordinates to the screen, as last drawn. */
  private labelToScreen = new DOMMatrix();
  private readonly origin: Vector3;
  /** How far a user has dragged the label. */
  private readonly labelOffset = new Vector3();
  private readonly leaders: LinePoint[][];
  private readonly arrowheads: LinePoint[][];
  private readonly labelGroup: SVGGElement;
  private readonly leaderPath = svg("path", { class: "stroke leader" });
  private readonly arrowheadPath = svg("path", { class: "fill" });
  /** A dotted line from the label to tags that stand far from it. */
  private readonly connectorPath = svg("path", { class: "connector" });

  /** `tagTextHeight` is the height of the capitals in its tags, in millimeters. */
  constructor(
    readonly graphic: AnnotationGraphic,
    readonly rows: Row[],
    partPlacement: Matrix4,
    readonly tagTextHeight: number,
  ) {
    const toModel = (point: Point3): Vector3 => toVector(point).applyMatrix4(partPlacement);
    this.origin = toModel(graphic.plane.origin);
    this.right = toVector(graphic.plane.right).transformDirection(partPlacement);
    this.up = toVector(graphic.plane.up).transformDirection(partPlacement);

    // A graphic with an empty label gets its tags at the start of its first line.
    const [startX, startY] = this.toLabelCoordinates(
      toModel(graphic.lines[0]?.[0] ?? graphic.plane.origin),
    );
    this.labelBounds = labelBox(graphic.label) ?? [startX, startY, startX, startY];
    const [left, top, right, bottom] = this.labelBounds;
    this.leaders = graphic.lines.map((line) =>
      line.map(toModel).map((point) => ({ point, followsLabel: this.isNearLabel(point) })),
    );
    this.arrowheads = graphic.triangles.map((triangle) =>
      triangle.map(toModel).map((point) => ({ point, followsLabel: false })),
    );

    // If all rows have the same requirement, the graphic gives them no order, so they go by tag
    // number.
    const areRowsAlike = rows.every((row) => row.requirement === rows[0]?.requirement);
    const orderedRows = areRowsAlike
      ? rows.toSorted((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }))
      : rows;
    this.tags = orderedRows.map((row) => ({
      row,
      element: svg("g", { class: "designator", "data-tag": row.name }),
      size: [drawDesignator(row.symbols).width * this.tagScale, DESIGNATOR_HEIGHT * this.tagScale],
      position: [right, top],
    }));

    const backing = svg("rect", {
      class: "backing",
      x: left,
      y: top,
      width: right - left,
      height: bottom - top,
    });
    this.labelGroup = svg("g", {}, [
      backing,
      ...drawLabel(graphic.label),
      this.connectorPath,
      ...this.tags.map((tag) => tag.element),
    ]);
    const id = graphic.annotations[0] ?? graphic.targets[0] ?? graphic.datums[0] ?? null;
    this.element = svg("g", { class: "annotation", "data-id": id }, [
      this.leaderPath,
      this.arrowheadPath,
      this.labelGroup,
    ]);
  }

  get normal(): Vector3 {
    return this.right.clone().cross(this.up);
  }

  get placementOffsets(): PlacementOffsets {
    const [left, top] = this.labelBounds;
    const pinnedPosition = this.pinnedTagPosition;
    return {
      label: [this.labelOffset.dot(this.right), this.labelOffset.dot(this.up)],
      tag: pinnedPosition && [pinnedPosition[0] - left, top - pinnedPosition[1]],
    };
  }

  set placementOffsets({ label, tag }: PlacementOffsets) {
    const [left, top] = this.labelBounds;
    this.labelOffset.copy(this.right).multiplyScalar(label[0]).addScaledVector(this.up, label[1]);
    this.pinnedTagPosition = tag && [left + tag[0], top - tag[1]];
  }

  /** Takes a box in label coordinates. */
  screenCorners(box: Box): Point2[] {
    const { a, b, c, d, e, f } = this.labelToScreen;
    return boxCorners(box).map(([x, y]) => [a * x + c * y + e, b * x + d * y + f]);
  }

  /** The tags are placed together, in order, as a grid. */
  computeTagGrid(): {
    size: Point2;
    columnCount: number;
    cellWidth: number;
    columnPitch: number;
    rowPitch: number;
  } {
    const { tags } = this;
    const [, top, , bottom] = this.labelBounds;
    const cellWidth = tags.reduce((widest, tag) => Math.max(widest, tag.size[0]), 0);
    const cellHeight = tags[0]?.size[1] ?? 0;
    const columnCount =
      tags.length > MAX_TAGS_IN_ONE_COLUMN
        ? Math.ceil(Math.sqrt((tags.length * cellHeight) / cellWidth))
        : 1;
    const rowCount = Math.ceil(tags.length / columnCount);
    const columnPitch = cellWidth + 0.2 * cellHeight;
    const rowPitch = Math.max(columnCount === 1 ? (bottom - top) / rowCount : 0, 1.2 * cellHeight);
    const size: Point2 = [
      (columnCount - 1) * columnPitch + cellWidth,
      (rowCount - 1) * rowPitch + cellHeight,
    ];
    return { size, columnCount, cellWidth, columnPitch, rowPitch };
  }

  /**
   * Puts the top left corner of the grid here. A grid to the left of the label is aligned right.
   */
  moveTagsTo([x, y]: Point2): void {
    const { size, columnCount, cellWidth, columnPitch, rowPitch } = this.computeTagGrid();
    const isLeftOfLabel = x + size[0] <= this.labelBounds[0];
    for (const [index, tag] of this.tags.entries()) {
      const indent = isLeftOfLabel ? cellWidth - tag.size[0] : 0;
      tag.position = [
        x + (index % columnCount) * columnPitch + indent,
        y + Math.floor(index / columnCount) * rowPitch,
      ];
    }
  }

  /** Moves the tags by a distance in pixels, and leaves the label where it is. */
  dragTags(dx: number, dy: number): void {
    const { x, y } = this.labelToScreen.inverse().transformPoint({ x: dx, y: dy, w: 0 });
    if (!Number.isFinite(x + y)) return;
    const [left, top] = boundingBox(this.tags.map((tag) => tag.position));
    this.pinnedTagPosition = [left + x, top + y];
    this.moveTagsTo(this.pinnedTagPosition);
  }

  /**
   * Slides the label and its tags along their plane, so that they move this many pixels on the
   * screen.
   */
  dragLabel(camera: Camera, dx: number, dy: number): void {
    const planeToScreen = new DOMMatrix([
      ...camera.projectDirection(this.right),
      ...camera.projectDirection(this.up),
      0,
      0,
    ]);
    const { x, y } = planeToScreen.inverse().transformPoint({ x: dx, y: dy });
    if (Number.isFinite(x + y))
      this.labelOffset.addScaledVector(this.right, x).addScaledVector(this.up, y);
  }

  drawTags(hiddenSymbols: Set<SymbolKind>, showsUuids: boolean): void {
    const [left, top, right, bottom] = this.labelBounds;
    const labelCenter: Point2 = [(left + right) / 2, (top + bottom) / 2];
    const connectors: [Point2, Point2][] = [];
    for (const tag of this.tags) {
      // Hiding the tag hides its augmentations too.
      const symbols = hiddenSymbols.has("tag")
        ? []
        : tag.row.symbols.filter(([kind]) => !hiddenSymbols.has(kind));
      const designator = drawDesignator(symbols);
      const shownWidth = designator.width * this.tagScale;
      const [fullLeft, y, fullRight, tagBottom] = tagBox(tag);
      // A tag to the left of its label stays against the label when some of its symbols are hidden.
      const x = fullRight <= left ? fullRight - shownWidth : fullLeft;
      tag.element.replaceChildren(...designator.elements);
      tag.element.setAttribute("transform", `translate(${x} ${y}) scale(${this.tagScale})`);
      if (!symbols.length) continue;
      if (showsUuids)
        tag.element.append(
          svg("g", { class: "uuid" }, [
            drawText(tag.row.uuid, `translate(0 ${DESIGNATOR_HEIGHT + 9}) scale(0.6)`),
          ]),
        );
      const pointOnTag = nearestPointInBox(labelCenter, [x, y, x + shownWidth, tagBottom]);
      connectors.push([pointOnTag, nearestPointInBox(pointOnTag, this.labelBounds)]);
    }
    // One connector, from the nearest tag, serves the whole grid.
    const [shortestConnector] = connectors.sort((a, b) => segmentLength(a) - segmentLength(b));
    const needsConnector =
      shortestConnector && segmentLength(shortestConnector) > 1.5 * this.tagTextHeight;
    this.connectorPath.setAttribute("d", needsConnector ? svgPathData([shortestConnector]) : "");
  }

  draw(camera: Camera): void {
    const centerX = (this.labelBounds[0] + this.labelBounds[2]) / 2;
    const centerY = (this.labelBounds[1] + this.labelBounds[3]) / 2;
    const screenCenter = camera.project(
      this.origin
        .clone()
        .add(this.labelOffset)
        .addScaledVector(this.right, centerX)
        .addScaledVector(this.up, -centerY),
    );
    const right = camera.projectDirection(this.right);
    const down = camera.projectDirection(this.up.clone().negate());
    const facingCosine =
      (right[0] * down[1] - right[1] * down[0]) / camera.pixelsPerMillimeter ** 2;
    // The label flips about its center, so that text reads left to right or upward and is never
    // mirrored.
    const isVertical = Math.abs(right[0]) <= 0.02 * Math.abs(right[1]);
    const signX = (isVertical ? -right[1] : right[0]) < 0 ? -1 : 1;
    const signY = facingCosine < 0 ? -signX : signX;
    this.labelToScreen = new DOMMatrix([
      signX * right[0],
      signX * right[1],
      signY * down[0],
      signY * down[1],
      ...screenCenter,
    ]).translate(-centerX, -centerY);
    this.isLegible = Math.abs(facingCosine) > MIN_LEGIBLE_COSINE;

    const project = ({ point, followsLabel }: LinePoint): Point2 =>
      camera.project(followsLabel ? point.clone().add(this.labelOffset) : point);
    this.screenLeaders = this.leaders.map((line) => line.map(project));
    this.labelGroup.setAttribute("transform", this.labelToScreen.toString());
    this.leaderPath.setAttribute("d", svgPathData(this.screenLeaders));
    this.arrowheadPath.setAttribute(
      "d",
      filledSvgPathData(this.arrowheads.map((triangle) => triangle.map(project))),
    );
    this.element.classList.toggle("edge-on", !this.isLegible);
  }

  /** The millimeters in one unit of a designator. */
  private get tagScale(): number {
    return this.tagTextHeight / CAPITAL_HEIGHT;
  }

  private toLabelCoordinates(point: Vector3): Point2 {
    const offset = point.clone().sub(this.origin);
    return [offset.dot(this.right), -offset.dot(this.up)];
  }

  private isNearLabel(point: Vector3): boolean {
    const [x, y] = this.toLabelCoordinates(point);
    const [left, top, right, bottom] = this.labelBounds;
    return Math.max(left - x, x - right, top - y, y - bottom) < 1.2 * this.tagTextHeight;
  }
}
