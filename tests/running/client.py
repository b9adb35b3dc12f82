"""The participant protocol, spoken by hand, and a look into a site's database."""

import json
import time

import httpx
from websockets.sync.client import connect

from tests.support.database import execute

http = httpx.Client(timeout=60, trust_env=False, limits=httpx.Limits(max_keepalive_connections=0))


def enrol(site, slug, **body):
    return http.post(f"{site.url}/api/v1/studies/{slug}/enrol", json={"consent": True} | body)


def event(seq, patch=None, t=None, **fields):
    plain = {"seq": seq, "t": seq if t is None else t, "type": "test", "data": {}}
    return plain | ({"patch": patch} if patch else {}) | fields


def stored(site, trial, columns="stream, seq, folded"):
    where = f"WHERE trial_id = {trial} ORDER BY stream, seq"
    return execute(site, f"SELECT {columns} FROM experiments_event {where}")


def trial_row(site, trial, columns):
    return execute(site, f"SELECT {columns} FROM experiments_trial WHERE id = {trial}")[0]


def eventually(look, seconds=60):
    give_up = time.monotonic() + seconds
    while not (found := look()):
        assert time.monotonic() < give_up, "It never happened."
        time.sleep(0.1)
    return found


class Person:
    def __init__(self, site, slug=None, token=None):
        self.site = site
        self.token = token or enrol(site, slug).raise_for_status().json()["token"]
        self.url = f"{site.url}/api/v1/run/{self.token}"
        self.socket_url = f"{site.url.replace('http', 'ws')}/ws/v1/run/{self.token}"

    def place(self):
        return http.get(self.url).raise_for_status().json()

    @property
    def step(self):
        return self.place()["step"]

    def post(self, action="next", **body):
        return http.post(f"{self.url}/{action}", json=body)

    def next(self, **body):
        return self.post(step=self.step["id"], **body).raise_for_status().json()

    def tab(self, trial=None, stream=None):
        return Tab(self, trial or self.step["trial"], stream)

    def do_task(self):
        with self.tab() as tab:
            step = self.step["id"]
            tab.send(event(1, type="finish"))
            return self.post(step=step, stream=tab.stream, seq=1).raise_for_status().json()


class Tab:
    def __init__(self, person, trial, stream):
        self.trial = trial
        self.socket = connect(person.socket_url, proxy=None, max_size=None).__enter__()
        self.opened = self.ask({"type": "open", "trial": trial, "stream": stream})
        self.stream = self.opened.get("stream")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.socket.close()

    def ask(self, message):
        self.socket.send(message if isinstance(message, str | bytes) else json.dumps(message))
        return json.loads(self.socket.recv(60))

    def send(self, *events):
        return self.ask({"type": "events", "events": events})
