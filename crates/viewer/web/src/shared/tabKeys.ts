/** Handles the arrow keys in a row of tab buttons. Both ends wrap around. */
export function moveBetweenTabs(event: KeyboardEvent): void {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (!step) return;
  const buttons = [...(event.currentTarget as HTMLElement).querySelectorAll("button")];
  const index = buttons.findIndex((button) => button === event.target);
  const nextButton = buttons.at((index + step) % buttons.length);
  nextButton?.focus();
  nextButton?.click();
}
