// Starts the circuit, keeps it connected, and gives menus and dialogs the little behaviour that HTML lacks.
import "./consensus-replay.js";
import "./graph-view.js";
import "./grid-map.js";
import "./live-plot.js";

const retryMilliseconds = 1000;
let reconnecting = false;

function showConnected(connected) {
  document.getElementById("connection-lost").hidden = connected;
  document.querySelector("main")?.toggleAttribute("inert", !connected);
}

async function serverAnswers() {
  try {
    return (await fetch("healthz", { cache: "no-store", signal: AbortSignal.timeout(5000) })).ok;
  } catch {
    return false;
  }
}

async function reconnect() {
  if (reconnecting) {
    return;
  }

  reconnecting = true;
  showConnected(false);
  do {
    await new Promise(resolve => setTimeout(resolve, retryMilliseconds));
  } while (!await serverAnswers());

  // A server that has restarted no longer knows the circuit, and may want a new sign-in. A reload sees to both.
  if (await Blazor.reconnect().catch(() => false)) {
    reconnecting = false;
    showConnected(true);
  } else {
    location.reload();
  }
}

document.addEventListener("click", event => {
  const opener = event.target.closest("[data-opens]");
  for (const menu of document.querySelectorAll(".drop-menu[open]")) {
    const summary = menu.querySelector("summary");
    if (!summary.contains(event.target)) {
      menu.open = false;
      if (menu.contains(event.target)) {
        summary.focus();
      }
    }
  }

  if (opener) {
    document.getElementById(opener.dataset.opens).showModal();
  }

  if (event.target.closest("[data-prints]")) {
    print();
  }

  // The page's base address would turn a link to #content into a link to the list of markets.
  if (event.target.closest(".skip-link")) {
    document.querySelector("main").focus();
  }
});

document.addEventListener("keydown", event => {
  const menu = document.querySelector(".drop-menu[open]");
  if (menu && event.key === "Escape") {
    menu.open = false;
    menu.querySelector("summary").focus();
  }
});

await Blazor.start({
  ssr: { disableDomPreservation: true },
  circuit: { reconnectionHandler: { onConnectionDown: reconnect, onConnectionUp: () => {} } },
});
Blazor.registerCustomEventType("roundsselected", { browserEventName: "plotzoom", createEventArgs: event => event.detail });
Blazor.registerCustomEventType("roundchosen", { browserEventName: "plotclick", createEventArgs: event => event.detail });
Blazor.registerCustomEventType("gridchosen", { browserEventName: "mapclick", createEventArgs: event => event.detail });
