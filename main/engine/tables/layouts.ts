import type { Layout } from './table';

/** The first that recognises an object is its layout. */
export const LAYOUTS: Layout[] = [];
