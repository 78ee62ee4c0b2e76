// Shared by the other scripts, which follow this one in a single module.

const byId = (id) => document.getElementById(id);
const grouped = (number) => number.toLocaleString("en");
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** Strings among the children become text, never markup. */
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A label for each row. Ids that are empty or shared get the number of their record. */
function labelsOf(rows) {
  const isUnique = (id) => id && rows.filter((row) => row.id === id).length === 1;
  return rows.map(({ id }, i) => (isUnique(id) ? id : `${id} #${i + 1}`.trim()));
}
