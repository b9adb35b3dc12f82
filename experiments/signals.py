"""How `experiments` tells others of new data. Both are sent inside the transaction."""

from django.dispatch import Signal

trial_closed = Signal()
"""Sent with `trial_id` when a trial closes, and again whenever late events count."""

participant_changed = Signal()
"""Sent with `participant` when someone joins or finishes: who is in an analysis has changed."""
