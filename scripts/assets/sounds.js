// Synthesises the games' sounds, as 8-bit mono WAV files.
const RATE = 22050;

const square = (phase) => (phase % 1 < 0.5 ? 0.6 : -0.6);
const triangle = (phase) => 1 - 4 * Math.abs((phase % 1) - 0.5);
const noise = (phase) =>
  ((Math.imul(Math.floor(phase * 8), 0x9e3779b1) ^ Math.imul(Math.floor(phase * 8) >> 3, 0x85ebca77)) >> 8) /
  0x800000;
const pitch = (semitones) => 440 * 2 ** (semitones / 12);

/** Each note is [start, length, from Hz, to Hz, wave, gain], and dies away over its length. */
function wav(notes, seconds = Math.max(...notes.map(([start, length]) => start + length))) {
  const samples = new Float64Array(Math.ceil(seconds * RATE));
  for (const [start, length, from, to, wave, gain] of notes) {
    for (let i = 0, phase = 0; i < length * RATE; i++) {
      const t = i / (length * RATE);
      phase += (from + (to - from) * t) / RATE;
      samples[(Math.round(start * RATE) + i) % samples.length] +=
        wave(phase) * gain * Math.min(i / 60, 1) * (1 - t);
    }
  }
  const file = Buffer.alloc(44 + samples.length);
  file.write('RIFF____WAVEfmt ____________________data');
  for (const [at, value] of [
    [4, file.length - 8],
    [16, 16],
    [20, 0x10001],
    [24, RATE],
    [28, RATE],
    [32, 0x80001],
    [40, samples.length],
  ])
    file.writeUInt32LE(value, at);
  samples.forEach((sample, i) => (file[44 + i] = Math.round(128 + 127 * Math.max(-1, Math.min(sample, 1)))));
  return file;
}

function music() {
  const beat = 0.2;
  const chords = [
    [-9, -5, -2],
    [-12, -9, -5],
    [-16, -12, -9],
    [-14, -10, -7],
  ];
  const notes = chords.flatMap((chord, bar) =>
    [0, 1, 2, 1, 2, 0, 1, 2].flatMap((tone, i) => {
      const start = (bar * 8 + i) * beat;
      const high = pitch(chord[tone] + (i % 4 === 3 ? 12 : 0));
      const low = pitch(chord[0] - 12);
      return [
        [start, beat * 1.4, high, high, triangle, 0.4],
        ...(i % 2 ? [] : [[start, beat * 1.8, low, low, square, 0.3]]),
      ];
    }),
  );
  return wav(notes, 32 * beat);
}

export const sounds = {
  'dodgeball/launch.wav': () => wav([[0, 0.12, 260, 620, triangle, 0.5]]),
  'dodgeball/hit.wav': () =>
    wav([
      [0, 0.1, 700, 200, noise, 0.35],
      [0, 0.18, 880, 660, square, 0.35],
    ]),
  'dodgeball/over.wav': () =>
    wav([-2, -5, -9, -14].map((note, i) => [i * 0.16, 0.35, pitch(note), pitch(note), triangle, 0.55])),
  'duel/throw.wav': () => wav([[0, 0.14, 220, 700, triangle, 0.5]]),
  'duel/hit.wav': () =>
    wav([
      [0, 0.12, 500, 120, noise, 0.4],
      [0, 0.25, 330, 110, square, 0.35],
    ]),
  'duel/win.wav': () =>
    wav([3, 7, 10, 15, 19].map((note, i) => [i * 0.11, 0.3, pitch(note), pitch(note), triangle, 0.5])),
  'dungeon/swing.wav': () => wav([[0, 0.14, 1500, 300, noise, 0.22]]),
  'dungeon/hit.wav': () =>
    wav([
      [0, 0.08, 600, 200, noise, 0.35],
      [0, 0.16, 220, 80, square, 0.4],
    ]),
  'dungeon/find.wav': () =>
    wav([7, 10, 14, 19].map((note, i) => [i * 0.045, 0.18, pitch(note), pitch(note), triangle, 0.35])),
  'gems/pop.wav': () =>
    wav([3, 10, 15].map((note, i) => [i * 0.05, 0.2, pitch(note), pitch(note), triangle, 0.4])),
  'platformer/jump.wav': () => wav([[0, 0.16, 240, 560, square, 0.3]]),
  'platformer/coin.wav': () =>
    wav([
      [0, 0.07, 1047, 1047, square, 0.25],
      [0.06, 0.2, 1568, 1568, square, 0.25],
    ]),
  'platformer/ouch.wav': () =>
    wav([
      [0, 0.3, 400, 70, square, 0.4],
      [0, 0.15, 500, 100, noise, 0.3],
    ]),
  'platformer/music.wav': music,
};
