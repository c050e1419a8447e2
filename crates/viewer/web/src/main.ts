// Puts the page together, and passes each choice to all of its parts.

import { Vector3 } from "three";

import { about } from "./about";
import { Bill } from "./bill";
import { type Choice, lighting, linked, nameOf } from "./choice";
import { contents, type Contents, type Scene, unpackScene } from "./data";
import { Details } from "./details";
import { button, html } from "./dom";
import type { Frame, Hosted } from "./hosting";
import { shadingPicker } from "./shading";
import { Stage } from "./stage";
import { tabs } from "./tabs";
import { offers, toolbar } from "./toolbar";

const host = (frameElement as Frame | null)?.hextagHost;

function openStage(scene: Scene, choose: (choice: Choice) => void): Stage | null {
  try {
    return scene.bodies.length ? new Stage(scene, choose, host?.isEditor ? host.placed : undefined) : null;
  } catch (error) {
    contents.cautions.unshift(`The part cannot be shown, perhaps because this browser has no WebGL: ${String(error)}`);
    return null;
  }
}

function header(openNotes: () => void, shaded: () => void): HTMLElement {
  const [unread, cautions] = [contents.unread.length, contents.cautions.length];
  const doubts = [unread && `${unread} not read`, cautions && `${cautions} ${cautions === 1 ? "caution" : "cautions"}`].filter(Boolean).join(", ");
  const legend = ["added", "changed"].map((outcome) => html("span", { class: `badge ${outcome}` }, [outcome]));
  return html("header", {}, [
    html("h1", {}, [contents.title]),
    ...(contents.isCompared ? legend : []),
    ...shadingPicker(shaded),
    html("span", { class: "spring" }),
    doubts ? button(doubts, openNotes, { class: "doubts" }) : null,
  ]);
}

class Page implements Hosted {
  readonly contents = contents;
  private current: Choice = null;
  private readonly stage: Stage | null;
  private readonly bill = new Bill((choice) => this.choose(choice), host?.isEditor ? (): void => this.tell() : undefined);
  private readonly details: Details;
  private readonly notes = html("div", { class: "panels" });
  private readonly tabs = tabs(["Bill", "Notes and data"], (index) => ([this.bill.element.hidden, this.notes.hidden] = [index !== 0, index !== 1]));
  private header = html("header");
  private toolbar = { element: html("div") as HTMLElement, offers: "" };

  constructor(private readonly scene: Scene) {
    const stage = (this.stage = openStage(scene, (choice) => this.choose(choice, false)));
    this.details = new Details(stage, (choice) => this.choose(choice));
    document.body.classList.toggle("hosted", !!host);
    document.body.classList.toggle("plain-stage", !!host && !host.isEditor && !!stage);
    document.body.replaceChildren(
      ...(contents.marking ? [html("p", { class: "marking" }, [contents.marking])] : []),
      this.header,
      html("main", { class: stage ? null : "alone" }, [
        stage && html("div", { class: "viewer" }, [this.toolbar.element, stage.element]),
        html("aside", {}, [html("div", { class: "panels" }, [this.tabs.bar, this.bill.element, this.notes]), this.details.element]),
      ]),
    );
    this.tabs.open(0);
    this.load();
    stage?.camera.look(new Vector3(1, -1, 1), new Vector3(0, 0, 1));
    stage?.showView(stage.scene.views.find((view) => view.drawings.some((index) => stage.scene.drawings[index]?.annotations.length)) ?? null);
    addEventListener("keydown", (event) => event.key === "Escape" && this.choose(null, false));
  }

  update(next: Contents): void {
    const before = this.current;
    Object.assign(contents, next);
    this.stage?.load();
    this.load();
    const again = before?.kind === "row" ? linked(nameOf(before.row, before.instance)) : null;
    this.choose(again, false);
  }

  chooseTag(tag: string): void {
    const choice = tag ? linked(tag) : null;
    this.choose(choice);
    if (tag && !choice) this.details.element.prepend(html("p", { class: "hint" }, [`This page has no ${tag}.`]));
  }

  chooseAnnotation(id: string): void {
    const row = contents.rows.find((one) => !one.isRetired && one.annotations.some((own) => own.id === id));
    const drawing = this.scene.drawings.find((one) => one.annotations.includes(id));
    this.choose(row ? { kind: "row", row } : drawing ? { kind: "drawing", drawing, rows: [] } : null);
  }

  pickFaces(faces?: Set<string>, changed?: () => void): boolean {
    this.stage?.pickFaces(faces, changed);
    return !!this.stage;
  }

  /** Makes all that shows the contents. */
  private load(): void {
    const [{ stage }, again] = [this, (): void => this.choose(this.current, false)];
    const next = header(() => this.tabs.open(1), () => {
      this.bill.fill();
      again();
    });
    this.header.replaceWith(next);
    this.header = next;
    if (stage && offers(stage) !== this.toolbar.offers) {
      const before = this.toolbar.element;
      this.toolbar = { element: toolbar(stage, again), offers: offers(stage) };
      before.replaceWith(this.toolbar.element);
    }
    this.notes.replaceChildren(about(this.scene.drawings, (choice) => this.choose(choice)));
    this.bill.load();
  }

  private choose(choice: Choice, reveals = true): void {
    this.current = choice;
    this.stage?.show(choice, reveals);
    this.details.show(choice);
    this.bill.show(lighting(choice));
    if (host) this.tell();
    else history.replaceState(null, "", choice?.kind === "row" ? `#${encodeURIComponent(nameOf(choice.row, choice.instance))}` : location.href.split("#")[0]);
  }

  private tell(): void {
    const [ticked, choice] = [this.bill.tickedRows, this.current];
    if (ticked.length || choice?.kind !== "row") host?.selected({ rows: ticked });
    else host?.selected({ rows: [choice.row], instance: choice.instance?.tag });
  }
}

function start(scene: Scene): void {
  const page = new Page(scene);
  const follow = (): void => page.chooseTag(location.hash.slice(1).replace(/(%[0-9a-f]{2})+/gi, (escaped) => new URLSearchParams(`a=${escaped}`).get("a") ?? ""));
  addEventListener("hashchange", follow);
  addEventListener("dragenter", (event) => event.dataTransfer?.types.includes("Files") && host?.dragged());
  follow();
  host?.ready(page);
}

unpackScene().then(start).catch((error: unknown) => {
  document.body.replaceChildren(`This page could not be opened: ${String(error)}`);
  host?.failed(error);
});
