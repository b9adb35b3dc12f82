import json
import math
from argparse import ArgumentParser
from contextlib import closing
from pathlib import Path
from typing import Any

from experiments.errors import InputError
from experiments.fetching.building import CREDITS, FAILED, INDEX, LEFT_OUT, Build, Order, Outcome
from experiments.fetching.lists import Listed, read_addresses, study_queries
from experiments.fetching.store import open_store
from experiments.fetching.web import Web
from experiments.fetching.wiki import api_address
from experiments.management import base

_MOST_SHOWN = 20


class Command(base.Command):
    help = (
        "Build a corpus of saved pages from Wikipedia searches or a list of addresses. Run it "
        "again to resume, or to retry what failed: nothing that has arrived is fetched twice."
    )
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("study", type=Path, nargs="?", help="a study file: its queries fill its corpora")
        add("--query", action="append", default=[], help="a search of the wiki; repeatable")
        add("--urls", type=Path, metavar="FILE", help="addresses, one a line or in a column 'url'")
        add("--into", type=Path, metavar="FOLDER", help="default: where the study file says")
        add("--contact", required=True, help="your email or web address, sent with each request")
        add("--wiki", help="a language code or an api.php address; default: the study's, or en")
        add("--pages", type=int, default=8, metavar="N", help="for each query; default: 8")
        add("--images", type=int, default=8, metavar="N", help="for each page; default: 8")
        add(
            "--pause", type=float, default=1, metavar="SECONDS", help="between requests; default: 1"
        )
        add("--json", action="store_true", help="print the outcome as JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        for name, least in (("pages", 1), ("images", 0), ("pause", 0)):
            if not least <= options[name] < math.inf:
                raise InputError(f"--{name}: give {least} or more, not {options[name]}.")
        orders = self._orders(options)
        typed = [url for order in orders.values() for url, *_ in (*order.addresses, [order.api])]
        outcomes = {}
        with closing(Web(options["contact"], options["pause"], typed, self.note)) as web:
            for folder, order in orders.items():
                with open_store(folder) as store:
                    try:
                        outcomes[folder] = Build(order, web, store, self.note).run()
                    except KeyboardInterrupt:
                        self.note("Stopped. The same command goes on from here.")
                        raise
        if options["json"]:
            found = [_facts(folder, outcome) for folder, outcome in outcomes.items()]
            self.stdout.write(json.dumps({"corpora": found}, ensure_ascii=False))
        else:
            for folder, outcome in outcomes.items():
                self._report(folder, outcome)
        if failed := sum(len(outcome.failed) for outcome in outcomes.values()):
            raise InputError(
                f"{_count(failed, 'download')} failed. The same command retries what failed, "
                "and fetches nothing else again."
            )
        if not all(outcome.pages for outcome in outcomes.values()):
            raise InputError("No page was found. Try other queries, or another --wiki.")

    def _orders(self, options: dict[str, Any]) -> dict[Path, Order]:
        queries = [query.strip() for query in options["query"] if query.strip()]
        if not (options["study"] or queries or options["urls"]):
            raise InputError("Say what to fetch: a study file, --query or --urls.")
        folders, language = study_queries(options["study"]) if options["study"] else ({}, "en")
        if options["into"]:
            folders = {options["into"]: [query for some in folders.values() for query in some]}
        if not folders:
            raise InputError("Say where the pages go, with --into FOLDER.")
        api = api_address(options["wiki"] or language)
        addresses = self._addresses(options["urls"]) if options["urls"] else []
        return {
            folder: Order(api, [*own, *queries], addresses, options["pages"], options["images"])
            for folder, own in folders.items()
        }

    def _addresses(self, path: Path) -> list[Listed]:
        addresses, notes = read_addresses(path)
        if not addresses:
            raise InputError(f"{path}: there is no web address in it. Write one on each line.")
        for note in notes:
            self.note(f"Note: {note}")
        return addresses

    def _report(self, folder: Path, outcome: Outcome) -> None:
        say = self.stdout.write
        if outcome.pages:
            pages, images = _count(len(outcome.pages), "page"), _count(len(outcome.images), "image")
            say(f"Saved {pages} and {images}. The corpus is {folder / INDEX}.")
            say(f"Their authors and licences are in {folder / CREDITS}.")
        if unlicensed := sum(not page.licence for page in outcome.pages.values()):
            say(f"Pages with no known licence: {unlicensed}. Check that you may use them.")
        for miss in outcome.left_out:
            if miss.kind == "search":
                say(f"The query {miss.address!r} finds no article. Try fewer words.")
        if outcome.left_out:
            say(f"Left out: {len(outcome.left_out)}, with the reasons in {folder / LEFT_OUT}.")
        for miss in outcome.failed[:_MOST_SHOWN]:
            say(f"Failed {miss.kind}: {miss.address}: {miss.reason}")
        if outcome.failed:
            say(f"All that failed is listed in {folder / FAILED}.")


def _facts(folder: Path, outcome: Outcome) -> dict[str, Any]:
    return {
        "folder": str(folder),
        "pages": len(outcome.pages),
        "images": len(outcome.images),
        "failed": [miss._asdict() for miss in outcome.failed],
        "left_out": [miss._asdict() for miss in outcome.left_out],
    }


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
