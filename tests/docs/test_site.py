"""The whole site, built once from a copy of docs/, read as files and used in a real browser."""

import shutil
import subprocess
import sys
from pathlib import Path
from urllib.parse import quote, urldefrag

import pytest

from rfsym.rules import catalogue, derivations
from tests import needs
from tests.sphinx import browsing
from tests.sphinx.projects import loaded, parsed, words

DOCS = Path(__file__).parents[2] / "docs"
SECTIONS = ["Source", "Plot", "Worked example", "Command and Python", "Equivalent forms", "Derivations", "Proofs"]

browser, tab = browsing.browser, browsing.tab


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    for name in ("sphinx", "furo", "myst_parser"):
        needs.module(name)
    folder = tmp_path_factory.mktemp("site")
    shutil.copytree(DOCS, folder / "docs", ignore=shutil.ignore_patterns("generated", "_build"))
    command = [sys.executable, "-m", "sphinx", "-W", "-q", "docs", "out"]
    run = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace")
    assert run.returncode == 0, run.stderr
    return folder / "out"


def generated(site, name):
    return site / "reference/generated" / f"{name}.html"


def article(site, name):
    [found] = parsed(generated(site, name)).xpath("//article")
    return found


def test_every_formula_has_a_whole_page(site):
    for id, entry in catalogue.entries().items():
        page = article(site, id)
        headings = [words(each).rstrip("¶") for each in page.xpath(".//h2")]
        assert [each for each in headings if each in SECTIONS] == SECTIONS and headings[-1] == "Boundary jumps", id
        assert page.find_class("rfsym-calculator") and page.xpath(".//svg") and page.xpath(".//math"), id
        assert entry.source.citation in words(page), id
        assert not entry.source.address or entry.source.address in page.xpath(".//a/@href"), id
        is_marked = "Unconfirmed." in page.xpath(".//strong/text()")
        assert is_marked == (entry.source.evidence == "unconfirmed"), id


@pytest.mark.parametrize(
    ("index", "ids"),
    [("regulations", catalogue.entries), ("quantities", catalogue.entries), ("derivations", derivations.derivations)],
)
def test_an_index_leaves_nothing_out(site, index, ids):
    linked = {urldefrag(each).url.removesuffix(".html") for each in article(site, index).xpath(".//a/@href")}
    assert linked >= set(ids())


def test_no_page_loads_from_the_network_and_no_link_is_dead(site):
    pages = {path: parsed(path) for path in site.resolve().rglob("*.html")}
    ids = {path: {"", *page.xpath("//@id")} for path, page in pages.items()}
    for path, page in pages.items():
        assert all((path.parent / each.partition("?")[0]).is_file() for each in loaded(page)), path
        for address in {each for each in page.xpath("//article//a/@href") if not each.startswith("http")}:
            name, anchor = urldefrag(address)
            target = (path.parent / name).resolve() if name else path
            assert anchor in ids[target] if target in ids else target.is_file(), (path.name, address)


@pytest.mark.parametrize(
    ("name", "figures"),
    [
        # 3060 × 0.145^x for x = log10(51 √f); 10^1.565; (2.163e-3 × 3)² / 30; 10^-4.049; 180 / 13.56²
        ("slips", ["54.05 mW", "56.78 mW", "36.73 mW", "0.001404 mW", "0.00008933 mW", "0.9789 mW/cm²"]),
        # At 915 MHz: 915 / 150, 0.02619 × 915^0.6834 and 915 / 200, in W/m²
        ("markets", ["915 MHz 6.1 2.767 4.575 4.575"]),
        # 824 / 30 against 27.5
        ("verification", ["proofs hold", "30 MHz 27.467 V/m 27.5 V/m +0.121 %"]),
        ("rss102_i5.sar_exemption_limit", ["2450 4 7 15 30 52 83 123 173 235 309"]),
    ],
)
def test_a_page_has_these_figures(site, name, figures):
    text = words(article(site, name))
    assert [each for each in figures if each not in text] == []


def test_the_calculator_gives_rfsyms_own_value(site, tab, cli):
    id = "fcc.sar_exemption_threshold"
    tab.goto(generated(site, id).as_uri())
    browsing.enter(tab, frequency="5.825 GHz", distance="29 mm")
    own = cli("calc", id, "frequency=5.825GHz", "distance=29mm", "--format", "json").json["value"]
    assert tab.inner_text("output") == "54.05"
    assert float(tab.get_attribute("output", "title")) == pytest.approx(own, rel=1e-12)


@pytest.mark.parametrize(
    ("query", "first"),
    [
        ("Pth", {"fcc.sar_exemption_threshold"}),
        ("P_th", {"fcc.sar_exemption_threshold"}),
        ("0.282", {"physics.safe_distance_db"}),
        ("RSS-102", {"rss102_i5", "rss102_i6"}),
        ("1.1307(b)(3)(i)(C)", {"fcc.erp_exemption_threshold"}),
        ("2.5.2", {"rss102_i5.eirp_exemption_limit"}),
        ("3060", {"fcc.sar_exemption_threshold"}),
        ("447498", {"kdb447498", "kdb447498_d04"}),
        ("sc6.e_field", {"sc6.e_field"}),
    ],
)
def test_a_search_lists_the_right_page_first(site, tab, query, first):
    tab.goto(f"{(site / 'search.html').as_uri()}?q={quote(query)}")
    results = tab.locator("ul.search li a")
    assert {Path(urldefrag(results.nth(each).get_attribute("href")).url).stem for each in range(len(first))} == first


@pytest.mark.parametrize("name", ["rss102_i5.sar_exemption_limit", "fcc.exemption_sum", "markets", "regulations"])
def test_a_page_fits_a_phone(site, tab, name):
    tab.set_viewport_size({"width": 360, "height": 700})
    tab.goto(generated(site, name).as_uri())
    assert tab.evaluate("document.querySelector('article').scrollWidth") <= 360
