// The shapes that the typed modules share. What the API answers is described by its definitions.

/** @typedef {Record<string, any>} Resource A FHIR resource, or an element of one. */

/** @typedef {Record<string, any> & { all(name: string): Parts[] }} Parts Parameters, read by `parts`. */

/** @typedef {Record<string, any>} Values What a form holds, by the names of its fields. */

/**
 * @typedef {object} Plan
 * @property {string} id
 * @property {string} title
 * @property {Parts} situation
 * @property {Parts} choices
 * @property {Parts[]} facilities those that have a status
 * @property {Parts[]} modes those that are proposed or in force
 * @property {(operation: string) => string} path
 * @property {(id: string) => string} facilityName
 * @property {(code: string) => string} statusName
 * @property {(code: string) => string} modeName
 * @property {(code: string) => string} roleName
 * @property {(code: string) => string} needName
 * @property {(code: string) => string} serviceName
 * @property {(code: string) => Resource} needConcept
 */

/**
 * @typedef {object} Context What every page is given.
 * @property {{ id: string, roles: string[], facilities: string[], plans: string[] }} login
 * @property {{ id: string, title: string }[]} plans
 * @property {Plan} plan absent on a server that runs none
 * @property {Record<string, string>} options
 * @property {(...roles: string[]) => boolean} has
 * @property {(...roles: string[]) => boolean} may
 */

export {};
