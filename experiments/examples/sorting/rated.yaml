# The sorting study of within.yaml, with the steps that a study on the web needs: a window check,
# a comprehension check, ratings after each map, a break and a debriefing.
#
# An AI model wrote these items. They are synthetic, and no validated instrument.
format: 1
slug: sorting-rated
title: Sorting and rating (a demo with synthetic material)
seed: 1999
participants: 32
completion_code: SORTED  # Without these three, codes are made up.
screen_out_code: STOPPED
no_consent_code: DECLINED

consent: |
  In this study you sort two sets of short comments into categories of your own, and say how it
  went. It takes about 12 minutes and needs a computer. If you do not pass a short check of the
  instructions, it ends early.

  It is a demonstration, and its comments are **synthetic**: an AI model wrote them.

  We record what you do on the study's pages, including pointer movements and what you type.
  Taking part is voluntary. You may stop, and have your data erased, at any time.

corpora:
  town: {path: town.csv, text: text, label: label}
  office: {path: office.csv, text: text, label: label}

factors:
  display: {assign: within, levels: [mds, random]}
  topic:
    assign: paired
    levels:
      town: {prompt: "Residents were asked: what should our town change?"}
      office: {prompt: "Staff were asked: what would make this a better place to work?"}

sessions:
  - name: main
    steps:
      - window: {width: 1000, height: 600}

      - check: understood
        attempts: 2  # Whoever fails the last one is screened out, and their slot is freed.
        intro: |
          # What you will do

          You will see two maps, one after the other. Each dot on a map is a short comment.
          Read the comments, sort them into categories of your own, and name the categories.
          There is no right way to sort them.
        hint: Please read the text above once more.
        items:
          dot:
            type: choice
            text: What does a dot stand for?
            options: [A comment, A category, A place in town]
            shuffle: true
            correct: A comment  # It stays on the server.

      - task: document_map
        name: sort
        for_each: [display, topic]
        settings: {corpus: $topic, prompt: $topic.prompt, display: $display, documents: 25, limit: 8m}
        after_each:  # So there is a score for each condition.
          - questionnaire: ratings
            intro: "# The map that you have just sorted"
            scale: {min: 1, max: 7, labels: [Not at all, Completely]}
            items:  # Text alone is an item on that scale.
              overview: I could keep track of which comments I had read.
              hunting: I had to hunt for comments that belong together.
              attention: {text: "To show that you are reading, choose 2 here.", correct: 2}
              flow: One comment led me to the next.
            scores:  # The methods are mean, sum, sus, raw_tlx and csi.
              ease: {method: mean, items: [overview, hunting, flow], reversed: [hunting]}
          - break: 20s  # Between the trials, and not after the last.

      - questionnaire: background
        intro: "# About you"
        items:
          age: {type: number, text: How old are you?, unit: years, whole: true, min: 18, max: 120, required: false}
          pointer:
            type: choice
            text: What did you point with?
            options: {mouse: A mouse, pad: A touchpad, touch: A touch screen, keys: The keyboard alone}
          cues:
            type: ranking
            text: What helped you most in forming categories?
            options: {words: The words of the comments, places: Where the dots lay, knowledge: What I knew already}
            shuffle: true
          remarks: {type: text, text: Is there anything that we should know?, long: true, required: false}

      - debrief: |
          On one map, similar comments lay close together. On the other, they were shuffled.
          We want to know whether the first kind makes sorting quicker and easier. We did not tell
          you before, since knowing could have changed how you worked.

analysis:
  - task: sort
    compare: display
    primary: [seconds, ease]  # A score is a measure like any other.
