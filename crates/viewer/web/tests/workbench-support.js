// Working the workbench as its user does.

import { readFileSync } from "node:fs";
import { basename, join } from "node:path";

/** Only the open tab can be seen, but the others have their elements too. */
export const open = (page) => page.locator(".tab:not([inert])");

export const press = (within, name) => within.getByRole("button", { name, exact: true }).click();

export async function pick(within, label, option) {
  await within.getByLabel(label, { exact: true }).selectOption({ label: option });
}

export async function goTo(page, name) {
  await page.getByRole("tab", { name, exact: true }).click();
  await page.getByRole("tab", { name, exact: true, selected: true }).waitFor();
}

/** The notice that follows `act`. With `SHOTS` naming a folder, the page is saved there as a picture. */
export async function told(page, act, shot) {
  await page.evaluate(() => document.querySelector(".notice")?.remove());
  await act();
  const text = await page.locator(".notice > div").innerText();
  await keep(page, shot);
  return text;
}

export async function keep(page, name) {
  if (name && process.env.SHOTS) await page.waitForTimeout(700).then(() => page.screenshot({ path: join(process.env.SHOTS, `${name}.png`) }));
}

/** Drags files onto the window. */
export async function drop(page, ...paths) {
  const files = paths.map((path) => [basename(path), readFileSync(path, "base64")]);
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, content] of files) transfer.items.add(new File([Uint8Array.from(atob(content), (letter) => letter.charCodeAt(0))], name));
    return transfer;
  }, files);
  await page.dispatchEvent("body", "dragenter", { dataTransfer });
  await page.locator(".cover").waitFor();
  await page.dispatchEvent(".cover", "drop", { dataTransfer });
}

/** The frame with this title, once its page is drawn. */
export async function frame(page, title = "The part and its bill") {
  const own = await (await page.waitForSelector(`iframe[title="${title}"]`)).contentFrame();
  await own.waitForSelector(".details > div", { state: "attached" });
  return own;
}

export const preview = (page) => open(page).frameLocator("iframe").locator("body");

export async function rowsOf(page, name) {
  const table = page.getByRole("table", { name, exact: true });
  await table.waitFor();
  return table.locator("tbody tr").evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
}

/** The name and the path of what `label` downloads. */
export async function download(page, label, within = open(page)) {
  const [file] = await Promise.all([page.waitForEvent("download"), press(within, label)]);
  return [file.suggestedFilename(), await file.path()];
}
