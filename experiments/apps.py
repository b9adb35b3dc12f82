from django.apps import AppConfig


class ExperimentsConfig(AppConfig):
    name = "experiments"

    def ready(self) -> None:
        from experiments import signals
        from experiments.recruitment import arriving, credit

        signals.participant_changed.connect(credit.follow_participant)
        signals.participant_withdrew.connect(arriving.follow_withdrawal)
