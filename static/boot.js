// Says what went wrong when the program itself cannot: no WebAssembly, a failed download or a crash.
// It is plain old JavaScript, since it must run in the browsers that the rest cannot.
(function () {
  var explained = false;

  /** @param {string} message */
  function explain(message) {
    var app = document.getElementById("app");
    if (explained) return;
    if (!app) {
      document.addEventListener("DOMContentLoaded", function () {
        explain(message);
      });
      return;
    }
    explained = true;
    app.innerHTML = '<main class="boot" data-state="error"><h1>Cachescape</h1><p role="alert"></p></main>';
    app.getElementsByTagName("p")[0].textContent = message;
  }

  /** @param {unknown} error */
  function failed(error) {
    if (document.getElementById("boot") || !document.getElementById("app")) {
      var old = error instanceof WebAssembly.CompileError || error instanceof SyntaxError;
      explain(
        old
          ? "This browser's WebAssembly is too old for Cachescape, or is blocked. Update the browser, or try another."
          : "Part of Cachescape did not download. Check the connection and reload. It must be served over HTTP, not opened as a file."
      );
    } else if (error instanceof WebAssembly.RuntimeError) {
      explain("Cachescape has crashed. Your scenario is safe in the address bar: reload the page to carry on.");
    }
  }

  if (typeof WebAssembly !== "object") {
    explain("Cachescape needs WebAssembly, which this browser lacks or has turned off. Turn it on, or try another browser.");
    return;
  }
  window.addEventListener(
    "error",
    function (event) {
      if (event.target === window || event.target instanceof HTMLScriptElement) failed(event.error);
    },
    true
  );
  window.addEventListener("unhandledrejection", function (event) {
    failed(event.reason);
  });
})();
