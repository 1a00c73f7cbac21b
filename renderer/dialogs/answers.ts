import { Fault } from '../../protocol/fault';

/** What the fields of a form hold. `FormData` would replace the bytes of a name that are not UTF-8. */
export class Answers {
  constructor(private readonly form: HTMLFormElement) {}

  /** Of a field that is there several times. */
  all(name: string): string[] {
    return this.fields(name).map(({ value }) => value);
  }

  text(name: string): string {
    return this.all(name)[0] ?? '';
  }

  /** Trimmed, and `undefined` where it is blank. */
  optional(name: string): string | undefined {
    return this.text(name).trim() || undefined;
  }

  /** As typed. `what` completes "Give …". */
  required(name: string, what: string): string {
    if (this.optional(name) === undefined) throw new Fault(`Give ${what}`);
    return this.text(name);
  }

  /** Of a group of radio buttons. */
  chosen(name: string): string {
    return this.fields(name).find(({ checked }) => checked)?.value ?? '';
  }

  checked(name: string): boolean {
    return this.fields(name)[0]?.checked ?? false;
  }

  private fields(name: string): HTMLInputElement[] {
    return [...this.form.querySelectorAll<HTMLInputElement>(`[name="${name}"]`)];
  }
}
