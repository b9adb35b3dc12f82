"""Tests, effect sizes, intervals and power. They know nothing of products or Django."""
