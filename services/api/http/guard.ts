import { createHash, createHmac } from 'node:crypto';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { checkAuthorization, isLoopback, isToken, type Listener } from '../access.ts';

/** Probes carry no token, and these two tell nothing of the catalog. */
const OPEN_ROUTES = ['/healthz', '/readyz'];

const SIGN_IN_STYLE =
  ':root{color-scheme:light dark;font:16px system-ui}form{display:grid;gap:12px;max-width:320px;margin:20vh auto}input,button{font:inherit;padding:8px}';

const HEADERS = {
  'content-security-policy': [
    "default-src 'self'",
    // A figure is turned into a PNG by way of an image of its own text.
    "img-src 'self' data:",
    `style-src 'self' 'sha256-${createHash('sha256').update(SIGN_IN_STYLE).digest('base64')}'`,
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join('; '),
  'x-content-type-options': 'nosniff',
  'referrer-policy': 'no-referrer',
  'cross-origin-resource-policy': 'same-origin',
};

function askForToken(reply: FastifyReply, note: string): FastifyReply {
  return reply
    .status(401)
    .header('www-authenticate', 'Bearer')
    .type('text/html; charset=utf-8')
    .send(
      `<!doctype html><html lang="en"><meta name="viewport" content="width=device-width"><title>Ritzscape</title><style>${SIGN_IN_STYLE}</style>` +
        `<form method="post"><h1>Ritzscape</h1><label for="token">${note}</label>` +
        '<input id="token" name="token" type="password" autofocus required><button>Open the catalog</button></form>',
    );
}

/** Another site can point its own name at this address, and then read the catalog as its own origin. */
function isKnownHost(request: FastifyRequest, { host, allowedHosts = [] }: Listener): boolean {
  const name = request.hostname.toLowerCase().replace(/^\[|\]$/g, '');
  if (isLoopback(name) || allowedHosts.some((each) => each.toLowerCase() === name)) return true;
  return !isLoopback(host) && (isIP(name) !== 0 || [host, hostname()].some((each) => each.toLowerCase() === name));
}

/** Security headers, the Host check and the token, ahead of every route. */
export function guard(app: FastifyInstance, listener: Listener): void {
  const { token, tls } = listener;
  // Browsers send a cookie to every port of a host, so it holds a value that opens these pages and not gRPC.
  const pass = createHmac('sha256', token ?? '')
    .update('dashboard')
    .digest('hex');
  const cookie = `ritzscape_${createHash('sha256').update(pass).digest('hex').slice(0, 8)}`;
  const isSignedIn = ({ headers }: FastifyRequest): boolean =>
    isToken(new RegExp(`\\b${cookie}=(\\w+)`).exec(headers.cookie ?? '')?.[1] ?? '', pass);
  const isSigningIn = ({ method, headers }: FastifyRequest): boolean =>
    method === 'POST' && headers['content-type'] === 'application/x-www-form-urlencoded';

  app.addContentTypeParser('application/x-www-form-urlencoded', { parseAs: 'string' }, (_, body, done) =>
    done(null, body),
  );
  app.addHook('preHandler', async (request, reply) => {
    reply.headers(HEADERS);
    const route = request.routeOptions.url ?? '';
    if (OPEN_ROUTES.includes(route)) return undefined;
    // Prometheus comes by a service's name, with the token.
    if (!isKnownHost(request, listener) && !(token && route === '/metrics')) {
      return reply
        .status(403)
        .send({ error: { message: 'This server does not know that host name. Add it with --allowed-hosts.' } });
    }
    if (token && isSigningIn(request)) {
      if (!isToken(new URLSearchParams(String(request.body)).get('token')?.trim() ?? '', token))
        return askForToken(reply, 'That is not the token. Try again.');
      reply.header('set-cookie', `${cookie}=${pass}; Path=/; HttpOnly; SameSite=Lax${tls ? '; Secure' : ''}`);
      return reply.redirect(request.url.replace(/^[/\\]*/, '/'), 303);
    }
    if (!token || isSignedIn(request)) return undefined;
    if (!request.headers.authorization && request.headers.accept?.includes('text/html'))
      return askForToken(reply, "Enter this server's token.");
    return checkAuthorization(request.headers.authorization, token);
  });
}
