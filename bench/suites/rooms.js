// The server is a process of its own, which this file also is, so that its CPU time is not mixed with its clients'.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket, WebSocketServer } from 'ws';
import { Lobby } from '../../dist/rooms/lobby.js';
import { serve } from '../../dist/server/index.js';
import { agree, amount, costs, median } from '../measure.js';

const [ROOMS, PLAYERS, ROUNDS, SECONDS] = [40, 4, 3, 3];
const game = { name: 'bench', version: '', players: PLAYERS, tickRate: 60 };
const hello = (room) => JSON.stringify(['hello', { protocol: 1, room, game, params: {} }]);

/** How many ticks apart a player sends, and what. */
const HABITS = {
  keys: [10, (tick) => [2 + (Math.floor(tick / 10) % 2), 'ArrowLeft']],
  pointers: [2, (tick) => [4, (tick * 7) % 800, (tick * 3) % 600]],
};

/** What a player says in a tick. */
function* messagesAt(tick, turn, [every, rowAt]) {
  if (turn % every === 0) yield JSON.stringify(['i', tick + 2, rowAt(turn)]);
  if (turn % 30 === 0) yield JSON.stringify(['p', tick]);
  if (turn % 30 === 15 && tick > 120) yield JSON.stringify(['h', tick - (tick % 30) - 60, 15, 1, 1]);
}

/** The least that could carry the same input: it checks nothing, keeps nothing and has no clock. */
async function relay() {
  const server = new WebSocketServer({ port: 0, host: '127.0.0.1' });
  const rooms = new Map();
  server.on('connection', (socket, { url }) => {
    const room = rooms.set(url, rooms.get(url) ?? []).get(url);
    room.push(socket);
    socket.on('message', (data) => {
      const text = String(data);
      if (text[2] === 'i') for (const each of room) each.send(text);
      else if (text[2] === 'p' || text.startsWith('["hello"')) socket.send(text);
    });
  });
  await once(server, 'listening');
  return { url: `ws://127.0.0.1:${server.address().port}` };
}

/** The server's CPU time for a second of one room, and how many inputs reached a player for each that was sent. */
async function load(kind, habit) {
  const child = fork(new URL(import.meta.url), [kind]);
  const [url] = await once(child, 'message');
  const cpu = async () => (child.send('cpu'), (await once(child, 'message'))[0]);
  const players = [];
  let [sent, heard] = [0, 0];
  for (let i = 0; i < ROOMS * PLAYERS; i++) {
    const room = `room-${Math.floor(i / PLAYERS)}`;
    const socket = new WebSocket(`${url}/${room}`);
    await once(socket, 'open');
    socket.send(hello(room));
    await once(socket, 'message');
    socket.send('["ready",1]');
    socket.on(
      'message',
      (data) => (heard += String(data).match(/\[[234],["\d]+(Arrow|,\d+])/g)?.length ?? 0),
    );
    players.push({ socket, began: i % PLAYERS === 0 ? performance.now() : players.at(-1).began });
  }
  let turn = 0;
  const timer = setInterval(() => {
    turn++;
    players.forEach(({ socket, began }, i) => {
      for (const text of messagesAt(Math.floor((performance.now() - began) * 0.06), turn + i, habit)) {
        socket.send(text);
        if (text[2] === 'i') sent++;
      }
    });
  }, 1000 / 60);
  await sleep(2000);
  const [before, first] = [await cpu(), turn];
  while (turn < first + SECONDS * 60) await sleep(50);
  const ms = ((await cpu()) - before) / ((turn - first) / 60) / ROOMS;
  clearInterval(timer);
  await sleep(300);
  await cpu();
  agree(`Inputs delivered by ${kind}`, sent * PLAYERS, heard, 0.01);
  for (const { socket } of players) socket.terminate();
  child.kill();
  return ms;
}

/** The heap that a room takes after each of these minutes, in KiB. */
function memory(habit, minutes, rooms = 4) {
  let now = 0;
  const used = () => (globalThis.gc(), process.memoryUsage().heapUsed);
  const lobby = new Lobby({ now: () => now, secret: () => String(Math.random()), seed: () => 1 });
  const before = used();
  const players = Array.from({ length: rooms * PLAYERS }, (_, i) => {
    const attendant = lobby.connect({
      send() {},
      close() {
        throw new Error('A player was dropped.');
      },
    });
    attendant.receive(hello(`room-${i % rooms}`));
    attendant.receive('["ready",1]');
    return attendant;
  });
  let tick = 0;
  return minutes.map((minute) => {
    for (; tick < minute * 3600; tick++) {
      now = (tick * 1000) / 60;
      for (const text of messagesAt(tick, tick, habit)) for (const each of players) each.receive(text);
      lobby.update();
    }
    return (used() - before) / lobby.rooms.size / 1024;
  });
}

if (process.send) {
  process.send((await (process.argv[2] === 'rooms' ? serve() : relay())).url);
  process.on('message', () => {
    const { user, system } = process.cpuUsage();
    process.send((user + system) / 1000);
  });
  process.on('disconnect', () => process.exit());
} else {
  for (const [name, habit] of Object.entries(HABITS)) {
    const times = { rooms: [], relay: [] };
    for (let round = 0; round < ROUNDS; round++)
      for (const kind of Object.keys(times)) times[kind].push(await load(kind, habit));
    const ms = median(times.rooms);
    costs(`A second of a room of four, with ${name}`, ms, 'a bare relay on ws', median(times.relay));
    amount('Such rooms that one core holds', 1000 / ms, 'rooms');
    const [early, late] = memory(habit, [10, 60]);
    amount('The memory of one, after ten minutes', early, 'KiB');
    amount('The same after an hour', late, 'KiB', 32 * 1024);
  }
}
