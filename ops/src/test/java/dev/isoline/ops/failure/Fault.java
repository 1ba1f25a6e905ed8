package dev.isoline.ops.failure;

/** What goes wrong in the failure tests. */
enum Fault {
  KILL_INSTANCE("SIGKILL of the busiest instance"),
  KILL_BROKER("SIGKILL of a leading broker"),
  // Before the freeze, after which the instance must open its stores again.
  DELETE_STATE_WHILE_RUNNING("the state directory deleted under a running instance"),
  FREEZE_INSTANCE("an instance frozen past its session, then woken"),
  ADD_INSTANCE("a third instance joins, then leaves on SIGTERM"),
  LOSE_ALL_STATE("both instances killed and their state deleted"),
  REGISTRY_AWAY("the registry away while a new schema id arrives");

  final String description;

  Fault(String description) {
    this.description = description;
  }
}
