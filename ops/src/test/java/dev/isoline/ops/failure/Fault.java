package dev.isoline.ops.failure;

/** What goes wrong in the failure tests. */
enum Fault {
  KILL_INSTANCE("SIGKILL of the busiest instance"),
  KILL_BROKER("SIGKILL of a leading broker"),
  FREEZE_INSTANCE("an instance frozen past its session, then woken"),
  ADD_INSTANCE("a third instance joins, then leaves on SIGTERM"),
  DELETE_STATE_WHILE_RUNNING("the state directory deleted under a running instance"),
  LOSE_ALL_STATE("both instances killed and their state deleted"),
  REGISTRY_AWAY("the registry away while a new schema id arrives");

  final String description;

  Fault(String description) {
    this.description = description;
  }
}
