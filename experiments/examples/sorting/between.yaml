# The design of McQuaid, Ong, Chen and Nunamaker (1999): each person sorts one map, and the two
# groups sort the same comments. within.yaml gives everyone both displays, and explains more keys.
#
# To make it yours, copy this folder, change the slug, and run
#   studyplatform checkstudy between.yaml    to find mistakes and see the sequences
#   studyplatform loadstudy between.yaml     to publish it and compute its map
format: 1
slug: sorting-between
title: Sorting a town's comments (a demo with synthetic material)
seed: 1999
participants: 60  # 30 for each display, as in the paper.

# Markdown. Put the text that your ethics board approved here.
consent: |
  In this study you sort 40 short comments into categories of your own.
  It takes about 10 minutes and needs a computer.

  It is a demonstration, and its comments are **synthetic**: an AI model wrote them.

  We record what you do on the study's pages, including pointer movements and what you type.
  Taking part is voluntary, and you may stop at any time.

corpora:
  town: {path: town.csv, text: text, label: label}  # The reference labels are model-labelled.

factors:
  # `between`: each person gets one level, and the groups are kept equal in size.
  display: {assign: between, levels: [mds, random]}

sessions:
  - name: main
    steps:
      - page: |
          # What you will do

          You will see a map on which each dot is a short comment. Read the comments, sort them
          into categories of your own, and name the categories.

          There is no right answer. Work as quickly as you can while still doing it well.

      # One trial, so there is no `for_each`, and nothing to state a preference between.
      - task: document_map
        name: sort
        settings:
          corpus: town
          prompt: "Residents were asked: what should our town change?"
          display: $display  # The participant's level.
          documents: 40  # All of them.
          limit: 20m

# Between subjects, the report gives Student's t, as the paper does, and Welch's.
analysis:
  - task: sort
    compare: display
    primary: [seconds, hull_perimeter, mds_hull_perimeter]
