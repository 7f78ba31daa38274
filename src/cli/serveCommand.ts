import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InvalidArgumentError, type Command } from 'commander';
import { ProblemError } from '../problem/errors.ts';
import { ISOLATION_HEADERS, serveDatasets } from './hosting.ts';
import { serveFile } from './staticFiles.ts';

const LOOPBACK = '127.0.0.1';
/** Always the same, since the browser keeps saved problems by address. */
const DEFAULT_PORT = 7233;
const PORT_ERRORS: Record<string, string> = {
  EADDRINUSE: 'is taken, perhaps by a lab that is running already',
  EACCES: 'is not open to this user',
};

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description('serve the lab to this machine (the default command)')
    .option('--port <number>', '0 takes any free one', portArgument, DEFAULT_PORT)
    .action(serve);
}

function portArgument(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError('It must be a whole number from 0 to 65535.');
  return Number(text);
}

function labListener(): RequestListener {
  const folder = join(dirname(fileURLToPath(import.meta.url)), '..', 'lab');
  if (!existsSync(join(folder, 'index.html')))
    throw new ProblemError('', 'the page is not built: run `npm run build` first.');
  return (request, response) => {
    for (const [name, value] of Object.entries(ISOLATION_HEADERS)) response.setHeader(name, value);
    if (request.method !== 'GET' && request.method !== 'HEAD')
      response.writeHead(405, { Allow: 'GET, HEAD' }).end();
    else serveDatasets(request, response, () => serveFile(folder, request, response));
  };
}

async function serve({ port }: { port: number }): Promise<void> {
  const server = createServer(labListener()).listen(port, LOOPBACK);
  await once(server, 'listening').catch((error: NodeJS.ErrnoException) => {
    const cause = PORT_ERRORS[error.code ?? ''];
    if (!cause) throw error;
    throw new ProblemError('', `port ${port} ${cause}; choose another with --port.`);
  });
  // A connection that cannot be accepted, for want of file handles say, does not end the server.
  server.on('error', (error) => console.error(`saddle-lab: ${error.message}`));
  const address = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
  console.log(`Saddle Lab is at ${address} (Ctrl+C stops it).`);
}
