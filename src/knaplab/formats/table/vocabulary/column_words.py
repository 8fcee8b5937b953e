"""The titles that give a column its role."""

import re

from knaplab.formats.table.vocabulary.words import listed, spaced, title_key

PROFIT, NAMES, IDENTIFIER = "profit", "names", "identifier"
REQUIRED, EXCLUDED, ALLOWED = "required", "excluded", "allowed"
GROUP, QUANTITY = "group", "quantity"
REQUIRES, NEEDED_BY, TOGETHER, CONFLICTS = "requires", "needed by", "together", "conflicts"
EXCLUSIVE = "exclusive"  # groups or conflicts, as its cells show
LINKS = (REQUIRES, NEEDED_BY, TOGETHER, CONFLICTS)


# Among titles for names, the earlier is preferred.
TITLES = {
    PROFIT: listed(
        "profit, profits, value, values, npv, net present value, benefit, benefits, revenue, "
        "return, gain, payoff, utility, score, gewinn, wert, nutzen, valeur, benefice, valor, "
        "beneficio, valore, waarde, winst"
    ),
    NAMES: listed(
        "name, item name, project name, product name, names, item, items, project, projects, "
        "product, title, task, job, label, option, projekt, projet, nom, nombre, proyecto"
    ),
    REQUIRED: listed(
        "required, is required, mandatory, is mandatory, compulsory, forced, must, must have, "
        "must do, must include, must select, pflicht, erforderlich, obligatoire, obligatorio"
    ),
    GROUP: listed(
        "group, groups, group id, group name, group no, group number, exclusive group, "
        "exclusion group, mutually exclusive group, one of, gruppe, groupe, grupo"
    ),
    QUANTITY: listed(
        "quantity, quantities, qty, copies, max quantity, max qty, max copies, max units, "
        "quantity available, available quantity, anzahl, menge, quantite, cantidad"
    ),
    IDENTIFIER: listed(
        "id, #, no, nr, n, num, number, index, idx, row, pos, code, sku, ref, reference, key, "
        "serial, s n, ean, unnamed 0"
    ),
}
_KINDS = {title: kind for kind, titles in TITLES.items() for title in titles}

# Titles that state a rule, unless their column has a limit like a resource.
_RULE_TITLES = {
    REQUIRED: "locked, lock, locked in, lock in, force, force in, force include, always include, "
    "must be included, must be selected, must be chosen, must be done, must choose, must pick, "
    "must fund, obligatory, muss, verpflichtend, obligatorisch, obligatoria, obbligatorio, "
    "verplicht, obrigatorio",
    EXCLUDED: "exclude, excluded, exclusion, forbidden, forbid, banned, ban, omit, omitted, skip, "
    "blocked, ruled out, rule out, leave out, left out, do not select, do not include, do not use, "
    "do not choose, do not pick, must not, must not include, never, ineligible, not eligible, "
    "unavailable, not available, not allowed, disallowed, prohibited, force out, force exclude, "
    "locked out, blacklist, blacklisted, veto, vetoed, ausgeschlossen, ausschliessen, ausschluss, "
    "gesperrt, verboten, exclu, exclue, exclus, exclure, interdit, excluir, excluido, excluida, "
    "prohibido, escluso, escludi, uitgesloten, uitsluiten",
    ALLOWED: "eligible, allowed, selectable, permitted, zulassig, erlaubt, admissible, elegible",
    GROUP: "exactly one of, exactly one, at most one of, at most one, at least one of, only one "
    "of, choose one, choose one of, pick one, pick one of, select one, alternative group, "
    "alternatives group, choice group, option group, conflict group, mutex group, xor group, "
    "exclusivity group, exclusive groups, exclusion groups, mutually exclusive groups, "
    "exclusive set, mutually exclusive set, group, groups, gruppe, gruppen, groupe, groupes, "
    "grupo, grupos, gruppo, groep, eins von, un parmi, uno de",
    QUANTITY: "maximum quantity, maximum copies, maximum units, units available, available units, "
    "copies available, available copies, qty available, available qty, max anzahl, max menge, "
    "quantite max, cantidad maxima, quantita, quantidade, aantal",
    REQUIRES: "depends on, depends, depend on, depends upon, dependent on, dependant on, "
    "dependency, dependencies, deps, requires, require, needs, prerequisite, prerequisites, pre "
    "requisite, pre requisites, prereq, prereqs, pre req, precondition, preconditions, "
    "predecessor, predecessors, only with, only if, only after, contingent on, conditional on, "
    "relies on, builds on, blocked by, enabled by, abhangig von, abhaengig von, hangt ab von, "
    "abhangigkeit, abhangigkeiten, benotigt, benoetigt, erfordert, braucht, voraussetzung, "
    "voraussetzungen, setzt voraus, vorganger, nur mit, depend de, dependance, dependances, "
    "prerequis, pre requis, necessite, requiert, prealable, depende de, dependencia, dependencias, "
    "requiere, necesita, prerrequisito, prerrequisitos, requisito previo, requer, dipende da, "
    "richiede, prerequisito, prerequisiti, afhankelijk van, hangt af van, vereist",
    NEEDED_BY: "required by, required for, needed by, needed for, prerequisite for, prerequisite "
    "of, prerequisite to, predecessor of, dependency of, enables, unlocks, successor, successors, "
    "voraussetzung fur, nachfolger, benotigt von, requis par, requerido por",
    TOGETHER: "together with, only together with, must go with, bundled with, zusammen mit, "
    "nur zusammen mit, junto con",
    CONFLICTS: "not with, never with, not together with, conflicts, conflict, conflicts with, "
    "conflict with, conflicting, in conflict with, incompatible, incompatible with, "
    "incompatibility, incompatibilities, not compatible with, excludes, exclusions, rules out, "
    "precludes, clashes, clashes with, clash, cannot be with, cannot go with, can t be with, "
    "can t go with, cannot combine with, cannot be combined with, do not combine with, "
    "not combined with, not allowed with, exclusive with, exclusive to, exclusive of, "
    "mutually exclusive with, mutually exclusive to, alternative to, nicht mit, "
    "nicht zusammen mit, konflikt, konflikte, konflikt mit, unvereinbar, unvereinbar mit, "
    "inkompatibel mit, schliesst aus, pas avec, incompatible avec, conflit, conflits, "
    "conflit avec, en conflit avec, exclut, no con, incompatible con, conflicto, conflictos, "
    "conflicto con, en conflicto con, excluye, non con, incompatibile con, esclude, niet met, "
    "nao com, incompativel com",
    EXCLUSIVE: "mutually exclusive, mutual exclusion, mutual exclusivity, exclusive, exclusivity, "
    "mutex, xor, either, either or, only one, exklusiv, gegenseitig ausschliessend, schliessen "
    "sich aus, entweder oder, mutuellement exclusif, mutuellement exclusifs, exclusif, "
    "mutuamente excluyente, mutuamente excluyentes, excluyente, mutuamente esclusivi",
}
_RULES = {
    title.replace(" ", ""): kind
    for kind, titles in _RULE_TITLES.items()
    for title in listed(titles)
}
_AROUND_RULE = re.compile(
    r"^(?:is|has) |(?: (?:projects?|items?|tasks?|players?|ids?|names?|no|nr|flag|list))* ?[0-9]*$"
)
CHOOSE = spaced("choose pick select take fund wahlen choisir elegir")

_MENTIONS_PROFIT = spaced("profit profits value npv benefit benefits revenue payoff")
_NO_AMOUNT = re.compile(r"%|\b(?:margin|rate|ratio|rank|per|date|id)\b")
_ENDS_IN_ID = re.compile(r"(?i:\bid\b|_id$|^id_)|[a-z](?:ID|Id)$")
_ENDS_IN_NUMBER = re.compile(r"(?:\b(?:no|nr|num|number|code|ref|key)|#|nummer)$")
_ORDINALS = listed("year, start year, fiscal year, fy, rank, ranking, jahr, rang, annee, ano")
DECISIONS = listed(
    "select, selected, selection, chosen, choose, choice, pick, picked, do it, decision, "
    "decisions, decision variable, take, include, included, auswahl, gewahlt, choisi, seleccion, "
    "elegido"
)

COSTS = spaced(
    "cost costs price prices salary spend spending expense expenses expenditure investment capex "
    "outlay budget kosten preis investition cout couts prix costo coste costos precio custo prezzo"
)
RATES = spaced("percent percentage pct rate roi irr yield margin ratio rendite prozent taux tasa")
NOTES = spaced("note notes comment comments remark remarks bemerkung kommentar notas")


def kind_of(title: str) -> str | None:
    """What a title plainly says of its column."""
    identifies = says_id(title) and not rule_of(title)
    return _KINDS.get(title_key(title)) or (IDENTIFIER if identifies else None)


def rule_of(title: str) -> str | None:
    """The rule that a title states, in whichever spelling: `Depends on (ID)`, `dependsOn2`."""
    key = title_key(title)
    if (kind := _KINDS.get(key)) in (REQUIRED, GROUP, QUANTITY):
        return kind
    return _RULES.get(_AROUND_RULE.sub("", key).replace(" ", ""))


def profit_rank(title: str) -> int:
    """2 for a title that means profit, 1 for one such as `Expected profit`, else 0."""
    if _KINDS.get(key := title_key(title)) == PROFIT:
        return 2
    return int(not _MENTIONS_PROFIT.isdisjoint(key.split()) and not _NO_AMOUNT.search(title))


def says_id(title: str) -> bool:
    return bool(_ENDS_IN_ID.search(title))


def may_identify(title: str) -> bool:
    """True of `Order number`, but also of `Staff number`."""
    return bool(_ENDS_IN_NUMBER.search(title_key(title)))


def is_ordinal(title: str) -> bool:
    """True of a year or a rank, whose numbers do not add up."""
    return title_key(title) in _ORDINALS


def is_decision(title: str) -> bool:
    """True of the column in which a spreadsheet's solver ticks the chosen items."""
    return title_key(title) in DECISIONS or title.endswith("?")
