// A form with data-passkey asks the browser for a passkey, and sends the answer along. allauth ships webauthnJSON.
for (const form of document.querySelectorAll("form[data-passkey]")) {
  const failure = form.querySelector("[data-failure]");

  async function options() {
    const given = document.getElementById("passkey-options");
    if (given) return JSON.parse(given.textContent);
    const response = await fetch(form.action, {headers: {Accept: "application/json"}});
    return (await response.json()).request_options;
  }

  form.addEventListener("submit", async event => {
    event.preventDefault();
    failure.hidden = true;
    try {
      form.elements.credential.value = JSON.stringify(await window.webauthnJSON[form.dataset.passkey](await options()));
      form.submit();
    } catch {
      failure.hidden = false;
    }
  });
}
