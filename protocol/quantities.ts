let integers: Intl.NumberFormat | undefined;

export function grouped(count: number | bigint): string {
  return (integers ??= new Intl.NumberFormat('en-US')).format(count);
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function bytesText(bytes: number): string {
  const rounded = Number(Math.round(bytes).toPrecision(3));
  const power = Math.min(6, Math.floor(Math.log10(Math.max(1, rounded)) / 3));
  if (power === 0) return counted(rounded, 'byte');
  return `${rounded / 1000 ** power} ${'kMGTPE'[power - 1]}B`;
}

export function secondsText(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function shapeText(shape: number[] | null): string {
  if (shape === null) return 'empty';
  return shape.length === 0 ? 'scalar' : shape.map(grouped).join(' × ');
}
