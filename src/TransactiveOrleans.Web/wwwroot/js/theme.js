// Runs before the first paint, so that a dark page never flashes white. The system's theme holds until one is chosen.
(() => {
  const key = "transactive.theme";
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");

  function chosen() {
    try {
      return localStorage.getItem(key);
    } catch {
      return null;
    }
  }

  function show(theme) {
    root.dataset.bsTheme = theme ?? (system.matches ? "dark" : "light");
    dispatchEvent(new Event("themechange"));
  }

  show(chosen());
  system.addEventListener("change", () => show(chosen()));
  addEventListener("storage", () => show(chosen()));
  document.addEventListener("click", event => {
    if (event.target.closest("[data-switches-theme]")) {
      show(root.dataset.bsTheme === "dark" ? "light" : "dark");
      try {
        localStorage.setItem(key, root.dataset.bsTheme);
      } catch {
        // The browser keeps nothing, so the choice lasts for this page.
      }
    }
  });
})();
