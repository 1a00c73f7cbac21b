/** The engine names the command line's flag beside a remedy. The window has a field for it. */
export function withoutFlags(message: string): string {
  return message.replace(/ \(--[a-z][^)]*\)/g, '');
}
