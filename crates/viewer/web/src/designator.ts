// A tag with its augmentations, as the symbols of MBC Annex A.

import type { SymbolKind } from "./data";
import { svg } from "./dom";
import { CAPITAL, lettering, textWidth } from "./lettering";

export const STRIP_HEIGHT = 2 * CAPITAL;
const [SLANT, PADDING, GAP] = [6, 2, 3];

/** How far right of its leftmost point an end is at the top, the middle and the bottom. */
type End = [number, number, number];
const LEFT: End = [SLANT, 0, SLANT];
const RIGHT: End = [0, SLANT, 0];
const SLASH: End = [SLANT, SLANT / 2, 0];
const BACKSLASH: End = [0, SLANT / 2, SLANT];
const ENDS: Record<SymbolKind, [End, End]> = {
  requirement: [LEFT, LEFT],
  tag: [LEFT, RIGHT],
  criticality: [RIGHT, RIGHT],
  "verification-plan": [SLASH, SLASH],
  "data-reporting": [SLASH, BACKSLASH],
};

/** The symbols in a line, from the origin rightwards and downwards. */
export function strip(symbols: [SymbolKind, string][]): { parts: SVGGElement[]; width: number } {
  let [right, previous]: [number, End | null] = [0, null];
  const parts = symbols.map(([kind, text]) => {
    const [start, end] = ENDS[kind];
    const left = previous ? right + Math.max(...previous.map((x, level) => x - (start[level] ?? 0))) + GAP : 0;
    [right, previous] = [left + SLANT + 2 * PADDING + textWidth(text), end];
    const side = (at: number, offsets: End): string[] => offsets.map((x, level) => `${at + x},${level * CAPITAL}`);
    const points = [...side(left, start), ...side(right, end).reverse()].join(" ");
    const words = lettering(text, `translate(${left + SLANT + PADDING} ${1.5 * CAPITAL})`);
    return svg("g", { class: `mbc ${kind}` }, [svg("polygon", { points }), words]);
  });
  return { parts, width: right + SLANT };
}

/** The symbols as a picture of their own. */
export function pictured(symbols: [SymbolKind, string][], label: string): SVGSVGElement {
  const { parts, width } = strip(symbols);
  return svg("svg", { viewBox: `-1 -1 ${width + 2} ${STRIP_HEIGHT + 2}`, width: width + 2, role: "img", "aria-label": label }, parts);
}
