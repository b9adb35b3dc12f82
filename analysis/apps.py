from django.apps import AppConfig


class AnalysisConfig(AppConfig):
    name = "analysis"

    def ready(self) -> None:
        from analysis import tasks
        from analysis.export import jobs
        from analysis.report import jobs as report_jobs
        from analysis.uploads import jobs as upload_jobs  # noqa: F401 (workers must know its job)
        from experiments import signals

        signals.trial_closed.connect(tasks.follow_trial)
        signals.participant_changed.connect(tasks.follow_participant)
        signals.participant_withdrew.connect(tasks.follow_withdrawal)
        signals.participant_withdrew.connect(jobs.follow_withdrawal)
        signals.participant_withdrew.connect(report_jobs.follow_withdrawal)
        signals.study_deleted.connect(jobs.follow_deletion)
        signals.study_deleted.connect(report_jobs.follow_deletion)
