// Draws text that contains tolerancing symbols, because no font has all of them.

import { embeddedText, html, svg } from "./dom";
import type { Glyph } from "./pageTypes";

const GLYPH_BY_SYMBOL = JSON.parse(embeddedText("glyphs")) as Record<string, Glyph>;

/** The height of a capital letter, in the units of glyphs and of `textWidth`. */
export const CAPITAL_HEIGHT = 10;
/** The color and the font must match `.overlay` and `.lettering` in `page.css`. */
const TEXT_COLOR = "#1d2733";
const FONT = '14px Arial, "Liberation Sans", Helvetica, sans-serif';
/** The baseline of the letters inside a symbol such as Ⓜ. */
const INNER_LETTER_Y = -1.7;

const measuringContext = document.createElement("canvas").getContext("2d");
if (measuringContext) measuringContext.font = FONT;

/** One symbol with its glyph, or a stretch of ordinary text. */
export interface TextRun {
  text: string;
  glyph?: Glyph;
}

export function splitIntoRuns(text: string): TextRun[] {
  const runs: TextRun[] = [];
  for (const character of text) {
    const glyph = GLYPH_BY_SYMBOL[character];
    const lastRun = runs.at(-1);
    if (!glyph && lastRun && !lastRun.glyph) lastRun.text += character;
    else runs.push({ text: character, glyph });
  }
  return runs;
}

function runWidth({ text, glyph }: TextRun): number {
  return glyph?.width ?? measuringContext?.measureText(text).width ?? 8 * text.length;
}

export function textWidth(text: string): number {
  return splitIntoRuns(text).reduce((sum, run) => sum + runWidth(run), 0);
}

function drawGlyph(glyph: Glyph): SVGElement[] {
  const outline = svg("path", { class: "glyph", d: glyph.path });
  if (!glyph.letters) return [outline];
  return [
    outline,
    svg("text", { class: "small", x: glyph.width / 2, y: INNER_LETTER_Y }, [glyph.letters]),
  ];
}

/** Draws one line of text, with its baseline starting at the origin. */
export function drawText(text: string, transform: string): SVGGElement {
  const group = svg("g", { class: "lettering", transform });
  let x = 0;
  for (const run of splitIntoRuns(text)) {
    if (run.glyph) group.append(svg("g", { transform: `translate(${x})` }, drawGlyph(run.glyph)));
    else group.append(svg("text", { x }, [run.text]));
    x += runWidth(run);
  }
  return group;
}

const BITMAP_PIXELS_PER_UNIT = 4;
const BITMAP_HEIGHT = 16;
const BITMAP_BASELINE = 13;

const symbolStyles = new CSSStyleSheet();
const classNameByGlyph = new Map<Glyph, string>();
document.adoptedStyleSheets = [symbolStyles];

/** Returns a data URL of a bitmap that looks the same as `drawGlyph`'s SVG. */
function renderGlyphBitmap({ width, path, letters }: Glyph): string {
  const scale = BITMAP_PIXELS_PER_UNIT;
  const canvas = html("canvas", {
    width: Math.round(scale * width),
    height: scale * BITMAP_HEIGHT,
  });
  const context = canvas.getContext("2d");
  if (!context) return "";
  Object.assign(context, {
    strokeStyle: TEXT_COLOR,
    fillStyle: TEXT_COLOR,
    lineWidth: 1.1,
    lineCap: "round",
    lineJoin: "round",
    textAlign: "center",
    font: FONT.replace("14px", "9.3px"),
  });
  context.setTransform(scale, 0, 0, scale, 0, scale * BITMAP_BASELINE);
  context.stroke(new Path2D(path));
  context.fillText(letters, width / 2, INNER_LETTER_Y);
  return canvas.toDataURL();
}

/**
 * Returns a CSS class with the glyph as its background. An SVG for each would make long lists
 * scroll slowly.
 */
export function symbolClassFor(glyph: Glyph): string {
  const existingClass = classNameByGlyph.get(glyph);
  if (existingClass) return existingClass;
  const className = `symbol-${classNameByGlyph.size}`;
  const width = (1.15 * glyph.width) / BITMAP_HEIGHT;
  symbolStyles.insertRule(
    `.${className} { width: ${width}em; background-image: url("${renderGlyphBitmap(glyph)}") }`,
  );
  classNameByGlyph.set(glyph, className);
  return className;
}
