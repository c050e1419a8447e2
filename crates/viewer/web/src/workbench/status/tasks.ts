// Work in progress, which the status area shows with a progress bar.

import { type Signal, signal } from "@preact/signals";

/** Work that ends sooner than this shows no progress bar. */
const PROGRESS_BAR_DELAY_MILLISECONDS = 250;

export const visibleTasks = signal<ProgressTask[]>([]);

export class ProgressTask {
  readonly id = crypto.randomUUID();
  readonly label: Signal<string>;
  /** From 0 to 1. It is undefined while the amount of work is unknown. */
  readonly fractionDone = signal<number | undefined>(undefined);
  private readonly timer = setTimeout(() => {
    visibleTasks.value = [...visibleTasks.value, this];
  }, PROGRESS_BAR_DELAY_MILLISECONDS);

  constructor(label: string) {
    this.label = signal(label);
  }

  update(label: string, done: number, total: number): void {
    this.label.value = label;
    this.fractionDone.value = total ? done / total : undefined;
  }

  end(): void {
    clearTimeout(this.timer);
    visibleTasks.value = visibleTasks.value.filter((task) => task !== this);
  }
}
