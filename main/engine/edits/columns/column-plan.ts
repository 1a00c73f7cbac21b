import { Fault } from '../../../../protocol/fault';
import type { Outcome } from '../../document/history';
import type { Transaction } from '../../document/transaction';
import { columnNames, type Table } from '../../tables/table';
import type { PlannedColumn } from '../editors/editor';
import { editableTable, type EditableTable } from '../editors/editor-of';

/** The columns of a table as they are, for an edit to change and then `apply`. */
export class ColumnPlan {
  readonly table: Table;
  columns: PlannedColumn[];

  private constructor(private readonly target: EditableTable) {
    this.table = target.table;
    this.columns = (target.editor.fields ?? columnNames(target.table)).map((name, from) => ({
      name,
      from,
    }));
  }

  static async of(transaction: Transaction, path: string): Promise<ColumnPlan> {
    const plan = new ColumnPlan(await editableTable(transaction, path));
    if (plan.target.editor.fields?.length === 0)
      throw new Fault('it is a plain array, which has no named columns; resize or convert it');
    return plan;
  }

  find(name: string): PlannedColumn {
    const [column, another] = this.columns.filter((one) => one.name === name);
    if (another) throw new Fault(`several columns are named ${JSON.stringify(name)}`);
    if (column) return column;

    const whole = this.fieldAround(name);
    if (whole)
      throw new Fault(
        `${JSON.stringify(name)} is a part of the field ${JSON.stringify(whole.name)}, which can only be changed whole`,
      );

    const names = this.columns.slice(0, 20).map((one) => one.name);
    throw new Fault(
      `there is no column ${JSON.stringify(name)}; the columns are ${names.join(', ')}`,
    );
  }

  /** The field that the table shows in parts, of which `name` is one: `pos` for `pos.x`. */
  fieldAround(name: string): PlannedColumn | undefined {
    if (this.columns.some((one) => one.name === name) || this.table.findColumns(name).length === 0)
      return undefined;
    return this.columns.find(
      (one) => name.startsWith(`${one.name}.`) || name.startsWith(`${one.name}[`),
    );
  }

  /** A column that is no part of the index. */
  findPlain(name: string): PlannedColumn {
    const column = this.find(name);
    if (this.columns.indexOf(column) >= this.table.description.indexColumns) return column;
    throw new Fault(
      `${JSON.stringify(name)} is the index, which can be renamed and widened, but otherwise stays`,
    );
  }

  requireFree(name: string): void {
    if (name.includes('\0')) throw new Fault('a name cannot hold a NUL character');
    if (this.columns.some((column) => column.name === name))
      throw new Fault(`there is already a column ${JSON.stringify(name)}`);
  }

  async apply(description: string, { movesCells = false } = {}): Promise<Outcome> {
    await this.target.editor.reshape(this.columns);
    return { description, paths: [this.target.object.path], movesCells };
  }
}
