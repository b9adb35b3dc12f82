"""How people come to a study, and how they are paid. See docs/recruitment.md."""
