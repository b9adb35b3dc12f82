/** What the server selected for some anchors, as a graph of entities, and what lights up in it. */

/** @import { Json } from "/static/runtime/apparatus.js" */

/**
 * A person, a resource or a concept.
 * @typedef {object} Entity
 * @property {string} key
 * @property {string} type
 * @property {number} id
 * @property {string} label
 * @property {number} total A facet value's resources in the whole collection.
 * @property {Entity[]} links A facet value's resources, or a resource's references, in this scene.
 * @property {Json} record What the server sent.
 */
/**
 * @typedef {{role: string, total: number, page: number, size: number, resources: Entity[]}} Group
 */
/**
 * @typedef {object} Scene
 * @property {Entity[]} anchors
 * @property {Group[]} groups From left to right.
 * @property {Entity[]} facets
 * @property {Map<string, Entity>} entities All of the above, by key.
 * @property {Record<string, number>} omitted How many values of each facet were not sent.
 */

/** @type {(value: unknown) => Json[]} A state comes from a browser, so any part may be junk. */
export const records = (value) =>
  Array.isArray(value) ? value.filter((it) => typeof it === "object" && it !== null) : [];

/** @type {(record: Json, type?: string) => Entity} */
export const entityOf = (record, type = String(record.type)) => ({
  key: `${type}:${record.id}`,
  type,
  id: record.id,
  label: String(record.title ?? record.name ?? ""),
  total: Number(record.total) || 0,
  links: [],
  record,
});

/** @type {(answer: Json | undefined) => Scene | null} Null is the empty canvas. */
export function sceneOf(answer) {
  const anchors = records(answer?.anchors).map((record) => entityOf(record));
  const groups = records(answer?.groups).map(({ role, total, page, size, resources }) => ({
    ...{ role, total, page, size },
    resources: records(resources).map((record) => entityOf(record, "resource")),
  }));
  if (!anchors.length || groups.length !== anchors.length + Number(!isLoneFacet(anchors))) {
    return null;
  }
  const facets = records(answer?.facets).map((record) => entityOf(record));
  const all = [...anchors, ...groups.flatMap(({ resources }) => resources), ...facets];
  const entities = new Map(all.map((entity) => [entity.key, entity]));
  for (const entity of all) {
    const ids = [entity.record.links ?? entity.record.cites ?? []].flat();
    entity.links = ids.flatMap((id) => entities.get(`resource:${id}`) ?? []);
  }
  const linked = facets.filter(({ links }) => links.length);
  return { anchors, groups, facets: linked, entities, omitted: answer?.omitted ?? {} };
}

/** @type {(anchors: Entity[]) => boolean} */
const isLoneFacet = (anchors) => anchors.length === 1 && anchors[0].type !== "resource";

/**
 * What pointing at an entity brushes, and which curves light up (section 4.4).
 * @param {Scene} scene
 * @param {Entity} hovered
 * @returns {{brushed: Set<Entity>, lights: (facet: Entity, resource: Entity) => boolean}}
 */
export function brushing(scene, hovered) {
  if (hovered.type === "resource") {
    const pointing = [...scene.entities.values()].filter(({ links }) => links.includes(hovered));
    const brushed = new Set([...hovered.links, ...pointing]);
    return { brushed, lights: (_, resource) => resource === hovered };
  }
  const resources = new Set(hovered.links);
  // Through an anchor's resources, nearly everything would be brushed.
  if (scene.anchors.includes(hovered)) return { brushed: resources, lights: () => false };
  const facets = scene.facets.filter(({ links }) => links.some((it) => resources.has(it)));
  return {
    brushed: new Set([...resources, ...facets]),
    lights: (facet, resource) =>
      resources.has(resource) && (facet === hovered || facet.type !== hovered.type),
  };
}
