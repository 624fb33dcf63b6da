// What became of VS Code's requests to the server, from the trace in the extension's log.

import * as fs from 'node:fs';
import * as path from 'node:path';

function outcomeOf(response) {
  if (/Request failed: .*\((-32800|-32801|-32802)\)/.test(response)) return 'cancelled';
  if (response.includes('Request failed')) return 'failed';
  return /No result returned|Result: (null|\[\])/.test(response) ? 'empty' : 'answered';
}

/** For each request of a method, in order: `pending`, `answered`, `empty`, `failed` or `cancelled`. */
export function requestsIn(scratch, method) {
  const logs = path.join(scratch, 'data/logs');
  const names = fs.readdirSync(logs, { recursive: true }).filter((name) => name.endsWith('Hornlens.log'));
  const outcomes = [];
  for (const name of names.sort()) {
    // A restarted server counts its requests anew, so an id means its latest request.
    const places = new Map();
    for (const entry of fs.readFileSync(path.join(logs, name), 'utf8').split('[Trace - ')) {
      const [, kind, own, id] = /\] (Sending request|Received response) '(\S+) - \((\d+)\)'/.exec(entry) ?? [];
      if (own !== method) continue;
      if (kind === 'Sending request') places.set(id, outcomes.push('pending') - 1);
      else outcomes[places.get(id)] = outcomeOf(entry);
    }
  }
  return outcomes;
}
