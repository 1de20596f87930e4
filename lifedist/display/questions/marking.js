// The body of a question's submit handler, in which `this` is the form.
event.preventDefault();
const box = this.querySelector("input");
const pressed = event.submitter;
const remarks = [...this.querySelectorAll(".ld-remark")];
const ofKind = (kind) => this.querySelector(kind);
const question = this.querySelector("legend").textContent.toLowerCase();

// What a reader may have meant by some digits: 1,250 can be read in two ways.
function values(digits) {
  const grouped = /^[+-]?[1-9]\d{0,2}([, ]\d{3})+(\.\d*)?$/.test(digits);
  const spellings = [digits.replace(",", "."), grouped ? digits.replace(/[, ]/g, "") : ""];
  return spellings.filter(Boolean).map(Number);
}

// A unit is understood if the question names it. Any other might change the number.
function isUnitOfQuestion(word) {
  const singular = (name) => name.replace(/s$/, "");
  const short = { h: "hour", hr: "hour", min: "minute", d: "day", y: "year", yr: "year" };
  const unit = short[singular(word)] ?? singular(word);
  return unit !== "" && question.match(/[a-z]+/g).map(singular).includes(unit);
}

function readings(typed) {
  const text = typed.toLowerCase().replace(/\u2212/g, "-").replace(/\s+/g, " ").trim();
  const [, number, percent, words] = text.match(/^(.*?) ?(%|per ?cent)?( ?[a-z][a-z ]*\.?)?$/);
  if (!(words?.match(/[a-z]+/g) ?? []).every(isUnitOfQuestion)) return [];
  const asksPercent = /\b(percentage|(in|many|what|nearest) (per ?cent|%))/.test(question);
  const scale = percent && !asksPercent ? 100 : 1;
  const [top, bottom = "1", ...more] = number.split("/").map((part) => part.trim());
  if (more.length > 0) return [];
  return values(top)
    .flatMap((above) => values(bottom).map((below) => above / below / scale))
    .filter(Number.isFinite);
}

function remarkOnNumber() {
  if (pressed?.value === "show") return ofKind(".ld-shown");
  const meant = readings(box.value);
  if (meant.length === 0) return ofKind(".ld-unread");
  const foresees = ({ dataset }) => meant.some((v) => +dataset.low <= v && v <= +dataset.high);
  return remarks.find(foresees) ?? ofKind(".ld-other");
}

const chosen = box ? remarkOnNumber() : remarks.find((r) => r.dataset.value === pressed.value);
for (const remark of remarks) remark.hidden = remark !== chosen;
for (const choice of this.querySelectorAll("[aria-pressed]")) {
  choice.setAttribute("aria-pressed", choice === pressed);
}

// A prediction lifts the veil of the explorer that comes next.
if (this.matches("[data-prediction]") && !chosen.matches(".ld-unread")) {
  const parts = [...document.querySelectorAll("[data-prediction], .ld-veil")];
  const next = parts[parts.indexOf(this) + 1];
  if (next?.matches(".ld-veil")) next.open = true;
}
