"""The web process: Django for HTTP, and the sockets of the monitor and the event log."""

import os

from channels.routing import ProtocolTypeRouter, URLRouter
from django.core.asgi import get_asgi_application

from studyplatform.bodies import limit_bodies
from studyplatform.remembering import remember_static

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "studyplatform.settings")
http = remember_static(limit_bodies(get_asgi_application()))

from analysis.monitor.urls import sockets  # noqa: E402 (models need the settings)
from experiments.eventlog.consumer import routes  # noqa: E402

application = ProtocolTypeRouter({"http": http, "websocket": URLRouter([*sockets, *routes])})
