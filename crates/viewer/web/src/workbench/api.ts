// Calls to the server. `crates/hextag/src/workbench` answers them.

import { embedded } from "../dom";
import { Task } from "./status";

export type Code = [code: string, meaning: string];

interface Settings {
  folder: string;
  maxUploadMegabytes: number;
  codes: Record<"level" | "category" | "context" | "method" | "samplingLevel" | "defects" | "aql" | "variable" | "comparison", Code[]>;
}

export const settings = JSON.parse(embedded("settings")) as Settings;

export interface Answer {
  warnings?: string[];
  document?: string;
}

export class Refusal extends Error {
  constructor(message: string, readonly help?: string | null, readonly place?: string | null, readonly isStale = false) {
    super(message);
  }
}

/** How often a call that is under way is asked for its progress, in milliseconds. */
const POLLING = 400;

export function address(name: string, parameters: Record<string, string> = {}): string {
  return `/internal/${name}?${new URLSearchParams({ token: new URLSearchParams(location.search).get("token") ?? "", ...parameters })}`;
}

/** `fetch` would not tell how much has been sent. */
function post<T>(url: string, body: Blob | string, sent?: (bytes: number) => void): Promise<T> {
  return new Promise((resolve, reject) => {
    const request = Object.assign(new XMLHttpRequest(), { responseType: "json" });
    const again = "start `hextag serve` again, and open the address that it prints. All that was saved is safe";
    if (sent) request.upload.addEventListener("progress", (event) => sent(event.loaded));
    request.addEventListener("error", () => reject(new Refusal("the workbench does not answer", again)));
    request.addEventListener("load", () => {
      const told = request.response as { message: string; help?: string; place?: string } | null;
      if (request.status === 200) resolve(request.response as T);
      else if (told) reject(new Refusal(told.message, told.help, told.place, request.status === 409));
      else reject(new Refusal("this page is of an earlier start of the workbench", "open the address that `hextag serve` printed last"));
    });
    request.open("POST", url);
    request.send(body);
  });
}

/** For what is always quick. */
export function ask<T>(name: string, input: object): Promise<T> {
  return post(address(name), JSON.stringify(input));
}

/** `doing` shows if it takes long, until the server says more. */
export async function call<T = Answer>(name: string, input: object, doing: string): Promise<T & Answer> {
  const [job, task] = [crypto.randomUUID(), new Task(doing)];
  const poll = async (): Promise<void> => {
    const state = (await (await fetch(address("progress", { job }))).json()) as { doing: string; done: number; total: number } | null;
    if (state) task.show(state.total ? `${state.doing}: ${state.done} of ${state.total}` : state.doing, state.done / state.total);
  };
  // If the server has gone, the call itself says so.
  const timer = setInterval(() => void poll().catch(() => undefined), POLLING);
  try {
    return await post(address(name, { job }), JSON.stringify(input));
  } finally {
    clearInterval(timer);
    task.end();
  }
}

/** The names that calls know the files by. `discard` them afterwards. */
export async function upload(files: File[]): Promise<string[]> {
  const large = files.find((file) => file.size > settings.maxUploadMegabytes * 1e6);
  if (large) throw new Refusal(`it is larger than ${settings.maxUploadMegabytes} MB, which is the limit`, "copy it into the folder, or start the workbench with --max-upload", large.name);
  const [drop, task, names] = [crypto.randomUUID(), new Task("Copying"), [] as string[]];
  const total = files.reduce((sum, file) => sum + file.size, 0);
  let before = 0;
  try {
    for (const file of files) {
      await file.slice(0, 1).arrayBuffer().catch(() => Promise.reject(new Refusal("this could not be read", "if it is a folder, open it and drop its files", file.name)));
      const sent = (bytes: number): void => task.show(`Copying ${file.name}`, (before + bytes) / total);
      names.push((await post<{ file: string }>(address("upload", { drop, name: file.name }), file, sent)).file);
      before += file.size;
    }
    return names;
  } catch (error) {
    discard(names);
    throw error;
  } finally {
    task.end();
  }
}

/** What stays behind is swept away at a later start. */
export function discard(files: string[]): void {
  if (files.length) void ask("discard", { files }).catch(() => undefined);
}

export async function withUploaded<T>(files: File[], use: (names: string[]) => Promise<T>): Promise<T> {
  const names = await upload(files);
  try {
    return await use(names);
  } finally {
    discard(names);
  }
}
