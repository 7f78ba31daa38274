import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { download } from '../../src/cli/download.ts';

const ANSWERS = {
  '/file': (response) => response.end('content'),
  '/moved': (response) => response.writeHead(302, { location: '/file' }).end(),
  '/gone': (response) => response.writeHead(410).end(),
  '/cut': (response) => response.write('part', () => response.destroy()),
  '/slow': (response) => response.write('part'),
};
let publisher, proxy, tunnels, refuses;

const hostOf = (server) => `127.0.0.1:${server.address().port}`;
const fetched = async (path, seconds) =>
  Buffer.from(await download(`http://${hostOf(publisher)}${path}`, seconds)).toString();

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

/** Whatever it is asked for, it leads to our own publisher. */
function tunnel({ url, headers }, socket) {
  tunnels.push({ url, authorization: headers['proxy-authorization'] });
  if (refuses) return socket.end('HTTP/1.1 407 Proxy Authentication Required\r\n\r\n');
  const onward = connect(publisher.address().port, '127.0.0.1');
  socket.write('HTTP/1.1 200 OK\r\n\r\n');
  socket.pipe(onward).pipe(socket);
  for (const end of [socket, onward]) end.on('error', () => {});
}

beforeEach(async () => {
  for (const name of ['http_proxy', 'https_proxy', 'no_proxy']) {
    vi.stubEnv(name, undefined);
    vi.stubEnv(name.toUpperCase(), undefined);
  }
  tunnels = [];
  refuses = false;
  publisher = await listening(createServer(({ url }, response) => ANSWERS[url](response)));
  proxy = await listening(createServer().on('connect', tunnel));
});

afterEach(() => {
  vi.unstubAllEnvs();
  for (const server of [publisher, proxy]) server.close().closeAllConnections();
});

test('a download follows a redirection', async () =>
  expect(await fetched('/moved')).toBe('content'));

test('a failure names its cause', async () => {
  await expect(fetched('/gone')).rejects.toThrow('the server answered 410');
  await expect(fetched('/cut')).rejects.toThrow('the connection was cut off');
  await expect(fetched('/slow', 0.2)).rejects.toThrow('it took more than 0.2 s');
  const host = hostOf(publisher);
  await expect(download(`https://${host}/file`)).rejects.toThrow(
    /^the secure connection failed: [\w ]+$/,
  );
  publisher.close();
  await expect(download(`http://${host}/file`)).rejects.toThrow(
    `the connection was refused: connect ECONNREFUSED ${host}`,
  );
});

test.each([
  ['HTTP_PROXY', 'http://'],
  ['http_proxy', ''],
])('%s leads through the proxy', async (name, scheme) => {
  vi.stubEnv(name, scheme + hostOf(proxy));
  expect(await fetched('/file')).toBe('content');
  expect(tunnels).toEqual([{ url: hostOf(publisher) }]);
});

test('HTTPS_PROXY is for secure addresses, and its password stays out of the message', async () => {
  vi.stubEnv('HTTPS_PROXY', `http://me:secret@${hostOf(proxy)}`);
  refuses = true;
  expect(await fetched('/file')).toBe('content');
  const { message } = await download(`https://${hostOf(publisher)}/file`).catch((error) => error);
  expect(message).toMatch(/407.*, with HTTPS_PROXY set$/);
  expect(message).not.toContain('secret');
  expect(tunnels).toEqual([
    { url: hostOf(publisher), authorization: `Basic ${btoa('me:secret')}` },
  ]);
});

test.each(['127.0.0.1', 'localhost, 127.0.0.1', '*'])('NO_PROXY=%s goes direct', async (hosts) => {
  vi.stubEnv('HTTP_PROXY', hostOf(proxy));
  vi.stubEnv('NO_PROXY', hosts);
  expect(await fetched('/file')).toBe('content');
  expect(tunnels).toEqual([]);
});

test('a proxy that is down or misspelt is named', async () => {
  vi.stubEnv('HTTP_PROXY', hostOf(proxy));
  proxy.close();
  await expect(fetched('/file')).rejects.toThrow(/was refused.*, with HTTP_PROXY set/);
  for (const address of ['http://', 'ftp://127.0.0.1']) {
    vi.stubEnv('HTTP_PROXY', address);
    await expect(fetched('/file')).rejects.toThrow('HTTP_PROXY is not the address of a proxy');
  }
});
