import { askForToken, authorization } from './token.js';

const TIMEOUT = 30_000;

/** The service has answered, and says why it cannot do that. */
export class Refusal extends Error {}

/** The response, or null where there is no such thing. Parameters that are null are left out. */
export async function request(path, parameters = {}, signal = null) {
  const query = new URLSearchParams(
    Object.entries(parameters).filter(([, value]) => value != null),
  );
  for (;;) {
    const response = await fetch(`api/v1/${path}?${query}`, {
      headers: authorization(),
      cache: 'no-store',
      signal: signal ?? AbortSignal.timeout(TIMEOUT),
    });
    if (response.ok) return response;
    if (response.status === 404) return null;
    if (response.status !== 401) {
      const { message } = await response.json().catch(() => ({}));
      throw message ? new Refusal(message) : new Error(`${path} answered ${response.status}`);
    }
    await askForToken();
  }
}

export async function json(path, parameters) {
  return (await request(path, parameters))?.json() ?? null;
}

/** A map as { bitmap, behind }, with the number of its tiles that are behind the others. */
export async function image(path, parameters) {
  const response = await request(path, parameters);
  if (!response) return null;
  const behind = Number(response.headers.get('Krigestream-Behind'));
  return { bitmap: await createImageBitmap(await response.blob()), behind };
}

export const pause = (millis) => new Promise((resolve) => setTimeout(resolve, millis));
