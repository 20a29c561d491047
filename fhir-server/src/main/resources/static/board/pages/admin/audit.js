// The audit trail, newest first.

import { h } from "../../core/dom.js";
import { hasNextPage, read, resourcesOf } from "../../core/fhir.js";
import { choose, hrefWith } from "../../core/route.js";
import { day, exactTime } from "../../core/time.js";
import { details, label } from "../../core/words.js";
import { register } from "../../plan/facilities.js";
import { form } from "../../ui/actions.js";
import { card, table, tag } from "../../ui/blocks.js";
import { selectField, textField } from "../../ui/fields.js";

const ACTS = [
  "declared",
  "approved",
  "overrode",
  "read-patient-data",
  "administered",
  "signed-in",
  "refused",
];

const PAGE = 50;

/** A read of a long list names every resource in it. */
const MOST_NAMED = 3;

/** The scope of a login that has no limit but its roles. */
const EVERY_SCOPE = "system/*.cruds";

/** What a person calls each type of resource. */
const THINGS = {
  Observation: "a report",
  Encounter: "a run",
  Task: "a task",
  Communication: "a notice",
  Device: "a unit",
  Subscription: "a subscription",
  PlanDefinition: "a plan",
  Location: "a facility",
  Organization: "a facility",
};

/** Puts names in place of references and operations. The event itself keeps them. */
const inWords = (text, names) =>
  text
    ?.replace(/^(Declared|Corrected) ([a-z0-9-]+) for/, (_, verb, code) => `${verb} ${label(code)} for`)
    .replace(/(?:\/fhir\/)?\b([A-Z][A-Za-z]+)\/([\w.-]+)(?:\/_history\/\d+)?/g, (whole, type, id) =>
      THINGS[type] ? (names.get(`${type}/${id}`) ?? THINGS[type]) : whole,
    )
    .replace(/^(\w+) ([A-Z]\w+)$/, (whole, verb, type) => (THINGS[type] ? `${verb} ${THINGS[type]}` : whole))
    .replace(/(\/?)\$([a-z-]+)/g, (_, slash, name) => `${slash && ": "}“${label(name)}”`);

function subject({ entity = [] }, names) {
  const value = (type, text) =>
    ["facility", "plan", "role", "mode"].includes(type)
      ? text
          .split(" ")
          .map((id) => names.get(`${type === "plan" ? "PlanDefinition" : "Location"}/${id}`) ?? label(id))
          .join(", ")
      : text;
  const named = entity.slice(0, MOST_NAMED);
  const describe = ({ description, what, detail = [] }) => [
    description ?? what?.reference,
    ...detail
      .filter(({ type, valueString }) => valueString && type !== "version" && valueString !== EVERY_SCOPE)
      .map(({ type, valueString }) => `${label(type)}: ${value(type, valueString)}`),
  ];
  return details(
    [...new Set(named.flatMap(describe).filter(Boolean).map((text) => inWords(text, names)))],
    entity.length > MOST_NAMED && `and ${entity.length - MOST_NAMED} more`,
  );
}

const offsetOf = (options) => Math.max(0, Math.floor(options.offset) || 0);

export default {
  id: "audit",
  title: "Audit trail",
  async load({ options, plans }) {
    const [bundle, sites] = await Promise.all([
      read("AuditEvent", {
        subtype: options.act,
        altid: options.login,
        _sort: "-date",
        _count: PAGE,
        _offset: offsetOf(options) || undefined,
      }),
      register(),
    ]);
    const names = new Map([
      ...sites.map(({ id, name }) => [`Location/${id}`, name]),
      ...plans.map(({ id, title }) => [`PlanDefinition/${id}`, title]),
    ]);
    return { bundle, names };
  },
  view({ options }, { bundle, names }) {
    const offset = offsetOf(options);
    const turn = (text, to) =>
      h("a.button.small", { key: text, href: hrefWith({ offset: to || undefined }) }, text);
    const act = (event) => event.subtype?.find(({ code }) => ACTS.includes(code))?.code;
    return [
      h(
        "div.toolbar",
        form(
          {
            submit: "Filter",
            kind: "",
            keep: true,
            run: (values) => choose({ act: values.act, login: values.login, offset: undefined }),
          },
          selectField(
            "act",
            "Act",
            ACTS.map((each) => [each, label(each)]),
            { blank: "Any", value: options.act },
          ),
          textField("login", "Login", { value: options.login }),
        ),
      ),
      card(
        {
          title: "Audit trail",
          aside: [
            offset > 0 && turn("Newer", Math.max(0, offset - PAGE)),
            hasNextPage(bundle) && turn("Older", offset + PAGE),
          ],
        },
        table({
          rows: resourcesOf(bundle),
          key: (event) => event.id,
          kind: "dense",
          ifNone: "No event matches.",
          columns: [
            {
              title: "When",
              kind: "short",
              cell: ({ recorded }) => `${day(recorded)}, ${exactTime(recorded)}`,
            },
            { title: "Login", cell: ({ agent }) => agent[0].altId },
            {
              title: "Act",
              cell: (event) => tag(label(act(event)), act(event) === "refused" && "bad"),
            },
            {
              title: "About",
              kind: "long",
              cell: (event) => [inWords(event.outcomeDesc, names), h("small", subject(event, names))],
            },
          ],
        }),
      ),
    ];
  },
};
