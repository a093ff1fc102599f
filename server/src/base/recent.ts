/** Keeps values up to a total size, and drops those that were used longest ago. */
export class Recent<Key, Value> {
  /** From the least recently used. */
  private readonly entries = new Map<Key, { readonly value: Value; readonly size: number }>();
  private total = 0;

  /**
   * Without `sizeOf`, the budget is a count. A value larger than the whole budget is kept alone, or
   * every use would make it again.
   */
  constructor(
    private readonly budget: number,
    private readonly sizeOf: (value: Value) => number = () => 1,
  ) {}

  has(key: Key): boolean {
    return this.entries.has(key);
  }

  get(key: Key): Value | undefined {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry.value;
  }

  /** Measures the value, also if it is here already. */
  set(key: Key, value: Value): void {
    this.delete(key);
    const size = this.sizeOf(value);
    while (this.total + size > this.budget && this.entries.size > 0)
      this.delete(this.entries.keys().next().value!);
    this.entries.set(key, { value, size });
    this.total += size;
  }

  deleteWhere(isUnwanted: (value: Value) => boolean): void {
    for (const [key, { value }] of this.entries) if (isUnwanted(value)) this.delete(key);
  }

  private delete(key: Key): void {
    this.total -= this.entries.get(key)?.size ?? 0;
    this.entries.delete(key);
  }
}
