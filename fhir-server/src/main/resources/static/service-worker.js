// Shows alerts as system notifications, from a push or from an open page. It caches nothing,
// because a stale status is worse than none.

/** @type {any} The service worker's own scope, for which the page's types have no name. */
const worker = self;

/** @param {{id: string, title: string, insistent: boolean}} alert */
function notify({ id, title, insistent }) {
  return worker.registration.showNotification(title, {
    body: insistent ? "Open Headroom and acknowledge it." : "Open Headroom to read it.",
    icon: "/board/icon-192.png",
    tag: id,
    renotify: true,
    requireInteraction: insistent,
    vibrate: insistent ? [400, 150, 400, 150, 400] : [200],
  });
}

async function openBoard() {
  /** @type {{url: string, focus: () => Promise<unknown>}[]} */
  const windows = await worker.clients.matchAll({ type: "window", includeUncontrolled: true });
  const board = windows.find(({ url }) => new URL(url).pathname === "/");
  return board ? board.focus() : worker.clients.openWindow("/");
}

/** @type {Record<string, (event: any) => Promise<unknown>>} */
const handlers = {
  install: () => worker.skipWaiting(),
  push: (event) => notify(event.data.json()),
  message: (event) => notify(event.data),
  notificationclick(event) {
    event.notification.close();
    return openBoard();
  },
};

for (const [type, handle] of Object.entries(handlers)) {
  worker.addEventListener(type, (/** @type {any} */ event) => event.waitUntil(handle(event)));
}
