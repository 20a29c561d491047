// A regional exchange on SMART's fhirclient: it loads the region, subscribes and hears a count.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { before, test } from "node:test";
import smart from "fhirclient";
import discovery from "fhirclient/lib/smart.js";
import { base, grant, report } from "./demo.mjs";

/**
 * @param {string} login
 * @returns {Promise<import("fhirclient/lib/Client").default>}
 */
async function signIn(login) {
  const { tokenUri } = await discovery.getSecurityExtensions(base);
  return smart({}, {}).client({ serverUrl: base, tokenResponse: await grant(tokenUri, login) });
}

/** @type {import("fhirclient/lib/Client").default} */
let exchange;

before(async () => {
  exchange = await signIn("exchange");
});

test("the region loads page by page, with each hospital's operator", async () => {
  assert.equal(await exchange.getFhirRelease(), 4);
  const query = "Location?plan=rhode-island&_count=3";
  const options = { pageLimit: 0, flat: true, resolveReferences: "managingOrganization" };
  const hospitals = await exchange.request(query, options);
  assert.ok(hospitals.length > 3);
  assert.equal(new Set(hospitals.map(({ id }) => id)).size, (await exchange.request(query)).total);
  assert.match(hospitals.find(({ id }) => id === "kent").managingOrganization.name, /Kent/);
});

test("a subscription delivers a hospital's count", { timeout: 60_000 }, async (context) => {
  const receiver = createServer().listen(0, "127.0.0.1");
  context.after(() => receiver.close().closeAllConnections());
  await once(receiver, "listening");
  const subscription = await exchange.create({
    resourceType: "Subscription",
    status: "requested",
    reason: "Keep a copy of the counts",
    criteria: `Observation?code=capacity-report&subject=${base}/Location/miriam`,
    channel: {
      type: "rest-hook",
      endpoint: `http://127.0.0.1:${receiver.address().port}/feed`,
      payload: "application/fhir+json",
    },
  });

  const arrival = once(receiver, "request");
  const sent = await (await signIn("ehr-miriam")).create(report("miriam", 5));
  const [request, response] = await arrival;
  const heard = await json(request);
  response.end();
  assert.equal(heard.id, sent.id);
  assert.equal(heard.component[0].valueInteger, 5);

  await exchange.delete(`Subscription/${subscription.id}`);
  await assert.rejects(exchange.request(`Subscription/${subscription.id}`), { status: 410 });
});
