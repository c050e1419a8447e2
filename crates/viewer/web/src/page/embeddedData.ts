// Reads the data that is embedded in the page.

import { embeddedText } from "../shared/dom";
import type { Contents, Scene } from "../shared/pageTypes";

/** In the workbench, its fields are replaced after each edit. */
export const pageContents = JSON.parse(embeddedText("contents")) as Contents;

export async function unpackScene(): Promise<Scene> {
  const bytes = Uint8Array.from(atob(embeddedText("scene")), (character) =>
    character.charCodeAt(0),
  );
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return (await new Response(stream).json()) as Scene;
}
