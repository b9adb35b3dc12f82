# The two-session protocol of Webb and Kerne (2011), on pages that you fetch from Wikipedia.
#
# Does it promote ideation when clippings arrive around people's own work, rather than in a window
# beside it? People train in both layouts, and two days later are measured in both. The topics and
# timings are the paper's; the wording and the queries are not. README says how to begin.
format: 1
slug: composition-protocol
title: Developing ideas from what you collect
seed: 2011
participants: 48  # The factors below make eight sequences. The paper had 49 people.

# Replace this with the text that your ethics board approved.
consent: |
  In this study you collect pictures and sentences to develop your own ideas on open questions.
  It has two sessions of a little over an hour each, two days apart, and needs a computer with a
  mouse or trackpad.

  The material comes from Wikipedia. Some of it is about medical research, terrorism and
  surveillance, and you may find a picture or a sentence upsetting.

  We record what you do on the study's pages, including pointer movements and what you type.
  Taking part is voluntary, and you may stop at any time.

corpora:
  pages: {path: pages/index.csv}  # `fetchcorpus` fills this folder from the queries below.

factors:
  space:
    assign: within
    levels:
      separated: {label: Side by side}
      integrated: {label: One around the other}
  # A query both finds articles and chooses clippings from them. Wikipedia wants every word of a
  # query to occur in an article, so keep to two or three.
  training_question:
    assign: paired
    levels:
      places:
        prompt: >-
          What does living in a city give people that living in the country does not, and the
          other way round? How does the place shape their customs, their votes and their happiness?
        queries:
          - family farm
          - village community
          - rural depopulation
          - tower block housing
          - commuting and traffic
          - urban public space
      land:
        prompt: >-
          People need land to build and grow on, and so does everything else that lives.
          Must one side lose? Work out how both could get what they need.
        queries:
          - forest clearing
          - habitat restoration
          - biodiversity loss
          - urban sprawl
          - green economy
          - land use planning
  question:
    assign: paired
    levels:
      cells:
        prompt: >-
          Stem cells can grow into many kinds of tissue. What could be done with them that nobody
          does yet? Come up with uses of your own.
        queries:
          - stem cell therapy
          - embryo research controversy
          - tissue engineering
          - therapeutic cloning
          - gene editing ethics
          - organ regeneration
      freedom:
        prompt: >-
          Being safe and being free can pull in opposite directions. Where would you draw the line,
          and how does what governments do move it?
        queries:
          - government surveillance
          - right to privacy
          - counterterrorism law
          - airport security
          - freedom of speech
          - emergency powers

sessions:
  - name: training
    steps:
      - window: {width: 1000, height: 600}

      # The paper's participants watched a video of 12 minutes. To show one, put it beside this
      # file and take the marks off these two lines.
      # - video: introduction.mp4
      #   captions: introduction.vtt

      - page: |
          # Today is for practice

          You will answer two open questions, each in a different layout. Your answer is a
          *composition*: pictures, sentences and notes of your own, laid out on one sheet.

          1. **Collect, for 18 minutes.** Pictures and sentences appear one by one. Drag those
             that give you an idea into your composition. The others fade and go.
          2. **Compose, for 10 minutes.** Nothing new appears. Arrange what you have, and explain it.

          | To | Do this |
          |---|---|
          | Read where a clipping comes from | Double-click it |
          | Write a note | Double-click an empty spot in your composition |
          | Resize something | Select it and drag a corner |
          | Connect two things | Select one and drag the dot under it to the other |
          | Group, colour, stack or undo | Use the toolbar |
          | See the keys for all this | Press `?` |

      - page: &advice |
          # What makes a good composition

          - It draws on many different things that bear on the question.
          - It has a point of view, and the ideas in it are yours.
          - Its layout shows what belongs together, and what leads to what.
          - Short notes name its themes and say why a clipping is there.

          There are no right answers. If something sends you in a direction that you had not
          planned, follow it. Keep some time for arranging and for your notes.

      - task: composition
        name: train
        practice: true  # It stays out of the results.
        for_each: [space, training_question]
        finish_early: false  # Everyone works for the same time.
        settings:
          corpus: pages
          space: $space
          prompt: $training_question.prompt
          queries: $training_question.queries
          collect: 18m
          compose: 10m

  - name: main
    opens_after: 2d
    steps:
      - window: {width: 1000, height: 600}

      - page: |
          # Welcome back

          Today there are two new questions, in the two layouts that you know. As before, you have
          18 minutes to collect and 10 to compose. Press `?` during a task to see the keys.
          At the end we ask you to compare the layouts.

      - page: *advice

      - task: composition
        name: compose
        for_each: [space, question]
        finish_early: false
        settings:
          corpus: pages
          space: $space
          prompt: $question.prompt
          queries: $question.queries
          collect: 18m
          compose: 10m

      # The paper's eight comparisons. For `tedious` alone, being chosen counts against a layout.
      - preference: space
        questions:
          tedious: Which layout felt more like a chore?
          stimulating: Which layout set you thinking more?
          easy: Which layout was simpler to handle?
          helpful: Which layout gave you more support as you worked?
          useful: Which layout would serve you better in work of your own?
          fun: Which layout did you enjoy more?
          collecting: In which layout was it simpler to gather what bore on the question?
          effort: Which layout took less out of you?

      - debrief: |
          # What this study is about

          We are testing whether people gather more, and more varied, material when it arrives
          around their own work than when it arrives beside it. Please do not tell this to anyone
          who may still take part.

analysis:
  # Wikipedia is one site, so `site_variety` and `site_novelty` say nothing unless you add pages
  # from other sites with `--urls`.
  - task: compose
    compare: space
    primary: [fluency, document_variety, image_novelty, document_novelty]
