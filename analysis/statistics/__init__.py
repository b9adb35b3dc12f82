"""Tests, effect sizes and intervals. They know nothing of studies, products or Django."""
