// Downloads through the user's proxy, with failures that name their cause.
import { messageOf } from '../problem/errors.ts';

const DOWNLOAD_SECONDS = 60;

const NETWORK_ERRORS: Record<string, string> = {
  ENOTFOUND: 'the host name is not known',
  EAI_AGAIN: 'the host name could not be looked up',
  ECONNREFUSED: 'the connection was refused',
  ECONNRESET: 'the connection was cut off',
  UND_ERR_SOCKET: 'the connection was cut off',
  ENETUNREACH: 'the network cannot be reached',
  EHOSTUNREACH: 'the host cannot be reached',
  ETIMEDOUT: 'the connection timed out',
  UND_ERR_CONNECT_TIMEOUT: 'the connection timed out',
};

interface Proxy {
  /** Messages name the variable and not the address, which may hold a password. */
  variable: string;
  address: string;
}

function proxyFor(url: string): Proxy | undefined {
  const secure = url.startsWith('https:') ? ['https_proxy', 'HTTPS_PROXY'] : [];
  const variable = [...secure, 'http_proxy', 'HTTP_PROXY'].find((name) => process.env[name]);
  if (!variable) return undefined;
  const value = process.env[variable]!;
  const address = value.includes('://') ? value : `http://${value}`;
  if (!/^(https?|socks5?):/i.test(address) || !URL.canParse(address))
    throw new Error(`${variable} is not the address of a proxy`);
  return { variable, address };
}

/** `fetch` only says that it failed. The reason is at the end of a chain of causes. */
function describeFailure(error: unknown): string {
  if (!(error instanceof Error)) return messageOf(error);
  const cause = error instanceof AggregateError ? error.errors[0] : error.cause;
  if (cause instanceof Error) return describeFailure(cause);
  const { code = '', reason } = error as { code?: string; reason?: string };
  if (code.startsWith('ERR_SSL_')) return `the secure connection failed: ${reason ?? code}`;
  const meaning = NETWORK_ERRORS[code];
  return meaning ? `${meaning}: ${error.message}` : error.message;
}

export async function download(url: string, seconds = DOWNLOAD_SECONDS): Promise<Uint8Array> {
  // Node's own `fetch` ignores the proxy settings. This one is loaded late, since few runs need it.
  const { EnvHttpProxyAgent, fetch } = await import('undici');
  const proxy = proxyFor(url);
  const address = proxy?.address ?? '';
  // The agent reads NO_PROXY itself.
  const dispatcher = new EnvHttpProxyAgent({ httpProxy: address, httpsProxy: address });
  const signal = AbortSignal.timeout(1000 * seconds);
  try {
    const response = await fetch(url, { dispatcher, signal });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  } catch (error) {
    const reason = signal.aborted ? `it took more than ${seconds} s` : describeFailure(error);
    throw new Error(proxy ? `${reason}, with ${proxy.variable} set` : reason, { cause: error });
  } finally {
    await dispatcher.destroy();
  }
}
