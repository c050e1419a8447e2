// A new user's way through the workbench. What the pages claim is checked with the command line.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { attributes, drawn, folder, hextag, onWorkbench, patches, root } from "./support.js";
import { download, drop, frame, goTo, keep, open, pick, press, preview, rowsOf, told } from "./workbench-support.js";

const example = (name) => join(root, "examples", name);
const billOf = (ledger) => JSON.parse(hextag("boc", ledger, "--format", "json")).characteristics;
const pdfText = (path) => execFileSync("pdftotext", ["-layout", path, "-"], { encoding: "utf8" });
const side = (page) => open(page).locator(".side");

/** Clicks a point that is given in a frame's own coordinates. */
async function clickIn(own, [x, y]) {
  const box = await (await own.frameElement()).boundingBox();
  await own.page().mouse.click(box.x + x, box.y + y);
}

/** From its label's corner, in label widths, which no zoom changes. */
async function placeOf(own, tag) {
  await drawn(own);
  const [box, label] = await Promise.all([`.designator[data-tag="${tag}"]`, `.annotation:has([data-tag="${tag}"]) .backing`].map((selector) => own.locator(selector).boundingBox()));
  return { box, offset: [box.x - label.x, box.y - label.y].map((length) => length / label.width) };
}

async function release(page, revision) {
  await press(page, "Release…");
  await side(page).getByLabel("Revision").fill(revision);
  return told(page, () => press(side(page), "Release"));
}

test("the example: tag, augment, release, revise, plan, results, report and statistics", (t) =>
  onWorkbench("walk", async (page) => {
    const ledger = "walk/flange.hextag.json";
    // Each step builds on the one before, so the first that fails ends the walk.
    const step = (name, body) => body().then(() => t.diagnostic(name));
    let bill;

    await step("a model that is dropped is tagged", async () => {
      await page.getByText("This folder has no part yet.").waitFor();
      await keep(page, "01-empty");
      await drop(page, example("flange.qif"));
      bill = await frame(page);
      assert.deepEqual(await attributes(bill, ".rows button"), ["PC001", "PC002", "PC003", "PC004", "PC005"]);
      assert.deepEqual(readdirSync(join(folder, "walk")).filter((name) => name[0] !== "."), ["flange.hextag.json", "flange.qif", "flange.tagged.qif"]);
      await keep(page, "02-tagged");
    });

    await step("pickers set one row, with its symbol previewed", async () => {
      await bill.click('.rows [data-tag="PC005"]');
      await press(page, "Criticality and plan…");
      for (const [label, option] of [["Level", "Critical (CR)"], ["Category", "Safety (S)"], ["Method", "Coordinate measuring machine (CMM)"], ["Sampling", "Every part"]]) await pick(side(page), label, option);
      await side(page).getByLabel("Requirement", { exact: true }).fill("REQ-7");
      await side(page).getByLabel("Where it is found").fill("spec.pdf");
      await side(page).getByRole("img", { name: "REQ-7 PC005 CR:S CMM:100%" }).waitFor();
      assert.equal(await told(page, () => press(page, "Apply"), "03-pickers"), "PC005 is saved.");
      assert.equal(billOf(ledger)[4].designator, "<REQ-7< <PC005> >CR:S> /CMM:100%/");
      assert.equal(await bill.locator('.designator[data-tag="PC005"] .mbc').count(), 4);
    });

    await step("and many rows, which keep what is not picked", async () => {
      await bill.getByLabel("Tick PC003").click();
      await bill.getByLabel("Tick PC005").click({ modifiers: ["Shift"] });
      await side(page).getByText("For PC003, PC004, PC005").waitFor();
      await pick(side(page), "Method", "Coordinate measuring machine (CMM)");
      await pick(side(page), "Sampling", "AQL");
      await pick(side(page), "AQL", "2.5%");
      await told(page, () => press(page, "Apply to 3 rows"), "04-many");
      const plan = "/CMM:AQL:GII,MD:2.5/";
      assert.deepEqual(billOf(ledger).slice(2).map((row) => row.designator), [`<PC003> ${plan}`, `<PC004> ${plan}`, `<REQ-7< <PC005> >CR:S> ${plan}`]);
      assert.match(await told(page, () => press(page, "Undo")), /^Undid: set <PC003>.* and 2 more/);
      assert.deepEqual(billOf(ledger).slice(3).map((row) => row.designator), ["<PC004>", "<REQ-7< <PC005> >CR:S> /CMM:100%/"]);
      await bill.getByLabel("Tick all that are listed").click();
      await bill.getByLabel("Tick all that are listed").click();
    });

    await step("an edit that the command line has overtaken is refused, and can be made again", async () => {
      await bill.click('.rows [data-tag="PC002"]');
      await side(page).getByText("For PC002").waitFor();
      await pick(side(page), "Level", "Major (MJ)");
      hextag("set", ledger, "<PC002> /HAND/");
      assert.match(await told(page, () => press(page, "Apply"), "05-stale"), /changed elsewhere, so this was not saved/);
      assert.equal(billOf(ledger)[1].designator, "<PC002> /HAND/");
      await told(page, () => press(page, "Apply"));
      assert.equal(billOf(ledger)[1].designator, "<PC002> >MJ> /HAND/");
      await press(page, "Close the panel");
    });

    await step("a tag that is dragged keeps its place", async () => {
      await pick(bill, "Saved view", "Everything");
      await press(bill, "Iso");
      const before = await placeOf(bill, "PC004");
      const [x, y] = [before.box.x + before.box.width / 2, before.box.y + before.box.height / 2];
      await told(page, async () => {
        await page.mouse.move(x, y);
        await page.mouse.down();
        await page.mouse.move(x - 30, y + 60, { steps: 3 });
        await page.mouse.up();
      }, "06-moved");
      const moved = await placeOf(bill, "PC004");
      assert.deepEqual([moved.box.x - before.box.x, moved.box.y - before.box.y].map(Math.round), [-30, 60]);
      await page.reload();
      bill = await frame(page);
      await pick(bill, "Saved view", "Everything");
      await press(bill, "Iso");
      const kept = await placeOf(bill, "PC004");
      assert.ok(kept.offset.every((length, at) => Math.abs(length - moved.offset[at]) < 0.02), `${kept.offset} and ${moved.offset}`);
    });

    await step("a note is attached to the face that is clicked", async () => {
      await bill.click('.rows [data-tag="PC001"]');
      await press(page, "Add a requirement…");
      await press(bill, "Bottom");
      const [face] = (await patches(bill, "any")).sort((a, b) => b.area - a.area);
      await clickIn(bill, face.point);
      await side(page).getByText(/^1 face:/).waitFor();
      await side(page).getByLabel("Requirement").fill("<b>NO PAINT</b>");
      await keep(page, "07-note");
      assert.equal(await told(page, () => press(page, "Add"), "08-added"), "Added PC006, read as note: <b>NO PAINT</b>.");
      // The flange stands on the origin.
      assert.deepEqual(billOf(ledger)[5].instances[0].features, ["plane at (0, 0, 0) mm"]);
    });

    await step("after release, retiring needs a reason, and restoring brings it back", async () => {
      assert.equal(await release(page, "A"), "Released 6 tags at revision A.");
      assert.ok(await page.getByRole("button", { name: "Undo" }).isDisabled());
      await bill.click('.rows [data-tag="PC006"]');
      for (const [verb, state] of [["Retire", "retired"], ["Restore", "released"]]) {
        await press(page, `${verb}…`);
        assert.match(await told(page, () => press(side(page), verb), `09-${verb}`), /needs a reason.\s+In flange.hextag.json\s+Fill in the reason/);
        await side(page).getByLabel("Reason").fill("ECO 114");
        await told(page, () => press(side(page), verb));
        assert.equal(billOf(ledger)[5].state, state);
      }
    });

    await step("the check's findings are listed", async () => {
      await goTo(page, "Findings");
      await open(page).getByText("0 errors").waitFor();
      await keep(page, "10-findings");
    });

    await step("a plan takes its equipment and rules", async () => {
      await goTo(page, "Plan");
      await preview(page).getByText("PC004.4").first().waitFor();
      await side(page).getByLabel("Add equipment…").setInputFiles(example("equipment.csv"));
      await preview(page).getByText(readFileSync(example("equipment.csv"), "utf8").split("\n")[1].split(",")[0]).first().waitFor();
      await keep(page, "11-plan");
      const [name, path] = await download(page, "QIF");
      assert.equal(name, "flange-plan.qif");
      assert.match(readFileSync(path, "utf8"), /<MeasurementResources>[^]*<Plan>/);
    });

    await step("results are dropped and typed, and judged", async () => {
      await goTo(page, "Results");
      assert.match(await told(page, () => drop(page, example("flange-results.qif")), "12-results"), /^Added 33 measurements/);
      assert.deepEqual((await rowsOf(page, "Verdicts")).map((row) => [row[0], row[2], row[4]]), [["1002", "fail", "PC004.2"], ["1001", "incomplete", ""], ["1003", "incomplete", ""]]);
      await press(page, "Type results…");
      await open(page).locator(".detail").getByLabel("Serial number").fill("1001");
      await open(page).locator(".detail").getByLabel("Lot").fill("L20");
      await page.getByLabel("Result of PC006").fill("OK");
      await keep(page, "13-typing");
      assert.equal(await told(page, () => press(page, "Save the results")), "Added 1 measurement.");
      assert.deepEqual((await rowsOf(page, "Verdicts")).find(([serial]) => serial === "1001").slice(2, 4), ["pass", "12"]);
      await press(page, "1002");
      await open(page).getByRole("heading", { name: "Serial 1002" }).waitFor();
      await press(page, "Show on the part");
      await bill.waitForSelector('.instance[data-tag="PC004.2"][data-tone="fail"]');
      await keep(page, "14-verdicts");
      await press(page, "Remove the colours");
    });

    await step("each report can be downloaded", async () => {
      await goTo(page, "Reports");
      await pick(side(page), "For", "1001, lot L20");
      await side(page).getByText("Header", { exact: true }).click();
      await side(page).getByLabel("Report number").fill("FAI-7");
      await side(page).getByLabel("Work order").click();
      await preview(page).getByText("FAI-7").first().waitFor();
      await keep(page, "15-report");
      const [name, path] = await download(page, "PDF");
      assert.equal(name, "flange-as9102-1001.pdf");
      assert.match(pdfText(path), /FAI-7[^]*PC005.4[^]*NO PAINT/);
      for (const form of ["PPAP dimensional results", "Single part data (Y14.45)", "Record of assembly", "A column for each part"]) {
        await pick(side(page), "Form", form);
        assert.equal(readFileSync((await download(page, "Workbook"))[1], "latin1").slice(0, 2), "PK");
        assert.match(readFileSync((await download(page, "Page"))[1], "utf8"), /PC004.2/);
      }
      const others = { "The bill, as CSV": /CR:S/, "The tagged QIF": /NO PAINT/, "The 3D page, to send": /"places":\[\{/, "All measurements, as CSV": /1003/, "All measurements, as QIF": /<Results>/ };
      for (const [label, content] of Object.entries(others)) assert.match(readFileSync((await download(page, label))[1], "utf8"), content);
    });

    await step("statistics have their charts", async () => {
      await goTo(page, "Results");
      assert.match(await told(page, () => drop(page, example("flange-production.csv"))), /^Added 550 measurements/);
      await goTo(page, "Statistics");
      await preview(page).getByText("I-MR chart of PC004.3").first().waitFor({ state: "attached" });
      await keep(page, "16-statistics");
      assert.match(pdfText((await download(page, "PDF"))[1]), /Ppk[^]*PC004.4/);
    });

    await step("a revision stands beside the old one, and keeps the tags", async () => {
      const before = billOf(ledger);
      await page.getByRole("link", { name: "Parts" }).click();
      assert.deepEqual((await rowsOf(page, "Parts")).map((row) => row.slice(0, 3)), [["1A3456, Flange, revision A", "6", "changed since release"]]);
      await drop(page, example("flange-b.stp"));
      await page.getByRole("alertdialog").waitFor();
      await keep(page, "17-question");
      await press(page, "Compare it as a revision");
      const outcomes = (await rowsOf(page, "Changes")).map((row) => row.slice(0, 2).join(" "));
      assert.deepEqual(outcomes, ["PC002 changed", "PC004 changed", "PC005 changed", "PC007 added", "PC001 unchanged", "PC003 unchanged", "PC006 unchanged"]);
      await press(open(page), "PC004");
      const sides = [await frame(page, "The old revision"), await frame(page, "The new revision")];
      assert.deepEqual(await Promise.all(sides.map((own) => attributes(own, ".instance"))), [["PC004.1", "PC004.2", "PC004.3", "PC004.4"], ["PC004.1", "PC004.2", "PC004.4"]]);
      await keep(page, "18-revision");
      assert.deepEqual(billOf(ledger), before);
      assert.match(await told(page, () => press(page, "Accept the revision"), "19-revised"), /revision B/);
      assert.equal((await download(page, "Download the changes, and what to measure again", page))[0], "flange-changes.xlsx");
      assert.deepEqual(billOf(ledger).slice(0, 6).map((row) => row.uuid), before.map((row) => row.uuid));
      await goTo(page, "History");
      assert.match((await rowsOf(page, "History"))[0].join(" "), /example Revised to flange-b.stp, revision B/);
      await keep(page, "20-history");
    });
  }));

test("what is undecided is settled by clicking, and what is unread is added or dismissed", () =>
  onWorkbench("doubts", async (page) => {
    const flatness = (id, size) => [
      `<FlatnessCharacteristicDefinition id="${id}"><ToleranceValue>${size}</ToleranceValue></FlatnessCharacteristicDefinition>`,
      `<FlatnessCharacteristicNominal id="${id + 1}"><CharacteristicDefinitionId>${id}</CharacteristicDefinitionId><FeatureNominalIds n="1"><Id>61</Id></FeatureNominalIds></FlatnessCharacteristicNominal>`,
    ];
    const all = [flatness(81, "0.1"), flatness(9001, "0.2"), flatness(9003, "x"), flatness(9005, "y")];
    const model = readFileSync(example("flange.qif"), "utf8")
      .replace(/<FlatnessCharacteristicDefinition [^]*?<\/FlatnessCharacteristicDefinition>/, all.map(([definition]) => definition).join(""))
      .replace("</FlatnessCharacteristicNominal>", (end) => end + all.slice(1).map(([, nominal]) => nominal).join(""));
    writeFileSync(join(folder, "flange.qif"), model);
    await drop(page, example("flange.qif"));
    await frame(page);
    await drop(page, join(folder, "flange.qif"));
    assert.deepEqual((await rowsOf(page, "Changes"))[0].slice(0, 2), ["PC001", "undecided"]);
    assert.ok(await page.getByRole("button", { name: "Accept the revision" }).isDisabled());
    await press(page, "Show 9002 for PC001");
    assert.deepEqual(await attributes(await frame(page, "The new revision"), '.annotation[data-tone="chosen"]', "data-id"), ["9002"]);
    await keep(page, "21-undecided");
    await press(page, "PC001 is 101");
    await press(page, "Take back PC001");
    await press(page, "PC001 is 9002");
    await told(page, () => press(page, "Accept the revision"));
    const requirements = () => billOf("doubts/flange.hextag.json").map((row) => row.requirement);
    assert.deepEqual([requirements()[0], requirements()[5]], ["⏥ | 0.2", "⏥ | 0.1"]);

    await press(page, "Release…");
    assert.ok(await side(page).getByRole("button", { name: "Release" }).isDisabled());
    await press(page, "Show them");
    await page.getByLabel("Tick 9004").check();
    await keep(page, "22-unread");
    await press(page, "Add as a requirement…");
    await side(page).getByLabel("Requirement").fill("⏥ | 0.3");
    assert.match(await told(page, () => press(page, "Add")), /^Added PC007, read as flatness/);
    await page.getByLabel("Tick all", { exact: true }).check();
    await side(page).getByLabel("Why they are no requirements").fill("A draft that was left in");
    assert.equal(await told(page, () => press(page, "Dismiss")), "1 annotation dismissed.");
    assert.match(await release(page, "B"), /^Released 7 tags/);
  }));

test("what is filled in goes only where it was meant, and is not lost unasked", () =>
  onWorkbench("forms", async (page) => {
    const ledger = "forms/flange.hextag.json";
    hextag("tag", example("flange.qif"), "--out-dir", "forms");
    hextag("set", ledger, "<PC001> >CR:S>");
    // The ledger's model is outside the folder until a copy is dropped in.
    await drop(page, example("flange.qif"));
    const bill = await frame(page);
    await bill.click('.rows [data-tag="PC002"]');
    await press(page, "Criticality and plan…");
    await side(page).getByLabel("Caveat").fill("4");
    assert.match(await told(page, () => press(page, "Apply")), /A caveat needs a level/);
    await pick(side(page), "Level", "Major (MJ)");
    assert.match(await told(page, () => bill.click('.rows [data-tag="PC001"]')), /picked for PC002 was not applied/);
    await side(page).getByRole("img", { name: "PC001 CR:S" }).waitFor();
    await pick(side(page), "Method", "Handheld tool (HAND)");
    hextag("set", ledger, "<PC001> >CR:S> /F:CMM/");
    await told(page, () => press(page, "Apply"));
    await side(page).getByText("PC001 has been changed meanwhile, to /F:CMM/").waitFor();
    await keep(page, "25-overtaken");
    page.once("dialog", (question) => question.dismiss());
    await page.getByRole("link", { name: "Parts" }).click();
    await told(page, () => press(page, "Apply"));
    assert.deepEqual(billOf(ledger).slice(0, 2).map((row) => row.designator), ["<PC001> >CR:S> /HAND/", "<PC002>"]);

    await press(page, "Add a requirement…");
    await clickIn(bill, (await patches(bill, "any"))[0].point);
    await side(page).getByText(/^1 face:/).waitFor();
    await drop(page, example("flange-b.stp"));
    await told(page, () => press(page, "Accept the revision"));
    await side(page).getByText("No face is picked.").waitFor();

    writeFileSync(join(folder, "inches.csv"), "Serial,Tag,Value\n1,PC001,0.004\n1,Bore size,3.466");
    writeFileSync(join(folder, "plain.csv"), "Serial,Tag,Value\n2,PC001,0.1");
    await goTo(page, "Results");
    await open(page).getByText("Options, for files").click();
    await pick(open(page), "Unit", "inches");
    for (const name of ["inches.csv", "plain.csv"]) await told(page, () => drop(page, join(folder, name)));
    await page.getByLabel("Tag for Bore size").fill("PC002");
    await keep(page, "26-unmatched");
    await told(page, () => press(page, "Match"));
    assert.deepEqual((await rowsOf(page, "Verdicts")).map((row) => row.slice(0, 5).join(" ")), ["1  incomplete 2 ", "2  incomplete 1 "]);
    await told(page, () => press(page, "Take out results/plain.csv"));
    assert.equal((await rowsOf(page, "Verdicts")).length, 1);
  }));

test("an assembly lists its parts' changes, and is released with them", () =>
  onWorkbench("assembly", async (page) => {
    const pump = (name, flange, definition) => {
      const records = `#9500=PRODUCT('PUMP','Pump','',());#9501=PRODUCT_DEFINITION_FORMATION('A','',#9500);#9502=PRODUCT_DEFINITION('','',#9501,$);
        #9503=PRODUCT_DEFINITION_SHAPE('','',#9502);${[9530, 9531].map((id) => `#${id}=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#9502,${definition},$);`).join("")}\n`;
      writeFileSync(join(folder, name), readFileSync(example(flange), "utf8").replace(/ENDSEC;\s*END-ISO/, (end) => records + end));
      return join(folder, name);
    };
    await drop(page, pump("pump.stp", "flange.stp", "#8"));
    await (await frame(page)).click('.rows [data-tag="1A3456; PC002"]');
    await page.getByRole("link", { name: "Open part 1A3456" }).click();
    await page.getByRole("heading", { name: "Flange" }).waitFor();
    await (await frame(page)).click('.rows [data-tag="PC002"]');
    await press(page, "Criticality and plan…");
    for (const level of ["Major (MJ)", "Minor (MN)"]) {
      await pick(side(page), "Level", level);
      await told(page, () => press(page, "Apply"));
    }
    await told(page, () => page.getByRole("button", { name: "Undo" }).dblclick({ delay: 200 }));
    await page.goBack();
    await page.getByRole("heading", { name: "Pump" }).waitFor();
    assert.match(await release(page, "A"), /^Released 5 tags/);
    assert.equal(billOf("assembly/pump.1A3456.tagged.qif")[1].designator, "<PC002> >MJ>");
    await drop(page, pump("pump-b.stp", "flange-b.stp", "#2008"));
    const [first] = await rowsOf(page, "Changes");
    assert.deepEqual(first.slice(0, 4), ["1A3456; PC002", "changed", "⌀88 +0.15/0", "⌀88 +0.1/0"]);
    await open(page).getByText("cannot be undone").waitFor();
    await press(open(page), "1A3456; PC004");
    await keep(page, "27-assembly");
    await told(page, () => press(page, "Accept the revision"));
    assert.ok(await page.getByRole("button", { name: "Undo" }).isDisabled());
  }));

test("a file that cannot be read says why and where", () =>
  onWorkbench("bad", async (page) => {
    writeFileSync(join(folder, "drawing.pdf"), "%PDF-1.7");
    assert.match(await told(page, () => page.getByLabel("Choose files").setInputFiles(join(folder, "drawing.pdf")), "23-error"), /^This is a PDF.*\s+In drawing.pdf, line 1/);
  }));

test("a long bill lists what is in sight, and finds and ticks all of it", () =>
  onWorkbench("long", async (page) => {
    writeFileSync(join(folder, "long.csv"), ["Balloon,Requirement", ...Array.from({ length: 1000 }, (_, at) => `${at + 1},${at + 1}.5 ±0.1`)].join("\n"));
    await drop(page, join(folder, "long.csv"));
    const bill = await frame(page);
    const listed = () => bill.$$eval(".rows button", (all) => all.map((one) => Number(one.dataset.tag)));
    for (const [top, middle] of [[15_000, 510], [14_900, 500], [1e6, 1000]]) {
      await bill.$eval(".rows", (list, top) => (list.scrollTop = top), top);
      await drawn(bill);
      const tags = await listed();
      assert.ok(tags.length < 50 && tags.includes(middle) && tags.every((tag, at) => tag === tags[0] + at), String(tags));
    }
    await bill.getByLabel("Search the bill").fill("99.5");
    assert.deepEqual(await listed(), [99, 199, 299, 399, 499, 599, 699, 799, 899, 999]);
    await bill.getByLabel("Search the bill").fill("");
    await bill.getByLabel("Tick all that are listed").check();
    await press(page, "Criticality and plan…");
    await pick(side(page), "Level", "Minor (MN)");
    assert.equal(await told(page, () => press(page, "Apply to 1000 rows"), "24-long"), "1,000 rows saved.");
    assert.equal(hextag("boc", "long/long.hextag.json").match(/>MN>/g).length, 1000);
  }));

test("a NIST part: tag, augment, release, revise, plan, results, report and statistics", () =>
  onWorkbench("nist", async (page) => {
    assert.ok(process.env.HEXTAG_CORPUS, "HEXTAG_CORPUS must name the corpus");
    const named = (place) => join(process.env.HEXTAG_CORPUS, place, readdirSync(join(process.env.HEXTAG_CORPUS, place)).find((name) => /ctc_01.*ap242.*\.(qif|stp)$/.test(name)));
    await drop(page, named("qif/3.0/NISTmodels"));
    const bill = await frame(page);
    const ledger = `nist/${readdirSync(join(folder, "nist")).find((name) => name.endsWith(".hextag.json"))}`;
    await pick(bill, "Filter the bill", "Geometric tolerances");
    await bill.getByLabel("Tick all that are listed").check();
    await press(page, "Criticality and plan…");
    await pick(side(page), "Level", "Key (KY)");
    // NIST's drawing of this case has six frames.
    await told(page, () => press(page, "Apply to 6 rows"), "30-nist");
    const keys = () => billOf(ledger).filter((row) => row.designator.includes(">KY>") && row.state !== "retired").map((row) => row.uuid);
    const before = keys();
    await goTo(page, "Findings");
    await open(page).getByText(/\d+ errors?, /).waitFor();
    await keep(page, "31-nist-findings");
    await goTo(page, "Bill");
    if (await page.getByRole("button", { name: /^Not read/ }).count()) {
      await page.getByRole("button", { name: /^Not read/ }).click();
      await page.getByLabel("Tick all", { exact: true }).check();
      await side(page).getByLabel("Why they are no requirements").fill("Not on the drawing");
      await told(page, () => press(page, "Dismiss"));
    }
    assert.match(await release(page, "A"), /^Released/);

    await drop(page, named("step/nist"));
    await rowsOf(page, "Changes");
    await keep(page, "32-nist-revision");
    const rest = page.getByRole("button", { name: "Retire all undecided" });
    if (await rest.count()) await rest.click();
    await told(page, () => press(page, "Accept the revision"));
    assert.deepEqual([before.length, keys()], [6, before]);

    const flatness = billOf(ledger).find((row) => row.kind === "flatness");
    await goTo(page, "Plan");
    await preview(page).getByText(flatness.tag).first().waitFor();
    await keep(page, "33-nist-plan");
    await goTo(page, "Results");
    await press(page, "Type results…");
    // The drawing allows 0.2.
    await open(page).locator(".detail").getByLabel("Serial number").fill("N1");
    await page.getByLabel(`Result of ${flatness.tag}`, { exact: true }).fill("0.21");
    await told(page, () => press(page, "Save the results"), "34-nist-results");
    assert.deepEqual((await rowsOf(page, "Verdicts"))[0].slice(0, 5), ["N1", "", "fail", "0", flatness.tag]);
    await press(page, "Report…");
    await open(page).getByText("Failed: serial number N1.").waitFor();
    assert.match(pdfText((await download(page, "PDF"))[1]), new RegExp(`${flatness.tag}.*0.21`));
    await goTo(page, "Statistics");
    await preview(page).getByText(flatness.tag).first().waitFor();
    await keep(page, "35-nist-statistics");
  }));
