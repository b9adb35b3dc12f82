# Do people gather more, and more varied, material when clippings arrive around their own work
# than when they arrive in a window beside it? A short form of Webb and Kerne's (2011) study.
#
# To make it yours, copy this folder, change the slug, and run
#   studyplatform checkstudy study.yaml    to find mistakes and see the sequences
#   studyplatform loadstudy study.yaml     to publish it
format: 1
slug: ideation-demo  # Participants join at /s/ideation-demo/.
title: Collecting ideas (a demo with synthetic material)
seed: 1729  # All randomness derives from this number.
participants: 48  # The factors below make four sequences, so 12 people take each.

# Markdown. Put the text that your ethics board approved here.
consent: |
  In this study you collect pictures and sentences to develop ideas on two open questions.
  It takes about 8 minutes and needs a computer with a mouse or trackpad.

  It is a demonstration, and its material is **synthetic**: an AI model wrote the pages and drew
  the pictures, and the sites that they name do not exist.

  We record what you do on the study's pages, including pointer movements and what you type.
  Taking part is voluntary, and you may stop at any time.

corpora:
  pages: {path: pages/index.csv}  # An index or a folder of saved pages, relative to this file.

factors:
  # `within`: everyone gets every level, in a balanced order.
  space:
    assign: within
    levels:
      # Participants see a label in the preference questions, so keep it neutral.
      separated: {label: Side by side}
      integrated: {label: One around the other}
  # `paired`: everyone gets each question once, and each meets each space equally often.
  question:
    assign: paired
    levels:
      city:
        prompt: Summers are getting hotter. How could a city become a joy to live in during a heatwave?
        # The queries take turns to choose the next clipping from the corpus.
        queries:
          - shade and trees
          - water and rain
          - roofs and walls
          - streets and squares
          - wind and night air
      mars:
        prompt: A hundred people are moving to Mars for good. What would make it feel like home?
        queries:
          - habitat and shelter
          - food and greenhouses
          - power and sunlight
          - rovers and travel
          - play, games, music and hobbies

sessions:
  - name: main
    steps:
      - page: |
          # What you will do

          You will work on two questions, each in a different layout and each in two parts.

          1. **Collect, for 2 minutes.** Pictures and sentences appear one by one. Drag those
             that give you an idea into your own space. The others fade with time.
          2. **Compose, for 1 minute.** Nothing new appears. Arrange what you collected into
             an answer, and add notes in your own words.

          There are no right answers, and unusual ideas are welcome. At the end we ask you to
          compare the two layouts.

      - task: composition  # The apparatus.
        name: compose  # What the analysis and the export call this task.
        for_each: [space, question]  # Two trials: each space once, with its paired question.
        settings:
          corpus: pages
          space: $space  # `$factor` is the trial's level,
          prompt: $question.prompt  # and `$factor.key` is one of that level's values.
          queries: $question.queries
          collect: 2m  # Short, for a demo. Give a real study longer, and a practice task.
          compose: 1m
          pace: 2s  # The time between clippings, so a trial shows 60.

      # Each question is answered with one of the participant's trials, or "both the same".
      - preference: space
        questions:
          ideas: Which layout gave you more ideas?
          ease: In which layout was collecting easier?
          again: Which layout would you rather use again?

# The plan is published with the study, so it is fixed before there are any data.
analysis:
  - task: compose
    compare: space
    primary: [fluency, document_variety, document_novelty]  # The measures your claims rest on.
