// Measures the workbench with 10,000 characteristics: frame times, and eight clients editing at
// once.
// See docs/performance.md.
//
//   node bench/workbench.js HEXTAG FOLDER
//
// FOLDER has plate.hextag.json, which has no shape, and flange.hextag.json, which has. Both have
// 10,000 rows.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";

import { launchChromium } from "../tests/chromium.js";

const [binary, folder] = process.argv.slice(2);
/** One frame at 60 Hz, in milliseconds. 95 frames in 100 must be within it. */
const FRAME_BUDGET = 1000 / 60;
const CLIENTS = 8;
const EDITS = 10;
const SEARCHES = ["pc09", "0.1", "hole 12", "5 ±", "none such"];

const percentile = (times, fraction) =>
  times.toSorted((a, b) => a - b)[Math.floor(fraction * (times.length - 1))];
const hextag = (...args) =>
  execFileSync(binary, args, { encoding: "utf8", maxBuffer: 1e9, stdio: "pipe" });

/** Runs in the page. Each time is from an event until its frame is laid out and painted. */
async function measureFrames(searches) {
  const [list, search] = [".rows", "[type=search]"].map((selector) =>
    document.querySelector(selector),
  );
  const painted = () =>
    new Promise((resolve) =>
      requestAnimationFrame(() => {
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve(performance.now());
        port2.postMessage(0);
      }),
    );
  const scroll = async (tops) => {
    const times = [];
    for (const top of tops) {
      let start = NaN;
      addEventListener("scroll", () => (start = performance.now()), { capture: true, once: true });
      list.scrollTop = top;
      times.push((await painted()) - start);
    }
    return times;
  };
  const steps = (count, size) => Array.from({ length: count }, (_, index) => (index + 1) * size);
  const timesByAction = {
    wheel: await scroll(steps(200, 120)),
    "scroll bar": await scroll(steps(100, (list.scrollHeight - list.clientHeight) / 100)),
    filter: [],
  };
  // Each search is typed letter by letter, and then deleted the same way.
  for (const text of searches) {
    const typed = [...text].map((_, index) => text.slice(0, index + 1));
    for (const value of [...typed, ...typed.toReversed().slice(1), ""]) {
      let start = NaN;
      requestAnimationFrame(() => {
        start = performance.now();
        search.value = value;
        search.dispatchEvent(new Event("input"));
      });
      timesByAction.filter.push((await painted()) - start);
    }
  }
  return timesByAction;
}

/**
 * Runs in the page. The baseline to compare with has an element for every row, and hides some to
 * filter.
 */
function showBaselineList(rows) {
  document.body.innerHTML =
    '<input type="search"><div class="rows" style="height: 600px; width: 420px; overflow: auto"></div>';
  const items = rows.map((text) =>
    Object.assign(document.createElement("p"), { textContent: text }),
  );
  document.querySelector(".rows").append(...items);
  document.querySelector("input").oninput = ({ target }) =>
    items.forEach(
      (item, index) => (item.hidden = !rows[index].toLowerCase().includes(target.value)),
    );
}

async function benchmarkScrolling(address, name) {
  // This matches a machine with no graphics card. Emulating one for the whole window would starve
  // the page.
  const browser = await launchChromium(["--disable-gpu-compositing"]);
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  const ledger = `${name}.hextag.json`;
  const start = performance.now();
  await page.goto(`${address}#characteristics/${ledger}`);
  const pageFrame = await (await page.waitForSelector("iframe")).contentFrame();
  await pageFrame.waitForSelector(".rows button");
  console.log(
    `${name}: ${await pageFrame.textContent(".count")}, open after ${((performance.now() - start) / 1000).toFixed(1)} s`,
  );
  await page.waitForTimeout(2000);
  const workbenchTimes = await pageFrame.evaluate(measureFrames, SEARCHES);
  await page.goto("about:blank");
  const { characteristics } = JSON.parse(hextag("boc", join(folder, ledger), "--format", "json"));
  await page.evaluate(
    showBaselineList,
    characteristics.map((row) => `${row.tag} ${row.requirement} ${row.instances[0].features}`),
  );
  const baselineTimes = await page.evaluate(measureFrames, SEARCHES);
  for (const [action, times] of Object.entries(workbenchTimes)) {
    const median = percentile(times, 0.5);
    const p95 = percentile(times, 0.95);
    const baselineP95 = percentile(baselineTimes[action], 0.95);
    const verdict = p95 <= FRAME_BUDGET ? "within" : "OVER";
    console.log(
      `  ${action.padEnd(10)} median ${median.toFixed(1)} ms, 95% in ${p95.toFixed(1)} ms, ${verdict} budget; plain list ${baselineP95.toFixed(1)} ms, ${(p95 / baselineP95).toFixed(2)}x`,
    );
    if (verdict === "OVER") process.exitCode = 1;
  }
  await browser.close();
}

/** Each client retries its edit until it is not refused as stale. Returns the time per edit. */
async function benchmarkEditing(address, clients, word) {
  const ledger = "plate.hextag.json";
  const call = (name, input) =>
    fetch(`${address.origin}/internal/${name}${address.search}`, {
      method: "POST",
      headers: { origin: address.origin },
      body: JSON.stringify({ ledger, ...input }),
    });
  const start = performance.now();
  const notes = Array.from({ length: CLIENTS * EDITS }, (_, index) => `${word} ${index}`);
  let refused = 0;
  await Promise.all(
    Array.from({ length: clients }, async (_, client) => {
      for (const text of notes.filter((_, index) => index % clients === client)) {
        for (; ; refused++) {
          const { version } = await (await call("version")).json();
          const response = await call("edit", { version, change: { kind: "add", text } });
          const body = await response.text();
          if (response.ok) break;
          if (response.status !== 409) throw new Error(body);
        }
      }
    }),
  );
  const time = (performance.now() - start) / notes.length;
  const stored = JSON.parse(
    hextag("boc", join(folder, ledger), "--format", "json"),
  ).characteristics.map((row) => row.requirement);
  const lost = notes.filter(
    (text) => stored.filter((requirement) => requirement === text).length !== 1,
  ).length;
  console.log(
    `  ${clients} at once: ${notes.length} edits, ${lost} lost or doubled, ${refused} refused as stale, ${time.toFixed(0)} ms each`,
  );
  if (lost) process.exitCode = 1;
  return time;
}

const server = spawn(binary, ["serve", folder], { stdio: ["ignore", "pipe", "ignore"] });
try {
  const address = new URL(String((await once(server.stdout, "data"))[0]));
  for (const name of ["plate", "flange"]) await benchmarkScrolling(address, name);
  console.log("Clients adding notes to the plate's ledger, against one client");
  const timeAlone = await benchmarkEditing(address, 1, "ALONE");
  const timeTogether = await benchmarkEditing(address, CLIENTS, "TOGETHER");
  console.log(`  ${(timeTogether / timeAlone).toFixed(2)}x time`);
} finally {
  server.kill();
}
