// Uploading spreadsheets of bed counts and of facilities.

import { h, patch } from "../../core/dom.js";
import { address, parts } from "../../core/fhir.js";
import { Refused, reasonsOf, send } from "../../core/http.js";
import { number } from "../../core/words.js";
import { form } from "../../ui/actions.js";
import { callout, card, heading, padded } from "../../ui/blocks.js";
import { meter } from "../../ui/charts.js";
import {
  checkField,
  fieldRow,
  fileField,
  longTextField,
  moreFields,
  selectField,
  textField,
} from "../../ui/fields.js";

const ACCEPTED = ".csv,.tsv,.txt,.xlsx";

export default {
  id: "imports",
  title: "Imports",
  icon: "upload",
  gap: 30_000,
  shownTo: ({ has }) => has("health-department"),
  view: () => [
    heading(
      "Imports",
      "CSV or xlsx, as a spreadsheet saves it. Loading the same file twice changes nothing.",
    ),
    h(
      "div.halves",
      importCard(
        "Bed counts",
        "$import-beds",
        "One row for each facility and time, with a column for each figure.",
        [
          fieldRow(
            textField("zone", "Time zone", { placeholder: "America/New_York" }),
            selectField(
              "date-order",
              "01/02/2027 is",
              [
                ["mdy", "January 2"],
                ["dmy", "1 February"],
              ],
              { blank: "Not sure" },
            ),
          ),
          textField("time", "When the beds were counted", {
            hint: "Only for a file that does not say, as 2027-01-12T08:00:00-05:00.",
          }),
          checkField("round", "Round averages to whole counts"),
        ],
      ),
      importCard(
        "Facilities",
        "$import-facilities",
        "One row for each facility, with its name and a CCN, NPI or NHSN id.",
      ),
    ),
  ],
};

/** The shortest way to register facilities. A list with a bad row stores nothing. */
export const facilityListForm = () =>
  form(
    { submit: "Load the list", kind: "", keep: true, run: importer("$import-facilities") },
    fileField("file", "Facility list", { accept: ACCEPTED }),
    h("div.outcome", { "data-keep": true, role: "status" }),
  );

function importer(operation) {
  return async ({ file, map = "", ...values }, element) => {
    const slot = element.querySelector(".outcome");
    const rules = map.split("\n").map((line) => line.trim());
    try {
      patch(slot, h("p.quiet", `Sending ${file.name}…`));
      const outcome = await upload(
        address(operation, { ...values, map: rules }),
        file,
        (progress) => patch(slot, progressLine(progress)),
      );
      patch(slot, report(outcome));
    } catch (failure) {
      patch(slot, []);
      throw failure;
    }
  };
}

function importCard(title, operation, text, options) {
  const run = importer(operation);
  return card(
    { title },
    padded(
      form(
        { submit: "Upload", keep: true, run },
        fileField("file", "File", { accept: ACCEPTED, hint: text }),
        checkField("dry-run", "Dry run: check the file, and store nothing", { checked: true }),
        checkField("skip-errors", "Store the good rows even if some are bad"),
        moreFields(
          "Columns and format",
          longTextField("map", "Column mapping", { hint: "One field=column on each line." }),
          fieldRow(textField("sheet", "Sheet"), textField("encoding", "Encoding")),
          options,
        ),
        h("div.outcome", { "data-keep": true, role: "status" }),
      ),
    ),
  );
}

/** The answer is a line of progress now and then, and at last the result. */
async function upload(url, file, onProgress) {
  const headers = {
    "Content-Type": "application/octet-stream",
    Accept: "application/fhir+ndjson, application/fhir+json",
  };
  const response = await send("POST", url, { body: file, headers, patient: true });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unread = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = (unread + chunk.value).split("\n");
    unread = lines.pop();
    for (const resource of lines.map((line) => JSON.parse(line))) {
      if (resource.issue) throw new Refused(422, reasonsOf(resource));
      if (parts(resource).summary) return parts(resource);
      onProgress(parts(resource));
    }
  }
  throw new Error(
    "The import was cut off. Upload the file again; rows already stored are skipped.",
  );
}

const progressLine = ({ done, of }) =>
  h("p.slots", meter(done, of), `${number(done)} of ${number(of)} rows`);

function report(outcome) {
  const tone = outcome.errors ? "warn" : outcome.dryRun ? "info" : "good";
  return callout(
    tone,
    h("strong", outcome.summary),
    [...outcome.all("error"), ...outcome.all("note")].map((line) => h("p", line)),
  );
}
