export interface Progress {
  /** `fraction` runs from 0 to 1. */
  update(fraction: number): void;
  stop(): void;
}

/** Where a stage sends everything that is not data. */
export interface Log {
  info(message: string): void;
  warn(message: string): void;
  progress(label: string): Progress;
}
