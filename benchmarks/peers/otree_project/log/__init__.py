"""An oTree app whose live method stores one row for each event."""

import json

from otree.api import BaseConstants, BaseGroup, BasePlayer, BaseSubsession, ExtraModel, Page, models


class C(BaseConstants):
    NAME_IN_URL = "log"
    PLAYERS_PER_GROUP = None
    NUM_ROUNDS = 1


class Subsession(BaseSubsession):
    pass


class Group(BaseGroup):
    pass


class Player(BasePlayer):
    pass


class Event(ExtraModel):
    player = models.Link(Player)
    seq = models.IntegerField()
    t = models.FloatField()
    kind = models.StringField()
    data = models.LongStringField()
    patch = models.LongStringField()


def creating_session(subsession):
    # oTree reads a player's whole group for each message, so it is quickest with groups of one.
    subsession.set_group_matrix([[player] for player in subsession.get_players()])


class Task(Page):
    @staticmethod
    def live_method(player, message):
        for event in message["events"]:
            Event.create(
                player=player,
                seq=event["seq"],
                t=event["t"],
                kind=event["type"],
                data=json.dumps(event["data"]),
                patch=json.dumps(event["patch"]) if "patch" in event else "",
            )
        return {player.id_in_group: {"type": "ack", "seq": message["events"][-1]["seq"]}}


page_sequence = [Task]
