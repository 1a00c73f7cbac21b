import type { Vector } from '../../../protocol/column';
import { Fault } from '../../../protocol/fault';
import type { Summary } from '../../../protocol/view';

/** Integers add up exactly. Floats carry their rounding error along (Neumaier's method). */
export class Total {
  private count = 0;
  private whole = 0n;
  private floats: number | undefined;
  private error = 0;

  add({ values, missing, error }: Vector, isInteger: boolean): void {
    if (error) throw Fault.revive(error);

    // A slice of 32-bit integers cannot outgrow a double's 53 bits.
    let small = 0;
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (missing?.[row]) continue;

      if (typeof value === 'bigint') this.whole += value;
      else if (typeof value !== 'number' || Number.isNaN(value)) continue;
      else if (isInteger) small += value;
      else this.addFloat(value);
      this.count++;
    }
    this.whole += BigInt(small);
  }

  summary(): Summary {
    const { count, whole, floats } = this;
    const error = Number.isFinite(this.error) ? this.error : 0;
    const sum = floats === undefined ? whole : floats + error + Number(whole);
    return { count, sum, mean: Number(sum) / count };
  }

  private addFloat(value: number): void {
    const before = this.floats ?? 0;
    const sum = before + value;
    this.error += Math.abs(before) >= Math.abs(value) ? before - sum + value : value - sum + before;
    this.floats = sum;
  }
}
