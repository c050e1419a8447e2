// Carries files that were dropped on the list of parts over to a part's Revision tab.

let waitingPaths: string[] = [];

export function handOverRevisionFiles(paths: string[]): void {
  waitingPaths = paths;
}

/** Returns the files once. After that it returns none. */
export function takeRevisionFiles(): string[] {
  const paths = waitingPaths;
  waitingPaths = [];
  return paths;
}
