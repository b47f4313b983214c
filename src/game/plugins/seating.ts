import { Devices } from '../../input/devices.js';
import { DEVICE_TYPES, toEvent } from '../../input/events.js';
import type { DeviceEvent, GameInput, PageEvent } from '../../input/events.js';
import { Input } from '../../input/input.js';
import { Typing } from '../../input/typing.js';
import { Camera } from '../../systems/camera.js';
import type { Engine } from '../engine.js';
import type { Seat } from './conduct.js';

/** `send` gets what is given to its `input.push`. */
export function createSeat(engine: Engine, send: (event: Required<GameInput>) => void): Seat {
  const { stage, schedule, width, height } = engine;
  const camera = new Camera(stage.data, width, height, schedule.tickMs);
  const devices = new Devices(stage, camera);
  const typing = new Typing(stage.world);
  engine.seats.push({
    beginTick() {
      devices.beginTick();
      typing.state.typed = '';
    },
    update: () => camera.update(),
  });
  return {
    input: new Input(devices, engine.inputNames, typing, stage, (event) => send(event as PageEvent)),
    camera,
    apply(given, shared) {
      const event = toEvent('seat.apply', given, DEVICE_TYPES);
      if (event.type === 'fullscreen') return;
      if (event.type === 'text' || event.type === 'edit') typing.apply(event);
      else devices.apply(event as DeviceEvent);
      if (shared) engine.deliver(event);
    },
  };
}
