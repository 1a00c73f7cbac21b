import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';

export const SANS = '"Inter Variable", system-ui, sans-serif';
export const MONO = '"JetBrains Mono Variable", ui-monospace, monospace';

/** A canvas does not draw again when a font arrives, so the fonts come first. */
export async function loadFonts(): Promise<void> {
  await Promise.allSettled([SANS, MONO].map((family) => document.fonts.load(`12px ${family}`)));
}
