// Draws a tag with its augmentations, as the symbols of MBC Annex A.

import { svg } from "./dom";
import { CAPITAL_HEIGHT, drawText, textWidth } from "./lettering";
import type { DesignatorSymbol, SymbolKind } from "./pageTypes";

export const DESIGNATOR_HEIGHT = 2 * CAPITAL_HEIGHT;
const SLANT_WIDTH = 6;
const TEXT_PADDING = 2;
const SYMBOL_GAP = 3;

/** The shape of a symbol's left or right side, as three offsets from the side's leftmost point. */
type SideShape = [top: number, middle: number, bottom: number];
const POINTS_LEFT: SideShape = [SLANT_WIDTH, 0, SLANT_WIDTH];
const POINTS_RIGHT: SideShape = [0, SLANT_WIDTH, 0];
const SLASH: SideShape = [SLANT_WIDTH, SLANT_WIDTH / 2, 0];
const BACKSLASH: SideShape = [0, SLANT_WIDTH / 2, SLANT_WIDTH];
const SIDE_SHAPES_BY_KIND: Record<SymbolKind, [left: SideShape, right: SideShape]> = {
  requirement: [POINTS_LEFT, POINTS_LEFT],
  tag: [POINTS_LEFT, POINTS_RIGHT],
  criticality: [POINTS_RIGHT, POINTS_RIGHT],
  "verification-plan": [SLASH, SLASH],
  "data-reporting": [SLASH, BACKSLASH],
};

function sidePoints(x: number, shape: SideShape): string[] {
  return shape.map((offset, level) => `${x + offset},${level * CAPITAL_HEIGHT}`);
}

/** Draws the symbols in a line whose top left corner is at the origin. */
export function drawDesignator(symbols: DesignatorSymbol[]): {
  elements: SVGGElement[];
  width: number;
} {
  const elements: SVGGElement[] = [];
  let right = 0;
  let previousShape: SideShape | undefined;
  for (const [kind, text] of symbols) {
    const [leftShape, rightShape] = SIDE_SHAPES_BY_KIND[kind];
    let left = 0;
    if (previousShape) {
      const clearance = Math.max(
        ...previousShape.map((offset, level) => offset - (leftShape[level] ?? 0)),
      );
      left = right + clearance + SYMBOL_GAP;
    }
    right = left + SLANT_WIDTH + 2 * TEXT_PADDING + textWidth(text);
    previousShape = rightShape;
    const points = [
      ...sidePoints(left, leftShape),
      ...sidePoints(right, rightShape).reverse(),
    ].join(" ");
    const lettering = drawText(
      text,
      `translate(${left + SLANT_WIDTH + TEXT_PADDING} ${1.5 * CAPITAL_HEIGHT})`,
    );
    elements.push(svg("g", { class: `mbc ${kind}` }, [svg("polygon", { points }), lettering]));
  }
  return { elements, width: right + SLANT_WIDTH };
}

/** The symbols as a standalone image. `label` is for screen readers. */
export function designatorImage(symbols: DesignatorSymbol[], label: string): SVGSVGElement {
  const { elements, width } = drawDesignator(symbols);
  return svg(
    "svg",
    {
      viewBox: `-1 -1 ${width + 2} ${DESIGNATOR_HEIGHT + 2}`,
      width: width + 2,
      role: "img",
      "aria-label": label,
    },
    elements,
  );
}
