// Making pages with the binary, opening them in Chromium, and reading what is on the screen.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

import { launch } from "./chromium.js";

export const root = fileURLToPath(new URL("../../../../", import.meta.url));
export const folder = mkdtempSync(join(tmpdir(), "hextag-page-"));
const binary = process.env.HEXTAG ?? join(root, "target/debug/hextag");
const browser = await launch();

after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

export function hextag(...args) {
  return execFileSync(binary, args, { cwd: folder, encoding: "utf8", stdio: "pipe" });
}

/** Runs `body` on the page, which must make no request and log no error. */
export async function onPage(name, body, hash = "") {
  const context = await browser.newContext({ viewport: { width: 1400, height: 900 }, permissions: ["clipboard-read", "clipboard-write"] });
  const [page, faults, address] = [await context.newPage(), [], pathToFileURL(join(folder, name)).href];
  page.on("request", (request) => request.url().startsWith(address) || request.url().startsWith("data:") || faults.push(request.url()));
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await page.goto(address + hash);
  await page.waitForSelector(".details > div");
  await body(page);
  assert.deepEqual(faults, []);
  await context.close();
}

/** Runs `body` on a workbench for the folder `name`. It must ask no other address, and throw no error. */
export async function onWorkbench(name, body) {
  mkdirSync(join(folder, name), { recursive: true });
  const server = spawn(binary, ["serve", name], { cwd: folder, stdio: ["ignore", "pipe", "ignore"], env: { ...process.env, HEXTAG_USER: "example", HEXTAG_CACHE: join(folder, "cache") } });
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
  try {
    const address = new URL(String((await once(server.stdout, "data"))[0]));
    const [page, faults] = [await context.newPage(), []];
    page.on("request", (request) => request.url().startsWith(`${address.origin}/`) || request.url().startsWith("data:") || faults.push(request.url()));
    page.on("pageerror", (error) => faults.push(error.stack));
    // The browser logs each call that is refused, and the tests ask for some of those.
    page.on("console", (message) => message.type() === "error" && !/status of 4(09|22)/.test(message.text()) && faults.push(message.text()));
    await page.goto(address.href);
    await body(page).catch(async (error) => {
      error.message += `\nThe page says: ${await page.textContent(".status")} ${faults}`;
      throw error;
    });
    assert.deepEqual(faults, []);
  } finally {
    await context.close();
    server.kill();
    await once(server, "exit");
  }
}

export function attributes(page, selector, name = "data-tag") {
  return page.$$eval(selector, (all, name) => all.filter((one) => one.getBoundingClientRect().width > 0).map((one) => one.getAttribute(name)).sort(), name);
}

export function drawn(page) {
  return page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
}

/** The separate patches of the part that plainly have a tone's colour, each as its area and a point well inside it that nothing covers. */
export async function patches(page, tone) {
  await drawn(page);
  return page.evaluate((tone) => {
    const canvas = document.querySelector(".stage canvas");
    const { width, height } = canvas;
    const pen = new OffscreenCanvas(width, height).getContext("2d");
    pen.drawImage(canvas, 0, 0);
    const { data } = pen.getImageData(0, 0, width, height);
    const holds = {
      chosen: (r, g, b) => b < 0.3 * r && g < 0.8 * r && g > 0.55 * r,
      related: (r, g, b) => b < 0.5 * r && g > 0.88 * r,
      datum: (r, g, b) => r < 0.5 * b && g > 0.65 * b && g < 0.9 * b && b > 110,
      added: (r, g, b) => r < 0.3 * g && b < 0.85 * g && b > 0.6 * g,
      changed: (r, g, b) => g < 0.68 * r && b > 0.72 * r,
      fail: (r, g, b) => g < 0.4 * r && b < 0.2 * r,
      pass: (r, g, b) => r < 0.85 * g && r > 0.7 * g && b < 0.93 * g && b > 0.8 * g,
      any: () => true,
    }[tone];
    const open = Uint8Array.from({ length: width * height }, (_, at) => data[4 * at + 3] > 250 && holds(data[4 * at], data[4 * at + 1], data[4 * at + 2]));
    const [all, box, found] = [open.slice(), canvas.getBoundingClientRect(), []];
    for (let start = 0; start < open.length; start++) {
      const members = open[start] ? [start] : [];
      open[start] = 0;
      for (const at of members) {
        // The steps are long enough to cross the line of an edge.
        for (const next of [at - 1, at + 1, at - width, at + width, at + 3, at - 3, at + 3 * width, at - 3 * width].filter((one) => open[one])) {
          open[next] = 0;
          members.push(next);
        }
      }
      const point = (at) => [box.left + (at % width), box.top + Math.floor(at / width)];
      const isClear = (at) => [-4, 4, -4 * width, 4 * width].every((step) => all[at + step]) && document.elementFromPoint(...point(at)).matches(".overlay");
      const isInner = (at) => [-2, 2, -2 * width, 2 * width].every((step) => all[at + step]);
      if (members.some(isInner)) found.push({ area: members.length, point: point(members.filter((_, at) => at % 7 === 0).findLast(isClear) ?? members[0]) });
    }
    return found;
  }, tone);
}

/** The colour of the part, as red, green and blue, under the dot of an instance tag. */
export async function underDot(page, tag) {
  await drawn(page);
  return page.$eval(`.instance[data-tag="${tag}"] circle`, (dot) => {
    const canvas = document.querySelector(".stage canvas");
    const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    pen.drawImage(canvas, 0, 0);
    return [...pen.getImageData(dot.cx.baseVal.value, dot.cy.baseVal.value, 1, 1).data].slice(0, 3);
  });
}

export async function toggle(page, label) {
  await page.getByText("Display", { exact: true }).click();
  await page.getByLabel(label, { exact: true }).click();
  await page.keyboard.press("Escape");
}

export async function facts(page, within = ".details") {
  return Object.fromEntries(await page.$$eval(`${within} dt`, (all) => all.map((term) => [term.textContent, term.nextElementSibling.textContent])));
}

/** How many tags there are, and those that cover another tag, a label or the part. It samples each symbol's area. */
export function overlaps(page) {
  return page.evaluate(() => {
    const canvas = document.querySelector(".stage canvas");
    const [box, pen] = [canvas.getBoundingClientRect(), new OffscreenCanvas(canvas.width, canvas.height).getContext("2d")];
    pen.drawImage(canvas, 0, 0);
    const { data } = pen.getImageData(0, 0, canvas.width, canvas.height);
    const shown = (selector) => [...document.querySelectorAll(`.overlay ${selector}`)].filter((one) => one.getBoundingClientRect().width > 0);
    const shapes = [...shown(".backing"), ...shown(".designator polygon")].map((shape) => [shape, shape.getScreenCTM().inverse(), shape.getBBox()]);
    const tags = shown(".designator");
    const result = { tags: tags.length, onAnnotation: [], onPart: [] };
    for (const tag of tags) {
      const points = [...tag.querySelectorAll("polygon")].flatMap((polygon) => {
        const { x, y, width, height } = polygon.getBBox();
        const grid = Array.from({ length: 105 }, (_, at) => new DOMPoint(x + (width * ((at % 21) + 0.5)) / 21, y + (height * (Math.floor(at / 21) + 0.5)) / 5));
        return grid.filter((point) => polygon.isPointInFill(point)).map((point) => point.matrixTransform(polygon.getScreenCTM()));
      });
      const isIn = ([shape, back, { x, y, width, height }]) =>
        !tag.contains(shape) && points.map((point) => point.matrixTransform(back)).some((at) => at.x > x && at.x < x + width && at.y > y && at.y < y + height);
      if (shapes.some(isIn)) result.onAnnotation.push(tag.dataset.tag);
      if (points.some(({ x, y }) => data[4 * (Math.floor(y - box.top) * canvas.width + Math.floor(x - box.left)) + 3] > 0)) result.onPart.push(tag.dataset.tag);
    }
    return result;
  });
}
