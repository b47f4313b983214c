// As much of ESLint's interface as the rules use, so that the package needs none of its types.

export interface Node {
  readonly type: string;
  readonly parent: Node;
  readonly name?: string;
  readonly value?: unknown;
  readonly computed?: boolean;
  readonly async?: boolean;
  readonly object?: Node;
  readonly property?: Node;
  readonly key?: Node;
  readonly callee?: Node;
  readonly arguments?: readonly Node[];
  readonly properties?: readonly Node[];
  readonly params?: readonly Node[];
  readonly id?: Node;
  readonly init?: Node | null;
  readonly left?: Node;
  readonly right?: Node;
  readonly argument?: Node;
  readonly expression?: Node;
}

interface Scope {
  readonly upper: Scope | null;
  readonly set: ReadonlyMap<string, { readonly defs: readonly { readonly node: Node }[] }>;
}

export interface Context {
  readonly sourceCode: { readonly text: string; getScope(node: Node): Scope };
  report(problem: { node: Node; message: string }): void;
}

export type Visitors = Record<string, (node: Node) => void>;

/** Without the wrappers that change only a type. */
export const bare = (node: Node | undefined): Node | undefined =>
  node && /^(TS(As|NonNull|Satisfies)Expression|TSTypeAssertion|ChainExpression)$/.test(node.type)
    ? bare(node.expression)
    : node;

export const textOf = (node: Node | undefined): string | undefined =>
  node?.type === 'Literal' && typeof node.value === 'string' ? node.value : undefined;

/** The name after the dot of a member, or before the colon of a property. */
export function keyOf(node: Node | undefined): string | undefined {
  const key = node?.property ?? node?.key;
  return textOf(key) ?? (node?.computed ? undefined : key?.name);
}

/** A chain of members as text, such as `game.input.isDown`. A link that is not a name is `?`. */
export function pathOf(given: Node | undefined): string {
  const node = bare(given);
  if (node?.type === 'MemberExpression') return `${pathOf(node.object)}.${keyOf(node) ?? '?'}`;
  return node?.type === 'Identifier' ? (node.name as string) : '?';
}

/** What declares a name, unless it is global. */
export function declarationOf({ sourceCode }: Context, node: Node, name = node.name): Node | undefined {
  for (let scope: Scope | null = sourceCode.getScope(node); scope; scope = scope.upper) {
    const variable = scope.set.get(name as string);
    if (variable) return variable.defs[0]?.node;
  }
  return undefined;
}

/** What a name stands for, as far as its declaration tells. */
export function valueOf(context: Context, given: Node | undefined): Node | undefined {
  const node = bare(given);
  if (node?.type !== 'Identifier') return node;
  const declaration = declarationOf(context, node);
  if (declaration?.type === 'FunctionDeclaration' && declaration.id?.name === node.name) return declaration;
  return declaration?.id?.type === 'Identifier' ? bare(declaration.init ?? undefined) : undefined;
}
