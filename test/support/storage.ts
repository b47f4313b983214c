import { PageStorage } from '../../src/browser/saved-values.js';
import { toBudget, toConditions } from '../../src/game/conditions.js';
import { createRuntime, runtimeFor } from '../../src/game/runtime.js';
import { Playback } from '../../src/history/replay/playback.js';
import { parseReplay } from '../../src/history/replay/reader.js';

/** Stands in for `localStorage`. `room` is the longest entry that it takes. */
export function fakeStorage() {
  const entries = new Map();
  const enter = () => {
    storage.calls++;
    if (storage.blocked) throw new DOMException('Access is denied.', 'SecurityError');
  };
  const storage = {
    room: Infinity,
    blocked: false,
    calls: 0,
    getItem: (key) => (enter(), entries.get(key) ?? null),
    setItem(key, text) {
      enter();
      if (text.length > storage.room) throw new DOMException('No room.', 'QuotaExceededError');
      entries.set(key, text);
    },
    clear: () => entries.clear(),
  };
  return storage;
}

/** A game that is joined to the global `localStorage` as `mount` would join it, or as the devtools would a `replay`. */
export function inPage(definition, { replay, ...options } = {}) {
  const shelf = new PageStorage(options.saved).shelfOf(definition);
  const page = { ...shelf, sound: { play() {}, stop() {} }, fillScreen() {} };
  const recording = replay && parseReplay(replay, definition.name);
  const runtime = recording
    ? runtimeFor(definition, recording)
    : createRuntime(definition, toConditions('test', definition, { ...options, saved: shelf.saved() }));
  if (!recording) runtime.connect(page);
  runtime.start(toBudget('test', options.history));
  if (recording) new Playback(runtime, recording, false).playTo(recording.ticks);
  runtime.connect(page);
  return runtime.game;
}
