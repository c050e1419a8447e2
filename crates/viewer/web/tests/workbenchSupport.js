// Operates the workbench as a user does.

import { readFileSync } from "node:fs";
import { basename, join } from "node:path";

/** The other tabs are hidden but still have their elements, so most locators start here. */
export const activeTab = (page) => page.locator(".tab:not([inert])");

export const press = (within, name) => within.getByRole("button", { name, exact: true }).click();

export async function selectOption(within, label, option) {
  await within.getByLabel(label, { exact: true }).selectOption({ label: option });
}

export async function openTab(page, name) {
  await page.getByRole("tab", { name, exact: true }).click();
  await page.getByRole("tab", { name, exact: true, selected: true }).waitFor();
}

/** Runs `action`, and returns the text of the notice that it causes. */
export async function noticeAfter(page, action, screenshotName) {
  await page.evaluate(() => document.querySelector(".notice > .close")?.click());
  await action();
  const text = await page.locator(".notice > div").innerText();
  await saveScreenshot(page, screenshotName);
  return text;
}

/** The code of the error that the notice shows. */
export const errorCode = (page) =>
  page.locator(".notice.error > .diagnostic").getAttribute("data-code");

/** Saves a screenshot only if the SHOTS variable names a folder. */
export async function saveScreenshot(page, name) {
  if (!name || !process.env.SHOTS) return;
  await page.waitForTimeout(700);
  await page.screenshot({ path: join(process.env.SHOTS, `${name}.png`) });
}

/** Drags files onto the window. */
export async function dropFiles(page, ...paths) {
  const files = paths.map((path) => [basename(path), readFileSync(path, "base64")]);
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, content] of files)
      transfer.items.add(
        new File([Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0))], name),
      );
    return transfer;
  }, files);
  await page.dispatchEvent("body", "dragenter", { dataTransfer });
  await page.locator(".drop-overlay").waitFor();
  await page.dispatchEvent(".drop-overlay", "drop", { dataTransfer });
}

/** The frame with this title, once its page is drawn. */
export async function waitForFrame(page, title = "The model and its characteristics") {
  const pageFrame = await (await page.waitForSelector(`iframe[title="${title}"]`)).contentFrame();
  await pageFrame.waitForSelector(".details > div", { state: "attached" });
  return pageFrame;
}

export const previewBody = (page) => activeTab(page).frameLocator("iframe").locator("body");

export async function tableRows(page, name) {
  const table = page.getByRole("table", { name, exact: true });
  await table.waitFor();
  return table
    .locator("tbody tr")
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
}

/** Presses a button, and returns the name and the path of the file that it downloads. */
export async function download(page, label, within = activeTab(page)) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(within, label)]);
  return { name: file.suggestedFilename(), path: await file.path() };
}
