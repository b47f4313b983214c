/**
 * `values[name] = value`. An engine makes such a statement fast only while it always meets the same name, and
 * generated code would break a strict Content-Security-Policy. So it is written out many times, and each field
 * keeps to one `site`. Those that come too late for their own share the last.
 */
export function assign(site: number, values: Record<string, unknown>, name: string, value: unknown): void {
  // prettier-ignore
  switch (site) {
    case 0: values[name] = value; return;
    case 1: values[name] = value; return;
    case 2: values[name] = value; return;
    case 3: values[name] = value; return;
    case 4: values[name] = value; return;
    case 5: values[name] = value; return;
    case 6: values[name] = value; return;
    case 7: values[name] = value; return;
    case 8: values[name] = value; return;
    case 9: values[name] = value; return;
    case 10: values[name] = value; return;
    case 11: values[name] = value; return;
    case 12: values[name] = value; return;
    case 13: values[name] = value; return;
    case 14: values[name] = value; return;
    case 15: values[name] = value; return;
    case 16: values[name] = value; return;
    case 17: values[name] = value; return;
    case 18: values[name] = value; return;
    case 19: values[name] = value; return;
    case 20: values[name] = value; return;
    case 21: values[name] = value; return;
    case 22: values[name] = value; return;
    case 23: values[name] = value; return;
    case 24: values[name] = value; return;
    case 25: values[name] = value; return;
    case 26: values[name] = value; return;
    case 27: values[name] = value; return;
    case 28: values[name] = value; return;
    case 29: values[name] = value; return;
    case 30: values[name] = value; return;
    case 31: values[name] = value; return;
    default: values[name] = value;
  }
}
