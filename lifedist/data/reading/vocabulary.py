"""The names that people give to columns, and their codes for failure and censoring."""

import re
import unicodedata
from functools import lru_cache
from itertools import product


def _set(text: str) -> frozenset[str]:
    return frozenset(" ".join(item.split()) for item in text.split(","))


def _spellings(**shorts: str) -> dict[str, str]:
    """Lead each word, and its other spellings, to the word."""
    return {short: word for word in shorts for short in {word, *_set(shorts[word])}}


# Codes that say what happened, whatever the column is called.
FAILED = _set("""f, fail, fails, failed, failure, d, dead, death, died, deceased, event,
    broken, broke, relapse, relapsed, observed, exact, complete, uncensored,
    not censored, ausgefallen, defekt, défaillant, en panne, fallo, fallado, falla,
    falha, falhou""")
CENSORED = _set("""s, c, +, susp, suspended, suspension, cens, censor, censored,
    right censored, rc, a, alive, living, survived, survivor, surviving, running,
    still running, working, operating, in service, ok, unfailed, not failed,
    no failure, no event, runout, run out, withdrawn, lost, lost to follow up,
    zensiert, läuft, intakt, in betrieb, censuré, en service, censurado,
    funcionando""")
# Codes that answer the question in the column's name.
YES = _set("1, true, t, yes, y, wahr, ja, vrai, oui, verdadero, si, sí, vero, waar")
NO = _set("0, false, f, no, n, falsch, nein, faux, non, falso, onwaar, nee")
MISSING = _set(""", na, n/a, #n/a, <na>, nan, nat, null, none, missing, unknown, ?, .,
    -, --, –, —""")
INFINITE = _set("inf, +inf, infinity, +infinity, infinite, ∞, +∞")
# What stands for an upper bound, or a date of failure, that has not come.
NO_END = MISSING | INFINITE | {"-inf"} | {word for word in CENSORED if len(word) > 1}
NO_END |= _set("in use, still in use, still in service, still working, active, ongoing")
NO_END |= {"*"}  # as Minitab writes a missing bound
# Codes for the side on which a failure is out of sight. Some also name sides of things.
LEFT = _set("""left, left censored, lc, found failed, links, gauche, izquierda,
    esquerda, sinistra""")
RIGHT = _set("right, rechts, droite, derecha, direita, destra")
INTERVAL = _set("interval, interval censored, intervall, intervalle, intervalo")
OTHER_CENSORING = LEFT | INTERVAL

# What programs write under a header, to describe its columns.
TYPES = _set("""continuous, discrete, numeric, numerical, nominal, categorical, binary,
    real, float, float64, double, dbl, integer, int, int64, number, string, str, text,
    chr, character, factor, fct, boolean, bool, logical, lgl, date, class, c, d, m""")
TOTALS = _set("total, totals, grand total, subtotal, sum")
SUMMARIES = TOTALS | _set("""mean, average, avg, median, sd, std, stdev, stddev,
    st dev, std dev, std deviation, standard deviation, std error, standard error,
    variance, min, max, minimum, maximum, range, count, sample size, mtbf, mttf""")

UNITS = _spellings(
    microseconds="us, µs, μs, microsecond",
    milliseconds="ms, millisecond",
    seconds="s, sec, secs, second",
    minutes="min, mins, minute",
    hours="h, hr, hrs, hour, stunden, heures, horas",
    days="d, day, tage, jours, dias",
    weeks="wk, wks, week",
    months="mo, month",
    years="y, yr, yrs, year",
    cycles="cycle, zyklen",
    kilocycles="kcycles",
    revolutions="rev, revs",
    kilometres="km, kilometers",
    miles="mi",
)

_TIME = _set("""time, times, lifetime, lifetimes, life, lives, lifespan, duration,
    durations, survival, ttf, tbf, futime, stime, survtime, runtime, uptime, mileage,
    odometer, distance, nf, zeit, lebensdauer, dauer, temps, duree, tiempo, tempo""")
_TIME |= set(UNITS.values()) | _set("hrs, km, stunden, heures, horas, tage, jours")
# Words that leave a name of the time what it is, as in "hours to failure".
_AROUND_TIME = _set("""to, of, in, at, until, between, or, failure, failures, fail,
    event, death, service, operating, running, observed, follow, up, test, age, run,
    operation, operacao, operacion, use, usage, flight, engine""")
_FILLERS = _set("""of, in, at, on, de, da, do, del, la, am, bei, bound, bounds, limit,
    age, date, datum, data, fecha, t, grenze, borne, limite""")
# Words that make a time some other time than the life, as in "repair time".
_OTHER_TIMES = _set("""repair, down, hold, dwell, soak, cure, warranty, wait, waiting,
    lead, setup, delivery, response, inspection, maintenance, downtime, outage, labour,
    labor, fix, offline, idle, mttr, ausfallzeit,
    stillstand, reparatur, parada, reparo, reparacion, arret, reparation""")

_COUNTED = _set("units, items, parts, pieces, specimens, samples, cases, obs, devices")
_NUMBER_OF = _set("n, no, nr, num, number")

# Whole names, for each kind of column.
_NAMES = {
    "event": _set("""event, events, status, state, failed, failure, fail, dead, death,
        died, delta, observed, outcome, uncensored, not censored, relapse, f s, s f,
        f or s, state f or s, fustat, vital status, event status, failure status,
        survival status, event observed, fail no fail, ereignis, ausfall, zustand,
        statut, etat, estado, evento"""),
    "censored": _set("""censored, right censored, suspended, suspension, alive,
        survived, runout, run out, not failed, still running, zensiert, censurado"""),
    # R's data sets have cens = 1 for a failure; SAS's often have censor = 1 for none.
    "either": _set("cens, censor, censoring, censor status, censoring status"),
    "count": _set("""count, counts, n, freq, frequency, quantity, qty, number in state,
        n events, num events, number of events, number in group, group size, anzahl,
        cantidad, quantidade, effectif, aantal, haufigkeit, frecuencia, frequencia"""),
    "maybe count": _set("""number, num, weight, weights, units, failures, deaths,
        n fail, n failed, n event, n unit, cases, case weight, case weights"""),
    "group": _set("""group, groups, grp, batch, lot, treatment, treat, trt, arm, cohort,
        stratum, strata, category, condition, subset id, gruppe, groupe, grupo"""),
    "label": _set("""id, index, row, rownames, row names, unnamed 0, obs, no, nr, unit,
        item, serial, serial no, serial number, specimen, sample, subject, patient,
        system, sex, gender"""),
    "maybe time": _set("t, age, x, y, value, values, data") | set(UNITS),
}
_NAMES["count"] |= set(map("".join, product(_NUMBER_OF, (" ", " of "), _COUNTED)))
# What is left of a name without its words for time, for the other layouts.
_PARTS = {
    "lower": _set("""l, lo, low, lb, lower, left, tl, min, last good, last ok, links,
        last inspected, last inspection, untere, untergrenze, inferior, inferieure"""),
    "upper": _set("""u, r, hi, high, ub, upper, right, tr, tu, max, first bad, rechts,
        first failed, found failed, obere, obergrenze, superior, superieure"""),
    "entry": _set("""entry, enter, entered, ageentry, late entry, delayed entry,
        study entry, left truncation, left truncated, eintritt, eintrittsalter, entree,
        entrada"""),
    "from": _set("tstart, begin, burn, from, t0, t1, time1, von, debut, inicio, desde"),
    "to": _set("stop, tstop, end, exit, to, t2, time2, bis, ende, fin, fim, hasta"),
    "stop": _set("stop, tstop, exit"),
    "survivors": _set("""censored, right censored, censoring, censor, suspended,
        suspension, suspensions, survivors, survivor, still running, still working,
        unfailed, not failed, runout, runouts, run out, run outs, zensiert, censurado,
        censurados, censures, suspensao, suspensoes,
        suspensiones, uberlebende, survivants"""),
    "result": _set("""result, results, befund, ergebnis, resultado, resultat, situacion,
        reason, removal reason, reason for removal, ausbaugrund"""),
    "pieces": _set("pieces, pcs, stuck, stuckzahl, menge, piezas, pecas, unidades"),
}
# Words that say this wherever they stand in a name.
_WORDS = {
    "date": _set("date, datum, fecha"),
    "start": _set("""start, started, begin, install, installed, installation, fitted,
        commissioned, commissioning, birth, born, einbau, einbaudatum, inbetriebnahme,
        debut, pose, inicio, instalacao, instalacion"""),
    "end": _set("""end, ended, stop, fail, failed, failure, removed, removal, replaced,
        death, died, ausfall, ausfalldatum, ausbau, ausbaudatum, ende, fin, fim, panne,
        defaillance, depose, falha, falla, fallo"""),
    "failures": _set("""fail, fails, failed, failing, failure, failures, dead, deaths,
        died, cracked, ausfalle, ausgefallen, falhas, fallos, fallas, pannes"""),
    "unfailed": _set("""censored, censor, suspended, suspensions, withdrawn, survivors,
        surviving, survived, unfailed, running, susp, withdrawals, lost,
        ok, intact, alive"""),
    "remaining": _set("risk, remaining, alive, survivors, surviving, working, running"),
    "share": _set("reliability, unreliability, survival, cdf, percent, fraction"),
    "cause": _set("""failure, fail, failed, death, cause, mode, fault, defect, fehler,
        fehlerart, ursache, causa"""),
    "kind": _set("type, kind, code"),
    "serial": _set("id, serial, patient, subject, specimen"),
    "person": _set("sex, gender, sexo, sexe, geschlecht"),
    "inspected": _set("inspected, tested, examined, checked, gepruft"),
    "inspection": _set("inspection, inspected, examination, examined"),
    "other time": _OTHER_TIMES - {"inspection"},
    "cost": _set("cost, costs, price, kosten, preis, custo, coste, costo, cout, prix"),
    "amount": _set("""units, many, multiplicity, anzahl, nombre, numero,
        cantidad, quantidade, quantite, antal, ilosc, liczba, pocet, количество"""),
    "outcome": _set("""event, death, dead, died, fail, failed, failure, relapse,
        relapsed, recurrence, progression, churn, churned, censored, cens, censor"""),
    "measure": _set("""temp, temperature, temperatur, temperatura, celsius, kelvin,
        fahrenheit, degc, volt, volts, voltage, kv, spannung, current, resistance,
        power, stress, strain, load, force, torque, mpa, psi, pressure, humidity, speed,
        rpm, flow, vibration, hardness, size, length, width, height, depth, diameter,
        thickness, mass, kg, mm, cm, dose, mg, conc, concentration, bmi, ecog, karno,
        karnofsky, nodes, children, visits, repairs, score, rating, stage, grade, class,
        quality, priority, severity, level, rank, rig, site, plant, line, zone, region,
        shift, bay, position, machine, operator, vendor, supplier, model, type, mode,
        cause, year, education"""),
}
# Patterns that say this, among the words of a name.
_PATTERNS = {
    "age": r"\bage|\balter\b|\bedad\b",
    "from": r"\bstart\b",
    "entry": r"\b[lr]?trun(c|\b)",
    "truncation": r"\b[lr]?trun(c|\b)",
    "censoring": r"\b(un)?(cens(?!us)|suspen)|status",
    "left flag": r"^(?=.*\bleft\b).*(cens|status)",
    "failures": r"^(n|no|nr|num|number) .*\bevents?$",
    "amount": r"^(total|(sample|batch|lot) size)$",
    "last seen": r"\blast (\w+ )?(seen|contact|fu|alive|visit|obs|check)|follow ?up",
    "found": r"\b(found|first|detected|discovered)\b",
    "weight": r"weight|wg?ts?\b|^w$",
    "case weight": r"\b(cases?|sampl\w+|survey|design|probability|frequency|freq"
    r"|analytic|observations?|obs|importance) weight|\bweights? (of )?(case|sampl)"
    r"|\b([afp]weight|[fp]wt|ip[ct]?w)\b",
}
_ABBREVIATIONS = _spellings(
    count="cnt, cnts, tally",
    quantity="qnty, qnt",
    entry="ent",
    frequency="frq, freqs, frequencies",
    number="nb, nbr, nobs, mult, reps",
    weight="wt, wts, wgt, wght",
    sampling="samp, smp, smpl, svy",
    event="evt, evnt",
    censor="cnsr",
    truncation="trun, trunc, ltrunc, trnc",
    duration="dur",
)
_HOW_MANY = _set("no, nr, num, number, units, items, parts")
_FAILURES = _set("failed, failing, failures, dead, deaths, died")
_NOT_FAILED = re.compile(
    r"censor|suspen|surviv|\balive|withdr|\bstill |\brun.?out|unfailed|\bintact"
    r"|\bprevent[ai]|\bscheduled|\bplanned|\bupgrade"
    r"|\bend of (the )?(test|study|trial)|\b(test|study|trial) (was )?(stop|end|term)"
    r"|(\bno|\bnot|n't|\bnever|\bwithout)( yet)? (fail|br[eo])"
)
# A number of units, and then that they have not failed.
_SOME_SURVIVE = re.compile(
    r"\b([1-9]\d*|other|others|rest|remaining)\b(?:(?!\bno(ne)?\b)[^.;,=:\d]){0,30}"
    r"\b(still (running|working|operating|alive|in service)|survivors|unfailed"
    r"|not (yet )?fail|were (suspended|censored))"
    r"|\b([1-9]\d*|others|rest|(other|remaining) \w+ \w+) survived"
)
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_PHRASES = _TIME.union(_AROUND_TIME, *_NAMES.values(), *_PARTS.values())
_PHRASES = _PHRASES.union(*_WORDS.values(), _ABBREVIATIONS, {"bound"})
_PHRASES |= _set("is, has, how, flag, surv, seen, contact, sampling, survey, design")
_KNOWN = {word for phrase in _PHRASES for word in phrase.split() if len(word) > 1}


def meanings(name: str) -> frozenset[str]:
    """Return all that a column's name could mean. Its contents must choose.

    Examples
    --------
    >>> sorted(meanings("Lower bound (h)")), sorted(meanings("Colour"))
    (['lower', 'maybe time'], [])
    """
    found = words(name)
    rest = " ".join(w for w in found if w not in _TIME | _FILLERS and w not in UNITS)
    said = {kind_of(name)} - {""}
    said |= {part for part, names in _PARTS.items() if {rest, name.lower()} & names}
    said |= {kind for kind, telling in _WORDS.items() if telling.intersection(found)}
    said |= {k for k, form in _PATTERNS.items() if re.search(form, " ".join(found))}
    if is_just_time(name):
        said = said - {"to"} | {"just time"}
    if "%" in name:
        said.add("share")
    if "survivors" in said:
        said.add("unfailed")
    if unit_of(name).lower().rstrip(".") in _NUMBER_OF | _COUNTED | {"pcs"}:
        said.add("amount")
    elif unit_of(name) not in ("", *UNITS) and "time" not in said:
        said.add("measure")
    return frozenset(said)


def words(name: str) -> list[str]:
    """Split a name into plain lower-case words, leaving out what is in brackets."""
    name = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", _BRACKETS.sub(" ", name))
    letters = unicodedata.normalize("NFKD", name.casefold())
    unaccented = "".join(c for c in letters if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", unaccented)


def spelt_out(name: str) -> str:
    """Part the known words that a name runs together, and undo its abbreviations.

    Examples
    --------
    >>> [spelt_out(name) for name in ("UNITCNT", "Truntime", "County")]
    ['unit count', 'truncation time', 'county']
    """
    parts = [part for word in words(name) for part in _parted(word) or [word]]
    spelt = [_ABBREVIATIONS.get(part, part) for part in parts]
    return " ".join(spelt + [found[0] for found in _BRACKETS.finditer(name)])


@lru_cache(maxsize=1024)
def _parted(word: str) -> list[str]:
    if word in _KNOWN:
        return [word]
    for length in reversed(range(1, len(word) if len(word) < 40 else 0)):
        first, rest = word[:length], word[length:]
        is_word = first in _KNOWN or (first in ("n", "t") and len(rest) > 2)
        if is_word and (others := _parted(rest)):
            return [first, *others]
    return []


@lru_cache(maxsize=1024)
def kind_of(name: str) -> str:
    """Say what a column's name suggests that it holds, or "" if nothing.

    Examples
    --------
    >>> [kind_of(name) for name in ("Hours to failure", "is_censored", "Colour")]
    ['time', 'censored', '']
    """
    found = words(name)
    if found == ["cycle", "time"]:  # how long one cycle takes
        return "maybe time"
    if is_just_time(name):
        return "time"
    core = [w for w in found if w not in ("is", "has", "flag", "indicator", "code")]
    if core[-2:] in (["yes", "no"], ["y", "n"], ["1", "0"], ["0", "1"]):
        core = core[:-2]
    phrase, is_timed = " ".join(core), bool(_TIME.intersection(found))
    is_tally = re.search(r"\b(count|freq|frequency|qty|quantity)\b", phrase)
    counts_failures = _HOW_MANY.intersection(core) and _FAILURES.intersection(core)
    # The first that holds.
    rules: list[tuple[str, object]] = [
        *((kind, phrase in names) for kind, names in _NAMES.items()),
        ("maybe time", is_tally and (is_timed or "cycle" in core)),
        ("maybe count", is_tally),
        ("label", name == "#" or re.search(r"\b(id|no|nr)$", phrase)),
        ("maybe time", is_timed and _OTHER_TIMES.intersection(found)),
        ("time", is_timed),
        ("maybe count", counts_failures or re.match(r"(number|no) of\b", phrase)),
        ("maybe time", found and unit_of(name) in UNITS),
    ]
    return next((kind for kind, holds in rules if holds), "")


def is_just_time(name: str) -> bool:
    """Whether a name says "time" and nothing else, unlike "id time"."""
    found = set(words(name))
    says_time = found & _TIME or ("age" in found and found & {"failure", "death"})
    return bool(says_time) and found <= _TIME | _AROUND_TIME | set(UNITS)


def summary_in(label: str) -> str:
    """Return the summary that a row's label names, or "".

    Examples
    --------
    >>> [summary_in(label) for label in ("Std. dev:", "Mean life (h)", "Total loss")]
    ['std dev', 'mean', '']
    """
    found = words(label)
    for length in (2, 1):
        first, rest = " ".join(found[:length]), " ".join(found[length:])
        if first in SUMMARIES and (not rest or is_just_time(rest)):
            return first
    return ""


def hints_at_censoring(name: str) -> bool:
    """Whether a column's name has to do with censoring."""
    return "censoring" in meanings(name)


def speaks_of_censoring(text: str) -> bool:
    """Whether a remark seems to say that a unit has not failed."""
    return bool(_NOT_FAILED.search(text.casefold()))


def tells_of_survivors(text: str) -> bool:
    """Whether a title or a footnote says that some units outlasted the study.

    Examples
    --------
    >>> tells_of_survivors("The other 16 units were still running at 600 h")
    True
    >>> tells_of_survivors("Survival of 20 mice, of which none were censored")
    False
    """
    return bool(_SOME_SURVIVE.search(text.casefold()))


def topics(name: str) -> set[str]:
    """The stems of the words in a name that say what it is the time, or the flag, of.

    Examples
    --------
    >>> topics("Months to relapse"), topics("Relapsed")
    ({'relap'}, {'relap'})
    """
    plain = _TIME | _AROUND_TIME | _FILLERS | set(UNITS)
    return {word[:5] for word in words(name) if word not in plain and len(word) > 1}


def unit_of(name: str) -> str:
    """Return the unit in a column's name, or "".

    Examples
    --------
    >>> [unit_of(name) for name in ("Time (h)", "life_days", "Life [10^6 rev]", "t")]
    ['hours', 'days', '10^6 rev', '']
    """
    if brackets := _BRACKETS.search(name):
        inside = brackets[1].strip().removeprefix("in ")
        if "=" not in inside:
            return UNITS.get(inside.lower().rstrip("."), inside)
    found = words(name)
    for i in reversed(range(len(found))):
        # At the start of a name, "y", "min" and "second" are seldom units.
        is_other_word = len(found[i]) == 1 or found[i] in ("min", "second")
        if found[i] in UNITS and not (i == 0 and is_other_word):
            scale = re.search(r"\b(thousand|million|10+\b)s?", " ".join(found))
            return f"{scale[1]} {UNITS[found[i]]}" if scale else UNITS[found[i]]
    return ""
