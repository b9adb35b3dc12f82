"""The smallest oTree project, for `benchmarks.throughput`."""

import secrets

SESSION_CONFIGS = [{"name": "log", "app_sequence": ["log"], "num_demo_participants": 1}]
SESSION_CONFIG_DEFAULTS = {"real_world_currency_per_point": 1, "participation_fee": 0}
LANGUAGE_CODE = "en"
SECRET_KEY = secrets.token_hex()
