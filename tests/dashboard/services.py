"""Local stand-ins for SONA and Prolific, written from their documentation."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

from tests.dashboard.world import SONA_TOKEN

SERVICE = "/services/SonaAPI.svc/WebstudyCredit"
_REPLY = (
    '<WebstudyCreditResponse xmlns="urn:stand-in"><WebstudyCreditResult xmlns:a="urn:a" '
    'xmlns:i="http://www.w3.org/2001/XMLSchema-instance">{}</WebstudyCreditResult>'
    "</WebstudyCreditResponse>"
)
_GRANTED = '<a:Errors i:nil="true"/><a:Result><a:credit_status>G</a:credit_status></a:Result>'
_REFUSED = '<a:Errors xmlns:b="urn:b"><b:string>{}</b:string></a:Errors><a:Result i:nil="true"/>'


class Services(ThreadingHTTPServer):
    """Each request uses up the first of `faults`: "lose" its answer, or (status, body, headers)."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.completion_url = (
            f"{self.url}{SERVICE}?experiment_id=123&credit_token={SONA_TOKEN}&survey_code=XXXX"
        )
        self.signed_up = {"1234", "0077"}
        self.faults, self.credited, self.returned, self.connections = [], [], [], 0

    def verify_request(self, request, client_address):
        self.connections += 1
        return True

    def credit(self, query):
        code = query.get("survey_code")
        if (query.get("experiment_id"), query.get("credit_token")) != ("123", SONA_TOKEN):
            return _REFUSED.format(f"Invalid experiment_id or credit_token: {query}")
        if code not in self.signed_up:
            return _REFUSED.format("Invalid survey_code.")
        if code in self.credited:
            return _REFUSED.format("You have already received credit for this study.")
        self.credited.append(code)
        return _GRANTED


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        parts, services = urlsplit(self.path), self.server
        query = dict(parse_qsl(parts.query))
        if parts.path not in (SERVICE, "/submissions/complete"):
            return self.answer(404, "")
        fault = services.faults.pop(0) if services.faults else None
        if isinstance(fault, tuple):
            return self.answer(*fault)
        if parts.path == SERVICE:
            body = _REPLY.format(services.credit(query))
        else:
            services.returned.append((query["cc"], self.headers["Referer"]))
            body = "Submission recorded by a stand-in"
        return None if fault == "lose" else self.answer(200, body)

    def answer(self, status, body, headers=()):
        self.send_response(status)
        for name, value in [("Content-Length", len(body.encode())), *headers]:
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *details):
        pass


@contextmanager
def open_services():
    with Services() as services:
        threading.Thread(target=services.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield services
        finally:
            services.shutdown()
