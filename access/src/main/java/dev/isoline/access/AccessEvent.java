package dev.isoline.access;

/**
 * Something for the audit trail.
 *
 * @param who the user or token, or {@code anonymous}
 * @param address the network address of the caller
 * @param detail the way of signing in, or the route that was refused
 */
public record AccessEvent(Kind kind, String who, String address, String detail) {

  /** The audit trail has the name in lower case. */
  public enum Kind {
    SIGNED_IN,
    SIGN_IN_FAILED,
    SIGNED_OUT,
    ACCESS_DENIED
  }
}
