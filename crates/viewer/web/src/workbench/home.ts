// The folder's parts, and starting a new one.

import { button, html } from "../dom";
import { call, discard, settings, upload } from "./api";
import { takeDrops } from "./dropping";
import { handOver } from "./revision";
import { linkTo, type Summary } from "./session";
import { cautions, say } from "./status";
import { action, badge, counted, dropZone, fill, hint, line, moment, table } from "./widgets";

interface Taken {
  ledgers?: string[];
  /** The part that the model may be a revision of. */
  revises?: Summary;
  isNameTaken?: boolean;
}

export function standing(part: Summary): HTMLElement {
  const state = part.isReleased ? badge("released", "pass") : badge(part.drafts === part.characteristics ? "draft" : "changed since release", "");
  return html("span", {}, [state, part.unread ? badge(`${part.unread} not read`, "open") : null]);
}

export async function home(view: HTMLElement, isWanted: () => boolean): Promise<void> {
  const { parts, models, warnings } = await call<{ parts: Summary[]; models: string[] }>("parts", {}, "Listing the parts");
  const question = html("div");
  const ask = (files: string[], part: Summary, isNameTaken: boolean): void => {
    const compare = (): void => {
      handOver(files);
      location.hash = linkTo(part.ledger, "Revision");
    };
    const cancel = (): void => {
      discard(files);
      fill(question, []);
    };
    fill(question, [html("div", { class: "card", role: "alertdialog", "aria-label": "A revision?" }, [
      html("b", {}, [`Is this a new revision of ${part.title}?`]),
      hint(isNameTaken ? "Its file has that part’s name. If it is another part, give the file another name." : "It has that part’s number. As a revision, it keeps that part’s tags."),
      line([button("Compare it as a revision", compare, { class: "main" }), isNameTaken ? null : action("Tag it as a separate part", () => take(files, true)), button("Cancel", cancel)]),
    ])]);
    question.querySelector("button")?.focus();
  };
  const take = async (files: string[], isSeparate = false): Promise<void> => {
    const taken = await call<Taken>("take", { files, isSeparate }, "Tagging").catch((error: unknown) => {
      discard(files);
      throw error;
    });
    if (taken.revises) return ask(files, taken.revises, !!taken.isNameTaken);
    discard(files);
    const [only, other] = taken.ledgers ?? [];
    say(only && !other ? `the tags are in ${only}` : `${counted(taken.ledgers?.length ?? 0, "part")} taken in`, taken.warnings);
    if (only && !other) location.hash = linkTo(only);
    else await home(view, isWanted);
  };
  const drop = async (files: File[]): Promise<void> => take(await upload(files));
  if (!isWanted()) return;
  document.title = "hextag";
  takeDrops(() => ({ offer: "Drop a model to tag it", take: drop }));
  const cells = (part: Summary): (HTMLElement | string)[] =>
    [html("a", { href: linkTo(part.ledger) }, [part.title]), String(part.characteristics), standing(part), part.changed ? moment(part.changed) : "", part.ledger];
  fill(view, [
    html("header", {}, [html("h1", {}, ["hextag"]), html("span", {}, [settings.folder])]),
    html("div", { class: "sheet" }, [html("div", { class: "narrow" }, [
      dropZone("Drop a model here to tag it", `QIF or STEP AP242, up to ${settings.maxUploadMegabytes} MB, with any files that it links to. A ledger or a balloon list works too. Nothing leaves this machine.`, drop),
      question,
      cautions(warnings),
      html("h2", {}, ["Parts"]),
      parts.length ? table(["Part", "Characteristics", "State", "Last change", "Ledger"], parts, cells, "Parts") : hint("This folder has no part yet."),
      ...(models.length ? [
        html("h2", {}, ["Files with no ledger"]),
        table(["File", ""], models, (file) => [file, action("Tag", () => take([file]), { "aria-label": `Tag ${file}` })], "Files with no ledger"),
      ] : []),
    ])]),
  ]);
}
