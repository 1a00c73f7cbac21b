/** Something that closes when its last holder lets go, so that a running job keeps its snapshot. */
export class Shared<T extends { close(): void }> {
  private holders = 1;

  constructor(readonly value: T) {}

  hold(): this {
    this.holders++;
    return this;
  }

  release(): void {
    if (--this.holders === 0) this.value.close();
  }
}
