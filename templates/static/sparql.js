// The query page: the cursor goes to a slip, and a change of language takes along what was typed.
const field = document.querySelector("#query");
const slip = document.querySelector(".excerpt .faulty");
if (slip) {
  const lines = field.value.split("\n").slice(0, slip.dataset.line);
  const end = lines.join("\n").length;
  field.focus({ preventScroll: true });
  field.setSelectionRange(end, end);
}
document.querySelector(".masthead a[hreflang]")?.addEventListener("click", (event) => {
  if (field.value === field.defaultValue) return;
  event.preventDefault();
  field.form.action = `${location.pathname}?lang=${event.currentTarget.hreflang}`;
  field.form.submit();
});
