# Do people come away with more varied reading from a stroll along authors, papers and keywords
# than from a ranked list? PivotPaths (Dörk, Henry Riche, Ramos and Dumais 2012) against an
# ordinary search interface, on the same collection and with the same tray.
#
# To make it yours, copy this file, change the slug and the corpus's path, and run
#   studyplatform checkstudy study.yaml    to find mistakes and see the sequences
#   studyplatform loadstudy study.yaml     to publish it
format: 1
slug: strolling-demo  # Participants join at /s/strolling-demo/.
title: Making a reading list (a demo with synthetic material)
seed: 2012  # All randomness derives from this number, the random ordering included.
participants: 32  # The factors below make four sequences, so 8 people take each.

# Markdown. Put the text that your ethics board approved here.
consent: |
  In this study you put together two short reading lists, each with a different tool.
  It takes about 12 minutes and needs a computer.

  It is a demonstration, and its papers and authors are **synthetic**: none of them is real.

  We record what you do on the study's pages, including pointer movements and what you type.
  Taking part is voluntary, and you may stop at any time.

# A CSV, BibTeX, RIS, CSL-JSON or OpenAlex file, or an export from Scopus, Zotero or Web of Science.
corpora:
  papers: {path: ../collection/papers.csv}

factors:
  # `within`: everyone gets every level, in a balanced order. Each level names an apparatus.
  interface: {assign: within, levels: [pivot_paths, result_list]}
  # `paired`: everyone gets each topic once, and each meets each interface equally often.
  topic:
    assign: paired
    levels:
      heat: {prompt: "Save the papers on urban heat that you would like to read."}
      sleep: {prompt: "Save the papers on sleep that you would like to read."}

sessions:
  - name: main
    steps:
      # Say nothing here of what either tool is good for: that is what is being tested.
      - page: |
          # What you will do

          Imagine that you are new to a subject and want to find your way into it. You will look
          through a collection of papers twice, for two subjects, and save those that you would
          like to read.

          There is no right answer. You have five minutes for each subject. At the end we ask you
          to compare the two tools.

      - task: $interface  # The apparatus is the trial's level of this factor.
        name: browse  # What the analysis and the export call this task.
        for_each: [interface, topic]  # Two trials: each interface once, with its paired topic.
        settings:
          corpus: papers
          prompt: $topic.prompt
          limit: 5m

      # Each question is answered with one of the participant's trials, or "both the same".
      - preference: interface
        questions:
          overview: Which tool gave you a better overview of the subject?
          surprise: With which tool did you find more that you were not looking for?
          enjoy: Which tool did you enjoy more?

# The plan is published with the study, so it is fixed before there are any data.
analysis:
  - task: browse
    compare: interface
    primary: [saved, concept_variety, resource_novelty]
