"""How fast a participant may send, and how large a trial's state may grow."""

from collections import OrderedDict

import orjson

from experiments.eventlog.fold import merge_into
from experiments.eventlog.messages import Entry, MessageError
from experiments.eventlog.reading import state_of
from experiments.limits import Allowance, remember

EVENTS_PER_SECOND = 2_000
EVENTS_AT_ONCE = 100_000
# What counts as one event: this many characters of data; a fiftieth of any other message.
CHARACTERS_PER_EVENT = 1_000
EVENTS_PER_REQUEST = 50
LARGEST_STATE = 32 * 2**20

_allowance = Allowance(EVENTS_AT_ONCE, EVENTS_PER_SECOND)
# By trial. A patch adds at most its own length, so the state is folded only near the limit.
_state_at_most: OrderedDict[int, int] = OrderedDict()


def spend(participant_id: int, entries: list[Entry] | None = None) -> None:
    cost: float = EVENTS_PER_REQUEST
    if entries:
        cost = (
            len(entries) + sum(len(e.data) + len(e.patch) for e in entries) / CHARACTERS_PER_EVENT
        )
    if wait := _allowance.spend(participant_id, cost):
        cause = f"The limit is {EVENTS_PER_SECOND} events a second. Send this again in a moment."
        raise MessageError("too_fast", cause, retry_after=round(wait + 0.01, 2))


def note_state_size(trial_id: int, size: int) -> None:
    remember(_state_at_most, trial_id, size)


def surely_fits(trial_id: int, entries: list[Entry]) -> bool:
    if not (added := sum(len(entry.patch) for entry in entries)):
        return True
    size = _state_at_most.get(trial_id, LARGEST_STATE) + added
    if size <= LARGEST_STATE:
        _state_at_most[trial_id] = size
    return size <= LARGEST_STATE


def size_after(trial_id: int, entries: list[Entry]) -> int:
    """Fold the log and these events, and refuse the largest of them if the state is too large."""
    state = state_of(trial_id)
    for entry in entries:
        merge_into(state, orjson.loads(entry.patch or "{}"))
    if (size := len(orjson.dumps(state))) > LARGEST_STATE:
        seq = max(entries, key=lambda entry: len(entry.patch)).seq
        cause = f"Event {seq} would take the trial's state past {LARGEST_STATE // 2**20} MB."
        raise MessageError("bad_event", cause, seq=seq)
    return size
