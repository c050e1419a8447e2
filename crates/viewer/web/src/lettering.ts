// Text with tolerancing symbols, which no font has all of. A capital letter is `CAPITAL` units tall.

import { embedded, html, svg } from "./dom";

interface Glyph {
  width: number;
  path: string;
  letters: string;
}

const GLYPHS = JSON.parse(embedded("glyphs")) as Record<string, Glyph>;

export const CAPITAL = 10;
/** These are the same as the style sheet's `.lettering`. */
const INK = "#1d2733";
const FONT = '14px Arial, "Liberation Sans", Helvetica, sans-serif';

const ruler = document.createElement("canvas").getContext("2d");
if (ruler) ruler.font = FONT;

function runs(text: string): [string, Glyph | undefined][] {
  const found: [string, Glyph | undefined][] = [];
  for (const letter of text) {
    const [glyph, last] = [GLYPHS[letter], found.at(-1)];
    if (!glyph && last && !last[1]) last[0] += letter;
    else found.push([letter, glyph]);
  }
  return found;
}

function runWidth([words, glyph]: [string, Glyph | undefined]): number {
  return glyph?.width ?? ruler?.measureText(words).width ?? 8 * words.length;
}

export function textWidth(text: string): number {
  return runs(text).reduce((sum, run) => sum + runWidth(run), 0);
}

function drawn(glyph: Glyph): SVGElement[] {
  const letters = svg("text", { class: "small", x: glyph.width / 2, y: -1.7 }, [glyph.letters]);
  return [svg("path", { class: "glyph", d: glyph.path }), ...(glyph.letters ? [letters] : [])];
}

/** One line, with its baseline starting at the origin. */
export function lettering(text: string, transform: string): SVGGElement {
  const group = svg("g", { class: "lettering", transform });
  let x = 0;
  for (const run of runs(text)) {
    const [words, glyph] = run;
    group.append(glyph ? svg("g", { transform: `translate(${x})` }, drawn(glyph)) : svg("text", { x }, [words]));
    x += runWidth(run);
  }
  return group;
}

/** The pixels to a unit in the picture of a symbol. */
const SHARPNESS = 4;
const pictures = new CSSStyleSheet();
const classes = new Map<Glyph, string>();
document.adoptedStyleSheets = [pictures];

/** As `drawn` has it, in a box that is 16 units tall, with 13 of them above the baseline. */
function painted({ width, path, letters }: Glyph): string {
  const canvas = html("canvas", { width: Math.round(SHARPNESS * width), height: SHARPNESS * 16 });
  const pen = canvas.getContext("2d");
  if (!pen) return "";
  Object.assign(pen, { strokeStyle: INK, fillStyle: INK, lineWidth: 1.1, lineCap: "round", lineJoin: "round", textAlign: "center", font: FONT.replace("14px", "9.3px") });
  pen.setTransform(SHARPNESS, 0, 0, SHARPNESS, 0, SHARPNESS * 13);
  pen.stroke(new Path2D(path));
  pen.fillText(letters, width / 2, -1.7);
  return canvas.toDataURL();
}

/** The class that has it as its background. An SVG for each would make a long bill scroll slowly. */
function classOf(glyph: Glyph): string {
  const known = classes.get(glyph);
  if (known) return known;
  const name = `symbol-${classes.size}`;
  pictures.insertRule(`.${name} { width: ${(1.15 * glyph.width) / 16}em; background-image: url("${painted(glyph)}") }`);
  classes.set(glyph, name);
  return name;
}

/** For running text. Each symbol keeps its character, for copying and for screen readers. */
export function prose(text: string): HTMLElement {
  return html("span", { class: "prose" }, runs(text).map(([words, glyph]) => (glyph ? html("span", { class: `symbol ${classOf(glyph)}` }, [words]) : words)));
}
