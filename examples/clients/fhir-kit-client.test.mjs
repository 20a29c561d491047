// A hospital's EHR on fhir-kit-client: it sends counts, corrects them and declares a status.
import assert from "node:assert/strict";
import { before, test } from "node:test";
import { Client } from "fhir-kit-client";
import { base, concept, grant, H, report, token } from "./demo.mjs";

const fhir = new Client({ baseUrl: base });

/** @returns {Promise<number>} the free ED beds that the server now gives for the hospital */
async function freeBeds() {
  const input = { subject: "Location/kent", code: "ed-available" };
  const newest = await fhir.operation({ name: "lastn", resourceType: "Observation", method: "GET", input });
  return newest.entry[0].resource.component[0].valueInteger;
}

before(async () => {
  const { tokenUrl } = await fhir.smartAuthMetadata();
  fhir.bearerToken = (await grant(tokenUrl, "ehr-kent")).access_token;
});

test("a count that is sent twice is stored once, and can be corrected", async () => {
  const body = report("kent", 3);
  const stored = await fhir.create({ resourceType: "Observation", body });
  assert.equal((await fhir.create({ resourceType: "Observation", body })).id, stored.id);
  assert.equal(await freeBeds(), 3);

  const jsonPatch = [{ op: "replace", path: "/component/0/valueInteger", value: 2 }];
  await fhir.patch({ resourceType: "Observation", id: stored.id, jsonPatch });
  assert.equal(await freeBeds(), 2);

  body.component[0].valueInteger = 1;
  await fhir.update({ resourceType: "Observation", searchParams: { identifier: token(body) }, body });
  assert.equal(await freeBeds(), 1);
  assert.equal((await fhir.history({ resourceType: "Observation", id: stored.id })).entry.length, 3);
});

test("a backlog goes in as one transaction, and is read back in pages", async () => {
  const reports = [1, 2, 3].map((hours) => report("kent", hours, new Date(Date.now() - hours * 3_600_000)));
  const entry = reports.map((resource) => ({ resource, request: { method: "POST", url: "Observation" } }));
  await fhir.transaction({ body: { resourceType: "Bundle", type: "transaction", entry } });

  const searchParams = { identifier: reports.map(token).join(","), _sort: "date", _count: 2 };
  const first = await fhir.search({
    resourceType: "Observation",
    searchParams,
    options: { postSearch: true },
  });
  const second = await fhir.nextPage({ bundle: first });
  const counts = [...first.entry, ...second.entry].map(({ resource }) => resource.component[0].valueInteger);
  assert.deepEqual(counts, [3, 2, 1]);
});

test("a declared status shows on the hospital's Location", async () => {
  for (const status of ["diverting", "open"]) {
    const body = {
      resourceType: "Observation",
      status: "final",
      code: concept("observation", "ed-status"),
      subject: { reference: "Location/kent" },
      valueCodeableConcept: concept("ed-status", status),
      component: [{ code: concept("observation", "authorized-by"), valueString: "Administrator on call" }],
    };
    await fhir.create({ resourceType: "Observation", body });
    const kent = await fhir.read({ resourceType: "Location", id: "kent" });
    const parts = kent.extension.find(({ url }) => url === `${H}/StructureDefinition/ed-status`).extension;
    assert.equal(parts.find(({ url }) => url === "effective").valueCoding.code, status);
  }
});

test("another hospital's count is refused", async () => {
  await assert.rejects(
    fhir.create({ resourceType: "Observation", body: report("miriam", 9) }),
    ({ response }) => response.status === 403 && response.data.resourceType === "OperationOutcome",
  );
});
