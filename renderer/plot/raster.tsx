import { useVisCanvasContext, VisMesh } from '@h5web/lib';
import { useEffect, useMemo, type ReactNode } from 'react';
import { DataTexture, DoubleSide, NoBlending, SRGBColorSpace } from 'three';

import type { Range } from '../../protocol/plot';
import { shareOf, type Axis } from './axis';

export interface Picture {
  pixels: Int32Array;
  width: number;
  height: number;
  /** The values of the axes at its first pixel's outer corner, and at its last one's. */
  x: Range;
  y: Range;
}

/** A later `layer` takes the place of an earlier one, also where it is clear. */
export function Raster({
  picture,
  x,
  y,
  layer = 0,
}: {
  picture: Picture;
  x: Axis;
  y: Axis;
  layer?: number;
}): ReactNode {
  const { pixels, width, height } = picture;
  const { visSize } = useVisCanvasContext();
  const texture = useMemo(
    () =>
      Object.assign(new DataTexture(new Uint8Array(pixels.buffer), width, height), {
        colorSpace: SRGBColorSpace,
        needsUpdate: true,
      }),
    [pixels, width, height],
  );
  useEffect(() => () => texture.dispose(), [texture]);

  const [left = 0, right = 0] = picture.x.map((value) => (shareOf(x, value) - 0.5) * visSize.width);
  const [first = 0, last = 0] = picture.y.map(
    (value) => (shareOf(y, value) - 0.5) * visSize.height,
  );
  return (
    <VisMesh
      size={{ width: 1, height: 1 }}
      position={[(left + right) / 2, (first + last) / 2, 0]}
      scale={[right - left, last - first, 1]}
      renderOrder={layer}
    >
      <meshBasicMaterial
        map={texture}
        side={DoubleSide}
        blending={NoBlending}
        depthTest={false}
        premultipliedAlpha
        transparent
      />
    </VisMesh>
  );
}
