import type { JSX } from "preact";

import { formatSentence } from "../format";
import { TextWithSymbols } from "./TextWithSymbols";

/** Shows text from the server as a sentence, with a capital and a period. */
export function Sentence({ text }: { text: string }): JSX.Element {
  return <TextWithSymbols text={formatSentence(text)} />;
}
