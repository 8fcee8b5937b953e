"""The labels of totals, and of what a selection uses and leaves."""

from knaplab.formats.table.vocabulary.words import spaced, title_key, words_of

SUMS = spaced(
    "total totals subtotal subtotals sum sums summe zwischensumme gesamt gesamtsumme insgesamt "
    "totaal gesamtergebnis totale totalt totaux somme soma suma razem celkem toplam yhteensa итого "
    "всего 合计 总计 小计 合計 小計"
)
AVERAGES = spaced("average averages avg mean median")
STATISTICS = spaced("min max minimum maximum count")
# Of what a selection uses, and of what it leaves.
USED = spaced(
    "used use usage spent selected chosen picked consumed consumption actual achieved allocated "
    "utilized utilised lhs sumproduct objective verbraucht verbrauch genutzt ausgewahlt gewahlt "
    "summenprodukt utilise utilises consomme selectionne usado utilizado seleccionado usato "
    "gebruikt"
)
LEFT = spaced("remaining left unused slack surplus leftover ubrig verbleibend restant restante")


def is_sum(label: str) -> bool:
    return title_key(label).removeprefix("grand ").removeprefix("sub ") in SUMS


def is_total(label: str) -> bool:
    opens = title_key(label).replace("sub total", "subtotal").partition(" ")[0]
    return is_sum(label) or title_key(label) in AVERAGES or opens in ("subtotal", "zwischensumme")


def mentions_total(label: str) -> bool:
    return not (SUMS | {"ergebnis"}).isdisjoint(words_of(label))


def may_be_total(label: str) -> bool:
    return mentions_total(label) or words_of(label)[:1] in (["all"], ["overall"])
