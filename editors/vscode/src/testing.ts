/** The plunit tests in the Testing view: files, their units, and the units' tests. Finding them runs nothing. */

import * as vscode from 'vscode';
import type { Range } from 'vscode-languageclient/node';

import { afterPause } from './pause';
import { type Result, runPlunit } from './plunit';
import { commandLine, requireTrust, saveProgram } from './prolog';
import { asLocation, messageOf, type Server, warn } from './server';

interface Unit {
  uri: string;
  unit: string;
  range: Range;
  tests: { name: string; range: Range }[];
}

const itemsOf = (items: vscode.TestItemCollection): vscode.TestItem[] => [...items].map(([, item]) => item);

/** The file, then the unit, then the test, as far as the item goes. */
const lineage = (item: vscode.TestItem): vscode.TestItem[] => [...(item.parent ? lineage(item.parent) : []), item];

const testsIn = (item: vscode.TestItem): vscode.TestItem[] =>
  item.parent?.parent ? [item] : itemsOf(item.children).flatMap(testsIn);

function messageFor({ message, file, line }: Result, test: vscode.TestItem): vscode.TestMessage {
  const text = new vscode.TestMessage(message ?? 'The test failed.');
  if (file && line) text.location = new vscode.Location(vscode.Uri.file(file), new vscode.Position(line - 1, 0));
  else if (test.uri && test.range) text.location = new vscode.Location(test.uri, test.range);
  return text;
}

export class Tests implements vscode.Disposable {
  private readonly controller = vscode.tests.createTestController('hornlens', 'plunit');
  private readonly listener: vscode.Disposable;
  /** The Testing view has no state for a warning, so the warnings of each test's last run are shown as problems. */
  private readonly warnings = new Map<vscode.TestItem, string>();
  private readonly problems = vscode.languages.createDiagnosticCollection('plunit');

  constructor(private readonly server: Server) {
    this.controller.refreshHandler = () => this.discover().catch(warn);
    this.controller.createRunProfile('Run', vscode.TestRunProfileKind.Run, (request, token) =>
      this.run(request, token),
    );
    // While the server is down, which the user has been told, the tests stay as they were.
    this.listener = server.onDidChange(afterPause(() => this.discover().catch(() => undefined)));
  }

  dispose(): void {
    vscode.Disposable.from(this.controller, this.listener, this.problems).dispose();
  }

  /** Items that are still there are kept, and their results with them. */
  private async discover(): Promise<void> {
    const units = await this.server.ask<Unit[]>('hornlens.tests', {});
    const found = new Set<vscode.TestItem>();
    const put = (items: vscode.TestItemCollection, name: string, { uri, range }: vscode.Location) => {
      // Two tests may have one name, and a name may be empty.
      let [id, item] = [`:${name}`, undefined as vscode.TestItem | undefined];
      while ((item = items.get(id)) && found.has(item)) id += '+';
      if (!item) items.add((item = this.controller.createTestItem(id, name, uri)));
      item.range = range;
      found.add(item);
      return item;
    };
    for (const { uri, unit, range, tests } of units) {
      const place = asLocation({ uri, range });
      let file = this.controller.items.get(uri);
      if (!file) {
        file = this.controller.createTestItem(uri, vscode.workspace.asRelativePath(place.uri), place.uri);
        this.controller.items.add(file);
      }
      found.add(file);
      const { children } = put(file.children, unit, place);
      for (const { name, range } of tests) put(children, name, asLocation({ uri, range }));
    }
    const prune = (items: vscode.TestItemCollection): void => {
      for (const item of itemsOf(items)) {
        if (found.has(item)) prune(item.children);
        else items.delete(item.id);
      }
    };
    prune(this.controller.items);
    for (const test of this.warnings.keys()) if (!found.has(test)) this.warnings.delete(test);
    this.showWarnings();
  }

  /** Marks the first line of each test that has a warning, wherever edits have moved it. */
  private showWarnings(): void {
    const entries: [vscode.Uri, vscode.Diagnostic[]][] = [];
    for (const [{ uri, range }, warning] of this.warnings) {
      if (!uri || !range) continue;
      const firstLine = range.isSingleLine ? range : range.with({ end: new vscode.Position(range.start.line + 1, 0) });
      const problem = new vscode.Diagnostic(firstLine, warning, vscode.DiagnosticSeverity.Warning);
      problem.source = 'plunit';
      entries.push([uri, [problem]]);
    }
    this.problems.clear();
    this.problems.set(entries);
  }

  private async run(request: vscode.TestRunRequest, token: vscode.CancellationToken): Promise<void> {
    const run = this.controller.createTestRun(request);
    const excluded = new Set(request.exclude);
    /** The largest parts of an item that hold nothing excluded. */
    const parts = (item: vscode.TestItem): vscode.TestItem[] => {
      if (excluded.has(item)) return [];
      const isWhole = ![...excluded].some((other) => lineage(other).includes(item));
      return isWhole ? [item] : itemsOf(item.children).flatMap(parts);
    };
    try {
      requireTrust();
      await saveProgram();
      await this.discover();
      const items = (request.include ?? itemsOf(this.controller.items)).flatMap(parts);
      for (const test of items.flatMap(testsIn)) run.enqueued(test);
      for (const item of items) {
        // A file that cannot be run does not keep the others from it.
        await this.runItem(item, run, token).catch((error: unknown) => {
          for (const test of testsIn(item)) run.errored(test, new vscode.TestMessage(messageOf(error)));
          warn(error);
        });
      }
    } catch (error) {
      warn(error);
    } finally {
      run.end();
    }
  }

  private async runItem(item: vscode.TestItem, run: vscode.TestRun, token: vscode.CancellationToken): Promise<void> {
    const [file, unit, test] = lineage(item);
    if (!file?.uri) return;
    const line = await commandLine(this.server, file.uri, { action: 'test', unit: unit?.label, test: test?.label });
    const isCancelled = (): boolean => token.isCancellationRequested;
    if (isCancelled()) return;
    const errors: vscode.TestMessage[] = [];
    const waiting = new Set(testsIn(item));
    for (const test of waiting) {
      run.started(test);
      this.warnings.delete(test);
    }
    const output = (text: string): void => {
      run.appendOutput(`${text}\n`.replaceAll('\n', '\r\n'));
    };
    const result = (result: Result): void => {
      if (result.test === undefined) {
        errors.push(messageFor(result, item));
        output(result.message ?? '');
        return;
      }
      const siblings = testsIn(file.children.get(`:${result.unit}`) ?? file);
      const named = siblings.filter(({ label, parent }) => label === result.test && parent?.label === result.unit);
      const test = named.find(({ range }) => range?.start.line === (result.line ?? 0) - 1) ?? named[0];
      if (!test || !waiting.delete(test)) return;
      if (result.outcome === 'failed') run.failed(test, messageFor(result, test));
      else if (result.outcome === 'error') run.errored(test, messageFor(result, test));
      else run[result.outcome](test);
      if (result.outcome === 'skipped' && result.message) output(`${result.test}: ${result.message}`);
      if (result.warning !== undefined) {
        this.warnings.set(test, result.warning);
        output(`${result.test}: ${result.warning}`);
      }
    };
    const ending = await runPlunit(line, { result, output }, token);
    this.showWarnings();
    if (errors.length > 0) run.errored(file, errors);
    for (const test of waiting) {
      const message = `Prolog ended (${ending}) without a result for this test. See the output of the run.`;
      if (isCancelled()) run.skipped(test);
      else run.errored(test, messageFor({ outcome: 'error', message }, test));
    }
  }
}
