# A study of a web page of your own, with no Python. It runs as it is: the page in the folder
# prototype asks people to press a small or a large button. Put your own page in its place.
format: 1
slug: my-study  # Participants join at /s/my-study/.
title: Pressing buttons  # Participants see this, so it should not give the hypothesis away.
seed: 1  # All randomness derives from this number.
participants: 12  # A multiple of the number of sequences, which `checkstudy` shows.

# Markdown. Put the text that your ethics board approved here.
consent: |
  In this study you press buttons as they appear. It takes about 2 minutes.

  We record what you do on the study's pages, including pointer movements.
  Taking part is voluntary, and you may stop at any time.

# What varies. With `assign: within` everyone gets every level, in a balanced order. With
# `assign: between` each person gets one level, and the task below needs no `for_each`.
factors:
  size:
    assign: within
    levels:
      small: {pixels: 48}
      large: {pixels: 120}

sessions:
  - name: main
    steps:
      - page: |
          # What you will do

          You will do a short task twice, and then compare the two.

      - task: embed  # The apparatus that runs a web page, in any framework.
        name: press  # What the analysis and the export call this task.
        for_each: [size]  # One trial for each level.
        settings:
          folder: prototype  # It holds index.html and all that the page loads.
          prompt: Press each button as quickly as you can.  # It stands above the page.
          instructions: Click, tap, or use Tab and Enter.  # Shown before the clock starts.
          # The page reads these as study.values. `$size.pixels` is that of the trial's level.
          values: {pixels: $size.pixels, presses: 6}
          limit: 2m
          # What the page reports with study.finish(). The trial's `seconds` are measured anyway.
          measures:
            press_time:
              meaning: Mean time from one press to the next
              unit: ms
              typical: 800  # Only simulated participants use this.

      # Each question is answered with one of the participant's trials, or "both the same".
      - preference: size
        questions:
          easy: In which task were the buttons easier to press?

# The plan is published with the study, so it is fixed before there are any data.
analysis:
  - task: press
    compare: size
    primary: [press_time]  # Other measures are reported as exploratory.
