# Do people answer Boolean questions more accurately, and faster, with Spoerri's (1993) InfoCrystal
# than with a search box? The paper reports no study, so this design is our own.
#
# To make it yours, copy this file, change the slug, the corpus and the questions, and run
#   studyplatform checkstudy study.yaml    to find mistakes and see the sequences
#   studyplatform loadstudy study.yaml     to publish it
format: 1
slug: crystal-demo  # Participants join at /s/crystal-demo/.
title: Finding sets of papers (a demo with synthetic material)
seed: 1993
participants: 32  # The factors below make four sequences, so 8 people take each.

# Markdown. Put the text that your ethics board approved here.
consent: |
  In this study you look for research papers with two search tools. It takes about 10 minutes and
  needs a computer.

  It is a demonstration, and its papers and their authors are **synthetic**: a program made them up.

  We record what you do on the study's pages, including pointer movements and what you type.
  Taking part is voluntary, and you may stop at any time.

corpora:
  papers: {path: ../collection/papers.csv}

factors:
  # Each level names an apparatus. Everyone uses both, in a balanced order.
  interface: {assign: within, levels: [info_crystal, result_list]}
  # Two questions of one logical form. `target` is the right answer, which no participant gets.
  topic:
    assign: paired
    levels:
      sensors:
        prompt: Find the papers about flooding or noise with sensors, but not those about cost.
        target: (flooding OR noise) AND sensors AND NOT cost
      interviews:
        prompt: Find the papers about cycling or sleep with interviews, but not those about policy.
        target: (cycling OR sleep) AND interviews AND NOT policy

sessions:
  - name: main
    steps:
      - page: |
          # What you will do

          You will use two search tools. First you try each on a practice question, and then you
          answer one real question with each.

          An answer is a whole set of papers: all that fit the question, and no others. You need
          not read them. Work as quickly as you can while still being accurate.

      - task: $interface
        name: practise
        practice: true
        for_each: [interface]
        settings:
          corpus: papers
          prompt: Find the papers about heat and children, but not those about schools.
          target: heat AND children AND NOT schools
          limit: 4m

      - task: $interface
        name: search
        for_each: [interface, topic]
        settings:
          corpus: papers
          prompt: $topic.prompt
          target: $topic.target
          limit: 5m

      - preference: interface
        questions:
          easy: With which tool was it easier to say what you wanted?
          sure: With which tool are you surer of your answer?

# The plan is published with the study, so it is fixed before there are any data.
analysis:
  - task: search
    compare: interface
    primary: [f1, seconds]
