// A worker that beats once a second. A hidden tab's own timers may fire only once a minute.

setInterval(() => postMessage(0), 1000);
