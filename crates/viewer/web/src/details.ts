// The attributes of what is chosen (MBC 4.2.1, 4.2.5.4; ISO 16792 7.3.3).

import { type Choice, citedDatums, datumEntities, instancesOn, nameOf } from "./choice";
import { contents, type Datum, type Instance, type Row } from "./data";
import { pictured } from "./designator";
import { button, checkbox, type Child, definitions, html } from "./dom";
import { prose } from "./lettering";
import { between, valuesOf } from "./measure";
import { badge, gradeOf, shading } from "./shading";
import type { PlacedFace } from "./solid";
import type { Stage } from "./stage";

const MAX_LISTED = 200;

function copyable(label: string, value: string): Child {
  if (!label.endsWith("UUID")) return prose(value);
  const text = html("code", {}, [value]);
  const copy = button("Copy", () => {
    // Where a browser allows no clipboard, the text is at least selected.
    getSelection()?.selectAllChildren(text);
    navigator.clipboard?.writeText(value).then(() => (copy.textContent = "Copied"), () => undefined);
  }, { class: "small", "aria-label": `Copy the ${label}` });
  return html("span", {}, [text, " ", copy]);
}

/** A caution starts with its tag, which in an assembly several parts may have. */
function cautionsOf(row: Row): Child[] {
  const start = `<${row.symbols.find(([kind]) => kind === "tag")?.[1]}>: `;
  const isOnly = contents.rows.every((other) => other === row || !other.symbols.some(([kind, text]) => kind === "tag" && `<${text}>: ` === start));
  return contents.cautions.filter((text) => isOnly && text.startsWith(start)).map((text) => html("p", { class: "caution" }, [`Caution: ${text.slice(start.length)}`]));
}

export class Details {
  readonly element = html("section", { class: "details", "aria-label": "What is chosen", "aria-live": "polite" });

  constructor(private readonly stage: Stage | null, private readonly choose: (choice: Choice) => void) {}

  show(choice: Choice): void {
    const hint = this.stage ? "Choose a row, a tag, an annotation or a face. Drag to turn, scroll to zoom." : "Choose a row.";
    let parts: Child[] = [html("p", { class: "hint" }, [hint])];
    if (choice?.kind === "row") parts = this.ofRow(choice.row, choice.instance);
    else if (choice?.kind === "datum") parts = this.ofDatum(choice.datum, choice.target);
    else if (choice?.kind === "faces") parts = this.ofFaces(choice.faces);
    else if (choice) {
      const unread = contents.unread.filter(({ id }) => choice.drawing.annotations.includes(id)).map(({ text }) => html("p", {}, [text]));
      parts = [html("h2", {}, [choice.drawing.name ?? "Annotation"]), ...unread, this.links(choice.rows.map((row) => [row]))];
    }
    const hadFocus = this.element.contains(document.activeElement);
    this.element.replaceChildren(html("div", { tabindex: -1 }, parts));
    this.element.scrollTop = 0;
    const own = this.element.querySelector<HTMLElement>('.instances [aria-current="true"]');
    if (own?.parentElement) own.parentElement.scrollTop = own.offsetTop;
    if (hadFocus) this.element.querySelector("div")?.focus();
  }

  private links(entries: [Row, Instance?][]): HTMLElement {
    return html("ul", {}, entries.slice(0, MAX_LISTED).map(([row, instance]) =>
      html("li", {}, [button(nameOf(row, instance), () => this.choose({ kind: "row", row, instance }), { class: "link" }), prose(row.requirement), badge(instance && gradeOf(instance))]),
    ));
  }

  private faceLinks(entities: string[]): [string, Child][] {
    const faces = [...new Set(entities)].slice(0, MAX_LISTED).flatMap((id) => this.stage?.solid.face(id) ?? []);
    const links = faces.map((placed) => button(placed.face.id, () => this.choose(this.stage?.choiceOf(placed, false) ?? null), { class: "link" }));
    return links.length ? [["Faces", html("span", {}, links)]] : [];
  }

  private datumLinks(datums: Datum[]): [string, Child][] {
    const links = datums.map((datum) => button(datum.letter, () => this.choose({ kind: "datum", datum }), { class: "link", "aria-label": `Datum ${datum.letter}` }));
    return links.length ? [["Datums", html("span", {}, links)]] : [];
  }

  private ofRow(row: Row, chosen?: Instance): Child[] {
    const [picture, { stage }] = [pictured(row.symbols, row.name), this];
    const toggle = (label: string, isOn: boolean, set: (shown: Stage, isOn: boolean) => unknown): Child =>
      stage && !row.isRetired ? checkbox(label, isOn, (now) => {
        set(stage, now);
        stage.refresh();
      }) : null;
    const item = (instance: Instance): HTMLElement => html("li", { "aria-current": String(instance === chosen) }, [
      button(instance.tag, () => this.choose({ kind: "row", row, instance }), { class: "link" }),
      html("span", {}, [[instance.features, instance.limits].filter(Boolean).join(" · "), html("b", { class: "result" }, [shading?.marks[instance.uuid]?.[1] ?? null])]),
      badge(gradeOf(instance)),
      toggle("Tag", stage?.isInstanceShown(instance) ?? false, ({ display }, isOn) => display.instances.set(instance, isOn)),
    ]);
    const own: [string, string][] = chosen && chosen.uuid !== row.uuid ? [["Instance UUID", chosen.uuid]] : [];
    const facts = [["UUID", row.uuid], ...own, ...row.attributes].map(([label = "", value = ""]): [string, Child] => [label, copyable(label, value)]);
    const sites = row.isRetired ? [] : chosen ? [chosen] : row.instances;
    const listed = row.instances.filter((instance, at) => at < MAX_LISTED || instance === chosen);
    const isAdrift = stage && !row.isRetired && row.group !== "Notes" && !sites.some((site) => site.entities.some((id) => stage.solid.has(id)));
    return [
      html("h2", {}, [picture]),
      html("p", { class: "requirement" }, [prose(row.requirement)]),
      ...cautionsOf(row),
      html("ul", { class: "instances" }, listed.map(item)),
      listed.length < row.instances.length ? html("p", { class: "hint" }, [`${listed.length} of ${row.instances.length} instances are listed. A face or a link opens any other.`]) : null,
      isAdrift ? html("p", { class: "hint" }, ["It is tied to no face or edge that the page has, so none lights up."]) : null,
      definitions([...facts, ...this.datumLinks(citedDatums(row)), ...this.faceLinks(sites.flatMap((site) => site.entities))]),
      row.instances.length > 1 ? toggle("Show all its instance tags", row.instances.every((one) => stage?.isInstanceShown(one)), ({ display }, isOn) => {
        for (const instance of row.instances) display.instances.set(instance, isOn);
        for (const box of this.element.querySelectorAll<HTMLInputElement>(".instances input")) box.checked = isOn;
      }) : null,
      toggle("Show this annotation", !stage?.display.hiddenRows.has(row), ({ display }, isOn) => (isOn ? display.hiddenRows.delete(row) : display.hiddenRows.add(row))),
    ];
  }

  private ofDatum(datum: Datum, target?: string): Child[] {
    const label = datum.targets.find(({ id }) => id === target)?.label;
    const targets: [string, Child][] = datum.targets.length ? [["Targets", datum.targets.map((one) => one.label).join(", ")]] : [];
    const users = contents.rows.filter((row) => !row.isRetired && citedDatums(row).includes(datum));
    return [
      html("h2", {}, [label ? `Target ${label} of datum ${datum.letter}` : `Datum ${datum.letter}`]),
      definitions([...targets, ...this.faceLinks(datumEntities(datum))]),
      html("h3", {}, [users.length ? "Referred to by" : "Nothing refers to it"]),
      this.links(users.map((row) => [row])),
    ];
  }

  private ofFaces(faces: PlacedFace[]): Child[] {
    const [first, second] = faces;
    const datums = contents.datums.filter((datum) => faces.some(({ face }) => datumEntities(datum).includes(face.id)));
    return [
      ...(first && second ? [html("h2", {}, ["Between the two"]), definitions(between(first, second))] : []),
      ...faces.flatMap((placed) => [html("h2", {}, [`Face ${placed.face.id}`]), definitions(valuesOf(placed))]),
      definitions(this.datumLinks(datums)),
      this.links(instancesOn(faces)),
    ];
  }
}
