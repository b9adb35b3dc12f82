"""The web process: Django for HTTP, and the event log's consumer for sockets."""

import os

from channels.routing import ProtocolTypeRouter, URLRouter
from django.core.asgi import get_asgi_application

from studyplatform.bodies import limit_bodies

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "studyplatform.settings")
http = limit_bodies(get_asgi_application())

from experiments.eventlog.consumer import routes  # noqa: E402 (models need the settings)

application = ProtocolTypeRouter({"http": http, "websocket": URLRouter(routes)})
