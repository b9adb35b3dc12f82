"""The API of drafts. The design pages use nothing else."""
