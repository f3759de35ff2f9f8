territory: territory.yaml
scenarios:
  - name: A flashing yellow is one steady aspect
    given: [MP4 41=approach]
    steps: [5s CP 2E=advance-approach, 90s CP 2E=stop]
    expect: none
  - name: A flashing yellow stands ahead of a signal at stop
    steps: [5s CP YECR=flashing RECR=0, 90s CP 2E=stop]
    expect: [{rule: false-proceed.sequence, subject: 2E}]
  - name: A blocked switch is thrown
    given: [CP 1=blocked]
    steps: [5s CP 1=unlocked, 6s CP 1=moving, 10s CP 1=reverse]
    expect: [switch.moved-while-blocked]
  - name: A switch in hand takes its time
    steps: [5s CP 1=hand, 10s CP 1=moving, 70s CP 1=reverse, 80s CP 1=motor]
    expect: none
  - name: The power fails
    steps: [5s CP power=off 1T=occupied MT=occupied 1=moving, 60s CP power=on 1T=clear MT=clear 1=normal]
    expect: [{rule: site.power-off, subject: CP, at: 5s}]
