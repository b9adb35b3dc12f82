# A Python package with an apparatus and a measure of your own, for a task that needs the server.
# Its study asks whether people find a word sooner in an alphabetical menu than in a shuffled one.
format: 1
slug: menus  # Participants join at /s/menus/.
title: Choosing from menus
seed: 1982  # All randomness derives from this number.
participants: 12

# Markdown. Put the text that your ethics board approved here.
consent: |
  In this study you choose words from two menus. It takes about 2 minutes.

  We record what you do on the study's pages, including pointer movements.
  Taking part is voluntary, and you may stop at any time.

factors:
  order: {assign: within, levels: [alphabetical, shuffled]}

sessions:
  - name: main
    steps:
      - task: lab_menu  # The name of the entry point in pyproject.toml.
        name: choose
        for_each: [order]
        settings:  # The fields of MenuSettings.
          order: $order
          words: [Archive, Border, Copy, Delete, Export, Find, Group, Insert, Merge, Print, Save]
          selections: 5
        extra_measures: [slowest_selection]  # Measures from other packages.

      - preference: order
        questions:
          easy: Which menu was easier to use?

analysis:
  - task: choose
    compare: order
    primary: [selection_time, slowest_selection]
