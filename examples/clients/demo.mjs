// What the three programs beside this file share: the demo's address and secrets, and a report.
import { readFileSync } from "node:fs";

/** The FHIR base of a running demo. */
export const base = process.env.FHIR ?? "http://127.0.0.1:8080/fhir";

export const H = "https://headroom.example/fhir";

/**
 * @param {string} login one of the demo's logins
 * @returns {string} its secret
 */
export function secret(login) {
  return JSON.parse(readFileSync(process.env.CREDENTIALS ?? "headroom-demo/credentials.json", "utf8"))[login];
}

/**
 * Asks for a token, for the clients that leave this grant to their user.
 * @param {string | URL} endpoint the token endpoint, as the client discovered it
 * @param {string} login
 * @returns {Promise<{access_token: string}>}
 */
export async function grant(endpoint, login) {
  const reply = await fetch(endpoint, {
    method: "POST",
    headers: { Authorization: `Basic ${btoa(`${login}:${secret(login)}`)}` },
    body: new URLSearchParams({ grant_type: "client_credentials" }),
  });
  if (!reply.ok) throw new Error(`No token for ${login}: ${await reply.text()}`);
  return reply.json();
}

/**
 * @param {string} system one of Headroom's code systems
 * @param {string} code
 */
export const concept = (system, code) => ({ coding: [{ system: `${H}/CodeSystem/${system}`, code }] });

/**
 * A count of free ED beds, with an identifier of its own.
 * @param {string} facility
 * @param {number} free
 * @param {Date} [at]
 */
export function report(facility, free, at = new Date()) {
  return {
    resourceType: "Observation",
    identifier: [{ system: "https://hospital.example/bed-counts", value: crypto.randomUUID() }],
    status: "final",
    code: concept("observation", "capacity-report"),
    subject: { reference: `Location/${facility}` },
    effectiveDateTime: at.toISOString(),
    component: [{ code: concept("capacity", "ed-available"), valueInteger: free }],
  };
}

/**
 * @param {{identifier: {system: string, value: string}[]}} resource
 * @returns {string} its identifier as a search takes it
 */
export const token = ({ identifier: [first] }) => `${first.system}|${first.value}`;
