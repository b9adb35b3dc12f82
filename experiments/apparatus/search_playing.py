"""What simulated searchers share. Their patches are those of static/search/actions.js."""

from collections.abc import Iterable, Sequence

from experiments.apparatus.base import Player, Record
from experiments.corpus.faceted.words import is_stop_word, words

_INSTRUCTIONS = frozenset(
    words(
        "find search look explore save submit collect select show list choose would like read "
        "mention mentions deal discuss interest interesting collection either neither least also "
        "one two three four five set worth want starting start"
    )
)


def move(player: Player, how: str, anchors: Sequence[Record], seen: Iterable[int]) -> Record:
    made = {"how": how, "anchors": list(anchors), "seen": list(seen), "at": round(player.now)}
    return {"moves": {str(len(player.state.get("moves", {})) + 1): made}}


def edit(player: Player) -> Record:
    return {"edits": {str(len(player.state.get("edits", {})) + 1): {"at": round(player.now)}}}


def save(player: Player, row: Record) -> Record:
    return {"saved": {str(row["id"]): row | {"at": round(player.now)}}}


def look(player: Player, details: Record) -> Record:
    return {"details": {"year": None} | details, "opened": {str(details["id"]): True}}


def prompt_words(config: Record) -> list[str]:
    """The words of the question that say what it is about, in order."""
    idle = _INSTRUCTIONS | set(words(" ".join(config["words"].values())))
    said = [word for word in words(config["prompt"]) if word[2:] and not is_stop_word(word)]
    return list(dict.fromkeys(word for word in said if word not in idle)) or said or ["a"]
