/** What a `FACETS` item draws. */
export interface Facets {
  readonly count: number;
}
