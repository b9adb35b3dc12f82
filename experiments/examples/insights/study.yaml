# Do coordinated views help people find common ground in each other's insights? After Chen,
# Alsakran, Barlowe, Yang and Zhao's ManyInsights: people first explore tables alone, and in a
# second session review everyone's insights, either in all the views or as a searchable list.
#
# To make it yours, copy this folder, change the slug and the corpus's path, and run
#   studyplatform checkstudy study.yaml    to find mistakes and see the sequences
#   studyplatform loadstudy study.yaml     to publish it
format: 1
slug: insights-demo
title: Finding common ground in data (a demo with synthetic material)
seed: 2011
participants: 24

# Markdown. Put the text that your ethics board approved here.
consent: |
  In this study you first explore some data and note what you find. In a second session you review
  what everyone found. Each takes up to 15 minutes and needs a computer.

  It is a demonstration: its towns are **synthetic**, and so are some of the insights.

  **Other participants will read the insights, tags and notes that you save**, under a made-up
  name. Please write nothing that identifies you.

  We record what you do on the study's pages, including pointer movements and what you type.
  Taking part is voluntary. If you withdraw, your insights are erased, and nobody is shown them again.

# A CSV, xlsx or JSON table, or a folder of them. A folder's insights.csv is an existing pool.
corpora:
  data: {path: towns}

factors:
  # `between`: nobody can review the same insights afresh twice.
  review: {assign: between, levels: [full, list]}

sessions:
  - name: alone
    steps:
      - page: |
          # Session 1: explore

          Look through the data for anything that a colleague should know, and save each finding as
          an insight. There is no right answer.

      - task: insights
        name: explore
        settings:
          corpus: data
          prompt: What stands out in this data?
          limit: 15m
          tags: [good news, bad news, surprising, expected, follow up]
          # The study's own kinds of insight. A name in braces is a figure that is filled in.
          templates: &templates
            spread:
              label: Spread
              text: "{dimension} has a median of {median} and a standard deviation of {sd}."
              items: [3, 1000]

  - name: together
    opens_after: 1m  # In a real study, long enough for the others to finish, such as 7d.
    steps:
      - page: |
          # Session 2: review

          Now you will see what everyone found. Look for insights that belong together, and save
          what they show as hypotheses.

      - task: insights
        name: review
        settings:
          corpus: data
          prompt: What do these insights add up to?
          limit: 15m
          tags: [good news, bad news, surprising, expected, follow up]
          templates: *templates
          review: $review
          # Everyone reviews the same: what `explore` had yielded when the first person got here.
          # In a real study add `pool_people: 12`, so that it waits for so many people's work.
          pool: frozen
          pool_from: [explore]

analysis:
  - task: review
    compare: review
    primary: [hypotheses, insights_cited]
