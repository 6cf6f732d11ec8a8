"""The words that label a total, a statistic or a budget. They raise a suspicion; numbers settle it."""

import re

_TOTALS = (
    "tota sum somm soma gesamt ergebnis razem ogółem celkem yhteensä итого всего "
    "合計 合计 总计 總計 小計 小计 합계 all overall subtota zwischen teil insgesamt"
)
_STATISTICS = (
    "average avg mean median max min highest lowest largest smallest count std stdev durchschnitt mittelwert "
    "moyenne médiane promedio media média gemiddeld średnia среднее ø number anzahl"
)
STEMS = (_TOTALS + " " + _STATISTICS).split()  # only words that begin so need a closer look

_TOTAL = (
    r"(?:sub[- ]?|sous[- ])?tota(?:ls?|le|lt|al|ux)|sum|(?:gesamt|zwischen|teil)?(?:summe|ergebnis)|"
    r"(?:ins)?gesamt|summa|somm[ea]|s[ou]ma|razem|ogółem|celkem|yhteensä|итого|всего|[合小總][計]|[合小总]计|합계"
)
_STATISTIC = "|".join(_STATISTICS.split()) + r"|m[aá]xim(?:um|o)|m[ií]nim(?:um|o)|gemiddelde|std\W*dev\w*"

TOTAL = re.compile(rf"\W*(?:grand |overall |sum )?(?:{_TOTAL})(?: g[eé]n[eé]rale?| geral)?\W*")
SUBTOTAL = re.compile(r"\b(?:sub[- ]?tota|sous[- ]total|zwischensumme|teilergebnis)")
ENDS_IN_TOTAL = re.compile(r"\w\W+(?:totals?|summe|gesamt|ergebnis)\W*$")
BEGINS_WITH_TOTAL = re.compile(rf"\W*(?:{_TOTAL})\b")
MENTIONS_TOTAL = re.compile(rf"\b(?:{_TOTAL}|overall)\b|^all\b")
STATISTIC = re.compile(rf"\W*(?:{_STATISTIC})\W*")
EXTREMES = {"maximum": re.compile("m[aá]x|highest|largest"), "minimum": re.compile("m[ií]n|lowest|smallest")}
MENTIONS_STATISTIC = re.compile(rf"\b(?:{_STATISTIC})\b")

BUDGET = re.compile(
    r"\W*(?:(?:total|available|annual|capital|approved|investment|spending|weight|cost|max(?:imum|\.)?|"
    r"knapsack|funding|verfügbares|fy ?\d+|\d{4}) )*"
    r"(?:(?:gesamt|jahres)?budget|capacity|limit|available|funds|funding available|kapazität|capacité|"
    r"capacidad|presupuesto|orçamento|budżet|бюджет|available capital|max(?:imum|\.)? (?:spend|weight|cost)|"
    r"(?<=\w )(?:cap|envelope|ceiling)|budget(?:obergrenze|grenze|rahmen)|enveloppe(?: budgétaire)?)"
    r"(?: (?:limit|cap|ceiling|constraint|available|totale?|disponibi?le|(?:for )?(?:fy ?\d+|\d{4})))*"
    r"\s*(?:(?:in )?\S?[$€£]\S{0,4}|in \w{3,4}|[(\[][^()]{1,20}[)\]])?\W*",
    re.IGNORECASE,
)
# Not "Source code audit" or "Phase 2: rollout", which are projects that lack their numbers.
REMARK = re.compile(
    r"\*|#(?!\d)|(?:notes?|sources?|comments?|remarks?|quelle|hinweis|stand|fuente|fonte|bron)\s*:|"
    r"(?:generated|exported|printed|prepared|(?:last )?updated)(?:\s*:| (?:on|at|by|from)\b| \d)",
    re.IGNORECASE,
)
