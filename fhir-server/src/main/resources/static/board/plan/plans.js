// Reads the plan that a page is about: its situation now, and the choices that it offers.

import { query, searchAll } from "../core/fhir.js";
import { label } from "../core/words.js";

/** Plans are seldom added, and the list only fills a menu. */
const LIST_KEPT_MS = 30_000;

export class Plans {
  #login;
  #list = [];
  #listedAt = -Infinity;
  #choices = {};

  constructor(login) {
    this.#login = login;
  }

  /** What every page is given. It has no `plan` on a server that runs none. */
  async context(wanted) {
    const listed = (id) => this.#list.some((plan) => plan.id === id);
    if (!listed(wanted) || performance.now() - this.#listedAt > LIST_KEPT_MS) {
      this.#list = await searchAll("PlanDefinition", { _elements: "title", _sort: "title" });
      this.#listedAt = performance.now();
    }
    const id =
      [wanted, ...this.#login.plans].find(listed) ??
      (await this.#planOfFacility()) ??
      this.#list[0]?.id;
    const plan = id && (await this.#read(id));
    const zone = plan?.situation.zone ?? Intl.DateTimeFormat().resolvedOptions().timeZone;
    return { login: this.#login, plans: this.#list, plan, zone, ...rights(this.#login, plan) };
  }

  async #planOfFacility() {
    const [facility] = this.#login.facilities;
    return facility && (await query("Location/$capacity", { facility })).facility?.plan;
  }

  async #read(id) {
    const situation = await query(`PlanDefinition/${id}/$situation`);
    const key = `${id} ${situation.version}`;
    if (this.#choices.key !== key) {
      this.#choices = { key, parts: await query(`PlanDefinition/${id}/$choices`) };
    }
    return describe(situation, this.#choices.parts);
  }
}

function describe(situation, choices) {
  const nameOf = (kind) => (code) =>
    choices.all(kind).find((each) => each.code === code)?.display ?? label(code);
  return {
    id: situation.plan,
    title: situation.title,
    situation,
    choices,
    facilities: situation.all("facility"),
    modes: situation.all("mode"),
    path: (operation) => `PlanDefinition/${situation.plan}/${operation}`,
    facilityName: (id) =>
      choices.all("facility").find((facility) => facility.id === id)?.name ?? id,
    statusName: nameOf("status"),
    modeName: nameOf("mode"),
    roleName: nameOf("role"),
    needName: nameOf("need"),
    needConcept: (code) => ({
      coding: [{ system: choices.all("need").find((need) => need.code === code).system, code }],
    }),
    serviceName: nameOf("service"),
  };
}

/** These only decide what is offered. What is allowed is the server's to say. */
function rights(login, plan) {
  const admin = login.roles.includes("admin");
  const has = (...roles) => admin || roles.some((role) => login.roles.includes(role));
  const member = Boolean(plan) && (admin || login.plans.includes(plan.id));
  return {
    has,
    /** Whether the login has one of the roles in this plan. */
    may: (...roles) => member && has(...roles),
    /** The same, but an admin's word does not count. */
    holds: (role) => member && login.roles.includes(role),
  };
}
