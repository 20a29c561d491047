// A hospital's interface on Medplum's client: it upserts counts and looks for the nearest EDs.
import assert from "node:assert/strict";
import { before, test } from "node:test";
import { MedplumClient } from "@medplum/core";
import { base, report, secret, token } from "./demo.mjs";

/** @type {MedplumClient} */
let medplum;

before(async () => {
  const server = { baseUrl: new URL("..", `${base}/`).href, fhirUrlPath: "fhir" };
  const smart = await new MedplumClient(server).get(`${base}/.well-known/smart-configuration`);
  medplum = new MedplumClient({ ...server, tokenUrl: smart.token_endpoint });
  await medplum.startClientLogin("ehr-westerly", secret("ehr-westerly"));
});

test("a count is created once, then replaced by its identifier", async () => {
  const count = report("westerly", 4);
  const condition = `identifier=${token(count)}`;
  const stored = await medplum.createResourceIfNoneExist(count, condition);
  assert.equal((await medplum.createResourceIfNoneExist(count, condition)).id, stored.id);

  count.component[0].valueInteger = 6;
  const replaced = await medplum.upsertResource(count, condition);
  assert.deepEqual([replaced.id, replaced.meta.versionId], [stored.id, "2"]);
  assert.equal((await medplum.searchOne("Observation", condition)).component[0].valueInteger, 6);
  assert.equal((await medplum.readVersion("Observation", stored.id, "1")).component[0].valueInteger, 4);
});

test("a batch answers for each entry", async () => {
  const entry = [report("westerly", 2), report("westerly", -1)].map((resource) => ({
    resource,
    request: { method: "POST", url: "Observation" },
  }));
  const answer = await medplum.executeBatch({ resourceType: "Bundle", type: "batch", entry });
  const statuses = answer.entry.map(({ response }) => Number.parseInt(response.status, 10));
  assert.deepEqual(statuses, [201, 422]);
});

test("the nearest EDs come first, over several pages", async () => {
  const { position } = await medplum.readResource("Location", "westerly");
  const query = {
    plan: "rhode-island",
    near: `${position.latitude}|${position.longitude}|100|km`,
    _count: "4",
  };
  const found = [];
  for await (const page of medplum.searchResourcePages("Location", query)) found.push(...page.bundle.entry);
  const distances = found.map(({ search }) => search.extension[0].valueDistance.value);
  assert.equal(found[0].resource.id, "westerly");
  assert.ok(found.length > 4);
  assert.deepEqual(
    distances,
    distances.toSorted((one, other) => one - other),
  );
});

test("a refusal arrives as an OperationOutcome", async () => {
  await assert.rejects(medplum.search("Location", "nmae=Kent"), ({ outcome }) =>
    outcome.issue[0].expression.includes("nmae"),
  );
});
