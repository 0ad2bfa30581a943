from pathlib import Path

from satkit.config.reference import reference_page


def test_the_options_page_is_current():
    page = Path(__file__).parents[2] / "docs" / "options.md"
    fix = "run: python -m satkit.config.reference > docs/options.md"
    assert page.read_text(encoding="utf-8") == reference_page(), fix
