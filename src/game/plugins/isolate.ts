import { show } from '../../errors/error.js';
import { resolveImages } from '../assets.js';
import type { Engine } from '../engine.js';
import type { Conductor } from './conduct.js';
import { warnOfScreen } from './local.js';

/**
 * Keeps what belongs to one screen out of a game that several run together. It adds no state, since the replay of a
 * match runs without it.
 */
export function isolate(engine: Engine, conductor: Conductor): void {
  const { schedule, screen, sound, storage, loop, stage, conditions } = engine;
  const warn = (subject: string, message: string): void => warnOfScreen(engine, subject, message);
  screen.conductor = conductor;
  Object.assign(conditions, { saved: {}, estimated: true });
  stage.metrics.estimated = true;

  storage.isolate(() =>
    warn(
      'game.storage',
      "Online, game.storage is shared by all the players: it starts empty, saves nothing, and changes only in ticks. For this page's own values, use the storage of multiplayer's screen in a listener of game.onEmit.",
    ),
  );
  sound.isolate((name) => {
    if (schedule.inTick)
      warn(
        `sound.${name}`,
        `Online, a tick's sound.${name} is shared by all the players, and never what this page has set. To change it for one, call player.emit, and set it in a listener of game.onEmit.`,
      );
  });
  loop.readings.onMisuse = (name) =>
    warn(
      `loop.${name}`,
      `Online, the room has the clock, so loop.${name} in a tick says nothing of this screen, and does not pace the match. Keep a pause or a speed in game.state.`,
    );
  screen.onMisuse = () =>
    warn(
      'game.fullscreen',
      'Online, game.fullscreen is false in every tick, and setting it there does nothing. Call player.emit, and set it in a listener of game.onEmit.',
    );
  stage.labels.onRead = () =>
    schedule.busy &&
    warn(
      'label size',
      "Online, a label's size is an estimate, so that it is the same on every machine, and the text may be a little wider or narrower. To centre text, use align or anchor.",
    );

  const declared = resolveImages(engine.definition.assets ?? {}, {});
  for (const [i, { name, width, height }] of stage.data.images.entries()) {
    const asset = engine.definition.assets?.images?.[name];
    const known = typeof asset === 'object' && asset.width !== undefined && asset.height !== undefined;
    if (known && width === declared[i].width && height === declared[i].height) continue;
    const sizes = Object.hasOwn(conditions.imageSizes, name)
      ? `width: ${width} and height: ${height}`
      : 'its width and height';
    warn(
      `image ${name}`,
      `The image ${show(name)} has its file's size in a page, and ${known ? 'the declared one' : 'a guessed one'} elsewhere, so a player with no page would disagree with the others. Give ${sizes} in assets.images.`,
    );
  }
}
