# A simulated single-track line under traffic control.
territory: line-1
railroad: Simulated Railroad
timezone: UTC
sections:
  - {id: S1, tracks: [E1/AT, M1/BT, M2/BT, XING/1T, XING/BT, M3/BT, DRAW/1T, DRAW/2T, DRAW/3T, DRAW/BT]}
sites:
  - id: W1
    kind: controlled-point
    milepost: 1.8
    unit: L1-W1
    heartbeat: 15m
    tracks:
      - {id: AT, clear: ATR, entry: true}
      - {id: MT, clear: MTR}
      - {id: ST, clear: STR}
      - {id: 1T, clear: 1TR}
    switches:
      - {id: "1", kind: power, track: 1T, normal: 1NWPR, reverse: 1RWPR, unlocked: 1LR}
    signals:
      - id: 2E
        aspects: {clear: 2EHR and 2EDR, approach: 2EHR, restricting: 2EBR}
        approach: [AT]
        time_locking: 3m
        routes:
          - id: main
            tracks: [1T, MT]
            switches: {"1": normal}
            next: E1/2EA
          - id: siding
            tracks: [1T, ST]
            switches: {"1": reverse}
            next: E1/2EB
      - id: 2WA
        aspects: {clear: 2WAHR and 2WADR, approach: 2WAHR}
        approach: [MT]
        approach_locking: 2m
        routes:
          - id: out
            tracks: [1T, AT]
            switches: {"1": normal}
      - id: 2WB
        aspects: {clear: 2WBHR and 2WBDR, approach: 2WBHR}
        approach: [ST]
        time_locking: 1m
        routes:
          - id: out
            tracks: [1T, AT]
            switches: {"1": reverse}
  - id: E1
    kind: controlled-point
    milepost: 3.1
    unit: L1-E1
    heartbeat: 15m
    seq_wraps: 65536
    tracks:
      - {id: AT, clear: ATR}
      - {id: 1T, clear: 1TR}
    switches:
      - {id: "1", kind: power, track: 1T, normal: 1NWPR, reverse: 1RWPR, unlocked: 1LR}
    signals:
      - id: 2W
        aspects: {clear: 2WHR and 2WDR, approach: 2WHR, restricting: 2WBR}
        approach: [AT]
        time_locking: 3m
        routes:
          - id: main
            tracks: [1T, W1/MT]
            switches: {"1": normal}
            next: W1/2WA
          - id: siding
            tracks: [1T, W1/ST]
            switches: {"1": reverse}
            next: W1/2WB
      - id: 2EA
        aspects: {clear: 2EAHR and 2EADR, approach: 2EAHR}
        approach: [W1/MT]
        approach_locking: 2m
        routes:
          - id: out
            tracks: [1T, AT]
            switches: {"1": normal}
            next: M1/E
            enters: {S1: east}
      - id: 2EB
        aspects: {clear: 2EBHR and 2EBDR, approach: 2EBHR}
        approach: [W1/ST]
        time_locking: 1m
        routes:
          - id: out
            tracks: [1T, AT]
            switches: {"1": reverse}
            next: M1/E
            enters: {S1: east}
  - id: M1
    kind: automatic-block
    milepost: 4.7
    unit: L1-M1
    heartbeat: 15m
    seq_wraps: 65536
    tracks:
      - {id: BT, clear: BTR}
    switches:
      - {id: "SPUR", kind: electric-lock, time_locking: 3m, track: BT, normal: NWPR, reverse: RWPR, unlocked: WLR}
    devices:
      - {id: FENCE, kind: detector, safe: SFR}
    signals:
      - id: E
        aspects: {clear: EGECR, approach: EYECR}
        intended: {clear: EHR and EDR, approach: EHR}
        approach: [E1/AT]
        routes:
          - id: block
            tracks: [BT]
            switches: {"SPUR": normal}
            devices: [FENCE]
            next: M2/E
      - id: W
        aspects: {clear: WGECR, approach: WYECR}
        intended: {clear: WHR and WDR, approach: WHR}
        approach: [BT]
        routes:
          - id: block
            tracks: [E1/AT]
            next: E1/2W
  - id: M2
    kind: automatic-block
    milepost: 6.1
    unit: L1-M2
    heartbeat: 15m
    tracks:
      - {id: BT, clear: BTR}
    signals:
      - id: E
        aspects: {clear: EGECR, approach: EYECR}
        intended: {clear: EHR and EDR, approach: EHR}
        approach: [M1/BT]
        routes:
          - id: block
            tracks: [BT]
            next: XING/1E
      - id: W
        aspects: {clear: WGECR, approach: WYECR}
        intended: {clear: WHR and WDR, approach: WHR}
        approach: [BT]
        routes:
          - id: block
            tracks: [M1/BT]
            switches: {"M1/SPUR": normal}
            devices: [M1/FENCE]
            next: M1/W
  - id: XING
    kind: automatic-interlocking
    milepost: 8.1
    unit: L1-XING
    heartbeat: 15m
    seq_wraps: 65536
    tracks:
      - {id: 1T, clear: 1TR}
      - {id: 2T, clear: 2TR}
      - {id: BT, clear: BTR}
      - {id: SAT, clear: SATR, entry: true}
      - {id: NAT, clear: NATR, entry: true}
    signals:
      - id: 1E
        aspects: {clear: 1EHR and 1EDR, approach: 1EHR}
        approach: [M2/BT]
        approach_locking: 2m
        routes:
          - id: through
            tracks: [1T, BT]
            next: M3/E
            conflicts: [2N, 2S]
      - id: 1W
        aspects: {clear: 1WHR and 1WDR, approach: 1WHR}
        approach: [BT]
        approach_locking: 2m
        routes:
          - id: through
            tracks: [1T, M2/BT]
            next: M2/W
            conflicts: [2N, 2S]
      - id: 2N
        aspects: {clear: 2NHR and 2NDR, approach: 2NHR}
        approach: [SAT]
        approach_locking: 2m
        routes:
          - id: through
            tracks: [2T, NAT]
            conflicts: [1E, 1W]
      - id: 2S
        aspects: {clear: 2SHR and 2SDR, approach: 2SHR}
        approach: [NAT]
        approach_locking: 2m
        routes:
          - id: through
            tracks: [2T, SAT]
            conflicts: [1E, 1W]
  - id: M3
    kind: automatic-block
    milepost: 10.0
    unit: L1-M3
    heartbeat: 15m
    seq_wraps: 256
    tracks:
      - {id: BT, clear: BTR}
    signals:
      - id: E
        aspects: {clear: EGECR, approach: EYECR}
        intended: {clear: EHR and EDR, approach: EHR}
        approach: [XING/BT]
        routes:
          - id: block
            tracks: [BT]
            next: DRAW/4E
      - id: W
        aspects: {clear: WGECR, approach: WYECR}
        intended: {clear: WHR and WDR, approach: WHR}
        approach: [BT]
        routes:
          - id: block
            tracks: [XING/BT]
            next: XING/1W
  - id: DRAW
    kind: interlocking
    milepost: 11.4
    unit: L1-DRAW
    heartbeat: 15m
    seq_wraps: 256
    tracks:
      - {id: 1T, clear: 1TR}
      - {id: 2T, clear: 2TR}
      - {id: 3T, clear: 3TR}
      - {id: BT, clear: BTR}
    switches:
      - {id: "1", kind: power, track: 1T, normal: 1NWPR, reverse: 1RWPR, unlocked: 1LR}
      - {id: "3", kind: power, track: 3T, normal: 3NWPR, reverse: 3RWPR, unlocked: 3LR}
    devices:
      - {id: SPAN, kind: bridge, safe: BLR and RLR}
    signals:
      - id: 4E
        aspects: {clear: 4EHR and 4EDR, approach: 4EHR}
        approach: [M3/BT]
        time_locking: 100s
        routes:
          - id: main
            tracks: [1T, 2T, 3T, BT]
            switches: {"1": reverse, "3": reverse}
            devices: [SPAN]
            next: W2/2E
      - id: 4W
        aspects: {clear: 4WHR and 4WDR, approach: 4WHR}
        approach: [BT]
        approach_locking: 2m
        routes:
          - id: main
            tracks: [3T, 2T, 1T, M3/BT]
            switches: {"1": reverse, "3": reverse}
            devices: [SPAN]
            next: M3/W
  - id: W2
    kind: controlled-point
    milepost: 12.8
    unit: L1-W2
    heartbeat: 15m
    seq_wraps: 65536
    tracks:
      - {id: MT, clear: MTR}
      - {id: ST, clear: STR}
      - {id: 1T, clear: 1TR}
    switches:
      - {id: "1", kind: power, track: 1T, normal: 1NWPR, reverse: 1RWPR, unlocked: 1LR}
    signals:
      - id: 2E
        aspects: {clear: 2EHR and 2EDR, approach: 2EHR, restricting: 2EBR}
        approach: [DRAW/BT]
        time_locking: 3m
        routes:
          - id: main
            tracks: [1T, MT]
            switches: {"1": normal}
            next: E2/2EA
          - id: siding
            tracks: [1T, ST]
            switches: {"1": reverse}
            next: E2/2EB
      - id: 2WA
        aspects: {clear: 2WAHR and 2WADR, approach: 2WAHR}
        approach: [MT]
        approach_locking: 2m
        routes:
          - id: out
            tracks: [1T, DRAW/BT]
            switches: {"1": normal}
            next: DRAW/4W
            enters: {S1: west}
      - id: 2WB
        aspects: {clear: 2WBHR and 2WBDR, approach: 2WBHR}
        approach: [ST]
        time_locking: 1m
        routes:
          - id: out
            tracks: [1T, DRAW/BT]
            switches: {"1": reverse}
            next: DRAW/4W
            enters: {S1: west}
  - id: E2
    kind: controlled-point
    milepost: 14.7
    unit: L1-E2
    heartbeat: 15m
    tracks:
      - {id: AT, clear: ATR, entry: true}
      - {id: 1T, clear: 1TR}
    switches:
      - {id: "1", kind: power, track: 1T, normal: 1NWPR, reverse: 1RWPR, unlocked: 1LR}
    signals:
      - id: 2W
        aspects: {clear: 2WHR and 2WDR, approach: 2WHR, restricting: 2WBR}
        approach: [AT]
        time_locking: 3m
        routes:
          - id: main
            tracks: [1T, W2/MT]
            switches: {"1": normal}
            next: W2/2WA
          - id: siding
            tracks: [1T, W2/ST]
            switches: {"1": reverse}
            next: W2/2WB
      - id: 2EA
        aspects: {clear: 2EAHR and 2EADR, approach: 2EAHR}
        approach: [W2/MT]
        approach_locking: 2m
        routes:
          - id: out
            tracks: [1T, AT]
            switches: {"1": normal}
      - id: 2EB
        aspects: {clear: 2EBHR and 2EBDR, approach: 2EBHR}
        approach: [W2/ST]
        time_locking: 1m
        routes:
          - id: out
            tracks: [1T, AT]
            switches: {"1": reverse}
