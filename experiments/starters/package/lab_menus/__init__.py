"""An apparatus and a measure for studyplatform."""
