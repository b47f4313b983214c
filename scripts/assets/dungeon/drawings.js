// The dungeon's figures and furniture, with a letter for each pixel.
const INK = 0x140f22;
// prettier-ignore
const PALETTE = {
  k: INK, w: 0xfff4dc, W: 0xc9c2c0, f: 0xf6c39a,
  l: 0xb9c2d8, m: 0x7d86a8, d: 0x515577,
  r: 0xf0555c, R: 0xa52f4c, y: 0xffdd6b, o: 0xf09a3a,
  n: 0xa86a3a, N: 0x6e4228, g: 0x7fe08a, G: 0x35a06a,
  c: 0x8ff0ff, b: 0x4a9ff0, B: 0x2f5cb0, p: 0xa878e0, P: 0x62419c,
};

/** Paints rows of letters, which spaces part, in the middle of a square and with a dark line round them. */
export function drawing(text, size = 16) {
  const rows = text.trim().split(/\s+/);
  const [left, top] = [(size - rows[0].length) >> 1, size - 1 - rows.length];
  const at = (x, y) => PALETTE[rows[y - top]?.[x - left]];
  return (x, y) => at(x, y) ?? ((at(x - 1, y) ?? at(x + 1, y) ?? at(x, y - 1) ?? at(x, y + 1)) && INK);
}

export const HERO = `
  ..rrr.......
  .rRllllll...
  .Rllwlllll..
  ..llmmmmmm..
  ..lmfkffkf..
  ..mmffffff..
  ..RrrrrrR...
  .lBbbybbBl..
  .fBbbybbBf..
  ..NNNyNNN...`;

export const SKELETON = `
  ...wwwwww...
  ..wwwwwwww..
  ..Wwkrwwkr..
  ..Wwkkwwkk.l
  ...Wwwwkww.l
  ....wkwkw..l
  ..W.WWWW...l
  ..WWwkkwWWnn
  ....WwwW...n
  ....WkkW....`;

export const WRAITH = `
  ..y..yy..y..
  ..yyyrryyy..
  ..PppppppP..
  .PpkkkkkkpP.
  .PpkcckccpP.
  .PpkkkkkkpP.
  wPPpkkkkpPPw
  WPPPppppPPPW
  .PPPPyyPPPP.
  .PPpPPPPpPP.`;

export const SAGE = `
  ....GGG....c
  ...GgggG..cw
  ..GgggggG..n
  ..GfkffkG..n
  ..GwffffG..n
  .GGwwwwwGGfn
  .GgGwwwGgG.n
  .fgggwgggG.n
  ..GgggggG..n
  ..GgggggG..n
  .GGGGGGGGG.n`;

export const BAT = [
  `p..........p
   pp..P..P..pp
   pPp.PPPP.pPp
   pPPPyPPyPPPp
   .p.PPPPPP.p.
   ....PwwP....
   .....PP.....
   ............
   ............
   ............`,
  `....P..P....
   ....PPPP....
   ..pPyPPyPp..
   .pPPPPPPPPp.
   pPPpPwwPpPPp
   pPp..PP..pPp
   p..........p
   ............
   ............`,
];

export const SLIME = [
  `....gggg....
   ..ggwwgggg..
   .ggwggggggg.
   .ggggkggkgg.
   GggggkggkggG
   GGggggggggGG
   .GGGGGGGGGG.`,
  `.....gg.....
   ...gwwggg...
   ..gwgggggg..
   ..gggkggkg..
   ..gggkggkg..
   ..gggggggg..
   ..GggggggG..
   ..GGggggGG..
   ...GGGGGG...
   ............`,
];

export const FURNITURE = {
  pillar: `
    llllllllllll
    lwllllllllmm
    dddddddddddd
    ..llmlmmdd..
    ..llmlmmdd..
    ..llmlmmdd..
    ..llmlmmdd..
    ..llmlmmdd..
    ..llmlmmdd..
    ..llmlmmdd..
    ..llmlmmdd..
    .llllllmmmd.
    llllllmmmmdd
    dddddddddddd`,
  barrel: `
    ..nnnnnnnn..
    .nNNNNNNNNn.
    .nNnnnnnnNn.
    nnnNNNNNNnnN
    lllmmmmmmddd
    nonnNnnNnnNN
    nonnNnnNnnNN
    nonnNnnNnnNN
    nnnnNnnNnnNN
    lllmmmmmmddd
    .nnnNnnNnNN.
    ..NNNNNNNN..`,
  tomb: `
    ...llllll...
    ..lmmmmmmd..
    .lmmmddmmmd.
    .lmmmddmmmd.
    .lmddddddmd.
    .lmmmddmmmd.
    .lmmmddmmmd.
    .lmmmddmmmd.
    .lmmmmmmmGd.
    .GmmmmmmGGd.
    lGGlllllmGmd
    dddddddddddd`,
  bones: `
    .WWW........
    WWWWW.......
    WkWkW.....W.
    .WWW.....WW.
    ........W...
    ......WW....
    .......W....
    ............`,
  gem: `
    ..cccc..
    .cwwccb.
    cwccccbb
    bbbbbBBB
    .bccbBB.
    ..bcBB..
    ...bB...
    ........
    ........
    ........`,
  potion: `
    ...nn...
    ..llll..
    ...ll...
    ..lrrl..
    .rwrrrr.
    rwrrrrrR
    rrrrrrRR
    .RrrRRR.
    ..RRRR..
    ........`,
  key: `
    .yyy.........
    yw.yy........
    y...yyyyyyyyy
    yy.yooooyoyoo
    .ooo....y.y..
    ........o.o..
    .............
    .............
    .............`,
  crown: `
    .w...ww...w.
    .y...yy...y.
    .yy.yyyy.yy.
    .yyyyrryyyo.
    .ycyyrryyco.
    .oooooooooo.
    RrrrrrrrrrrR
    RRRRRRRRRRRR
    .llllllmmmd.
    ..lmmmmmdd..
    ..lmmmmmdd..
    llllllmmmmdd`,
  shrine: `
    .....cc.....
    ....cwcb....
    ...cwccbb...
    ...cwccbb...
    ...cccbbB...
    ....cbbB....
    .....bB.....
    ............
    .llllllllmd.
    ..mmmccmmd..
    ...mmmmdd...
    ...mmmmdd...
    .llllllmmmd.`,
};
