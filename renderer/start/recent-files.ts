import { create } from 'zustand';

export const useRecentFiles = create<{ files: string[] }>(() => ({ files: [] }));
