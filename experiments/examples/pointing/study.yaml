# Does a cursor that grows to the nearest target make pointing faster than a plain one, or one of
# fixed size? The task is an ordinary web page, in the folder prototype: put your own in its place.
#
# To make it yours, copy this folder, change the slug and the page, and run
#   studyplatform checkstudy study.yaml    to find mistakes and see the sequences
#   studyplatform loadstudy study.yaml     to publish it
format: 1
slug: pointing-demo  # Participants join at /s/pointing-demo/.
title: Selecting targets (a demo)
seed: 1954
participants: 24  # Three conditions make six orders, so 4 people take each.

# Markdown. Put the text that your ethics board approved here.
consent: |
  In this study you select circles on the screen with three kinds of cursor. It takes about
  4 minutes, with a mouse, a finger or the keyboard. It is a demonstration.

  We record what you do on the study's pages, including pointer movements.
  Taking part is voluntary, and you may stop at any time.

factors:
  # `reach` is how far from its edge the nearest circle can be selected, in pixels.
  cursor:
    assign: within
    levels:
      point: {reach: 0, hint: Press **inside** the circle.}
      area: {reach: 22, hint: The cursor is a disc. It is enough that it **touches** the circle.}
      bubble: {reach: 2000, hint: The cursor grows. It is enough that the circle is the **nearest**.}

sessions:
  - name: main
    steps:
      - task: embed
        name: practise
        practice: true
        settings:
          folder: prototype
          prompt: Select the circle with the star, quickly and accurately.
          instructions: |
            Each time that you select the circle with the star, the star moves to another.

            Click or tap. With a keyboard, move the cursor with the arrow keys (with Shift for
            small steps) and select with Space or Enter.
          values: {reach: 0, targets: 4}
          limit: 2m
          measures: [movement_time, misses, keyboard_share]

      - task: embed
        name: select
        for_each: [cursor]
        settings:
          folder: prototype
          prompt: Select the circle with the star, quickly and accurately.
          instructions: $cursor.hint
          values: {reach: $cursor.reach, targets: 15}  # The page reads these as study.values.
          limit: 4m
          # What the page reports. `typical` is only for simulated participants.
          measures:
            movement_time:
              meaning: Mean time from one selection to the next
              unit: ms
              min: 0
              typical: 850
            misses: {meaning: Presses that did not select the target, whole: true, min: 0, typical: 3}
            keyboard_share:
              meaning: Share of the selections that were made by keyboard
              min: 0
              max: 1
              typical: 0.05

      - preference: cursor
        questions:
          easy: With which cursor was it easiest to select the circles?

# The plan is published with the study, so it is fixed before there are any data.
analysis:
  - task: select
    compare: cursor
    primary: [movement_time, misses]
