/** Finds the server's program, and the user's Prolog. */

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

function candidates(name: string, setting: string, trustedFolder: string | undefined): string[] {
  if (/^~[/\\]/.test(setting)) return [path.join(homedir(), setting.slice(2))];
  if (path.isAbsolute(setting)) return [setting];
  if (path.basename(setting) === setting) return onPath(setting);
  if (trustedFolder !== undefined) return [path.join(trustedFolder, setting)];
  throw new Error(
    `The setting ${name} is a relative path (${setting}), which needs a trusted workspace folder. ` +
      'Make it absolute, or clear it.',
  );
}

/** The program that the setting `name` asks for. */
function named(name: string, setting: string, trustedFolder: string | undefined): string {
  const found = firstProgram(candidates(name, setting, trustedFolder));
  if (found !== undefined) return found;
  throw new Error(`The setting ${name} names ${setting}, but there is no such program. Correct it, or clear it.`);
}

/**
 * Returns the absolute path of the Prolog that `hornlens.prolog.path` names, or else of the usual one: on the PATH, or
 * where the server has found it installed.
 */
export function locateProlog(
  setting: string,
  { system, program, installed }: { system: string; program: string; installed?: string },
  trustedFolder: string | undefined,
): string {
  if (setting !== '') return named('hornlens.prolog.path', setting, trustedFolder);
  const found = firstProgram([...onPath(program), ...(installed === undefined ? [] : [installed])]);
  if (found !== undefined) return found;
  throw new Error(`${system} (${program}) is not on the PATH. Install it, or set hornlens.prolog.path.`);
}

/** Returns the server's absolute path, or throws an error that says what to do. */
export function locateServer({ setting, extensionFolder, trustedFolder }: Search): string {
  if (setting !== '') return named('hornlens.server.path', setting, trustedFolder);
  const found = firstProgram([path.join(extensionFolder, 'server', 'hornlens'), ...onPath('hornlens')]);
  if (found !== undefined) return found;
  throw new Error(
    'The Hornlens server is neither in the extension nor on the PATH. ' +
      "Install the extension's package for this platform, or set hornlens.server.path.",
  );
}
