// Requirements that the model does not state, or that could not be read from it.

import { button, html } from "../dom";
import { prose } from "../lettering";
import type { Desk, Panel } from "./panel";
import type { Unread } from "./session";
import { sentence } from "./status";
import { action, choice, counted, elements, fill, form, hint, lengthUnit, line, table, text, tick } from "./widgets";

/** What a keyboard lacks. */
const SYMBOLS = ["⌀", "±", "°", "Ⓜ", "Ⓛ", "⌖", "⏥", "⟂", "∥", "⌓", " | "];

/** Lets the user click faces until the panel closes. */
class FacePicker {
  private readonly list = html("p", { role: "status" });
  readonly element = html("fieldset", {}, [html("legend", {}, ["Faces"]), hint("Click a face of the part to add it, and again to take it out. Half of a hole stands for all of it."), this.list]);
  isTouched = false;
  private faces = new Set<string>();
  private model = "";

  constructor(private readonly desk: Desk) {}

  get value(): { ids: string[]; model: string } {
    return { ids: [...this.faces], model: this.model };
  }

  start(faces: string[]): void {
    [this.faces, this.model, this.isTouched] = [new Set(faces), this.desk.session.part.model, false];
    this.follow();
  }

  /** Goes on with the page that is open now. In another model, the same ids would be of other faces. */
  follow(): void {
    if (this.model !== this.desk.session.part.model) return this.start([]);
    this.element.hidden = !this.desk.frame.page?.pickFaces(this.faces, () => {
      this.isTouched = true;
      this.tell();
    });
    this.tell();
  }

  private tell(): void {
    const { size } = this.faces;
    fill(this.list, size ? [`${counted(size, "face")}: ${[...this.faces].join(", ")} `, button("Clear", () => this.start([]), { class: "link" })] : ["No face is picked."]);
  }
}

function nameOf({ annotation_id, name }: Unread): string {
  return name ? `${annotation_id} “${name}”` : annotation_id;
}

export function addPanel(desk: Desk, unread: Unread[] = []): Panel {
  const words = html("textarea", { rows: 3, "aria-label": "Requirement", placeholder: "BREAK ALL SHARP EDGES, or 2X R0.5 MAX" });
  const insert = (symbol: string): void => {
    words.setRangeText(symbol, words.selectionStart, words.selectionEnd, "end");
    words.focus();
  };
  const [document, clause, unit] = [text("Document"), text("Clause"), lengthUnit("the part’s")];
  const [isGeneral, isEach, picker] = [tick("It is only referred to, not verified"), tick("Each face is verified on its own"), new FacePicker(desk)];
  const next = (): void => desk.open(unread.length ? unreadPanel : undefined);
  const add = async (): Promise<void> => {
    const [faces, standsFor] = [picker.value, unread.map((one) => one.annotation_id)];
    const change = { kind: "add", text: words.value, faces, isEach: isEach.value(), unit: unit.value(), isGeneral: isGeneral.value(), document: document.value(), clause: clause.value(), standsFor };
    const { tag } = await desk.session.edit<{ tag: string; read: string }>(change, (added) => `added ${added.tag}, ${added.read}`);
    next();
    desk.frame.page?.chooseTag(tag);
  };
  picker.element.append(isEach.element);
  picker.start([]);
  const element = form([
    unread.length ? html("p", { class: "whom" }, [`For ${unread.map(nameOf).join(", ")}`]) : null,
    hint("A dimension or a frame is understood as it is typed. Other words are a note, which passes or fails."),
    words,
    html("div", { class: "keys" }, SYMBOLS.map((symbol) => button(prose(symbol.trim()), () => insert(symbol), { class: "small" }))),
    picker.element,
    line(elements(document, clause, unit)),
    isGeneral.element,
  ], action("Add", add), [button("Cancel", next)]);
  const { model } = desk.session.part;
  // Another model's annotations have other ids too.
  const changed = (): void => (unread.length && model !== desk.session.part.model ? desk.open(unreadPanel) : picker.follow());
  return { title: "Add a requirement", element, changed, isHeld: () => words.value !== "" };
}

export function attachPanel(desk: Desk): Panel {
  const { rows: [row], instance } = desk.selection;
  const which = choice("Instance", (row?.instances ?? []).map((one) => [one, one.tag]), row?.instances.find(({ tag }) => tag === instance));
  const [reason, picker, { model }] = [text("Reason", null, "Needed, since it is released"), new FacePicker(desk), desk.session.part];
  const start = (): void => picker.start(which.value().entities);
  which.control.addEventListener("change", start);
  start();
  const attach = async (): Promise<void> => {
    const [{ tag }, faces] = [which.value(), picker.value];
    await desk.session.edit({ kind: "attach", tag, faces, reason: reason.value() }, faces.ids.length ? `${tag} is attached` : `${tag} is on no face`);
    desk.open();
  };
  const element = form([
    html("p", { class: "whom" }, [prose(`${row?.name}: ${row?.requirement}`)]),
    which.control.length > 1 ? which.element : null,
    picker.element.hidden ? hint("This part has no shape to attach it to.") : picker.element,
    row?.isReleased ? reason.element : null,
  ], action("Attach", attach));
  return { title: "Attach to faces", element, isHeld: () => picker.isTouched, changed: () => (model === desk.session.part.model ? picker.follow() : desk.open()) };
}

export function unreadPanel(desk: Desk): Panel {
  const [list, reason, ticked] = [html("div", { class: "unread" }), text("Why they are no requirements", null, "A centre line"), new Set<string>()];
  const all = html("input", { type: "checkbox" });
  const open = (): Unread[] => desk.session.part.annotations.filter(({ settled }) => !settled);
  const chosen = (): Unread[] => {
    const own = open().filter(({ annotation_id }) => ticked.has(annotation_id));
    if (!own.length) throw new Error("tick the annotations that you mean");
    return own;
  };
  const cells = (one: Unread): HTMLElement[] => {
    const id = one.annotation_id;
    const box = html("input", { type: "checkbox", checked: ticked.has(id), hidden: !!one.settled, "aria-label": `Tick ${id}` });
    box.addEventListener("change", () => ticked[box.checked ? "add" : "delete"](id));
    const name = button(nameOf(one), () => desk.frame.page?.chooseAnnotation(id), { class: "link", title: "Show it on the part, if the model draws it" });
    return [box, html("div", {}, [name, hint(sentence(one.settled ?? `${one.reason} (line ${one.line})`))])];
  };
  const show = (): void => fill(list, [table(["", "Annotation"], [...open(), ...desk.session.part.annotations.filter(({ settled }) => settled)], cells, "Not read")]);
  all.addEventListener("change", () => {
    for (const { annotation_id } of open()) ticked[all.checked ? "add" : "delete"](annotation_id);
    show();
  });
  const dismiss = async (): Promise<void> => {
    const annotations = chosen().map((one) => one.annotation_id);
    await desk.session.edit({ kind: "dismiss", annotations, reason: reason.value() ?? "" }, `${counted(annotations.length, "annotation")} dismissed`);
    ticked.clear();
    all.checked = false;
  };
  const add = async (): Promise<void> => {
    const own = chosen();
    desk.open(() => addPanel(desk, own));
  };
  show();
  const element = html("div", { class: "form" }, [
    hint("These are in the model, but not in the bill. Look at each: type in what it requires, or say why it is no requirement."),
    html("label", { class: "choice" }, [all, "Tick all"]),
    list,
    line([action("Add as a requirement…", add)]),
    line([reason.element, action("Dismiss", dismiss)]),
  ]);
  let { model } = desk.session.part;
  const changed = (): void => {
    if (model !== desk.session.part.model) ticked.clear();
    ({ model } = desk.session.part);
    show();
  };
  return { title: "Not read", element, changed, isHeld: () => ticked.size > 0 };
}
