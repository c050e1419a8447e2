// The workbench with a bill of 10,000 rows: its frames, and eight clients editing at once. See docs/performance.md.
//
//   node bench/workbench.js HEXTAG FOLDER
//
// FOLDER has plate.hextag.json, which has no shape, and flange.hextag.json, which has. Both have 10,000 rows.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";

import { launch } from "../tests/chromium.js";

const [binary, folder] = process.argv.slice(2);
/** One frame at 60 Hz, in milliseconds. 95 frames in 100 must be within it. */
const BUDGET = 1000 / 60;
const [CLIENTS, EDITS] = [8, 10];
const SEARCHES = ["pc09", "0.1", "hole 12", "5 ±", "none such"];

const share = (times, part) => times.toSorted((a, b) => a - b)[Math.floor(part * (times.length - 1))];
const hextag = (...args) => execFileSync(binary, args, { encoding: "utf8", maxBuffer: 1e9, stdio: "pipe" });

/** Runs in the page. Each time is from an event until its frame is laid out and painted. */
async function frames(searches) {
  const [list, search] = [".rows", "[type=search]"].map((selector) => document.querySelector(selector));
  const painted = () => new Promise((done) => requestAnimationFrame(() => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => done(performance.now());
    port2.postMessage(0);
  }));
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
  const steps = (count, size) => Array.from({ length: count }, (_, at) => (at + 1) * size);
  const found = { wheel: await scroll(steps(200, 120)), "scroll bar": await scroll(steps(100, (list.scrollHeight - list.clientHeight) / 100)), filter: [] };
  // Each letter is typed, and then taken back.
  for (const words of searches) {
    const typed = [...words].map((_, at) => words.slice(0, at + 1));
    for (const value of [...typed, ...typed.toReversed().slice(1), ""]) {
      let start = NaN;
      requestAnimationFrame(() => {
        [start, search.value] = [performance.now(), value];
        search.dispatchEvent(new Event("input"));
      });
      found.filter.push((await painted()) - start);
    }
  }
  return found;
}

/** Runs in the page: the peer is an element for each row, which the filter hides. */
function plainList(rows) {
  document.body.innerHTML = '<input type="search"><div class="rows" style="height: 600px; width: 420px; overflow: auto"></div>';
  const items = rows.map((words) => Object.assign(document.createElement("p"), { textContent: words }));
  document.querySelector(".rows").append(...items);
  document.querySelector("input").oninput = ({ target }) => items.forEach((item, at) => (item.hidden = !rows[at].toLowerCase().includes(target.value)));
}

async function scrolling(address, name) {
  // As on any machine with no graphics card. Emulating one for the whole window takes the cores from the page.
  const browser = await launch(["--disable-gpu-compositing"]);
  const [page, ledger] = [await browser.newPage({ viewport: { width: 1440, height: 900 } }), `${name}.hextag.json`];
  const start = performance.now();
  await page.goto(`${address}#Bill/${ledger}`);
  const frame = await (await page.waitForSelector("iframe")).contentFrame();
  await frame.waitForSelector(".rows button");
  console.log(`${name}: ${await frame.textContent(".count")}, open after ${((performance.now() - start) / 1000).toFixed(1)} s`);
  await page.waitForTimeout(2000);
  const own = await frame.evaluate(frames, SEARCHES);
  await page.goto("about:blank");
  const { characteristics } = JSON.parse(hextag("boc", join(folder, ledger), "--format", "json"));
  await page.evaluate(plainList, characteristics.map((row) => `${row.tag} ${row.requirement} ${row.instances[0].features}`));
  const peer = await page.evaluate(frames, SEARCHES);
  for (const [what, times] of Object.entries(own)) {
    const [middle, high, other] = [share(times, 0.5), share(times, 0.95), share(peer[what], 0.95)];
    const verdict = high <= BUDGET ? "within" : "OVER";
    console.log(`  ${what.padEnd(10)} median ${middle.toFixed(1)} ms, 95% in ${high.toFixed(1)} ms, ${verdict} budget; plain list ${other.toFixed(1)} ms, ${(high / other).toFixed(2)}x`);
    if (verdict === "OVER") process.exitCode = 1;
  }
  await browser.close();
}

/** Each client makes its edit again until it is not refused as stale. */
async function editing(address, clients, word) {
  const ledger = "plate.hextag.json";
  const call = (name, input) => fetch(`${address.origin}/internal/${name}${address.search}`, { method: "POST", headers: { origin: address.origin }, body: JSON.stringify({ ledger, ...input }) });
  const [start, wanted] = [performance.now(), Array.from({ length: CLIENTS * EDITS }, (_, at) => `${word} ${at}`)];
  let refused = 0;
  await Promise.all(Array.from({ length: clients }, async (_, client) => {
    for (const text of wanted.filter((_, at) => at % clients === client)) {
      for (; ; refused++) {
        const { version } = await (await call("version")).json();
        const answer = await call("edit", { version, change: { kind: "add", text } });
        const body = await answer.text();
        if (answer.ok) break;
        if (answer.status !== 409) throw new Error(body);
      }
    }
  }));
  const time = (performance.now() - start) / wanted.length;
  const stored = JSON.parse(hextag("boc", join(folder, ledger), "--format", "json")).characteristics.map((row) => row.requirement);
  const lost = wanted.filter((text) => stored.filter((own) => own === text).length !== 1).length;
  console.log(`  ${clients} at once: ${wanted.length} edits, ${lost} lost or doubled, ${refused} refused as stale, ${time.toFixed(0)} ms each`);
  if (lost) process.exitCode = 1;
  return time;
}

const server = spawn(binary, ["serve", folder], { stdio: ["ignore", "pipe", "ignore"] });
try {
  const address = new URL(String((await once(server.stdout, "data"))[0]));
  for (const name of ["plate", "flange"]) await scrolling(address, name);
  console.log("Clients adding notes to the plate's ledger, against one client");
  const [one, many] = [await editing(address, 1, "ALONE"), await editing(address, CLIENTS, "TOGETHER")];
  console.log(`  ${(many / one).toFixed(2)}x time`);
} finally {
  server.kill();
}
