"""The code page of text that does not name one and is not UTF-8."""

import codecs
import re
from contextlib import suppress

WESTERN = "cp1252"
SIGNS = "µμ²³¹±×÷°§·•–—−‘’“”…™®©½¼¾€£¥\u00a0\u00ad≤≥≦≧√πλΩ∑Σ≈′″～∼〜：（），、。＝＜＞％／＋－\u3000㎑㎒㎓㎽㎜㎝㎠㏈"
"""What reports and tables hold besides ASCII and the words of their language."""
NAMES = {
    WESTERN: "Windows-1252",
    "gb18030": "Chinese (GBK)",
    "cp932": "Japanese (Shift JIS)",
    "cp949": "Korean (EUC-KR)",
    "cp950": "Traditional Chinese (Big5)",
}

_OLDER_WESTERN = ("mac-roman", "cp437", "cp850")
_OTHER_ALPHABETS = ("cp1250", "cp1251", "cp1253", "cp1254", "euc-jp")
_ACCENTED = "[À-ÖØ-öø-ÿŠšŒœŽž]"
# Accented letters are expected within words only: by themselves they are another code page's signs.
# And 4¹ is a Macintosh's 4π.
_EXPECTED = re.compile(
    f"(?!(?<=4)¹)[{SIGNS}]|(?<=[A-Za-z]{{2}}){_ACCENTED}{{1,2}}|{_ACCENTED}{{1,2}}(?=[a-z]{{2}})|(?<= )[àé](?= )"
    f"|(?<=[A-Za-z]){_ACCENTED}(?=[a-z])"
)
_FOREIGN_WORD = re.compile(rb"[\x80-\xff]{3}")
_SIGNS_IN_A_ROW = re.compile("[\u00a1-\u00bf×÷]{2,}")
# Most pairs of bytes are a character in each of these code pages. What tells them apart is whether the characters are
# those that the language uses most, in general and of radios.
_FREQUENT = {
    "gb18030": "的一是不了在有为以于上中下大小高低最值和与及或无内外主副用本时分数号名称型式模频率段道功增益天线距离"
    "发射输出传导调整容差公限结果论合格通过符测试验量备注设产品蓝牙网络密度峰平均占空比损耗电源场强手机路由器块置室标准"
    "目计算评估报告暴露辐求要人体头部制工作范围信单位双左右耳前后板端口类别项序说明第版",
    "cp950": "的一是不了在有為以於上中下大小高低最值和與及或無內外主副用本時分數號名稱型式模頻率段道功增益天線距離"
    "發射輸出傳導調整容差公限結果論合格通過符測試驗量備註設產品藍牙芽網路密度峰平均占空比損耗電源場強手機由器組置室標準"
    "目計算評估報告暴曝露輻求要人體頭部製工作範圍信單位雙左右耳前後板端口類別項序說明第版",
    "cp932": "周波数出力電利得空中線距離最大小値無有送受信機器名称型式帯域変調方結果判定適合格備考測試験許容差偏限度"
    "密平均屋内外用本体部主副高低上下日時評価報告書製品番号基準計算左右前後"
    + "".join(map(chr, [*range(0x3041, 0x3094), *range(0x30A1, 0x30F7), 0x30FC])),
    "cp949": "이다는의에을를가하고지기로한사서리자도대시수정인일어아스부전보상주파출력안테나득거최소모드채널역무선랜"
    "블루투와결과적합비측험제품명름번호송신평균밀허용오차판내외실장치및값준계산방식변조저중간격단말좌우앞뒤"
    "본체없음있함됨트크메",
}
# A character in the part of its code page that holds the common ones counts for this much of a frequent one.
_COMMON_WEIGHT = 0.5
_COMMON_LEADS = {"gb18030": (0xB0, 0xD7), "cp950": (0xA4, 0xC6), "cp932": (0x88, 0x98), "cp949": (0xB0, 0xC8)}
_LOWEST_TRAIL = {"gb18030": 0xA1, "cp949": 0xA1}
_SURE, _LIKELY = 0.8, 0.5
_SAMPLE = 200_000


def code_page(content: bytes) -> str | None:
    """The one in which what is not ASCII is most like what a report or a table holds, or None if none is likely."""
    sample = content[:_SAMPLE]
    scores = {}
    for encoding in (*NAMES, *_OLDER_WESTERN):
        with suppress(UnicodeDecodeError):
            scores[encoding] = _score(codecs.getincrementaldecoder(encoding)().decode(sample), encoding)
    best = max(scores, key=scores.__getitem__)
    if scores[best] >= _SURE or (best in _FREQUENT and scores[best] > _LIKELY):
        return best
    if WESTERN in scores and not _FOREIGN_WORD.search(sample):
        return best if scores[best] > _LIKELY else WESTERN
    from charset_normalizer import from_bytes

    likeliest = from_bytes(sample, cp_isolation=[*scores, *_OTHER_ALPHABETS]).best()
    return likeliest.encoding if likeliest else best if scores[best] >= _LIKELY else None


def _score(text: str, encoding: str) -> float:
    """From 0 to 1."""
    foreign = sum(not character.isascii() for character in text)
    if encoding not in _FREQUENT:
        text = _SIGNS_IN_A_ROW.sub(lambda signs: "\ufffd" * len(signs[0]), text)
    unexpected = [character for character in _EXPECTED.sub("", text) if not character.isascii()]
    words = sum(_weight(character, encoding) for character in unexpected) if encoding in _FREQUENT else 0
    # Another code page's ± is this one's ÷, which tables have far less often.
    rare_signs = _COMMON_WEIGHT * len(re.findall(r"(?<=\d)÷(?=\d)", text)) if encoding in _FREQUENT else 0
    return (foreign - len(unexpected) + words - rare_signs) / foreign if foreign else 0


def _weight(character: str, encoding: str) -> float:
    if character in _FREQUENT[encoding]:
        return 1
    code, (first, last) = character.encode(encoding, "replace"), _COMMON_LEADS[encoding]
    is_common = len(code) == 2 and first <= code[0] <= last and code[1] >= _LOWEST_TRAIL.get(encoding, 0)
    return _COMMON_WEIGHT if is_common else 0
