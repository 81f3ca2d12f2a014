// Server-sent events, read with fetch because EventSource cannot send a token.

import { pause, request } from './api.js';

const RETRY = 2000;
const LONGEST_SILENCE = 12_000;

/** Listens for ever, and calls the handlers `open`, `lost`, `heartbeat` and `change`. */
export async function listen(handlers) {
  for (;;) {
    // A browser allows few connections to one host, so a hidden tab gives up its own.
    while (document.hidden) await pause(250);
    const connection = new AbortController();
    // A page that is left is frozen for the back button, and would keep its connection.
    let left = false;
    const leave = () => {
      left = true;
      connection.abort();
    };
    addEventListener('pagehide', leave, { signal: connection.signal });
    try {
      await read(connection, handlers);
    } catch {
      if (!left) handlers.lost();
      await pause(RETRY);
    } finally {
      connection.abort();
    }
  }
}

async function read(connection, handlers) {
  const watch = () => setTimeout(() => connection.abort(), LONGEST_SILENCE);
  let watchdog = watch();
  const response = await request('events', {}, connection.signal);
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  handlers.open();
  let pending = '';
  while (!document.hidden) {
    const { value, done } = await reader.read();
    if (done) throw new Error('The stream ended');
    clearTimeout(watchdog);
    watchdog = watch();
    const events = (pending + value).split('\n\n');
    pending = events.pop();
    for (const event of events) {
      const [, name, data] = event.match(/^event: (\w+)\ndata: (.*)$/s) ?? [];
      handlers[name]?.(JSON.parse(data));
    }
  }
}
