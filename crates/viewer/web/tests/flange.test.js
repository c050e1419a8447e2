// Tests each query and display setting of the 3D page on the example flange.
// Expected values are the flange's own dimensions.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import {
  visibleAttributes,
  waitForDraw,
  readDefinitions,
  folder,
  hextag,
  withPage,
  findTagOverlaps,
  coloredPatches,
  repositoryRoot,
  toggleDisplaySetting,
  colorUnderDot,
} from "./support.js";

const ALL_TAGS = ["PC001", "PC002", "PC003", "PC004", "PC005"];
const HOLES = [1, 2, 3, 4].map((number) => `PC005.${number}`);

const clickRow = (page, tag) => page.click(`.rows [data-tag="${tag}"]`);
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const shownTags = (page) => visibleAttributes(page, ".overlay .designator");
const highlightedTags = (page) =>
  visibleAttributes(
    page,
    '.annotation[data-highlight="selected"] .designator[data-highlight="selected"]',
  );
const tagBox = (page, tag) =>
  page.locator(`.designator[data-tag="${tag}"] .tag polygon`).boundingBox();
const labelOf = (page, tag) => page.locator(`.annotation:has([data-tag="${tag}"]) .backing`);

async function showAll(page) {
  await page.getByLabel("Saved view").selectOption({ index: 0 });
  await press(page, "Iso");
}

/** Returns a point where an instance's face can be clicked. */
async function pointOnFace(page, tag) {
  await page.evaluate((tag) => (location.hash = tag), tag);
  await page.waitForSelector(`.instance[data-tag="${tag}"]`);
  const [{ point }] = (await coloredPatches(page, "selected")).sort((a, b) => b.area - a.area);
  await page.keyboard.press("Escape");
  return point;
}

for (const format of ["qif", "stp"]) {
  const ledger = `${format}/flange.hextag.json`;
  const name = `${format}.html`;
  hextag("tag", join(repositoryRoot, `examples/flange.${format}`), "--out-dir", format);
  hextag("set", ledger, "<REQ-4< <PC005> >CR:S> /CMM:100%/ /MDR:X=15\\");
  hextag("view", ledger, "-o", name);

  test(`${format}: a row, a tag and an annotation each highlight their faces, instance tags and datums`, () =>
    withPage(name, async (page) => {
      await showAll(page);
      assert.deepEqual(
        [await shownTags(page), await coloredPatches(page, "selected")],
        [ALL_TAGS, []],
      );
      for (const select of [
        () => clickRow(page, "PC005"),
        () => page.click('.designator[data-tag="PC005"] .tag'),
        () => labelOf(page, "PC005").click({ force: true }),
      ]) {
        await select();
        assert.deepEqual(
          [await highlightedTags(page), await visibleAttributes(page, ".instance")],
          [["PC005"], HOLES],
        );
        assert.deepEqual(await visibleAttributes(page, '.rows [aria-current="true"]'), ["PC005"]);
        assert.deepEqual(
          await visibleAttributes(page, '.annotation[data-highlight="datum"]', "data-id"),
          ["A", "B"],
        );
        assert.ok(
          (await coloredPatches(page, "selected")).length >= 3 &&
            (await coloredPatches(page, "datum")).length >= 2,
        );
        await page.keyboard.press("Escape");
        assert.deepEqual(
          [
            await highlightedTags(page),
            await coloredPatches(page, "selected"),
            await coloredPatches(page, "datum"),
          ],
          [[], [], []],
        );
      }
      // From above, the mounting face is a ring of ⌀200 less the ⌀116 hub and four ⌀16 holes, on a
      // disc less the ⌀88 bore.
      await clickRow(page, "PC001");
      await press(page, "Top");
      const area = async (highlight) =>
        (await coloredPatches(page, highlight)).reduce((sum, patch) => sum + patch.area, 0);
      const share = (200 ** 2 - 116 ** 2 - 4 * 16 ** 2) / (200 ** 2 - 88 ** 2 - 4 * 16 ** 2);
      assert.ok(Math.abs((await area("selected")) / (await area("any")) - share) < 0.03);
    }));

  test(`${format}: a face highlights its annotations and its pattern, and two give their distance or angle`, () =>
    withPage(name, async (page) => {
      await showAll(page);
      const [mounting, bore, hole] = [
        await pointOnFace(page, "PC001"),
        await pointOnFace(page, "PC002"),
        await pointOnFace(page, "PC004.1"),
      ];
      await page.mouse.click(...hole);
      assert.deepEqual(
        [await highlightedTags(page), await visibleAttributes(page, ".instance")],
        [
          ["PC004", "PC005"],
          ["PC004.1", "PC005.1"],
        ],
      );
      assert.equal((await coloredPatches(page, "selected")).length, 1);
      assert.ok((await coloredPatches(page, "related")).length >= 2);
      const values = await readDefinitions(page);
      assert.deepEqual([values.Surface, values.Diameter], ["cylinder", "16 mm"]);
      assert.match(values.Position, /^-?56.5685, -?56.5685, 9 mm$/);
      assert.match(values.Axis, /^0, 0, -?1$/);
      assert.match(await page.textContent(".details h2"), /^Face #?\d+$/);

      await press(page, "Measure");
      await page.mouse.click(...bore);
      assert.equal((await readDefinitions(page))["Distance between axes or centers"], "80 mm");
      await page.mouse.click(...mounting);
      assert.equal((await readDefinitions(page)).Angle, "90°");
    }));

  test(`${format}: a datum highlights its features and lists its frames`, () =>
    withPage(name, async (page) => {
      await showAll(page);
      await page.locator('.annotation[data-id="B"] .backing').click({ force: true });
      assert.deepEqual(
        await visibleAttributes(page, '.annotation[data-highlight="selected"]', "data-id"),
        ["B"],
      );
      assert.deepEqual(await page.locator(".details li .link").allTextContents(), ["PC005"]);
      await page.mouse.click(...(await coloredPatches(page, "selected"))[0].point);
      assert.equal((await readDefinitions(page)).Diameter, "88 mm");
    }));

  test(`${format}: tags are clear of everything, and go with their annotation when it is dragged`, () =>
    withPage(name, async (page) => {
      await showAll(page);
      assert.deepEqual(await findTagOverlaps(page), { tags: 5, onAnnotation: [], onPart: [] });
      const [before, label, other] = [
        await tagBox(page, "PC005"),
        await labelOf(page, "PC005").boundingBox(),
        await tagBox(page, "PC001"),
      ];
      await page.mouse.move(label.x + label.width / 2, label.y + label.height / 2);
      await page.mouse.down();
      await page.mouse.move(label.x + label.width / 2 - 40, label.y + label.height / 2 + 25, {
        steps: 3,
      });
      await page.mouse.up();
      await waitForDraw(page);
      for (const [from, to] of [
        [before, await tagBox(page, "PC005")],
        [label, await labelOf(page, "PC005").boundingBox()],
      ]) {
        assert.deepEqual([to.x - from.x, to.y - from.y].map(Math.round), [-40, 25]);
      }
      assert.deepEqual(await tagBox(page, "PC001"), other);
    }));
}

test("an instance tag points at its own face, and is dashed while that is behind the part", () =>
  withPage("stp.html", async (page) => {
    await showAll(page);
    const isOnHighlight = async (tag) =>
      colorUnderDot(page, tag).then(([red, , blue]) => red > 2 * blue);
    // From this side the hub hides all but a sliver of one hole.
    await clickRow(page, "PC005");
    assert.ok((await Promise.all(HOLES.map(isOnHighlight))).filter(Boolean).length >= 3);
    // The middle of the mounting face is in the bore.
    await clickRow(page, "PC001");
    await press(page, "Top");
    assert.deepEqual(
      [await isOnHighlight("PC001"), await visibleAttributes(page, ".instance.behind")],
      [true, []],
    );
    await press(page, "Bottom");
    assert.deepEqual(await visibleAttributes(page, ".instance.behind"), ["PC001"]);
    for (let turn = 0; turn < 12; turn++) await page.locator(".viewport").press("ArrowUp");
    await page.waitForSelector(".instance:not(.behind)");
  }));

test("two faces can be measured from the keyboard alone", () =>
  withPage("stp.html", async (page) => {
    await page.getByRole("button", { name: "Measure" }).press("Enter");
    for (const text of ["88 +0.15", "ø16"]) {
      await page.getByLabel("Search the characteristics").fill(text);
      await page.keyboard.press("Enter");
      await page.locator('.details dt:text-is("Faces") + dd button').first().press("Enter");
    }
    assert.equal((await readDefinitions(page))["Distance between axes or centers"], "80 mm");
    await page.getByLabel("Search the characteristics").fill("thread");
    assert.equal(await page.textContent(".rows"), "No characteristics match.");
    await page.getByRole("tab", { name: "Characteristics" }).press("ArrowRight");
    assert.ok(await page.isVisible(".notes-panel"));
  }));

test("each identifier and each type of annotation can be hidden", () =>
  withPage("qif.html", async (page) => {
    await showAll(page);
    const symbols = () =>
      page.$$eval('.designator[data-tag="PC005"] .mbc', (elements) =>
        elements.map((element) => element.classList[1]),
      );
    const kinds = {
      "Source requirements": "requirement",
      Tags: "tag",
      Criticality: "criticality",
      "Verification plans": "verification-plan",
      "Data reporting": "data-reporting",
    };
    for (const [label, kind] of Object.entries(kinds)) {
      assert.deepEqual(await symbols(), Object.values(kinds));
      await toggleDisplaySetting(page, label);
      assert.deepEqual(
        await symbols(),
        kind === "tag" ? [] : Object.values(kinds).filter((other) => other !== kind),
      );
      await toggleDisplaySetting(page, label);
    }
    await toggleDisplaySetting(page, "UUIDs");
    const { characteristics } = JSON.parse(
      hextag("boc", "qif/flange.hextag.json", "--format", "json"),
    );
    assert.deepEqual(
      (await page.locator(".overlay .uuid").allTextContents()).sort(),
      characteristics.map(({ uuid }) => uuid).sort(),
    );

    await toggleDisplaySetting(page, "All instance tags");
    assert.equal((await visibleAttributes(page, ".instance")).length, 11);
    await toggleDisplaySetting(page, "Dimensions");
    assert.deepEqual(
      [await shownTags(page), await visibleAttributes(page, ".instance")],
      [
        ["PC001", "PC003", "PC005"],
        ["PC001", "PC003", ...HOLES],
      ],
    );
    await toggleDisplaySetting(page, "All instance tags");
    await clickRow(page, "PC005");
    await page.locator(".instances input").nth(1).click();
    assert.deepEqual(await visibleAttributes(page, ".instance"), ["PC005.1", "PC005.3", "PC005.4"]);
    await page.getByLabel("Show all its instance tags").uncheck();
    assert.deepEqual(await visibleAttributes(page, ".instance"), []);
    await page.getByLabel("Show all its instance tags").check();
    assert.deepEqual(await visibleAttributes(page, ".instance"), HOLES);
    await toggleDisplaySetting(page, "Only the selection");
    assert.deepEqual(await shownTags(page), ["PC005"]);
    await page.getByLabel("Show this annotation").click();
    assert.deepEqual([await shownTags(page), await visibleAttributes(page, ".instance")], [[], []]);
  }));

test("text reads forwards from every side, and the keyboard turns the part", () =>
  withPage("qif.html", async (page) => {
    await showAll(page);
    const distinctViews = new Set();
    for (const key of [...Array(9).fill("ArrowLeft"), ...Array(9).fill("ArrowUp")]) {
      await page.locator(".viewport").press(key);
      await waitForDraw(page);
      const matrices = await page.$$eval(".annotation:not(.edge-on) .lettering", (elements) =>
        elements.map((element) => element.getScreenCTM()).map(({ a, b, c, d }) => [a, b, c, d]),
      );
      assert.ok(matrices.every(([a, b, c, d]) => a * d > b * c && a > -0.03 * Math.abs(b)));
      distinctViews.add(JSON.stringify(matrices));
    }
    // Edge on, there is no text, so those rotations look alike.
    assert.ok(distinctViews.size > 12);
    assert.deepEqual(await page.locator(".axis text").allTextContents(), ["X", "Y", "Z"]);
  }));

test("a section takes half of the part away, and fit brings the part back", () =>
  withPage("qif.html", async (page) => {
    await press(page, "Top");
    const area = async () =>
      (await coloredPatches(page, "any")).reduce((sum, patch) => sum + patch.area, 0);
    const fullArea = await area();
    await page.locator(".viewport").press("-");
    assert.ok(Math.abs((await area()) / fullArea - 0.64) < 0.02);
    await press(page, "Fit");
    await page.getByText("Section", { exact: true }).click();
    await page.getByLabel("Section", { exact: true }).selectOption("Normal to X");
    assert.ok(Math.abs((await area()) / fullArea - 0.5) < 0.02);
    assert.equal(await page.textContent(".cutting-plane"), "Section normal to X");
  }));

test("a link opens on its instance, whose UUID can be copied; the list can be searched", () =>
  withPage(
    "qif.html",
    async (page) => {
      assert.deepEqual(
        [await highlightedTags(page), await visibleAttributes(page, ".instance")],
        [["PC005"], ["PC005.2"]],
      );
      await press(page, "Copy the Instance UUID");
      const { instances } = JSON.parse(hextag("boc", "qif/flange.hextag.json", "--format", "json"))
        .characteristics[4];
      assert.equal(await page.evaluate(() => navigator.clipboard.readText()), instances[1].uuid);
      await page.getByLabel("Search the characteristics").fill("ø16");
      assert.deepEqual(await visibleAttributes(page, ".rows button"), ["PC004"]);
      await page.getByLabel("Search the characteristics").fill("");
      await page.getByLabel("Filter the characteristics").selectOption("With a criticality");
      assert.deepEqual(await visibleAttributes(page, ".rows button"), ["PC005"]);
      await page.getByLabel("Filter the characteristics").selectOption("All");
      await page.locator('.rows [data-tag="PC005"]').press("ArrowUp");
      assert.deepEqual(await highlightedTags(page), ["PC004"]);
    },
    "#5.2",
  ));

test("a revision's additions and changes are colored", () => {
  hextag(
    "view",
    join(repositoryRoot, "examples/flange-b.stp"),
    "--compare",
    "qif/flange.hextag.json",
    "-o",
    "b.html",
  );
  return withPage("b.html", async (page) => {
    await showAll(page);
    const tagsWith = (highlight) =>
      visibleAttributes(page, `.designator[data-highlight="${highlight}"]`);
    assert.deepEqual(
      [await tagsWith("added"), await tagsWith("changed")],
      [["PC006"], ["PC002", "PC004", "PC005"]],
    );
    assert.ok((await coloredPatches(page, "changed")).length >= 3);
    await press(page, "Bottom");
    assert.equal((await coloredPatches(page, "added")).length, 1);
  });
});

test("faces, tags and rows are colored by the verdicts of the selected serial number", () => {
  const rows = ["serial,tag,value", "1,PC001,0.05", "1,PC002,88.1", "1,PC004.1,16", "2,PC001,0.13"];
  writeFileSync(join(folder, "some.csv"), rows.join("\n"));
  assert.throws(() => hextag("results", "add", "stp/flange.hextag.json", "some.csv"), {
    status: 1,
  });
  hextag("view", "stp/flange.hextag.json", "--serial", "1", "--serial", "2", "-o", "verdicts.html");
  return withPage("verdicts.html", async (page) => {
    await showAll(page);
    const tagsWith = (highlight) =>
      visibleAttributes(page, `.designator[data-highlight="${highlight}"]`);
    assert.deepEqual(
      [await tagsWith("pass"), await tagsWith("open"), await coloredPatches(page, "fail")],
      [["PC001", "PC002"], ["PC003", "PC004", "PC005"], []],
    );
    assert.ok((await coloredPatches(page, "pass")).length > 0);
    assert.match(await page.textContent(".shading"), /Part: incomplete/);
    await page.getByLabel("Color by").selectOption("Serial 2");
    assert.deepEqual(
      [
        await tagsWith("fail"),
        await visibleAttributes(page, ".instance"),
        await visibleAttributes(page, ".rows button:has(.fail)"),
      ],
      [["PC001"], ["PC001"], ["PC001"]],
    );
    await page.mouse.click(
      ...(await coloredPatches(page, "fail")).sort((a, b) => b.area - a.area)[0].point,
    );
    assert.deepEqual(await highlightedTags(page), ["PC001"]);
    await clickRow(page, "PC001");
    assert.equal(await page.textContent(".result"), "0.13");
  });
});

test("Ppk colors the part in three bands, and leaves alone what has no index", () => {
  // Values at -1, -1, 0, 1 and 1 steps from their mean have that step as their standard deviation.
  const fiveValues = (tag, mean, step, lot = "A") =>
    [-1, -1, 0, 1, 1].map(
      (steps, serial) => `${lot}${serial},${lot},${tag},${(mean + steps * step).toFixed(3)}`,
    );
  const rows = [
    fiveValues("PC001", 0.06, 0.025),
    fiveValues("PC002", 88.06, 0.02),
    fiveValues("PC004.1", 16.1, 0.01),
    fiveValues("PC004.2", 16.1, 0),
    fiveValues("PC001", 0.06, 0.01, "B"),
  ];
  writeFileSync(join(folder, "run.csv"), ["serial,lot,tag,value", ...rows.flat()].join("\n"));
  hextag("tag", join(repositoryRoot, "examples/flange.stp"), "--out-dir", "run");
  hextag("results", "add", "run/flange.hextag.json", "run.csv");
  hextag("view", "run/flange.hextag.json", "--ppk", "--lot", "A", "-o", "ppk.html");
  return withPage("ppk.html", async (page) => {
    await showAll(page);
    const tagsWith = (highlight) =>
      visibleAttributes(page, `.designator[data-highlight="${highlight}"]`);
    // 0.06 / 0.075, 0.06 / 0.06 and 0.2 / 0.03.
    assert.deepEqual(
      [await tagsWith("fail"), await tagsWith("open"), await tagsWith("pass")],
      [["PC001"], ["PC002"], ["PC004"]],
    );
    for (const highlight of ["fail", "pass"])
      assert.ok((await coloredPatches(page, highlight)).length > 0, highlight);
    assert.deepEqual(await page.getByLabel("Color by").locator("option").allTextContents(), [
      "Ppk, lot A",
      "No colors",
    ]);
    assert.match(await page.textContent(".shading"), /5 parts, 3 instances with an index/);
    await clickRow(page, "PC001");
    assert.equal(await page.textContent(".result"), "n = 5; Ppk 0.80; fewer than 30 values");
    await clickRow(page, "PC004");
    assert.match(
      await page.locator(".result").nth(1).textContent(),
      /^n = 5; no index: the values do not vary/,
    );
  });
});

test("a file's text never becomes markup, and its marking is on the page and in the PNG", () => {
  const text = '</script><img src=x onerror="alert(1)"><!--';
  const escaped = text.replaceAll("<", "&lt;");
  const model = readFileSync(join(repositoryRoot, "examples/flange.qif"), "utf8")
    .replace("<Name>Flange<", `<Name>${escaped}<`)
    .replace("<Name>Bore<", `<Name>${escaped}<`);
  const marking =
    "<SecurityClassification><SecurityClassificationEnum>COMPANY_CONFIDENTIAL</SecurityClassificationEnum></SecurityClassification>";
  writeFileSync(
    join(folder, "odd.qif"),
    model.replace("</ModelNumber>", `</ModelNumber>${marking}`),
  );
  hextag("tag", "odd.qif");
  hextag("add", "odd.hextag.json", text, "--tag", "PC008");
  hextag("retire", "odd.hextag.json", "PC003");
  hextag("view", "odd.hextag.json");
  return withPage("odd.html", async (page) => {
    await clickRow(page, "PC003");
    assert.deepEqual(
      [await coloredPatches(page, "selected"), await coloredPatches(page, "datum")],
      [[], []],
    );
    await clickRow(page, "PC002");
    for (const text of [
      await page.title(),
      await page.textContent("h1"),
      await page.textContent(".instances"),
    ])
      assert.ok(text.includes(text), text);
    await page.getByRole("tab", { name: "Notes and data" }).click();
    assert.ok((await page.textContent(".notes-panel .prose")).includes(text));
    const summary = await readDefinitions(page, ".notes-panel");
    assert.deepEqual(
      [summary["Last tag"], summary.Missing, await page.locator("img").count()],
      ["PC008", "3 (retired), 6 to 7 (never used)", 0],
    );
    assert.match(await page.textContent(".marking"), /confidential/i);

    const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Save PNG")]);
    const picture = readFileSync(await download.path()).toString("base64");
    const colors = await page.evaluate(async (picture) => {
      const image = await createImageBitmap(
        new Blob([Uint8Array.from(atob(picture), (letter) => letter.charCodeAt(0))]),
      );
      const context2d = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context2d.drawImage(image, 0, 0);
      const within = (top, height) => [
        ...new Set(
          new Uint32Array(context2d.getImageData(0, top, image.width, height).data.buffer),
        ),
      ];
      return [within(0, 56), within(70, image.height - 140)];
    }, picture);
    // The banner with its letters, and below it the selected tag's fill. These are ABGR.
    assert.ok(
      [0xff8ae6fd, 0xff33271d].every((color) => colors[0].includes(color)) &&
        colors[1].includes(0xff7ad3ff),
    );
  });
});

test("a model with no graphics has its callouts drawn, and one with no shape has only its list", async () => {
  const model = readFileSync(join(repositoryRoot, "examples/flange.qif"), "utf8");
  writeFileSync(
    join(folder, "bare.qif"),
    model
      .replace(/<VisualizationSet>.*<\/VisualizationSet>/s, "")
      .replace(/<ViewSet>.*<\/ViewSet>/s, ""),
  );
  hextag("view", "bare.qif");
  await withPage("bare.html", async (page) => {
    await page.getByLabel("Saved view").selectOption("Callouts, top");
    assert.deepEqual(await findTagOverlaps(page), { tags: 4, onAnnotation: [], onPart: [] });
    assert.match(
      await page.textContent('.annotation:has([data-tag="PC004"])'),
      /4X 16 \+0.3\/-0.1/,
    );
    await clickRow(page, "PC001");
    assert.deepEqual(
      [await highlightedTags(page), await page.getByLabel("Saved view").inputValue()],
      [["PC001"], "Callouts, front"],
    );
  });
  hextag("view", "stp/flange.tagged.qif", "-o", "flat.html");
  await withPage("flat.html", async (page) => {
    await clickRow(page, "PC002");
    assert.deepEqual(
      [await visibleAttributes(page, ".rows button"), await page.locator("canvas").count()],
      [ALL_TAGS, 0],
    );
    assert.match(await page.textContent(".instances"), /88 to 88.15 mm/);
  });
});

test("the content security policy allows no requests", () =>
  withPage("qif.html", async (page) => {
    const policy = await page.getAttribute('meta[http-equiv="Content-Security-Policy"]', "content");
    assert.match(policy, /^default-src 'none';/);
    const sources = policy.split(";").flatMap((directive) => directive.trim().split(" ").slice(1));
    assert.deepEqual(
      sources.filter((source) => !/^('none'|'sha256-.*'|data:)$/.test(source)),
      [],
    );
  }));
