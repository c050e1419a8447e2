import type { JSX } from "preact";

import { formatSentence } from "../format";
import { Prose } from "./Prose";

/** Shows text from the server as a sentence, with a capital and a period. */
export function Sentence({ text }: { text: string }): JSX.Element {
  return <Prose text={formatSentence(text)} />;
}
