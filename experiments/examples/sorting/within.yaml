# Do people sort comments faster, and into tighter groups, when similar ones lie close together?
# A short form of McQuaid, Ong, Chen and Nunamaker's (1999) study, in which everyone uses both
# displays. between.yaml has the paper's own design.
#
# To make it yours, copy this folder, change the slug, and run
#   studyplatform checkstudy within.yaml    to find mistakes and see the sequences
#   studyplatform loadstudy within.yaml     to publish it and compute its maps
format: 1
slug: sorting-demo  # Participants join at /s/sorting-demo/.
title: Sorting comments (a demo with synthetic material)
seed: 1999  # All randomness derives from this number, the samples and maps included.
participants: 32  # The factors below make four sequences, so 8 people take each.

# Markdown. Put the text that your ethics board approved here.
consent: |
  In this study you sort two sets of short comments into categories of your own.
  It takes about 8 minutes and needs a computer.

  It is a demonstration, and its comments are **synthetic**: an AI model wrote them.

  We record what you do on the study's pages, including pointer movements and what you type.
  Taking part is voluntary, and you may stop at any time.

# Nobody can sort the same comments twice, so each display needs a set of its own.
corpora:
  # `text` is the column of comments. `label` is optional: reference categories, which
  # participants never see and their own are scored against. These ones are model-labelled.
  town: {path: town.csv, text: text, label: label}
  office: {path: office.csv, text: text, label: label}

factors:
  # `within`: everyone gets every level, in a balanced order. `mds` puts similar comments close
  # together, and `random` shuffles the comments among the very same dots.
  display: {assign: within, levels: [mds, random]}
  # `paired`: everyone gets each set once, and each meets each display equally often.
  topic:
    assign: paired
    levels:
      town: {prompt: "Residents were asked: what should our town change?"}
      office: {prompt: "Staff were asked: what would make this a better place to work?"}

sessions:
  - name: main
    steps:
      # Say nothing here of how the maps are laid out: that is what is being tested.
      - page: |
          # What you will do

          You will see two maps, one after the other. Each dot on a map is a short comment.
          Read the comments, sort them into categories of your own, and name the categories.

          There is no right answer. Work as quickly as you can while still doing it well: a map
          takes 3 or 4 minutes. At the end we ask you to compare the two.

      - task: document_map  # The apparatus.
        name: sort  # What the analysis and the export call this task.
        for_each: [display, topic]  # Two trials: each display once, with its paired set.
        settings:
          corpus: $topic  # `$factor` is the trial's level,
          prompt: $topic.prompt  # and `$factor.key` is one of that level's values.
          display: $display
          documents: 25  # A seeded sample, the same for everyone. The paper used 45.
          limit: 8m  # Time is a measure, so set a limit that few people reach.

      # Each question is answered with one of the participant's trials, or "both the same".
      - preference: display
        questions:
          easy: With which map was sorting easier?
          sure: On which map are you happier with your categories?

# The plan is published with the study, so it is fixed before there are any data.
analysis:
  - task: sort
    compare: display
    primary: [seconds, hull_perimeter, mds_hull_perimeter]  # The paper's three hypotheses.
