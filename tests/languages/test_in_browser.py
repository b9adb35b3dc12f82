"""A sixth language, made of a study's own strings alone, on every step and in every apparatus."""

import re

from playwright.sync_api import expect

from experiments.languages.messages import messages
from tests.languages.tour import Tourist, pseudo, write_tour
from tests.support.accounts import first_login

WORDS = """(selector) => {
  const [root, found] = [document.querySelector(selector), []];
  for (const element of [root, ...root.querySelectorAll("*")]) {
    if (element.closest("script, style, noscript, time:not(dialog[open] *)")) continue;
    const names = ["aria-label", "aria-description", "aria-valuetext", "title", "placeholder"];
    found.push(...names.map((name) => element.getAttribute(name)));
    for (const node of element.childNodes) if (node instanceof Text) found.push(node.data);
  }
  return found.filter(Boolean);
}"""
# The pages' host, and the letters of a crystal's criteria or of someone's initials.
NO_ENGLISH = re.compile(r"\d\.example|\b[A-F]+\b|\b[A-Z]\d*\b")
COMMENTS = {"one": "{count} отзыв", "few": "{count} отзыва", "other": "{count} отзывов"}


def strays(texts):
    return {text for text in texts if re.search("[A-Za-z]{2}", NO_ENGLISH.sub("", text))}


def test_no_english_is_left(site, page):
    strings = {
        it.text: {"other": pseudo(it.plural)} if it.plural else pseudo(it.text)
        for it in messages().values()
    }
    strings["{count} comment"] = COMMENTS
    study = write_tour(site.home / "tour", "tour", pseudo, language="ru", strings=strings)
    site.run("loadstudy", study)
    site.serve()
    page.emulate_media(reduced_motion="reduce")
    found, seen = set(), {}

    def look(name):
        texts = page.evaluate(WORDS, "body")
        found.update(strays(texts))
        seen[name] = "\n".join(texts)

    page.goto(f"{site.url}/s/tour/")
    Tourist(page, pseudo, look, pseudo).take()
    assert found == set()
    expect(page.locator("html")).to_have_attribute("lang", "ru")
    # Plural forms, durations, numbers and dates are Russian, though nobody wrote their rules.
    assert "2 отзыва" in seen["comments"]
    assert "45 минут" in seen["document_map-brief"]
    assert pseudo("Please write a number of at most 2,5.") in seen["questionnaire"]
    assert re.search(r"\d+ [а-я]+ \d{4}\sг\.", seen["agreed"])

    first_login(page, site)
    page.goto(f"{site.url}/studies/tour/trials/1/replay/")
    stage = page.locator(".stage.replay")
    expect(stage).to_contain_text(pseudo("Your composition"))
    expect(stage).to_have_attribute("lang", "ru")
    assert strays(page.evaluate(WORDS, ".stage.replay")) == set()
    expect(page.get_by_label("Skip pauses")).to_be_visible()
    assert strays(page.evaluate(WORDS, "body"))
