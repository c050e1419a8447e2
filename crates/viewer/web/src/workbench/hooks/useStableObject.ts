import { useState } from "preact/hooks";

/** Creates an object on the first render, and returns that same object on every later one. */
export function useStableObject<Instance>(create: () => Instance): Instance {
  return useState(create)[0];
}
