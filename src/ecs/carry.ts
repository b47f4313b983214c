// A built-in component can carry the code of its system. The engine's own imports leave that code out, so a bundle
// has it only if the game imports the component.
import type { Component } from './component.js';
import { refuseOtherCopy } from './copies.js';

export function carry<C extends Component>(component: C, system: object): C {
  component.traits.system = system;
  return component;
}

export const systemOf = <System>({ name, traits }: Component): System =>
  (traits.system as System | undefined) ??
  refuseOtherCopy('collision', `${name} was left out of this build, and the one in use`);
