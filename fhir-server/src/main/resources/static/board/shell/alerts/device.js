// What this device can do beyond the page: system notifications, Web Push and installing.

import { json } from "../../core/http.js";

const PUSH = "/live/push";

/** @type {Promise<ServiceWorkerRegistration | undefined>} Absent on plain HTTP. */
const registration = Promise.resolve(
  navigator.serviceWorker?.register("/service-worker.js").then(
    () => navigator.serviceWorker.ready,
    () => undefined,
  ),
);

/** @type {any} The browser's offer to install the board, while it stands. */
let installOffer;

addEventListener("beforeinstallprompt", (event) => {
  installOffer = event;
});

export const canInstall = () => Boolean(installOffer);

export async function install() {
  await installOffer.prompt();
  installOffer = undefined;
}

export const isInstalled = () => matchMedia("(display-mode: standalone)").matches;

/** @returns {NotificationPermission | "unsupported"} */
export const notificationState = () =>
  "Notification" in window && navigator.serviceWorker ? Notification.permission : "unsupported";

export async function allowNotifications() {
  if (notificationState() === "unsupported") throw new Error("This browser has no notifications.");
  if ((await Notification.requestPermission()) !== "granted") {
    throw new Error("The browser did not allow notifications. Allow them in its site settings.");
  }
}

/**
 * A locked screen may show it, so it names only the kind of alert.
 * @param {{id: string, title: string, insistent: boolean}} alert
 */
export async function notify({ id, title, insistent }) {
  if (notificationState() !== "granted") return;
  (await registration)?.active?.postMessage({ id, title, insistent });
}

/** @param {string[]} ids the notifications to leave up */
export async function clearNotifications(ids) {
  for (const shown of (await (await registration)?.getNotifications?.()) ?? []) {
    if (!ids.includes(shown.tag)) shown.close();
  }
}

const pushSubscription = async () => (await registration)?.pushManager?.getSubscription();

let pushing = false;

/** Whether the server has taken this device for pushes since the page was signed in. */
export const isPushing = () => pushing;

export async function startPush() {
  await allowNotifications();
  const manager = (await registration)?.pushManager;
  if (!manager) throw new Error("This browser has no push. On an iPhone, install the board first.");
  const { key } = await json("GET", PUSH);
  // One that was made for another server's key would refuse the new one.
  await stopPush();
  const subscription = await manager
    .subscribe({ userVisibleOnly: true, applicationServerKey: key })
    .catch(() => {
      throw new Error("The browser could not reach its push service.");
    });
  await json("PUT", PUSH, subscription).catch(async (refusal) => {
    await subscription.unsubscribe();
    throw refusal;
  });
  pushing = true;
}

/** Gives a device that already takes pushes to the login now signed in on it. */
export async function resumePush() {
  pushing = false;
  const subscription = await pushSubscription();
  if (subscription) await json("PUT", PUSH, subscription);
  pushing = Boolean(subscription);
}

export async function stopPush() {
  const subscription = await pushSubscription();
  if (subscription) {
    await json("DELETE", PUSH, subscription);
    await subscription.unsubscribe();
  }
  pushing = false;
}

export const testPush = async () => json("POST", `${PUSH}/test`, await pushSubscription());
