# An invented line with each of the keys for real operations.
territory: mill
timezone: UTC
aspects:
  advance-approach: {like: clear, mph: 60}
sites:
  - id: CP
    kind: controlled-point
    power_off: not POR
    tracks:
      - {id: AT, clear: ATR, entry: true, shunt_time: 3s, clear_time: 7s}
      - {id: 1T, clear: 1TR, blocked: 1TBK}
      - {id: MT, clear: MTR}
    switches:
      - {id: "1", kind: power, track: 1T, normal: 1NWPR, reverse: 1RWPR, unlocked: 1LR, hand: not 1MOTOR, blocked: 1BK, stroke: 4s}
    signals:
      - id: 2E
        aspects: {clear: GECR, advance-approach: YECR flashes, approach: YECR, restricting: RECR flashes}
        lit: GECR or YECR or RECR or YECR flashes or RECR flashes
        approach: [AT]
        time_locking: 3m
        fleeted: 2EFL
        routes:
          - {id: main, switches: {"1": normal}, tracks: [1T, MT], next: MP4/41}
          - {id: yard, switches: {"1": reverse}, tracks: [1T], exit: true}
      - id: 2W
        aspects: {proceed: 2WGK}
        call_on: false
        ends_cab_signals: true
        time_locking: 3m
        routes: [{id: out, switches: {"1": reverse}, tracks: [1T, AT]}]
  - id: MP4
    kind: automatic-block
    tracks:
      - {id: BT, clear: BTR}
      - {id: CT, clear: CTR, entry: true}
    switches:
      - {id: SPUR, kind: hand, track: BT, normal: NWPR, reverse: RWPR, exit: reverse}
    signals:
      - id: "41"
        aspects: {clear: GECR, approach: YECR}
        intended: {clear: HR and DR, approach: HR}
        approach_lit: true
        approach: [CP/MT]
        routes: [{id: block, switches: {SPUR: normal}, tracks: [BT, CT]}]
fleet:
  - units: ["CAB*"]
    system: cab-signal
    latches: true
    points: {cab: CAB, lead: LEAD}
