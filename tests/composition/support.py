"""A small synthetic corpus, and a player that calls the apparatus directly."""

import asyncio
import json
import random
from itertools import accumulate

from hypothesis import strategies as st

from experiments.apparatus.composition.apparatus import CompositionApparatus
from experiments.apparatus.composition.settings import CompositionSettings
from experiments.corpus.documents import Block, Clipping, Document, Pages, Picture
from experiments.eventlog.fold import merge_patch

TOPICS = ("solar", "river", "forest")
JUNK = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner),
    max_leaves=5,
)


def pages(*contents):
    """Each content is a title and its clippings: a sentence, or a caption with a file name."""
    documents, clippings = [], []
    for number, (title, items) in enumerate(contents):
        blocks = []
        for index, item in enumerate(items):
            text, file = (item, None) if isinstance(item, str) else item
            picture = file and Picture(file=file, width=300 + 170 * (index % 5), height=480)
            blocks.append(Block(kind="image" if file else "paragraph", text=text, picture=picture))
            clippings.append(
                Clipping(
                    id=f"page{number}#{index}",
                    document=f"page{number}",
                    block=index,
                    kind="image" if file else "text",
                    text=text,
                    picture=picture,
                )
            )
        documents.append(
            Document(
                id=f"page{number}",
                title=title,
                url=f"https://site{number % 4}.example/{number}",
                site=f"site{number % 4}.example",
                licence="CC0",
                blocks=tuple(blocks),
            )
        )
    return Pages(documents=tuple(documents), clippings=tuple(clippings))


def _synthetic():
    chance = random.Random(1)

    def sentence(topic):
        words = ["".join(chance.choices("bdgkpt", k=4)) for _ in range(chance.randint(5, 14))]
        return f"{topic} {' '.join(words)}."

    return pages(
        *(
            (
                topic,
                [sentence(topic) for _ in range(14)]
                + [(sentence(topic), f"{topic}{page}-{n}.webp") for n in range(8)],
            )
            for topic in TOPICS
            for page in range(4)
        )
    )


CORPUS = _synthetic()


def build(corpus=CORPUS, seed=1, **settings):
    """By default a stream of 120 clippings."""
    defaults = {
        "corpus": "pages",
        "prompt": "Why?",
        "queries": TOPICS,
        "collect": "6m",
        "pace": "3s",
    }
    return CompositionApparatus(CompositionSettings(**defaults | settings), corpus, seed)


def place(apparatus, **arguments):
    return apparatus.calls()["place"]({"shown": 0, "count": 60} | arguments)["placements"]


def _sides(rect):
    return [(rect[at], rect[at] + rect[size]) for at, size in (("x", "width"), ("y", "height"))]


def inside(a, b):
    return all(p[0] >= q[0] and p[1] <= q[1] for p, q in zip(_sides(a), _sides(b), strict=True))


def touches(a, b):
    return all(p[0] <= q[1] and q[0] <= p[1] for p, q in zip(_sides(a), _sides(b), strict=True))


class DirectPlayer:
    def __init__(self, apparatus, person=0, trial=0, effect=1.0):
        self.apparatus = apparatus
        self.config = apparatus.config(0)
        self.state, self.events, self.now = {}, [], 0.0
        self.person = random.Random(person)
        self.chance = random.Random(f"{person} {trial}")
        self.effect = effect
        self._seconds = {phase.name: phase.seconds for phase in apparatus.phases()}
        self._ends = dict(zip(self._seconds, accumulate(self._seconds.values()), strict=True))

    def phase_ends(self, name):
        return self._ends[name] * 1000

    def wait(self, milliseconds):
        assert milliseconds >= 0
        self.now = min(self.now + milliseconds, 1000 * max(self._ends.values()))

    def emit(self, type, data, patch=None):
        self.events.append((self.now, type, data, patch))
        self.state = merge_patch(self.state, patch or {})

    async def call(self, name, args):
        return json.loads(json.dumps(self.apparatus.calls()[name](json.loads(json.dumps(args)))))

    def run(self):
        asyncio.run(self.apparatus.play(self))
        return self.apparatus.product(self.state, self._seconds, 0)
