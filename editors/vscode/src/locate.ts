/** Finds the server's program. */

import { accessSync, constants, statSync } from 'node:fs';
import { homedir } from 'node:os';
import * as path from 'node:path';

const SUFFIX = process.platform === 'win32' ? '.exe' : '';

export interface Search {
  /** The value of `hornlens.server.path`. */
  setting: string;
  extensionFolder: string;
  /** Where a relative path starts. Absent in an untrusted workspace, whose files must not be run. */
  trustedFolder: string | undefined;
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

function firstProgram(files: string[]): string | undefined {
  return files.flatMap((file) => [file, file + SUFFIX]).find(isProgram);
}

/** Relative entries of the PATH are passed over: they could lead into the workspace. */
function onPath(name: string): string[] {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  return folders.filter((folder) => path.isAbsolute(folder)).map((folder) => path.join(folder, name));
}

function candidates(setting: string, trustedFolder: string | undefined): string[] {
  if (/^~[/\\]/.test(setting)) return [path.join(homedir(), setting.slice(2))];
  if (path.isAbsolute(setting)) return [setting];
  if (path.basename(setting) === setting) return onPath(setting);
  if (trustedFolder !== undefined) return [path.join(trustedFolder, setting)];
  throw new Error(
    `The setting hornlens.server.path is a relative path (${setting}), which needs a trusted workspace folder. ` +
      'Make it absolute, or clear it.',
  );
}

/** Returns the server's absolute path, or throws an error that says what to do. */
export function locateServer({ setting, extensionFolder, trustedFolder }: Search): string {
  if (setting !== '') {
    const named = firstProgram(candidates(setting, trustedFolder));
    if (named !== undefined) return named;
    throw new Error(
      `The setting hornlens.server.path names ${setting}, but there is no such program. Correct it, or clear it.`,
    );
  }
  const found = firstProgram([path.join(extensionFolder, 'server', 'hornlens'), ...onPath('hornlens')]);
  if (found !== undefined) return found;
  throw new Error(
    'The Hornlens server is neither in the extension nor on the PATH. ' +
      'Run "cargo install --path ." in the Hornlens sources and restart the server, or set hornlens.server.path.',
  );
}
