"""Designing a study in the browser: its draft, files, previews, rehearsals and publishing."""
