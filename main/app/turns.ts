/** Runs tasks one after another, whether or not the earlier ones fail. */
export class Turns {
  private last: Promise<unknown> = Promise.resolve();

  take<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.last.then(task, task);
    this.last = result;
    return result;
  }
}
