// Carries files that were dropped on the list of parts over to a part's Revision tab.

let waitingPaths: string[] = [];

export function handOverRevisionFiles(paths: string[]): void {
  waitingPaths = paths;
}

/** Returns the waiting files and forgets them, so that a second call returns no files. */
export function takeRevisionFiles(): string[] {
  const paths = waitingPaths;
  waitingPaths = [];
  return paths;
}
