import io

import docx
import pytest

from tests.documents.samples import WORD, device, with_part, word_part, written

# As a German Word saves them. The last takes an id that one of our styles has too.
TRANSLATED = {"Normal": "Standard", "Heading1": "berschrift1", "BodyText": "Textkrper", "Title": "Titel"}
TRANSLATED |= {"NoSpacing": "Compact"}


@pytest.fixture(scope="module")
def content(tmp_path_factory):
    def translated(xml):
        for english, german in TRANSLATED.items():
            for attribute in ("w:styleId", "w:basedOn w:val", "w:next w:val", "w:link w:val"):
                xml = xml.replace(f'{attribute}="{english}"'.encode(), f'{attribute}="{german}"'.encode())
        return xml

    made, template = io.BytesIO(), tmp_path_factory.mktemp("template") / "lab.docx"
    docx.Document().save(made)
    template.write_bytes(with_part(made.getvalue(), "word/styles.xml", translated))
    return written(device(), ".docx", template=template).content


def test_styles_are_mapped_by_name_to_a_template_in_another_language(content):
    styles, body = word_part(content, "word/styles.xml"), word_part(content)
    ids = styles.xpath("//w:style/@w:styleId", namespaces=WORD)
    used = body.xpath("(//w:pStyle | //w:rStyle | //w:tblStyle)/@w:val", namespaces=WORD)
    assert len(ids) == len(set(ids))
    assert {*used, *styles.xpath("(//w:basedOn | //w:next)/@w:val", namespaces=WORD)} <= set(ids)
    assert styles.xpath("//w:style[w:name/@w:val='RF cell']/w:basedOn/@w:val", namespaces=WORD) == ["Standard"]
    assert "berschrift1" in used and "Compact" not in used


def test_no_run_of_an_equation_is_both_normal_text_and_styled(content):
    body = word_part(content)
    assert body.xpath("//m:nor", namespaces=WORD) and body.xpath("//m:sty", namespaces=WORD)
    assert not body.xpath("//m:rPr[m:nor and (m:sty or m:scr)]", namespaces=WORD)
