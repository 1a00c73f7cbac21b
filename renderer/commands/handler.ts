/** What a command would do now, or `undefined` while it does not apply. */
export type Handler = () => { run: () => unknown; checked?: boolean } | undefined;
