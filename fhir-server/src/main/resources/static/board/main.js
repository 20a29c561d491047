// Signs in, then runs the board until the session ends.

import { patch } from "./core/dom.js";
import { json, useCsrfToken } from "./core/http.js";
import { Board } from "./shell/board.js";
import { signInPage, unreachablePage } from "./shell/sign-in.js";
import { closeDialogs } from "./ui/actions.js";
import { clearToasts } from "./ui/toasts.js";

const RETRY_MS = 3_000;

const root = document.getElementById("app");

function enter(session, notice) {
  useCsrfToken(session.csrf);
  closeDialogs();
  clearToasts();
  root.replaceChildren();
  if (session.login) {
    new Board(root, session, begin).start();
  } else {
    document.title = "Sign in · Headroom";
    patch(root, signInPage(session, notice, enter));
  }
}

async function begin(notice) {
  let session;
  try {
    session = await json("GET", "/session");
  } catch {
    patch(root, unreachablePage());
    setTimeout(() => begin(notice), RETRY_MS);
    return;
  }
  enter(session, notice);
}

begin(
  new URLSearchParams(location.search).get("sign-in") === "refused" &&
    "Your organization's sign-in was not accepted here. Ask an admin.",
);
