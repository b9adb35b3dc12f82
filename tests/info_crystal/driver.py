"""Works the crystal's page as a participant does."""

from playwright.sync_api import expect

from tests.browser.driver import Driver


class CrystalDriver(Driver):
    def __init__(self, page):
        super().__init__(page, page.locator(".crystal:not([inert])"))

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def add(self, text, field="abstract", match="exact"):
        self.page.get_by_label("Where to look").select_option(field)
        self.page.get_by_label("How to match").select_option(match)
        self.page.get_by_label("Words to look for").fill(text)
        self.page.get_by_label("Words to look for").press("Enter")

    def icon(self, icon):
        return self.page.locator(f'[role="checkbox"][data-icon="{icon}"]')

    def selected(self):
        found = self.page.locator('.icon[aria-checked="true"]')
        return set(found.evaluate_all("icons => icons.map((it) => Number(it.dataset.icon))"))

    def by_criterion(self, place, choice):
        self.page.locator(".corner .mark").nth(place).click()
        self.page.get_by_role("button", name=choice).click()

    def expect_counts(self, contents):
        expected = [str(len(members)) for members in contents.values()]
        expect(self.page.locator('.icon[role="checkbox"] .count')).to_have_text(expected)

    def expect_size(self, size):
        words = "1 result" if size == 1 else f"{size:,} results"
        expect(self.page.locator(".found > header h2")).to_have_text(words)

    def wait_for_list(self):
        self.page.locator('.list ol[aria-busy="false"]').wait_for()

    def query(self):
        self.wait_for_list()
        words = self.page.locator(".spelled").evaluate(
            "(p) => [...p.childNodes].map((it) => (it.lastChild ?? it).textContent).join('')"
        )
        return words.strip()

    def titles(self):
        """Of every page of the list."""
        titles = []
        while True:
            self.wait_for_list()
            titles += self.page.locator(".list [data-open]").all_text_contents()
            if self.button("Next").is_disabled():
                return sorted(titles)
            self.button("Next").click()
