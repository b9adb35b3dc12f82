"""The `studyplatform` command."""

import io
import os
import sys
from importlib.metadata import version

USAGE = """\
usage: studyplatform COMMAND [options]

Try it
  demo             Load the examples, simulate participants and serve them

Write a study
  newstudy         Write a commented study folder to begin from
  checkstudy       Validate a study file and show its sequences
  strings          List the strings that participants read, to reword or translate
  fetchcorpus      Save pages from Wikipedia searches or a list of addresses
  importcorpus     Import pages, comments, a bibliography or data tables under a name

Run a study
  loadstudy        Publish a study file and open it
  simulate         Play simulated participants through a study
  serve            Serve participants and researchers

Get results
  exclude          Leave a participant out of the analysis, with a reason
  analyze          Bring results up to date and print them
  export           Write the data, its codebook, the report and scripts that check it

Look after a site
  createsuperuser  Make an administrator's login
  changepassword   Set a new password for a login
  extensions       List and check the apparatuses and measures of other packages
  backup           Write all data, files and logins to one file, even while a study runs
  restore          Fill an empty site from a backup
  migrate          Bring a PostgreSQL database up to this release

Without a study
  power            Say how many participants an effect needs
  stats            Analyse any tidy table
  mapdocs          Map documents by multidimensional scaling

`studyplatform COMMAND --help` describes one; `studyplatform help` lists Django's too.
"""


def main() -> None:
    arguments = sys.argv[1:]
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.encoding.lower() != "utf-8":
        sys.stdout.reconfigure(errors="backslashreplace")
    if arguments in ([], ["-h"], ["--help"]):
        print(USAGE, end="")
    elif arguments == ["--version"]:
        print(version("studyplatform"))
    else:
        os.environ.setdefault("DJANGO_SETTINGS_MODULE", "studyplatform.settings")
        from django.core.management import execute_from_command_line

        try:
            execute_from_command_line(["studyplatform", *arguments])
        except KeyboardInterrupt:
            sys.exit(130)
