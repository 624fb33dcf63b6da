/** Work that waits for a pause in the typing. */

const MILLISECONDS = 150;

/** Gives a function that runs `work` once it has not been called for a moment. */
export function afterPause(work: () => Promise<void>): () => void {
  let timer: NodeJS.Timeout | undefined;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(() => void work(), MILLISECONDS);
  };
}
