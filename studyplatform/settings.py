"""One set of settings for both stacks, chosen by the environment. See docs/deployment.md."""

import atexit
import gc
import os
from datetime import timedelta
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url

from experiments.apparatus.registry import static_folders
from experiments.languages.messages import LOCALE
from experiments.languages.tags import ENGLISH, SHIPPED
from studyplatform import logs
from studyplatform.home import data_folder, secret_key

# At the default of 700, a third of each start goes on collecting among libraries as they load.
gc.set_threshold(50_000)
# Collecting among them once more, as the process ends, can take as long again.
atexit.register(gc.freeze)

PACKAGE = Path(__file__).resolve().parent
DATA_FOLDER = data_folder()
SECRET_KEY = secret_key(DATA_FOLDER)
DEBUG = False

PUBLIC_URL = os.environ.get("STUDYPLATFORM_URL", "").rstrip("/")
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
if PUBLIC_URL:
    _public = urlsplit(PUBLIC_URL)
    if _public.scheme not in ("http", "https") or not _public.hostname or _public.path:
        raise SystemExit(
            f"STUDYPLATFORM_URL is {PUBLIC_URL!r}; write it like https://study.example.org"
        )
    ALLOWED_HOSTS.append(_public.hostname)
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
if PUBLIC_URL.startswith("https:"):
    # No SECURE_PROXY_SSL_HEADER, which anyone could send: uvicorn takes the scheme and the
    # client from forwarded headers only if they come from FORWARDED_ALLOW_IPS.
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = True
    SECURE_SSL_HOST = _public.netloc
    # Health checks and `simulate` pass the proxy by, and a redirect cannot unsend a POST.
    SECURE_REDIRECT_EXEMPT = [r"^healthz$", r"^api/v1/(run/|studies/[^/]+/enrol$)"]
    SECURE_HSTS_SECONDS = 180 * 86_400
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
# Addresses hold tokens, so even this site hears only the origin. `no-referrer` would blank the
# Origin header of forms, which the CSRF check needs.
SECURE_REFERRER_POLICY = "strict-origin"

INSTALLED_APPS = [
    # First, so that its `createsuperuser` is the one that runs.
    "studyplatform",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "experiments",
    "analysis",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "studyplatform.headers.content_security_policy",
    "studyplatform.assets.CompressedStatic",
    "studyplatform.logs.log_requests",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "studyplatform.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        # Beside the packages in a checkout, inside this one in a wheel.
        "DIRS": [PACKAGE.parent / "templates", PACKAGE / "templates"],
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "studyplatform.health.context",
                "django.contrib.messages.context_processors.messages",
                "experiments.access.pages.context",
            ]
        },
    }
]
MESSAGE_STORAGE = "django.contrib.messages.storage.session.SessionStorage"
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "studies"
LOGOUT_REDIRECT_URL = "login"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword")
]
AUTHENTICATION_BACKENDS = [
    "experiments.access.throttling.Throttle",
    "django.contrib.auth.backends.ModelBackend",
]
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_CLIENT_IP_CALLABLE = "experiments.access.throttling.disguised_address"
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_TEMPLATE = "access/locked.html"
AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = AXES_VERBOSE = False

PROLIFIC_URL = os.environ.get("STUDYPLATFORM_PROLIFIC_URL") or "https://app.prolific.com"
# Hosts that researchers may have the server call although they are not public, or not on https.
PRIVATE_HOSTS = os.environ.get("STUDYPLATFORM_PRIVATE_HOSTS", "").lower().replace(",", " ").split()

# No LocaleMiddleware: a study's pages are in its language, and researchers' are in English.
LANGUAGE_CODE = ENGLISH
LANGUAGES = [(tag.lower(), name) for tag, name in SHIPPED.items()]
LOCALE_PATHS = [LOCALE]
TIME_ZONE = "UTC"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

DATABASES: dict[str, Any]
if _database_url := os.environ.get("DATABASE_URL"):
    if urlsplit(_database_url).scheme not in ("postgres", "postgresql"):
        raise SystemExit("DATABASE_URL must look like postgresql://user:password@host:5432/name")
    DATABASES = {"default": dj_database_url.parse(_database_url, conn_health_checks=True)}
    DATABASES["default"].setdefault("OPTIONS", {})["pool"] = {
        "min_size": 1,
        "max_size": 16,
        "timeout": 10,
    }
else:
    DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": DATA_FOLDER / "studyplatform.sqlite3",
            # SQLite ignores row locks; IMMEDIATE makes each transaction take the write lock.
            "OPTIONS": {
                "transaction_mode": "IMMEDIATE",
                "timeout": 30,
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
            },
        }
    }

REDIS_URL = os.environ.get("REDIS_URL", "")
CELERY_BROKER_URL = REDIS_URL or "memory://"
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 2}
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
SWEEP_SECONDS = 5
CELERY_BEAT_SCHEDULE_FILENAME = str(DATA_FOLDER / "beat-schedule")
# The file's age then tells a health check whether beat is sending.
CELERY_BEAT_SYNC_EVERY = 1
CELERY_BEAT_SCHEDULE = {
    "sweep": {
        "task": "experiments.tasks.sweep",
        "schedule": SWEEP_SECONDS,
        "options": {"expires": SWEEP_SECONDS},
    }
}

MEDIA_ROOT = DATA_FOLDER / "files"
STATIC_URL = "/static/"
STATICFILES_DIRS = [(f"apparatus/{name}", folder) for name, folder in static_folders().items()]
# Files are served from where they are installed, so there is no collectstatic step.
SERVESTATIC_USE_FINDERS = True
# Long enough for a reload on a poor network to fetch no script again, and short because the
# names stay the same across releases.
SERVESTATIC_MAX_AGE = 600 if PUBLIC_URL else 0

LOGGING = logs.configuration()
