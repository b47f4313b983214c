import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** A proxy on loopback, such as stands before a managed Redis. `listen` makes its server, given the handler. */
export async function startFront(target, listen = createServer) {
  const [sockets, lines] = [[], []];
  const server = listen((near) => {
    const far = connect(front.target, '127.0.0.1');
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.push(from);
      from.on('error', () => {}).pipe(to);
    }
    const line = { said: '', silence: () => [near, far].forEach((each) => each.unpipe().resume()) };
    near.on('data', (data) => (line.said += data));
    lines.push(line);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  /** New connections go to the port `target`. A line that is silenced stays open, and carries nothing. */
  const front = { port: server.address().port, target, lines };
  return front;
}

/** Gives what Redis answers to an inline command. */
export async function command({ port }, text) {
  const socket = connect(port, '127.0.0.1');
  socket.write(`${text}\r\n`);
  const [data] = await once(socket, 'data');
  socket.destroy();
  return String(data).trim();
}
