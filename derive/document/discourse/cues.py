"""What the words around a formula say of its role, in English and French."""

from __future__ import annotations

import re
from enum import Enum, auto


class Cue(Enum):
    NONE = auto()  # words, but none that tells
    RUN = auto()  # no words: the next line of a calculation
    ARROW = auto()  # ⇒ or ⇔
    CONSEQUENCE = auto()
    PREMISE = auto()
    CONDITION = auto()  # holds for a case or an instant only


_WORDS = {
    Cue.CONSEQUENCE: (
        r"so|in (?:which|that|this) case|hence|thus|therefore|then|giv(?:es?|ing)|yield(?:s|ing)?|get(?:s|ting)?|obtain(?:s|ing)?|becomes?|implies|impl[yi]\w*|"
        r"follows|leads? to|leav(?:es|ing)|means|simplif\w+|reduc\w+|rearrang\w+|rewrit\w+|expand\w*|factor(?:ing|ises|izes|s)|"
        r"we find|we see|one finds|to find|arrive at|results? in|equivalent(?:ly)?|that is|i\.e|in other words|finally|consequently|"
        r"(?:divid|multiply|add|subtract|squar|differentiat|integrat|combin|cancell?|collect|eliminat|solv|isolat|equat)ing|"
        r"donc|dn?c|d['’]où|alors|ainsi|par conséquent|par suite|déduit|obtient|obtenons|trouve|donnent|donne|devient|il vient|"
        r"c['’]est-à-dire|finalement|enfin|autrement dit|ou encore|équivaut|revient à|il reste|on (?:en )?tire|conduit à|"
        r"en (?:rempla[çc]|report|substitu|divis|multipli|dériv|intégr|simplifi|développ|factoris|combin|élev|isol|inject)ant"
    ),
    Cue.PREMISE: (
        r"let|suppose|assum\w+|defin\w+|denot\w+|put|set(?:ting)?|take|taking|try|guess|consider|given|where|with|recall|solve|"
        r"since|because|using|use|want|need|must|require\w*|satisf\w+|such that|call|law|know|told|also|similarly|likewise|another|other|"
        r"find(?<!we find)(?<!to find)(?<!one find)|show that|prove|compute|evaluate|check|"
        r"pos(?:e|ons|ant)|suppos\w+|défini\w*|not(?:e|ons|ant)|essai\w*|essay\w+|considér\w+|considère|avec|où(?<!d'où)(?<!d’où)|admet\w*|"
        r"résoudre|cherch\w+|car|comme|puisque|sachant|sait|rappel\w*|loi|données?(?<!donne)|a\.n|de même|montrer|choisi\w+|prend\w*|pren\w+"
    ),
    Cue.CONDITION: (
        r"if|when|whenever|at|for|case|unless|substitut(?:e|ing)|plug(?:ging)?(?: in)?|initially|"
        r"si|quand|lorsque|pour|à|en|cas|initialement"
    ),
}
_PATTERN = re.compile(
    "|".join(rf"(?P<{cue.name}>(?<![\w\\])(?:{words})(?!\w))" for cue, words in _WORDS.items()),
    re.I,
)
_CLOSE_ONLY = frozenset(
    {
        "at",
        "for",
        "à",
        "en",
        "pour",
        "with",
        "avec",
        "where",
        "où",
        "other",
        "also",
        "use",
        "using",
        "law",
        "loi",
    }
)
_MARKUP = re.compile(
    r"\\(?:label|eqref|ref|begin|end|cite|vspace)\*?\{[^}]*\}|\\[A-Za-z]+|\\.|<[^<>]{0,40}>|\{\w+\}|[{}$*_~&#]"
)
_SENTENCE_END = re.compile(r"(?<!\bi\.e)(?<!\bEq)(?<!\beq)(?<!A\.N)(?<!\bEqs)[.!?](?=\s|$)")
_DENIAL = re.compile(
    r"contradict|absurd|impossible|\bfalse\b|\bfaux\b|\bfausse\b|no (?:real )?solution|pas de solution|\bnot (?:true|possible|valid|the case|correct|a solution|hold|work)|"
    r"never|extraneous|\bwould\b|incorrect|mistake|\bwrong\b|n['’]est pas (?:vrai|possible)|n['’]t (?:true|work|hold|possible)|\bfails?\b|nonsense|"
    r"\btoo (?:small|big|low|high|large)|\btrop (?:petit|grand)|marche pas|convient pas",
    re.I,
)
_ANNOUNCES = re.compile(
    r"(?i)\b(?:expand\w*|factori[sz]\w+|développ\w+|simplif\w+|rédui\w+)(?: (?:and|et) \w+)?\W*$"
)
_INSTRUCTION = re.compile(
    r"(?i)\b(?:divid|multipl|add\b|adding|subtract|minus|squar|sqrt|root|split|mov(?:e|ing)|bring|collect|expand|factor|cancel|simplif|"
    r"on its own|by itself|the subject|exprim|rearrang|isolat|isol[eao]|tak(?:e|ing) (?:the )?(?:ln|log|away|out)|logs\b|both sides|cross|flip|invert|invers|substitut|sub\b|plug|"
    r"differentiat|integrat|combin|common|remov|get rid|rule\b|divis|ajout|soustra|enl[eè]v|retranch|pass[eo]|développ|rédui|regroup|"
    r"tak(?:e|ing) (?:\S+ ){1,3}(?:away|from)|au carré|au cube|times\b|fois\b|doubl|halv|back in|report|remplac|remplaç|élèv|racine|dériv|intègr|additionn|produit en croix|même dénom|deux (?:côtés|membres))"
)
NEW_PROBLEM = re.compile(
    r"(?i)\b(?:solve|résoudre|exerci|question|next|new|another|autre|check|v[ée]rif|let\b|pose)"
)
_FRENCH = re.compile(
    r"\b(?:le|la|les|des|du|une|est|donc|et|pour|dans|avec|où|soit|alors|sur|résoudre|exercice|de|ou)\b",
    re.I,
)
_ENGLISH = re.compile(
    r"\b(?:the|is|and|of|we|so|to|for|with|this|that|then|let|it|solve|exercise)\b", re.I
)
GEOMETRY = re.compile(
    r"triangle|thal[eè]s|pythagor|hypot[eé]n|quadrilat|polygon|segment|midpoint|milieu|foyers?\b|\bfoci\b|\\angle|overrightarrow|rectangle|\bsquare \$|circle|cercle|trap[eé]z|parall[eé]logram|tetrahedr|hexagon|pentagon",
    re.I,
)
COMPLEX = re.compile(r"complex|imaginar|imaginaire|imp[eé]dance|phasor|fresnel", re.I)
_CALLED_COMPLEX = re.compile(
    r"\$(\w)\$,? (?:(?:be|is|are|est|soit|an?|un|nombres?|non-?zero|any) )*complex"
    r"|complex(?:es?| numbers?) \$(\w)\$",
    re.I,
)
_OTHERWISE = re.compile(r"\b(?:otherwise|if not|sinon|dans le cas contraire)\b", re.I)
NOT_EULER = re.compile(
    r"e[cx]centricit|electron|électron|elementary charge|charge élémentaire|restitution|épaisseur",
    re.I,
)
SPHERICAL = re.compile(r"spherical (?:polar|coord|basis)|(?:coordonnées|base) sphérique", re.I)
MATRICES = re.compile(r"\bmatri[xc]|op[eé]rat(?:or|eur)|commutat", re.I)
ESTIMATE = re.compile(
    r"approximat(?:ions?|ed|ing)\b|\bestim(?:at|[eé])|approché|lin[eé]ari[sz]|\bm[eé]thode?\b", re.I
)
NEGLECT = re.compile(
    r"n[eé]gl(?:ect|ig)\w*\s+(?:[\w-]+\s+){0,3}(?:term|□)"
    r"|\bto (?:\w+[- ])?order\b|au (?:premier|second|deuxième) ordre|à l['’]ordre",
    re.I,
)
CHOICE = re.compile(
    r"positi[fv]|n[eé]gati[fv]|\b(?:since|because|car|puisque|reje[ct]\w*|discard\w*)\b", re.I
)
REMAINDER = re.compile(r"[\s,]*(?:with a )?remainder|[\s,]*(?:et il )?reste\b", re.I)
REWRITING = re.compile(r"simplif|rewrit|expand|factori|développ|réécri", re.I)
TARGET = re.compile(
    r"\b(?:want|show|prove|aim|goal|rtp|montr\w+|démontr\w+|veut|veux|objectif)\b", re.I
)
SUPPOSITION = re.compile(r"\b(?:suppos\w+|assum\w+|know|admet\w*|sait|law|loi)\b", re.I)
SWAP = re.compile(
    r"\b(?:swap\w*|switch\w*|interchang\w+|échang\w+|interverti\w*|permut[eao]\w*)\b(?! (?:the |les )?(?:sides|membres|côtés))",
    re.I,
)
ANOTHER_CASE = re.compile(
    r"\b(?:(?:an)?other|opposite|instead|conversely|revers\w+|now|if|when|case|convention|"
    r"autre|opposée?|contraire|inversement|maintenant|si|lorsque|quand|cas)\b",
    re.I,
)
ANTIDERIVATIVE = re.compile(r"primitive|anti-?derivative", re.I)
DIFFERENTIATING = re.compile(r"differentiat|derivative|dériv", re.I)
MODULAR = re.compile(
    r"\bmodulo\b|\bmod\b|\bbase[- ]\$?\w|remainder|\breste\s*[\d□]|residue|\bbinar|binaire|\bboole|hexad|octal",
    re.I,
)


def is_french(text: str) -> bool | None:
    """None when there are too few words to tell."""
    sample = text[:200_000]
    french, english = len(_FRENCH.findall(sample)), len(_ENGLISH.findall(sample))
    return None if french == english else french > english


def words_of(prose: str) -> str:
    """Prose without its markup."""
    words = re.sub(r"[ \t]+", " ", _MARKUP.sub(" ", prose[-4000:]))
    return re.sub(r"(?: ?\n){2,}", "\n\n", words)


def last_sentence(words: str) -> str:
    return _SENTENCE_END.split(words.rstrip(" \n."))[-1]


def ends_sentence(words: str) -> bool:
    return bool(_SENTENCE_END.search(words))


def announces_rewriting(words: str) -> bool:
    """Whether the words end on an instruction such as “Expand”."""
    return bool(_ANNOUNCES.search(words.strip()[-60:]))


def is_an_instruction(words: str) -> bool:
    """Whether the words say what is done to the line before, as “divide by 2” does."""
    return bool(_INSTRUCTION.search(words)) and not NEW_PROBLEM.search(words)


def called_complex(prose: str) -> frozenset[str]:
    return frozenset(map("".join, _CALLED_COMPLEX.findall(prose)))


def closes_case(words: str) -> bool:
    return bool(_OTHERWISE.search(words))


def says_more_than_so(words: str) -> bool:
    """Whether the last line of the words holds anything but cues and an instruction."""
    own = words.rpartition("\n")[2]
    return not is_an_instruction(own) and bool(re.search(r"[^\W\d]{5}", _PATTERN.sub("", own)))


def denies(words: str) -> bool:
    """Whether the words present a formula as false, as a proof by contradiction does."""
    return bool(_DENIAL.search(words))


def cue_of(words: str) -> Cue:
    """The last cue of the last sentence. Small words count only just before the formula."""
    sentence = last_sentence(words).strip(" \n\t,;:(")
    if re.fullmatch(r"soit|ou|or", sentence):
        opens = ends_sentence(words) or not words.lstrip(" \t").startswith((",", "s", "o"))
        return Cue.NONE if opens else Cue.CONSEQUENCE
    for match in reversed(list(_PATTERN.finditer(sentence))):
        distance = len(sentence[match.end() :].split())
        cue = Cue[match.lastgroup or "NONE"]
        if (distance > 0 and match[0].lower() in _CLOSE_ONLY) or (
            cue is Cue.CONDITION and distance > 2
        ):
            continue
        return cue
    return Cue.NONE
