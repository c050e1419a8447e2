// Text with tolerancing symbols, which no font has all of. A capital letter is `CAPITAL` units tall.

import { embedded, html, svg } from "./dom";

interface Glyph {
  width: number;
  path: string;
  letters: string;
}

const GLYPHS = JSON.parse(embedded("glyphs")) as Record<string, Glyph>;

export const CAPITAL = 10;
/** The same as the style sheet's `.lettering`. */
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

/** For running text. Each symbol keeps its character, for copying and for screen readers. */
export function prose(text: string): HTMLElement {
  const pieces = runs(text).map(([words, glyph]) => {
    if (!glyph) return words;
    const picture = svg("svg", { class: "lettering", viewBox: `0 -13 ${glyph.width} 16`, "aria-hidden": "true" }, drawn(glyph));
    return html("span", { class: "symbol" }, [html("span", { class: "unseen" }, [words]), picture]);
  });
  return html("span", { class: "prose" }, pieces);
}
