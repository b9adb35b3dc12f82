"""SONA's server-side completion URL: reading a pasted one, and calling it."""

import re
from typing import NamedTuple
from urllib.parse import parse_qsl
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException, ElementTree

from experiments.errors import InputError
from experiments.recruitment.outbound import UnreachableError, check_address, fetch

_SERVICE = "/services/SonaAPI.svc/WebstudyCredit"
_ADDRESS = re.compile(rf"[!-\"$-~]{{1,400}}{re.escape(_SERVICE)}", re.IGNORECASE)
# What a repeat is told, as when the first answer was lost.
_ALREADY = re.compile(r"already (received credit|participated)", re.IGNORECASE)


class CompletionUrl(NamedTuple):
    address: str
    experiment: str
    token: str


def read_url(pasted: str) -> CompletionUrl:
    """No message repeats what was pasted, since it holds the token."""
    address, _, query = pasted.strip().replace("&amp;", "&").partition("?")
    if "webstudy_credit.aspx" in address.lower():
        raise InputError(
            "That is the client-side completion URL. Paste the server-side one, which has "
            f"{_SERVICE} in it."
        )
    if not _ADDRESS.fullmatch(address):
        raise InputError(f"A server-side completion URL has {_SERVICE} before its question mark.")
    check_address(address)
    given = dict(parse_qsl(query))
    experiment, token = given.get("experiment_id", ""), given.get("credit_token", "")
    if not re.fullmatch(r"[0-9]{1,20}", experiment):
        raise InputError("The URL has no experiment_id. Copy all of it from SONA.")
    if not re.fullmatch(r"[A-Za-z0-9-]{4,100}", token):
        raise InputError("The URL has no credit_token. Copy all of it from SONA.")
    return CompletionUrl(address, experiment, token)


def ask_for_credit(url: CompletionUrl, survey_code: str) -> None:
    """Raises `InputError` if asking again is of no use, and `UnreachableError` if it may be."""
    query = {"experiment_id": url.experiment, "credit_token": url.token, "survey_code": survey_code}
    status, body = fetch(url.address, query)
    granted, errors = _read_reply(body)
    if granted or _ALREADY.search(errors):
        return
    if status >= 500 or status in (408, 429):
        raise UnreachableError(f"SONA answered with the status {status}.")
    if errors:
        said = re.sub(re.escape(url.token), "[token]", errors, flags=re.IGNORECASE)
        raise InputError(f"SONA refused: {said}")
    if status != 200:
        raise InputError(f"SONA answered with the status {status}. Check the completion URL.")
    raise UnreachableError("SONA's answer said nothing of credit.")


def _read_reply(body: bytes) -> tuple[bool, str]:
    """Whether credit was granted, and the errors. A page about maintenance has neither."""
    try:
        root: Element = ElementTree.fromstring(body)
    except (ElementTree.ParseError, DefusedXmlException, ValueError, LookupError):
        return False, ""
    granted = (root.findtext(".//{*}credit_status") or "").strip() == "G"
    errors = (text for found in root.iterfind(".//{*}Errors") for text in found.itertext())
    return granted, " ".join(" ".join(errors).split())
