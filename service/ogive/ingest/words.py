"""The words that publishers use for dates, places, totals and notes, in their folded form."""

import re
import unicodedata

_WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])")
_WORD = re.compile(r"[^\W_]+")


def fold(text: str) -> str:
    """Lower case, without accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def words_of(name: str) -> list[str]:
    return _WORD.findall(fold(_WORD_BREAK.sub(" ", name)))


def squeeze(name: str) -> str:
    """`Año_Epi ` and `ano epi` both give `anoepi`."""
    return "".join(words_of(name))


def mentions(name: str, vocabulary: frozenset[str]) -> bool:
    words = words_of(name)
    return "".join(words) in vocabulary or not vocabulary.isdisjoint(words)


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


# English, Spanish, Portuguese, French, Italian and German.
_MONTH_NAMES = (
    "january jan enero ene janeiro janvier janv gennaio gen januar",
    "february feb febrero fevereiro fev fevrier fevr febbraio februar",
    "march mar marzo marco mars marz mrz",
    "april apr abril abr avril avr aprile",
    "may mayo maio mai maggio mag",
    "june jun junio junho juin giugno giu juni",
    "july jul julio julho juillet juil luglio lug juli",
    "august aug agosto ago aout",
    "september sep sept septiembre setiembre set setembro septembre settembre",
    "october oct octubre outubro out octobre ottobre ott oktober okt",
    "november nov noviembre novembro novembre",
    "december dec diciembre dic dezembro dez decembre dicembre dezember",
)
MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
DATE_FILLERS = _set(
    "de del of the st nd rd th o er monday tuesday wednesday thursday friday saturday sunday "
    "mon tue tues wed thu thur thurs fri sat sun lunes martes miercoles jueves viernes sabado "
    "domingo lun mie jue vie sab dom"
)

DATE = _set("date fecha data datum jour period periodo periode pe timeperiod daterep timestamp")
YEAR = _set("year yr ano anio anho annee anno jahr epiyear isoyear mmwryear")
SEASON = _set("season temporada saison fiscalyear financialyear fy")
QUARTER = _set("quarter qtr trimestre quartal")
MONTH = _set("month months meses mes mois mese monat yearmonth")
WEEK = _set(
    "week wk semana sem se semaine settimana woche kw epiweek isoweek mmwrweek yearweek "
    "semanaepidemiologica semepi weeks semanas ew"
)
DAY = _set("day dia jour giorno tag")
ELAPSED = _set("t x time tiempo day days dia dias hour hours hora horas week weeks semana")
TIME = DATE | YEAR | QUARTER | MONTH | WEEK | DAY | ELAPSED
# What may stand beside `year` or `week` in the name of a column that holds just that.
PART_QUALIFIERS = _set(
    "iso mmwr cdc epi epid epidemiological epidemiologica epidemiologico current calendar report "
    "reporting number numero num nro no n of de del the notificacion estadistica epidemiologicas"
)
PUBLICATION = _set(
    "updated update lastupdated created modified published publication extracted asof dataasof "
    "corte actualizacion actualizado publicacion"
)
PERIOD_START = _set("start starting begin beginning commencing from inicio desde")
PERIOD_END = _set("end ending ended to fin final hasta")

VALUE = _set("value valor obsvalue valeur valore wert")
REMARKS = _set(
    "note notes nota notas comment comments comentario comentarios observaciones remarks"
)
NOT_A_MEASURE = REMARKS | _set(
    "id uid code codigo cod fips iso lat latitude latitud lon longitude longitud unnamed caseid "
    "patientid periodid periodcode perioddescription yyyymmdd yyyymm postcode zipcode"
)
COUNTED = _set(
    "cases casos cas deaths muertes defunciones obitos count counts total rate tasa new nuevos "
    "admissions tests sales last per por this"
)
_AGE = _set("age edad idade alter eta")
_OF_AGE = _set(
    "in en at of del de the years year yrs yr y anos months meses days dias group grupo patient "
    "paciente case caso onset diagnosis death n nu"
)
_PERSONAL = _set("patient paciente caseno record recordno folio serial sn row zip phone dni nik")
SERIES = _set("series serie seriesid orgunit ou organisationunit")
INDICATOR = _set("dataelement dx indicator indicador")
DIMENSION = SERIES | INDICATOR | _set("categoryoptioncombo attributeoptioncombo catoptcombo")
PLACE = _set(
    "country countries pais region province provincia state estado county district distrito "
    "municipio municipality departamento department comuna entidad ccaa location place geo area "
    "city ciudad sex sexo"
)

_TOTAL = re.compile(
    r"\W*(?:grand |gran |sub-?)?(?:total\w*|sum|suma|average|mean|promedio|media|acumulado)\b"
    r"|.*\btotal\W*$"
)
_WHOLE = re.compile(
    r"(?:grand |gran |sub ?)?(?:total(?:es|e|s)?|all|both|todos|todas|tous|ambos|overall|ensemble"
    r"|gesamt|insgesamt)(?: .*)?|.* total"
)
_PLACE_NAMES = ("all saints", "todos santos", "todos los santos")
_NOTE = re.compile(
    r"[#*†‡(\[]|//|(?:notes?|notas?|sources?|fuentes?|fonte|footnotes?|(?:last )?updated?"
    r"|actualiza\w+|elabora\w+|generated|downloaded)\b"
)


def is_total(text: str) -> bool:
    return _TOTAL.match(fold(text[:100])) is not None


def is_whole(label: str) -> bool:
    """Whether a stratum's label, such as `All ages`, stands for all the others together."""
    name = " ".join(words_of(label[:100]))
    return _WHOLE.fullmatch(name) is not None and not name.startswith(_PLACE_NAMES)


def is_personal(heading: str) -> bool:
    """Whether it heads a person's age or number. `Age 0-14` heads the counts of an age group."""
    named = set(words_of(heading))
    return squeeze(heading) in _PERSONAL or bool(named & _AGE and named <= _AGE | _OF_AGE)


def is_note(text: str) -> bool:
    return _NOTE.match(fold(text[:100])) is not None
