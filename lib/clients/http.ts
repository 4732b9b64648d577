import { rootCertificates, type TLSSocket } from "node:tls";
import { createGunzip } from "node:zlib";
import { buildConnector, type Dispatcher, Pool, ProxyAgent } from "undici";
import { LIMITS } from "../core/limits";
import { needMemory, type Purpose } from "../core/memory";
import { answerOf } from "./answers";
import { unbracket } from "./proxy";
import { type Answer, AnswerTooLarge, NotConnected, type Outgoing, type Server, TimedOut } from "./transport";
import type { Transport } from "./transport";
import { checkFingerprint } from "./trust";

const CONNECT_TIMEOUT_MS = 10_000;

/** Plain HTTP to one server, through its proxy if it has one. It follows no redirect. */
export function httpTransport(server: Server): Transport {
  const dispatcher = dispatcherFor(server);
  return {
    async send({ timeoutMs, ...outgoing }) {
      const abort = new AbortController();
      let timer: NodeJS.Timeout | undefined;
      // A race, since undici takes no notice of the signal while it is still connecting.
      const deadline = new Promise<never>((_, reject) => {
        timer = setTimeout(() => {
          reject(new TimedOut(timeoutMs));
          abort.abort();
        }, timeoutMs);
      });
      try {
        return await Promise.race([exchange(dispatcher, server, outgoing, abort.signal), deadline]);
      } finally {
        clearTimeout(timer);
      }
    },
    close: () => dispatcher.destroy(),
  };
}

async function exchange(
  via: Dispatcher,
  server: Server,
  outgoing: Omit<Outgoing, "timeoutMs">,
  signal: AbortSignal,
): Promise<Answer> {
  const { origin, basePath } = server.endpoint;
  const { statusCode, headers, body } = await via.request({
    ...outgoing,
    origin,
    path: basePath + outgoing.path,
    signal,
    // One deadline covers the whole attempt; undici's own would cut a longer one short.
    headersTimeout: 0,
    bodyTimeout: 0,
  });
  if (Number(headers["content-length"]) > LIMITS.responseBytes) {
    body.on("error", () => undefined).destroy();
    throw new AnswerTooLarge();
  }
  const purpose = answerOf(server);
  const bytes = await collect(body, purpose);
  const isZipped = headers["content-encoding"] === "gzip" && bytes.length > 0;
  const plain = isZipped ? await collect(createGunzip({ chunkSize: 2 ** 18 }).end(bytes), purpose) : bytes;
  needMemory(2 * plain.length, purpose);
  // Copied as Latin-1, a long text would lie outside the heap, where every few pages force a full collection.
  return { status: statusCode, headers, text: new TextDecoder().decode(plain) };
}

async function collect(stream: AsyncIterable<Buffer>, purpose: Purpose): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > LIMITS.responseBytes) throw new AnswerTooLarge();
    needMemory(chunk.length, purpose);
    chunks.push(chunk);
  }
  needMemory(size, purpose);
  return Buffer.concat(chunks);
}

function dispatcherFor(server: Server): Dispatcher {
  const { endpoint, trust, proxy } = server;
  const timeout = Math.min(server.timeoutMs, CONNECT_TIMEOUT_MS);
  const tls = {
    timeout,
    ca: trust.ca,
    rejectUnauthorized: !trust.insecure && !trust.fingerprint,
    // A resumed session shows no certificate to check.
    maxCachedSessions: trust.fingerprint ? 0 : undefined,
  };
  if (!proxy) return new Pool(endpoint.origin, { connect: guarded(buildConnector(tls), server) });
  return new ProxyAgent({
    uri: proxy.origin,
    token: proxy.authorization,
    // Many proxies allow CONNECT only to port 443, so plain HTTP is forwarded instead.
    proxyTunnel: false,
    requestTls: tls,
    proxyTls: { timeout, ca: trust.ca && [...rootCertificates, ...trust.ca] },
    factory: (origin, options) => {
      const { connect } = options as { connect: buildConnector.connector };
      return new Pool(origin, { connect: guarded(connect, server) });
    },
  });
}

/** Checks the fingerprint before a byte is sent, and marks every failure up to then as harmless to repeat. */
function guarded(connect: buildConnector.connector, { trust }: Server): buildConnector.connector {
  return (options, done) =>
    connect(options, (error, socket) => {
      if (error) return done(new NotConnected(error), null);
      const pinned = trust.fingerprint !== undefined && options.protocol === "https:";
      const refusal = pinned && checkFingerprint(socket as TLSSocket, unbracket(options.hostname), trust);
      if (!refusal) return done(null, socket);
      socket.destroy();
      done(new NotConnected(refusal), null);
    });
}
