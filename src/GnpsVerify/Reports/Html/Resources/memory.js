// The sort and the filters live in the browser's history, and so outlast a reload.
const remembered = history.state ?? {};

function remember(changes) {
  history.replaceState(Object.assign(remembered, changes), "");
}

// Gives a field the value that it had, and keeps each new one.
function rememberField(field, name, onChange) {
  field.value = remembered[name] ?? "";
  field.oninput = () => {
    remember({ [name]: field.value });
    onChange();
  };
}

addEventListener("hashchange", () => remember({}));

