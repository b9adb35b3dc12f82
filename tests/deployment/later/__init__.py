"""Stands for a later release: an app with every kind of column, and a migration of its data."""
