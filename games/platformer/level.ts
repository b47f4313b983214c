export const TILE = 32;

const SLOPE = [0, TILE, TILE, TILE, TILE, 0];

/** The frames are those of sheet.png. */
export const LEGEND = {
  '#': { frame: 16, solid: true }, // Grass
  '%': { frame: 17, solid: true }, // Earth
  '<': { frame: 20, points: SLOPE },
  '>': { frame: 20, points: SLOPE, flipX: true },
  '[': { frame: 21, solid: true }, // Under a slope
  ']': { frame: 21, solid: true, flipX: true },
  '=': { frame: 22, oneWay: true }, // A ledge to jump up and drop through
  '^': { frame: 19 }, // Spikes
  // The game puts something of its own in these cells.
  o: {}, // A coin
  '-': {}, // A platform that goes across
  '|': {}, // One that goes up
  '@': {}, // The start
  F: {}, // The flag
};

export const LEVEL = [
  '                                                                                                ',
  '                                                                                                ',
  '                                                                                                ',
  '                                                                     o o o                      ',
  '                 o o                                                #######                     ',
  '                =====                                               %%%%%%%    o                ',
  '                                         o  o  o                    %%%%%%%   ===    o          ',
  '           o     o                                                  %%%%%%%                     ',
  '                ====      o o                             o         %%%%%%%         ===     F   ',
  '         <##>                                                       %%%%%%%               ######',
  '  @   o <[%%]>       ^^        <##>    -            <#>   ^    o  | %%%%%%%               %%%%%%',
  '########[%%%%]###########   ###[%%]###             #[%]#############%%%%%%%  ^^^^^^^^^^^^ %%%%%%',
  '%%%%%%%%%%%%%%%%%%%%%%%%%   %%%%%%%%%%             %%%%%%%%%%%%%%%%%%%%%%%%###############%%%%%%',
  '%%%%%%%%%%%%%%%%%%%%%%%%%   %%%%%%%%%%             %%%%%%%%%%%%%%%%%%%%%%%%%%%%%%%%%%%%%%%%%%%%%',
];
