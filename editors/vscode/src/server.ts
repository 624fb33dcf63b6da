/** Starts, restarts and stops the language server. */

import * as vscode from 'vscode';
import {
  DidChangeConfigurationNotification,
  ExecuteCommandRequest,
  LanguageClient,
  type Location,
  type Middleware,
  type StaticFeature,
  type WorkspaceEdit,
} from 'vscode-languageclient/node';

import { Leftovers } from './leftovers';
import { locateServer } from './locate';
import { Naming } from './naming';
import { afterPause } from './pause';
import { type Status, StatusBar } from './status';

export const PATH_SETTING = 'hornlens.server.path';
/** The notifications about documents, files on the disk, folders and settings. */
const CHANGES = /\/did(Open|Change|Close)/;

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A notification turns `[a](b)` into a link, and its text may quote the user's code. */
export function withoutLinks(message: string): string {
  return message.replaceAll('](', ']\u200b(');
}

/** In a list or an input box, `$(name)` would be drawn as an icon. */
export function withoutIcons(text: string): string {
  return text.replaceAll('$(', '$\u200b(');
}

export function warn(error: unknown): void {
  void vscode.window.showWarningMessage(withoutLinks(messageOf(error)));
}

export function asLocation({ uri, range: { start, end } }: Location): vscode.Location {
  const range = new vscode.Range(start.line, start.character, end.line, end.character);
  return new vscode.Location(vscode.Uri.parse(uri), range);
}

function settings(): unknown {
  return vscode.workspace.getConfiguration().get('hornlens');
}

/**
 * The server puts the typed word first, for editors that select the first item. Where none is selected
 * until the user moves to one, that item is only in the way.
 */
const withoutTypedWord: Middleware['provideCompletionItem'] = async (document, position, context, token, next) => {
  const list = await next(document, position, context, token);
  const mode = vscode.workspace.getConfiguration('editor.suggest', document).get('selectionMode');
  if (list instanceof vscode.CompletionList && mode === 'never') {
    list.items = list.items.filter((item) => item.kind !== vscode.CompletionItemKind.Text);
  }
  return list;
};

const ownCapabilities: StaticFeature = {
  fillClientCapabilities(capabilities) {
    capabilities.experimental = { hornlensStatus: true, hornlensRename: true };
  },
  initialize: () => undefined,
  getState: () => ({ kind: 'static' }),
  clear: () => undefined,
};

export class Server {
  readonly log = vscode.window.createOutputChannel('Hornlens');
  readonly status = new StatusBar();
  readonly naming = new Naming();
  private readonly changes = new vscode.EventEmitter<void>();
  /** Fires when the server has started, or has been told of something that may change its answers. */
  readonly onDidChange = this.changes.event;
  /** The server's commands that the extension carries out itself. */
  readonly intercepted = new Map<string, (...args: never[]) => Promise<void>>();
  private client: LanguageClient | undefined;
  private leftovers = new Leftovers();
  /** Starts and stops wait in line here, so that there is never more than one server. */
  private settled = Promise.resolve();

  constructor(private readonly extensionFolder: string) {}

  restart(): Promise<void> {
    this.settled = this.stop()
      .then(() => this.start())
      .catch((error: unknown) => void this.reportFailure(error));
    return this.settled;
  }

  stop(): Promise<void> {
    this.settled = this.settled.then(async () => {
      const client = this.client;
      this.client = undefined;
      this.status.clear();
      await client?.dispose().catch((error: unknown) => {
        this.log.appendLine(messageOf(error));
      });
    });
    return this.settled;
  }

  async sendSettings(): Promise<void> {
    await this.settled;
    if (!this.client?.isRunning()) return;
    await this.client.sendNotification(DidChangeConfigurationNotification.type, { settings: { hornlens: settings() } });
  }

  /** To be called when a file or a tab has come or gone. */
  readonly reviewDocuments = afterPause(async () => {
    await this.settled;
    if (this.client?.isRunning()) await this.leftovers.review(this.client);
  });

  /** Runs one of the server's commands on ranges of a document. */
  async execute(command: string, document: vscode.TextDocument, ranges: readonly vscode.Range[]): Promise<unknown> {
    const client = await this.running();
    const converter = client.code2ProtocolConverter;
    const uri = converter.asUri(document.uri);
    const locations = ranges.map((range): Location => ({ uri, range: converter.asRange(range) }));
    return client.sendRequest(ExecuteCommandRequest.type, { command, arguments: locations });
  }

  /** Runs one of the server's commands that take an object. */
  async ask<Answer>(command: string, argument: object, token?: vscode.CancellationToken): Promise<Answer> {
    const client = await this.running();
    return (await client.sendRequest(ExecuteCommandRequest.type, { command, arguments: [argument] }, token)) as Answer;
  }

  async asEdit(edit: WorkspaceEdit): Promise<vscode.WorkspaceEdit> {
    return (await this.running()).protocol2CodeConverter.asWorkspaceEdit(edit);
  }

  async apply(edit: WorkspaceEdit): Promise<void> {
    const applied = await vscode.workspace.applyEdit(await this.asEdit(edit), { isRefactoring: true });
    if (!applied) throw new Error('VS Code did not apply the edit. Is a file read-only, or has it just changed?');
  }

  private async running(): Promise<LanguageClient> {
    await this.settled;
    if (this.client?.isRunning()) return this.client;
    throw new Error('The Hornlens server is not running. Run "Hornlens: Restart Server".');
  }

  private async start(): Promise<void> {
    const command = locateServer({
      setting: vscode.workspace.getConfiguration().get(PATH_SETTING, '').trim(),
      extensionFolder: this.extensionFolder,
      trustedFolder: vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined,
    });
    this.log.appendLine(`Starting ${command}`);
    this.leftovers = new Leftovers();
    this.client = new LanguageClient(
      'hornlens',
      'Hornlens',
      { command, args: ['serve', '--stdio'] },
      {
        documentSelector: ['file', 'untitled'].map((scheme) => ({ scheme, language: 'prolog' })),
        initializationOptions: settings,
        middleware: {
          ...this.leftovers.middleware,
          workspace: {
            didChangeWatchedFile: async (event, next) => {
              await next(event);
              this.reviewDocuments();
            },
          },
          provideCompletionItem: withoutTypedWord,
          provideCodeActions: async (document, range, context, token, next) => {
            const actions = await next(document, range, context, token);
            for (const action of actions ?? []) if (action instanceof vscode.CodeAction) this.naming.bind(action);
            return actions;
          },
          executeCommand: (command, args, next): unknown =>
            this.intercepted.get(command)?.(...(args as never[])) ?? next(command, args),
          sendNotification: async (type, next, params) => {
            await next(type, params);
            if (CHANGES.test(typeof type === 'string' ? type : type.method)) this.changes.fire();
          },
        },
        outputChannel: this.log,
      },
    );
    this.client.registerFeature(ownCapabilities);
    this.client.onNotification('hornlens/status', (status: Status) => {
      this.status.update(status);
    });
    await this.client.start();
    this.changes.fire();
  }

  private async reportFailure(error: unknown): Promise<void> {
    this.log.appendLine(messageOf(error));
    const choice = await vscode.window.showErrorMessage(withoutLinks(messageOf(error)), 'Open Setting', 'Try Again');
    if (choice === 'Open Setting') await vscode.commands.executeCommand('workbench.action.openSettings', PATH_SETTING);
    if (choice === 'Try Again') await this.restart();
  }
}
