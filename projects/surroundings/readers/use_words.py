import re
from functools import lru_cache

from projects.surroundings.uses import Use

# The first that fits a word holds: a woonzorgcentrum is care, and a sportwinkel a shop.
_WORDS = {
    Use.CHILDCARE: r"kinder ?(?:dag|opvang)|cr[eè]che|peuter|\bbso\b|\bkdv\b|dagopvang|child ?care|day ?care|nursery",
    Use.CARE: r"zorg|ziekenhuis|verpleeg|kliniek|hospi|\bcare\b|nursing",
    Use.CELLS: r"gevangenis|penitenti|\bcel(?:len|ls|functie)?\b|prison",
    Use.SHOP: r"winkel|supermarkt|detailhandel|bouwmarkt|tuincentrum|\bshop|retail|supermarket",
    Use.OFFICE: r"kanto(?:or|ren)|office",
    Use.SPORT: r"sport|zwembad|recreatie(?!woning)|stadion|recreation",
    Use.EDUCATION: r"voortgezet|middelbar|hoge ?school|hoger onderwijs|universit|\b[mh]bo\b|college|secondary|higher",
    Use.SCHOOL: r"school|scholen|onderwijs|education",
    Use.LODGING: r"hotel|logies|pension|camping|recreatiewoning|vakantie|hostel|lodging",
    Use.MEETING: r"bijeenkomst|kerk|moskee|theater|bioscoop|horeca|restaurant|caf[eé]|museum|meeting|church|theatre",
    Use.DWELLING: r"woon|woning|wonen|appartement|\bflat|\bhuis\b|huizen|dwelling|residential|\bhous|apartment|\bhome",
    Use.INDUSTRY: r"industr|bedrij[fv]|fabriek|loods|magazijn|werkplaats|business|factory|warehouse",
    Use.OTHER: r"overig|\bother\b",
}


@lru_cache(maxsize=1000)
def uses_in(text: str) -> frozenset[Use]:
    text = text.lower()
    if text in Use.values:
        return frozenset({Use(text)} - {Use.UNKNOWN})
    parts = re.split(r"[,;/+&]| en | and | met | boven ", text)
    by_part = (next((use for use, words in _WORDS.items() if re.search(words, part)), None) for part in parts)
    return frozenset(use for use in by_part if use)
