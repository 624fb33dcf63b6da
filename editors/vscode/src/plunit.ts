/** Runs plunit in a process, and tells its results from the program's own output. */

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

import type * as vscode from 'vscode';

interface Report {
  file?: string;
  line?: number;
  message?: string;
}

export interface TestResult extends Report {
  outcome: 'passed' | 'failed' | 'skipped' | 'error';
  unit: string;
  test: string;
  /** Such as a choice point that the test has left. It does not change the outcome. */
  warning?: string;
}

/** An error that belongs to no test, such as one while loading, has no name. */
export type Result = TestResult | (Report & { outcome: 'error'; test?: undefined });

export interface Listener {
  result(result: Result): void;
  output(line: string): void;
}

function parse(json: string): Result | undefined {
  try {
    return JSON.parse(json) as Result;
  } catch {
    return undefined;
  }
}

/** Resolves to how the process ended, in words. */
export async function runPlunit(
  { program, args, cwd, marker }: { program: string; args: string[]; cwd: string; marker?: string },
  listener: Listener,
  token: vscode.CancellationToken,
): Promise<string> {
  const child = spawn(program, args, { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
  const cancellation = token.onCancellationRequested(() => {
    child.kill('SIGKILL');
    // A process that the tests started may hold the pipes open.
    child.stdout.destroy();
    child.stderr.destroy();
  });
  createInterface(child.stderr).on('line', (line) => {
    listener.output(line);
  });
  createInterface(child.stdout).on('line', (line) => {
    // The program's own output may lack its last newline.
    const at = marker ? line.indexOf(marker) : -1;
    const result = marker && at >= 0 ? parse(line.slice(at + marker.length)) : undefined;
    if (!result || at > 0) listener.output(result ? line.slice(0, at) : line);
    if (result) listener.result(result);
  });
  try {
    const [status, signal] = (await once(child, 'close')) as [number | null, string | null];
    return signal ?? `status ${String(status)}`;
  } finally {
    cancellation.dispose();
  }
}
