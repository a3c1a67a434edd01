// Small aids for forms. Every page also works without them.

// A field with data-when is asked only for certain answers to another field.
function showWhatIsAsked() {
  for (const field of document.querySelectorAll("[data-when]")) {
    const [name, answers] = JSON.parse(field.dataset.when);
    const form = field.closest("form");
    const isAsked = !form.querySelector(`#field-${CSS.escape(name)}`)?.hidden;
    field.hidden = !isAsked || !answers.includes(new FormData(form).get(name));
  }
}
showWhatIsAsked();
document.addEventListener("change", showWhatIsAsked);
window.addEventListener("pageshow", showWhatIsAsked);

document.addEventListener("click", (event) => {
  const offer = event.target.closest("[data-fill]");
  if (offer) {
    const input = document.getElementById(offer.dataset.fill);
    input.value = offer.value;
    input.focus();
  }
  const problem = event.target.closest(".summary a");
  const field = problem && document.querySelector(problem.hash);
  if (field) {
    event.preventDefault();
    field.scrollIntoView();
    field.querySelector("input, select, textarea").focus({ preventScroll: true });
  }
  if (event.target.closest("[data-print]")) window.print();
});

// A double click must not make two projects.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (Date.now() - (form.lastSent ?? 0) < 2000) event.preventDefault();
  form.lastSent = Date.now();
});

// Refuse a file that is too large before it is sent.
document.addEventListener("change", ({ target }) => {
  if (!target.dataset.maxBytes) return;
  target.setCustomValidity(target.files[0]?.size > target.dataset.maxBytes ? target.dataset.tooLarge : "");
  if (!target.reportValidity()) target.value = "";
});

// The progress of a task. When it has ended, the page says how.
async function poll(box) {
  const status = box.querySelector("[role=status]");
  let text = box.dataset.failed;
  try {
    const response = await fetch(box.dataset.poll);
    if (response.redirected || response.status === 404) return location.reload();
    const job = await response.json();
    if (!job.is_open) return location.reload();
    box.querySelector("progress").value = job.percent;
    text = job.state;
  } catch {}
  if (status.textContent !== text) status.textContent = text;
  setTimeout(poll, 500, box);
}
document.querySelectorAll("[data-poll]").forEach(poll);

// An old preview must never pass for the present one.
function previewFailed(event) {
  const preview = event.detail.elt;
  const notice = Object.assign(document.createElement("p"), { className: "notice error" });
  notice.textContent = preview.dataset.failed;
  preview.replaceChildren(notice);
}
document.addEventListener("htmx:sendError", previewFailed);
document.addEventListener("htmx:beforeSwap", (event) => {
  const { xhr, target } = event.detail;
  if (xhr.status !== 200 || new URL(xhr.responseURL).pathname !== target.getAttribute("hx-post")) {
    event.detail.shouldSwap = false;
    previewFailed(event);
  }
});
