// A scenario that gets its own scores starts with a copy of those that it had. The page also works without this.
for (const choice of document.querySelectorAll("[data-copies]")) {
  const fields = choice.form.elements;
  const own = choice.name.replace(/like$/, "");
  let earlier = choice.value === "own" ? choice.dataset.copies : choice.value;
  choice.addEventListener("change", () => {
    if (choice.value === "own" && !fields[`${own}z`].value) {
      while (fields[`${earlier}-like`] && fields[`${earlier}-like`].value !== "own") {
        earlier = fields[`${earlier}-like`].value;
      }
      const from = earlier === choice.dataset.copies ? "" : `${earlier}-`;
      for (const name of ["z", "one_route", "b", "ic", "bc", "reason"]) {
        if (fields[own + name] && fields[from + name]) fields[own + name].value = fields[from + name].value;
      }
    }
    if (choice.value !== "own") earlier = choice.value;
  });
}
