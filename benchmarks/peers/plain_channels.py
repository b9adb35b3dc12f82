"""A Channels consumer as its documentation has it, with one INSERT for each message.

`python -m benchmarks.peers.plain_channels PORT` serves it on the empty database at DATABASE_URL.
It checks nothing, keeps its connection, and has the same web server as studyplatform.
"""

import json
import sys
from typing import Any, ClassVar

import dj_database_url
import django
import uvicorn
from channels.db import database_sync_to_async
from channels.generic.websocket import AsyncJsonWebsocketConsumer
from django.conf import settings
from django.db import connection, models

settings.configure(DATABASES={"default": dj_database_url.config(conn_max_age=None)})
django.setup()


class Event(models.Model):
    pk = models.CompositePrimaryKey("trial", "seq")
    trial = models.IntegerField()
    seq = models.IntegerField()
    t = models.FloatField()
    type = models.TextField()
    data = models.TextField()
    patch = models.TextField()

    objects: ClassVar[models.Manager["Event"]] = models.Manager()

    class Meta:
        app_label = "log"

    def __str__(self) -> str:
        return self.type


class Consumer(AsyncJsonWebsocketConsumer):
    async def receive_json(self, content: Any, **kwargs: Any) -> None:
        trial = int(self.scope["path"].strip("/"))
        rows = [
            Event(
                trial=trial,
                seq=event["seq"],
                t=event["t"],
                type=event["type"],
                data=json.dumps(event["data"]),
                patch=json.dumps(event["patch"]) if "patch" in event else "",
            )
            for event in content["events"]
        ]
        await database_sync_to_async(Event.objects.bulk_create)(rows)
        await self.send_json({"type": "ack", "seq": rows[-1].seq})


if __name__ == "__main__":
    with connection.schema_editor() as editor:
        editor.create_model(Event)
    uvicorn.run(
        Consumer.as_asgi(),
        port=int(sys.argv[1]),
        lifespan="off",
        access_log=False,
        ws="websockets-sansio",
        ws_per_message_deflate=False,
    )
