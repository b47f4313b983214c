// The mistakes that `game.warnings` tells of, as far as they show in one file's source.
import { ADVICE, SUSPECTS } from '../history/verify/spy.js';
import { adviceForStray } from '../history/verify/strays.js';
import { isDeviceName, suggestName } from '../input/known-names.js';
import { ADD_COLLIDER } from '../systems/collision/collider-check.js';
import { bare, declarationOf, keyOf, pathOf, textOf, valueOf } from './syntax.js';
import type { Context, Node, Visitors } from './syntax.js';

const FORBIDDEN = new Map(
  SUSPECTS.flatMap(([kind, holder, names]) =>
    names.map((name) => [holder ? `${holder}.${name}` : name, ADVICE[kind]] as const),
  ),
);
/** The calls whose functions run inside a tick. */
const TAKES_LISTENERS =
  /(^defineGame|\.(system|every|after|timer|addListener|on|onMessage|onCollision|onAdd|onRemove|tween|to)|scenes\.add)$/;
const QUERIES = /\.(onCollision|raycast|raycastAll|queryRect|queryCircle|nearest)$/;
/** All that can be set on one handle or another. */
export const SETTABLE = new Set(
  `name fill stroke lineWidth opacity visible x y z angle scaleX scaleY anchor fixed left right top bottom
  width height radius corner bevel startAngle sweepAngle text font align source frame flipX flipY tint
  texture speed vertices cursor zIndex parallax blocksPointer hoverCursor sortByY wrapWidth lineHeight
  reveal gradient blend clip slice repeat tileWidth tileHeight tileX tileY`.split(/\s+/),
);

/** A file that mounts a game is the page's code, and may use clocks and promises. */
const isPage = ({ sourceCode }: Context): boolean =>
  /['"]escapement\/(browser|devtools)['"]|\bmount\(/.test(sourceCode.text);

function isInGame(context: Context, node: Node): boolean {
  if (!isPage(context)) return true;
  for (let at = node; at; at = at.parent) if (at.type === 'Property' && keyOf(at) === 'setup') return true;
  return false;
}

function repeatable(context: Context): Visitors {
  const check = (node: Node, path: string): void => {
    const name = path.replace(/^(window|globalThis|self)\./, '');
    const advice = FORBIDDEN.get(name);
    if (advice && !declarationOf(context, node, path.split('.')[0]) && isInGame(context, node))
      context.report({ node, message: `${name} ${advice}` });
  };
  return {
    MemberExpression: (node) => keyOf(node) !== 'Date' && check(node, pathOf(node)),
    'CallExpression[callee.type="Identifier"]': (node) => check(node, pathOf(node.callee)),
    'NewExpression[arguments.length=0]': (node) => check(node, pathOf(node.callee)),
    'VariableDeclarator[init] > ObjectPattern > Property': (node) =>
      check(node, `${pathOf(node.parent.parent.init as Node)}.${keyOf(node)}`),
    '[operator=/^\\*\\*=?$/]': (node) =>
      isInGame(context, node) &&
      context.report({
        node,
        message: '** gives other last digits on other JavaScript engines. Multiply, or use math.pow.',
      }),
  };
}

function synchronous(context: Context): Visitors {
  const message =
    'What follows an await or a then happens outside any tick, so seeks and replays lack it. Wait with game.after or an animator.';
  const check = (node: Node): void => {
    const value = valueOf(context, node);
    if (value?.async) context.report({ node, message });
    for (const property of value?.type === 'ObjectExpression' ? (value.properties ?? []) : [])
      if (valueOf(context, property.value as Node)?.async) context.report({ node: property, message });
  };
  return {
    CallExpression(node) {
      const path = pathOf(node.callee);
      if (path === 'defineGame' || (TAKES_LISTENERS.test(path) && isInGame(context, node)))
        node.arguments?.forEach(check);
      else if (path.endsWith('.then') && node.parent.type !== 'AwaitExpression' && isInGame(context, node))
        context.report({ node, message });
    },
  };
}

function knownInput(context: Context): Visitors {
  const actions = new Set<string>();
  const names: [node: Node, mayBeAction: boolean][] = [];
  return {
    CallExpression({ callee, arguments: given = [] }) {
      const [, method] = /\binput\.(isDown|pressed|released|value|axis|bind)$/.exec(pathOf(callee)) ?? [];
      if (method === 'bind') actions.add(textOf(given[0]) ?? '');
      if (method)
        for (const node of given.slice(method === 'bind' ? 1 : 0)) names.push([node, method !== 'bind']);
    },
    'Program:exit'() {
      for (const [node, mayBeAction] of names) {
        const name = textOf(node);
        if (name === undefined || isDeviceName(name) || actions.has(name)) continue;
        const meant = suggestName(name, actions);
        // A name that is worked out may be any, and another file may bind a word as an action.
        if (mayBeAction && actions.has('')) continue;
        if (mayBeAction && /^[a-z]\w+$/.test(name) && (!meant || /^Arrow/.test(meant))) continue;
        context.report({
          node,
          message: `No key or button is named "${name}".${meant ? ` Did you mean "${meant}"?` : ''}`,
        });
      }
    },
  };
}

function isHandle(context: Context, given: Node | undefined, depth = 0): boolean {
  const node = bare(given);
  if (!node || depth > 8) return false;
  if (node.type === 'CallExpression') {
    const callee = bare(node.callee);
    if (/\badd\.\w+$|\.(getElementAt|nearest|entity)$/.test(pathOf(callee))) return true;
    return (
      /^(with|without|set|on|move|moveTo|rotate|scaleBy)$/.test(keyOf(callee) ?? '') &&
      isHandle(context, callee?.object, depth + 1)
    );
  }
  const loop = node.type === 'Identifier' ? declarationOf(context, node)?.parent?.parent : undefined;
  if (loop?.type === 'ForOfStatement') return pathOf(loop.right?.callee).endsWith('.shapes');
  return node.type === 'Identifier' && isHandle(context, valueOf(context, node), depth + 1);
}

function noStrayProperty(context: Context): Visitors {
  const check = (target: Node | undefined): void => {
    const node = bare(target);
    const key = node?.type === 'MemberExpression' ? keyOf(node) : undefined;
    if (node && key && !SETTABLE.has(key) && isHandle(context, node.object))
      context.report({ node, message: `A handle has no property "${key}" to set. ${adviceForStray(key)}` });
  };
  return {
    AssignmentExpression: ({ left }) => check(left),
    UpdateExpression: ({ argument }) => check(argument),
  };
}

function noOutsideChange(context: Context): Visitors {
  const check = (node: Node, path: string, pattern: RegExp): void => {
    if (pattern.test(path) && !isInGame(context, node))
      context.report({
        node,
        message:
          'A replay will lack a change that the page makes. Call game.send, and make it in game.onMessage.',
      });
  };
  const written = /\bgame\.(state\.|camera\.|gravity$)/;
  return {
    AssignmentExpression: (node) => check(node, pathOf(node.left), written),
    UpdateExpression: (node) => check(node, pathOf(node.argument), written),
    CallExpression: (node) =>
      check(
        node,
        pathOf(node.callee),
        /\bgame\.(add\.\w+|scenes\.(go|push|pop)|system|every|after|tween|state\..*\.(push|pop|shift|splice|set|add|delete|clear))$/,
      ),
  };
}

function needsCollider(context: Context): Visitors {
  // Only a file that is the whole game can tell.
  const { text } = context.sourceCode;
  if (!/\bdefineGame\(/.test(text) || /\b(Collider|Solid|Walker|Body)\b|from\s*['"]\./.test(text)) return {};
  return {
    CallExpression: (node) =>
      QUERIES.test(pathOf(node.callee)) &&
      context.report({
        node,
        message: `Nothing in this game has a Collider, so this finds nothing. ${ADD_COLLIDER}`,
      }),
  };
}

export const RULES = {
  repeatable,
  synchronous,
  'known-input': knownInput,
  'no-stray-property': noStrayProperty,
  'no-outside-change': noOutsideChange,
  'needs-collider': needsCollider,
};
