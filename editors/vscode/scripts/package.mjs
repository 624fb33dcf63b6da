// @ts-check
// Builds a .vsix that holds the server for this platform: `npm run package [-- OUTPUT.vsix]`.
// The server is $HORNLENS, or else a fresh release build.

import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';
import { fileURLToPath } from 'node:url';

import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';

const extension = fileURLToPath(new URL('..', import.meta.url));
const repository = path.join(extension, '..', '..');
// npm runs a script in the package's folder; paths from the user start where npm was called.
const caller = process.env.INIT_CWD ?? '.';

/** @returns {string} */
function serverProgram() {
  if (process.env.HORNLENS) return path.resolve(caller, process.env.HORNLENS);
  const options = ['build', '--release', '--locked', '--bin', 'hornlens', '--message-format=json-render-diagnostics'];
  const report = execFileSync('cargo', options, {
    cwd: repository,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
    maxBuffer: Infinity,
  });
  const messages = report.split('\n').filter((line) => line.startsWith('{'));
  return messages.map((line) => JSON.parse(line).executable).findLast(Boolean);
}

/**
 * The licences of Hornlens and of the packages in the bundle.
 * @param {string[]} inputs The bundle's source files.
 * @returns {string}
 */
function licences(inputs) {
  const packages = new Set(inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  /** @type {(title: string, folder: string) => string[]} */
  const textsIn = (title, folder) =>
    fs
      .readdirSync(folder)
      .filter((name) => /^licen[cs]e/i.test(name))
      .map((name) => `===== ${title}: ${name}\n\n${fs.readFileSync(path.join(folder, name), 'utf8')}`);
  const bundled = [...packages].flatMap((folder) => textsIn(path.basename(folder), path.join(extension, folder)));
  return [...textsIn('Hornlens', repository), ...bundled].join('\n');
}

const manifest = JSON.parse(fs.readFileSync(path.join(extension, 'package.json'), 'utf8'));
const system = fs.existsSync('/etc/alpine-release') ? 'alpine' : process.platform;
const target = `${system}-${process.arch === 'arm' ? 'armhf' : process.arch}`;
const output = path.resolve(caller, process.argv[2] ?? `hornlens-${target}-${manifest.version}.vsix`);
const stage = fs.mkdtempSync(path.join(tmpdir(), 'hornlens-vsix-'));
try {
  const program = process.platform === 'win32' ? 'hornlens.exe' : 'hornlens';
  fs.cpSync(serverProgram(), path.join(stage, 'server', program), { dereference: true });
  const { metafile } = await build({
    absWorkingDir: extension,
    entryPoints: ['src/extension.ts'],
    outfile: path.join(stage, manifest.main),
    bundle: true,
    minify: true,
    metafile: true,
    platform: 'node',
    target: 'node18',
    external: ['vscode'],
  });
  await build({
    absWorkingDir: extension,
    entryPoints: ['main.ts', 'style.css', 'page.html'].map((name) => `src/webview/${name}`),
    outdir: path.join(stage, 'dist', 'webview'),
    loader: { '.html': 'copy' },
    bundle: true,
    minify: true,
    target: 'chrome114',
  });
  for (const name of ['README.md', 'icon.png', 'language-configuration.json', 'syntaxes']) {
    fs.cpSync(path.join(extension, name), path.join(stage, name), { recursive: true });
  }
  // For the walkthrough.
  for (const folder of ['examples', 'docs/images']) {
    fs.cpSync(path.join(repository, folder), path.join(stage, path.basename(folder)), { recursive: true });
  }
  fs.writeFileSync(path.join(stage, 'LICENSE.txt'), licences(Object.keys(metafile.inputs)));
  fs.writeFileSync(path.join(stage, 'package.json'), JSON.stringify({ ...manifest, files: fs.readdirSync(stage) }));
  await createVSIX({ cwd: stage, packagePath: output, target, dependencies: false, allowMissingRepository: true });
} finally {
  fs.rmSync(stage, { recursive: true });
}
