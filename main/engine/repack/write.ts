import { Fault } from '../../../protocol/fault';
import { parentPath } from '../../../protocol/path';
import { counted } from '../../../protocol/quantities';
import type { Transaction } from '../document/transaction';
import { deleteObject } from '../edits/delete';
import { freeLink } from '../edits/objects/places';
import { setPython } from '../edits/pytables/attributes';
import { buildIndex, fieldNamed } from '../edits/pytables/build-index';
import { elementCount } from '../hdf5/data-type';
import type { Dataset } from '../hdf5/dataset';
import { Grid } from '../hdf5/grid';
import type { Target } from '../hdf5/values/reference';
import { repointed } from '../references/repoint';
import { dropEmptyEntries, USERS } from '../references/scales';
import { isSystemAttribute } from './attributes';
import { inWritingOrder } from './order';
import type { Item, Plan, PlannedObject } from './plan';
import { liesElsewhere } from './plan-dataset';
import type { RepackRequest } from './request';
import { copyValues } from './values';

/** Carries out a plan: first all objects and links, so that references have something to lead to. */
export class PlanWriter {
  private readonly withReferences: [PlannedObject, string][] = [];
  private emptied = 0;
  private dangling = 0;

  constructor(
    private readonly transaction: Transaction,
    private readonly plan: Plan,
    private readonly request: RepackRequest,
  ) {}

  async write(): Promise<void> {
    const { transaction, plan } = this;
    const { content, job } = transaction;
    const [top, ...others] = plan.items as [PlannedObject, ...Item[]];

    const isMerged = await this.makeWay(top, others);
    for (const [done, item] of (await inWritingOrder(plan)).entries()) {
      if (item !== top || !isMerged) await placed(item, this.create(item));
      await job.pause(() => ({ done, total: plan.items.length, unit: 'objects' }));
    }
    if (!this.request.adds) await this.completeRoot();
    for (const [item, name] of this.withReferences)
      await placed(item, this.repointAttribute(item, name));
    await this.copyAllValues();

    for (const { table, field, kind } of plan.indexes) {
      const dataset = (await content.object(table)) as Dataset;
      await buildIndex(
        transaction,
        await Grid.of(dataset),
        fieldNamed(dataset.type, field.join('/')),
        kind,
      );
    }

    if (this.dangling > 0)
      plan.warnings.push(`${counted(this.dangling, 'reference')} that led nowhere became null.`);
    if (this.emptied > 0)
      plan.warnings.push(
        `${counted(this.emptied, 'reference')} to what was not copied became null.`,
      );
  }

  /** Gives whether the top is a group that was there already, and that keeps its own attributes. */
  private async makeWay(top: PlannedObject, others: Item[]): Promise<boolean> {
    const { transaction, request } = this;
    const { content, writer } = transaction;
    const there = await content.object(top.to).catch(() => undefined);
    const isMerged =
      Boolean(request.adds) && top.object.kind === 'group' && there?.kind === 'group';
    if (isMerged && there?.place.file !== content.file)
      throw new Fault(`${top.to} leads into another file`);
    if (isMerged)
      top.attributes.dropped = [
        ...(await top.object.attributeNames()),
        ...((await there?.attributeNames()) ?? []),
      ];

    const parent = await content.object(parentPath(top.to)).catch(() => undefined);
    const entering = isMerged ? others.filter(({ to }) => parentPath(to) === top.to) : [top];
    for (const { to } of request.adds && parent?.kind === 'group' ? entering : []) {
      if (!(await writer.link(to))) continue;
      if (!request.overwritesNodes)
        throw new Fault(`${to} exists already; --overwrite-nodes replaces it`);
      await deleteObject({ op: 'delete', path: to }, transaction);
    }

    if (!isMerged && top.to !== '/') await freeLink(transaction, top.to);
    return isMerged;
  }

  private async create(item: Item): Promise<void> {
    const { writer } = this.transaction;
    if (item.kind === 'link') {
      const { link } = item;
      if (link.kind === 'custom')
        return writer.copyCustomLink(item.to, this.plan.source, item.from);
      if (link.kind === 'external')
        return writer.change(item.to, { ...link, kind: 'externalLink' });
      return writer.change(item.to, { kind: `${link.kind}Link`, target: link.target });
    }

    const { object, to, attributes } = item;
    const differences = {
      ...item.differences,
      fill: item.fill && repointed(item.fill, (target) => this.repoint(target)).values,
      withoutAttributes: attributes.dropped,
      exists: to === '/',
    };
    for (const name of await writer.createTwin(
      to,
      this.plan.source,
      object.place.path,
      differences,
    ))
      this.withReferences.push([item, name]);
    if (Object.keys(attributes.set).length > 0)
      await setPython(this.transaction, to, attributes.set);
  }

  /** PyTables knows its files by the attributes of their root. */
  private async completeRoot(): Promise<void> {
    const {
      transaction,
      plan: {
        source,
        items: [top],
      },
      request,
    } = this;
    const names = await source.attributeNames('/');

    if (names.includes('PYTABLES_FORMAT_VERSION') && !request.dropsSystemAttributes) {
      const present = await transaction.writer.attributeNames('/');
      const withoutAttributes = names.filter(
        (name) => present.includes(name) || !isSystemAttribute(name),
      );
      await transaction.writer.createTwin('/', source, '/', { withoutAttributes, exists: true });
      if (top?.kind === 'object' && top.to === '/')
        top.attributes.dropped.push(...names.filter((name) => !withoutAttributes.includes(name)));
    }
    if (request.title === undefined || request.dropsSystemAttributes) return;

    await setPython(transaction, '/', { TITLE: request.title });
    if (top?.kind === 'object' && top.to === '/') top.attributes.dropped.push('TITLE');
  }

  private repoint(target: Target, isOptional = false): Target | null {
    if (target.file)
      throw new Fault(`it holds a reference into ${target.file}, which cannot be written`);

    const item = this.plan.objects.get(target.address ?? -1);
    if (item?.rows && target.region && target.region.kind !== 'all')
      throw new Fault(`it refers to a region of ${item.object.path}, whose rows would move`);
    if (item) return { ...target, path: item.to };

    if (isOptional) return null;
    if (target.path && !this.request.emptiesOutsideReferences)
      throw new Fault(
        `it refers to ${target.path}, which is not copied; --empty-outside-references makes such references null`,
      );
    this[target.path ? 'emptied' : 'dangling']++;
    return null;
  }

  private async repointAttribute(item: PlannedObject, attribute: string): Promise<void> {
    const stored = await item.object.storedAttribute(attribute);
    if (!stored) throw new Fault(`the attribute ${attribute} cannot be opened`);

    // A scale lists the datasets that use it, and loses nothing with those that are gone.
    let hasGaps = false;
    const { values } = repointed(stored.elements, (old) => {
      const target = this.repoint(old, attribute === USERS);
      hasGaps ||= target === null && Boolean(old.path);
      return target;
    });
    await this.transaction.writer.writeAttribute(item.to, attribute, null, stored.shape, values);

    if (!hasGaps) return;
    await dropEmptyEntries(this.transaction, { path: item.to, attribute });
    item.attributes.dropped.push(attribute);
  }

  private async copyAllValues(): Promise<void> {
    const { transaction, plan } = this;
    const datasets = [...plan.objects.values()].flatMap((item) => {
      const { object, differences } = item;
      if (object.kind !== 'dataset' || liesElsewhere(object)) return [];
      return {
        item,
        size: object.type.size,
        count: elementCount(differences.extent?.shape ?? object.shape),
      };
    });
    const total = datasets.reduce((sum, { size, count }) => sum + size * count, 0);

    let before = 0;
    for (const { item, size, count } of datasets) {
      let done = before;
      const advance = (elements: number): Promise<void> => {
        done += elements * size;
        return transaction.job.pause(() => ({ done: Math.min(done, total), total, unit: 'bytes' }));
      };
      await placed(
        item,
        copyValues(transaction, item, (target) => this.repoint(target), advance),
      );
      before += size * count;
    }
  }
}

function placed(item: Item, work: Promise<void>): Promise<void> {
  return work.catch((error: unknown) => {
    const [fault, path] = [Fault.from(error), item.kind === 'object' ? item.object.path : item.to];
    throw fault.code === 'cancelled' || fault.message.startsWith(path) ? fault : fault.at(path);
  });
}
