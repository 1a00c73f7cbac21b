import { INTERPOLATORS, type ColorMap } from '@h5web/lib';
import { Color } from 'three';

import { TRANSFORMS, type Range, type Scale } from '../../protocol/plot';

/** Each stands out on both themes. */
const CURVE_COLOURS = [
  '#3b7ded',
  '#e8710a',
  '#1fa06b',
  '#d6409f',
  '#8e6be8',
  '#b89a00',
  '#12a4b8',
  '#e5484d',
];

export function colourMapOf(name: string): ColorMap {
  return name in INTERPOLATORS ? (name as ColorMap) : 'Viridis';
}

export function curveColour(at: number): string {
  return CURVE_COLOURS[at % CURVE_COLOURS.length] ?? 'black';
}

/** A pixel's four bytes as one number. */
function pixel(red: number, green: number, blue: number, opacity = 255): number {
  return (opacity << 24) | (blue << 16) | (green << 8) | red;
}

function shadesOf(map: ColorMap): Int32Array {
  return new Int32Array(256).map((_, shade) => {
    const hex = new Color(INTERPOLATORS[map](shade / 255)).getHex();
    return pixel(hex >> 16, (hex >> 8) & 255, hex & 255);
  });
}

/** What has no place on the scale is left clear. */
export function mapped(
  values: Float64Array,
  [low, high]: Range,
  scale: Scale,
  map: ColorMap,
): Int32Array {
  const [{ to }, shades, pixels] = [
    TRANSFORMS[scale],
    shadesOf(map),
    new Int32Array(values.length),
  ];
  const [places, first, factor] = [
    scale === 'linear' ? values : values.map(to),
    to(low),
    255 / (to(high) - to(low)),
  ];
  for (let at = 0; at < pixels.length; at++) {
    const place = places[at] as number;
    if (Number.isFinite(place))
      pixels[at] = shades[
        Math.round(Math.max(0, Math.min(255, (place - first) * factor)))
      ] as number;
  }
  return pixels;
}

export function fromPalette(values: Float64Array, palette: number[]): Int32Array {
  const shades = new Int32Array(palette.length / 3).map((_, at) =>
    pixel(palette[3 * at] ?? 0, palette[3 * at + 1] ?? 0, palette[3 * at + 2] ?? 0),
  );
  return new Int32Array(values.length).map((_, at) => shades[values[at] as number] ?? 0);
}

/** `full` is the value of a channel at its brightest. */
export function fromChannels(channels: Float64Array[], full: number): Int32Array {
  const bytes = new Uint8ClampedArray(4 * (channels[0]?.length ?? 0)).fill(255);
  channels.forEach((values, channel) =>
    values.forEach((value, at) => (bytes[4 * at + channel] = (255 * value) / full)),
  );
  return new Int32Array(bytes.buffer);
}
