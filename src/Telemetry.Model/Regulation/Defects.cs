namespace Telemetry.Model.Regulation;

/// <summary>Sections of subparts A and B, and the defect codes of the FRA's manual for subparts C to F.</summary>
internal static class Defects
{
    /// <summary>A code, a title, and perhaps a rule that shows the defect's symptom. <see cref="Coverage"/> reads it.</summary>
    public const string Table = """
        236.15 | Signaled and equipped territory missing from the timetable
        236.16 | Releasing circuit of an electric lock too long, or open to a move from the siding
        236.17 | Operating pipe too light, badly joined or badly supported
        236.21 | Signal placed where crews could take it for another track's
        236.22 | Semaphore arm too near something that could foul it
        236.23 | A better aspect shown than was intended
        236.24 | Too little warning, or too little room, to stop at the next signal
        236.25 | Reserved: it requires nothing
        236.26 | Buffer holds a signal at a better aspect than intended | false-proceed.display
        236.51 | Track circuit misses a train, or drops with none there
        236.52 | Track beyond a cut-section stays up with the feeding relay down
        236.53 | Track battery feeds toward a crossing with an electric railroad
        236.54 | Track circuit short enough for a car to straddle
        236.55 | Dead section long enough to hide a locomotive
        236.56 | Track relay stays up under the 0.06 ohm test shunt | loss-of-shunt
        236.57 | Shunt or fouling wires inadequate
        236.109 | Timer runs short, or has gone a year untested
        236.201 | Block not covered end to end by its signal's track circuits
        236.202 | Block signal clears over an open hand switch
        236.203 | Hand crossover between main tracks unprotected | false-proceed.switch
        236.204 | Opposing block signals clear together
        236.205 | Block signal clears into an obstructed block
        236.206 | Line battery at the wrong end of its circuit
        236.207 | Electric lock in block territory opens under a signal, or has no time
        0301-01 | Move through an interlocking with no signal to govern it
        0302-01 | Part of an interlocking has no track circuit
        0302-02 | Part of an interlocking has no route locking
        0302-03 | Interlocking switch freed under or ahead of a train
        0303-01 | Signal's circuit leaves out a switch of its route
        0303-02 | Signal clears with a switch, frog or derail out of place
        0304-01 | Nothing interlocks the levers or their circuits
        0305-01 | Interlocking signal has neither time nor approach locking
        0305-02 | Interlocking route freed early with a train approaching
        0305-03 | Interlocking route freed before its time has run
        0306-01 | Pipe-worked points have no lock
        0307-01 | Semaphore approach signal lacks indication locking
        0307-02 | Home signal lacks indication locking | route-release.under-signal
        0307-03 | Power switch lacks indication locking | false-proceed.switch
        0307-04 | Light approach signal lacks indication locking
        0307-05 | One line fault can falsely clear an approach signal | false-proceed.sequence
        0307-06 | Power switch freed under a signal at proceed
        0308-01 | Conflicting interlocking signals clear together
        0309-01 | Automatic interlocking changes route on a brief loss of shunt
        0309-02 | Power switch freed on a brief loss of shunt
        0310-01 | Home signal has no approach signal
        0310-02 | Fixed approach signal where speed is over 20 mph
        0311-01 | Interlocking signal ignores a track circuit of its route
        0311-02 | Automatic interlocking's signal ignores a track circuit of its route
        0311-03 | Automatic interlocking's signal ignores a train on a conflicting route
        0311-04 | Automatic interlocking's signal does not check that conflicting ones are at stop | false-proceed.conflict
        0311-05 | Automatic interlocking's signal does not check conflicting routes' timers | route-release.approach-locking
        0312-01 | Signal clears over a bridge that is not locked and lined
        0312-02 | Bridge counts as locked with its locks over 1 in out | false-proceed.bridge
        0312-03 | Bridge counts as safe with a rail over 3/8 in high or low | false-proceed.bridge
        0312-04 | Bridge counts as safe with a rail over 3/8 in out of line | false-proceed.bridge
        0312-05 | Bridge's emergency bypass left unsecured
        0314-01 | Hand switch in an interlocking has no electric lock, at over 20 mph
        0314-02 | Operator of a manual interlocking does not control its electric lock
        0314-03 | Interlocking's electric lock opens under a signal at proceed
        0314-04 | Interlocking's electric lock has no time to run
        0314-05 | Interlocking's electric lock opens before its time
        0314-06 | Interlocking's electric lock opens early with a train approaching
        0314-07 | Interlocking's electric lock has an unsealed emergency release
        0314-08 | Locked hand switch is thrown anyway, with a train approaching
        0314-09 | Locked hand switch is thrown anyway, while time runs
        0326-01 | Train let through with the locking out of order and the points unsecured
        0326-02 | Train too fast through a plant whose locking is out of order
        0327-01 | Points lock up with a 3/8 in gap
        0328-01 | Facing-point lock's plunger travels under 8 in
        0328-02 | Withdrawn plunger stands over 1 in from the lock rod
        0329-01 | Bolt lock lets the signal clear with the derail set to derail | false-proceed.switch
        0329-02 | Bolt lock lets the signal clear with the points 1/2 in open
        0330-01 | Locking dog reaches under 1/2 in through the rod
        0334-01 | Point detector opens when the locked point is pried | switch.indication-lost
        0334-02 | Point detector with no latch-out passes a 1/4 in gap
        0334-03 | Point detector with a latch-out passes a 3/8 in gap
        0335-01 | Loose driving piece
        0335-02 | Loose dog
        0335-03 | Loose stop
        0335-04 | Loose trunnion
        0335-05 | Swing dog binds
        0335-06 | Loose top plate
        0336-01 | Loose locking bed
        0336-02 | Locking bed out of line
        0337-01 | Locking faces meet askew
        0337-02 | Locking faces overlap by less than half
        0338-01 | Mechanical locking differs from its drawings
        0339-01 | Mechanical machine: locked latch lifts too far
        0339-02 | Mechanical machine: locked lever has too much play
        0339-03 | Electromechanical machine: too much play in a slide lever locked normal
        0339-04 | Electromechanical machine: too much play in a slide lever locked reverse
        0339-05 | Electromechanical machine: too much play in a locked rotary lever
        0339-06 | Power machine: locked latch lifts too far
        0339-07 | Power machine: too much play in a slide lever locked normal
        0339-08 | Power machine: too much play in a slide lever locked reverse
        0339-09 | Power machine: too much play in a locked rotary lever
        0340-01 | Mechanical lever moves without its electric lever's release
        0341-01 | Weight on a Saxby and Farmer rocker frees the locking
        0342-01 | Switch circuit controller passes a 1/4 in gap
        0376-01 | New mechanical locking untested
        0376-02 | Altered mechanical locking untested
        0376-03 | Restored mechanical locking untested
        0376-04 | Mechanical locking's two-year test overdue
        0377-01 | Approach locking untested after work on it
        0377-02 | Approach locking's two-year test overdue
        0378-01 | Time locking untested after work on it
        0378-02 | Time locking's two-year test overdue
        0379-01 | Route locking untested after work on it
        0379-02 | Route locking's two-year test overdue
        0380-01 | Indication locking untested after work on it
        0380-02 | Indication locking's two-year test overdue
        0381-01 | Traffic locking untested after work on it
        0381-02 | Traffic locking's two-year test overdue
        0382-01 | New lock rod given no obstruction test
        0382-02 | Monthly obstruction test overdue
        0383-01 | Valve lock's quarterly test overdue
        0383-02 | Valve's yearly test overdue
        0383-03 | Valve magnet's yearly test overdue
        0384-01 | Cross protection's six-month test overdue
        0386-01 | Restoring feature's quarterly test overdue
        0387-01 | Bridge locking's yearly test overdue
        0402-01 | Controlled signal ignores a track circuit of its block
        0402-02 | Manual interlocking's signal worked apart from the control operator
        0403-01 | Conflicting signals at one controlled point clear together
        0403-02 | Opposing signals on a switching track show better than restricting
        0404-01 | Conflicting signals at neighboring controlled points clear together
        0405-01 | Traffic reversed against a train in the section
        0407-01 | Controlled signal has neither time nor approach locking
        0407-02 | Controlled route freed early with a train approaching
        0407-03 | Controlled route freed before its time has run
        0408-01 | Power switch under traffic control has no route locking
        0408-02 | Controlled switch freed under or ahead of a train
        0408-03 | Route locking begins over 13 ft past the signal
        0410-01 | Main-track hand switch unlocked, at over 20 mph
        0410-02 | Siding's hand switch unlocked, at over 30 mph
        0410-03 | Electric lock under traffic control has no time to run
        0410-04 | Mechanical lock has no time to run
        0410-05 | Signal in lieu of a lock has no time to run
        0410-06 | Hand switch's lock opens under a signal at proceed
        0410-07 | Signal in lieu of a lock clears with the main track's signal still clear
        0410-08 | Hand switch's lock opens before its time
        0410-09 | Signal in lieu of a lock clears before its time
        0410-10 | Hand switch's lock opens early with a train approaching
        0410-11 | Signal in lieu of a lock clears early with a train approaching
        0410-12 | Electric lock under traffic control has an unsealed emergency release
        0501-01 | Slow speed not held after a penalty stop | cab.overspeed
        0501-02 | Slow speed not held once the engineer has slowed | cab.overspeed
        0501-03 | Medium speed not enforced past an approach signal | cab.overspeed
        0501-04 | Medium speed not enforced on nearing a stop | cab.overspeed
        0501-05 | Top speed not enforced | cab.overspeed
        0502-01 | Brakes apply too late to stop short of an occupied block
        0502-02 | Brakes apply too late to stop short of a block with a switch open
        0502-03 | Brakes apply too late to stop short of a block with a derail off
        0502-04 | Brakes apply too late to stop short of a block with a track relay down
        0502-05 | Apparatus does nothing at a signal that calls for slowing
        0503-01 | Overspeed brings no penalty application
        0504-01 | Train stop or train control used without block signals
        0504-02 | An ignored restriction never brings the brakes on
        0505-01 | Roadway and onboard parts lose touch in some conditions | cab.missed-signal
        0506-01 | Train stop lets the brakes off while the restriction stands
        0506-02 | Train control lets the brakes off before the train has slowed
        0506-03 | Reset within the engineer's reach works before the stop | cab.brake-release
        0506-04 | Reset lets the brakes off before the stop | cab.brake-release
        0507-01 | Penalty application is less than full service
        0508-01 | Apparatus gets in the way of the brake valves
        0508-02 | Apparatus weakens the brakes
        0509-01 | Apparatus cannot be confined to the controlling locomotive
        0511-01 | Cab signal warns less than stopping distance ahead
        0512-01 | Cab signal better than restricting in an occupied block
        0512-02 | Cab signal better than restricting in a block with a switch open
        0512-03 | Cab signal better than restricting in a block with a derail off
        0512-04 | Cab signal better than restricting in a block with a track relay down
        0513-01 | No alarm on a downgrade
        0513-02 | Alarm could be taken for another sound
        0513-03 | Alarm too faint somewhere in the cab
        0514-01 | Cab signal better than the wayside signal just passed
        0515-01 | Crew cannot plainly see the cab signal
        0516-01 | Apparatus has no supply of its own
        0516-02 | Apparatus's supply feeds other equipment too
        0526-01 | Signal not held down while its roadway element is faulty
        0526-02 | Signal let up before its roadway element is mended
        0527-01 | Inductor's winding under 10,000 ohms to ground
        0528-01 | Enforcement lifts over 300 ft from open facing points
        0528-02 | Enforcement lifts over 300 ft from open trailing points
        0528-03 | Enforcement lifts over 300 ft from an unlocked facing-point lock
        0528-04 | Cab signal improves over 300 ft from open facing points
        0528-05 | Cab signal improves over 300 ft from open trailing points
        0528-06 | Cab signal improves over 300 ft from an unlocked facing-point lock
        0529-01 | Inductor set above its height
        0529-02 | Inductor set below its height
        0529-03 | Inductor crowds the rail
        0529-04 | Inductor set wide of the rail
        0531-01 | Trip arm set above its height
        0531-02 | Trip arm set below its height
        0531-03 | Trip arm crowds the rail
        0531-04 | Trip arm set wide of the rail
        0532-01 | Nonstandard inductor above restricted speed
        0534-01 | Apparatus cuts in too near the start of equipped territory
        0551-01 | Supply over 110% of its rating
        0551-02 | Supply under 90% of its rating
        0552-01 | Continuous apparatus left under 1 megohm at its periodic test
        0552-02 | Continuous apparatus under 250,000 ohms in service
        0552-03 | Intermittent apparatus left under 250,000 ohms at its periodic test
        0552-04 | Intermittent apparatus under 20,000 ohms in service
        0553-01 | Pneumatic cut-out has no seal
        0554-01 | Penalty application vents more slowly than a manual one
        0555-01 | Repaired receiver coil out of specification (the manual prints this as 0556-01)
        0556-01 | Relay adjusted outside a shop
        0556-02 | Relay adjusted to mask a fault in its circuit
        0557-01 | Receiver hangs above its height
        0557-02 | Receiver hangs below its height
        0557-03 | Receiver crowds the rail
        0557-04 | Receiver hangs wide of the rail
        0560-01 | Trip cock hangs above its height
        0560-02 | Trip cock hangs below its height
        0560-03 | Trip cock crowds the rail
        0560-04 | Trip cock hangs wide of the rail
        0562-01 | Apparatus needs too much rail current to pick up
        0562-02 | Apparatus picks up on too little rail current
        0563-01 | Brakes or acknowledgment come after the delay time
        0563-02 | Block too short once the delay time is counted
        0564-01 | Acknowledgment forestalls the brakes for over 30 s
        0565-01 | Double-heading cock cuts out the apparatus before the brake valve
        0566-01 | Unequipped locomotive leads in equipped territory
        0566-02 | Locomotive leads with its apparatus out of order
        0567-01 | Cut out, and over 20 mph with no block signals
        0567-02 | Cut out, and over 40 mph under block signals
        0567-03 | Failure or cut-out not reported
        0567-04 | Over 20 mph on the way to an absolute block, with no block signals | cab.cut-out-speed
        0567-05 | Over 40 mph on the way to an absolute block, under block signals | cab.cut-out-speed
        0567-06 | Cut out, and over 79 mph under an absolute block
        0567-07 | Over 20 mph after reporting, with no absolute block or block signals | cab.cut-out-speed
        0568-01 | Lower of the cab and wayside speeds exceeded
        0576-01 | Roadway element's monthly gaging overdue
        0576-02 | Roadway element's six-month test overdue
        0577-01 | Test circuit's yearly test overdue
        0577-02 | Acknowledgment circuit's yearly test overdue
        0577-03 | Cut-in circuit's yearly test overdue
        0577-04 | Onboard test equipment's yearly test overdue
        0586-01 | Daily test overdue
        0587-01 | Left the first terminal with no departure test
        0587-02 | Cut back in, and entered equipped territory with no departure test
        0587-03 | No departure test within the day
        0587-04 | Departure test not posted in the cab
        0587-05 | Departure test not filed where it was made
        0587-06 | Departure test unsigned
        0587-07 | Departure test not passed on to be recorded
        0588-01 | 92-day periodic test overdue
        0588-02 | Two-month periodic test, in lieu of the daily one, overdue
        0588-03 | Multiple-unit car's periodic test past the railroad's own interval
        0589-01 | Onboard relay's six-year shopping overdue
        0589-02 | Torque relay's two-year shopping overdue
        0589-03 | Relay put back in service out of its limits
        0590-01 | Pneumatic apparatus's 736-day cleaning overdue
        0590-02 | Pneumatic apparatus not cleaned as 229.29 lays down
        0590-03 | Cleaning not recorded as 229.29 lays down
        0601-01 | Detector's signal nearer than stopping distance
        """;
}
