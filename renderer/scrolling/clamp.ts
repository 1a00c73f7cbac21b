/** Where `max` lies below `min`, as it does for an empty list, `min` wins. */
export function clamp(value: number, min: number, max: number): number {
  return Math.max(min, Math.min(max, value));
}
