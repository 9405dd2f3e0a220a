/* Two flight computers agree on which is prime. At each real-time interrupt a unit looks at its
 * peer's prime line, and takes over once the line has been silent for long enough. Unit 0 is the
 * less patient, so it wins at power-on. Either unit can fail at any time.
 *
 * An event must hold for exactly one step, so every step sets `last`.
 */
#ifndef BACKUP_PATIENCE
#define BACKUP_PATIENCE 2
#endif

mtype = { Nothing, PowerUp, Interrupt, Claim, Release };

typedef Unit {
  bool prime, failed;
  bool interrupted;
  byte silence
}

mtype last = Nothing;
bool powered;
Unit unit[2];

active proctype clock() {
  d_step { powered = true; last = PowerUp }
  do
  :: d_step {
       !unit[0].interrupted && !unit[1].interrupted ->
       unit[0].interrupted = !unit[0].failed;
       unit[1].interrupted = !unit[1].failed;
       last = Interrupt
     }
  od
}

#define me unit[_pid - 1]
#define peer unit[2 - _pid]
#define patience (_pid == 1 -> 1 : BACKUP_PATIENCE)

active [2] proctype computer() {
  do
  :: d_step {
       me.interrupted ->
       me.interrupted = false;
       me.silence = (me.prime || peer.prime -> 0 : me.silence + 1);
       if
       :: me.silence >= patience -> me.prime = true; last = Claim
       :: else -> last = Nothing
       fi
     }
  :: d_step {
       powered && !me.failed ->
       last = (me.prime -> Release : Nothing);
       me.failed = true;
       me.prime = false;
       me.interrupted = false
     }
  od
}
