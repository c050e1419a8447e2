// Takes a PDF drawing through the workbench to its first-article report.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { folder, hextag, withWorkbench } from "./support.js";
import {
  activeTab,
  download,
  dropFiles,
  noticeAfter,
  openTab,
  press,
  previewBody,
  saveScreenshot,
  waitForFrame,
} from "./workbenchSupport.js";

const SHEET_HEIGHT = 595;

/**
 * A block that is 80 mm long at full scale, with that dimension, and a number that no line leads to.
 * In a PDF, y runs upward.
 */
function blockDrawing() {
  const text = (x, y, words) => `BT /F 12 Tf ${x} ${y} Td (${words}) Tj ET`;
  const content = [
    "20 20 802 555 re 520 20 302 60 re 200 250 226.8 113.4 re S 0.4 w",
    "200 366 m 200 414 l 426.8 366 m 426.8 414 l 200 410 m 426.8 410 l S",
    "200 410 m 210 412 l 210 408 l f 426.8 410 m 416.8 412 l 416.8 408 l f",
    text(292, 414, "80 \\2610.1"),
    text(600, 330, "35"),
    text(530, 45, "DIMENSIONS ARE IN MILLIMETERS"),
  ].join("\n");
  const font = "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica /Encoding /WinAnsiEncoding >>";
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
    `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 842 ${SHEET_HEIGHT}] /Contents 4 0 R /Resources << /Font << /F ${font} >> >> >>`,
    `<< /Length ${content.length} >>\nstream\n${content}\nendstream`,
  ];
  let file = "%PDF-1.4\n";
  let table = "xref\n0 5\n0000000000 65535 f \n";
  for (const [index, object] of objects.entries()) {
    table += `${String(file.length).padStart(10, "0")} 00000 n \n`;
    file += `${index + 1} 0 obj\n${object}\nendobj\n`;
  }
  return `${file}${table}trailer\n<< /Size 5 /Root 1 0 R >>\nstartxref\n${file.length}\n%%EOF\n`;
}

/** Where a point of the PDF is on the screen. */
function pixelOf(page, x, y) {
  return page.$eval(
    ".sheet-marks > g",
    (marks, point) => {
      const pixel = new DOMPoint(...point).matrixTransform(marks.getScreenCTM());
      return [pixel.x, pixel.y];
    },
    [x, SHEET_HEIGHT - y],
  );
}

async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

function activeRequirements() {
  const { characteristics } = JSON.parse(
    hextag("boc", "drawing/block.hextag.json", "--format", "json"),
  );
  return characteristics
    .filter(({ state }) => state !== "retired")
    .map(({ instances: [{ lower, upper }], review }) => [lower, upper, review]);
}

test("a dropped PDF is reviewed, boxed, measured and reported", () =>
  withWorkbench("drawing", async (page) => {
    writeFileSync(join(folder, "block.pdf"), blockDrawing());
    await page.getByText("This folder has no parts yet.").waitFor();
    await dropFiles(page, join(folder, "block.pdf"));
    const list = await waitForFrame(page);
    const panel = activeTab(page).locator(".side-panel");
    const pressEnter = () => noticeAfter(page, () => page.keyboard.press("Enter"));
    await page.getByRole("button", { name: "Review (1)…" }).waitFor();

    await page.keyboard.press("n");
    await panel.getByRole("img", { name: "Enlarged from the drawing" }).waitFor();
    await saveScreenshot(page, "drawing-review");
    await page.keyboard.press("c");
    await panel.getByLabel("Requirement").waitFor();
    await page.keyboard.type(" +0.5/0");
    assert.match(await pressEnter(), /35 \+0\.5\/0/);
    await panel.getByText("Nothing is left to review.").waitFor();

    await press(page, "Fit");
    await page.mouse.click(...(await pixelOf(page, 310, 418)));
    await list.locator('.rows [aria-current="true"]').getByText("80 ±0.1").waitFor();
    await page.keyboard.press("Delete");
    await panel.getByLabel("Reason").waitFor();
    assert.match(await pressEnter(), /^Removed PC00/);
    assert.deepEqual(activeRequirements(), [["35", "35.5", null]]);

    await press(page, "Add a callout");
    await drag(page, await pixelOf(page, 286, 428), await pixelOf(page, 340, 411));
    await panel.getByText("Compare the text with the picture").waitFor();
    await saveScreenshot(page, "drawing-box");
    assert.equal(await pressEnter(), "Added PC003: 80 ±0.1.");
    assert.deepEqual(activeRequirements()[1], ["79.9", "80.1", null]);

    const balloon = page.locator('.callout[data-tag="PC003"] .balloon');
    const centerOfBalloon = async () => {
      const { x, y, width, height } = await balloon.boundingBox();
      return [x + width / 2, y + height / 2];
    };
    await page.keyboard.press("Escape");
    const [start, target] = [await centerOfBalloon(), await pixelOf(page, 480, 500)];
    await noticeAfter(page, () => drag(page, start, target));
    const [x, y] = await centerOfBalloon();
    assert.ok(Math.hypot(x - target[0], y - target[1]) < 2);

    await openTab(page, "Results");
    await press(page, "Enter results…");
    await activeTab(page).locator(".detail").getByLabel("Serial number").fill("S1");
    await page.getByLabel(/^Result of PC00[12]/).fill("35.2");
    await page.getByLabel("Result of PC003").fill("80.15");
    await noticeAfter(page, () => press(page, "Save the results"));
    await press(page, "Show on the drawing");
    await balloon.and(page.locator('[data-highlight="fail"]')).waitFor();
    assert.equal(await page.locator('.balloon[data-highlight="pass"]').count(), 1);
    await saveScreenshot(page, "drawing-verdicts");

    await openTab(page, "Reports");
    const reportRow = previewBody(page).locator("tr", { hasText: "PC003" }).last();
    assert.match(await reportRow.innerText(), /Sheet 1[^]*80 ±0\.1[^]*80\.15/);
    const pdf = await download(page, "Ballooned drawing (PDF)");
    assert.equal(pdf.name, "block.ballooned.pdf");
    assert.ok(readFileSync(pdf.path, "latin1").startsWith(blockDrawing()));
  }));
