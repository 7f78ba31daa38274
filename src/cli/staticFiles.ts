// Serves a folder's files. Each is read when it is asked for, so a rebuild needs no restart.
import { readFile, stat } from 'node:fs/promises';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { join } from 'node:path';
import { lookup } from 'mrmime';

const NO_SUCH_FILE = ['ENOENT', 'ENOTDIR', 'EISDIR', 'ENAMETOOLONG'];

/** The file for a request's address. Hidden files have none, nor has anything outside the folder. */
function fileAt(folder: string, url: string): string | undefined {
  let path: string;
  try {
    path = decodeURIComponent(url.split('?')[0]);
  } catch {
    return undefined;
  }
  if (!path.startsWith('/') || ['/.', '\\', '\0'].some((mark) => path.includes(mark)))
    return undefined;
  return join(folder, path, path.endsWith('/') ? 'index.html' : '');
}

/** It always sends the whole file: HTTP lets a server ignore `Range`, and the page asks for none. */
async function send(
  file: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { size, mtimeMs } = await stat(file);
  const headers = { ETag: `W/"${size}-${mtimeMs}"`, 'Cache-Control': 'no-cache' };
  if (request.headers['if-none-match'] === headers.ETag) {
    response.writeHead(304, headers).end();
    return;
  }
  const bytes = await readFile(file);
  const type = lookup(file) ?? 'application/octet-stream';
  response.writeHead(200, {
    ...headers,
    'Content-Type': type === 'text/html' ? `${type};charset=utf-8` : type,
    'Content-Length': bytes.length,
  });
  response.end(bytes);
}

export function serveFile(
  folder: string,
  request: IncomingMessage,
  response: ServerResponse,
): void {
  const file = fileAt(folder, request.url ?? '');
  if (!file) {
    response.writeHead(404).end();
    return;
  }
  send(file, request, response).catch((error: NodeJS.ErrnoException) =>
    response.writeHead(NO_SUCH_FILE.includes(error.code ?? '') ? 404 : 500).end(),
  );
}
