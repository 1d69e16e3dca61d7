// Every view is complete HTML from the server. This script keeps it current, and adds a few
// comforts that are asked for by `data-` attributes. It never builds markup from text.

const main = document.querySelector("main");
const offline = document.getElementById("offline");

async function fetchView(address, options) {
  const response = await fetch(address, options);
  const view = new DOMParser().parseFromString(await response.text(), "text/html");
  offline.hidden = view.querySelector("main") !== null;
  return { response, view };
}

// Makes `old` equal to `fresh`, but keeps each node that it can. The focus, the scroll position,
// what was typed or ticked, and what was unfolded all stay as they are.
function merge(old, fresh) {
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  for (const name of new Set([...old.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const value = fresh.getAttribute(name);
    if (name === "open" || name === "aria-busy" || value === old.getAttribute(name)) continue;
    if (value === null) old.removeAttribute(name);
    else old.setAttribute(name, value);
  }
  const byId = new Map([...old.children].filter(child => child.id).map(child => [child.id, child]));
  const wanted = new Set([...fresh.children].map(child => child.id));
  let next = old.firstChild;
  const dropNext = () => {
    const gone = next;
    next = next.nextSibling;
    gone.remove();
  };
  for (const child of [...fresh.childNodes]) {
    while (next?.id && !wanted.has(next.id)) dropNext();
    const kept = child.id ? byId.get(child.id) : next?.id ? null : next;
    if (kept?.nodeName !== child.nodeName) {
      old.insertBefore(child, next);
      continue;
    }
    // Moving a node would take its focus, so what stands before it goes instead.
    if (kept.parentNode === old && next?.compareDocumentPosition(kept) & Node.DOCUMENT_POSITION_FOLLOWING) {
      while (next !== kept) dropNext();
    }
    if (kept === next) next = next.nextSibling;
    else old.insertBefore(kept, next);
    merge(kept, child);
  }
  while (next) dropNext();
}

let updating = false;
let outdated = false;

// Shows the view at the current address again. Changes that arrive meanwhile make one more update.
async function update() {
  outdated = true;
  if (updating) return;
  updating = true;
  try {
    while (outdated) {
      outdated = false;
      const { response, view } = await fetchView(location.href);
      const fresh = view.querySelector("main");
      if (!fresh) break;
      addCopyButtons(view);
      document.title = view.title;
      // What an action has said stays above the view until the view itself fails or recovers.
      const failed = !response.ok;
      for (const id of failed || main.dataset.failed === "true" ? ["messages", "content"] : ["content"]) {
        merge(document.getElementById(id), view.getElementById(id));
      }
      Object.assign(main.dataset, { failed }, failed ? {} : { version: fresh.dataset.version });
      countTicked();
    }
  } catch {
    offline.hidden = false;
  } finally {
    updating = false;
  }
}

let changes = null;

// A browser allows six connections to a server, so a hidden tab gives its own back.
function follow() {
  changes?.close();
  if (!main.dataset.version || document.hidden) return;
  changes = new EventSource(location.href);
  changes.onopen = () => (offline.hidden = true);
  changes.onerror = () => (offline.hidden = false);
  changes.onmessage = event => {
    if (event.data !== main.dataset.version || main.dataset.failed === "true") update();
  };
}

// A refused action shows its error above the form, so nothing that was typed is lost.
async function post(form, button) {
  if (form.ariaBusy === "true") return;
  form.ariaBusy = "true";
  try {
    const address = button?.getAttribute("formaction") ?? form.getAttribute("action");
    const body = new URLSearchParams(new FormData(form, button));
    const { response, view } = await fetchView(address, { method: "POST", body });
    if (response.redirected) return location.assign(response.url);
    const messages = view.getElementById("messages");
    if (messages) document.getElementById("messages").replaceChildren(...messages.childNodes);
    document.querySelector(":popover-open")?.hidePopover();
    scrollTo(0, 0);
  } catch {
    offline.hidden = false;
  }
  form.ariaBusy = null;
}

let typing;

// A form with `data-filter` applies itself as the user types.
function filter(form) {
  clearTimeout(typing);
  typing = setTimeout(() => {
    const address = new URL(form.getAttribute("action"), document.baseURI);
    address.search = new URLSearchParams([...new FormData(form)].filter(([, value]) => value));
    history.replaceState(null, "", address);
    update();
    follow();
  }, 150);
}

const boxes = name => [...document.querySelectorAll(`input[type="checkbox"][name="${name}"]`)];

// A button with `data-needs="NAME"` works only while a box with that name is ticked.
function countTicked() {
  for (const button of document.querySelectorAll("[data-needs]")) {
    button.disabled = !boxes(button.dataset.needs).some(box => box.checked);
  }
}

function addCopyButtons(root) {
  for (const command of root.querySelectorAll(".command")) {
    const button = command.appendChild(document.createElement("button"));
    Object.assign(button, { type: "button", textContent: "Copy" });
    button.dataset.copy = "";
  }
}

document.addEventListener("submit", event => {
  if (event.target.getAttribute("method") !== "post") return;
  event.preventDefault();
  post(event.target, event.submitter);
});

document.addEventListener("input", ({ target }) => {
  if (target.form?.hasAttribute("data-filter")) filter(target.form);
  if (target.dataset.ticks) boxes(target.dataset.ticks).forEach(box => (box.checked = target.checked));
  countTicked();
});

document.addEventListener("click", async event => {
  const target = event.target.closest("[data-skip], [data-copy], a[href^='#']");
  if (!target) return;
  if (target.matches("[data-skip]")) {
    main.focus();
  } else if (target.matches("[data-copy]")) {
    await navigator.clipboard.writeText(target.previousElementSibling.textContent);
    target.textContent = "Copied";
    setTimeout(() => (target.textContent = "Copy"), 1500);
  } else {
    // The `<base>` would send a link within the view to the page's root.
    event.preventDefault();
    location.hash = target.getAttribute("href");
  }
});

document.addEventListener("keydown", event => {
  const search = document.querySelector('input[type="search"]');
  if (event.key !== "/" || !search || event.target.matches("input, textarea, select")) return;
  event.preventDefault();
  search.focus();
});

document.addEventListener("visibilitychange", follow);
addEventListener("pagehide", () => changes?.close());
addEventListener("pageshow", () => {
  document.querySelectorAll("[aria-busy]").forEach(form => (form.ariaBusy = null));
  countTicked();
  follow();
});

// A notice belongs to the moment of its action, and not to the address that is kept or reloaded.
const address = new URL(location.href);
address.searchParams.delete("notice");
history.replaceState(null, "", address);
addCopyButtons(document);
