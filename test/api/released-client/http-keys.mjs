/** Each leaf of a JSON value as its path and type, such as `states[].energy: number`. */
function keysOf(value, path = '') {
  if (Array.isArray(value)) return value.flatMap((item) => keysOf(item, `${path}[]`));
  if (typeof value !== 'object' || value === null) return [`${path}: ${value === null ? 'null' : typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => keysOf(inner, path ? `${path}.${key}` : key));
}

/** The keys of every JSON route of release 68c53eb, on a server that holds that release's archive. */
export async function httpKeys(address, { campaigns, problemId, stable, metastable, saddleId }) {
  const routes = [
    '/problems',
    `/problems/${problemId}`,
    '/campaigns',
    `/campaigns/${campaigns.walls}`,
    `/campaigns/${campaigns.twins}/charts`,
    `/campaigns/${campaigns.nucleus}/coverage`,
    `/campaigns/${campaigns.crystals}/phases`,
    `/campaigns/${campaigns.walls}/file`,
    '/runs?pageSize=1000',
    '/runs?pageSize=1',
    `/runs/${campaigns.crystals}-0`,
    '/states',
    `/states/${stable}`,
    `/states/${stable}/provenance`,
    `/states/${stable}/compare/${metastable}`,
    `/states/${stable}/route/${metastable}`,
    '/states/s-0',
    '/transitions',
    `/transitions/${saddleId}/path`,
    '/edges',
    `/graph?problemId=${problemId}&kind=saddles`,
    '/gallery',
    '/workers',
  ];
  const keys = {};
  for (const route of routes) {
    const response = await fetch(`${address}/api/v1${route}`);
    keys[route] = [`status ${response.status}`, ...new Set(keysOf(await response.json()))];
  }
  return keys;
}
