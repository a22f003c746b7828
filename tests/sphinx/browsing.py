"""A real browser, which opens files only."""

import pytest

from tests import needs


@pytest.fixture(scope="module")
def browser():
    program = needs.program("chromium", "chromium-browser", "google-chrome")
    with needs.module("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def tab(browser):
    page = browser.new_page(offline=True)
    errors = []
    page.on("pageerror", lambda error: errors.append(error.message))
    yield page
    page.close()
    # The search cannot fetch its summaries from a file.
    assert [each for each in errors if each != "Failed to fetch"] == []


def enter(place, **inputs):
    """Types each number and chooses its unit, or chooses an option."""
    for name, text in inputs.items():
        if place.locator(f"select[name={name}]").count():
            place.locator(f"select[name={name}]").select_option(text)
            continue
        number, _, unit = text.rpartition(" ")
        place.locator(f"input[name={name}]").fill(number)
        if unit:
            place.get_by_label(f"Unit of {name}", exact=True).select_option(unit)
