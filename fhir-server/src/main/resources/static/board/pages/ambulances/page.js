// For crews and dispatch: ask for a destination, then follow the run to the transfer of care.

import { code, typed } from "../../core/fhir.js";
import { h } from "../../core/dom.js";
import { plain } from "../../core/plain.js";
import { instantOf } from "../../core/time.js";
import { post } from "../../plan/commands.js";
import { modeBanners } from "../../plan/modes.js";
import { noticesCard, readNotices } from "../../plan/notices.js";
import { qualityReportButton } from "../../plan/quality.js";
import { linesToSay } from "../../plan/scripts.js";
import { askButton } from "../../ui/actions.js";
import { callout, card, heading, item, items } from "../../ui/blocks.js";
import { selectField, textField, timeField } from "../../ui/fields.js";
import { assignmentDetails } from "./assignment.js";
import { crewContact } from "./contact.js";
import { confirmSceneButton, correctButton, updateButton } from "./corrections.js";
import { acuityField, edChoices, encounter, requestCard } from "./request.js";
import {
  arrivalLine,
  destinationName,
  loadLine,
  patientLine,
  progressLine,
  readRuns,
  runName,
  runTags,
  stepButton,
  takeStep,
} from "./runs.js";

export default {
  id: "ambulances",
  title: "Ambulances",
  icon: "ambulance",
  shownTo: ({ plan, may }) =>
    may("ems", "dispatcher") && plan.facilities.some(({ kind }) => kind === "ed"),
  homeOf: ({ holds }) => holds("ems"),
  load: ({ plan, holds }) => Promise.all([readRuns(plan), readNotices(plan, holds)]),
  view(context, [runs, notices]) {
    const { plan } = context;
    const forOwnCrew = !context.may("dispatcher");
    // Crews may share a login, so this device's own call sign comes first.
    const isOwn = (run) => forOwnCrew && run.callSign === localStorage.getItem("callSign")?.trim();
    const ordered = runs.toSorted((a, b) => isOwn(b) - isOwn(a));
    return [
      heading(
        "Ambulances",
        "The plan advises. The crew decides.",
        !forOwnCrew && [arrivalButton(plan), qualityReportButton(plan)],
      ),
      modeBanners(plan),
      linesToSay(plan, "ems"),
      h(
        "div.halves",
        card(
          { title: "Open runs", tally: runs.length, kind: "runs" },
          items(
            ordered.map((run) => runItem(context, run, runs)),
            "No run is open.",
          ),
        ),
        h(
          "div.stack",
          requestCard(plan, forOwnCrew),
          forOwnCrew && h("div.actions", arrivalButton(plan), qualityReportButton(plan)),
          noticesCard(plan, notices, context.holds),
        ),
      ),
    ];
  },
};

function runItem({ plan, may }, run, runs) {
  const dialog = (step, text, { title, kind, look, values }, ...fields) =>
    run.nextSteps.includes(step) &&
    askButton(
      text,
      {
        title: `${title}: run ${run.number}`,
        submit: title,
        kind,
        look: { kind: look, about: `run ${run.number}` },
        run: (given) => takeStep(run, step, values(given)),
      },
      fields,
    );
  const redirect = ({ reason, destination }) => ({ reason, destination: code(destination) });
  const reason = (required) => textField("reason", "Reason", { required });
  const eds = edChoices(plan);
  return item(
    {
      key: run.id,
      title: `${runName(run)} →  ${destinationName(run)}`,
      tags: runTags(run),
      lines: [
        run.left && arrivalLine(run),
        patientLine(plan, run),
        progressLine(run),
        run.route && loadLine(run.route),
      ],
      actions: [
        confirmSceneButton(run),
        stepButton(run, "accept", "Accept", { kind: "primary" }),
        stepButton(run, "depart", "En route", { kind: run.step === "accepted" && "primary" }),
        dialog(
          "arrive",
          "Arrived",
          {
            title: "Record arrival",
            look: run.step === "en-route" && "primary",
            values: ({ facility, at }) => ({
              facility: code(facility),
              at: typed("DateTime", instantOf(at)),
            }),
          },
          selectField("facility", "At", eds, { value: run.destination?.id }),
          timeField("at", "When, if not just now"),
        ),
        stepButton(run, "transfer-care", "Care transferred", { kind: "primary" }),
        updateButton(plan, run),
        correctButton(run, runs),
        run.awaiting?.includes("refusal-form") &&
          dialog(
            "refusal-form",
            "Refusal form signed",
            { title: "Record refusal", values: (given) => given },
            textField("signer", "Signed by", {
              required: true,
              maxlength: 100,
              hint: "The patient, or the name and relation of whoever signed for them",
            }),
          ),
        dialog(
          "decline",
          "Decline",
          { title: "Decline", values: redirect },
          reason(true),
          selectField("destination", "Going instead to", eds, { blank: "Offer another ED" }),
        ),
        may("dispatcher") &&
          dialog(
            "override",
            "Override",
            { title: "Override", values: redirect },
            selectField("destination", "Send to", eds, { blank: "Choose an ED", required: true }),
            reason(true),
          ),
        dialog(
          "cancel",
          "Cancel run",
          { title: "Cancel run", kind: "danger", values: (given) => given },
          reason(false),
        ),
      ],
    },
    run.warnings?.map((warning) => callout("warn", plain(warning))),
    crewContact(plan, run, may("dispatcher")),
    run.reason &&
      h(
        "details.more",
        { open: run.held },
        h("summary", "Why, and alternatives"),
        assignmentDetails(plan, run),
      ),
  );
}

function arrivalButton(plan) {
  const run = (values) => {
    const location = [
      {
        location: { reference: `Location/${values.facility}` },
        ...(values.at && { period: { start: instantOf(values.at) } }),
      },
    ];
    return post(
      "Encounter",
      { ...encounter(plan, values), status: "arrived", location },
      `The arrival at ${plan.facilityName(values.facility)} is recorded.`,
    );
  };
  return askButton(
    "Record an arrival",
    { text: "For an ambulance that never asked for a destination.", look: { icon: "plus" }, run },
    textField("number", "Run number", { required: true }),
    selectField("facility", "At", edChoices(plan), { blank: "Choose an ED", required: true }),
    acuityField(),
    timeField("at", "When, if not just now"),
  );
}
