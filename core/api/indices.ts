/** The rate indices, built in or defined by a market. */
export { BUILT_IN_INDICES } from '../indices/built-in';
export { indexSchema, type IndexDefinition, type IndexName, type Indices } from '../indices/indices';
