// Where an invitation or a wall screen's link leads. The token is in the address's fragment.

import { h, patch } from "./core/dom.js";
import { json } from "./core/http.js";
import { href } from "./core/route.js";
import { brand } from "./shell/marks.js";
import * as actions from "./ui/actions.js";
import { textField } from "./ui/fields.js";

const { form } = /** @type {any} */ (actions);

/** A screen that starts before its network must come up by itself. */
const RETRY_MS = 5_000;

const { invitation, display } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

/**
 * @param {string} title
 * @param {...unknown} content
 */
function show(title, ...content) {
  patch(
    document.getElementById("app"),
    h("div.welcome", h("header", brand()), h("main.welcome-card", h("h1", title), content)),
  );
}

async function invite() {
  const { id } = await json("POST", "/session/invitation", { token: invitation });
  /** @param {import("./plan/types.js").Values} values */
  const run = async ({ password = "", again }) => {
    if (password !== again) throw new Error("The two passwords differ.");
    await json("POST", "/session/invitation", { token: invitation, password }).catch((failure) => {
      const reason = failure.message.replace(/^password: /, "");
      throw new Error(`${reason[0].toUpperCase()}${reason.slice(1).replace(/\.?$/, ".")}`);
    });
    location.replace("/");
  };
  const secret = { type: "password", required: true, autocomplete: "new-password" };
  show(
    "Choose your password",
    form(
      { submit: "Save and sign in", run, keep: true },
      textField("id", "Your login", {
        value: id,
        readonly: true,
        autocomplete: "username",
        hint: "You will sign in with this name.",
      }),
      textField("password", "Password", {
        ...secret,
        hint: "12 characters or more. A few unrelated words are best.",
      }),
      textField("again", "The same again", secret),
    ),
  );
}

async function becomeScreen() {
  const { plans } = await json("POST", "/session/display", { token: display });
  location.replace(`/${href(plans[0], "region", { wall: "on" })}`);
}

/** A link must not sign a person out, and silence their alerts, unasked. */
async function openScreen() {
  const { login } = await json("GET", "/session");
  if (!login || login.screen) return becomeScreen();
  show(
    "Make this a wall screen?",
    h("p", `This signs ${login.id} out of this browser, which will then only show the board.`),
    form({
      submit: "Make it a wall screen",
      run: becomeScreen,
      extra: h("a.button", { href: "/" }, "Cancel"),
    }),
  );
}

async function begin() {
  try {
    if (invitation) await invite();
    else if (display) await openScreen();
    else show("This link is incomplete", h("p", "Copy the whole of it into the address bar."));
  } catch (failure) {
    const { status, message } = /** @type {{ status?: number, message: string }} */ (failure);
    if (status === 410) {
      show("This link no longer works", h("p", message), h("a.button", { href: "/" }, "Go to sign-in"));
    } else {
      show(
        "The server is not answering",
        h("p.quiet", { role: "status" }, "This page tries again by itself."),
      );
      setTimeout(begin, RETRY_MS);
    }
  }
}

addEventListener("hashchange", () => location.reload());
begin();
