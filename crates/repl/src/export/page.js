// Shows the steps up to the present one. Without this script, all of them are shown.
const steps = [...document.querySelectorAll(".step")];
const last = steps.length - 1;
let present = 0;

/** @param {number} wanted */
function go(wanted) {
  present = Math.max(0, Math.min(wanted, last));
  steps.forEach((step, index) => {
    step.classList.toggle("later", index > present);
    step.classList.toggle("present", index === present);
  });
  document.querySelector("output")?.replaceChildren(`${present} / ${last}`);
  steps[present].scrollIntoView({ block: "nearest" });
}

const forward = () => go(present + 1);
const back = () => go(present - 1);
const all = () => go(last);
/** @type {Record<string, () => void>} */
const keys = {
  ArrowRight: forward, ArrowDown: forward, PageDown: forward, " ": forward, n: forward,
  ArrowLeft: back, ArrowUp: back, PageUp: back, Backspace: back, b: back,
  Home: () => go(0), End: all,
};

if (last > 0) {
  document.querySelector("nav")?.removeAttribute("hidden");
  for (const [id, action] of Object.entries({ forward, back, all })) {
    document.getElementById(id)?.addEventListener("click", action);
  }
  document.addEventListener("keydown", (event) => {
    if (Object.hasOwn(keys, event.key) && !(event.altKey || event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      keys[event.key]();
    }
  });
  go(0);
}
