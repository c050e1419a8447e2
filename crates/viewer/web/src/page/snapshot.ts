// Saves the view as a PNG, with the part's name and its protection marking
// (ISO 16792 §5.5.2, §7.2.2).

import { downloadUrl, html, svg } from "../shared/dom";
import { pageContents } from "./embeddedData";
import { activeShading } from "./shading";
import type { Viewport } from "./viewport";

const PIXEL_RATIO = 2;
const LINE_HEIGHT_PIXELS = 22;
const MARGIN_PIXELS = 12;
const FONT = "bold 14px Arial, sans-serif";

function wrapText(context: CanvasRenderingContext2D, text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/).filter(Boolean)) {
    const extendedLine = `${lines.at(-1)} ${word}`;
    if (lines.length && context.measureText(extendedLine).width < width)
      lines[lines.length - 1] = extendedLine;
    else lines.push(word);
  }
  return lines;
}

async function overlayAsImage({ overlay, camera }: Viewport): Promise<HTMLImageElement> {
  const style = svg("style", {}, [document.querySelector("style")?.textContent ?? ""]);
  const standaloneSvg = svg("svg", { width: camera.width, height: camera.height }, [
    style,
    overlay.cloneNode(true),
  ]);
  const image = html("img", {
    src: `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(standaloneSvg))}`,
  });
  await image.decode();
  return image;
}

export async function saveSnapshot(viewport: Viewport): Promise<void> {
  const { width, height } = viewport.camera;
  const overlayImage = await overlayAsImage(viewport);
  const canvas = html("canvas");
  const context = canvas.getContext("2d");
  if (!context) return;
  const maxTextWidth = width - 2 * MARGIN_PIXELS;
  context.font = FONT;
  const markingLines = wrapText(context, pageContents.marking ?? "", maxTextWidth);
  const bannerHeight = markingLines.length ? LINE_HEIGHT_PIXELS * markingLines.length + 8 : 0;

  canvas.width = PIXEL_RATIO * width;
  canvas.height = PIXEL_RATIO * (bannerHeight + height + LINE_HEIGHT_PIXELS + 8);
  context.scale(PIXEL_RATIO, PIXEL_RATIO);
  context.fillStyle = "#fff";
  context.fillRect(0, 0, canvas.width, canvas.height);
  for (const layer of [viewport.model.canvas, overlayImage])
    context.drawImage(layer, 0, bannerHeight, width, height);
  context.fillStyle = "#fde68a";
  context.fillRect(0, 0, width, bannerHeight);

  // Resizing the canvas has reset its font.
  context.font = FONT;
  context.fillStyle = "#1d2733";
  for (const [index, line] of markingLines.entries())
    context.fillText(line, MARGIN_PIXELS, LINE_HEIGHT_PIXELS * (index + 1) - 2, maxTextWidth);
  const caption = [
    pageContents.title,
    viewport.savedView?.name,
    activeShading?.name,
    activeShading?.summary,
  ]
    .filter(Boolean)
    .join(" · ");
  context.fillText(
    caption,
    MARGIN_PIXELS,
    bannerHeight + height + LINE_HEIGHT_PIXELS - 4,
    maxTextWidth,
  );
  downloadUrl(
    canvas.toDataURL("image/png"),
    `${pageContents.title.replace(/[^\p{L}\p{N}.-]+/gu, " ").trim()}.png`,
  );
}
