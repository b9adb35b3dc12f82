"""How `experiments` tells others of new data. All are sent inside the transaction."""

from django.dispatch import Signal

trial_closed = Signal()
"""Sent with `trial_id` when a trial closes, and again whenever late events count."""

participant_changed = Signal()
"""Sent with `participant` when someone joins, finishes, withdraws, is excluded or readmitted."""

participant_withdrew = Signal()
"""Sent with `participant` once their data is erased. Whoever keeps a copy of it must erase that."""

study_deleted = Signal()
"""Sent with `study_id` once its rows are gone. Whoever keeps files of it must delete them."""
