// One picker for each kind of augmentation. Each gives designator text, which the server alone interprets.

import { html } from "../dom";
import { type Code, settings } from "./api";
import { choice, elements, type Field, fill, line, text, tick, whole } from "./widgets";

export interface Picker {
  element: HTMLElement;
  /** Empty while nothing is picked. */
  text: () => string;
  /** Empty to remove it, and `null` to leave it. */
  link?: () => string | null;
}

export interface Criticality {
  level: string | null;
  category: string | null;
  caveat: string | null;
}

export interface Plan {
  context: string | null;
  alternative: boolean;
  method: string;
  detail: string | null;
  sampling: string | null;
}

const { codes } = settings;
const OWN = "own";

function options(listed: Code[]): [string, string][] {
  return listed.map(([code, meaning]) => [code, `${meaning} (${code})`]);
}

/** A designator's string can hold no double quote. */
function quoted(words: string | null): string {
  return `"${(words ?? "").replace(/["“”]/g, "'")}"`;
}

/** One of MBC's codes, or after `prefix` a word of the user's own. */
function coded(label: string, listed: Code[], given: string | null | undefined, prefix: string, none = "None"): Pick<Field<string>, "element" | "value"> {
  const isOwn = !!given && !listed.some(([code]) => code === given);
  const list = choice(label, [["", none], ...options(listed), [OWN, "Our own…"]], isOwn ? OWN : (given ?? ""));
  const name = text(`Our own ${label.toLowerCase()}`, isOwn ? given : null);
  const show = (): boolean => (name.element.hidden = list.value() !== OWN);
  list.control.addEventListener("input", show);
  show();
  return { element: html("div", {}, elements(list, name)), value: () => (list.value() === OWN ? prefix + quoted(name.value()) : list.value()) };
}

export function criticalityPicker(given?: Criticality): Picker {
  const [level, category] = [coded("Level", codes.level, given?.level, "UD:"), coded("Category", codes.category, given?.category, "U:")];
  const caveat = text("Caveat", given?.caveat);
  const value = (): string => {
    const words = [level.value(), category.value()].filter(Boolean).join(":");
    if (!words && caveat.value()) throw new Error("a caveat needs a level or a category");
    return words && `>${words}${caveat.value() ? `.${quoted(caveat.value())}` : ""}>`;
  };
  return { element: line(elements(level, category, caveat)), text: value };
}

export function requirementPicker(known: { id: string; text?: string }[], given?: string, givenLink?: string | null): Picker {
  const [name, link] = [text("Requirement", given, "REQ-7"), text("Where it is found", givenLink, "A file or an address")];
  const list = html("datalist", { id: crypto.randomUUID() }, known.map((one) => html("option", { value: one.id }, [one.text ?? null])));
  name.control.setAttribute("list", list.id);
  const value = (): string => {
    if (!name.value() && link.value()) throw new Error("name the requirement, or remove it");
    return name.value() ? `<${quoted(name.value())}<` : "";
  };
  return { element: line([...elements(name, link), list]), text: value, link: () => link.value() ?? (givenLink ? "" : null) };
}

export function reportingPicker(given?: string): Picker {
  const words = text("Data reporting", given, "MDR:X=15,X=30");
  return { element: words.element, text: () => (words.value() ? `/${words.value()}\\` : "") };
}

type Sampler = (parts: (string | undefined)[]) => [Pick<Field<unknown>, "element">[], () => string];

function worded(code: string, label: string): Sampler {
  return ([given]) => {
    const words = text(label, given);
    return [[words], (): string => `${code}:${quoted(words.value())}`];
  };
}

/** Each kind of sampling plan, how its text is recognised, and its fields. */
const SAMPLERS: [string, RegExp, Sampler][] = [
  ["Not stated", /^$/, (): ReturnType<Sampler> => [[], (): string => ""]],
  ["Every part", /^100%$/, (): ReturnType<Sampler> => [[], (): string => "100%"]],
  ["AQL", /^AQL:(\w+),(\w+):([\d.]+)$/, (given): ReturnType<Sampler> => {
    const level = choice("Inspection level", codes.samplingLevel, given[0] ?? "GII");
    const [defects, limit] = [choice("For", codes.defects, given[1] ?? "MD"), choice("AQL", codes.aql, given[2] ?? "1.0")];
    return [[level, defects, limit], (): string => `AQL:${level.value()},${defects.value()}:${limit.value()}`];
  }],
  ["A fixed sample", /^LAS:(\d+),(\d+)$/, (given): ReturnType<Sampler> => {
    const [size, allowed] = [whole("Sample size", given[0] ?? 5), whole("Defects allowed", given[1] ?? 0, 0)];
    return [[size, allowed], (): string => `LAS:${size.value() ?? ""},${allowed.value() ?? ""}`];
  }],
  ["A statistical limit", /^SCL:"(\w+) (\S+) ([\d.]+)"$/, (given): ReturnType<Sampler> => {
    const variable = choice("Figure", codes.variable.map(([code]) => [code, code]), given[0] ?? "Cpk");
    const [comparison, limit] = [choice("Must be", codes.comparison, given[1] ?? ">="), text("Limit", given[2] ?? "1.33")];
    return [[variable, comparison, limit], (): string => `SCL:"${variable.value()} ${comparison.value()} ${limit.value() ?? ""}"`];
  }],
  ["As a document says", /^RSP:"(.*)"$/, worded("RSP", "Document")],
  ["Our own plan", /^USR:"(.*)"$/, worded("USR", "Our plan")],
  ["In MBC’s notation", /^(.*)$/, ([given]): ReturnType<Sampler> => {
    const words = text("Sampling plan", given, "AQL:GII,CD:0.0;GII,mD:4.0");
    return [[words], (): string => words.value() ?? ""];
  }],
];

export function planPicker(given?: Plan): Picker {
  const method = choice("Method", [["", "None"], ...options(codes.method)], given?.method ?? "");
  const [context, detail] = [coded("Context", codes.context, given?.context, "U:", "Always"), text("Detail", given?.detail)];
  const [alternative, stated] = [tick("An alternative", given?.alternative), given?.sampling ?? ""];
  const first = SAMPLERS.find(([, pattern]) => pattern.test(stated));
  const [kind, fields] = [choice("Sampling", SAMPLERS.map((one) => [one, one[0]]), first), line([])];
  let sampling = (): string => "";
  const show = (): void => {
    const [, pattern, make] = kind.value();
    const [own, value] = make(pattern.exec(stated)?.slice(1) ?? []);
    fill(fields, elements(...own));
    sampling = value;
  };
  kind.control.addEventListener("input", show);
  show();
  const value = (): string => {
    const when = [context.value(), alternative.value() ? "ALT" : ""].filter(Boolean).join("-");
    if (!method.value() && (when || detail.value() || sampling())) throw new Error("choose the plan’s method, or remove the plan");
    return method.value() && `/${[when, method.value(), detail.value() && quoted(detail.value()), sampling()].filter(Boolean).join(":")}/`;
  };
  return { element: html("div", {}, [line(elements(method, kind)), fields, line(elements(context, detail, alternative))]), text: value };
}
