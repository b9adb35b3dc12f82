from importlib import import_module

from django.apps import AppConfig


class SiteConfig(AppConfig):
    name = "studyplatform"

    def ready(self) -> None:
        # Tasks bind to the default Celery app, so it must exist before the first job is sent.
        import_module("studyplatform.celery")
        # Workers record their heartbeat from there.
        import_module("studyplatform.health")
