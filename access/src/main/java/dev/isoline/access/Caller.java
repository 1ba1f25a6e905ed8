package dev.isoline.access;

/** Who made a request. The name is what the audit trail records. */
public record Caller(String name, Role role) {
  /** Everybody, on a loopback server where no sign-in is set up. */
  public static final Caller LOCAL = new Caller("local", Role.ADMIN);

  /** Somebody who has not signed in. */
  public static final Caller ANONYMOUS = new Caller("anonymous", Role.ANYONE);
}
