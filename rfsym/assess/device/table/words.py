"""A heading's words in one spelling, and its unit."""

import re
import unicodedata
from functools import lru_cache

from rfsym.errors import UnitError
from rfsym.units import Unit, read_unit

_LONGEST = 200
_FOOTNOTE = re.compile(r"[¹³⁴†‡*]|(?<!m)²|(?<=\S)\s?#\d\b|[(\[]\d[)\]]|\bnote ?\d\b", re.IGNORECASE)
_BRACKETS = re.compile(r"[(\[{【]([^()\[\]{}【】]*)[)\]}】]")
_LAST_WORD = re.compile(r"(?:\s+in\s+|\s*[,:]\s*|\s+/\s*|\s+|(?=%))([^\s,]+)\s*$")
_AFTER_SLASH = re.compile(r"/(\w+)\s*$")
# Units that are far more often a word or a symbol: "Power min", "Antenna A", "Measured H".
_WORDS_THAT_SPELL_UNITS = ("min", "ratio", "a", "h", "s", "t", "in")

# Simplified and traditional Chinese, Japanese and Korean. Of two terms that start alike, the longer is tried first.
_GLOSSARY = {
    "density": "功率密度 電力密度 電力束密度 전력밀도",
    "frequency": "频率 頻率 周波数 주파수",
    "band": "频段 頻段 频带 頻帶 バンド 대역 밴드",
    "range": "范围 範圍 範囲 범위",
    "power": "功率 電力 전력",
    "output": "输出 輸出 出力 출력",
    "tx": "发射 發射 送信 송신",
    "conducted": "传导 傳導 전도",
    "antenna": "天线 天線 アンテナ 空中線 안테나",
    "gain": "增益 利得 ゲイン 이득",
    "max": "最大 최대",
    "min": "最小 최소",
    "average": "平均 평균",
    "peak": "峰值 ピーク",
    "target": "目标 目標 목표",
    "measured": "实测 實測 测量 量測 測定 측정",
    "tolerance": "容差 公差 許容差 許容偏差 허용오차",
    "distance": "距离 距離 거리",
    "separation": "间隔 間隔 離隔 이격",
    "duty": "占空比 佔空比 デューティ比 듀티",
    "loss": "线损 線損 损耗 損耗 ケーブル損失 손실",
    "mode": "模式 制式 モード 모드",
    "modulation": "调制 調變 変調 변조",
    "channel": "信道 通道 頻道 チャネル チャンネル 채널",
    "name": "名称 名稱 이름 명칭",
    "limit": "限值 限制值 限度値 基準値 기준값",
    "result": "结果 結果 结论 結論 判定 결과 판정",
    "note": "备注 備註 備考 비고",
    "no": "序号 序號 番号 번호",
    "operating": "工作",
}
_TRANSLATED = {term: word for word, terms in _GLOSSARY.items() for term in terms.split()}
_TERM = re.compile("|".join(sorted(_TRANSLATED, key=len, reverse=True)))

_PHRASES = (
    (r"\be\.? ?i\.? ?r\.? ?p\b\.?", "eirp"),
    (r"\be\.r\.p\b\.?", "erp"),
    (r"\bt(?:une|urn)d?[ _-]*up", " tuneup "),
    (r"(?<![\d.])(1|10)[ -]?g\b", r" \1g"),
    (r"\bworst?e?[ -]case\b", "worst"),
    (r"\b(?:time|frame)[ -]averaged?\b|\bsource[ -]based\b", "averaged"),
    (r"±|\+/-", " tolerance "),
    (r"\+|\b(?:adjusted for|with|plus)\b", " including "),
    (r"\b(?:(?:delivered |input |fed )?(?:to|at|into) (?:the )?ant(?:enna)?|antenna input)\b", "fed"),
    (r"\bpower density\b", "density"),
    (r"\bfeed ?line\b", "feeder"),
    (r"\b([pgf])(max|out|low|high|min)\b", r"\1 \2"),
)
_SYNONYMS = {
    spelling: word
    for word, spellings in {
        "frequency": "freq frequencies",
        "antenna": "ant antennas",
        "power": "pwr",
        "output": "out",
        "conducted": "cond",
        "tolerance": "tol tolerances",
        "distance": "dist distances",
        "separation": "sep",
        "max": "maximum",
        "min": "minimum",
        "including": "incl inc includes include included",
        "average": "avg av ave mean rms",
        "peak": "pk pep",
        "measured": "meas",
        "typical": "typ",
        "tx": "transmit transmitted transmitting transmission",
        "operating": "operation operational working",
        "center": "centre central",
        "range": "rang ranges",
        "calculated": "calc calculation calculations calculate computed predicted estimated",
        "evaluation": "evaluated assessment",
        "channel": "ch chan channels",
        "no": "nr number num",
        "loss": "losses",
        "allowed": "allowable permitted permissible",
        "numeric": "numerical linear",
        **{
            word: f"{word}s"
            for word in ["limit", "threshold", "result", "note", "remark", "comment", "band", "mode", "condition"]
        },
    }.items()
    for spelling in spellings.split()
}
_FILLERS = frozenset(("of", "the", "for", "and", "or", "by", "in", "value", "worst", "eut"))
# No other word of a lab's table is one slip of the hand from these.
_MISTYPED = ("frequency", "numeric", "antenna", "tolerance", "conducted", "separation", "distance", "threshold")


def unit_in(text: str) -> Unit | None:
    """The unit that the whole of the text is."""
    try:
        return read_unit(text.strip(" ()[]±")) if text.strip(" ()[]") != "1" else None
    except UnitError:
        return None


def unit_pair(text: str) -> tuple[Unit, Unit] | None:
    """Of `dBm/mW`, over cells that give one figure in both."""
    first, _, second = text.partition("/")
    one, other = unit_in(first), unit_in(second)
    return (one, other) if one and other and one is not other and one.dimension == other.dimension else None


@lru_cache(maxsize=4096)
def split_unit(heading: str) -> tuple[str, str]:
    """The heading's words in one spelling, and the text of its unit."""
    text = unicodedata.normalize("NFKC", _FOOTNOTE.sub(" ", heading[:_LONGEST].replace(" ²", "²"))).replace("_", " ")
    text = _TERM.sub(lambda term: f" {_TRANSLATED[term[0]]} ", text)
    text, unit = _without_unit(re.sub(r"[A-Za-z]{6,}", _corrected, text).rstrip(": "))
    text = text.casefold()
    for pattern, spelling in _PHRASES:
        text = re.sub(pattern, spelling, text)
    words = [_SYNONYMS.get(word, word) for word in re.findall(r"[^\W_]+|#", text)]
    return " ".join([word for word in words if word not in _FILLERS] or words), unit


def _corrected(found: re.Match[str]) -> str:
    return next((word for word in _MISTYPED if _is_one_slip(found[0].casefold(), word)), found[0])


def _is_one_slip(typed: str, word: str) -> bool:
    """One letter wrong, missing or added, or two swapped."""
    same = next((at for at, (one, other) in enumerate(zip(typed, word, strict=False)) if one != other), None)
    if same is None:
        return abs(len(typed) - len(word)) == 1
    typed, word = typed[same:], word[same:]
    return word[1:] in (typed, typed[1:]) or typed[1:] == word or typed[1::-1] + typed[2:] == word


def _without_unit(text: str) -> tuple[str, str]:
    for found in reversed(list(_BRACKETS.finditer(text))):
        if _spells_unit(inside := re.sub(r"^\s*(in\s+|±|\+/-)", "", found[1])) and inside != "S":
            return text.replace(found[0], " "), inside
    text = _BRACKETS.sub(r" \1 ", text)
    for last in filter(None, (_LAST_WORD.search(text), _AFTER_SLASH.search(text))):
        is_density = text[: last.start()].casefold().endswith(("dbm", "mw"))  # as in dBm/MHz
        if (
            _spells_unit(last[1])
            and last[1].casefold() not in _WORDS_THAT_SPELL_UNITS
            and not (is_density and "/" in last[0])
        ):
            return text[: last.start()], last[1]
    return text, ""


def _spells_unit(text: str) -> bool:
    # "MW" is a unit too, and is refused later with its reason.
    return bool(unit_in(text) or unit_in(text.lower()) or unit_pair(text))
