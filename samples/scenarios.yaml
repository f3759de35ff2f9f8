territory: territory.yaml
scenarios:
  - name: A train runs through W1 on a signal
    steps:
      - 10s W1 2E=approach
      - 20s W1 AT=occupied
      - 60s W1 1T=occupied 2E=stop
      - 70s W1 MT=occupied
      - 100s W1 AT=clear
      - 110s W1 1T=clear
      - 118s W1 1=unlocked
    expect: none

  - name: A loss of shunt unlocks the switch under the train
    given: [W1 AT=occupied 2E=approach]
    steps:
      - 10s W1 1T=occupied 2E=stop
      - 20s W1 1TR=1
      - 21s W1 1LR=1
      - 23s W1 1TR=0 1LR=0
    until: 40s
    expect:
      - {rule: loss-of-shunt, subject: 1T, at: 20s}
      - {rule: route-release.early, site: W1, subject: "1"}

  - name: Time locking holds for three minutes
    given: [W1 2E=approach]
    steps:
      - 10s W1 2E=stop
      - 190s W1 1=unlocked
    expect: none

  - name: Time locking lets go after two
    given: [W1 2E=approach]
    steps:
      - 10s W1 2E=stop
      - 130s W1 1=unlocked
    expect: [route-release.time-locking]
