// Creates pages with the binary, opens them in Chromium, and reads what is on the screen.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

import { launchChromium } from "./chromium.js";

export const repositoryRoot = fileURLToPath(new URL("../../../../", import.meta.url));
export const folder = mkdtempSync(join(tmpdir(), "hextag-page-"));
const binary = process.env.HEXTAG ?? join(repositoryRoot, "target/debug/hextag");
const browser = await launchChromium();

after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

export function hextag(...args) {
  return execFileSync(binary, args, { cwd: folder, encoding: "utf8", stdio: "pipe" });
}

/** Runs `body` on the page, which must make no request and log no error. */
export async function withPage(name, body, hash = "") {
  const context = await browser.newContext({
    viewport: { width: 1400, height: 900 },
    permissions: ["clipboard-read", "clipboard-write"],
  });
  const page = await context.newPage();
  const problems = [];
  const address = pathToFileURL(join(folder, name)).href;
  page.on(
    "request",
    (request) =>
      request.url().startsWith(address) ||
      request.url().startsWith("data:") ||
      problems.push(request.url()),
  );
  page.on("pageerror", (error) => problems.push(error.stack));
  page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
  await page.goto(address + hash);
  await page.waitForSelector(".details > div");
  await body(page);
  assert.deepEqual(problems, []);
  await context.close();
}

/**
 * Runs `body` on a workbench for the folder `name`. The page must request no other address, and
 * throw no error.
 */
export async function withWorkbench(name, body) {
  mkdirSync(join(folder, name), { recursive: true });
  const server = spawn(binary, ["serve", name], {
    cwd: folder,
    stdio: ["ignore", "pipe", "ignore"],
    env: { ...process.env, HEXTAG_USER: "example", HEXTAG_CACHE: join(folder, "cache") },
  });
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
  try {
    const address = new URL(String((await once(server.stdout, "data"))[0]));
    const page = await context.newPage();
    const problems = [];
    page.on(
      "request",
      (request) =>
        request.url().startsWith(`${address.origin}/`) ||
        request.url().startsWith("data:") ||
        problems.push(request.url()),
    );
    page.on("pageerror", (error) => problems.push(error.stack));
    // The browser logs each call that is refused, and some tests cause a refusal on purpose.
    page.on(
      "console",
      (message) =>
        message.type() === "error" &&
        !/status of 4(09|22)/.test(message.text()) &&
        problems.push(message.text()),
    );
    await page.goto(address.href);
    await body(page).catch(async (error) => {
      error.message += `\nThe page says: ${await page.textContent(".status")} ${problems}`;
      throw error;
    });
    assert.deepEqual(problems, []);
  } finally {
    await context.close();
    server.kill();
    await once(server, "exit");
  }
}

export function visibleAttributes(page, selector, name = "data-tag") {
  return page.$$eval(
    selector,
    (elements, name) =>
      elements
        .filter((element) => element.getBoundingClientRect().width > 0)
        .map((element) => element.getAttribute(name))
        .sort(),
    name,
  );
}

export function waitForDraw(page) {
  return page.evaluate(
    () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
  );
}

/**
 * Finds the separate patches of the part that have a highlight's color.
 * Each has its area in pixels, and a point well inside it that no annotation covers.
 */
export async function coloredPatches(page, highlight) {
  await waitForDraw(page);
  return page.evaluate((highlight) => {
    const canvas = document.querySelector(".viewport canvas");
    const { width, height } = canvas;
    const context2d = new OffscreenCanvas(width, height).getContext("2d");
    context2d.drawImage(canvas, 0, 0);
    const { data } = context2d.getImageData(0, 0, width, height);
    const hasColor = {
      selected: (r, g, b) => b < 0.3 * r && g < 0.8 * r && g > 0.55 * r,
      related: (r, g, b) => b < 0.5 * r && g > 0.88 * r,
      datum: (r, g, b) => r < 0.5 * b && g > 0.65 * b && g < 0.9 * b && b > 110,
      added: (r, g, b) => r < 0.3 * g && b < 0.85 * g && b > 0.6 * g,
      changed: (r, g, b) => g < 0.68 * r && b > 0.72 * r,
      fail: (r, g, b) => g < 0.4 * r && b < 0.2 * r,
      pass: (r, g, b) => r < 0.85 * g && r > 0.7 * g && b < 0.93 * g && b > 0.8 * g,
      any: () => true,
    }[highlight];
    const unvisited = Uint8Array.from(
      { length: width * height },
      (_, pixel) =>
        data[4 * pixel + 3] > 250 &&
        hasColor(data[4 * pixel], data[4 * pixel + 1], data[4 * pixel + 2]),
    );
    const matching = unvisited.slice();
    const box = canvas.getBoundingClientRect();
    const patches = [];
    for (let start = 0; start < unvisited.length; start++) {
      const pixels = unvisited[start] ? [start] : [];
      unvisited[start] = 0;
      for (const pixel of pixels) {
        // The steps are long enough to cross the line of an edge.
        for (const next of [
          pixel - 1,
          pixel + 1,
          pixel - width,
          pixel + width,
          pixel + 3,
          pixel - 3,
          pixel + 3 * width,
          pixel - 3 * width,
        ].filter((neighbor) => unvisited[neighbor])) {
          unvisited[next] = 0;
          pixels.push(next);
        }
      }
      const point = (pixel) => [box.left + (pixel % width), box.top + Math.floor(pixel / width)];
      const isClear = (pixel) =>
        [-4, 4, -4 * width, 4 * width].every((step) => matching[pixel + step]) &&
        document.elementFromPoint(...point(pixel)).matches(".overlay");
      const isInner = (pixel) =>
        [-2, 2, -2 * width, 2 * width].every((step) => matching[pixel + step]);
      if (pixels.some(isInner))
        patches.push({
          area: pixels.length,
          point: point(pixels.filter((_, index) => index % 7 === 0).findLast(isClear) ?? pixels[0]),
        });
    }
    return patches;
  }, highlight);
}

/** The color of the part, as red, green and blue, under the dot of an instance tag. */
export async function colorUnderDot(page, tag) {
  await waitForDraw(page);
  return page.$eval(`.instance[data-tag="${tag}"] circle`, (dot) => {
    const canvas = document.querySelector(".viewport canvas");
    const context2d = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    context2d.drawImage(canvas, 0, 0);
    return [...context2d.getImageData(dot.cx.baseVal.value, dot.cy.baseVal.value, 1, 1).data].slice(
      0,
      3,
    );
  });
}

export async function toggleDisplaySetting(page, label) {
  await page.getByText("Display", { exact: true }).click();
  await page.getByLabel(label, { exact: true }).click();
  await page.keyboard.press("Escape");
}

export async function readDefinitions(page, within = ".details") {
  return Object.fromEntries(
    await page.$$eval(`${within} dt`, (elements) =>
      elements.map((term) => [term.textContent, term.nextElementSibling.textContent]),
    ),
  );
}

/** Counts the tags, and lists those that cover another tag, a label or the part. */
export function findTagOverlaps(page) {
  return page.evaluate(() => {
    const canvas = document.querySelector(".viewport canvas");
    const box = canvas.getBoundingClientRect();
    const context2d = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    context2d.drawImage(canvas, 0, 0);
    const { data } = context2d.getImageData(0, 0, canvas.width, canvas.height);
    const visibleElements = (selector) =>
      [...document.querySelectorAll(`.overlay ${selector}`)].filter(
        (element) => element.getBoundingClientRect().width > 0,
      );
    const shapes = [...visibleElements(".backing"), ...visibleElements(".designator polygon")].map(
      (shape) => [shape, shape.getScreenCTM().inverse(), shape.getBBox()],
    );
    const tags = visibleElements(".designator");
    const result = { tags: tags.length, onAnnotation: [], onPart: [] };
    for (const tag of tags) {
      const points = [...tag.querySelectorAll("polygon")].flatMap((polygon) => {
        const { x, y, width, height } = polygon.getBBox();
        const grid = Array.from(
          { length: 105 },
          (_, cell) =>
            new DOMPoint(
              x + (width * ((cell % 21) + 0.5)) / 21,
              y + (height * (Math.floor(cell / 21) + 0.5)) / 5,
            ),
        );
        return grid
          .filter((point) => polygon.isPointInFill(point))
          .map((point) => point.matrixTransform(polygon.getScreenCTM()));
      });
      const coversShape = ([shape, screenToShape, { x, y, width, height }]) =>
        !tag.contains(shape) &&
        points
          .map((point) => point.matrixTransform(screenToShape))
          .some(
            (point) => point.x > x && point.x < x + width && point.y > y && point.y < y + height,
          );
      if (shapes.some(coversShape)) result.onAnnotation.push(tag.dataset.tag);
      if (
        points.some(
          ({ x, y }) =>
            data[4 * (Math.floor(y - box.top) * canvas.width + Math.floor(x - box.left)) + 3] > 0,
        )
      )
        result.onPart.push(tag.dataset.tag);
    }
    return result;
  });
}
