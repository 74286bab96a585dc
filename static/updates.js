// Installs the service worker once the first run has had its start, and offers a new release when one is ready.
// A release takes over only when asked, or when no page of the old one is open.
(function () {
  var SETTLE_MILLISECONDS = 1500;

  /** @param {ServiceWorker} worker */
  function offer(worker) {
    var bar = document.createElement("aside");
    bar.className = "update card";
    bar.setAttribute("aria-label", "Update");
    bar.innerHTML = '<span role="status">A new release is ready.</span> <button class="primary">Reload</button> <button>Later</button>';
    var buttons = bar.getElementsByTagName("button");
    buttons[0].onclick = function () {
      if (worker.state !== "installed") return location.reload();
      navigator.serviceWorker.oncontrollerchange = function () {
        location.reload();
      };
      worker.postMessage("take over");
    };
    buttons[1].onclick = function () {
      bar.remove();
    };
    document.body.append(bar);
  }

  /** @param {ServiceWorkerRegistration | undefined} registration */
  function watch(registration) {
    if (!registration) return;
    var follow = function () {
      var worker = registration.installing || registration.waiting;
      if (!worker || !registration.active) return;
      var fresh = worker;
      fresh.onstatechange = function () {
        if (fresh.state === "installed") offer(fresh);
      };
      if (fresh.state === "installed") offer(fresh);
    };
    registration.onupdatefound = follow;
    follow();
  }

  setTimeout(function () {
    try {
      navigator.serviceWorker.register("offline.js").then(watch, Boolean);
    } catch {
      // Without HTTPS, or with storage blocked, there are no service workers. The page works online all the same.
    }
  }, SETTLE_MILLISECONDS);
})();
