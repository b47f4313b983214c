/** A long re-run, which is done a slice at a time so that the page stays alive. */
export interface Task {
  readonly label: string;
  progress(): [tick: number, of: number];
  /** Works while `more` says so, and returns whether it has finished. */
  proceed(more: () => boolean): boolean;
  cancel?(): void;
}

/** The first slice is longer, so that most tasks are over before anything is shown. */
const FIRST_SLICE_MS = 120;
const SLICE_MS = 40;

/** Runs one task at a time. A new one cancels the last. */
export class Tasks {
  current: Task | undefined = undefined;

  /** The first slice runs before this returns. Resolves to false if the task is cancelled. */
  async run(task: Task): Promise<boolean> {
    this.cancel();
    this.current = task;
    try {
      for (let ms = FIRST_SLICE_MS; this.current === task; ms = SLICE_MS) {
        const end = performance.now() + ms;
        if (task.proceed(() => performance.now() < end)) return true;
        await new Promise((resolve) => setTimeout(resolve));
      }
      return false;
    } finally {
      if (this.current === task) this.current = undefined;
    }
  }

  cancel(): void {
    this.current?.cancel?.();
    this.current = undefined;
  }
}
