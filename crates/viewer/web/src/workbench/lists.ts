// The tabs that only list: the check's findings, and the ledger's history.

import { html } from "../dom";
import { call } from "./api";
import type { Session, Tab } from "./session";
import { cautions, sentence } from "./status";
import { badge, counted, fill, hint, line, moment, table } from "./widgets";

interface Finding {
  file: string;
  line: number;
  severity: "error" | "warning" | "note";
  code: string;
  clause: string;
  message: string;
  hint: string;
}

const TONES = { error: "fail", warning: "open", note: "" };

export function findingsTab(session: Session): Tab {
  const element = html("section", { class: "tab sheet" });
  const cells = (one: Finding): HTMLElement[] => [
    badge(one.severity, TONES[one.severity]),
    html("div", {}, [sentence(one.message), hint(sentence(one.hint))]),
    html("div", {}, [one.code, hint(one.clause)]),
    html("div", {}, [one.file, hint(`line ${one.line}`)]),
  ];
  const show = async (): Promise<void> => {
    const { findings, warnings } = await call<{ findings: Finding[] }>("findings", { ledger: session.ledger }, "Checking");
    const groups = Object.keys(TONES).map((severity) => [severity, findings.filter((one) => one.severity === severity)] as const);
    fill(element, [
      html("h2", {}, ["The model and its ledger, against the standards"]),
      line([groups.map(([severity, own]) => counted(own.length, severity)).join(", ")]),
      cautions(warnings),
      findings.length ? table(["", "Finding", "Rule", "Where"], groups.flatMap(([, own]) => own), cells, "Findings") : null,
    ]);
  };
  return { element, show };
}

export function historyTab(session: Session): Tab {
  const element = html("section", { class: "tab sheet" });
  const show = async (): Promise<void> => {
    const { history, events } = session.part;
    fill(element, [
      html("h2", {}, ["Who changed what, the latest first"]),
      table(["When", "Who", "What"], history, ({ time, user, what, changes }) => [moment(time), user ?? "unknown user", html("div", {}, [sentence(what), ...changes.map((change) => hint(sentence(change)))])], "History"),
      events > history.length ? hint(`The ledger has ${events - history.length} earlier events too.`) : null,
    ]);
  };
  return { element, show };
}
