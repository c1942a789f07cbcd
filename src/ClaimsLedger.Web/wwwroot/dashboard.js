// Starts Blazor, shows and mends a lost connection, and saves downloads.
(() => {
  "use strict";
  const pause = milliseconds => new Promise(resume => setTimeout(resume, milliseconds));
  const serverAnswers = () => fetch("/health/live", { signal: AbortSignal.timeout(3000) }).then(reply => reply.ok, () => false);
  let recovering = false;

  function showConnection(isLost) {
    document.getElementById("connection").hidden = !isLost;
    document.body.classList.toggle("offline", isLost);
  }

  // A server that has restarted, or another node, does not know this page. A reload loses nothing, since the URL has it all.
  async function recover() {
    if (recovering) return;
    recovering = true;
    showConnection(true);
    do await pause(1000); while (!await serverAnswers());
    if (!await Blazor.reconnect().catch(() => false)) location.reload();
    recovering = false;
  }

  window.saveFile = async (name, stream) => {
    const url = URL.createObjectURL(new Blob([await stream.arrayBuffer()]));
    Object.assign(document.createElement("a"), { href: url, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(url), 60_000);
  };

  // Signing out in one tab must not leave the figures moving in another.
  const tabs = new BroadcastChannel("sign-out");
  tabs.onmessage = () => location.assign("/sign-in");
  document.getElementById("sign-out").addEventListener("submit", () => tabs.postMessage(null));

  // A socket with no negotiation is one request, so a load balancer needs no sticky sessions. Where a proxy lets no socket
  // through, the tab falls back on long polling.
  const polls = sessionStorage.getItem("transport") === "polling";
  const transport = polls ? { transport: 4 } : { skipNegotiation: true, transport: 1 };
  function watchStart(connection) {
    const start = connection.start.bind(connection);
    connection.start = () => start().catch(async failure => {
      if (!recovering && await serverAnswers()) {
        sessionStorage.setItem("transport", polls ? "socket" : "polling");
        if (!polls) location.reload();
      }
      throw failure;
    });
    return connection;
  }

  Blazor.start({
    ssr: { disableDomPreservation: true },
    circuit: {
      configureSignalR: builder => {
        const build = builder.withUrl("_blazor", transport).withServerTimeout(20_000).configureLogging("warning").build.bind(builder);
        builder.build = () => watchStart(build());
      },
      reconnectionHandler: { onConnectionDown: recover, onConnectionUp: () => showConnection(false) },
    },
  });
})();
