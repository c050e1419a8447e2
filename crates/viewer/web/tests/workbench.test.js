// Follows a new user through the workbench, and checks what it shows against the command line.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import {
  visibleAttributes,
  waitForDraw,
  folder,
  hextag,
  withWorkbench,
  coloredPatches,
  repositoryRoot,
} from "./support.js";
import {
  download,
  dropFiles,
  errorCode,
  waitForFrame,
  openTab,
  saveScreenshot,
  activeTab,
  selectOption,
  press,
  previewBody,
  tableRows,
  noticeAfter,
} from "./workbenchSupport.js";

const example = (name) => join(repositoryRoot, "examples", name);
const characteristicsOf = (ledger) =>
  JSON.parse(hextag("boc", ledger, "--format", "json")).characteristics;
const pdfText = (path) => execFileSync("pdftotext", ["-layout", path, "-"], { encoding: "utf8" });
const sidePanel = (page) => activeTab(page).locator(".side-panel");

/** Clicks a point that is given in a frame's own coordinates. */
async function clickIn(pageFrame, [x, y]) {
  const box = await (await pageFrame.frameElement()).boundingBox();
  await pageFrame.page().mouse.click(box.x + x, box.y + y);
}

/** `offset` runs from the label's corner and is in label widths, so zooming does not change it. */
async function tagPosition(pageFrame, tag) {
  await waitForDraw(pageFrame);
  const [box, label] = await Promise.all(
    [`.designator[data-tag="${tag}"]`, `.annotation:has([data-tag="${tag}"]) .backing`].map(
      (selector) => pageFrame.locator(selector).boundingBox(),
    ),
  );
  return { box, offset: [box.x - label.x, box.y - label.y].map((length) => length / label.width) };
}

async function release(page, revision) {
  await press(page, "Release…");
  await sidePanel(page).getByLabel("Revision").fill(revision);
  return noticeAfter(page, () => press(sidePanel(page), "Release"));
}

test("the example: tag, augment, release, revise, plan, results, report and statistics", (context) =>
  withWorkbench("walk", async (page) => {
    const ledger = "walk/flange.hextag.json";
    // Each step builds on the one before, so the first that fails ends the walk.
    const step = (name, body) => body().then(() => context.diagnostic(name));
    let pageFrame;

    await step("a model that is dropped is tagged", async () => {
      await page.getByText("This folder has no parts yet.").waitFor();
      await saveScreenshot(page, "01-empty");
      await dropFiles(page, example("flange.qif"));
      pageFrame = await waitForFrame(page);
      assert.deepEqual(await visibleAttributes(pageFrame, ".rows button"), [
        "PC001",
        "PC002",
        "PC003",
        "PC004",
        "PC005",
      ]);
      assert.deepEqual(
        readdirSync(join(folder, "walk")).filter((name) => name[0] !== "."),
        ["flange.hextag.json", "flange.qif", "flange.tagged.qif"],
      );
      await saveScreenshot(page, "02-tagged");
    });

    await step("the form sets one row, with its symbol previewed", async () => {
      await pageFrame.click('.rows [data-tag="PC005"]');
      await press(page, "Criticality and plan…");
      for (const [label, option] of [
        ["Level", "Critical (CR)"],
        ["Category", "Safety (S)"],
        ["Method", "Coordinate measuring machine (CMM)"],
        ["Sampling", "100% inspection"],
      ])
        await selectOption(sidePanel(page), label, option);
      await sidePanel(page).getByLabel("Requirement ID").fill("REQ-7");
      await sidePanel(page).getByLabel("Link to the source").fill("spec.pdf");
      await sidePanel(page).getByRole("img", { name: "REQ-7 PC005 CR:S CMM:100%" }).waitFor();
      assert.equal(
        await noticeAfter(page, () => press(page, "Apply"), "03-pickers"),
        "Saved PC005.",
      );
      assert.equal(characteristicsOf(ledger)[4].designator, "<REQ-7< <PC005> >CR:S> /CMM:100%/");
      assert.equal(await pageFrame.locator('.designator[data-tag="PC005"] .mbc').count(), 4);
    });

    await step("and many rows, which keep what was not edited", async () => {
      await pageFrame.getByLabel("Select PC003").click();
      await pageFrame.getByLabel("Select PC005").click({ modifiers: ["Shift"] });
      await sidePanel(page).getByText("For PC003, PC004, PC005").waitFor();
      await selectOption(sidePanel(page), "Method", "Coordinate measuring machine (CMM)");
      await selectOption(sidePanel(page), "Sampling", "AQL");
      await selectOption(sidePanel(page), "AQL", "2.5%");
      await noticeAfter(page, () => press(page, "Apply to 3 characteristics"), "04-many");
      const plan = "/CMM:AQL:GII,MD:2.5/";
      assert.deepEqual(
        characteristicsOf(ledger)
          .slice(2)
          .map((row) => row.designator),
        [`<PC003> ${plan}`, `<PC004> ${plan}`, `<REQ-7< <PC005> >CR:S> ${plan}`],
      );
      assert.match(
        await noticeAfter(page, () => press(page, "Undo")),
        /^Undone: .*PC003.* and 2 more/,
      );
      assert.deepEqual(
        characteristicsOf(ledger)
          .slice(3)
          .map((row) => row.designator),
        ["<PC004>", "<REQ-7< <PC005> >CR:S> /CMM:100%/"],
      );
      await pageFrame.getByLabel("Select all listed characteristics").click();
      await pageFrame.getByLabel("Select all listed characteristics").click();
    });

    await step(
      "an edit of a ledger that a command has changed is refused, and can be retried",
      async () => {
        await pageFrame.click('.rows [data-tag="PC002"]');
        await sidePanel(page).getByText("For PC002").waitFor();
        await selectOption(sidePanel(page), "Level", "Major (MJ)");
        hextag("set", ledger, "<PC002> /HAND/");
        await noticeAfter(page, () => press(page, "Apply"), "05-stale");
        assert.equal(await errorCode(page), "workbench/stale-ledger");
        assert.equal(characteristicsOf(ledger)[1].designator, "<PC002> /HAND/");
        await noticeAfter(page, () => press(page, "Apply"));
        assert.equal(characteristicsOf(ledger)[1].designator, "<PC002> >MJ> /HAND/");
        await press(page, "Close the panel");
      },
    );

    await step("a tag that is dragged keeps its place", async () => {
      await selectOption(pageFrame, "Saved view", "Everything");
      await press(pageFrame, "Iso");
      const before = await tagPosition(pageFrame, "PC004");
      const [x, y] = [before.box.x + before.box.width / 2, before.box.y + before.box.height / 2];
      await noticeAfter(
        page,
        async () => {
          await page.mouse.move(x, y);
          await page.mouse.down();
          await page.mouse.move(x - 30, y + 60, { steps: 3 });
          await page.mouse.up();
        },
        "06-moved",
      );
      const moved = await tagPosition(pageFrame, "PC004");
      assert.deepEqual(
        [moved.box.x - before.box.x, moved.box.y - before.box.y].map(Math.round),
        [-30, 60],
      );
      await page.reload();
      pageFrame = await waitForFrame(page);
      await selectOption(pageFrame, "Saved view", "Everything");
      await press(pageFrame, "Iso");
      const reloaded = await tagPosition(pageFrame, "PC004");
      assert.ok(
        reloaded.offset.every((length, index) => Math.abs(length - moved.offset[index]) < 0.02),
        `${reloaded.offset} and ${moved.offset}`,
      );
    });

    await step("a note is attached to the face that is clicked", async () => {
      await pageFrame.click('.rows [data-tag="PC001"]');
      await press(page, "Add a characteristic…");
      await press(pageFrame, "Bottom");
      const [face] = (await coloredPatches(pageFrame, "any")).sort((a, b) => b.area - a.area);
      await clickIn(pageFrame, face.point);
      await sidePanel(page)
        .getByText(/^1 face:/)
        .waitFor();
      await sidePanel(page).getByLabel("Requirement").fill("<b>NO PAINT</b>");
      await saveScreenshot(page, "07-note");
      assert.equal(
        await noticeAfter(page, () => press(page, "Add"), "08-added"),
        "Added PC006, read as note: <b>NO PAINT</b>.",
      );
      // The flange stands on the origin.
      assert.deepEqual(characteristicsOf(ledger)[5].instances[0].features, [
        "plane at (0, 0, 0) mm",
      ]);
    });

    await step("after release, retiring needs a reason, and restoring brings it back", async () => {
      assert.equal(await release(page, "A"), "Released 6 tags at revision A.");
      assert.ok(await page.getByRole("button", { name: "Undo" }).isDisabled());
      await pageFrame.click('.rows [data-tag="PC006"]');
      for (const [verb, state] of [
        ["Retire", "retired"],
        ["Restore", "released"],
      ]) {
        await press(page, `${verb}…`);
        assert.match(
          await noticeAfter(page, () => press(sidePanel(page), verb), `09-${verb}`),
          /In flange.hextag.json/,
        );
        assert.ok(await errorCode(page));
        await sidePanel(page).getByLabel("Reason").fill("ECO 114");
        await noticeAfter(page, () => press(sidePanel(page), verb));
        assert.equal(characteristicsOf(ledger)[5].state, state);
      }
    });

    await step("the check's findings are listed", async () => {
      await openTab(page, "Findings");
      await activeTab(page).getByText("0 errors").waitFor();
      await saveScreenshot(page, "10-findings");
    });

    await step("a plan takes its equipment and rules", async () => {
      await openTab(page, "Plan");
      await previewBody(page).getByText("PC004.4").first().waitFor();
      await sidePanel(page).getByLabel("Add equipment…").setInputFiles(example("equipment.csv"));
      await previewBody(page)
        .getByText(readFileSync(example("equipment.csv"), "utf8").split("\n")[1].split(",")[0])
        .first()
        .waitFor();
      await saveScreenshot(page, "11-plan");
      const { name, path } = await download(page, "QIF");
      assert.equal(name, "flange-plan.qif");
      assert.match(readFileSync(path, "utf8"), /<MeasurementResources>[^]*<Plan>/);
    });

    await step("results are dropped and typed, and judged", async () => {
      await openTab(page, "Results");
      assert.match(
        await noticeAfter(page, () => dropFiles(page, example("flange-results.qif")), "12-results"),
        /^Added 33 measurements/,
      );
      assert.deepEqual(
        (await tableRows(page, "Verdicts")).map((row) => [row[0], row[2], row[4]]),
        [
          ["1002", "fail", "PC004.2"],
          ["1001", "incomplete", ""],
          ["1003", "incomplete", ""],
        ],
      );
      await press(page, "Enter results…");
      await activeTab(page).locator(".detail").getByLabel("Serial number").fill("1001");
      await activeTab(page).locator(".detail").getByLabel("Lot").fill("L20");
      await page.getByLabel("Result of PC006").fill("OK");
      await saveScreenshot(page, "13-typing");
      assert.equal(
        await noticeAfter(page, () => press(page, "Save the results")),
        "Added 1 measurement.",
      );
      assert.deepEqual(
        (await tableRows(page, "Verdicts")).find(([serial]) => serial === "1001").slice(2, 4),
        ["pass", "12"],
      );
      await press(page, "1002");
      await activeTab(page).getByRole("heading", { name: "Serial 1002" }).waitFor();
      await press(page, "Show on the model");
      await pageFrame.waitForSelector('.instance[data-tag="PC004.2"][data-highlight="fail"]');
      await saveScreenshot(page, "14-verdicts");
      await press(page, "Clear colors");
    });

    await step("each report can be downloaded", async () => {
      await openTab(page, "Reports");
      await selectOption(sidePanel(page), "Serial number or lot", "1001, lot L20");
      await sidePanel(page).getByText("Header", { exact: true }).click();
      await sidePanel(page).getByLabel("Report number").fill("FAI-7");
      await sidePanel(page).getByLabel("Work order").click();
      await previewBody(page).getByText("FAI-7").first().waitFor();
      await saveScreenshot(page, "15-report");
      const { name, path } = await download(page, "PDF");
      assert.equal(name, "flange-as9102-1001.pdf");
      assert.match(pdfText(path), /FAI-7[^]*PC005.4[^]*NO PAINT/);
      for (const form of [
        "PPAP dimensional results",
        "Single part data (Y14.45)",
        "Record of assembly",
        "Results matrix (one column per part)",
      ]) {
        await selectOption(sidePanel(page), "Form", form);
        assert.equal(
          readFileSync((await download(page, "Excel")).path, "latin1").slice(0, 2),
          "PK",
        );
        assert.match(readFileSync((await download(page, "HTML")).path, "utf8"), /PC004.2/);
      }
      const otherDownloads = {
        "Characteristics (CSV)": /CR:S/,
        "Tagged model (QIF)": /NO PAINT/,
        "3D page to share (HTML)": /"places":\[\{/,
        "All measurements (CSV)": /1003/,
        "All measurements (QIF)": /<Results>/,
      };
      for (const [label, content] of Object.entries(otherDownloads))
        assert.match(readFileSync((await download(page, label)).path, "utf8"), content);
    });

    await step("statistics have their charts", async () => {
      await openTab(page, "Results");
      assert.match(
        await noticeAfter(page, () => dropFiles(page, example("flange-production.csv"))),
        /^Added 550 measurements/,
      );
      await openTab(page, "Statistics");
      await previewBody(page)
        .getByText("I-MR chart of PC004.3")
        .first()
        .waitFor({ state: "attached" });
      await saveScreenshot(page, "16-statistics");
      assert.match(pdfText((await download(page, "PDF")).path), /Ppk[^]*PC004.4/);
    });

    await step("a revision stands beside the old one, and keeps the tags", async () => {
      const before = characteristicsOf(ledger);
      await page.getByRole("link", { name: "Parts" }).click();
      assert.deepEqual(
        (await tableRows(page, "Parts")).map((row) => row.slice(0, 3)),
        [["1A3456, Flange, revision A", "6", "changed since release"]],
      );
      await dropFiles(page, example("flange-b.stp"));
      await page.getByRole("alertdialog").waitFor();
      await saveScreenshot(page, "17-question");
      await press(page, "Compare it as a revision");
      const outcomes = (await tableRows(page, "Changes")).map((row) => row.slice(0, 2).join(" "));
      assert.deepEqual(outcomes, [
        "PC002 changed",
        "PC004 changed",
        "PC005 changed",
        "PC007 added",
        "PC001 unchanged",
        "PC003 unchanged",
        "PC006 unchanged",
      ]);
      await press(activeTab(page), "PC004");
      const sides = [
        await waitForFrame(page, "The old revision"),
        await waitForFrame(page, "The new revision"),
      ];
      assert.deepEqual(
        await Promise.all(sides.map((pageFrame) => visibleAttributes(pageFrame, ".instance"))),
        [
          ["PC004.1", "PC004.2", "PC004.3", "PC004.4"],
          ["PC004.1", "PC004.2", "PC004.4"],
        ],
      );
      await saveScreenshot(page, "18-revision");
      assert.deepEqual(characteristicsOf(ledger), before);
      assert.match(
        await noticeAfter(page, () => press(page, "Accept the revision"), "19-revised"),
        /revision B/,
      );
      assert.equal(
        (await download(page, "Download the list of changes and what to measure again", page)).name,
        "flange-changes.xlsx",
      );
      assert.deepEqual(
        characteristicsOf(ledger)
          .slice(0, 6)
          .map((row) => row.uuid),
        before.map((row) => row.uuid),
      );
      await openTab(page, "History");
      assert.match((await tableRows(page, "History"))[0].join(" "), /example .*flange-b.stp/);
      await saveScreenshot(page, "20-history");
    });
  }));

test("undecided tags are matched by clicking, and unread annotations are added or dismissed", () =>
  withWorkbench("undecided", async (page) => {
    const flatness = (id, size) => [
      `<FlatnessCharacteristicDefinition id="${id}"><ToleranceValue>${size}</ToleranceValue></FlatnessCharacteristicDefinition>`,
      `<FlatnessCharacteristicNominal id="${id + 1}"><CharacteristicDefinitionId>${id}</CharacteristicDefinitionId><FeatureNominalIds n="1"><Id>61</Id></FeatureNominalIds></FlatnessCharacteristicNominal>`,
    ];
    const flatnesses = [
      flatness(81, "0.1"),
      flatness(9001, "0.2"),
      flatness(9003, "x"),
      flatness(9005, "y"),
    ];
    const model = readFileSync(example("flange.qif"), "utf8")
      .replace(
        /<FlatnessCharacteristicDefinition [^]*?<\/FlatnessCharacteristicDefinition>/,
        flatnesses.map(([definition]) => definition).join(""),
      )
      .replace(
        "</FlatnessCharacteristicNominal>",
        (end) =>
          end +
          flatnesses
            .slice(1)
            .map(([, nominal]) => nominal)
            .join(""),
      );
    writeFileSync(join(folder, "flange.qif"), model);
    await dropFiles(page, example("flange.qif"));
    await waitForFrame(page);
    await dropFiles(page, join(folder, "flange.qif"));
    assert.deepEqual((await tableRows(page, "Changes"))[0].slice(0, 2), ["PC001", "undecided"]);
    assert.ok(await page.getByRole("button", { name: "Accept the revision" }).isDisabled());
    await press(page, "Show 9002 for PC001");
    assert.deepEqual(
      await visibleAttributes(
        await waitForFrame(page, "The new revision"),
        '.annotation[data-highlight="selected"]',
        "data-id",
      ),
      ["9002"],
    );
    await saveScreenshot(page, "21-undecided");
    await press(page, "Match PC001 to 101");
    await press(page, "Undo the choice for PC001");
    await press(page, "Match PC001 to 9002");
    await noticeAfter(page, () => press(page, "Accept the revision"));
    const requirements = () =>
      characteristicsOf("undecided/flange.hextag.json").map((row) => row.requirement);
    assert.deepEqual([requirements()[0], requirements()[5]], ["⏥ | 0.2", "⏥ | 0.1"]);

    await press(page, "Release…");
    assert.ok(await sidePanel(page).getByRole("button", { name: "Release" }).isDisabled());
    await press(page, "Show them");
    await page.getByLabel("Select 9004").check();
    await saveScreenshot(page, "22-unread");
    await press(page, "Add as a characteristic…");
    await sidePanel(page).getByLabel("Requirement").fill("⏥ | 0.3");
    assert.match(
      await noticeAfter(page, () => press(page, "Add")),
      /^Added PC007, read as flatness/,
    );
    await page.getByLabel("Select all", { exact: true }).check();
    await sidePanel(page).getByLabel("Reason for dismissing").fill("A draft that was left in");
    assert.equal(await noticeAfter(page, () => press(page, "Dismiss")), "Dismissed 1 annotation.");
    assert.match(await release(page, "B"), /^Released 7 tags/);
  }));

test("form input applies only to what it was entered for, and is not lost without asking", () =>
  withWorkbench("forms", async (page) => {
    const ledger = "forms/flange.hextag.json";
    hextag("tag", example("flange.qif"), "--out-dir", "forms");
    hextag("set", ledger, "<PC001> >CR:S>");
    // The ledger's model is outside the folder until a copy is dropped in.
    await dropFiles(page, example("flange.qif"));
    const pageFrame = await waitForFrame(page);
    await pageFrame.click('.rows [data-tag="PC002"]');
    await press(page, "Criticality and plan…");
    await sidePanel(page).getByLabel("Caveat").fill("4");
    assert.match(await noticeAfter(page, () => press(page, "Apply")), /A caveat needs a level/);
    await selectOption(sidePanel(page), "Level", "Major (MJ)");
    assert.match(
      await noticeAfter(page, () => pageFrame.click('.rows [data-tag="PC001"]')),
      /changes to PC002 were not applied/,
    );
    await sidePanel(page).getByRole("img", { name: "PC001 CR:S" }).waitFor();
    await selectOption(sidePanel(page), "Method", "Handheld tool (HAND)");
    hextag("set", ledger, "<PC001> >CR:S> /F:CMM/");
    await noticeAfter(page, () => press(page, "Apply"));
    await sidePanel(page).getByText("PC001 was changed to /F:CMM/ while").waitFor();
    await saveScreenshot(page, "25-overtaken");
    page.once("dialog", (dialog) => dialog.dismiss());
    await page.getByRole("link", { name: "Parts" }).click();
    await noticeAfter(page, () => press(page, "Apply"));
    assert.deepEqual(
      characteristicsOf(ledger)
        .slice(0, 2)
        .map((row) => row.designator),
      ["<PC001> >CR:S> /HAND/", "<PC002>"],
    );

    await press(page, "Add a characteristic…");
    await clickIn(pageFrame, (await coloredPatches(pageFrame, "any"))[0].point);
    await sidePanel(page)
      .getByText(/^1 face:/)
      .waitFor();
    await dropFiles(page, example("flange-b.stp"));
    await noticeAfter(page, () => press(page, "Accept the revision"));
    await sidePanel(page).getByText("No faces are selected.").waitFor();

    writeFileSync(join(folder, "inches.csv"), "Serial,Tag,Value\n1,PC001,0.004\n1,Bore size,3.466");
    writeFileSync(join(folder, "plain.csv"), "Serial,Tag,Value\n2,PC001,0.1");
    await openTab(page, "Results");
    await activeTab(page).getByText("Import settings").click();
    await selectOption(activeTab(page), "Unit", "Inches");
    for (const name of ["inches.csv", "plain.csv"])
      await noticeAfter(page, () => dropFiles(page, join(folder, name)));
    await page.getByLabel("Tag for Bore size").fill("PC002");
    await saveScreenshot(page, "26-unmatched");
    await noticeAfter(page, () => press(page, "Match"));
    assert.deepEqual(
      (await tableRows(page, "Verdicts")).map((row) => row.slice(0, 5).join(" ")),
      ["1  incomplete 2 ", "2  incomplete 1 "],
    );
    await noticeAfter(page, () => press(page, "Remove results/plain.csv"));
    assert.equal((await tableRows(page, "Verdicts")).length, 1);
  }));

test("an assembly lists its parts' changes, and is released with them", () =>
  withWorkbench("assembly", async (page) => {
    const writePump = (name, flange, definition) => {
      const records = `#9500=PRODUCT('PUMP','Pump','',());#9501=PRODUCT_DEFINITION_FORMATION('A','',#9500);#9502=PRODUCT_DEFINITION('','',#9501,$);
        #9503=PRODUCT_DEFINITION_SHAPE('','',#9502);${[9530, 9531].map((id) => `#${id}=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#9502,${definition},$);`).join("")}\n`;
      writeFileSync(
        join(folder, name),
        readFileSync(example(flange), "utf8").replace(/ENDSEC;\s*END-ISO/, (end) => records + end),
      );
      return join(folder, name);
    };
    await dropFiles(page, writePump("pump.stp", "flange.stp", "#8"));
    await (await waitForFrame(page)).click('.rows [data-tag="1A3456; PC002"]');
    await page.getByRole("link", { name: "Open part 1A3456" }).click();
    await page.getByRole("heading", { name: "Flange" }).waitFor();
    await (await waitForFrame(page)).click('.rows [data-tag="PC002"]');
    await press(page, "Criticality and plan…");
    for (const level of ["Major (MJ)", "Minor (MN)"]) {
      await selectOption(sidePanel(page), "Level", level);
      await noticeAfter(page, () => press(page, "Apply"));
    }
    await noticeAfter(page, () =>
      page.getByRole("button", { name: "Undo" }).dblclick({ delay: 200 }),
    );
    await page.goBack();
    await page.getByRole("heading", { name: "Pump" }).waitFor();
    assert.match(await release(page, "A"), /^Released 5 tags/);
    assert.equal(
      characteristicsOf("assembly/pump.1A3456.tagged.qif")[1].designator,
      "<PC002> >MJ>",
    );
    await dropFiles(page, writePump("pump-b.stp", "flange-b.stp", "#2008"));
    const [first] = await tableRows(page, "Changes");
    assert.deepEqual(first.slice(0, 4), ["1A3456; PC002", "changed", "⌀88 +0.15/0", "⌀88 +0.1/0"]);
    await activeTab(page).getByText("cannot be undone").waitFor();
    await press(activeTab(page), "1A3456; PC004");
    await saveScreenshot(page, "27-assembly");
    await noticeAfter(page, () => press(page, "Accept the revision"));
    assert.ok(await page.getByRole("button", { name: "Undo" }).isDisabled());
  }));

test("a note is attached to a face later, a table is imported, and fields are checked", () =>
  withWorkbench("panels", async (page) => {
    const ledger = "panels/flange.hextag.json";
    await dropFiles(page, example("flange.qif"));
    const pageFrame = await waitForFrame(page);
    await press(page, "Add a characteristic…");
    await press(sidePanel(page), "⌀");
    await page.keyboard.type("5 ±0.1");
    assert.match(
      await noticeAfter(page, () => press(page, "Add")),
      /^Added PC006, read as diameter/,
    );

    await press(page, "Attach to faces…");
    await press(pageFrame, "Bottom");
    const [face] = (await coloredPatches(pageFrame, "any")).sort((a, b) => b.area - a.area);
    await clickIn(pageFrame, face.point);
    await sidePanel(page)
      .getByText(/^1 face:/)
      .waitFor();
    await saveScreenshot(page, "28-attach");
    await noticeAfter(page, () => press(sidePanel(page), "Attach"));
    assert.deepEqual(characteristicsOf(ledger)[5].instances[0].features, ["plane at (0, 0, 0) mm"]);

    writeFileSync(join(folder, "balloons.csv"), "Balloon,Requirement\n20,DEBURR");
    await press(page, "Import…");
    await saveScreenshot(page, "29-import");
    await noticeAfter(page, () => dropFiles(page, join(folder, "balloons.csv")));
    assert.equal(characteristicsOf(ledger)[6].requirement, "DEBURR");

    writeFileSync(join(folder, "bands.csv"), "Balloon,Nominal,Band\n21,12,0.2");
    await press(page, "Import…");
    await dropFiles(page, join(folder, "bands.csv"));
    await sidePanel(page).getByLabel("Role of Band").waitFor();
    await saveScreenshot(page, "29-import-columns");
    await sidePanel(page).getByLabel("Role of Band").selectOption("plus-minus-tolerance");
    await noticeAfter(page, () => press(sidePanel(page), "Import with these roles"));
    assert.equal(characteristicsOf(ledger)[7].requirement, "12 ±0.2");

    writeFileSync(join(folder, "cmm.csv"), "Serial,Tag,CMM,Work order\n7,21,12.1,481516");
    await openTab(page, "Results");
    await activeTab(page).getByText("Drop results files here").waitFor();
    await dropFiles(page, join(folder, "cmm.csv"));
    await activeTab(page).getByLabel("Role of CMM").waitFor();
    await saveScreenshot(page, "29-results-columns");
    await activeTab(page).getByLabel("Role of CMM").selectOption("value");
    await noticeAfter(page, () => press(activeTab(page), "Import with these roles"));
    await activeTab(page).getByRole("cell", { name: "12.1" }).first().waitFor();
    await saveScreenshot(page, "29-results-settled");

    await openTab(page, "Plan");
    await sidePanel(page).getByLabel("Lot size").fill("0");
    await page.keyboard.press("Tab");
    await activeTab(page).getByText("“Lot size” must be a whole number, 1 or more.").waitFor();
    await openTab(page, "Revision");
    await activeTab(page).getByText("Drop a new revision here").waitFor();
    await saveScreenshot(page, "29-revision-start");
  }));

test("a file that cannot be read says why and where", () =>
  withWorkbench("bad", async (page) => {
    writeFileSync(join(folder, "part.stl"), "solid part");
    assert.match(
      await noticeAfter(
        page,
        () => page.getByLabel("Choose files").setInputFiles(join(folder, "part.stl")),
        "23-error",
      ),
      /In part.stl, line 1/,
    );
    assert.equal(await errorCode(page), "file/unsupported-format");
  }));

test("an error's button leads to the field that resolves it", () =>
  withWorkbench("buttons", async (page) => {
    await dropFiles(page, example("flange.qif"));
    await waitForFrame(page);
    await openTab(page, "Results");
    writeFileSync(join(folder, "one.csv"), "Serial,Tag,Value\n1,PC001,0.1");
    await activeTab(page).getByText("Import settings").click();
    await activeTab(page).getByLabel("Serial number").fill("2");
    await noticeAfter(page, () => dropFiles(page, join(folder, "one.csv")), "36-button");
    assert.equal(await errorCode(page), "results/serial-conflict");
    await activeTab(page).getByText("Import settings").click();
    await press(page, "Set the serial number");
    await activeTab(page).locator('[data-control="serialField"] input:focus').waitFor();
  }));

test("a long list renders only the visible rows, but searches and selects all of them", () =>
  withWorkbench("long", async (page) => {
    writeFileSync(
      join(folder, "long.csv"),
      [
        "Balloon,Requirement",
        ...Array.from({ length: 1000 }, (_, index) => `${index + 1},${index + 1}.5 ±0.1`),
      ].join("\n"),
    );
    await dropFiles(page, join(folder, "long.csv"));
    const pageFrame = await waitForFrame(page);
    const renderedTags = () =>
      pageFrame.$$eval(".rows button", (elements) =>
        elements.map((element) => Number(element.dataset.tag)),
      );
    for (const [top, middle] of [
      [15_000, 510],
      [14_900, 500],
      [1e6, 1000],
    ]) {
      await pageFrame.$eval(".rows", (list, top) => (list.scrollTop = top), top);
      await waitForDraw(pageFrame);
      const tags = await renderedTags();
      assert.ok(
        tags.length < 50 &&
          tags.includes(middle) &&
          tags.every((tag, index) => tag === tags[0] + index),
        String(tags),
      );
    }
    await pageFrame.getByLabel("Search the characteristics").fill("99.5");
    assert.deepEqual(await renderedTags(), [99, 199, 299, 399, 499, 599, 699, 799, 899, 999]);
    await pageFrame.getByLabel("Search the characteristics").fill("");
    await pageFrame.getByLabel("Select all listed characteristics").check();
    await press(page, "Criticality and plan…");
    await selectOption(sidePanel(page), "Level", "Minor (MN)");
    assert.equal(
      await noticeAfter(page, () => press(page, "Apply to 1000 characteristics"), "24-long"),
      "Saved 1,000 characteristics.",
    );
    assert.equal(hextag("boc", "long/long.hextag.json").match(/>MN>/g).length, 1000);
  }));

test("a NIST part: tag, augment, release, revise, plan, results, report and statistics", () =>
  withWorkbench("nist", async (page) => {
    assert.ok(process.env.HEXTAG_CORPUS, "HEXTAG_CORPUS must name the corpus");
    const findCtc01 = (subfolder) =>
      join(
        process.env.HEXTAG_CORPUS,
        subfolder,
        readdirSync(join(process.env.HEXTAG_CORPUS, subfolder)).find((name) =>
          /ctc_01.*ap242.*\.(qif|stp)$/.test(name),
        ),
      );
    await dropFiles(page, findCtc01("qif/3.0/NISTmodels"));
    const pageFrame = await waitForFrame(page);
    const ledger = `nist/${readdirSync(join(folder, "nist")).find((name) => name.endsWith(".hextag.json"))}`;
    await selectOption(pageFrame, "Filter the characteristics", "Geometric tolerances");
    await pageFrame.getByLabel("Select all listed characteristics").check();
    await press(page, "Criticality and plan…");
    await selectOption(sidePanel(page), "Level", "Key (KY)");
    // NIST's drawing of this case has six frames.
    await noticeAfter(page, () => press(page, "Apply to 6 characteristics"), "30-nist");
    const keyUuids = () =>
      characteristicsOf(ledger)
        .filter((row) => row.designator.includes(">KY>") && row.state !== "retired")
        .map((row) => row.uuid);
    const before = keyUuids();
    await openTab(page, "Findings");
    await activeTab(page)
      .getByText(/\d+ errors?, /)
      .waitFor();
    await saveScreenshot(page, "31-nist-findings");
    await openTab(page, "Characteristics");
    if (await page.getByRole("button", { name: /^Annotations not read/ }).count()) {
      await page.getByRole("button", { name: /^Annotations not read/ }).click();
      await page.getByLabel("Select all", { exact: true }).check();
      await sidePanel(page).getByLabel("Reason for dismissing").fill("Not on the drawing");
      await noticeAfter(page, () => press(page, "Dismiss"));
    }
    assert.match(await release(page, "A"), /^Released/);

    await dropFiles(page, findCtc01("step/nist"));
    await tableRows(page, "Changes");
    await saveScreenshot(page, "32-nist-revision");
    const retireUndecided = page.getByRole("button", { name: "Retire all undecided" });
    if (await retireUndecided.count()) await retireUndecided.click();
    await noticeAfter(page, () => press(page, "Accept the revision"));
    assert.deepEqual([before.length, keyUuids()], [6, before]);

    const flatness = characteristicsOf(ledger).find((row) => row.kind === "flatness");
    await openTab(page, "Plan");
    await previewBody(page).getByText(flatness.tag).first().waitFor();
    await saveScreenshot(page, "33-nist-plan");
    await openTab(page, "Results");
    await press(page, "Enter results…");
    // The drawing allows 0.2.
    await activeTab(page).locator(".detail").getByLabel("Serial number").fill("N1");
    await page.getByLabel(`Result of ${flatness.tag}`, { exact: true }).fill("0.21");
    await noticeAfter(page, () => press(page, "Save the results"), "34-nist-results");
    assert.deepEqual((await tableRows(page, "Verdicts"))[0].slice(0, 5), [
      "N1",
      "",
      "fail",
      "0",
      flatness.tag,
    ]);
    await press(page, "Report…");
    await activeTab(page).locator('[data-code="report/part-failed"]').waitFor();
    assert.match(pdfText((await download(page, "PDF")).path), new RegExp(`${flatness.tag}.*0.21`));
    await openTab(page, "Statistics");
    await previewBody(page).getByText(flatness.tag).first().waitFor();
    await saveScreenshot(page, "35-nist-statistics");
  }));

test("a value that its file fails is overruled with a reason, which Undo and Redo take", () =>
  withWorkbench("overrule", async (page) => {
    await page.getByText("This folder has no parts yet.").waitFor();
    await dropFiles(page, example("flange.qif"));
    await waitForFrame(page);
    await openTab(page, "Results");
    const path = join(folder, "held.csv");
    writeFileSync(path, "serial,tag,value,status\n1,PC002,88.05,NOK\n1,Air,20.1,\n");
    await noticeAfter(page, () => dropFiles(page, path));
    await page.getByLabel("Reason for overruling").fill("old limits");
    await noticeAfter(page, () => press(page, "Overrule PC002"), "overrule");
    assert.match(await noticeAfter(page, () => press(page, "Undo")), /^Undone: overruled/);
    await noticeAfter(page, () => press(page, "Redo"));
    assert.deepEqual((await tableRows(page, "Overrules"))[0].slice(0, 2), ["PC002", "old limits"]);
  }));

test("a value that lacks its size is tied to one from the results, and is judged again", () =>
  withWorkbench("tie", async (page) => {
    await page.getByText("This folder has no parts yet.").waitFor();
    await dropFiles(page, example("flange.qif"));
    await waitForFrame(page);
    const ledger = "tie/flange.hextag.json";
    hextag("add", ledger, "⌀6 +0.3/0");
    hextag("add", ledger, "⌖ ⌀0.1 Ⓜ A B");
    writeFileSync(join(folder, "tie.csv"), "serial,tag,value\n1,PC006,6.2\n1,PC007,0.25\n");
    hextag("results", "add", ledger, "tie.csv");
    await page.reload();
    await openTab(page, "Results");
    await (
      await page.getByRole("table", { name: "Verdicts", exact: true })
    )
      .getByText("1", { exact: true })
      .first()
      .click();
    await saveScreenshot(page, "value-without-size");
    await press(page, "Tie PC007 to a size");
    await selectOption(sidePanel(page), "Size", "PC006: ⌀6 +0.3/0");
    await selectOption(sidePanel(page), "Feature", "Internal (a hole or slot)");
    await sidePanel(page).getByLabel("Reason").fill("the same hole");
    await saveScreenshot(page, "size-panel");
    assert.match(
      await noticeAfter(page, () => press(sidePanel(page), "Tie"), "tied"),
      /^Tied PC007/,
    );
    await openTab(page, "Results");
    const rows = page.getByRole("table", { name: "Measurements", exact: true }).getByRole("row");
    await rows.filter({ hasText: "PC007" }).getByText("pass", { exact: true }).waitFor();
  }));

test("general tolerances are previewed before they are saved", () =>
  withWorkbench("tolerances", async (page) => {
    await page.getByText("This folder has no parts yet.").waitFor();
    await dropFiles(page, example("flange.qif"));
    await waitForFrame(page);
    await press(page, "Add a characteristic…");
    await activeTab(page).locator("textarea").fill("26");
    await noticeAfter(page, () => activeTab(page).locator("button.primary").click());
    await press(page, "General tolerances…");
    await page.getByLabel("New general tolerances").fill("ISO 2768-mK");
    await press(page, "Preview");
    const [[, requirement, limits]] = await tableRows(page, "Rows that change");
    assert.equal(requirement, "26");
    assert.match(limits, /25\.8 to 26\.2 mm.*ISO 2768-m.*no limits/s);
    await saveScreenshot(page, "tolerances-preview");
    await noticeAfter(page, () => press(page, "Save the tolerances"));
    await page.getByText("Set by hand: ISO 2768-mK").waitFor();
    await saveScreenshot(page, "tolerances-saved");
  }));
