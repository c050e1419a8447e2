// Draws the text, symbols and frames of an annotation as SVG. A label's y runs up, and SVG's runs
// down.

import { svg } from "../shared/dom";
import { CAPITAL_HEIGHT, drawText, textWidth } from "../shared/lettering";
import type { AnnotationGraphic, Label, LabelText, Point2 } from "../shared/pageTypes";
import { boundingBox, type Box } from "./geometry";

/** The `d` attribute of an SVG path through these polylines. */
export function svgPathData(polylines: Point2[][], { isClosed = false } = {}): string {
  const formatPoint = ([x, y]: Point2): string => `${+x.toFixed(4)} ${+y.toFixed(4)}`;
  return polylines
    .map((points) => `M${points.map(formatPoint).join(" ")}${isClosed ? "Z" : ""}`)
    .join("");
}

function flipY(polylines: Point2[][]): Point2[][] {
  return polylines.map((points) => points.map(([x, y]) => [x, -y]));
}

function isClockwise([a, b, c]: Point2[]): boolean {
  return !!a && !!b && !!c && (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
}

/** Gives all triangles the same winding, because overlapping ones would otherwise leave holes. */
export function filledSvgPathData(triangles: Point2[][]): string {
  return svgPathData(
    triangles.map((triangle) => (isClockwise(triangle) ? triangle : triangle.toReversed())),
    { isClosed: true },
  );
}

/** The page's font differs from the model's, so a text is narrowed if it would not fit. */
function fittedWidth({ text, height, width }: LabelText): number {
  return Math.min((textWidth(text) * height) / CAPITAL_HEIGHT, width ?? Infinity);
}

function textDiagonal(text: LabelText): Point2[] {
  const [x, y] = text.start;
  return [
    [x, y],
    [x + fittedWidth(text), y + text.height],
  ];
}

/** The label's bounds in SVG coordinates, or `null` if it is empty. */
export function labelBox(label: Label): Box | null {
  const textDiagonals = label.texts.filter(({ text }) => text.trim()).map(textDiagonal);
  const points = flipY([...label.lines, ...label.triangles, ...textDiagonals]).flat();
  return points.length ? boundingBox(points) : null;
}

export function drawLabel(label: Label): SVGElement[] {
  const texts = label.texts.map((labelText) => {
    const { text, start, height } = labelText;
    const scaleX = fittedWidth(labelText) / (textWidth(text) || 1);
    return drawText(
      text,
      `translate(${start[0]} ${-start[1]}) scale(${scaleX} ${height / CAPITAL_HEIGHT})`,
    );
  });
  return [
    svg("path", { class: "stroke", d: svgPathData(flipY(label.lines)) }),
    svg("path", { class: "fill", d: filledSvgPathData(flipY(label.triangles)) }),
    ...texts,
  ];
}

/**
 * A label made of strokes states no text height. It is taken to be a frame, which is two letters
 * tall.
 */
export function typicalTextHeight(graphics: AnnotationGraphic[]): number | undefined {
  const heights: number[] = [];
  for (const { label } of graphics) {
    const [firstText] = label.texts;
    const box = labelBox(label);
    if (firstText) heights.push(firstText.height);
    else if (box) heights.push((box[3] - box[1]) / 2);
  }
  const sortedHeights = heights.filter((height) => height > 0).sort((a, b) => a - b);
  return sortedHeights[Math.floor(sortedHeights.length * 0.4)];
}
