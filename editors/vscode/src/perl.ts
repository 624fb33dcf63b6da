/** Prolog and Perl both use `.pl`. This extension claims it, and hands back what is plainly Perl. */

import * as vscode from 'vscode';

const LINES_READ = 100;
const PERL = /^(#!.*\bperl|use (strict|warnings|v?5[\d._]*)\b.*;|package [\w:]+;|sub \w+\s*\{|my [$@%(].*;)/m;

export function handBackPerl(): vscode.Disposable {
  // Choosing a language reopens the document, and that choice must stand.
  const handedBack = new Set<string>();
  const inspect = (document: vscode.TextDocument): void => {
    const key = document.uri.toString();
    if (document.languageId !== 'prolog' || !/\.pl$/i.test(document.uri.path) || handedBack.has(key)) return;
    if (!PERL.test(document.getText(new vscode.Range(0, 0, LINES_READ, 0)))) return;
    handedBack.add(key);
    void vscode.languages.setTextDocumentLanguage(document, 'perl');
  };
  vscode.workspace.textDocuments.forEach(inspect);
  return vscode.Disposable.from(
    vscode.workspace.onDidOpenTextDocument(inspect),
    vscode.workspace.onDidCloseTextDocument((document) => {
      // A change of language also reports a close, but leaves the document open.
      if (document.isClosed) handedBack.delete(document.uri.toString());
    }),
  );
}
